/* Filters, resampling and spectra against what theory says of a sine. */
#include "dsp/filter.h"
#include "dsp/periodogram.h"
#include "dsp/resample.h"
#include "support/support.h"

#include <math.h>

static float *sine(double hz, double rate_hz, gsize count)
{
    float *values = g_new(float, count);
    for (gsize i = 0; i < count; i++)
        values[i] = sin(2 * G_PI * hz * i / rate_hz);
    return values;
}

static double amplitude(const float *values, gsize count)
{
    double sum = 0;
    for (gsize i = 0; i < count; i++)
        sum += values[i] * values[i];
    return sqrt(2 * sum / count);
}

static double gain_at(const TwFilter *filter, double hz)
{
    g_autofree float *values = sine(hz, 256, 2560);
    tw_filter_run(filter, values, 2560);
    return amplitude(values + 2048, 512);
}

static void test_butterworth(void)
{
    for (guint order = 1; order <= 8; order++) {
        TwFilter low = {0}, high = {0};
        tw_filter_add_lowpass(&low, 30, order, 256);
        tw_filter_add_highpass(&high, 4, order, 256);
        for (int hz = 1; hz < 128; hz += 7) {
            double warped = tan(G_PI * hz / 256);
            g_assert_cmpfloat_with_epsilon(gain_at(&low, hz),
                                           1 / sqrt(1 + pow(warped / tan(G_PI * 30 / 256), 2 * order)), 1e-5);
            g_assert_cmpfloat_with_epsilon(gain_at(&high, hz),
                                           1 / sqrt(1 + pow(tan(G_PI * 4 / 256) / warped, 2 * order)), 1e-5);
        }
    }
    TwFilter notch = {0};
    tw_filter_add_notch(&notch, 50, 256);
    g_assert_cmpfloat(gain_at(&notch, 50), <, 1e-4);
    g_assert_cmpfloat(gain_at(&notch, 40), >, 0.98);
}

static void test_lines_and_gaps(void)
{
    enum { N_LINES = 27, COUNT = 700 };
    TwFilter filter = {0};
    tw_filter_add_highpass(&filter, 1, 1, 256);
    tw_filter_add_lowpass(&filter, 70, 2, 256);
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    static float together[N_LINES][COUNT], alone[N_LINES][COUNT];
    float *lines[N_LINES];
    for (int line = 0; line < N_LINES; line++) {
        lines[line] = together[line];
        for (int i = 0; i < COUNT; i++) {
            float value = i > 400 ? 90000 : g_rand_double_range(random, -50, 50);
            together[line][i] = alone[line][i] = i >= 300 + line && i <= 400 ? NAN : value;
        }
        tw_filter_run_zero_phase(&filter, alone[line], COUNT);
    }
    tw_filter_run_lines(&filter, TRUE, lines, N_LINES, COUNT);
    for (int line = 0; line < N_LINES; line++) {
        for (int i = 0; i < 300 + line; i++)
            g_assert_cmpfloat_with_epsilon(together[line][i], alone[line][i], 1e-4);
        g_assert_true(isnan(together[line][300 + line]) && isnan(together[line][400]));
        g_assert_cmpfloat(amplitude(together[line] + 401, COUNT - 401), <,
                          1e-3); /* the step over the gap is unseen */
    }
}

static void test_resampling(void)
{
    static const double rates[][2] = {{200, 256}, {500, 256}, {128, 250}, {2048, 100}, {487.5, 256}};
    for (guint r = 0; r < G_N_ELEMENTS(rates); r++) {
        double from_hz = rates[r][0], to_hz = rates[r][1], hz = 0.37 * fmin(from_hz, to_hz);
        g_autoptr(TwResampler) resampler = tw_resampler_new(from_hz, to_hz);
        gsize count = (gsize)(4 * from_hz);
        g_autofree float *in = sine(hz, from_hz, count);
        float out[200];
        tw_resampler_run(resampler, in, count, from_hz + 0.3, out, 200);
        for (int i = 0; i < 200; i++)
            g_assert_cmpfloat_with_epsilon(out[i], sin(2 * G_PI * hz * (1 + 0.3 / from_hz + i / to_hz)),
                                           2e-3);
        if (from_hz > to_hz) {
            g_autofree float *too_fast = sine(0.6 * to_hz, from_hz, count);
            tw_resampler_run(resampler, too_fast, count, from_hz, out, 200);
            g_assert_cmpfloat(amplitude(out, 200), <, 1e-3);
        }
    }
    g_autoptr(TwResampler) doubler = tw_resampler_new(100, 200);
    float out[12];
    tw_resampler_run(doubler, (float[]){7, 7, NAN, -3, -3}, 5, 0.1, out, 12);
    g_assert_true(out[2] == 7 && isnan(out[3]) && isnan(out[4]) && out[5] == -3 && isnan(out[9]));
}

static void test_periodogram(void)
{
    g_autofree float *values = sine(10, 200, 3000);
    values[1200] = NAN;
    g_autoptr(TwPeriodogram) periodogram = tw_periodogram_new(1000);
    double power[501];
    g_assert_cmpuint(tw_periodogram_welch(periodogram, values, 3000, power), ==, 3);
    /* A Hann window shares a sine's variance of 1/2 among three bins as 1 : 4 : 1. */
    g_assert_cmpfloat_with_epsilon(power[50], 1.0 / 3, 1e-6);
    g_assert_cmpfloat_with_epsilon(power[51], 1.0 / 12, 1e-6);
    g_assert_cmpfloat(power[52], <, 1e-10);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/filter/butterworth", test_butterworth);
    g_test_add_func("/filter/lines-and-gaps", test_lines_and_gaps);
    g_test_add_func("/resample/sines", test_resampling);
    g_test_add_func("/periodogram/sine", test_periodogram);
    return g_test_run();
}
