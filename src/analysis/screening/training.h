/* Trains a model on labelled recordings, and validates it by subject. */
#pragma once

#include "analysis/screening/model.h"
#include "analysis/screening/tuning.h"

typedef struct {
    TwRecipe recipe;
    const char *positive; /* NULL for "abnormal", or whichever label is not the healthy one */
    gboolean tuning;      /* also validate other settings */
} TwScreenRequest;

typedef struct {
    TwScreenModel *model;
    TwScreenValidation *validations[TW_MAX_LEVELS]; /* one for each of the model's levels */
    TwScreenValidation *classical[TW_MAX_LEVELS];   /* triage: the same without the new features; else NULL */
    GPtrArray *tuning;                              /* TwTuningCurve, of the top level */
    GPtrArray *refused;                             /* as in TwDataset */
} TwScreenTraining;

TwScreenTraining *tw_screen_train(const TwLabels *labels, const TwScreenRequest *request, GPtrArray *warnings,
                                  const TwProgress *progress, GError **error);

/* The same for rows that are measured already. The recipe must be the one that measured them. */
TwScreenTraining *tw_screen_train_dataset(const TwDataset *dataset, const char *trained_on,
                                          const TwScreenRequest *request, GPtrArray *warnings,
                                          const TwProgress *progress, GError **error);

void tw_screen_training_free(TwScreenTraining *training);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwScreenTraining, tw_screen_training_free)
