/* Summaries of a sample. Each passes over values, or pairs, that hold a NAN, and is NAN when undefined. */
#pragma once

#include <glib.h>

double tw_mean(const double *values, gsize count);
double tw_standard_deviation(const double *values, gsize count); /* divides by n - 1 */

/* `fraction` is 0 to 1. Interpolates between neighbouring values, as NumPy does. `values` is left as it is.
 */
double tw_quantile(const double *values, gsize count, double fraction);
double tw_median(const double *values, gsize count);

double tw_pearson(const double *x, const double *y, gsize count);
double tw_spearman(const double *x, const double *y, gsize count); /* ties share their mean rank */

/* The indices of `values` from the least to the greatest, newly allocated. Ties keep their order; NANs are
 * last. */
guint *tw_sort_order(const double *values, gsize count);
