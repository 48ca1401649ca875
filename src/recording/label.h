/* What signals' labels and units mean, however the vendor spelled them. */
#pragma once

#include "recording/recording.h"

/* Sets each signal's kind, electrode and pair from the labels and units of all. */
void tw_labels_interpret(TwSignal *signals, guint count);

/* Whether two labels are alike apart from case, punctuation, "EEG" and "REF". */
gboolean tw_labels_match(const char *label, const char *other);

/* Microvolts in one of this unit, or 0 when it is no voltage. `unit` is as stored, in any encoding. */
double tw_unit_in_uv(const char *unit);
