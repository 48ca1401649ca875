/* A transient: one discharge, look-alike or passing artifact. */
#pragma once

#include "recording/electrode.h"
#include "simulate/kind.h"

#define TW_SIM_GENERALISED 3.0 /* the `field` of a discharge over both hemispheres; use it with TW_FZ */

/* Discharges use every member. Other kinds use those that their shape has. */
typedef struct {
    TwSimKind kind;
    guint32 seed;   /* for its small irregularities */
    double time_s;  /* of the main peak */
    double every_s; /* 0 for once; else it recurs at about this interval (from 0.4 s), varying a little */
    TwElectrode electrode; /* where it is largest */
    double amplitude_uv;   /* from the baseline to the peak, at that electrode */
    double duration_s;     /* of the main wave: a spike 0.02 to 0.07, a sharp wave 0.07 to 0.2 */
    double sharpness;      /* 0 a rounded wave, 1 a needle */
    double asymmetry;      /* -1 to 1: 0 equal slopes, above 0 it rises faster than it falls */
    double slow_wave;      /* 0 to 2: the height of the slow wave after it, over the peak's */
    double disruption;     /* 0 to 1: how far the rhythms around it are flattened */
    double field; /* 0 one electrode alone, 1 a usual focus, 2 a wide one, up to TW_SIM_GENERALISED */
    guint count;  /* waves in a run, spikes in a polyspike, complexes of spike-and-wave; from 1 */
} TwSimTransient;

/* A textbook example. */
TwSimTransient tw_sim_transient_typical(TwSimKind kind, double time_s);

/* Any example of the kind, on either side, sized for a background of `background_uv`, which is the RMS
 * against the common average (see tw_sim_background_uv). `clarity` runs from 0, doubtful, to 1, obvious. */
TwSimTransient tw_sim_transient_random(TwSimKind kind, guint32 seed, double time_s, double clarity,
                                       double background_uv);
/* The same, of any discharge kind. Clarities of 0, 0.5 and 1 score about 2, 3.5 and 5. */
TwSimTransient tw_sim_random_discharge(guint32 seed, double time_s, double clarity, double background_uv);
/* The same, of any look-alike or passing artifact. */
TwSimTransient tw_sim_random_look_alike(guint32 seed, double time_s, double background_uv);

/* From 1 to 5 on the IED scale, by a rule on the members above. It is model-labelled: no person's opinion. */
double tw_sim_transient_score(const TwSimTransient *transient, double background_uv);
