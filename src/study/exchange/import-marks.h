/* Takes a panel's marks from a table, for raters who marked in another program. */
#pragma once

#include "runtime/progress.h"
#include "study/store/study.h"

/* The columns are those of tw_study_export_marks(). Each mark must lie in one of the study's stretches, and
 * its rater then counts as having read every stretch of that recording. All or nothing; importing a table
 * again adds nothing. */
gboolean tw_study_import_marks(TwStudy *study, const char *path, guint *n_new, const TwProgress *progress,
                               GError **error);
