/* Power spectra: the mean removed, a periodic Hann window w, and P = 2|X|^2 / (N sum(w^2)). The bins are
 * rate / length apart and sum to the signal's variance. An object serves one thread at a time. */
#pragma once

#include <glib.h>

typedef struct TwPeriodogram TwPeriodogram;

TwPeriodogram *tw_periodogram_new(gsize length);
void tw_periodogram_free(TwPeriodogram *periodogram);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwPeriodogram, tw_periodogram_free)

gsize tw_periodogram_bins(const TwPeriodogram *periodogram); /* length / 2 + 1 */
void tw_periodogram_run(TwPeriodogram *periodogram, const float *values, double *power);

/* Welch's mean over half-overlapping windows, passing over those that hold a NAN. Returns how many it used.
 */
guint tw_periodogram_welch(TwPeriodogram *periodogram, const float *values, gsize count, double *power);
