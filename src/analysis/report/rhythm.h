/* Finds the dominant rhythm in the mean spectra. */
#pragma once

#include "analysis/report/criteria.h"
#include "analysis/report/measurements.h"

#define TW_FIRST_COUNTED_BIN 5 /* 1 Hz: below it lie sweat and drift */

/* From that bin to the end of beta. */
double tw_counted_power(const double *power_uv2);
/* Whether a pure tone, as an instrument gives, lies at this bin or the next. `bin` is 4 or more. */
gboolean tw_is_steady_line(const double *power_uv2, guint bin);

/* Fills in everything about the rhythm from `power_uv2` and `electrodes`. `is_dominant` tells, for each bin,
 * whether it belongs to the rhythm of either side. */
void tw_rhythm_measure(TwMeasurements *measured, const TwGates *gates, gboolean is_dominant[TW_N_BINS]);
