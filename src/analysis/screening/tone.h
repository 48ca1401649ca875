/* An instrument's tone in the theta band, which must not pass for slowing. */
#pragma once

#include "analysis/screening/hemispheres.h"

/* Subtracts a sine that keeps its amplitude and phase through each segment, as no living rhythm does, and
 * says whether there was one. A single segment is enough. */
gboolean tw_tone_remove(TwHemispheres *hemispheres);
