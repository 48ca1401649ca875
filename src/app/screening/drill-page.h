/* Train's quick drill: ten records, each called normal or abnormal. */
#pragma once

#include "app/train/exercise.h"

extern const TwExercise tw_drill_exercise;
