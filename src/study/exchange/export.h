/* Writes a study's scores and marks as tables. */
#pragma once

#include "study/store/cases.h"

/* A scores table that the importer reads back: the score that stands for each rater and case, or with
 * `history` every score ever given. */
gboolean tw_study_export_scores(TwStudy *study, const char *path, TwTask task, gboolean history,
                                guint *n_rows, GError **error);

/* The marks of a panel's first phase. */
gboolean tw_study_export_marks(TwStudy *study, const char *path, guint *n_rows, GError **error);
