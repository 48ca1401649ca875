/* Finds the dominant rhythm in the mean spectra. */
#pragma once

#include "analysis/report/criteria.h"
#include "analysis/report/measurements.h"

/* Fills in everything about the rhythm from `power_uv2` and `electrodes`. `is_dominant` tells, for each bin,
 * whether it belongs to the rhythm of either side. */
void tw_rhythm_measure(TwMeasurements *measured, const TwGates *gates, gboolean is_dominant[TW_N_BINS]);
