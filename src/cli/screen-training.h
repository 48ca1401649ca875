/* What `screen train`, `screen build` and `triage train` share. */
#pragma once

#include "analysis/screening/training.h"
#include "cli/command.h"

typedef struct {
    char *out_path, *plots_folder;
} TwScreenOutputs;

/* Before any work: requires a name for the model, and makes the folder for the plots. */
gboolean tw_screen_check_outputs(const TwScreenOutputs *outputs, GError **error);

/* Saves the model and the plots, and tells how it validated. */
gboolean tw_screen_finish(TwCall *call, const TwScreenTraining *training, const TwScreenOutputs *outputs,
                          GError **error);

/* All of a training command, on the labels that are its argument. */
gboolean tw_screen_run_training(TwCall *call, const TwScreenRequest *request, const TwScreenOutputs *outputs,
                                GError **error);
