#include "analysis/ied/fit.h"

#include "runtime/parallel.h"
#include "stats/descriptive.h"
#include "stats/elastic-net.h"

#include <math.h>

#define OUTER_FOLDS 10
/* Beyond these many events, choosing features and settings takes longer but ends alike. */
#define MOST_FOR_SELECTION 2500
#define MOST_FOR_TUNING 1500

typedef struct {
    GArray *columns; /* guint */
    GArray *selected;
    double mixing;
    float *values; /* the whole table, in those columns only */
    TwSvr *svr;
} Fit;

static void clear_fit(Fit *fit)
{
    g_clear_pointer(&fit->columns, g_array_unref);
    g_clear_pointer(&fit->selected, g_array_unref);
    g_free(fit->values);
    tw_svr_free(fit->svr);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Fit, clear_fit)

static int by_falling_weight(gconstpointer a, gconstpointer b)
{
    double x = fabs(((const TwIedSelected *)a)->weight), y = fabs(((const TwIedSelected *)b)->weight);
    return (x < y) - (x > y);
}

static gboolean choose_columns(const TwIedTable *table, const TwSample *sample, Fit *fit,
                               const TwProgress *progress, GError **error)
{
    g_autofree guint *rows = NULL;
    TwSample thinned = tw_sample_thin(sample, MOST_FOR_SELECTION, table->seed, &rows);
    g_autoptr(TwElasticNet) net = NULL;
    if (table->most &&
        !(net = tw_elastic_net_tune(&thinned, table->most, table->seed, &fit->mixing, progress, error)))
        return FALSE;
    fit->columns = g_array_new(FALSE, FALSE, sizeof(guint));
    fit->selected = g_array_new(FALSE, FALSE, sizeof(TwIedSelected));
    for (guint c = 0; c < sample->n_columns; c++) {
        TwIedSelected selected = {tw_ied_feature_name(g_array_index(table->features, guint, c)),
                                  net ? tw_elastic_net_weights(net)[c] : 0};
        if (selected.weight != 0)
            g_array_append_val(fit->selected, selected);
        if (selected.weight != 0 || c < table->n_kept || !net)
            g_array_append_val(fit->columns, c);
    }
    g_array_sort(fit->selected, by_falling_weight);
    return TRUE;
}

/* With every feature, distances cost a hundred times more, so the analyses take middling settings untuned. */
static gboolean fit_sample(const TwIedTable *table, const TwSample *sample, Fit *fit,
                           const TwProgress *progress, GError **error)
{
    TwProgress choosing = tw_progress_part(progress, 0, 0.6), tuning = tw_progress_part(progress, 0.6, 0.9);
    if (!choose_columns(table, sample, fit, &choosing, error))
        return FALSE;
    TwSample narrow = *sample;
    narrow.n_columns = fit->columns->len;
    narrow.values = fit->values = g_new(float, (gsize)table->n_events *narrow.n_columns);
    for (gsize r = 0; r < table->n_events; r++)
        for (guint c = 0; c < narrow.n_columns; c++)
            fit->values[r * narrow.n_columns + c] =
                table->values[r * sample->n_columns + g_array_index(fit->columns, guint, c)];

    g_autofree guint *rows = NULL;
    TwSample thinned = tw_sample_thin(&narrow, MOST_FOR_TUNING, table->seed, &rows);
    TwSvrSettings settings = {.nu = table->nu, .cost = 2, .width = 0.4};
    if (narrow.n_columns <= TW_IED_MOST_INPUTS &&
        !tw_svr_tune(&thinned, table->seed, &settings, &tuning, error))
        return FALSE;
    fit->svr = tw_svr_fit(&narrow, settings);
    return tw_progress_step(progress, 1, error);
}

static TwSample known_rows(const TwIedTable *table, const double *targets, guint **rows)
{
    TwSample sample = {table->values, table->features->len, targets, table->recordings,
                       *rows = g_new(guint, table->n_events)};
    for (guint i = 0; i < table->n_events; i++)
        if (!isnan(targets[i]))
            (*rows)[sample.n_rows++] = i;
    return sample;
}

gboolean tw_ied_fit(const TwIedTable *table, const double *targets, guint most_events,
                    TwIedPredictor *predictor, TwIedOutcome *outcome, const TwProgress *progress,
                    GError **error)
{
    g_autofree guint *known = NULL, *rows = NULL;
    TwSample all = known_rows(table, targets, &known),
             sample = tw_sample_thin(&all, most_events, table->seed, &rows);
    g_auto(Fit) fit = {0};
    if (!fit_sample(table, &sample, &fit, progress, error))
        return FALSE;
    for (guint i = 0; i < fit.columns->len; i++)
        g_array_index(fit.columns, guint, i) =
            g_array_index(table->features, guint, g_array_index(fit.columns, guint, i));
    *predictor = (TwIedPredictor){g_steal_pointer(&fit.columns), g_steal_pointer(&fit.svr)};
    outcome->selected = g_steal_pointer(&fit.selected);
    outcome->mixing = fit.mixing;
    return TRUE;
}

typedef struct {
    const TwIedTable *table;
    const TwSplits *splits;
    double low, high;
    double *predicted;
    GArray *selected;
    TwProgress silent;
    double rmse[OUTER_FOLDS];
} Validation;

static gboolean validate_fold(gsize fold, guint worker, gpointer data, GError **error)
{
    Validation *validation = data;
    const TwSplit *split = &validation->splits->at[fold];
    g_auto(Fit) fit = {0};
    if (!fit_sample(validation->table, &split->training, &fit, &validation->silent, error))
        return FALSE;
    double sum = 0;
    for (guint i = 0; i < split->held_out.n_rows; i++) {
        gsize row = split->held_out.rows[i];
        double prediction;
        tw_svr_predict(fit.svr, fit.values + row * fit.columns->len, 1, &prediction);
        validation->predicted[row] = CLAMP(prediction, validation->low, validation->high);
        sum += pow(validation->predicted[row] - tw_sample_target(&split->held_out, i), 2);
    }
    validation->rmse[fold] = sqrt(sum / split->held_out.n_rows);
    for (guint i = 0; validation->selected && i < validation->selected->len; i++) {
        TwIedSelected *overall = &g_array_index(validation->selected, TwIedSelected, i);
        for (guint j = 0; j < fit.selected->len; j++)
            if (g_array_index(fit.selected, TwIedSelected, j).feature == overall->feature)
                g_atomic_int_inc(&overall->folds);
    }
    return TRUE;
}

gboolean tw_ied_validate(const TwIedTable *table, const double *targets, double low, double high,
                         double *predicted, GArray *selected, TwIedErrors *errors, const TwProgress *progress,
                         GError **error)
{
    g_autofree guint *rows = NULL;
    TwSample sample = known_rows(table, targets, &rows);
    g_autoptr(TwSplits) splits = tw_sample_split(&sample, OUTER_FOLDS, table->seed);
    Validation validation = {table, splits, low, high, predicted, selected, tw_progress_silent(progress)};
    for (guint i = 0; i < table->n_events; i++)
        predicted[i] = NAN;
    if (!tw_parallel_for(splits->count, validate_fold, &validation, progress, error))
        return FALSE;
    double sum = 0;
    for (guint fold = 0; fold < splits->count; fold++)
        sum += pow(validation.rmse[fold], 2) * splits->at[fold].held_out.n_rows;
    *errors = (TwIedErrors){splits->count, sqrt(sum / sample.n_rows),
                            tw_standard_deviation(validation.rmse, splits->count)};
    return TRUE;
}
