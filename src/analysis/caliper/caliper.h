/* What a reader measures by dragging over a line: its size, its rhythm and its spectrum. */
#pragma once

#include "montage/stretch.h"

#define TW_CALIPER_MIN_SPECTRUM_S 0.2

typedef struct {
    double duration_s;
    double low, high; /* the extremes; NAN when the span holds no sample */
    double peak_s;    /* where the line is farthest from its mean */
    double rhythm_hz; /* the spectrum's highest peak, where the span holds a few waves of it; else 0 */
    double *density;  /* in uV^2/Hz; NULL for a span that is too short or has a gap */
    gsize n_bins;
    double bin_hz;
} TwCaliper;

/* The spectrum is one Hann periodogram of the span, padded with zeros. `filters` may be NULL. */
TwCaliper *tw_caliper_new(TwRecording *recording, const TwDerivation *line, double start_s, double duration_s,
                          const TwFilterSettings *filters, GError **error);
void tw_caliper_free(TwCaliper *caliper);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwCaliper, tw_caliper_free)
