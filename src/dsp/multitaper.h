/* Thomson's multitaper spectra. An object serves one thread at a time. */
#pragma once

#include <complex.h>
#include <glib.h>

/* The first `n_tapers` discrete prolate spheroidal sequences of unit energy, one after another, newly
 * allocated. `half_bandwidth` is the product NW. Even tapers have a positive sum, and odd ones begin with a
 * positive lobe. */
double *tw_slepian_tapers(gsize length, double half_bandwidth, guint n_tapers);

typedef struct TwMultitaper TwMultitaper;

TwMultitaper *tw_multitaper_new(gsize length, double half_bandwidth, guint n_tapers);
void tw_multitaper_free(TwMultitaper *multitaper);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwMultitaper, tw_multitaper_free)

/* Removes the mean, and writes length / 2 + 1 coefficients for each taper. Their squared moduli, summed over
 * the tapers, are the one-sided power in each bin; products with another signal's give the cross-spectrum. */
void tw_multitaper_run(TwMultitaper *multitaper, const float *values, double complex *coefficients);
