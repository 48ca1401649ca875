/* The feature families, each computed for a batch of eight normalised waves. */
#pragma once

#include "analysis/ied/feature.h"
#include "dsp/fft.h"

#define TW_IED_HIGHEST_HZ 128

typedef struct {
    TwLanes wave[TW_IED_WAVE_LENGTH];
    TwLanes below[TW_IED_HIGHEST_HZ + 1][TW_IED_WINDOW]; /* the window low-passed at each whole frequency */
    TwWaveletBands bands;
    gboolean has_below[TW_IED_HIGHEST_HZ + 1];
    guint n_lanes;
    TwFft *fft; /* made when first needed */
} TwIedBatch;

static inline TwLanes *tw_ied_window(TwIedBatch *batch)
{
    return batch->wave + TW_IED_WAVE_PEAK - TW_IED_WINDOW / 2;
}

/* `wanted` and `values` start at the family's first feature. Each may fill in more than is wanted. */
typedef void (*TwIedFamilyFunc)(TwIedBatch *batch, const guint8 *wanted, TwLanes *values);

void tw_ied_compute_morphology(TwIedBatch *batch, const guint8 *wanted, TwLanes *values);
void tw_ied_compute_nleo(TwIedBatch *batch, const guint8 *wanted, TwLanes *values);
void tw_ied_compute_dwt(TwIedBatch *batch, const guint8 *wanted, TwLanes *values);
void tw_ied_compute_dtcwt(TwIedBatch *batch, const guint8 *wanted, TwLanes *values);
void tw_ied_compute_energy(TwIedBatch *batch, const guint8 *wanted, TwLanes *values);
void tw_ied_compute_spectrogram(TwIedBatch *batch, const guint8 *wanted, TwLanes *values);

/* The standard deviation (over N), maximum, minimum and largest size of a window. */
void tw_ied_summarise(const TwLanes *window, TwLanes *statistics);
