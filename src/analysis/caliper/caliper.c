#include "analysis/caliper/caliper.h"

#include "dsp/fft.h"

#include <math.h>

#define MIN_WINDOW_S 8 /* after padding, so that a peak is placed to a tenth of a hertz */
#define MIN_WAVES 2.5

/* Returns the mean, or NAN where a sample is missing. */
static double measure_extremes(TwCaliper *caliper, const TwTrace *trace)
{
    double sum = 0, low_s = 0, high_s = 0;
    for (gsize i = 0; i < trace->count; i++) {
        double value = trace->values[i], time_s = trace->start_s + (double)i / trace->rate_hz;
        sum += value;
        if (!isnan(value) && !(value >= caliper->low)) {
            caliper->low = value;
            low_s = time_s;
        }
        if (!isnan(value) && !(value <= caliper->high)) {
            caliper->high = value;
            high_s = time_s;
        }
    }
    double mean = sum / (double)trace->count;
    if (!isnan(caliper->low))
        caliper->peak_s = caliper->high - mean > mean - caliper->low ? high_s : low_s;
    return mean;
}

static void measure_spectrum(TwCaliper *caliper, const TwTrace *trace, double mean)
{
    gsize length = 64;
    while (length < trace->count || (double)length < MIN_WINDOW_S * trace->rate_hz)
        length *= 2;
    g_autoptr(TwFft) fft = tw_fft_new(length);
    double energy = 0;
    memset(fft->signal, 0, length * sizeof *fft->signal);
    for (gsize i = 0; i < trace->count; i++) {
        double window = 0.5 - 0.5 * cos(2 * G_PI * (double)i / (double)trace->count);
        fft->signal[i] = window * (trace->values[i] - mean);
        energy += window * window;
    }
    tw_fft_forward(fft);

    caliper->n_bins = fft->n_bins;
    caliper->bin_hz = trace->rate_hz / (double)length;
    caliper->density = g_new(double, fft->n_bins);
    gsize peak = 0;
    for (gsize i = 0; i < fft->n_bins; i++) {
        caliper->density[i] =
            2 * creal(fft->spectrum[i] * conj(fft->spectrum[i])) / (energy * trace->rate_hz);
        peak = caliper->density[i] > caliper->density[peak] ? i : peak;
    }
    double peak_hz = (double)peak * caliper->bin_hz;
    caliper->rhythm_hz = peak_hz * caliper->duration_s >= MIN_WAVES ? peak_hz : 0;
}

TwCaliper *tw_caliper_new(TwRecording *recording, const TwDerivation *line, double start_s, double duration_s,
                          const TwFilterSettings *filters, GError **error)
{
    g_autoptr(GPtrArray) lines = g_ptr_array_new();
    g_ptr_array_add(lines, (gpointer)line);
    double sample_s = 1 / line->rate_hz; /* from the sample nearest the start to that nearest the end */
    g_autoptr(TwStretch) stretch =
        tw_stretch_read(recording, lines, start_s - sample_s / 2, duration_s + sample_s, filters, error);
    if (!stretch)
        return NULL;
    TwCaliper *caliper = g_new(TwCaliper, 1);
    *caliper = (TwCaliper){.duration_s = duration_s, .low = NAN, .high = NAN, .peak_s = start_s};
    double mean = measure_extremes(caliper, stretch->traces);
    if (duration_s >= TW_CALIPER_MIN_SPECTRUM_S && stretch->traces->count >= 8 && !isnan(mean))
        measure_spectrum(caliper, stretch->traces, mean);
    return caliper;
}

void tw_caliper_free(TwCaliper *caliper)
{
    if (caliper)
        g_free(caliper->density);
    g_free(caliper);
}
