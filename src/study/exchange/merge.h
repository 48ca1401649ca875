/* Takes the work in returned packs, or in other studies, into a study. */
#pragma once

#include "runtime/progress.h"
#include "study/store/study.h"

/* What the study did not have before. */
typedef struct {
    guint n_cases, n_raters, n_scores, n_marks;
} TwMergeSummary;

/* `paths` ends in NULL; a folder stands for the packs in it. All or nothing. Merging again, or in another
 * order, gives the same study. No path is ever taken from another file. A rater counts as an expert from
 * their first panel score on, until the educator says otherwise. `warnings` may be NULL. */
gboolean tw_study_merge(TwStudy *study, const char *const *paths, TwMergeSummary *summary,
                        GPtrArray *warnings, const TwProgress *progress, GError **error);
