/* A stretch of a recording as filtered derivations: what every page and every analysis starts from. */
#pragma once

#include "montage/derivation.h"

/* A zero turns that step off. Filters settle before the stretch begins, and never run across a gap. */
typedef struct {
    double highpass_hz; /* first order, like a clinical amplifier's time constant */
    double lowpass_hz;  /* second-order Butterworth */
    double notch_hz;
    gboolean zero_phase; /* forward and backward */
    double rate_hz;      /* resample every line to this; 0 keeps each at its own rate */
} TwFilterSettings;

typedef struct {
    double rate_hz;
    double start_s; /* of values[0]: the first sample at or after the time asked for */
    gsize count;    /* round(duration_s * rate_hz) */
    float *values;  /* NAN in gaps and outside the recording */
} TwTrace;

typedef struct {
    guint n_traces;
    TwTrace *traces; /* one for each derivation */
} TwStretch;

/* `derivations` holds TwDerivation; `settings` may be NULL. Signals of kind TW_SIGNAL_OTHER are not filtered.
 * Read a long recording a piece at a time: more than 2^28 values in all are refused. */
TwStretch *tw_stretch_read(TwRecording *recording, const GPtrArray *derivations, double start_s,
                           double duration_s, const TwFilterSettings *settings, GError **error);
void tw_stretch_free(TwStretch *stretch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwStretch, tw_stretch_free)
