/* The spectrogram of a whole recording by hemisphere, worked out a column at a time, in any order. */
#pragma once

#include "montage/montage.h"

#define TW_SPECTROGRAM_MAX_COLUMNS 2048
#define TW_SPECTROGRAM_BINS 24 /* bin i lies at i + 1 Hz */

typedef struct {
    float level_db[2][TW_SPECTROGRAM_BINS]; /* by row; NAN where there is no signal */
} TwSpectrogramColumn;

/* Read-only once made. */
typedef struct {
    TwRecording *recording;
    GPtrArray *derivations;
    GPtrArray *rows[2]; /* up to four lines each: left and right, or one row where sides are unknown */
    guint n_rows;
    double column_s; /* a power of two, so that columns stay as they are while a file grows */
    guint n_columns;
} TwSpectrogram;

TwSpectrogram *tw_spectrogram_new(TwRecording *recording);
void tw_spectrogram_free(TwSpectrogram *spectrogram);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwSpectrogram, tw_spectrogram_free)

/* The mean power of 2 s windows, 1 s apart, over the column; with `glance`, of its middle window alone. */
gboolean tw_spectrogram_measure(const TwSpectrogram *spectrogram, guint index, gboolean glance,
                                TwSpectrogramColumn *column, const TwProgress *progress, GError **error);
