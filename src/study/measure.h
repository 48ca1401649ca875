/* Measures a case with the engine, for either scale. */
#pragma once

#include "recording/recording.h"
#include "study/standard.h"

/* `time_s` is a segment's start or an IED's peak. `channel` may be NULL: an IED is then measured where it is
 * largest, and organization is the mean of both sides. For organization it names a side: O1, O1-A1 or left.
 */
gboolean tw_measure_case(TwScale scale, TwRecording *recording, double time_s, const char *channel,
                         TwMeasure *measure, GPtrArray *warnings, GError **error);
