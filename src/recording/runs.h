/* The unbroken runs of signal between a recording's gaps. */
#pragma once

#include "recording/recording.h"

/* Of TwSpan, in order: one more than there are gaps. */
GArray *tw_recording_runs(const TwRecording *recording);
