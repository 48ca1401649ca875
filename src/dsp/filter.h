/* Recursive filters, as a cascade of second-order sections. A zeroed TwFilter passes everything. */
#pragma once

#include <glib.h>

#define TW_FILTER_MAX_SECTIONS 12

typedef struct {
    double b0, b1, b2, a1, a2;
} TwBiquad;

typedef struct {
    guint n_sections;
    TwBiquad sections[TW_FILTER_MAX_SECTIONS];
} TwFilter;

/* Butterworth, order 1 to 8. A frequency of 0, or at or above half the rate, adds nothing. */
void tw_filter_add_highpass(TwFilter *filter, double cutoff_hz, guint order, double rate_hz);
void tw_filter_add_lowpass(TwFilter *filter, double cutoff_hz, guint order, double rate_hz);
void tw_filter_add_notch(TwFilter *filter, double centre_hz, double rate_hz);

/* How many samples the filter takes to forget all but a thousandth of its past. */
gsize tw_filter_settling(const TwFilter *filter);

/* In place. Each run between NANs is filtered on its own, starting at rest on its first value. */
void tw_filter_run(const TwFilter *filter, float *values, gsize count);
/* Forward and then backward: no phase shift, and the gain squared. */
void tw_filter_run_zero_phase(const TwFilter *filter, float *values, gsize count);

/* Either of the above on several lines of one length, many times faster than one by one. */
void tw_filter_run_lines(const TwFilter *filter, gboolean zero_phase, float *const *lines, guint n_lines,
                         gsize count);
