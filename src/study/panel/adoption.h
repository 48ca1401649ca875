/* Changes the scoring function that a study and its practice packs use. */
#pragma once

#include "runtime/progress.h"
#include "study/scale.h"
#include "study/store/study.h"

/* Stores the model file and scores the study's cases anew by it, all or nothing. NULL goes back to the
 * shipped function. A case whose recording is not to be found keeps its score, with a warning. */
gboolean tw_study_adopt_standard(TwStudy *study, TwScale scale, GBytes *model, GPtrArray *warnings,
                                 const TwProgress *progress, GError **error);
