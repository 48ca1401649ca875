#include "stats/regression.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* A column is a combination of those before it when less than this share of its length is its own. */
#define RANK_TOLERANCE 1e-9

TwEstimate tw_estimate(double value, double se, double df)
{
    if (!(df > 0) || !isfinite(se) || !isfinite(value))
        return (TwEstimate){value, NAN, NAN, NAN};
    double half = se * gsl_cdf_tdist_Pinv(0.975, df);
    return (TwEstimate){value, se, value - half, value + half};
}

TwEstimate tw_estimate_mean(const double *values, gsize count)
{
    if (count < 2)
        return tw_estimate(count ? values[0] : NAN, NAN, 0);
    double mean = gsl_stats_mean(values, 1, count);
    return tw_estimate(mean, gsl_stats_sd_m(values, 1, count, mean) / sqrt(count), count - 1);
}

double tw_estimate_p(TwEstimate estimate, double df)
{
    if (!(df > 0) || !isfinite(estimate.se) || !isfinite(estimate.value))
        return NAN;
    if (estimate.se == 0)
        return estimate.value == 0;
    return 2 * gsl_cdf_tdist_Q(fabs(estimate.value) / estimate.se, df);
}

static double with_intercept(const double *row, guint index)
{
    return index == 0 ? 1 : row[index - 1];
}

/* By QR, which keeps its accuracy where columns are nearly collinear, as a power and its square are. */
static gboolean solve(const double *rows, const double *y, TwRegression *fit, double *inverse_r)
{
    gsize n = fit->n_rows;
    guint p = fit->n_coefficients;
    g_autofree double *design = g_memdup2(rows, n * p * sizeof(double));
    g_autofree double *work = g_new0(double, 3 * (gsize)p);
    double *squares = work + 2 * (gsize)p;
    for (gsize i = 0; i < n; i++) {
        for (guint j = 0; j < p; j++)
            squares[j] += rows[i * p + j] * rows[i * p + j];
    }
    gsl_matrix_view qr = gsl_matrix_view_array(design, n, p);
    gsl_vector_view tau = gsl_vector_view_array(work, p), beta = gsl_vector_view_array(work + p, p);
    gsl_linalg_QR_decomp(&qr.matrix, &tau.vector);
    for (guint j = 0; j < p; j++) {
        if (!(fabs(design[j * p + j]) > RANK_TOLERANCE * sqrt(squares[j])))
            return FALSE;
    }
    gsl_vector_const_view target = gsl_vector_const_view_array(y, n);
    gsl_vector_view residuals = gsl_vector_view_array(fit->residuals, n);
    gsl_linalg_QR_lssolve(&qr.matrix, &tau.vector, &target.vector, &beta.vector, &residuals.vector);
    for (guint j = 0; j < p; j++) {
        fit->coefficients[j].value = work[p + j];
        for (guint k = j; k < p; k++)
            inverse_r[j * p + k] = design[j * p + k];
    }
    gsl_matrix_view r = gsl_matrix_view_array(inverse_r, p, p);
    gsl_matrix_view gram = gsl_matrix_view_array(fit->inverse_gram, p, p);
    gsl_linalg_tri_invert(CblasUpper, CblasNonUnit, &r.matrix);
    gsl_blas_dgemm(CblasNoTrans, CblasTrans, 1, &r.matrix, &r.matrix, 0, &gram.matrix);
    return TRUE;
}

static void find_leverages(const double *rows, const double *inverse_r, TwRegression *fit)
{
    guint p = fit->n_coefficients;
    for (gsize i = 0; i < fit->n_rows; i++) {
        for (guint k = 0; k < p; k++) {
            double q = 0;
            for (guint j = 0; j <= k; j++)
                q += rows[i * p + j] * inverse_r[j * p + k];
            fit->leverages[i] += q * q;
        }
    }
}

/* MacKinnon and White's HC3: the summed outer products of what leaving out each row does to the fit. */
static void robust_covariance(const double *rows, TwRegression *fit)
{
    guint p = fit->n_coefficients;
    g_autofree double *change = g_new(double, p);
    for (gsize i = 0; i < fit->n_rows; i++) {
        double room = 1 - fit->leverages[i];
        /* A row that alone settles a coefficient has no residual to go by: it is given the common one. */
        double left_out = room > 1e-9 ? fit->residuals[i] / room : sqrt(fit->rss / fit->df);
        for (guint j = 0; j < p; j++) {
            change[j] = 0;
            for (guint k = 0; k < p; k++)
                change[j] += fit->inverse_gram[j * p + k] * rows[i * p + k];
            change[j] *= left_out;
        }
        for (guint j = 0; j < p; j++) {
            for (guint k = 0; k < p; k++)
                fit->covariance[j * p + k] += change[j] * change[k];
        }
    }
}

TwRegression *tw_regression_fit(const double *x, const double *y, gsize n_rows, guint n_columns,
                                TwErrors errors)
{
    return tw_regression_fit_weighted(x, y, NULL, n_rows, n_columns, errors);
}

TwRegression *tw_regression_fit_weighted(const double *x, const double *y, const double *weights,
                                         gsize n_rows, guint n_columns, TwErrors errors)
{
    guint p = n_columns + 1;
    if (n_rows < p)
        return NULL;
    g_autoptr(TwRegression) fit = g_new(TwRegression, 1);
    *fit = (TwRegression){.n_rows = n_rows,
                          .n_coefficients = p,
                          .coefficients = g_new0(TwEstimate, p),
                          .covariance = g_new0(double, (gsize)p *p),
                          .inverse_gram = g_new0(double, (gsize)p *p),
                          .residuals = g_new0(double, n_rows),
                          .leverages = g_new0(double, n_rows),
                          .df = (double)(n_rows - p)};
    g_autofree double *inverse_r = g_new0(double, (gsize)p *p);
    g_autofree double *rows = g_new(double, (p + 1) * n_rows);
    double *targets = rows + n_rows * p;
    for (gsize i = 0; i < n_rows; i++) {
        double scale = weights ? sqrt(weights[i]) : 1;
        targets[i] = scale * y[i];
        for (guint j = 0; j < p; j++)
            rows[i * p + j] = j == 0 ? scale : scale * x[i * n_columns + j - 1];
    }
    if (!solve(rows, targets, fit, inverse_r))
        return NULL;
    find_leverages(rows, inverse_r, fit);
    for (gsize i = 0; i < n_rows; i++)
        fit->rss += fit->residuals[i] * fit->residuals[i];
    double total = weights ? gsl_stats_wtss(weights, 1, y, 1, n_rows) : gsl_stats_tss(y, 1, n_rows);
    fit->r_squared = total > 0 ? 1 - fit->rss / total : NAN;
    fit->aic = n_rows * log(2 * G_PI * fit->rss / n_rows) + n_rows + 2.0 * p;

    if (errors == TW_ERRORS_HC3 && fit->df > 0) {
        robust_covariance(rows, fit);
    } else {
        for (guint j = 0; j < p * p; j++)
            fit->covariance[j] = fit->df > 0 ? fit->inverse_gram[j] * fit->rss / fit->df : NAN;
    }
    double quantile = tw_estimate(0, 1, fit->df).ci_high;
    for (guint j = 0; j < p; j++) {
        double value = fit->coefficients[j].value, se = sqrt(fit->covariance[j * p + j]);
        fit->coefficients[j] = (TwEstimate){value, se, value - quantile * se, value + quantile * se};
    }
    return g_steal_pointer(&fit);
}

void tw_regression_free(TwRegression *fit)
{
    if (!fit)
        return;
    g_free(fit->coefficients);
    g_free(fit->covariance);
    g_free(fit->inverse_gram);
    g_free(fit->residuals);
    g_free(fit->leverages);
    g_free(fit);
}

double tw_regression_predict(const TwRegression *fit, const double *row)
{
    double sum = 0;
    for (guint j = 0; j < fit->n_coefficients; j++)
        sum += fit->coefficients[j].value * with_intercept(row, j);
    return sum;
}

double tw_regression_leverage(const TwRegression *fit, const double *row)
{
    guint p = fit->n_coefficients;
    double sum = 0;
    for (guint j = 0; j < p; j++) {
        for (guint k = 0; k < p; k++)
            sum += with_intercept(row, j) * fit->inverse_gram[j * p + k] * with_intercept(row, k);
    }
    return sum;
}
