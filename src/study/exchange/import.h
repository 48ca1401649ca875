/* Takes a scores table into a study. */
#pragma once

#include "runtime/progress.h"
#include "study/scale.h"
#include "study/store/study.h"

typedef struct {
    TwScale scale;
    gboolean expert;  /* its raters count towards the standard */
    gboolean correct; /* a score that differs from the study's stands in its place; else it is refused */
} TwImportOptions;

/* What the study did not have before. */
typedef struct {
    guint n_cases, n_scores;
} TwImportSummary;

/* All or nothing; importing a table again adds nothing. Its cases join the panel list. `warnings` may be
 * NULL. */
gboolean tw_study_import_scores(TwStudy *study, const char *path, const TwImportOptions *options,
                                TwImportSummary *summary, GPtrArray *warnings, const TwProgress *progress,
                                GError **error);
