/* Transients have the shape, polarity and field of their kind, alone and planted in a recording. */
#include "lines.h"

#include "simulate/plant.h"

#define PEAK_S 5.0

static TwRecording *alone(TwSimTransient transient)
{
    TwSimScene scene = silent_scene(12);
    tw_sim_scene_add_transient(&scene, transient);
    return simulated(&scene);
}

static void test_phase_reversals(void)
{
    /* What an electrode has more of than its neighbours on either side in a chain. */
    static const struct {
        TwSimKind kind;
        const char *before, *after;
    } foci[] = {
        {TW_SIM_SPIKE, "F7-T3", "T3-T5"},       {TW_SIM_SPIKE, "A1-T3", "T3-C3"},
        {TW_SIM_SHARP_WAVE, "Fp2-F8", "F8-T4"}, {TW_SIM_SPIKE_AND_WAVE, "F3-Fz", "Fz-F4"},
        {TW_SIM_POLYSPIKE, "F3-Fz", "Fz-F4"},   {TW_SIM_WICKET, "F7-T3", "T3-T5"},
        {TW_SIM_VERTEX_WAVE, "C3-Cz", "Cz-C4"}, {TW_SIM_VERTEX_WAVE, "Fz-Cz", "Cz-Pz"},
        {TW_SIM_RMTD, "F8-T4", "T4-T6"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(foci); i++) {
        g_autoptr(TwRecording) recording = alone(tw_sim_transient_typical(foci[i].kind, PEAK_S));
        g_assert_cmpfloat(value_at(recording, foci[i].before, PEAK_S), >, 5);
        g_assert_cmpfloat(value_at(recording, foci[i].after, PEAK_S), <, -5);
    }
}

static void test_positive_waves(void)
{
    static const struct {
        TwSimKind kind;
        const char *line;
    } waves[] = {{TW_SIM_POSTS, "O1-Cz"},        {TW_SIM_POSTS, "O2-Cz"},
                 {TW_SIM_LAMBDA, "O1-Cz"},       {TW_SIM_FOURTEEN_AND_SIX, "T6-A1"},
                 {TW_SIM_BLINK, "Fp1-F3"},       {TW_SIM_BLINK, "Fp2-F4"},
                 {TW_SIM_EYE_MOVEMENT, "F7-Cz"}, {TW_SIM_EYE_MOVEMENT, "Cz-F8"}};
    for (guint i = 0; i < G_N_ELEMENTS(waves); i++) {
        g_autoptr(TwRecording) recording = alone(tw_sim_transient_typical(waves[i].kind, PEAK_S));
        g_assert_cmpfloat(value_at(recording, waves[i].line, PEAK_S), >, 25);
    }
}

static void test_a_pop_has_no_field(void)
{
    g_autoptr(TwRecording) recording = alone(tw_sim_transient_typical(TW_SIM_ELECTRODE_POP, PEAK_S));
    g_assert_cmpfloat_with_epsilon(fabs(value_at(recording, "F4", PEAK_S)), 130, 0.01);
    for (TwElectrode e = 0; e < TW_N_SCALP; e++)
        if (e != TW_F4)
            g_assert_cmpfloat(rms_of(recording, tw_electrode_name(e), 0, 12), ==, 0);
}

static void test_largest_where_it_says(void)
{
    for (guint32 seed = 0; seed < 40; seed++) {
        TwSimTransient discharge = tw_sim_random_discharge(seed, PEAK_S, seed % 5 / 4.0, 8);
        g_autoptr(TwRecording) recording = alone(discharge);
        double own_uv = value_at(recording, tw_electrode_name(discharge.electrode), PEAK_S);
        for (TwElectrode e = 0; e < TW_N_SCALP; e++)
            g_assert_cmpfloat(value_at(recording, tw_electrode_name(e), PEAK_S), >=, own_uv);
    }
}

static void test_one_cue_at_a_time(void)
{
    TwSimTransient spike = tw_sim_transient_typical(TW_SIM_SPIKE, PEAK_S);
    spike.electrode = TW_CZ;
    g_autoptr(TwRecording) full = alone(spike);
    spike.slow_wave = 0;
    g_autoptr(TwRecording) bare = alone(spike);
    g_assert_cmpfloat(largest_difference(full, bare, "Cz", 0, PEAK_S + 0.002), ==, 0);
    g_assert_cmpfloat(value_at(full, "Cz", PEAK_S + 0.17), <, -45);
    g_assert_cmpfloat(fabs(value_at(bare, "Cz", PEAK_S + 0.17)), <, 1);
    /* It rises faster than it falls. */
    g_assert_cmpfloat(value_at(bare, "Cz", PEAK_S - 3 / 256.0), >,
                      value_at(bare, "Cz", PEAK_S + 3 / 256.0) + 10);

    TwSimScene scene = tw_sim_scene_default(2, 12);
    g_autoptr(TwRecording) calm = simulated(&scene);
    spike.amplitude_uv = 0;
    spike.disruption = 1;
    tw_sim_scene_add_transient(&scene, spike);
    g_autoptr(TwRecording) flattened = simulated(&scene);
    g_assert_cmpfloat(rms_of(flattened, "Cz", PEAK_S, 0.2), <, 0.5 * rms_of(calm, "Cz", PEAK_S, 0.2));
    g_assert_cmpfloat(largest_difference(calm, flattened, "Cz", PEAK_S + 1, 5), ==, 0);
}

static void test_scores_follow_clarity(void)
{
    static const double expected[] = {2, 3.5, 5};
    for (guint step = 0; step < 3; step++) {
        double sum = 0;
        for (guint32 seed = 0; seed < 200; seed++) {
            TwSimTransient discharge = tw_sim_random_discharge(seed, PEAK_S, step / 2.0, 8);
            TwSimTransient harmless = tw_sim_random_look_alike(seed, PEAK_S, 8);
            sum += tw_sim_transient_score(&discharge, 8);
            g_assert_cmpfloat(tw_sim_transient_score(&harmless, 8), <, 2);
        }
        g_assert_cmpfloat_with_epsilon(sum / 200, expected[step], 0.3);
    }
}

#define HOST_SAMPLES 4000

/* 20 s at 200 Hz of a 10 Hz sine on a large offset, as a DC amplifier would give. */
static TwRecording *host_of(const char *const *labels, guint n_signals)
{
    g_autofree float *samples = g_new(float, n_signals *HOST_SAMPLES);
    for (guint signal = 0; signal < n_signals; signal++)
        for (guint i = 0; i < HOST_SAMPLES; i++)
            samples[signal * HOST_SAMPLES + i] = (float)(3000.0 * signal + 10 * signal * sin(G_PI * i / 10));
    return tw_recording_new(labels, n_signals, 200, samples, HOST_SAMPLES, NULL);
}

static void test_planting(void)
{
    static const char *const layouts[][4] = {{"EEG F7-REF", "EEG T7-REF", "EEG P7-REF", "ECG"},
                                             {"Fp1-F7", "F7-T3", "T3-T5", "ECG"}};
    TwSimTransient spike = tw_sim_transient_typical(TW_SIM_SPIKE, PEAK_S);
    g_autoptr(TwRecording) pure = alone(spike);
    for (guint i = 0; i < G_N_ELEMENTS(layouts); i++) {
        g_autoptr(TwRecording) host = host_of(layouts[i], 4);
        g_autoptr(GArray) planted = g_array_new(FALSE, FALSE, sizeof(TwSimPlanted));
        g_autoptr(TwRecording) excerpt = tw_sim_plant(host, 3, 12, &spike, 1, planted, NULL);
        g_assert_cmpfloat(tw_recording_duration_s(excerpt), ==, 12);
        g_assert_cmpuint(planted->len, ==, 1);
        /* The sine is at zero there, so the disruption adds nothing unless it touches the offset. */
        g_assert_cmpfloat_with_epsilon(value_at(excerpt, "T3-T5", PEAK_S) -
                                           value_at(host, "T3-T5", 3 + PEAK_S),
                                       value_at(pure, "T3-T5", PEAK_S), 0.5);
        g_assert_cmpfloat(largest_difference(host, excerpt, "T3-T5", 0, 4), <, 0.01);
        g_assert_cmpfloat(largest_difference(host, excerpt, "ECG", 0, 12), <, 0.01);

        g_autoptr(GError) error = NULL;
        TwSimTransient elsewhere = tw_sim_transient_typical(TW_SIM_VERTEX_WAVE, PEAK_S);
        g_assert_null(tw_sim_plant(host, 0, 12, &elsewhere, 1, NULL, &error));
        tw_assert_contains(error->message, "Cz");
    }
}

static void test_planting_needs_eeg(void)
{
    static const char *const labels[] = {"ECG"};
    g_autoptr(TwRecording) host = host_of(labels, 1);
    g_autoptr(GError) error = NULL;
    TwSimTransient spike = tw_sim_transient_typical(TW_SIM_SPIKE, PEAK_S);
    g_assert_null(tw_sim_plant(host, 0, 12, &spike, 1, NULL, &error));
    tw_assert_contains(error->message, "no electrodes");
    g_assert_true(isnan(tw_sim_measure_background_uv(host, 5, NULL)));
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/transients/phase-reversals", test_phase_reversals);
    g_test_add_func("/transients/positive-waves", test_positive_waves);
    g_test_add_func("/transients/a-pop-has-no-field", test_a_pop_has_no_field);
    g_test_add_func("/transients/largest-where-it-says", test_largest_where_it_says);
    g_test_add_func("/transients/one-cue-at-a-time", test_one_cue_at_a_time);
    g_test_add_func("/transients/scores-follow-clarity", test_scores_follow_clarity);
    g_test_add_func("/transients/planting", test_planting);
    g_test_add_func("/transients/planting-needs-eeg", test_planting_needs_eeg);
    return g_test_run();
}
