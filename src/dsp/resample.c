/* A Kaiser-windowed sinc, tabulated at many phases and interpolated between them. */
#include "dsp/resample.h"

#include "runtime/runtime.h"

#include <gsl/gsl_sf_bessel.h>
#include <math.h>

#define HALF_WIDTH 16   /* in samples at the lower rate */
#define KAISER_BETA 7.0 /* about 70 dB in the stop band */
#define CUTOFF 0.92     /* of the lower rate's Nyquist frequency */
#define PHASES 64
#define LANES 16
#define MAX_REACH 8192

struct TwResampler {
    double stride; /* input samples for each output sample */
    gsize reach, n_taps, n_phases;
    float *taps; /* n_phases + 1 rows; tap t weighs the input at floor(position) - reach + 1 + t */
};

static void fill_row(const TwResampler *resampler, double cutoff, double fraction, float *row)
{
    double sum = 0;
    for (gsize t = 0; t < resampler->n_taps; t++) {
        double distance = (double)t + 1 - resampler->reach - fraction, edge = distance / resampler->reach;
        double x = G_PI * cutoff * distance;
        row[t] = (x == 0 ? 1 : sin(x) / x) * gsl_sf_bessel_I0(KAISER_BETA * sqrt(fmax(1 - edge * edge, 0)));
        sum += row[t];
    }
    for (gsize t = 0; t < resampler->n_taps; t++)
        row[t] /= sum;
}

TwResampler *tw_resampler_new(double from_hz, double to_hz)
{
    TwResampler *resampler = g_new0(TwResampler, 1);
    resampler->stride = from_hz / to_hz;
    double stretch = CLAMP(resampler->stride, 1, (double)MAX_REACH / HALF_WIDTH);
    resampler->reach = (gsize)ceil(2 * HALF_WIDTH * stretch / LANES) * LANES / 2;
    resampler->n_taps = 2 * resampler->reach;
    resampler->n_phases = (gsize)ceil(PHASES / stretch);
    resampler->taps = g_new(float, (resampler->n_phases + 1) * resampler->n_taps);
    /* Going up there is nothing to fold back, so the input's own samples pass unchanged. */
    double cutoff = resampler->stride > 1 ? CUTOFF / stretch : 1;
    for (gsize p = 0; p <= resampler->n_phases; p++)
        fill_row(resampler, cutoff, (double)p / resampler->n_phases, resampler->taps + p * resampler->n_taps);
    return resampler;
}

void tw_resampler_free(TwResampler *resampler)
{
    if (resampler)
        g_free(resampler->taps);
    g_free(resampler);
}

gsize tw_resampler_reach(const TwResampler *resampler)
{
    return resampler->reach;
}

/* Taking `level` off first keeps a large DC offset from costing precision. */
static inline float weigh(const float *restrict in, float level, const float *restrict row, gsize n_taps,
                          float blend)
{
    float sums[LANES] = {0};
    for (gsize t = 0; t < n_taps; t += LANES) {
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; lane++) {
            float tap = row[t + lane];
            sums[lane] += (in[t + lane] - level) * (tap + blend * (row[n_taps + t + lane] - tap));
        }
    }
    float halves[LANES / 2], quarters[LANES / 4];
    for (int lane = 0; lane < LANES / 2; lane++)
        halves[lane] = sums[lane] + sums[lane + LANES / 2];
    for (int lane = 0; lane < LANES / 4; lane++)
        quarters[lane] = halves[lane] + halves[lane + LANES / 4];
    return level + ((quarters[0] + quarters[2]) + (quarters[1] + quarters[3]));
}

/* Copies the inputs from `first` on, holding the last good value beyond each end of the run around `nearest`.
 */
static void hold_edges(const float *in, gssize n_in, gssize nearest, gssize first, gssize n_taps, float *held)
{
    gssize low = nearest, high = nearest;
    while (low > MAX(first, 0) && !isnan(in[low - 1]))
        low--;
    while (high < MIN(first + n_taps, n_in) - 1 && !isnan(in[high + 1]))
        high++;
    for (gssize t = 0; t < n_taps; t++)
        held[t] = in[CLAMP(first + t, low, high)];
}

TW_VECTORIZED void tw_resampler_run(const TwResampler *resampler, const float *in, gsize n_in, double offset,
                                    float *out, gsize n_out)
{
    gssize n_taps = resampler->n_taps;
    g_autofree float *held = g_new(float, n_taps);
    for (gsize i = 0; i < n_out; i++) {
        double position = offset + i * resampler->stride, whole = floor(position);
        gssize nearest = (gssize)whole + (position - whole > 0.5),
               first = (gssize)whole + 1 - resampler->reach;
        out[i] = NAN;
        if (nearest < 0 || nearest >= (gssize)n_in || isnan(in[nearest]))
            continue;
        double phase = (position - whole) * resampler->n_phases;
        gsize row = MIN((gsize)phase, resampler->n_phases - 1);
        const float *taps = resampler->taps + row * n_taps;
        if (first >= 0 && first + n_taps <= (gssize)n_in)
            out[i] = weigh(in + first, in[nearest], taps, n_taps, phase - row);
        if (isnan(out[i])) {
            hold_edges(in, n_in, nearest, first, n_taps, held);
            out[i] = weigh(held, in[nearest], taps, n_taps, phase - row);
        }
    }
}
