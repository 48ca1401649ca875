/* Distances that take a sample's covariance out. Matrices are row by row. */
#pragma once

#include <glib.h>

/* The matrix W, newly allocated, for which |W d| is the Mahalanobis length of d. `deviations` are `count`
 * rows about their mean, and the covariance divides by `freedom`. `shrinkage`, from 0 to 1, scales the
 * correlations down, for when rows are few. A column that does not vary counts for nothing. */
double *tw_whitening_new(const double *deviations, gsize count, guint width, double freedom,
                         double shrinkage);

void tw_whiten(const double *whitening, guint width, const double *deviation, double *white);
