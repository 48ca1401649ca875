#include "dsp/multitaper.h"

#include "dsp/fft.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

#define BISECTIONS 60
#define INVERSE_ITERATIONS 3

struct TwMultitaper {
    guint n_tapers;
    double *tapers;
    TwFft *fft;
};

/* The tapers are the leading eigenvectors of this symmetric tridiagonal matrix (Slepian, 1978). */
typedef struct {
    gsize length;
    double *diagonal, *beside;
} Tridiagonal;

/* By Sturm's sequence. */
static gsize eigenvalues_above(const Tridiagonal *matrix, double value)
{
    gsize count = 0;
    double pivot = 1;
    for (gsize i = 0; i < matrix->length; i++) {
        pivot = matrix->diagonal[i] - value - (i ? matrix->beside[i - 1] * matrix->beside[i - 1] / pivot : 0);
        pivot = pivot == 0 ? -DBL_MIN : pivot;
        count += pivot > 0;
    }
    return count;
}

static double eigenvalue(const Tridiagonal *matrix, guint rank)
{
    double high = (double)matrix->length * matrix->length, low = -high;
    for (guint step = 0; step < BISECTIONS; step++) {
        double middle = (low + high) / 2;
        *(eigenvalues_above(matrix, middle) > rank ? &low : &high) = middle;
    }
    return high;
}

static void eigenvector(const Tridiagonal *matrix, guint rank, double *vector)
{
    gsize length = matrix->length;
    g_autofree double *shifted = g_new(double, length);
    g_autofree double *solved = g_new(double, length);
    /* A hair beside the eigenvalue, so that the system is not singular. */
    double shift = eigenvalue(matrix, rank) + 1e-7;
    for (gsize i = 0; i < length; i++) {
        shifted[i] = matrix->diagonal[i] - shift;
        vector[i] = sin(G_PI * (rank + 1) * (i + 0.5) / length);
    }
    gsl_vector_view diagonal = gsl_vector_view_array(shifted, length);
    gsl_vector_view beside = gsl_vector_view_array(matrix->beside, length - 1);
    gsl_vector_view known = gsl_vector_view_array(vector, length);
    gsl_vector_view unknown = gsl_vector_view_array(solved, length);
    for (guint step = 0; step < INVERSE_ITERATIONS; step++) {
        gsl_linalg_solve_symm_tridiag(&diagonal.vector, &beside.vector, &known.vector, &unknown.vector);
        double norm = gsl_blas_dnrm2(&unknown.vector);
        for (gsize i = 0; i < length; i++)
            vector[i] = solved[i] / norm;
    }
}

/* The first lobe is positive, which for an even taper makes its sum so. */
static void fix_sign(double *taper, gsize length)
{
    gsize first = 0;
    while (first + 1 < length && taper[first] * taper[first] * length < 0.5)
        first++;
    double sign = taper[first] < 0 ? -1 : 1;
    for (gsize i = 0; i < length; i++)
        taper[i] *= sign;
}

double *tw_slepian_tapers(gsize length, double half_bandwidth, guint n_tapers)
{
    g_return_val_if_fail(length > 2 && n_tapers < length && half_bandwidth < length / 2.0, NULL);
    g_autofree double *diagonal = g_new(double, length);
    g_autofree double *beside = g_new(double, length);
    for (gsize i = 0; i < length; i++) {
        diagonal[i] = pow((length - 1.0) / 2 - i, 2) * cos(2 * G_PI * half_bandwidth / length);
        beside[i] = (i + 1.0) * (length - 1.0 - i) / 2;
    }
    double *tapers = g_new(double, length *n_tapers);
    for (guint k = 0; k < n_tapers; k++) {
        eigenvector(&(Tridiagonal){length, diagonal, beside}, k, tapers + k * length);
        fix_sign(tapers + k * length, length);
    }
    return tapers;
}

TwMultitaper *tw_multitaper_new(gsize length, double half_bandwidth, guint n_tapers)
{
    TwMultitaper *multitaper = g_new(TwMultitaper, 1);
    *multitaper =
        (TwMultitaper){n_tapers, tw_slepian_tapers(length, half_bandwidth, n_tapers), tw_fft_new(length)};
    return multitaper;
}

void tw_multitaper_free(TwMultitaper *multitaper)
{
    if (!multitaper)
        return;
    g_free(multitaper->tapers);
    tw_fft_free(multitaper->fft);
    g_free(multitaper);
}

void tw_multitaper_run(TwMultitaper *multitaper, const float *values, double complex *coefficients)
{
    TwFft *fft = multitaper->fft;
    double mean = 0, scale = sqrt(2.0 / fft->length / multitaper->n_tapers);
    for (gsize i = 0; i < fft->length; i++)
        mean += values[i];
    mean /= fft->length;
    for (guint k = 0; k < multitaper->n_tapers; k++, coefficients += fft->n_bins) {
        for (gsize i = 0; i < fft->length; i++)
            fft->signal[i] = (values[i] - mean) * multitaper->tapers[k * fft->length + i];
        tw_fft_forward(fft);
        for (gsize bin = 0; bin < fft->n_bins; bin++) {
            gboolean has_mirror = bin > 0 && 2 * bin < fft->length;
            coefficients[bin] = fft->spectrum[bin] * (has_mirror ? scale : scale / G_SQRT2);
        }
    }
}
