#include "study/profile/sample.h"

static gboolean has_terms(TwScale scale, const TwObservation *observation)
{
    for (guint term = 0; term < tw_scale_info(scale)->n_terms; term++) {
        if (!isfinite(observation->terms[term]))
            return FALSE;
    }
    return TRUE;
}

TwSample tw_sample_new(TwScale scale, const TwObservation *observations, guint count, TwProfileBy by)
{
    TwSample sample = {scale, observations, g_array_new(FALSE, FALSE, sizeof(guint)),
                       g_array_new(FALSE, FALSE, sizeof(guint)), 0};
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
    g_autoptr(GHashTable) rows = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < count; i++) {
        const TwObservation *observation = &observations[i];
        if (observation->standard.source == TW_STANDARD_NONE ||
            !g_hash_table_add(seen, (gpointer)&observation->item))
            continue;
        guint row = TW_NO_ROW;
        if (has_terms(scale, observation)) {
            const gint64 *key = by == TW_BY_RECORD ? &observation->record : &observation->item;
            if (!g_hash_table_contains(rows, key))
                g_hash_table_insert(rows, (gpointer)key, GUINT_TO_POINTER(sample.n_rows++));
            row = GPOINTER_TO_UINT(g_hash_table_lookup(rows, key));
        }
        g_array_append_val(sample.firsts, i);
        g_array_append_val(sample.rows, row);
    }
    return sample;
}

void tw_sample_clear(TwSample *sample)
{
    g_array_unref(sample->firsts);
    g_array_unref(sample->rows);
}

double *tw_sample_average(const TwSample *sample, const double *values, guint width)
{
    double *means = g_new0(double, (gsize)sample->n_rows *width + 1);
    g_autofree guint *counts = g_new0(guint, sample->n_rows);
    for (guint i = 0; i < sample->rows->len; i++) {
        gsize row = g_array_index(sample->rows, guint, i);
        if (row == TW_NO_ROW)
            continue;
        counts[row]++;
        for (guint j = 0; j < width; j++)
            means[row * width + j] += (values[(gsize)i * width + j] - means[row * width + j]) / counts[row];
    }
    return means;
}

typedef struct {
    const double *x, *y, *weights;
    guint n_rows, width;
    TwErrors errors;
} Problem;

static TwRegression *fit_columns(const Problem *problem, guint columns)
{
    g_autofree double *chosen = g_new(double, (gsize)problem->n_rows * problem->width);
    gsize filled = 0;
    for (gsize row = 0; row < problem->n_rows; row++) {
        for (guint j = 0; j < problem->width; j++) {
            if (columns >> j & 1)
                chosen[filled++] = problem->x[row * problem->width + j];
        }
    }
    return tw_regression_fit_weighted(chosen, problem->y, problem->weights, problem->n_rows,
                                      filled / problem->n_rows, problem->errors);
}

TwSampleFit tw_sample_fit(const TwSample *sample, const double *x, guint width, guint wanted, const double *y,
                          const double *weights, TwErrors errors)
{
    TwSampleFit result = {.df = -1};
    for (guint j = 0; j <= width; j++) {
        result.estimates[j] = TW_NO_ESTIMATE;
        result.variances[j] = INFINITY;
    }
    if (sample->n_rows < width + 2)
        return result;
    g_autofree double *rows = tw_sample_average(sample, x, width);
    g_autofree double *targets = tw_sample_average(sample, y, 1);
    g_autofree double *row_weights = weights ? tw_sample_average(sample, weights, 1) : NULL;
    Problem problem = {rows, targets, row_weights, sample->n_rows, width, errors};
    guint columns = wanted;
    g_autoptr(TwRegression) fit = fit_columns(&problem, columns);
    if (!fit) {
        columns = 0;
        for (guint j = 0; j < width; j++) {
            guint more = columns | (wanted & 1U << j);
            g_autoptr(TwRegression) trial = fit_columns(&problem, more);
            columns = trial ? more : columns;
        }
        fit = fit_columns(&problem, columns);
    }
    for (guint j = 0, k = 0; fit && j <= width; j++) {
        if (j == 0 || columns >> (j - 1) & 1) {
            result.variances[j] = fit->inverse_gram[k * fit->n_coefficients + k];
            result.estimates[j] = fit->coefficients[k++];
            result.df = fit->df;
        }
    }
    return result;
}
