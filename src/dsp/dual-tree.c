/* Kingsbury (2001). The signal and its mirror image make one period. Level 1 is not decimated: its even
 * samples feed one tree and its odd samples the other, whose filters are the first's reversed. */
#include "dsp/wavelet.h"
#include "runtime/runtime.h"

#define PERIOD (2 * TW_WAVELET_LENGTH)

typedef struct {
    int reach;
    float taps[4];
} Symmetric;

/* The near-symmetric 5 and 7 tap pair. */
static const Symmetric analysis_low = {2, {0.6F, 0.25F, -0.05F}};
static const Symmetric synthesis_low = {3, {170 / 280.0F, 73 / 280.0F, -15 / 280.0F, -3 / 280.0F}};
static const Symmetric analysis_high = {3, {170 / 280.0F, -73 / 280.0F, -15 / 280.0F, 3 / 280.0F}};
static const Symmetric synthesis_high = {2, {0.6F, -0.25F, -0.05F}};

typedef struct {
    int n_taps;
    float low[TW_WAVELET_MAX_TAPS], high[TW_WAVELET_MAX_TAPS];
} Tree;

TW_VECTORIZED static void filter(const Symmetric *kernel, const TwLanes *in, int count, TwLanes *out)
{
    for (int i = 0; i < count; i++) {
        out[i] = kernel->taps[0] * in[i];
        for (int j = 1; j <= kernel->reach; j++)
            out[i] += kernel->taps[j] * (in[(i + j) & (PERIOD - 1)] + in[(i - j) & (PERIOD - 1)]);
    }
}

TW_VECTORIZED static void split(const float *taps, int n_taps, const TwLanes *in, int count, TwLanes *out)
{
    for (int k = 0; k < count / 2; k++) {
        TwLanes sum = {0};
        for (int j = 0; j < n_taps; j++)
            sum += taps[j] * in[(2 * k + j + 1 - n_taps / 2) & (count - 1)];
        out[k] = sum;
    }
}

/* The filters are orthonormal, so the inverse is the transpose. */
TW_VECTORIZED static void merge(const float *taps, int n_taps, const TwLanes *in, int count, TwLanes *out)
{
    memset(out, 0, count * sizeof *out);
    for (int j = 0; j < n_taps; j++)
        for (int k = 0; k < count / 2; k++)
            out[(2 * k + j + 1 - n_taps / 2) & (count - 1)] += taps[j] * in[k];
}

/* Rebuilds one tree's band of `level` into every second value of `interleaved`. */
static void rebuild(const Tree *tree, const float *first_taps, const TwLanes *coefficients, int level,
                    TwLanes *interleaved)
{
    TwLanes steps[2][TW_WAVELET_LENGTH];
    for (int at = level; at >= 1; at--) {
        merge(at == level ? first_taps : tree->low, tree->n_taps, coefficients, PERIOD >> at, steps[at % 2]);
        coefficients = steps[at % 2];
    }
    for (gsize i = 0; i < TW_WAVELET_LENGTH; i++)
        interleaved[2 * i] = coefficients[i];
}

void tw_dual_tree_bands(const TwWavelet *q_shift, const TwLanes *signal, TwWaveletBands *bands)
{
    TwLanes period[PERIOD], low[PERIOD], high[PERIOD], lows[2][TW_WAVELET_LENGTH];
    for (int i = 0; i < TW_WAVELET_LENGTH; i++)
        period[i] = period[PERIOD - 1 - i] = signal[i];
    filter(&analysis_low, period, PERIOD, low);
    filter(&analysis_high, period, PERIOD, high);
    filter(&synthesis_low, low, TW_WAVELET_LENGTH, bands->approximation[0]);
    filter(&synthesis_high, high, TW_WAVELET_LENGTH, bands->detail[0]);

    int n_taps = q_shift->n_taps;
    Tree trees[2] = {{n_taps}, {n_taps}};
    for (int j = 0; j < n_taps; j++) {
        trees[0].low[j] = trees[1].low[n_taps - 1 - j] = q_shift->analysis[j];
        trees[1].high[j] = trees[0].high[n_taps - 1 - j] =
            j % 2 ? q_shift->analysis[j] : -q_shift->analysis[j];
    }
    for (int i = 0; i < PERIOD; i++)
        lows[i % 2][i / 2] = low[i];

    for (int level = 1; level < TW_WAVELET_LEVELS; level++) {
        for (int t = 0; t < 2; t++) {
            TwLanes coefficients[TW_WAVELET_LENGTH / 2];
            split(trees[t].high, n_taps, lows[t], PERIOD >> level, coefficients);
            rebuild(&trees[t], trees[t].high, coefficients, level, high + t);
            split(trees[t].low, n_taps, lows[t], PERIOD >> level, coefficients);
            rebuild(&trees[t], trees[t].low, coefficients, level, low + t);
            memcpy(lows[t], coefficients, (TW_WAVELET_LENGTH >> level) * sizeof *coefficients);
        }
        filter(&synthesis_low, low, TW_WAVELET_LENGTH, bands->approximation[level]);
        filter(&synthesis_low, high, TW_WAVELET_LENGTH, bands->detail[level]);
    }
}
