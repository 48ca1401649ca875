/* Finds sharp transients and scores them. One discharge seen on many channels is one detection. */
#pragma once

#include "analysis/ied/model.h"

#define TW_IED_OUTLINE_LENGTH 32

/* tw_ied_measure() at its time and channel gives the rest. */
typedef struct {
    double time_s;
    char channel[TW_IED_NAME_SIZE];
    TwElectrode electrode;
    TwSpan span; /* of the sharp component */
    TwIedScore score;
    double cues[TW_IED_N_CUES];
    /* For grouping by likeness; each has length 1. */
    float outline[TW_IED_OUTLINE_LENGTH];
    float field[TW_N_SCALP];
} TwIedDetection;

/* TwIedDetection in time order, for peaks within `span` (NULL for the whole recording) that score at least
 * `threshold`. Apart from the result, memory does not grow with the length. `warnings` may be NULL. */
GArray *tw_ied_detect(TwRecording *recording, const TwIedModel *model, const TwSpan *span, double threshold,
                      GPtrArray *warnings, const TwProgress *progress, GError **error);

/* What makes scores less sure: few electrodes, no average, a low rate. tw_ied_detect() warns by itself. */
void tw_ied_warn_of_limits(const TwRecording *recording, GPtrArray *warnings);

/* Cases for teaching: at most `most` TwIedDetection in time order, a second or more apart and clear of edges,
 * spread as evenly over the five scores as the recording allows. A long recording is sampled. */
GArray *tw_ied_find_candidates(TwRecording *recording, const TwIedModel *model, guint most,
                               const TwProgress *progress, GError **error);
