/* What training and the analyses share: a panel as a table of numbers, one fit, and its nested validation. */
#pragma once

#include "analysis/ied/predictor.h"

typedef struct {
    guint n_events;
    const guint *recordings;
    GArray *features; /* guint, one for each column */
    float *values;
    guint n_kept; /* the first columns, which a fit keeps whatever the elastic net says */
    guint most;   /* how many the net may choose; 0 to use every column without it */
    double nu;
    guint32 seed;
} TwIedTable;

/* Refuses a panel that is too small or too large to validate. */
gboolean tw_ied_panel_check(const TwIedPanel *panel, GError **error);

/* For each event, the mean and the standard deviation of the scores of `members` (NULL for all), or NAN. */
void tw_ied_panel_summarise(const TwIedPanel *panel, const gboolean *members, double *means, double *spreads);

/* With `families` of 0: those that a model is trained on, under selection. Else those given, all kept. */
TwIedTable *tw_ied_table_new(const TwIedPanel *panel, const TwIedOptions *options, guint families,
                             const TwProgress *progress, GError **error);
void tw_ied_table_free(TwIedTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwIedTable, tw_ied_table_free)

/* Fits the events whose target is not NAN, or `most_events` of them. Fills in `selected` and `mixing`. */
gboolean tw_ied_fit(const TwIedTable *table, const double *targets, guint most_events,
                    TwIedPredictor *predictor, TwIedOutcome *outcome, const TwProgress *progress,
                    GError **error);

typedef struct {
    guint n_folds;
    double rmse, rmse_spread; /* over all events, and its standard deviation over the folds */
} TwIedErrors;

/* Repeats the whole fit without each fold of recordings, and predicts that fold, within `low` and `high`.
 * `predicted` is NAN where the target is. Counts the folds that chose each of `selected`, which may be NULL.
 */
gboolean tw_ied_validate(const TwIedTable *table, const double *targets, double low, double high,
                         double *predicted, GArray *selected, TwIedErrors *errors, const TwProgress *progress,
                         GError **error);
