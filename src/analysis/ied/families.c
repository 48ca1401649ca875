#include "analysis/ied/families.h"

#include "dsp/fir.h"
#include "runtime/runtime.h"

#include <math.h>

#define BAND_REACH 128 /* taps on each side: edges about 3 Hz wide */
#define PEAK_REACH 8
#define FRAME 32
#define HOP 8

static gboolean any(const guint8 *wanted, gsize count)
{
    return memchr(wanted, 1, count) != NULL;
}

/* Works on flat rows of several samples, which compilers turn into independent vector minima and maxima.
 * Sums are taken about one sample, so that an offset costs no precision. */
TW_VECTORIZED void tw_ied_summarise(const TwLanes *window, TwLanes *statistics)
{
    enum { ROW = 2 * TW_LANES };
    const float *values = (const float *)window;
    float origin[ROW], sum[ROW] = {0}, square[ROW] = {0}, high[ROW], low[ROW];
    for (int i = 0; i < ROW; i++)
        origin[i] = high[i] = low[i] = values[TW_IED_WINDOW / 4 * TW_LANES + i % TW_LANES];
    for (int at = 0; at < TW_IED_WINDOW * TW_LANES; at += ROW) {
#pragma GCC unroll 1
        for (int i = 0; i < ROW; i++) {
            float value = values[at + i];
            sum[i] += value - origin[i];
            square[i] += (value - origin[i]) * (value - origin[i]);
            high[i] = high[i] > value ? high[i] : value;
            low[i] = low[i] < value ? low[i] : value;
        }
    }
    float *out = (float *)statistics;
#pragma GCC unroll 1
    for (int i = 0; i < TW_LANES; i++) {
        float mean = (sum[i] + sum[i + TW_LANES]) / TW_IED_WINDOW;
        float highest = MAX(high[i], high[i + TW_LANES]), lowest = MIN(low[i], low[i + TW_LANES]);
        out[i] = sqrtf(fabsf((square[i] + square[i + TW_LANES]) / TW_IED_WINDOW - mean * mean));
        out[i + TW_LANES] = highest;
        out[i + 2 * TW_LANES] = lowest;
        out[i + 3 * TW_LANES] = MAX(highest, -lowest);
    }
}

static void summarise_bands(const TwWaveletBands *bands, const guint8 *wanted, TwLanes *values)
{
    for (gsize band = 0; band < (gsize)2 * TW_WAVELET_LEVELS; band++)
        if (any(wanted + band * TW_IED_N_STATISTICS, TW_IED_N_STATISTICS))
            tw_ied_summarise(band % 2 ? bands->detail[band / 2] : bands->approximation[band / 2],
                             values + band * TW_IED_N_STATISTICS);
}

void tw_ied_compute_dwt(TwIedBatch *batch, const guint8 *wanted, TwLanes *values)
{
    const gsize per_level = TW_IED_PER_WAVELET / TW_WAVELET_LEVELS;
    for (guint w = 0; w < TW_N_WAVELETS; w++, wanted += TW_IED_PER_WAVELET, values += TW_IED_PER_WAVELET) {
        guint levels = 0;
        if (!any(wanted, TW_IED_PER_WAVELET))
            continue;
        for (guint level = 0; level < TW_WAVELET_LEVELS; level++)
            levels |= (guint)any(wanted + level * per_level, per_level) << level;
        tw_wavelet_bands(tw_wavelet(w), tw_ied_window(batch), levels, &batch->bands);
        summarise_bands(&batch->bands, wanted, values);
    }
}

void tw_ied_compute_dtcwt(TwIedBatch *batch, const guint8 *wanted, TwLanes *values)
{
    for (guint w = 0; w < TW_N_DUAL_TREES; w++, wanted += TW_IED_PER_WAVELET, values += TW_IED_PER_WAVELET)
        if (any(wanted, TW_IED_PER_WAVELET)) {
            tw_dual_tree_bands(tw_dual_tree(w), tw_ied_window(batch), &batch->bands);
            summarise_bands(&batch->bands, wanted, values);
        }
}

TW_VECTORIZED void tw_ied_compute_nleo(TwIedBatch *batch, const guint8 *wanted, TwLanes *values)
{
    const TwLanes *window = tw_ied_window(batch);
    TwLanes energy[TW_IED_WINDOW];
    for (int k = 1; k <= TW_IED_N_LAGS; k++, wanted += TW_IED_N_STATISTICS, values += TW_IED_N_STATISTICS) {
        if (!any(wanted, TW_IED_N_STATISTICS))
            continue;
        for (int i = 0; i < TW_IED_WINDOW; i++)
            energy[i] = window[i] * window[i] - window[i - k] * window[i + k];
        tw_ied_summarise(energy, values);
    }
}

static const float *lowpass_kernel(guint cutoff_hz)
{
    static float kernels[TW_IED_HIGHEST_HZ][BAND_REACH + 1];
    static gsize made[TW_IED_HIGHEST_HZ];
    if (g_once_init_enter(&made[cutoff_hz])) {
        tw_fir_lowpass(kernels[cutoff_hz], BAND_REACH, cutoff_hz / TW_IED_RATE_HZ);
        g_once_init_leave(&made[cutoff_hz], 1);
    }
    return kernels[cutoff_hz];
}

/* Every band-pass is the difference of two of these. */
static const TwLanes *below(TwIedBatch *batch, guint cutoff_hz)
{
    TwLanes *filtered = batch->below[cutoff_hz];
    if (cutoff_hz == TW_IED_HIGHEST_HZ)
        return tw_ied_window(batch);
    if (!batch->has_below[cutoff_hz] && cutoff_hz == 0)
        memset(filtered, 0, sizeof batch->below[0]);
    else if (!batch->has_below[cutoff_hz])
        tw_fir_run(lowpass_kernel(cutoff_hz), BAND_REACH, TW_LANES, (const float *)tw_ied_window(batch),
                   (float *)filtered, (gsize)TW_IED_WINDOW * TW_LANES);
    batch->has_below[cutoff_hz] = TRUE;
    return filtered;
}

TW_VECTORIZED void tw_ied_compute_energy(TwIedBatch *batch, const guint8 *wanted, TwLanes *values)
{
    guint first = tw_ied_family_first(TW_IED_FAMILY_ENERGY);
    for (guint i = 0; i < TW_IED_N_ENERGIES; i++) {
        if (!wanted[i])
            continue;
        TwIedBand band = tw_ied_feature_band(first + i);
        const TwLanes *high = below(batch, band.high_hz), *low = below(batch, band.low_hz);
        TwLanes sums[4] = {0};
        for (int at = 0; at < TW_IED_WINDOW; at += 4)
            for (int u = 0; u < 4; u++)
                sums[u] += (high[at + u] - low[at + u]) * (high[at + u] - low[at + u]);
        values[i] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
}

/* The peak is the furthest point from the mean near the centre; its troughs are the nearest turning points.
 */
static void outline(const float *x, float *values)
{
    float mean = x[0] / TW_IED_WINDOW, high = x[0], low = x[0], length = 0;
    for (int i = 1; i < TW_IED_WINDOW; i++) {
        mean += x[i] / TW_IED_WINDOW;
        high = MAX(high, x[i]);
        low = MIN(low, x[i]);
        length += fabsf(x[i] - x[i - 1]);
    }
    int peak = TW_IED_WINDOW / 2;
    for (int i = TW_IED_WINDOW / 2 - PEAK_REACH; i <= TW_IED_WINDOW / 2 + PEAK_REACH; i++)
        if (fabsf(x[i] - mean) > fabsf(x[peak] - mean))
            peak = i;
    float sign = x[peak] < mean ? -1 : 1;
    while (peak > 1 && sign * x[peak - 1] > sign * x[peak])
        peak--;
    while (peak < TW_IED_WINDOW - 2 && sign * x[peak + 1] > sign * x[peak])
        peak++;
    int start = peak - 1, end = peak + 1;
    while (start > 0 && sign * x[start - 1] < sign * x[start])
        start--;
    while (end < TW_IED_WINDOW - 1 && sign * x[end + 1] < sign * x[end])
        end++;

    float rise = sign * (x[peak] - x[start]), fall = sign * (x[peak] - x[end]),
          sample_ms = 1000 / TW_IED_RATE_HZ;
    const float measured[TW_IED_N_OUTLINES] = {x[peak],
                                               rise,
                                               rise / ((float)(peak - start) * sample_ms),
                                               fall,
                                               fall / ((float)(end - peak) * sample_ms),
                                               high - low,
                                               (float)(end - start) * sample_ms,
                                               length};
    memcpy(values, measured, sizeof measured);
}

void tw_ied_compute_morphology(TwIedBatch *batch, const guint8 *wanted, TwLanes *values)
{
    for (guint at = 0; at < TW_IED_N_BANDS * TW_IED_N_OUTLINES; at += TW_IED_N_OUTLINES) {
        if (!any(wanted + at, TW_IED_N_OUTLINES))
            continue;
        TwIedBand band = tw_ied_feature_band(tw_ied_family_first(TW_IED_FAMILY_MORPHOLOGY) + at);
        const TwLanes *high = below(batch, band.high_hz), *low = below(batch, band.low_hz);
        for (guint lane = 0; lane < batch->n_lanes; lane++) {
            float x[TW_IED_WINDOW], measured[TW_IED_N_OUTLINES];
            for (int i = 0; i < TW_IED_WINDOW; i++)
                x[i] = high[i][lane] - low[i][lane];
            outline(x, measured);
            for (guint i = 0; i < TW_IED_N_OUTLINES; i++)
                values[at + i][lane] = measured[i];
        }
    }
}

static double mean_of(const double *values, int from, int to, gsize stride)
{
    double sum = 0;
    for (int i = from; i < to; i++)
        sum += values[i * stride];
    return sum / (to - from);
}

static double spread_of(const double *values, int count, gsize stride)
{
    double mean = mean_of(values, 0, count, stride), sum = 0;
    for (int i = 0; i < count; i++)
        sum += pow(values[i * stride] - mean, 2);
    return sqrt(sum / count);
}

/* `density` is [frame * TW_IED_N_BINS + bin]. */
static void summarise_spectrogram(const double *density, double *values)
{
    enum { FRAMES = TW_IED_N_FRAMES, BINS = TW_IED_N_BINS };
    double frame_means[FRAMES], frame_spreads[FRAMES], bin_means[BINS], bin_spreads[BINS];
    int top = 0;
    for (int i = 0; i < FRAMES * BINS; i++)
        top = density[i] > density[top] ? i : top;
    for (gsize frame = 0; frame < FRAMES; frame++) {
        frame_means[frame] = mean_of(density + frame * BINS, 0, BINS, 1);
        frame_spreads[frame] = spread_of(density + frame * BINS, BINS, 1);
    }
    for (int bin = 0; bin < BINS; bin++) {
        bin_means[bin] = mean_of(density + bin, 0, FRAMES, BINS);
        bin_spreads[bin] = spread_of(density + bin, FRAMES, BINS);
    }
    int frame = top / BINS, bin = top % BINS;
    *values++ = mean_of(frame_means, 0, FRAMES, 1);
    *values++ = density[top];
    *values++ = bin * TW_IED_RATE_HZ / FRAME;
    *values++ = (frame * HOP + (FRAME - TW_IED_WINDOW) / 2.0) / TW_IED_RATE_HZ;
    *values++ = spread_of(frame_means, FRAMES, 1);
    *values++ = spread_of(bin_means, BINS, 1);
    *values++ = mean_of(bin_spreads, 0, BINS, 1);
    *values++ = mean_of(frame_spreads, 0, FRAMES, 1);
    for (int reach = 1; reach < FRAMES; reach++)
        *values++ = mean_of(density + bin, MAX(0, frame - reach), MIN(FRAMES, frame + reach + 1), BINS);
    for (int reach = 1; reach < BINS; reach++)
        *values++ = mean_of(density + top - bin, MAX(0, bin - reach), MIN(BINS, bin + reach + 1), 1);
}

void tw_ied_compute_spectrogram(TwIedBatch *batch, const guint8 *wanted, TwLanes *values)
{
    double hamming[FRAME], energy = 0;
    for (int i = 0; i < FRAME; i++) {
        hamming[i] = 0.54 - 0.46 * cos(2 * G_PI * i / FRAME);
        energy += hamming[i] * hamming[i];
    }
    if (!batch->fft)
        batch->fft = tw_fft_new(FRAME);
    for (guint lane = 0; lane < batch->n_lanes; lane++) {
        double density[TW_IED_N_FRAMES * TW_IED_N_BINS], measured[TW_IED_N_SPECTRAL];
        for (int frame = 0; frame < TW_IED_N_FRAMES; frame++) {
            for (int i = 0; i < FRAME; i++)
                batch->fft->signal[i] = hamming[i] * tw_ied_window(batch)[frame * HOP + i][lane];
            tw_fft_forward(batch->fft);
            for (int bin = 0; bin < TW_IED_N_BINS; bin++) {
                double complex value = batch->fft->spectrum[bin];
                density[frame * TW_IED_N_BINS + bin] = (bin % (TW_IED_N_BINS - 1) ? 2 : 1) *
                                                       creal(value * conj(value)) / (TW_IED_RATE_HZ * energy);
            }
        }
        summarise_spectrogram(density, measured);
        for (guint i = 0; i < TW_IED_N_SPECTRAL; i++)
            values[i][lane] = (float)measured[i];
    }
}
