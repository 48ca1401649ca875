/* An annotator's work in a panel study: marking, scoring and tie-breaks. It shows nothing of the engine, the
 * files or the other raters, stores each answer at once, and starts at the first case that is not done. */
#pragma once

#include "app/train/exercise.h"

extern const TwExercise tw_panel_exercise;
