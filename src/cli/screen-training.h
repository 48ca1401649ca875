/* What `screen train`, `screen build` and `triage train` share. */
#pragma once

#include "analysis/screening/training.h"
#include "cli/command.h"

typedef struct {
    char *out_path, *plots_folder;
} TwScreenOutputs;

/* Refuses, before any work, an output that is missing, cannot be written or would replace an input. */
gboolean tw_screen_check_outputs(const TwCall *call, const TwScreenOutputs *outputs, GError **error);

/* Saves the model and the plots, and tells how it validated. */
gboolean tw_screen_finish(TwCall *call, const TwScreenTraining *training, const TwScreenOutputs *outputs,
                          GError **error);

/* All of a training command, on the labels that are its argument. */
gboolean tw_screen_run_training(TwCall *call, const TwScreenRequest *request, const TwScreenOutputs *outputs,
                                GError **error);
