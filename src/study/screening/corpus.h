/* The seeded training set of the built-in screening model: simulated people, and variations on real
 * recordings. */
#pragma once

#include "analysis/screening/training.h"

/* `real` holds TwLabels, whose labels are "normal" or "abnormal". There are about `size` examples in all. */
TwScreenTraining *tw_screen_build(const GPtrArray *real, guint size, guint32 seed, GPtrArray *warnings,
                                  const TwProgress *progress, GError **error);
