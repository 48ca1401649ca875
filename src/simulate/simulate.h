/* Synthetic EEG with known content. Every function may be called from several threads at once. */
#pragma once

#include "recording/recording.h"
#include "simulate/scene.h"

/* One thing that is in the recording. */
typedef struct {
    TwSimKind kind;
    double start_s, end_s;
    double peak_s;         /* NAN for what lasts the whole recording */
    TwElectrode electrode; /* where it is largest, or TW_NO_ELECTRODE */
    TwElectrodeSet electrodes;
    double amplitude_uv;
    double frequency_hz; /* NAN for a transient */
    double score;        /* model-labelled, 1 to 5 on the IED scale; NAN for what is no transient */
} TwSimPlanted;

/* The 19 scalp electrodes, A1 and A2, against the mean of the ears, and ECG. It has no annotations, which
 * would give a case away. A longer duration adds to the end and leaves the rest. Fails only on a scene past
 * its limits. */
TwRecording *tw_simulate(const TwSimScene *scene, GError **error);

/* What tw_simulate() puts in, as TwSimPlanted by start. The scene must be within its limits. */
GArray *tw_sim_planted(const TwSimScene *scene);
