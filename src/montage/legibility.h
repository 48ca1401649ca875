/* What a reader would change before a stretch of EEG can be read: the notch and the sensitivity. */
#pragma once

#include "recording/recording.h"

typedef struct {
    double notch_hz;  /* the mains frequency where its hum buries a line, else 0 */
    double uv_per_mm; /* the least at which most lines stay clear of one another */
} TwLegibility;

/* Both are 0 where the span cannot be read. */
TwLegibility tw_legibility(TwRecording *recording, double start_s, double duration_s);
/* For the seconds around an event. */
TwLegibility tw_legibility_around(TwRecording *recording, double time_s);
