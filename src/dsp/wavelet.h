/* Five-level wavelet transforms of 128 samples, for eight signals at once. Each band is rebuilt alone. */
#pragma once

#include "dsp/lanes.h"

#include <glib.h>

#define TW_WAVELET_LENGTH 128
#define TW_WAVELET_LEVELS 5
#define TW_WAVELET_MAX_TAPS 62
#define TW_N_WAVELETS 53
#define TW_N_DUAL_TREES 4

typedef struct {
    char name[12];
    int n_taps;
    float analysis[TW_WAVELET_MAX_TAPS], synthesis[TW_WAVELET_MAX_TAPS]; /* the low-pass filters */
    gboolean reconstructs; /* exactly; the discrete Meyer wavelet does not */
} TwWavelet;

/* Level 1 is at index 0. */
typedef struct {
    TwLanes approximation[TW_WAVELET_LEVELS][TW_WAVELET_LENGTH], detail[TW_WAVELET_LEVELS][TW_WAVELET_LENGTH];
} TwWaveletBands;

const TwWavelet *tw_wavelet(guint index);
const TwWavelet *tw_dual_tree(guint index);

/* The discrete transform, with half-sample symmetric extension. `levels` has a bit for each level wanted. */
void tw_wavelet_bands(const TwWavelet *wavelet, const TwLanes *signal, guint levels, TwWaveletBands *bands);

/* Kingsbury's dual-tree complex transform, whose bands hardly change when the signal is shifted. */
void tw_dual_tree_bands(const TwWavelet *q_shift, const TwLanes *signal, TwWaveletBands *bands);
