/* The built-in cases: simulated, seeded and endless. They take the points of the scale in turn, and most set
 * one cue against the others, which real recordings seldom do. */
#pragma once

#include "simulate/kind.h"
#include "study/scale.h"
#include "study/teaching/evidence.h"

#define TW_RECORD_SEGMENTS 5 /* of a built-in record, and of the paper's exercise */

/* Case number `index` of the series `seed`, measured. An organization case is the first segment of a record.
 */
TwCase *tw_builtin_case(const TwEngine *engine, TwScale scale, guint32 seed, guint index, GError **error);

/* An ordinary case that aims at this point of the scale. */
TwCase *tw_builtin_example(const TwEngine *engine, TwScale scale, guint32 seed, int point, GError **error);

/* The same EEG with as little changed as makes the engine score it about `wanted`. NULL without an error
 * when it is no built-in case, or when no change moves it to another point. */
TwCase *tw_builtin_twin(const TwEngine *engine, const TwCase *eeg_case, int wanted, GError **error);

/* Where the segments of a built-in record start. */
void tw_builtin_segments(double starts_s[TW_RECORD_SEGMENTS]);

/* What was simulated or planted, or TW_SIM_NO_KIND. It gives the case away. */
TwSimKind tw_case_simulated_kind(const TwCase *eeg_case);
/* Whether that is known to be no discharge. */
gboolean tw_case_is_look_alike(const TwCase *eeg_case);
