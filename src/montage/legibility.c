#include "montage/legibility.h"

#include "montage/montage.h"
#include "montage/stretch.h"
#include "stats/descriptive.h"

#include <math.h>

#define AROUND_S 1.5
#define LONGEST_S 60.0
#define HUM_UV 10.0   /* amplitude; it draws a band 3 mm thick at 7 uV/mm */
#define SWING_MM 20.0 /* about three lines of a full montage on a laptop */
#define LINES_CLEAR 0.75

/* The amplitude of a sine that keeps its phase for a second, as hum does and muscle does not. */
static double hum_uv(const TwTrace *trace, double hz)
{
    gsize second = (gsize)round(trace->rate_hz);
    if (trace->rate_hz <= 2 * hz || trace->count < second)
        return 0;
    gsize n_seconds = trace->count / second;
    g_autofree double *amplitudes = g_new(double, n_seconds);
    double turn = 2 * G_PI * hz / trace->rate_hz, twice_cosine = 2 * cos(turn);
    for (gsize s = 0; s < n_seconds; s++) {
        double last = 0, before = 0;
        for (gsize i = s * second; i < (s + 1) * second; i++) {
            double next = (isfinite(trace->values[i]) ? trace->values[i] : 0) + twice_cosine * last - before;
            before = last;
            last = next;
        }
        amplitudes[s] = 2 * hypot(last - before * cos(turn), before * sin(turn)) / (double)second;
    }
    return tw_median(amplitudes, n_seconds);
}

static double mains_hz(const TwStretch *stretch, const GPtrArray *lines)
{
    double found_hz = 0, loudest_uv = HUM_UV;
    for (guint i = 0; i < lines->len; i++) {
        if (((const TwDerivation *)lines->pdata[i])->kind != TW_SIGNAL_EEG)
            continue;
        for (int hz = 50; hz <= 60; hz += 10) {
            double uv = hum_uv(&stretch->traces[i], hz);
            if (uv > loudest_uv) {
                loudest_uv = uv;
                found_hz = hz;
            }
        }
    }
    return found_hz;
}

static double swing_uv(const TwTrace *trace)
{
    g_autofree double *values = g_new(double, trace->count);
    gsize count = 0;
    for (gsize i = 0; i < trace->count; i++)
        if (isfinite(trace->values[i]))
            values[count++] = trace->values[i];
    return count ? tw_quantile(values, count, 0.99) - tw_quantile(values, count, 0.01) : 0;
}

TwLegibility tw_legibility(TwRecording *recording, double start_s, double duration_s)
{
    const TwMontage *montage = tw_montage_for_opening(tw_montage_find(TW_MONTAGE_DEFAULT), recording);
    g_autoptr(GPtrArray) lines = tw_montage_resolve(montage, recording, NULL);
    TwFilterSettings filters = {.highpass_hz = 1, .lowpass_hz = 70};
    duration_s = fmin(duration_s, LONGEST_S);
    TwStretch *stretch = tw_stretch_read(recording, lines, start_s, duration_s, &filters, NULL);
    filters.notch_hz = stretch ? mains_hz(stretch, lines) : 0;
    if (filters.notch_hz > 0) {
        tw_stretch_free(stretch);
        stretch = tw_stretch_read(recording, lines, start_s, duration_s, &filters, NULL);
    }
    if (!stretch)
        return (TwLegibility){0, 0};
    g_autofree double *swings = g_new(double, lines->len);
    gsize count = 0;
    for (guint i = 0; i < lines->len; i++)
        if (((const TwDerivation *)lines->pdata[i])->kind == TW_SIGNAL_EEG)
            swings[count++] = swing_uv(&stretch->traces[i]);
    tw_stretch_free(stretch);
    return (TwLegibility){filters.notch_hz, count ? tw_quantile(swings, count, LINES_CLEAR) / SWING_MM : 0};
}

TwLegibility tw_legibility_around(TwRecording *recording, double time_s)
{
    return tw_legibility(recording, time_s - AROUND_S, 2 * AROUND_S);
}
