/* The shape of one occurrence of a transient, as a list of waves. */
#pragma once

#include "simulate/transient.h"

typedef enum {
    TW_WAVE_PEAK,   /* up over rise_s and down over fall_s */
    TW_WAVE_DECAY,  /* up over rise_s, then exponentially down to nothing within fall_s */
    TW_WAVE_MUSCLE, /* a burst of noise that is each electrode's own */
} TwWaveForm;

typedef enum {
    TW_SPREAD_OWN,   /* the transient's field */
    TW_SPREAD_WIDER, /* that of the slow wave after a spike */
    TW_SPREAD_GAZE,
    TW_N_SPREADS
} TwSpread;

typedef struct {
    double peak_s, rise_s, fall_s; /* the peak is counted from the transient's time */
    double height;                 /* over the transient's amplitude; below 0 for surface-negative */
    double sharpness;
    TwSpread spread;
    TwWaveForm form;
} TwWave;

/* Of TwWave. */
GArray *tw_waveform(const TwSimTransient *transient);

/* From the start of its first wave to the end of its last, in the recording's time. */
void tw_waveform_span(const TwSimTransient *transient, double *start_s, double *end_s);

/* The wave at a time counted from its peak: 1 there, and 0 outside it. For muscle, the burst's outline. */
double tw_wave_at(const TwWave *wave, double time_s);
