/* What is wrong, if anything, with one 5 s segment. Slowness is never a fault. */
#pragma once

#include "recording/recording.h"

typedef enum {
    TW_ARTIFACT_GAP = 1 << 0,
    TW_ARTIFACT_FLAT = 1 << 1,
    TW_ARTIFACT_CLIPPED = 1 << 2,
    TW_ARTIFACT_POP = 1 << 3,
    TW_ARTIFACT_MOVEMENT = 1 << 4,
    TW_ARTIFACT_BLINK = 1 << 5,
    TW_ARTIFACT_EYE_MOVEMENT = 1 << 6,
    TW_ARTIFACT_MUSCLE = 1 << 7,
    TW_ARTIFACT_MAINS = 1 << 8,
    TW_ARTIFACT_EYES_OPEN = 1 << 9, /* by an annotation, as are the next three */
    TW_ARTIFACT_PHOTIC = 1 << 10,
    TW_ARTIFACT_HYPERVENTILATION = 1 << 11,
    TW_ARTIFACT_ASLEEP = 1 << 12,
    TW_ARTIFACT_ALPHA_BLOCKED =
        1 << 13, /* this recording's own rhythm has dropped out: open eyes or drowsiness */
    TW_ARTIFACT_REFERENCE = 1 << 14, /* noise at the reference electrode */
} TwArtifact;

#define TW_N_ARTIFACTS 15

typedef struct {
    double start_s;
    guint artifacts;        /* TwArtifact bits; 0 for a clean segment */
    TwElectrodeSet spoiled; /* flat, clipped or popping here: leave these out of any measurement */
    TwElectrodeSet noisy;   /* with muscle: their fast activity means nothing */
    gboolean usable;        /* its artifacts, if any, are slight or leave the electrodes of interest alone */
    double cost;            /* lower is cleaner */
} TwSegment;

const char *tw_artifact_name(TwArtifact artifact); /* "eye_movement": a key, not translated */
char *tw_artifacts_describe(guint artifacts);      /* "Blink, Muscle", or "Clean"; translated */
