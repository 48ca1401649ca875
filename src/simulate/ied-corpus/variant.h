/* Another person's version of a recording, so that a few recordings teach more than themselves. */
#pragma once

#include "recording/recording.h"
#include "stats/random.h"

/* In memory: mirrored half the time, up to `change` (0.25 for a quarter) slower or faster, and larger or
 * smaller by the square of that; now and then as ready-made pairs, or with electrodes missing. `speed`
 * receives the factor by which times shrink. The recording must hold the 19 scalp electrodes. */
TwRecording *tw_ied_variant(TwRecording *recording, double change, gsl_rng *random, double *speed,
                            GError **error);
