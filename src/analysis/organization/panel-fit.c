#include "analysis/organization/panel-fit.h"

#include "runtime/warnings.h"
#include "stats/descriptive.h"
#include "stats/regression.h"

#include <glib/gi18n.h>
#include <math.h>

/* The paper went on with its four best-correlated parameters; one more lets the test records decide. */
#define N_CANDIDATES 5
#define N_OUTER_FOLDS 10
#define RECORDS_PER_TERM 2

/* Rows whose `record` counts from 0 in order of first appearance. */
static GArray *renumbered(const TwScoredRecord *rows, gsize n_rows, guint *n_records)
{
    GArray *copy = g_array_new(FALSE, FALSE, sizeof(TwScoredRecord));
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    for (gsize i = 0; i < n_rows; i++) {
        TwScoredRecord row = rows[i];
        gpointer key = GUINT_TO_POINTER(row.record);
        if (!g_hash_table_contains(numbers, key))
            g_hash_table_insert(numbers, key, GUINT_TO_POINTER(g_hash_table_size(numbers)));
        row.record = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, key));
        g_array_append_val(copy, row);
    }
    *n_records = g_hash_table_size(numbers);
    return copy;
}

/* The rows whose record is, or is not, `part` modulo `n_parts`. */
static GArray *split(const GArray *rows, guint n_parts, guint part, gboolean inside)
{
    GArray *kept = g_array_new(FALSE, FALSE, sizeof(TwScoredRecord));
    for (guint i = 0; i < rows->len; i++)
        if ((g_array_index(rows, TwScoredRecord, i).record % n_parts == part) == inside)
            g_array_append_val(kept, g_array_index(rows, TwScoredRecord, i));
    return kept;
}

static double *column_new(const GArray *rows, guint parameter)
{
    double *values = g_new(double, rows->len);
    for (guint i = 0; i < rows->len; i++)
        values[i] = tw_parameter_value(g_array_index(rows, TwScoredRecord, i).bands, parameter);
    return values;
}

static double *scores_new(const GArray *rows)
{
    double *values = g_new(double, rows->len);
    for (guint i = 0; i < rows->len; i++)
        values[i] = g_array_index(rows, TwScoredRecord, i).panel_mean;
    return values;
}

/* A polynomial says nothing beyond the values it was fitted on, so the parameter is held within them. */
static void add_terms(TwOrganizationFunction *function, const GArray *rows, guint parameter, guint order)
{
    g_autofree double *values = column_new(rows, parameter), *powers = g_new(double, rows->len);
    double low = INFINITY, high = -INFINITY;
    for (guint i = 0; i < rows->len; i++) {
        low = MIN(low, values[i]);
        high = MAX(high, values[i]);
        powers[i] = 1;
    }
    for (guint power = 1; power <= order; power++) {
        for (guint i = 0; i < rows->len; i++)
            powers[i] *= values[i];
        function->terms[function->n_terms++] = (TwOrganizationTerm){
            parameter, power, 0, tw_mean(powers, rows->len), tw_standard_deviation(powers, rows->len),
            low,       high};
    }
}

/* Sets the coefficients and returns the AIC, corrected for few rows; infinity when they cannot be fitted. */
static double fit_coefficients(TwOrganizationFunction *function, const GArray *rows)
{
    guint n_terms = function->n_terms;
    for (guint term = 0; term < n_terms; term++)
        if (!(function->terms[term].sd > 0))
            return INFINITY;
    g_autofree double *x = g_new(double, rows->len *n_terms), *y = scores_new(rows);
    for (guint i = 0; i < rows->len; i++) {
        TwOrganizationScore score =
            tw_organization_score(function, g_array_index(rows, TwScoredRecord, i).bands);
        memcpy(x + i * n_terms, score.standardised, n_terms * sizeof *x);
    }
    g_autoptr(TwRegression) fit = tw_regression_fit(x, y, rows->len, n_terms, TW_ERRORS_CLASSIC);
    if (!fit || fit->df < 2)
        return INFINITY;
    function->intercept = fit->coefficients[0].value;
    for (guint term = 0; term < n_terms; term++)
        function->terms[term].coefficient = fit->coefficients[term + 1].value;
    return fit->aic + 2.0 * fit->n_coefficients * (fit->n_coefficients + 1) / (fit->df - 1);
}

static double squared_error(const TwOrganizationFunction *function, const GArray *rows)
{
    double sum = 0;
    for (guint i = 0; i < rows->len; i++) {
        const TwScoredRecord *row = &g_array_index(rows, TwScoredRecord, i);
        sum += pow(tw_organization_score(function, row->bands).score - row->panel_mean, 2);
    }
    return sum;
}

static void describe_parameters(const GArray *rows, TwOrganizationFit *fit)
{
    g_autofree double *scores = scores_new(rows);
    for (guint parameter = 0; parameter < TW_N_PARAMETERS; parameter++) {
        g_autofree double *values = column_new(rows, parameter);
        fit->correlations[parameter] = tw_pearson(values, scores, rows->len);
        fit->orders[parameter] = 1;
        double least_aic = INFINITY;
        for (guint order = 1; order <= TW_ORGANIZATION_MAX_ORDER; order++) {
            TwOrganizationFunction polynomial = {0};
            add_terms(&polynomial, rows, parameter, order);
            double aic = fit_coefficients(&polynomial, rows);
            if (aic < least_aic) {
                least_aic = aic;
                fit->orders[parameter] = order;
            }
        }
    }
}

/* The paper's procedure. FALSE when no parameter varies. */
static gboolean select_function(const GArray *given, TwOrganizationFit *fit)
{
    g_autoptr(GArray) rows = renumbered((const TwScoredRecord *)given->data, given->len, &fit->n_records);
    g_autoptr(GArray) odd = split(rows, 2, 0, TRUE), even = split(rows, 2, 0, FALSE);
    describe_parameters(rows, fit);
    double weakness[TW_N_PARAMETERS];
    for (guint parameter = 0; parameter < TW_N_PARAMETERS; parameter++)
        weakness[parameter] = -fabs(fit->correlations[parameter]);
    g_autofree guint *ranked = tw_sort_order(weakness, TW_N_PARAMETERS);

    /* A subset gives each candidate an order from 0 to its best, as the digits of one number. */
    guint n_subsets = 1;
    for (guint i = 0; i < N_CANDIDATES; i++)
        n_subsets *= fit->orders[ranked[i]] + 1;
    fit->selection_rmse = INFINITY;
    for (guint subset = 1; subset < n_subsets; subset++) {
        TwOrganizationFunction function = {0};
        for (guint i = 0, digits = subset; i < N_CANDIDATES; i++) {
            add_terms(&function, odd, ranked[i], digits % (fit->orders[ranked[i]] + 1));
            digits /= fit->orders[ranked[i]] + 1;
        }
        if (RECORDS_PER_TERM * function.n_terms > (fit->n_records + 1) / 2 ||
            fit_coefficients(&function, odd) == INFINITY)
            continue;
        double rmse = sqrt(squared_error(&function, even) / even->len);
        if (rmse < fit->selection_rmse) {
            fit->selection_rmse = rmse;
            fit->function = function;
        }
    }
    return isfinite(fit->selection_rmse);
}

static gboolean is_complete(const TwScoredRecord *row)
{
    for (guint parameter = 0; parameter < TW_N_PARAMETERS; parameter++)
        if (!isfinite(tw_parameter_value(row->bands, parameter)))
            return FALSE;
    return isfinite(row->panel_mean);
}

static gboolean cross_validate(const GArray *rows, TwOrganizationFit *fit, double *held_out,
                               const TwProgress *progress, GError **error)
{
    double validated = 0, constant = 0;
    for (guint fold = 0; fold < N_OUTER_FOLDS; fold++) {
        if (!tw_progress_step(progress, (double)fold / N_OUTER_FOLDS, error))
            return FALSE;
        g_autoptr(GArray) training = split(rows, N_OUTER_FOLDS, fold, FALSE);
        g_autofree double *scores = scores_new(training);
        double mean = tw_mean(scores, training->len);
        TwOrganizationFit inner = {.function.intercept = mean};
        select_function(training, &inner);
        for (guint i = 0; i < rows->len; i++) {
            const TwScoredRecord *row = &g_array_index(rows, TwScoredRecord, i);
            if (row->record % N_OUTER_FOLDS != fold)
                continue;
            held_out[i] = tw_organization_score(&inner.function, row->bands).score;
            validated += pow(held_out[i] - row->panel_mean, 2);
            constant += pow(mean - row->panel_mean, 2);
        }
    }
    fit->validated_rmse = sqrt(validated / rows->len);
    fit->constant_rmse = sqrt(constant / rows->len);
    return TRUE;
}

gboolean tw_organization_fit(const TwScoredRecord *rows, gsize n_rows, TwOrganizationFit *fit,
                             double *predictions, const TwProgress *progress, GError **error)
{
    *fit = (TwOrganizationFit){0};
    g_autoptr(GArray) complete = g_array_new(FALSE, FALSE, sizeof(TwScoredRecord));
    for (gsize i = 0; i < n_rows; i++)
        if (is_complete(&rows[i]))
            g_array_append_val(complete, rows[i]);
    g_autoptr(GArray) usable =
        renumbered((const TwScoredRecord *)complete->data, complete->len, &fit->n_records);
    if (fit->n_records < TW_ORGANIZATION_FIT_MIN_RECORDS)
        return tw_refuse(error, _("Fitting a function needs scores for %d recordings; there are %u."),
                         TW_ORGANIZATION_FIT_MIN_RECORDS, fit->n_records);
    g_autofree double *scores = scores_new(usable);
    if (tw_standard_deviation(scores, usable->len) < 1e-9 || !select_function(usable, fit))
        return tw_refuse(error, _("The recordings or their scores are too alike to fit a function."));
    fit->published_rmse = sqrt(squared_error(NULL, usable) / usable->len);

    g_autofree double *held_out = g_new(double, usable->len);
    if (!cross_validate(usable, fit, held_out, progress, error))
        return FALSE;
    for (gsize i = 0, next = 0; predictions && i < n_rows; i++)
        predictions[i] = is_complete(&rows[i]) ? held_out[next++] : NAN;
    return TRUE;
}
