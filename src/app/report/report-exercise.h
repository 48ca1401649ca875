/* Train's exercise: grade the 16 items of a record, then see the engine's report beside your own. */
#pragma once

#include "app/train/exercise.h"

#define TW_TYPE_REPORT_EXERCISE (tw_report_exercise_get_type())
G_DECLARE_FINAL_TYPE(TwReportExercise, tw_report_exercise, TW, REPORT_EXERCISE, AdwBin)

extern const TwExercise tw_exercise_report;
