#include "analysis/ied/training.h"

#include "analysis/ied/fit.h"
#include "stats/descriptive.h"
#include "stats/folds.h"
#include "stats/roc.h"

#include <math.h>

#define MOST_FOR_DISAGREEMENT 2500 /* events; it keeps the model small */
#define LEAST_IED_SCORE 3.5        /* 4 or 5, where scores are whole */

static guint count_known(const double *values, guint count)
{
    guint known = 0;
    for (guint i = 0; i < count; i++)
        known += !isnan(values[i]);
    return known;
}

static void clear_outcome(TwIedOutcome *outcome)
{
    g_free(outcome->observed);
    g_free(outcome->predicted);
    g_clear_pointer(&outcome->selected, g_array_unref);
}

void tw_ied_training_free(TwIedTraining *training)
{
    if (!training)
        return;
    tw_ied_model_unref(training->model);
    clear_outcome(&training->score);
    clear_outcome(&training->disagreement);
    g_free(training->is_ied);
    g_free(training);
}

static TwIedOutcome new_outcome(guint n_events)
{
    TwIedOutcome outcome = {
        {NAN, NAN, NAN, NAN, NAN}, g_new(double, n_events), g_new(double, n_events), .mixing = NAN};
    for (guint i = 0; i < n_events; i++)
        outcome.predicted[i] = NAN;
    return outcome;
}

static TwIedTraining *new_training(const TwIedPanel *panel, const TwIedOptions *options)
{
    guint count = panel->n_events;
    TwIedTraining *training = g_new(TwIedTraining, 1);
    *training = (TwIedTraining){tw_ied_model_new(),
                                count,
                                tw_folds_count_groups(count, panel->recordings, NULL, 0),
                                0,
                                new_outcome(count),
                                new_outcome(count),
                                g_new(gboolean, count)};
    tw_ied_panel_summarise(panel, NULL, training->score.observed, training->disagreement.observed);
    for (gsize event = 0; event < count; event++) {
        const double *scores = panel->scores + event * panel->n_raters;
        guint in_favour = 0;
        for (guint rater = 0; rater < panel->n_raters; rater++)
            in_favour += scores[rater] >= LEAST_IED_SCORE;
        training->is_ied[event] = in_favour && 2 * in_favour >= count_known(scores, panel->n_raters);
    }
    *training->model = (TwIedModel){{options->normalization, options->portable},
                                    .source = options->source ? g_utf8_make_valid(options->source, -1) : NULL,
                                    .n_events = count_known(training->score.observed, count),
                                    panel->n_raters,
                                    training->n_recordings};
    return training;
}

static gboolean train_outcome(const TwIedTable *table, const TwIedOptions *options, TwIedTraining *training,
                              gboolean is_score, const TwProgress *progress, GError **error)
{
    TwIedOutcome *outcome = is_score ? &training->score : &training->disagreement;
    double share = options->skip_validation ? 1 : 0.1;
    TwProgress fitting = tw_progress_part(progress, 0, share),
               validating = tw_progress_part(progress, share, 1);
    if (!tw_ied_fit(table, outcome->observed, is_score ? G_MAXUINT : MOST_FOR_DISAGREEMENT,
                    is_score ? &training->model->score : &training->model->disagreement, outcome, &fitting,
                    error))
        return FALSE;
    if (options->skip_validation)
        return TRUE;

    TwIedErrors errors;
    if (!tw_ied_validate(table, outcome->observed, is_score ? 1 : 0, 5, outcome->predicted, outcome->selected,
                         &errors, &validating, error))
        return FALSE;
    double known = count_known(outcome->observed, table->n_events);
    double spread = tw_standard_deviation(outcome->observed, table->n_events) * sqrt((known - 1) / known);
    outcome->validation.rmse = errors.rmse;
    outcome->validation.nrmse = spread > 1e-9 ? errors.rmse / spread : NAN;
    outcome->validation.spearman = tw_spearman(outcome->observed, outcome->predicted, table->n_events);
    if (is_score) {
        training->n_folds = errors.n_folds;
        outcome->validation.roc_auc = tw_roc_auc(outcome->predicted, training->is_ied, table->n_events);
        outcome->validation.pr_auc = tw_pr_auc(outcome->predicted, training->is_ied, table->n_events);
    }
    return TRUE;
}

TwIedTraining *tw_ied_train(const TwIedPanel *panel, const TwIedOptions *options, const TwProgress *progress,
                            GError **error)
{
    TwProgress measuring = tw_progress_part(progress, 0, 0.04);
    g_autoptr(TwIedTable) table = tw_ied_table_new(panel, options, 0, &measuring, error);
    if (!table)
        return NULL;
    g_autoptr(TwIedTraining) training = new_training(panel, options);
    gboolean has_spread = count_known(training->disagreement.observed, panel->n_events) >= TW_IED_MIN_EVENTS;
    TwProgress first = tw_progress_part(progress, 0.04, has_spread ? 0.52 : 1),
               second = tw_progress_part(progress, 0.52, 1);
    if (!train_outcome(table, options, training, TRUE, &first, error) ||
        (has_spread && !train_outcome(table, options, training, FALSE, &second, error)))
        return NULL;
    return g_steal_pointer(&training);
}
