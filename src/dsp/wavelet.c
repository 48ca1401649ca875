#include "dsp/wavelet.h"

#include "dsp/fir.h"
#include "runtime/runtime.h"

#define UNROLL 8 /* independent sums, enough to keep the multipliers busy */
#define ROOM (TW_WAVELET_LENGTH + TW_WAVELET_MAX_TAPS)

/* Returns how many coefficients it made. It writes on to a multiple of UNROLL. */
TW_VECTORIZED static int analyse(const float *taps, int n_taps, const TwLanes *in, int count, TwLanes *out)
{
    TwLanes extended[ROOM + TW_WAVELET_MAX_TAPS + 2 * UNROLL] __attribute__((aligned(32)));
    int n_out = (count + n_taps - 1) / 2;
    TwLanes *middle = extended + n_taps - 2;
    memcpy(middle, in, count * sizeof *in);
    for (int i = 2 - n_taps; i < 0; i++)
        middle[i] = in[tw_fir_mirrored(i, count)];
    for (int i = count; i < 2 * n_out; i++)
        middle[i] = in[tw_fir_mirrored(i, count)];
    memset(middle + 2L * n_out, 0, sizeof *in * 2 * UNROLL);
    for (int k = 0; k < n_out; k += UNROLL) {
        TwLanes sums[UNROLL] = {0};
        for (int j = 0; j < n_taps; j++)
            for (int u = 0; u < UNROLL; u++)
                sums[u] += taps[n_taps - 1 - j] * extended[2 * (k + u) + j];
        for (int u = 0; u < UNROLL; u++)
            out[k + u] = sums[u];
    }
    return n_out;
}

/* Makes `count` samples and on to a multiple of UNROLL; the surplus, which reads past `in`, is never used. */
TW_VECTORIZED static void synthesise(const float *taps, int n_taps, const TwLanes *in, int count,
                                     TwLanes *out)
{
    for (int i = 0; i < count; i += UNROLL) {
        TwLanes even[UNROLL / 2] = {0}, odd[UNROLL / 2] = {0};
        for (int t = 0; t < n_taps / 2; t++)
            for (int u = 0; u < UNROLL / 2; u++) {
                even[u] += taps[n_taps - 2 - 2 * t] * in[i / 2 + u + t];
                odd[u] += taps[n_taps - 1 - 2 * t] * in[i / 2 + u + t];
            }
        for (int u = 0; u < UNROLL / 2; u++) {
            out[i + 2 * u] = even[u];
            out[i + 2 * u + 1] = odd[u];
        }
    }
}

/* From coefficients of `level` back to the signal: through `first_taps`, then through the low-pass filter. */
static void rebuild(const TwWavelet *wavelet, const float *first_taps, const TwLanes *coefficients,
                    const int *counts, int level, TwLanes *band)
{
    TwLanes steps[2][ROOM] __attribute__((aligned(32)));
    for (int at = level; at >= 0; at--) {
        TwLanes *out = at ? steps[at % 2] : band;
        synthesise(at == level ? first_taps : wavelet->synthesis, wavelet->n_taps, coefficients, counts[at],
                   out);
        if (at)
            memset(out + counts[at], 0, UNROLL * sizeof *out);
        coefficients = out;
    }
}

TW_VECTORIZED static void subtract(const TwLanes *a, const TwLanes *b, TwLanes *difference)
{
    for (int i = 0; i < TW_WAVELET_LENGTH; i++)
        difference[i] = a[i] - b[i];
}

static void rebuild_detail(const TwWavelet *wavelet, const TwLanes *above, const int *counts, int level,
                           TwLanes *band)
{
    float analysis[TW_WAVELET_MAX_TAPS] = {0}, synthesis[TW_WAVELET_MAX_TAPS] = {0};
    TwLanes coefficients[ROOM];
    for (int i = 0; i < wavelet->n_taps; i++) {
        analysis[i] = i % 2 ? wavelet->synthesis[i] : -wavelet->synthesis[i];
        synthesis[i] = i % 2 ? -wavelet->analysis[i] : wavelet->analysis[i];
    }
    int count = analyse(analysis, wavelet->n_taps, above, counts[level], coefficients);
    memset(coefficients + count, 0, UNROLL * sizeof *coefficients);
    rebuild(wavelet, synthesis, coefficients, counts, level, band);
}

void tw_wavelet_bands(const TwWavelet *wavelet, const TwLanes *signal, guint levels, TwWaveletBands *bands)
{
    TwLanes coefficients[2][ROOM] __attribute__((aligned(32)));
    int counts[TW_WAVELET_LEVELS + 1] = {TW_WAVELET_LENGTH};
    const TwLanes *above = signal;
    for (int level = 0; level < TW_WAVELET_LEVELS && levels >> level; level++) {
        TwLanes *own = coefficients[level % 2];
        counts[level + 1] = analyse(wavelet->analysis, wavelet->n_taps, above, counts[level], own);
        memset(own + counts[level + 1], 0, UNROLL * sizeof *own);
        if (levels >> level & 3)
            rebuild(wavelet, wavelet->synthesis, own, counts, level, bands->approximation[level]);
        /* Where a level splits without loss, its detail is what its approximation lacks: half the work. */
        if (levels >> level & 1 && wavelet->reconstructs)
            subtract(level ? bands->approximation[level - 1] : signal, bands->approximation[level],
                     bands->detail[level]);
        else if (levels >> level & 1)
            rebuild_detail(wavelet, above, counts, level, bands->detail[level]);
        above = own;
    }
}
