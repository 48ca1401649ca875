/* The exercises as cards, of which one is chosen.
 *
 * Signal: "changed" (). */
#pragma once

#include "app/train/exercise.h"
#include "study/scale.h"

#define TW_TYPE_EXERCISE_CARDS (tw_exercise_cards_get_type())
G_DECLARE_FINAL_TYPE(TwExerciseCards, tw_exercise_cards, TW, EXERCISE_CARDS, AdwBin)

typedef struct {
    const TwExercise *guest; /* NULL for Train's own, which the rest describes */
    TwScale scale;
    gboolean by_record;
} TwExerciseChoice;

TwExerciseChoice tw_exercise_cards_get_choice(TwExerciseCards *self);
/* Leaves only those that a pack has cases for. */
void tw_exercise_cards_fit(TwExerciseCards *self, TwStudy *study);
