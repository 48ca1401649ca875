#include "stats/mahalanobis.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

/* Keeps the correlation matrix positive definite when columns repeat one another. */
#define LEAST_SHRINKAGE 1e-9
#define LEAST_VARIANCE 1e-20

double *tw_whitening_new(const double *deviations, gsize count, guint width, double freedom, double shrinkage)
{
    g_autofree double *matrix = g_new0(double, (gsize)width *width);
    cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, width, count, 1 / fmax(freedom, 1), deviations, width,
                0, matrix, width);

    double *whitening = g_new0(double, (gsize)width *width);
    for (guint i = 0; i < width; i++) {
        double variance = matrix[i * width + i];
        whitening[i * width + i] = variance > LEAST_VARIANCE ? 1 / sqrt(variance) : 0;
    }
    double kept = 1 - fmax(shrinkage, LEAST_SHRINKAGE);
    for (guint i = 0; i < width; i++) {
        for (guint j = 0; j < i; j++)
            matrix[i * width + j] *= kept * whitening[i * width + i] * whitening[j * width + j];
        matrix[i * width + i] = 1;
    }
    gsl_matrix_view view = gsl_matrix_view_array(matrix, width, width);
    if (gsl_linalg_cholesky_decomp1(&view.matrix) != GSL_SUCCESS)
        return whitening; /* the variances alone */
    cblas_dtrsm(CblasRowMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, width, width, 1, matrix,
                width, whitening, width);
    return whitening;
}

void tw_whiten(const double *whitening, guint width, const double *deviation, double *white)
{
    for (guint i = 0; i < width; i++) {
        double sum = 0;
        for (guint j = 0; j <= i; j++)
            sum += whitening[i * width + j] * deviation[j];
        white[i] = sum;
    }
}
