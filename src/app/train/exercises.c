#include "app/train/exercise.h"

#include "app/panel/panel-view.h"

const TwExercise *const tw_exercises[] = {
    &tw_panel_exercise,
    NULL,
};
