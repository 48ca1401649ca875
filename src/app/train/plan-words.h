#pragma once

#include "study/teaching/training.h"

/* Translated: "Organization · Practice". */
char *tw_plan_title(const TwPlan *plan);
char *tw_session_title(const char *exercise, TwSessionMode mode);
