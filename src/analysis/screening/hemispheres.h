/* A recording's clean segments in a form that is the same whatever its rate and reference: at 128 Hz, each
 * electrode against the mean of its own hemisphere. A longitudinal bipolar file gives that form too. */
#pragma once

#include "analysis/organization/bands.h"
#include "recording/recording.h"

#define TW_HEMISPHERES_RATE_HZ 128
#define TW_HEMISPHERES_LENGTH 640 /* samples in a segment */
#define TW_HEMISPHERES_N_LINES (TW_N_LATERAL + 2)
#define TW_HEMISPHERES_MAX_SEGMENTS 24

typedef struct {
    guint n_segments;
    TwElectrodeSet good[TW_HEMISPHERES_MAX_SEGMENTS];
    float *values; /* all segments of each of the 16 electrodes, and of two stand-ins for the ears */
} TwHemispheres;

/* Refuses a recording without 5 s of three electrodes on one side, one of them posterior. */
TwHemispheres *tw_hemispheres_read(TwRecording *recording, GPtrArray *warnings, const TwProgress *progress,
                                   GError **error);
void tw_hemispheres_free(TwHemispheres *hemispheres);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwHemispheres, tw_hemispheres_free)

static inline float *tw_hemispheres_line(const TwHemispheres *hemispheres, guint line, guint segment)
{
    return hemispheres->values + ((gsize)line * hemispheres->n_segments + segment) * TW_HEMISPHERES_LENGTH;
}

/* The segments end to end, for the report's measurements. */
TwRecording *tw_hemispheres_recording(const TwHemispheres *hemispheres);
