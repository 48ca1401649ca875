/* The cepstral frames of the start of one derivation, end to end. */
#pragma once

#include "analysis/screening/method.h"

/* These are the first three steps of a TwMethod. */
gboolean tw_supervector_prepare(TwRecipe *recipe, const TwLabels *labels, GPtrArray *warnings,
                                const TwProgress *progress, GError **error);
gsize tw_supervector_width(const TwRecipe *recipe);
gboolean tw_supervector_measure(TwRecording *recording, const TwRecipe *recipe, float *row,
                                GPtrArray *warnings, const TwProgress *progress, GError **error);
