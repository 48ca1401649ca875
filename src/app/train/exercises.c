#include "app/train/exercise.h"

const TwExercise *const tw_exercises[] = {
    NULL,
};
