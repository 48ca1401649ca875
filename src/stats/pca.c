#include "stats/pca.h"

#include <cblas.h>
#include <math.h>

/* Smaller eigenvalues, relative to the greatest, are the rounding of a single-precision Gram matrix. */
#define RANK_TOLERANCE 1e-6

/* OpenBLAS carries LAPACK but no header for it. GSL's solver finds every eigenvector, which takes 50 times as
 * long on 2000 rows. The last three arguments are the lengths of the Fortran strings. */
void dsyevr_(const char *job, const char *range, const char *triangle, const blasint *n, double *a,
             const blasint *lda, const double *low, const double *high, const blasint *first,
             const blasint *last, const double *tolerance, blasint *found, double *values, double *vectors,
             const blasint *ldz, blasint *support, double *work, const blasint *n_work, blasint *int_work,
             const blasint *n_int_work, blasint *info, size_t job_length, size_t range_length,
             size_t triangle_length);

static double *gram_matrix(const float *rows, gsize count, gsize width)
{
    g_autofree float *single = g_new0(float, count *count);
    cblas_ssyrk(CblasRowMajor, CblasUpper, CblasNoTrans, count, width, 1, rows, width, 0, single, count);
    double *gram = g_new(double, count *count);
    for (gsize i = 0; i < count * count; i++)
        gram[i] = single[i];
    return gram;
}

/* The `wanted` greatest, in ascending order. Returns how many were found. */
static guint greatest_eigenpairs(double *matrix, blasint n, guint wanted, double *values, double *vectors)
{
    blasint first = n - (blasint)wanted + 1, n_work = 64 * n, n_int_work = 10 * n, found = 0, info = 0;
    g_autofree double *work = g_new(double, n_work);
    g_autofree blasint *int_work = g_new(blasint, n_int_work);
    g_autofree blasint *support = g_new(blasint, 2 * n);
    double zero = 0;
    dsyevr_("V", "I", "L", &n, matrix, &n, &zero, &zero, &first, &n, &zero, &found, values, vectors, &n,
            support, work, &n_work, int_work, &n_int_work, &info, 1, 1, 1);
    return info == 0 ? (guint)found : 0;
}

/* An eigenvector's sign is arbitrary; fixing it makes models alike on every processor. */
static double sign_of_largest(const double *vector, gsize count)
{
    return vector[cblas_idamax(count, vector, 1)] < 0 ? -1 : 1;
}

TwPca *tw_pca_fit(const float *rows, gsize count, gsize width, guint wanted)
{
    g_return_val_if_fail(count > 1 && width > 0 && wanted > 0, NULL);
    wanted = MIN(wanted, MIN(count, width));
    g_autofree double *gram = gram_matrix(rows, count, width);
    g_autofree double *values = g_new(double, count);
    g_autofree double *vectors = g_new(double, count *wanted);
    guint found = greatest_eigenpairs(gram, count, wanted, values, vectors);

    TwPca *pca = g_new(TwPca, 1);
    *pca = (TwPca){
        0, count, width, g_new(float, wanted *width), g_new(double, wanted), g_new(double, wanted *count)};
    g_autofree float *shares = g_new(float, wanted *count);
    for (guint k = found; k-- > 0 && values[k] > RANK_TOLERANCE * values[found - 1];) {
        const double *vector = vectors + k * count;
        double scale = sign_of_largest(vector, count) / sqrt(values[k]);
        gsize at = pca->n_components * count;
        for (gsize i = 0; i < count; i++)
            shares[at + i] = pca->row_shares[at + i] = vector[i] * scale;
        pca->variances[pca->n_components++] = values[k] / (count - 1);
    }
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, pca->n_components, width, count, 1, shares, count,
                rows, width, 0, pca->axes, width);
    return pca;
}

void tw_pca_free(TwPca *pca)
{
    if (!pca)
        return;
    g_free(pca->axes);
    g_free(pca->variances);
    g_free(pca->row_shares);
    g_free(pca);
}

void tw_pca_project(const float *axes, guint n_axes, const float *rows, gsize count, gsize width,
                    float *scores)
{
    if (count == 1)
        cblas_sgemv(CblasRowMajor, CblasNoTrans, n_axes, width, 1, axes, width, rows, 1, 0, scores, 1);
    else
        cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasTrans, count, n_axes, width, 1, rows, width, axes,
                    width, 0, scores, n_axes);
}
