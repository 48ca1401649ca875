/* What the ied commands print about events and models. */
#pragma once

#include "analysis/ied/training.h"
#include "cli/command.h"

void tw_ied_add_cues(JsonBuilder *json, const double *cues);

/* The list of events: an array "events", or a table for people. */
void tw_ied_output_begin(TwCall *call);
void tw_ied_output_event(TwCall *call, const char *file, double time_s, double peak_s, const char *channel,
                         TwIedScore score, const double *cues);
void tw_ied_output_end(TwCall *call, const TwIedModel *model);

/* Saves the model, and prints its validation and selected features. */
gboolean tw_ied_output_training(TwCall *call, const TwIedTraining *training, const char *path,
                                GError **error);
