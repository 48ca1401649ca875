/* The fair comparison of a rater with the standard, cue by cue, and the advice that follows from it. */
#pragma once

#include "study/profile/sample.h"

/* Fills the profile's `cues`, `advice`, `cases_needed` and `too_alike`. */
void tw_advise(const TwSample *sample, TwProfile *profile);
