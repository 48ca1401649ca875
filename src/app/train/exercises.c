#include "app/report/report-exercise.h"
#include "app/train/exercise.h"

#include "app/screening/drill-page.h"

#include "app/panel/panel-view.h"

const TwExercise *const tw_exercises[] = {
    &tw_exercise_report,
    &tw_panel_exercise,
    &tw_drill_exercise,
    NULL,
};
