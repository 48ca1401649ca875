/* The spectrum of 5 s segments as the papers' amplifiers would have given it, and its four bands. */
#pragma once

#include "dsp/periodogram.h"

#define TW_SEGMENT_S 5.0
#define TW_BIN_HZ 0.2
#define TW_N_BINS 151 /* 0 to 30 Hz */

typedef enum { TW_DELTA, TW_THETA, TW_ALPHA, TW_BETA, TW_N_BANDS } TwBand;

typedef struct {
    double power_uv2;
    double share; /* of the four bands' sum */
    double mean_hz, spread_hz;
} TwBandParameters;

/* Both ends belong to the range. */
typedef struct {
    guint first, last;
} TwBins;

const char *tw_band_name(TwBand band); /* "delta": a key, not translated */
TwBins tw_band_bins(TwBand band);

/* Sums a range of a spectrum. */
double tw_bins_power(const double *power_uv2, TwBins bins);

/* One segment's spectrum through a time constant of 0.3 s. `periodogram` has the segment's length; bins above
 * half the sampling rate are 0. */
void tw_segment_spectrum(TwPeriodogram *periodogram, const float *values, double power_uv2[TW_N_BINS]);

/* A band without any power has a share of 0, and NAN for its mean and spread. */
void tw_bands_measure(const double power_uv2[TW_N_BINS], TwBandParameters bands[TW_N_BANDS]);

/* The 16 parameters in one row: band * 4 + (power, share, mean, spread). */
#define TW_N_PARAMETERS 16
double tw_parameter_value(const TwBandParameters bands[TW_N_BANDS], guint parameter);
const char *
tw_parameter_name(guint parameter); /* "delta_power", "delta_share", "delta_mean", "delta_spread" */
const char *tw_parameter_title(guint parameter); /* for people, translated */
