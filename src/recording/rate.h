#pragma once

#include "recording/recording.h"

/* Refuses a recording that has EEG, but none of it at `least_hz` or more. */
gboolean tw_recording_require_rate(const TwRecording *recording, double least_hz, GError **error);
