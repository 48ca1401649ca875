#include "dsp/fft.h"

#include <fftw3.h>

/* FFTW's planner is not thread-safe, but a plan may run on any arrays of its alignment from any thread. */
static void find_plans(TwFft *fft)
{
    static GMutex lock;
    static GHashTable *known; /* length to two plans, kept for the life of the process */
    g_mutex_lock(&lock);
    if (!known)
        known = g_hash_table_new(NULL, NULL);
    gpointer key = GSIZE_TO_POINTER(fft->length);
    fftw_plan *plans = g_hash_table_lookup(known, key);
    if (!plans) {
        plans = g_new(fftw_plan, 2);
        plans[0] = fftw_plan_dft_r2c_1d((int)fft->length, fft->signal, fft->spectrum, FFTW_ESTIMATE);
        plans[1] = fftw_plan_dft_c2r_1d((int)fft->length, fft->spectrum, fft->signal, FFTW_ESTIMATE);
        g_hash_table_insert(known, key, plans);
    }
    g_mutex_unlock(&lock);
    fft->forward = plans[0];
    fft->inverse = plans[1];
}

TwFft *tw_fft_new(gsize length)
{
    g_assert(length > 0 && length <= G_MAXINT);
    TwFft *fft = g_new0(TwFft, 1);
    fft->length = length;
    fft->n_bins = length / 2 + 1;
    fft->signal = g_aligned_alloc0(length, sizeof *fft->signal, 64);
    fft->spectrum = g_aligned_alloc0(fft->n_bins, sizeof *fft->spectrum, 64);
    find_plans(fft);
    return fft;
}

void tw_fft_free(TwFft *fft)
{
    if (!fft)
        return;
    g_aligned_free(fft->signal);
    g_aligned_free(fft->spectrum);
    g_free(fft);
}

void tw_fft_forward(TwFft *fft)
{
    fftw_execute_dft_r2c(fft->forward, fft->signal, fft->spectrum);
}

void tw_fft_inverse(TwFft *fft)
{
    fftw_execute_dft_c2r(fft->inverse, fft->spectrum, fft->signal);
    double scale = 1.0 / fft->length;
    for (gsize i = 0; i < fft->length; i++)
        fft->signal[i] *= scale;
}
