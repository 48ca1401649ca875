/* Linear-frequency cepstral features of a signal at 250 Hz, as López et al. (2015) use them. */
#pragma once

#include <glib.h>

#define TW_CEPSTRUM_RATE_HZ 250
#define TW_CEPSTRUM_STEP 25 /* samples: a frame every 0.1 s */

/* A frame holds the log energy, seven cepstral coefficients and the differential energy; then the first
 * derivatives of those nine, and then the second. */
#define TW_CEPSTRUM_N_STATIC 9
#define TW_CEPSTRUM_WIDTH (3 * TW_CEPSTRUM_N_STATIC)

/* `values` holds n_frames * TW_CEPSTRUM_STEP finite samples. */
void tw_cepstrum_frames(const float *values, gsize n_frames, float *frames);
