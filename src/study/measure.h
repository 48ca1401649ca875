/* Measures a case with the engine, for either scale. */
#pragma once

#include "analysis/ied/model.h"
#include "analysis/organization/function.h"
#include "study/standard.h"

/* The terms are always the published function's; the opinion is that of `function`, which may be NULL. */
TwMeasure tw_measure_from_bands(const TwOrganizationFunction *function,
                                const TwBandParameters bands[TW_N_BANDS]);
TwMeasure tw_measure_from_event(const TwIedModel *model, const TwIedEvent *event);

/* `time_s` is a segment's start or an IED's peak. `channel` may be NULL: an IED is then measured where it is
 * largest, and organization is the mean of both sides. For organization it names a side: O1, O1-A1 or left.
 */
gboolean tw_measure_case(TwScale scale, TwRecording *recording, double time_s, const char *channel,
                         TwMeasure *measure, GPtrArray *warnings, GError **error);
