#pragma once

#include "formats/json.h"
#include "stats/pairs.h"

/* An object with `value`, `se`, `ci_low` and `ci_high`. */
void tw_json_add_estimate(JsonBuilder *json, const char *key, TwEstimate estimate);
/* The member `stuart_maxwell`, with `chi2`, `df` and `p`. */
void tw_json_add_stuart_maxwell(JsonBuilder *json, TwStuartMaxwell test);
