/* A rater's progress: the figures of a profile over one run of cases after another. */
#pragma once

#include "study/profile/detection.h"

/* A cue's weight needs more cases than agreement does, so it looks back over at least this many. */
#define TW_HISTORY_CUE_CASES 40

typedef struct {
    guint end;      /* cases scored up to the end of the period */
    gint64 time_us; /* of its last score */
    TwConcord concord;
    TwDetection detection;                /* for IEDs */
    TwEstimate differences[TW_MAX_TERMS]; /* for each cue, as in a profile; NAN early on */
} TwPeriod;

/* TwPeriod for each run of `length` scores; 0 picks a length that gives up to a dozen. The last one ends at
 * the last score, and so may overlap the one before. A case scored again counts, as in a test after a course,
 * unless the rater had seen its standard. */
GArray *tw_history(TwScale scale, const TwObservation *observations, guint count, guint length);

/* The observations of the `count` cases that were first scored last, so that a habit that has been mended
 * stops drawing advice. All of them for 0. */
GArray *tw_latest_cases(const GArray *observations, guint count);
