/* An event is a peak on a channel, measured at 256 Hz, high-passed, against the common average. */
#pragma once

#include "analysis/ied/cue.h"
#include "recording/recording.h"

#define TW_IED_RATE_HZ 256.0
#define TW_IED_WAVE_LENGTH 512 /* one second on each side of the peak */
#define TW_IED_WAVE_PEAK 256
#define TW_IED_NAME_SIZE 48
/* Shapes are measured below this frequency, by a filter of this many samples on each side. */
#define TW_IED_SMOOTH_HZ 36.0
#define TW_IED_SMOOTH_REACH 16
/* A recording must hold this much on each side of a peak. More, up to the context, gives a better background.
 */
#define TW_IED_MARGIN_S 0.25
#define TW_IED_CONTEXT_S 4.0

/* A point of the wave. */
typedef struct {
    double offset_s; /* from the peak */
    double value_uv;
} TwIedPoint;

/* What the cues are made from, in the units that a reader would measure. */
typedef struct {
    TwIedPoint start, peak, end;    /* of the sharp component */
    TwIedPoint slow_peak, slow_end; /* the slow wave runs from `end` to `slow_end` */
    int polarity;                   /* -1 for a surface-negative peak, else 1 */
    double amplitude_uv;            /* mean of the rise and the fall */
    double rise_uv_per_ms, fall_uv_per_ms;
    double slow_wave_uv;
    double background_uv;     /* height of the larger waves around it */
    double background_wave_s; /* length of the waves around it */
    double smoothness;        /* 0 to 1: how well the neighbouring electrodes follow */
} TwIedShape;

#define TW_IED_N_CONTEXT 36

/* Plain data: copy it freely. */
typedef struct {
    double time_s;                     /* of the peak found */
    char channel[TW_IED_NAME_SIZE];    /* "T3"; in a file of ready-made pairs, "F7-T3" */
    char derivation[TW_IED_NAME_SIZE]; /* for tw_derivation_new(): "T3-AVG" */
    TwElectrode electrode;             /* TW_NO_ELECTRODE when the channel is none */
    double cues[TW_IED_N_CUES];
    TwIedShape shape;
    double field_uv[TW_N_ELECTRODES]; /* height of the sharp component at each electrode; NAN where unknown */
    float wave_uv[TW_IED_WAVE_LENGTH]; /* always finite: mirrored past an edge or a gap */
    /* For the engine. */
    double context[TW_IED_N_CONTEXT];
    double channel_mean_uv, channel_sd_uv, channel_rms_uv;
    double map_x, map_y; /* -1 to 1: to the right ear, and to the nose */
    double peak_shift;   /* where the true peak lies between samples: -0.5 to 0.5 */
} TwIedEvent;

/* Measures the peak nearest to `time_s`, within 40 ms or so. `channel` is an electrode, a label, a pair or
 * "T3-AVG"; with NULL or "", the event is measured where it is largest. Takes a few milliseconds.
 * Refuses a time at an edge or in a gap, and a missing or flat channel. */
gboolean tw_ied_measure(TwRecording *recording, double time_s, const char *channel, TwIedEvent *event,
                        GError **error);

/* What was measured for a cue, as a translated phrase: "62 ms, among waves of 110 ms". */
char *tw_ied_describe_cue(const TwIedEvent *event, TwIedCue cue);
