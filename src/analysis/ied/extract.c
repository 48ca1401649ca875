#include "analysis/ied/extract.h"

#include "analysis/ied/families.h"
#include "analysis/ied/measures.h"
#include "dsp/fir.h"
#include "runtime/parallel.h"

#include <math.h>

#define PIECE 64 /* events for each task */
#define LEAST_SPREAD_UV 1e-6

static const TwIedFamilyFunc computers[TW_IED_N_FAMILIES] = {
    [TW_IED_FAMILY_MORPHOLOGY] = tw_ied_compute_morphology,
    [TW_IED_FAMILY_NLEO] = tw_ied_compute_nleo,
    [TW_IED_FAMILY_DWT] = tw_ied_compute_dwt,
    [TW_IED_FAMILY_DTCWT] = tw_ied_compute_dtcwt,
    [TW_IED_FAMILY_ENERGY] = tw_ied_compute_energy,
    [TW_IED_FAMILY_SPECTROGRAM] = tw_ied_compute_spectrogram,
};

/* The outermost samples, which no feature reaches, are left at 0. */
static void smooth_wave(const TwIedEvent *event, const float *kernel, float *wave)
{
    const int reach = TW_IED_WAVE_PEAK - TW_IED_SMOOTH_REACH - 3;
    float smooth[TW_IED_WAVE_LENGTH];
    tw_fir_run(kernel, TW_IED_SMOOTH_REACH, 1, event->wave_uv + TW_IED_SMOOTH_REACH,
               smooth + TW_IED_SMOOTH_REACH, TW_IED_WAVE_LENGTH - 2 * TW_IED_SMOOTH_REACH);
    memset(wave, 0, sizeof smooth);
    tw_ied_centre(smooth + TW_IED_WAVE_PEAK, event->peak_shift, reach, wave + TW_IED_WAVE_PEAK - reach);
}

static void normalise(const TwIedEvent *event, const float *wave, TwIedNormalization normalization,
                      TwIedBatch *batch, guint lane)
{
    double mean = 0, spread = 1;
    if (normalization == TW_IED_NORMALIZE_LOCAL) {
        const float *window = wave + TW_IED_WAVE_PEAK - TW_IED_WINDOW / 2;
        double square = 0;
        for (int i = 0; i < TW_IED_WINDOW; i++) {
            mean += window[i] / (double)TW_IED_WINDOW;
            square += (double)window[i] * window[i] / TW_IED_WINDOW;
        }
        spread = sqrt(fabs(square - mean * mean));
    } else if (normalization == TW_IED_NORMALIZE_GLOBAL) {
        mean = event->channel_mean_uv;
        spread = event->channel_sd_uv;
    } else if (normalization == TW_IED_NORMALIZE_RMS) {
        spread = event->channel_rms_uv;
    }
    /* A flat wave becomes all zeros. */
    double scale = spread > LEAST_SPREAD_UV * (1 + fabs(mean)) ? 1 / spread : 0;
    for (int i = 0; i < TW_IED_WAVE_LENGTH; i++)
        batch->wave[i][lane] = (float)((wave[i] - mean) * scale);
}

static void copy_measures(const TwIedEvent *event, TwLanes *all, guint lane)
{
    TwLanes *cues = all + tw_ied_family_first(TW_IED_FAMILY_CUE),
            *context = all + tw_ied_family_first(TW_IED_FAMILY_CONTEXT);
    TwLanes *position = all + tw_ied_family_first(TW_IED_FAMILY_POSITION);
    const double places[] = {event->map_y, event->map_x, fabs(event->map_y), fabs(event->map_x)};
    for (guint i = 0; i < TW_IED_N_CUES; i++)
        cues[i][lane] = (float)event->cues[i];
    for (guint i = 0; i < TW_IED_N_CONTEXT; i++)
        context[i][lane] = (float)event->context[i];
    for (guint i = 0; i < G_N_ELEMENTS(places); i++)
        position[i][lane] = (float)places[i];
}

static void compute_families(TwIedBatch *batch, const guint8 *wanted, TwLanes *all)
{
    memset(batch->has_below, 0, sizeof batch->has_below);
    for (TwIedFamily family = 0; family < TW_IED_N_FAMILIES; family++) {
        guint first = tw_ied_family_first(family);
        if (computers[family] && memchr(wanted + first, 1, tw_ied_family_first(family + 1) - first))
            computers[family](batch, wanted + first, all + first);
    }
    memcpy(all + tw_ied_family_first(TW_IED_FAMILY_RAW), tw_ied_window(batch), TW_IED_WINDOW * sizeof *all);
}

void tw_ied_extract(const GArray *features, TwIedPreparation preparation, const TwIedEvent *events,
                    gsize count, float *values)
{
    const guint *chosen = (const guint *)features->data, n_all = tw_ied_family_first(TW_IED_N_FAMILIES);
    g_autofree guint8 *wanted = g_new0(guint8, n_all);
    for (guint i = 0; i < features->len; i++)
        wanted[chosen[i]] = 1;
    TwLanes *all = g_aligned_alloc(n_all, sizeof *all, sizeof *all);
    TwIedBatch *batch = g_aligned_alloc(1, sizeof *batch, sizeof *all);
    memset(batch->wave, 0, sizeof batch->wave);
    batch->fft = NULL;
    float kernel[TW_IED_SMOOTH_REACH + 1], smoothed[TW_IED_WAVE_LENGTH];
    tw_fir_lowpass(kernel, TW_IED_SMOOTH_REACH, TW_IED_SMOOTH_HZ / TW_IED_RATE_HZ);

    for (gsize first = 0; first < count; first += TW_LANES) {
        batch->n_lanes = MIN(TW_LANES, count - first);
        for (guint lane = 0; lane < batch->n_lanes; lane++) {
            const TwIedEvent *event = &events[first + lane];
            if (preparation.smoothed)
                smooth_wave(event, kernel, smoothed);
            normalise(event, preparation.smoothed ? smoothed : event->wave_uv, preparation.normalization,
                      batch, lane);
            copy_measures(event, all, lane);
        }
        compute_families(batch, wanted, all);
        for (guint lane = 0; lane < batch->n_lanes; lane++) {
            float *row = values + (first + lane) * features->len;
            for (guint i = 0; i < features->len; i++)
                row[i] = isfinite(all[chosen[i]][lane]) ? all[chosen[i]][lane] : 0;
        }
    }
    g_clear_pointer(&batch->fft, tw_fft_free);
    g_aligned_free(batch);
    g_aligned_free(all);
}

typedef struct {
    const GArray *features;
    TwIedPreparation preparation;
    const TwIedEvent *events;
    gsize count;
    float *values;
} Work;

static gboolean extract_piece(gsize index, guint worker, gpointer data, GError **error)
{
    Work *work = data;
    gsize first = index * PIECE;
    tw_ied_extract(work->features, work->preparation, work->events + first, MIN(PIECE, work->count - first),
                   work->values + first * work->features->len);
    return TRUE;
}

float *tw_ied_extract_table(const GArray *features, TwIedPreparation preparation, const TwIedEvent *events,
                            gsize count, const TwProgress *progress, GError **error)
{
    g_autofree float *values = g_new(float, MAX(count * features->len, 1));
    Work work = {features, preparation, events, count, values};
    return tw_parallel_for((count + PIECE - 1) / PIECE, extract_piece, &work, progress, error)
               ? g_steal_pointer(&values)
               : NULL;
}
