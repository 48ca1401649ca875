/* The four ways in which Bagheri et al. (2017) scale a waveform before taking features from it. */
#pragma once

#include <glib.h>

typedef enum {
    TW_IED_NORMALIZE_NONE,
    TW_IED_NORMALIZE_LOCAL,
    TW_IED_NORMALIZE_GLOBAL,
    TW_IED_NORMALIZE_RMS,
    TW_IED_N_NORMALIZATIONS
} TwIedNormalization;

const char *tw_ied_normalization_id(TwIedNormalization normalization);    /* "local" */
const char *tw_ied_normalization_title(TwIedNormalization normalization); /* translated */
gboolean tw_ied_normalization_from_id(const char *id, TwIedNormalization *normalization);
