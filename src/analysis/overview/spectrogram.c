#include "analysis/overview/spectrogram.h"

#include "dsp/periodogram.h"
#include "montage/stretch.h"

#include <math.h>

#define LINES_PER_ROW 4
#define WINDOW_S 2.0
#define PIECE_S 32.0
#define MIN_RATE_HZ 8

typedef struct {
    double power[TW_SPECTROGRAM_BINS];
    double n_windows;
} Sum;

/* Lines spread evenly over those of a side; -1 stands for any side. */
static void choose_lines(const GPtrArray *derivations, int side, GPtrArray *row)
{
    g_autoptr(GPtrArray) fitting = g_ptr_array_new();
    for (guint i = 0; i < derivations->len; i++) {
        TwDerivation *line = derivations->pdata[i];
        if (line->kind == TW_SIGNAL_EEG && line->rate_hz >= MIN_RATE_HZ &&
            (side < 0 || (int)line->side == side))
            g_ptr_array_add(fitting, line);
    }
    guint count = MIN(fitting->len, LINES_PER_ROW);
    for (guint i = 0; i < count; i++)
        g_ptr_array_add(row, fitting->pdata[(2 * i + 1) * fitting->len / (2 * count)]);
}

TwSpectrogram *tw_spectrogram_new(TwRecording *recording)
{
    const TwMontage *montage = tw_montage_for_opening(tw_montage_find(TW_MONTAGE_DEFAULT), recording);
    TwSpectrogram *self = g_new(TwSpectrogram, 1);
    *self = (TwSpectrogram){tw_recording_ref(recording),
                            tw_montage_resolve(montage, recording, NULL),
                            {g_ptr_array_new(), g_ptr_array_new()},
                            .n_rows = 2,
                            .column_s = 0.25};
    choose_lines(self->derivations, TW_LEFT, self->rows[0]);
    choose_lines(self->derivations, TW_RIGHT, self->rows[1]);
    if (self->rows[0]->len == 0 || self->rows[1]->len == 0) {
        g_ptr_array_set_size(self->rows[0], 0);
        choose_lines(self->derivations, -1, self->rows[0]);
        self->n_rows = 1;
    }
    double duration_s = tw_recording_duration_s(recording);
    while (duration_s / self->column_s > TW_SPECTROGRAM_MAX_COLUMNS)
        self->column_s *= 2;
    self->n_columns = (guint)ceil(duration_s / self->column_s);
    return self;
}

void tw_spectrogram_free(TwSpectrogram *spectrogram)
{
    g_ptr_array_unref(spectrogram->rows[0]);
    g_ptr_array_unref(spectrogram->rows[1]);
    g_ptr_array_unref(spectrogram->derivations);
    tw_recording_unref(spectrogram->recording);
    g_free(spectrogram);
}

static void add_trace(Sum *sum, const TwTrace *trace)
{
    gsize length = (gsize)llround(WINDOW_S * trace->rate_hz);
    g_autoptr(TwPeriodogram) periodogram = tw_periodogram_new(length);
    gsize n_bins = tw_periodogram_bins(periodogram);
    g_autofree double *power = g_new(double, n_bins);
    guint n_windows = tw_periodogram_welch(periodogram, trace->values, trace->count, power);
    /* Each hertz takes its own half-hertz bin and half of each neighbour. */
    for (gsize i = 0; n_windows > 0 && i < TW_SPECTROGRAM_BINS && 2 * i + 3 < n_bins; i++)
        sum->power[i] += n_windows * (power[2 * i + 2] + (power[2 * i + 1] + power[2 * i + 3]) / 2);
    sum->n_windows += n_windows;
}

static gboolean add_piece(const TwSpectrogram *self, double start_s, double duration_s, Sum sums[2],
                          GError **error)
{
    g_autoptr(GPtrArray) lines = g_ptr_array_new();
    for (guint row = 0; row < self->n_rows; row++)
        g_ptr_array_extend(lines, self->rows[row], NULL, NULL);
    start_s = fmax(fmin(start_s, tw_recording_duration_s(self->recording) - WINDOW_S), 0);
    g_autoptr(TwStretch) stretch = tw_stretch_read(self->recording, lines, start_s, duration_s, NULL, error);
    for (guint i = 0; stretch && i < lines->len; i++)
        add_trace(&sums[i >= self->rows[0]->len], &stretch->traces[i]);
    return stretch != NULL;
}

gboolean tw_spectrogram_measure(const TwSpectrogram *spectrogram, guint index, gboolean glance,
                                TwSpectrogramColumn *column, const TwProgress *progress, GError **error)
{
    double span_s = glance ? 1 : fmax(spectrogram->column_s, 1), piece_s = fmin(span_s, PIECE_S);
    double start_s = (index + 0.5) * spectrogram->column_s - (span_s + 1) / 2;
    Sum sums[2] = {0};
    for (int piece = 0; piece * piece_s < span_s; piece++)
        if (!tw_progress_step(progress, piece * piece_s / span_s, error) ||
            !add_piece(spectrogram, start_s + piece * piece_s, piece_s + 1, sums, error))
            return FALSE;
    for (int row = 0; row < 2; row++)
        for (int i = 0; i < TW_SPECTROGRAM_BINS; i++)
            column->level_db[row][i] =
                sums[row].n_windows > 0
                    ? (float)(10 * log10(sums[row].power[i] / sums[row].n_windows + 1e-12))
                    : NAN;
    return TRUE;
}
