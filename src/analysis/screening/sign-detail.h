/* The measurement that is quoted with a finding of the `best` method. */
#pragma once

#include "analysis/screening/traits.h"

/* One of the sign's traits in `row` beside that in `typical`: "Dominant rhythm of 7.2 Hz; usually 10.1 Hz".
 * It is the plainest, unless another is further from typical by `excesses`, which has a value for each trait.
 */
char *tw_sign_detail(TwSign sign, const float *row, const float *typical, const double *excesses);
