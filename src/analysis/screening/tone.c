#include "analysis/screening/tone.h"

#include "dsp/fft.h"

#include <math.h>

#define LENGTH TW_HEMISPHERES_LENGTH
#define MAX_EXAMINED 5

/* Frequencies are counted in steps of an eighth of a segment's own resolution: 0.025 Hz. */
enum { STEPS_PER_BIN = 8, PADDED = LENGTH * STEPS_PER_BIN, STEPS_PER_HZ = PADDED / TW_HEMISPHERES_RATE_HZ };
/* Below lies rhythmic delta, and above a slow posterior rhythm: both can be very regular. */
enum { LOWEST = 7 * STEPS_PER_HZ / 2, HIGHEST = 13 * STEPS_PER_HZ / 2, WANDER = STEPS_PER_HZ / 10 };
enum { FLANK = 4 * STEPS_PER_BIN, N_STEPS = HIGHEST + WANDER + FLANK + 1 };

/* For a few seconds a living rhythm can be steady by chance, so fewer segments must be purer. */
static const double least_purities[MAX_EXAMINED] = {0.93, 0.92, 0.9, 0.85, 0.8};

/* The share of the power within 0.8 Hz that one sine explains, on the electrodes where that sine is strong.
 */
static void measure_purities(const TwHemispheres *hemispheres, guint segment, TwFft *fft, double *purities)
{
    double explained[N_STEPS] = {0}, around[N_STEPS] = {0}, power[N_STEPS];
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        const float *values = tw_hemispheres_line(hemispheres, electrode, segment);
        memset(fft->signal, 0, PADDED * sizeof *fft->signal);
        /* Differences, since drift would leak from a segment that is not tapered. */
        for (guint i = 1; i < LENGTH; i++)
            fft->signal[i] = values[i] - values[i - 1];
        tw_fft_forward(fft);
        for (guint step = 0; step < N_STEPS; step++)
            power[step] = creal(fft->spectrum[step] * conj(fft->spectrum[step]));
        for (guint step = LOWEST - WANDER; step <= HIGHEST + WANDER; step++) {
            explained[step] += power[step] * power[step];
            for (guint beside = step - FLANK; beside <= step + FLANK; beside += STEPS_PER_BIN)
                around[step] += power[step] * power[beside];
        }
    }
    for (guint step = 0; step < N_STEPS; step++)
        purities[step] = around[step] > 0 ? explained[step] / around[step] : 0;
}

static guint purest_near(const double *purities, guint centre)
{
    guint purest = centre;
    for (guint step = centre - WANDER; step <= centre + WANDER; step++)
        purest = purities[step] > purities[purest] ? step : purest;
    return purest;
}

/* 0 for none. */
static guint find_tone(const TwHemispheres *hemispheres, TwFft *fft)
{
    guint count = MIN(hemispheres->n_segments, MAX_EXAMINED), purest = LOWEST;
    double purities[N_STEPS], means[N_STEPS] = {0};
    for (guint i = 0; i < count; i++) {
        measure_purities(hemispheres, i * hemispheres->n_segments / count, fft, purities);
        /* The centre's own purity only breaks ties. */
        for (guint step = LOWEST; step <= HIGHEST; step++)
            means[step] += (purities[purest_near(purities, step)] + 1e-3 * purities[step]) / count;
    }
    for (guint step = LOWEST; step <= HIGHEST; step++)
        purest = means[step] > means[purest] ? step : purest;
    return count > 0 && means[purest] >= least_purities[count - 1] ? purest : 0;
}

static void subtract_sine(float *values, const double complex *turns)
{
    double complex amplitude = 0;
    for (guint i = 0; i < LENGTH; i++)
        amplitude += values[i] * conj(turns[i]) * 2 / LENGTH;
    for (guint i = 0; i < LENGTH; i++)
        values[i] -= creal(amplitude * turns[i]);
}

gboolean tw_tone_remove(TwHemispheres *hemispheres)
{
    g_autoptr(TwFft) fft = tw_fft_new(PADDED);
    guint tone = find_tone(hemispheres, fft);
    for (guint segment = 0; tone && segment < hemispheres->n_segments; segment++) {
        double purities[N_STEPS];
        double complex turns[LENGTH];
        measure_purities(hemispheres, segment, fft, purities);
        guint own = purest_near(purities, tone);
        for (guint i = 0; i < LENGTH; i++)
            turns[i] = cexp(2 * G_PI * I * own * i / PADDED);
        for (guint line = 0; line < TW_HEMISPHERES_N_LINES; line++)
            subtract_sine(tw_hemispheres_line(hemispheres, line, segment), turns);
    }
    return tone != 0;
}
