/* Prepared waveforms: plain text with 128 numbers for each, at 256 Hz, apart by spaces, commas or new lines.
 */
#pragma once

#include "analysis/ied/extract.h"
#include "formats/npy.h"

#define TW_IED_MAX_WAVEFORMS 100000

/* An array of float, TW_IED_WINDOW for each waveform. `name` opens any message. */
GArray *tw_ied_waveforms_parse(GBytes *bytes, const char *name, GError **error);
GArray *tw_ied_waveforms_load(const char *path, GError **error);

/* As tw_ied_extract_table(). Filters see each waveform mirrored, and the global normalisations take all the
 * waveforms together as the channel. */
float *tw_ied_waveforms_extract(const GArray *waveforms, const GArray *features,
                                TwIedNormalization normalization, const TwProgress *progress, GError **error);
/* The same, writing the rows as they come, so that the matrix is never in memory. */
gboolean tw_ied_waveforms_extract_to(TwNpy *npy, const GArray *waveforms, const GArray *features,
                                     TwIedNormalization normalization, const TwProgress *progress,
                                     GError **error);
