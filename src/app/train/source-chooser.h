/* Where the cases come from: built in, or the trainee's recordings, all or one folder's, with or without
 * planted waves. */
#pragma once

#include "app/train/exercise-cards.h"
#include "study/teaching/training.h"

#define TW_TYPE_SOURCE_CHOOSER (tw_source_chooser_get_type())
G_DECLARE_FINAL_TYPE(TwSourceChooser, tw_source_chooser, TW, SOURCE_CHOOSER, AdwBin)

void tw_source_chooser_refresh(TwSourceChooser *self, TwStudy *study);
void tw_source_chooser_set_exercise(TwSourceChooser *self, TwExerciseChoice exercise);
void tw_source_chooser_choose_collection(TwSourceChooser *self, const char *name);

/* Sets the plan's source. FALSE when that has no cases. */
gboolean tw_source_chooser_fill_plan(TwSourceChooser *self, TwPlan *plan);
