/* Trains a model on a panel's scores, and validates it on recordings that it has not seen. */
#pragma once

#include "analysis/ied/model.h"
#include "analysis/ied/normalization.h"

#define TW_IED_MIN_EVENTS 30
#define TW_IED_MAX_EVENTS 20000
#define TW_IED_MIN_RECORDINGS 2

/* Everything is borrowed. */
typedef struct {
    guint n_events, n_raters;
    const TwIedEvent *events;
    const guint *recordings; /* for each event, any number that is the same within a recording */
    const double *scores;    /* [event * n_raters + rater], 1 to 5, NAN where not scored */
} TwIedPanel;

/* Zeroed, apart from the normalisation, these are the defaults. */
typedef struct {
    TwIedNormalization normalization;
    guint seed;
    gboolean dual_tree;       /* in place of the discrete wavelets */
    gboolean skip_validation; /* eleven times faster */
    gboolean portable;        /* for unknown amplifiers: only steady features, and all the context */
    guint max_features;       /* 0 for the default */
    const char *source;       /* whose scores these are, kept in the model: the name of a study or table */
} TwIedOptions;

#define TW_IED_DEFAULT_OPTIONS ((TwIedOptions){.normalization = TW_IED_NORMALIZE_LOCAL, .seed = 1})

/* NAN where undefined. */
typedef struct {
    double rmse, nrmse, spearman, roc_auc, pr_auc;
} TwIedValidation;

typedef struct {
    const char *feature; /* static */
    double weight;       /* in the elastic net, for each standard deviation of the feature */
    guint folds;         /* how many of the outer folds chose it too */
} TwIedSelected;

/* One of the two things predicted. */
typedef struct {
    TwIedValidation validation;
    double *observed, *predicted; /* for each event; predicted while its recording was held out */
    GArray *selected;             /* TwIedSelected, by falling size of weight */
    double mixing;                /* the lasso's share of the penalty */
} TwIedOutcome;

typedef struct {
    TwIedModel *model;
    guint n_events, n_recordings, n_folds;
    TwIedOutcome score;
    TwIedOutcome disagreement; /* `selected` is NULL when too few events have two scores */
    gboolean *is_ied;          /* half the panel gave 4 or 5: with score.predicted, the ROC and PR curves */
} TwIedTraining;

/* Takes a few seconds for some hundred events. Refuses too few events or recordings, and scores all alike. */
TwIedTraining *tw_ied_train(const TwIedPanel *panel, const TwIedOptions *options, const TwProgress *progress,
                            GError **error);
void tw_ied_training_free(TwIedTraining *training);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwIedTraining, tw_ied_training_free)
