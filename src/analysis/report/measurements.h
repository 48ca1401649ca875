/* The numbers behind the report's 16 items. Whatever cannot be measured is NAN. */
#pragma once

#include "analysis/organization/organization.h"

typedef struct TwCriteria TwCriteria;

/* One band, with the dominant rhythm left out of it. Arrays are by electrode. */
typedef struct {
    double amplitude_uv[TW_N_LATERAL];
    double share[TW_N_LATERAL];
    double duration_percent[TW_N_LATERAL]; /* 0 for beta */
    double overall_percent;                /* items 11, 13 and 15 */
    TwElectrodeSet active;                 /* items 12, 14 and 16 */
    double strongest_s;                    /* the start of the segment that shows it best */
} TwBandActivity;

/* Pairs are by TwSide. */
typedef struct {
    guint n_segments;
    guint cautions;            /* TwCaution bits: what it warned of */
    TwElectrodeSet electrodes; /* those of the 16 that could be measured */
    double power_uv2[TW_N_LATERAL][TW_N_BINS];

    double organization[2];
    gboolean has_rhythm; /* a dominant rhythm, on either side */
    double rhythm_hz;    /* the highest posterior peak from 4 to 13 Hz, even one too weak to count */
    double rhythm_share; /* of the posterior power, within 1 Hz of that peak */
    double frequency_hz[2];
    double amplitude_uv[2];
    double rhythm_uv[TW_N_LATERAL];
    double rhythm_alone_uv[TW_N_LATERAL]; /* less the background on which its peak stands */

    double beta_uv[2];
    TwBandActivity bands[TW_N_BANDS];
} TwMeasurements;

/* Measures the 5 s segments at `starts_s` (one is enough), without blinks and spoiled electrodes. Free the
 * result with g_free(). `criteria`, for its gates, may be NULL for the built-in ones; so may `warnings`. */
TwMeasurements *tw_measurements_new(TwRecording *recording, const double *starts_s, guint n_segments,
                                    const TwCriteria *criteria, GPtrArray *warnings, GError **error);
