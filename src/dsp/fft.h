/* Fourier transforms of real signals, on FFTW. Plans are cached; an object serves one thread at a time. */
#pragma once

#include <complex.h>
#include <glib.h>

typedef struct {
    gsize length;
    gsize n_bins;             /* length / 2 + 1 */
    double *signal;           /* length values */
    double complex *spectrum; /* n_bins values */
    gpointer forward, inverse;
} TwFft;

TwFft *tw_fft_new(gsize length);
void tw_fft_free(TwFft *fft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwFft, tw_fft_free)

void tw_fft_forward(TwFft *fft); /* signal to spectrum, unscaled */
void tw_fft_inverse(TwFft *fft); /* spectrum to signal, divided by the length; spoils the spectrum */
