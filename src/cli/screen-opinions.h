/* What `screen predict` and `triage predict` share. */
#pragma once

#include "analysis/screening/model.h"
#include "cli/command.h"

/* Loads a model, NULL for the built-in one, and refuses it unless it is of triage just when `for_triage`. */
TwScreenModel *tw_screen_model_for(const char *path, gboolean for_triage, GError **error);

gboolean tw_screen_check_age(double age_years, GError **error);

/* Gives the model's opinion of each of the call's files and folders. `age_years` may be NAN, `csv_path` NULL.
 */
gboolean tw_screen_run_opinions(TwCall *call, TwScreenModel *model, double age_years, const char *csv_path,
                                GError **error);
