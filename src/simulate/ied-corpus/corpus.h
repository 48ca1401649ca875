/* Builds the shipped IED model from the simulator and a folder of public recordings. */
#pragma once

#include "analysis/ied/training.h"

/* `folder` holds `icu` and `students`, each with its labels.csv. It learns from every ICU strip and from the
 * first half of the students, and leaves the rest for validation. `scale` is the share of the full corpus. */
TwIedTraining *tw_ied_corpus_train(const char *folder, guint32 seed, double scale, const TwProgress *progress,
                                   GError **error);
