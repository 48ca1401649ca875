#include "stats/descriptive.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* A copy of the values at which neither they nor `partner` are NAN. */
static double *known_values(const double *values, const double *partner, gsize count, gsize *n_known)
{
    double *known = g_new(double, count);
    *n_known = 0;
    for (gsize i = 0; i < count; i++) {
        if (!isnan(values[i]) && !isnan(partner[i]))
            known[(*n_known)++] = values[i];
    }
    return known;
}

double tw_mean(const double *values, gsize count)
{
    gsize n_known;
    g_autofree double *known = known_values(values, values, count, &n_known);
    return n_known > 0 ? gsl_stats_mean(known, 1, n_known) : NAN;
}

double tw_standard_deviation(const double *values, gsize count)
{
    gsize n_known;
    g_autofree double *known = known_values(values, values, count, &n_known);
    return n_known > 1 ? gsl_stats_sd(known, 1, n_known) : NAN;
}

double tw_quantile(const double *values, gsize count, double fraction)
{
    gsize n_known;
    g_autofree double *known = known_values(values, values, count, &n_known);
    if (n_known == 0)
        return NAN;
    gsl_sort(known, 1, n_known);
    return gsl_stats_quantile_from_sorted_data(known, 1, n_known, CLAMP(fraction, 0, 1));
}

double tw_median(const double *values, gsize count)
{
    gsize n_known;
    g_autofree double *known = known_values(values, values, count, &n_known);
    return n_known > 0 ? gsl_stats_median(known, 1, n_known) : NAN;
}

static gboolean varies(const double *values, gsize count)
{
    for (gsize i = 1; i < count; i++) {
        if (values[i] != values[0])
            return TRUE;
    }
    return FALSE;
}

static double correlate(const double *x, const double *y, gsize count, gboolean by_rank)
{
    gsize n_pairs;
    g_autofree double *known_x = known_values(x, y, count, &n_pairs);
    g_autofree double *known_y = known_values(y, x, count, &n_pairs);
    if (!varies(known_x, n_pairs) || !varies(known_y, n_pairs))
        return NAN;
    if (!by_rank)
        return gsl_stats_correlation(known_x, 1, known_y, 1, n_pairs);
    g_autofree double *work = g_new(double, 2 * n_pairs);
    return gsl_stats_spearman(known_x, 1, known_y, 1, n_pairs, work);
}

double tw_pearson(const double *x, const double *y, gsize count)
{
    return correlate(x, y, count, FALSE);
}

double tw_spearman(const double *x, const double *y, gsize count)
{
    return correlate(x, y, count, TRUE);
}

static int compare_by_value(gconstpointer a, gconstpointer b, gpointer data)
{
    const double *values = data;
    double first = values[*(const guint *)a];
    double second = values[*(const guint *)b];
    if (isnan(first) || isnan(second))
        return (isnan(first) != 0) - (isnan(second) != 0);
    return (first > second) - (first < second);
}

guint *tw_sort_order(const double *values, gsize count)
{
    guint *order = g_new(guint, count);
    for (gsize i = 0; i < count; i++)
        order[i] = i;
    g_qsort_with_data(order, count, sizeof *order, compare_by_value, (gpointer)values);
    return order;
}
