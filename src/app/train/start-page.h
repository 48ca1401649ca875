/* Asks who is training, on what, and how. Its buttons use the actions "train.begin" and "train.resume". */
#pragma once

#include "app/train/exercise.h"
#include "study/teaching/training.h"

#define TW_TYPE_START_PAGE (tw_start_page_get_type())
G_DECLARE_FINAL_TYPE(TwStartPage, tw_start_page, TW, START_PAGE, AdwBin)

GtkWidget *tw_start_page_new(TwWorkspace *workspace);

/* Makes the name typed the workspace's rater. FALSE, having asked for one, when there is none. */
gboolean tw_start_page_take_name(TwStartPage *self);
/* Fills `plan` with what is chosen, and sets `guest` to the exercise, or to NULL for one of Train's own.
 * FALSE, having asked for recordings, when there are no such cases. */
gboolean tw_start_page_take_plan(TwStartPage *self, TwPlan *plan, const TwExercise **guest);
