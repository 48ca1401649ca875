#include "dsp/cepstrum.h"

#include "dsp/fft.h"

#include <math.h>

#define WINDOW 50 /* 0.2 s */
#define FFT_LENGTH 256
/* Triangles 4 Hz apart end at 44 Hz: below either mains, and within every clinical sampling rate. */
#define N_FILTERS 10
#define FILTER_SPACING_HZ 4.0
#define N_CEPSTRA 8
#define ENERGY_REACH 4 /* frames on each side: 0.9 s */
#define LEAST_ENERGY 1e-4

static const int derivative_reach[] = {4, 1}; /* 0.9 s for the first, 0.3 s for the second */

typedef struct {
    TwFft *fft;
    double window[WINDOW];
    double cosines[N_CEPSTRA][N_FILTERS];
} Analyser;

static void filter_energies(const TwFft *fft, double *energies)
{
    double padded[N_FILTERS + 2] = {0};
    for (guint bin = 0;; bin++) {
        double place = bin * (double)TW_CEPSTRUM_RATE_HZ / FFT_LENGTH / FILTER_SPACING_HZ;
        guint below = (guint)place;
        if (below > N_FILTERS)
            break;
        double re = creal(fft->spectrum[bin]), im = cimag(fft->spectrum[bin]), power = re * re + im * im;
        padded[below] += power * (below + 1 - place);
        padded[below + 1] += power * (place - below);
    }
    for (guint f = 0; f < N_FILTERS; f++)
        energies[f] = padded[f + 1] + LEAST_ENERGY;
}

static void analyse_frame(Analyser *analyser, const float *values, gssize count, gssize start, float *frame)
{
    TwFft *fft = analyser->fft;
    memset(fft->signal, 0, FFT_LENGTH * sizeof *fft->signal);
    start = MIN(start, count - WINDOW); /* the last frame repeats the one before */
    for (gssize i = 0; i < WINDOW; i++)
        fft->signal[i] = values[start + i] * analyser->window[i];
    tw_fft_forward(fft);

    double energies[N_FILTERS], total = 0;
    filter_energies(fft, energies);
    for (guint f = 0; f < N_FILTERS; f++) {
        total += energies[f];
        energies[f] = log(energies[f]);
    }
    frame[0] = log(total);
    for (guint c = 1; c < N_CEPSTRA; c++) {
        double sum = 0;
        for (guint f = 0; f < N_FILTERS; f++)
            sum += energies[f] * analyser->cosines[c][f];
        frame[c] = sum;
    }
}

/* Past either end, the end frame stands in. */
static float *frame_at(float *frames, gssize n_frames, gssize t)
{
    return frames + CLAMP(t, 0, n_frames - 1) * TW_CEPSTRUM_WIDTH;
}

static void add_differential_energy(float *frames, gssize n_frames)
{
    for (gssize t = 0; t < n_frames; t++) {
        float least = INFINITY, most = -INFINITY;
        for (int d = -ENERGY_REACH; d <= ENERGY_REACH; d++) {
            float energy = frame_at(frames, n_frames, t + d)[0];
            least = MIN(least, energy);
            most = MAX(most, energy);
        }
        frame_at(frames, n_frames, t)[N_CEPSTRA] = most - least;
    }
}

/* The least-squares slope of the nine values from `first`, written after them. */
static void add_derivatives(float *frames, gssize n_frames, guint first, int reach)
{
    double squares = reach * (reach + 1) * (2 * reach + 1) / 3.0;
    for (gssize t = 0; t < n_frames; t++) {
        double sums[TW_CEPSTRUM_N_STATIC] = {0};
        for (int d = -reach; d <= reach; d++) {
            const float *other = frame_at(frames, n_frames, t + d) + first;
            for (guint j = 0; j < TW_CEPSTRUM_N_STATIC; j++)
                sums[j] += (double)d * other[j];
        }
        for (guint j = 0; j < TW_CEPSTRUM_N_STATIC; j++)
            frame_at(frames, n_frames, t)[first + TW_CEPSTRUM_N_STATIC + j] = sums[j] / squares;
    }
}

void tw_cepstrum_frames(const float *values, gsize n_frames, float *frames)
{
    g_return_if_fail(n_frames * TW_CEPSTRUM_STEP >= WINDOW);
    g_autoptr(TwFft) fft = tw_fft_new(FFT_LENGTH);
    Analyser analyser = {fft};
    for (guint i = 0; i < WINDOW; i++)
        analyser.window[i] = 0.54 - 0.46 * cos(2 * G_PI * i / (WINDOW - 1));
    for (guint c = 0; c < N_CEPSTRA; c++) {
        for (guint f = 0; f < N_FILTERS; f++)
            analyser.cosines[c][f] = sqrt(2.0 / N_FILTERS) * cos(G_PI * c * (f + 0.5) / N_FILTERS);
    }
    for (gsize t = 0; t < n_frames; t++)
        analyse_frame(&analyser, values, n_frames * TW_CEPSTRUM_STEP, t * TW_CEPSTRUM_STEP,
                      frames + t * TW_CEPSTRUM_WIDTH);
    add_differential_energy(frames, n_frames);
    for (guint order = 0; order < G_N_ELEMENTS(derivative_reach); order++)
        add_derivatives(frames, n_frames, order * TW_CEPSTRUM_N_STATIC, derivative_reach[order]);
}
