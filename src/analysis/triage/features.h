/* All that triage measures on one recording, from up to two minutes of clean 2.56 s epochs. */
#pragma once

#include "analysis/triage/classical.h"
#include "analysis/triage/microstates.h"
#include "recording/recording.h"

#define TW_TRIAGE_SPECTRUM_DEPTH 7
#define TW_TRIAGE_SPECTRUM_LENGTH (1 << TW_TRIAGE_SPECTRUM_DEPTH)

/* Floats only: it doubles as a row of a dataset. */
typedef struct {
    float classical[TW_N_CLASSICAL];
    float microstates[TW_N_MICROSTATE_FEATURES];
    float log_spectra[TW_TRIAGE_N_CHANNELS][TW_TRIAGE_SPECTRUM_LENGTH]; /* multitaper, ln µV², from bin 1 */
    float n_epochs;
} TwTriageFeatures;

/* "Fpz", "AFz" or "Fz": `preferred` if the recording has it, or else the first of those that it has. NULL for
 * none. */
const char *tw_triage_midline(const TwRecording *recording, const char *preferred);

/* Refuses a recording that lacks an electrode or 5 s of signal. */
gboolean tw_triage_measure(TwRecording *recording, const char *preferred_midline, TwTriageFeatures *features,
                           GPtrArray *warnings, const TwProgress *progress, GError **error);
