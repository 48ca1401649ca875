/* The reasons for a standard, in plain sentences, and the lesson that goes with them. */
#pragma once

#include "study/teaching/shown-case.h"

/* `answer` is the case's or its record's. It stresses what pulls the standard away from `score`; with
 * `score` NAN, away from the middle of the scale. */
char *tw_explain(const TwShownCase *shown, const TwAnswer *answer, double score, const char **lesson);
