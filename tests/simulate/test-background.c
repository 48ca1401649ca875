/* The ongoing activity has the amplitudes and spectra that its scene asks for. */
#include "lines.h"

#include "analysis/organization/organization.h"
#include "dsp/periodogram.h"
#include "simulate/people.h"
#include "simulate/plant.h"

#define LONG_S 240
#define BINS_PER_HZ 2

static double *spectrum_of(TwRecording *recording, const char *name)
{
    g_autoptr(TwStretch) stretch = read_line(recording, name, 0, tw_recording_duration_s(recording));
    g_autoptr(TwPeriodogram) periodogram =
        tw_periodogram_new((gsize)stretch->traces[0].rate_hz * BINS_PER_HZ);
    double *power = g_new(double, tw_periodogram_bins(periodogram));
    tw_periodogram_welch(periodogram, stretch->traces[0].values, stretch->traces[0].count, power);
    return power;
}

static double power_between(const double *power, guint low_hz, guint high_hz)
{
    double sum = 0;
    for (guint bin = low_hz * BINS_PER_HZ; bin < high_hz * BINS_PER_HZ; bin++)
        sum += power[bin];
    return sum;
}

static double peak_hz(TwRecording *recording, const char *name)
{
    g_autofree double *power = spectrum_of(recording, name);
    guint peak = 4 * BINS_PER_HZ;
    for (guint bin = peak; bin < 30 * BINS_PER_HZ; bin++)
        peak = power[bin] > power[peak] ? bin : peak;
    return (double)peak / BINS_PER_HZ;
}

static void test_slope_and_amplitude(void)
{
    TwSimScene scene = silent_scene(LONG_S);
    scene.background_uv = 60;
    scene.background_slope = 2;
    g_autoptr(TwRecording) recording = simulated(&scene);
    g_assert_cmpfloat_with_epsilon(6 * rms_of(recording, "O1", 0, LONG_S), 60, 5);
    /* Under 1 / f^2, each octave holds half the power of the one below. */
    g_autofree double *power = spectrum_of(recording, "O1");
    g_assert_cmpfloat_with_epsilon(power_between(power, 5, 10) / power_between(power, 10, 20), 2.05, 0.25);
}

static void test_posterior_rhythm(void)
{
    TwSimScene scene = silent_scene(LONG_S);
    scene.dominant =
        (TwSimDominant){10.5, 100, 0.3, .amplitude_asymmetry = 0.5, .frequency_asymmetry_hz = 1.5};
    g_autoptr(TwRecording) recording = simulated(&scene);
    double right_uv = rms_of(recording, "O2", 0, LONG_S);
    g_assert_cmpfloat_with_epsilon(6 * right_uv, 100, 12);
    g_assert_cmpfloat_with_epsilon(rms_of(recording, "O1", 0, LONG_S) / right_uv, 0.5, 0.08);
    g_assert_cmpfloat(rms_of(recording, "F4", 0, LONG_S), <, 0.55 * right_uv);
    g_assert_cmpfloat(peak_hz(recording, "O2"), ==, 10.5);
    g_assert_cmpfloat(peak_hz(recording, "O1"), ==, 9);
}

static void test_eye_opening_blocks_it(void)
{
    TwSimScene scene = tw_sim_scene_default(4, 20);
    g_autoptr(TwRecording) closed = simulated(&scene);
    scene.eyes_open = 0.5;
    g_autoptr(TwRecording) by_turns = simulated(&scene);
    g_assert_cmpfloat(largest_difference(closed, by_turns, "O1", 0, 9), <, 0.001);
    scene.eyes_open = 1;
    g_autoptr(TwRecording) open = simulated(&scene);
    g_assert_cmpfloat(largest_difference(open, by_turns, "O1", 12, 7), <, 0.001);
    g_autofree double *with_open = spectrum_of(open, "O1");
    g_autofree double *with_closed = spectrum_of(closed, "O1");
    g_assert_cmpfloat(power_between(with_open, 8, 13), <, 0.25 * power_between(with_closed, 8, 13));
}

static void test_focal_activity(void)
{
    TwSimScene scene = silent_scene(LONG_S);
    TwSimActivity *theta =
        tw_sim_scene_add_activity(&scene, (TwSimActivity){tw_sim_region("left-temporal"), 5, 90, 0.5, 1});
    g_autoptr(TwRecording) steady = simulated(&scene);
    double steady_uv = rms_of(steady, "T3", 0, LONG_S);
    g_assert_cmpfloat_with_epsilon(6 * steady_uv, 90, 14);
    g_assert_cmpfloat(rms_of(steady, "T4", 0, LONG_S), <, 0.05 * steady_uv);
    g_assert_cmpfloat(peak_hz(steady, "T3"), ==, 5);
    theta->presence = 0.4;
    g_autoptr(TwRecording) bursts = simulated(&scene);
    g_assert_cmpfloat_with_epsilon(pow(rms_of(bursts, "T3", 0, LONG_S) / steady_uv, 2), 0.4, 0.1);
}

static void test_one_change_leaves_the_rest(void)
{
    TwSimScene scene = tw_sim_scene_default(5, 20), alone = silent_scene(20);
    TwSimActivity delta = {TW_SIM_ALL_SCALP, 2, 80, 1, 1};
    g_autoptr(TwRecording) before = simulated(&scene);
    alone.seed = scene.seed;
    tw_sim_scene_add_activity(&scene, delta);
    tw_sim_scene_add_activity(&alone, delta);
    g_autoptr(TwRecording) after = simulated(&scene);
    g_autoptr(TwRecording) added = simulated(&alone);
    for (int second = 0; second < 20; second++)
        g_assert_cmpfloat_with_epsilon(value_at(after, "O1-A1", second),
                                       value_at(before, "O1-A1", second) + value_at(added, "O1-A1", second),
                                       0.001);
}

static void test_length_and_rate_change_nothing(void)
{
    TwSimScene scene = tw_sim_scene_default(6, 13.5);
    g_autoptr(TwRecording) brief = simulated(&scene);
    scene.duration_s = TW_SIM_MAX_DURATION_S;
    g_autoptr(TwRecording) days = simulated(&scene);
    g_assert_cmpfloat(rms_of(days, "O1", TW_SIM_MAX_DURATION_S - 10, 10), >, 5);
    g_assert_cmpfloat(largest_difference(brief, days, "Fp1-O2", 0, 13.5), ==, 0);
    scene.rate_hz = 500;
    g_autoptr(TwRecording) fast = simulated(&scene);
    for (int second = 0; second < 13; second++)
        g_assert_cmpfloat_with_epsilon(value_at(fast, "O1", second), value_at(brief, "O1", second), 0.001);
}

/* The signal is made in pieces of 10 s, from blocks 2 s apart. */
static void test_no_seams(void)
{
    TwSimScene scene = silent_scene(LONG_S);
    tw_sim_scene_add_activity(&scene, (TwSimActivity){TW_SIM_ALL_SCALP, 2, 100, 0.3, 0.6});
    g_autoptr(TwRecording) recording = simulated(&scene);
    g_autoptr(TwStretch) stretch = read_line(recording, "Cz", 0, LONG_S);
    const float *values = stretch->traces[0].values;
    for (gsize i = 1; i + 1 < stretch->traces[0].count; i++)
        g_assert_cmpfloat(fabsf(values[i - 1] - 2 * values[i] + values[i + 1]), <, 1);
}

static void test_predicted_background(void)
{
    for (guint32 seed = 0; seed < 8; seed++) {
        TwSimScene scene = tw_sim_person_of_grade(1 + seed % 4, seed, 10);
        g_autoptr(TwRecording) recording = simulated(&scene);
        g_assert_cmpfloat_with_epsilon(
            tw_sim_measure_background_uv(recording, 5, NULL) / tw_sim_background_uv(&scene), 1, 0.3);
    }
}

static void test_grades(void)
{
    static const double starts_s[] = {0, 5, 10, 15, 20, 25, 30, 35, 40, 45};
    for (guint grade = 1; grade <= 4; grade++) {
        double sum = 0;
        for (guint32 seed = 20; seed < 25; seed++) {
            TwSimScene scene = tw_sim_person_of_grade(grade, seed, 50);
            g_autoptr(TwRecording) recording = simulated(&scene);
            TwOrganization organization;
            g_assert_true(tw_organization_measure(recording, starts_s, 10, &organization, NULL, NULL));
            sum += organization.sides[TW_LEFT].score.score;
        }
        g_assert_cmpfloat_with_epsilon(sum / 5, grade, 0.25);
    }
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/background/slope-and-amplitude", test_slope_and_amplitude);
    g_test_add_func("/background/posterior-rhythm", test_posterior_rhythm);
    g_test_add_func("/background/eye-opening-blocks-it", test_eye_opening_blocks_it);
    g_test_add_func("/background/focal-activity", test_focal_activity);
    g_test_add_func("/background/one-change-leaves-the-rest", test_one_change_leaves_the_rest);
    g_test_add_func("/background/length-and-rate-change-nothing", test_length_and_rate_change_nothing);
    g_test_add_func("/background/no-seams", test_no_seams);
    g_test_add_func("/background/predicted", test_predicted_background);
    g_test_add_func("/background/grades", test_grades);
    return g_test_run();
}
