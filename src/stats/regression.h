/* Least squares with an intercept: intervals, robust errors and AIC. */
#pragma once

#include <glib.h>
#include <math.h>

/* A number with its 95% interval. What is undefined is NAN. */
typedef struct {
    double value, se, ci_low, ci_high;
} TwEstimate;

#define TW_NO_ESTIMATE ((TwEstimate){NAN, NAN, NAN, NAN})

/* `value` with Student's interval on `df` degrees of freedom. */
TwEstimate tw_estimate(double value, double se, double df);
/* The mean with its interval. */
TwEstimate tw_estimate_mean(const double *values, gsize count);

typedef enum { TW_ERRORS_CLASSIC, TW_ERRORS_HC3 } TwErrors;

/* Coefficient 0 is the intercept, and coefficient j + 1 belongs to column j. */
typedef struct {
    gsize n_rows;
    guint n_coefficients;
    TwEstimate *coefficients;
    double *covariance;   /* n_coefficients squared, of the kind asked for */
    double *inverse_gram; /* (X'X)^-1, with the intercept's column */
    double *residuals;    /* for each row */
    double *leverages;    /* for each row; residual / (1 - leverage) is its leave-one-out error */
    double df;            /* rows less coefficients */
    double rss, r_squared;
    double aic; /* n ln(2 pi rss / n) + n + 2 coefficients */
} TwRegression;

/* `x` holds `n_columns` finite values for each row in turn. NULL when there are fewer rows than coefficients,
 * or a column is constant or a combination of the others. */
TwRegression *tw_regression_fit(const double *x, const double *y, gsize n_rows, guint n_columns,
                                TwErrors errors);
/* With a positive weight for each row. Residuals are then scaled by the roots of their weights. */
TwRegression *tw_regression_fit_weighted(const double *x, const double *y, const double *weights,
                                         gsize n_rows, guint n_columns, TwErrors errors);
void tw_regression_free(TwRegression *fit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwRegression, tw_regression_free)

double tw_regression_predict(const TwRegression *fit, const double *row);
/* x'(X'X)^-1 x of a new row: how much it would add to the precision of the coefficients. */
double tw_regression_leverage(const TwRegression *fit, const double *row);
/* Two-sided p of "the estimate is zero". */
double tw_estimate_p(TwEstimate estimate, double df);
