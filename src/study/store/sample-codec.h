/* The samples of an excerpt as they are stored, small enough to send by email. docs/formats.md has the
 * layout. */
#pragma once

#include "montage/stretch.h"

#define TW_CODEC_MAX_SAMPLES (48u << 20)

/* Every trace must have the same count. */
GBytes *tw_samples_encode(const TwStretch *stretch);
/* One signal after another, `count` values each. NULL when the bytes are damaged. */
float *tw_samples_decode(GBytes *bytes, guint n_signals, gsize *count);
