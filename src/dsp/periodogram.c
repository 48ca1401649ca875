#include "dsp/periodogram.h"

#include "dsp/fft.h"
#include "runtime/runtime.h"

#include <math.h>

#define LANES 8 /* separate partial sums let the compiler use vector instructions */

struct TwPeriodogram {
    TwFft *fft;
    double *window;
    double scale;
    double *one_power; /* scratch for Welch's mean */
};

TwPeriodogram *tw_periodogram_new(gsize length)
{
    TwPeriodogram *periodogram = g_new0(TwPeriodogram, 1);
    periodogram->fft = tw_fft_new(length);
    periodogram->window = g_new(double, length);
    periodogram->one_power = g_new(double, periodogram->fft->n_bins);
    double energy = 0;
    for (gsize i = 0; i < length; i++) {
        periodogram->window[i] = 0.5 - 0.5 * cos(2 * G_PI * i / length);
        energy += periodogram->window[i] * periodogram->window[i];
    }
    periodogram->scale = energy > 0 ? 2 / (length * energy) : 0;
    return periodogram;
}

void tw_periodogram_free(TwPeriodogram *periodogram)
{
    if (!periodogram)
        return;
    tw_fft_free(periodogram->fft);
    g_free(periodogram->window);
    g_free(periodogram->one_power);
    g_free(periodogram);
}

gsize tw_periodogram_bins(const TwPeriodogram *periodogram)
{
    return periodogram->fft->n_bins;
}

TW_VECTORIZED static void centre_and_taper(const float *restrict values, const double *restrict window,
                                           gsize count, double *restrict signal)
{
    double sums[LANES] = {0}, mean = 0;
    gsize i = 0;
    for (; i + LANES <= count; i += LANES) {
        for (int lane = 0; lane < LANES; lane++)
            sums[lane] += values[i + lane];
    }
    for (; i < count; i++)
        mean += values[i];
    for (int lane = 0; lane < LANES; lane++)
        mean += sums[lane];
    mean /= count;
    for (i = 0; i < count; i++)
        signal[i] = (values[i] - mean) * window[i];
}

void tw_periodogram_run(TwPeriodogram *periodogram, const float *values, double *power)
{
    TwFft *fft = periodogram->fft;
    centre_and_taper(values, periodogram->window, fft->length, fft->signal);
    tw_fft_forward(fft);
    for (gsize k = 0; k < fft->n_bins; k++) {
        double re = creal(fft->spectrum[k]), im = cimag(fft->spectrum[k]);
        power[k] = (re * re + im * im) * periodogram->scale;
    }
    /* These two bins have no twin among the negative frequencies. */
    power[0] /= 2;
    if (fft->length % 2 == 0)
        power[fft->n_bins - 1] /= 2;
}

guint tw_periodogram_welch(TwPeriodogram *periodogram, const float *values, gsize count, double *power)
{
    gsize length = periodogram->fft->length, n_bins = periodogram->fft->n_bins;
    guint used = 0;
    memset(power, 0, n_bins * sizeof *power);
    for (gsize first = 0; first + length <= count; first += length - length / 2) {
        tw_periodogram_run(periodogram, values + first, periodogram->one_power);
        if (isnan(periodogram->one_power[0]))
            continue;
        used++;
        for (gsize k = 0; k < n_bins; k++)
            power[k] += periodogram->one_power[k];
    }
    for (gsize k = 0; used > 0 && k < n_bins; k++)
        power[k] /= used;
    return used;
}
