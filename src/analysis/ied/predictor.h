/* The inside of a model: for each thing that it predicts, the chosen features and an SVR on them. */
#pragma once

#include "analysis/ied/extract.h"
#include "analysis/ied/training.h"
#include "stats/svr.h"

#define TW_IED_MOST_INPUTS 2000

typedef struct {
    GArray *features; /* guint */
    TwSvr *svr;       /* NULL for no predictor */
} TwIedPredictor;

struct TwIedModel {
    TwIedPreparation preparation;
    TwIedPredictor score, disagreement;
    char *source; /* may be NULL */
    guint n_events, n_raters, n_recordings;
};

/* Empty, to be filled in before anything else sees it. */
TwIedModel *tw_ied_model_new(void);
void tw_ied_predictor_clear(TwIedPredictor *predictor);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TwIedPredictor, tw_ied_predictor_clear)
