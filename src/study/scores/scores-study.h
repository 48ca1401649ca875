/* A study's scores as a scores table, so that a study file stands wherever a table does. */
#pragma once

#include "study/scores/scores.h"
#include "study/store/scores.h"

/* The score that stands for each rater and case. `task` is either scale, or screening. */
TwScores *tw_scores_from_study(TwStudy *study, TwTask task, GError **error);

/* Whether it repeats a mistake after the feedback on it, and so shows memory rather than judgement. */
gboolean tw_score_is_drilled(const TwScore *score);
