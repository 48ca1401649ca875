/* Everything that a model can predict from, numbered family by family. Names are stable; numbers are not. */
#pragma once

#include "analysis/ied/event.h"
#include "dsp/wavelet.h"

#define TW_IED_WINDOW TW_WAVELET_LENGTH /* samples, with the peak at index 64 */

typedef enum {
    TW_IED_FAMILY_CUE,
    TW_IED_FAMILY_CONTEXT,
    /* Those of Bagheri et al. (2017). */
    TW_IED_FAMILY_MORPHOLOGY,
    TW_IED_FAMILY_NLEO,
    TW_IED_FAMILY_DWT,
    TW_IED_FAMILY_DTCWT,
    TW_IED_FAMILY_ENERGY,
    TW_IED_FAMILY_SPECTROGRAM,
    TW_IED_FAMILY_POSITION,
    /* The samples themselves, to compare the features with. */
    TW_IED_FAMILY_RAW,
    TW_IED_N_FAMILIES
} TwIedFamily;

#define TW_IED_FAMILY_BIT(family) (1U << (family))
#define TW_IED_PAPER_FAMILIES                                                                                \
    (TW_IED_FAMILY_BIT(TW_IED_FAMILY_RAW) - TW_IED_FAMILY_BIT(TW_IED_FAMILY_MORPHOLOGY))

const char *tw_ied_family_id(TwIedFamily family);    /* "dwt", which opens the names of its features */
const char *tw_ied_family_title(TwIedFamily family); /* translated */
/* The number of its first feature. For TW_IED_N_FAMILIES, the count of all features. */
guint tw_ied_family_first(TwIedFamily family);

const char *tw_ied_feature_name(guint feature); /* static: "dwt.db4.d3.max" */
int tw_ied_feature_find(const char *name);      /* -1 when unknown */
TwIedFamily tw_ied_feature_family(guint feature);

/* The features (guint) of some families, given as bits. With `steady`, only those that a change of sampling
 * rate or amplifier leaves alone: none that lies above 45 Hz or jumps with a ripple. */
GArray *tw_ied_features_of(guint wanted, gboolean steady);

/* How the families are laid out, for the code that computes them. */
#define TW_IED_N_STATISTICS 4 /* std, max, min, absmax */
#define TW_IED_PER_WAVELET 40 /* each statistic of an approximation and a detail at five levels */
#define TW_IED_N_LAGS 40
#define TW_IED_N_OUTLINES 8
#define TW_IED_N_RHYTHMS 5 /* delta to gamma; every run of them is a band */
#define TW_IED_N_BANDS 15
#define TW_IED_N_EDGES 64 /* 1, 3, ... 127 Hz; any two at least 4 Hz apart bound an energy */
#define TW_IED_N_ENERGIES ((TW_IED_N_EDGES - 1) * (TW_IED_N_EDGES - 2) / 2)
#define TW_IED_N_FRAMES 13
#define TW_IED_N_BINS 17
#define TW_IED_N_SPECTRAL (8 + (TW_IED_N_FRAMES - 1) + (TW_IED_N_BINS - 1))

/* 0 is no lower edge, and 128 no upper one. */
typedef struct {
    guint8 low_hz, high_hz;
} TwIedBand;

TwIedBand tw_ied_feature_band(guint feature); /* of a morphology or energy feature */
