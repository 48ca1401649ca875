/* Computes features, eight events at a time, and only as much as the chosen ones need. */
#pragma once

#include "analysis/ied/feature.h"
#include "analysis/ied/normalization.h"

/* How a wave is prepared. */
typedef struct {
    TwIedNormalization normalization;
    gboolean smoothed; /* low-passed at 36 Hz and centred between samples, so that the sampling rate cannot
                          matter */
} TwIedPreparation;

/* Writes [event * features->len + i]. `features` holds guint. Every value is finite. */
void tw_ied_extract(const GArray *features, TwIedPreparation preparation, const TwIedEvent *events,
                    gsize count, float *values);

/* The same on all cores, newly allocated. */
float *tw_ied_extract_table(const GArray *features, TwIedPreparation preparation, const TwIedEvent *events,
                            gsize count, const TwProgress *progress, GError **error);
