/* The spectra of the report's segments, with what is not the brain's taken out. */
#pragma once

#include "analysis/organization/bands.h"
#include "analysis/segments/epoch.h"

typedef struct {
    double start_s;
    TwElectrodeSet good, noisy, tense; /* see TwInspection */
    gboolean rereferenced;             /* since its reference was noisy */
    double power_uv2[TW_N_LATERAL][TW_N_BINS];
} TwSegmentSpectra;

/* Fills in `spectra`, which is zeroed but for `start_s` and, to ask for that in any case, `rereferenced`. */
gboolean tw_segment_spectra_read(const TwScalp *scalp, TwSegmentSpectra *spectra, GError **error);

/* Flattens an instrument's line in the theta band, and its harmonics. Returns whether there was one. */
gboolean tw_segment_spectra_remove_line(TwSegmentSpectra *spectra, guint n_segments);
