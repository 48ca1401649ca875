/* Tells the heart's artifact from a discharge, in a recording that has an ECG. */
#pragma once

#include "analysis/ied/measures.h"

/* Removes from `peaks` (TwIedPeak) each that falls on a beat and returns with the beats around it. A
 * discharge that meets a beat by chance stays. */
gboolean tw_ied_drop_heartbeats(const TwIedBlock *block, TwRecording *recording, GArray *peaks,
                                GError **error);
