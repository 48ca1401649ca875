/* Simulated transients in a real recording. Whatever shows the result must call them planted. */
#pragma once

#include "simulate/simulate.h"

#define TW_SIM_MAX_EXCERPT_S 3600.0

/* An excerpt in memory, whose time 0 is `start_s`, with the transients added at the recording's own rate, as
 * its reference or its ready-made pairs would show them. The transients' times are the excerpt's. It holds
 * the EEG, and the other signals of that rate, and no annotations. Fails when a transient's electrode is not
 * recorded. `planted`, which may be NULL, gains a TwSimPlanted for each. */
TwRecording *tw_sim_plant(TwRecording *recording, double start_s, double duration_s,
                          const TwSimTransient *transients, guint n_transients, GArray *planted,
                          GError **error);

/* As tw_sim_background_uv(), measured on the seconds around `time_s`. NAN, with an error, where there is no
 * EEG. */
double tw_sim_measure_background_uv(TwRecording *recording, double time_s, GError **error);
