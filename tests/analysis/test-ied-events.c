#include "analysis/ied/likeness.h"
#include "montage/montage.h"
#include "montage/stretch.h"
#include "recording/edf-writer.h"
#include "simulate/people.h"
#include "simulate/simulate.h"
#include "support/support.h"

#include <math.h>

#define PEAK_S 5.0

static TwRecording *simulate(TwSimTransient transient, guint32 seed, double duration_s)
{
    TwSimScene scene = tw_sim_scene_default(seed, duration_s);
    tw_sim_scene_add_transient(&scene, transient);
    return tw_simulate(&scene, NULL);
}

static TwIedEvent measure(TwRecording *recording, double time_s, const char *channel)
{
    TwIedEvent event;
    g_autoptr(GError) error = NULL;
    tw_ied_measure(recording, time_s, channel, &event, &error);
    g_assert_no_error(error);
    return event;
}

static GArray *detect(TwRecording *recording, double threshold)
{
    return tw_ied_detect(recording, NULL, NULL, threshold, NULL, NULL, NULL);
}

/* The recording at another rate, as these derivations, each labelled by its electrode unless `as_pairs`. */
static TwRecording *rederive(TwRecording *recording, const GPtrArray *derivations, double rate_hz,
                             gboolean as_pairs)
{
    g_autoptr(TwStretch) stretch =
        tw_stretch_read(recording, derivations, 0, tw_recording_duration_s(recording),
                        &(TwFilterSettings){.rate_hz = rate_hz}, NULL);
    gsize count = stretch->traces[0].count;
    g_autofree float *samples = g_new(float, count * derivations->len);
    g_autofree const char **labels = g_new(const char *, derivations->len);
    for (guint i = 0; i < derivations->len; i++) {
        const TwDerivation *derivation = derivations->pdata[i];
        labels[i] = as_pairs ? derivation->name : tw_electrode_name(derivation->active);
        memcpy(samples + i * count, stretch->traces[i].values, count * sizeof *samples);
    }
    return tw_recording_new(labels, derivations->len, rate_hz, samples, count, NULL);
}

static TwRecording *rereference(TwRecording *recording, TwElectrode reference, double rate_hz)
{
    g_autoptr(GPtrArray) derivations = tw_derivations_new();
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++) {
        TwDerivation *line =
            tw_derivation_new_for_signal(recording, tw_recording_find_electrode(recording, electrode));
        line->terms = g_renew(TwTerm, line->terms, ++line->n_terms);
        line->terms[1] = (TwTerm){tw_recording_find_electrode(recording, reference), -1};
        g_ptr_array_add(derivations, line);
    }
    return rederive(recording, derivations, rate_hz, FALSE);
}

static void test_cues_follow_their_causes(void)
{
    static const struct {
        TwIedCue cue;
        gsize member;
        double weak, strong;
    } causes[] = {
        {TW_IED_SHARPNESS, offsetof(TwSimTransient, sharpness), 0, 1},
        {TW_IED_DURATION, offsetof(TwSimTransient, duration_s), 0.1, 0.04},
        {TW_IED_ASYMMETRY, offsetof(TwSimTransient, asymmetry), 0, 0.9},
        {TW_IED_ASYMMETRY, offsetof(TwSimTransient, asymmetry), 0, -0.9},
        {TW_IED_SLOW_WAVE, offsetof(TwSimTransient, slow_wave), 0, 0.8},
        {TW_IED_DISRUPTION, offsetof(TwSimTransient, amplitude_uv), 30, 160},
        {TW_IED_FIELD, offsetof(TwSimTransient, field), 0, 1.2},
    };
    const int n_seeds = 4;
    for (guint i = 0; i < G_N_ELEMENTS(causes); i++) {
        double gain = 0;
        for (int run = 0; run < 2 * n_seeds; run++) {
            TwSimTransient wave = tw_sim_transient_typical(TW_SIM_SHARP_WAVE, PEAK_S);
            G_STRUCT_MEMBER(double, &wave, causes[i].member) = run % 2 ? causes[i].strong : causes[i].weak;
            g_autoptr(TwRecording) recording = simulate(wave, 1 + run / 2, 10);
            gain += (run % 2 ? 1 : -1) * measure(recording, PEAK_S, "F8").cues[causes[i].cue] / n_seeds;
        }
        g_test_message("%s gains %.2f", tw_ied_cue_id(causes[i].cue), gain);
        g_assert_cmpfloat(gain, >, 0.15);
    }
}

static void test_finds_peak_and_channel(void)
{
    g_autoptr(TwRecording) recording = simulate(tw_sim_transient_typical(TW_SIM_SPIKE, PEAK_S), 1, 10);
    static const char *const names[] = {NULL, "t7", "T3-AVG", "T3-A1", "F7-T3", "EEG T3-REF"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        TwIedEvent event = measure(recording, PEAK_S - 0.015, names[i]);
        g_assert_cmpstr(event.derivation, ==, "T3-AVG");
        g_assert_cmpfloat_with_epsilon(event.time_s, PEAK_S, 0.005);
        g_assert_cmpint(event.shape.polarity, ==, -1);
        g_assert_cmpfloat(tw_ied_score(NULL, &event).score, >, 4);
    }
}

static void assert_refused(TwRecording *recording, double time_s, const char *channel, const char *cause)
{
    TwIedEvent event;
    g_autoptr(GError) error = NULL;
    g_assert_false(tw_ied_measure(recording, time_s, channel, &event, &error));
    tw_assert_contains(error->message, cause);
}

static void test_refusals(void)
{
    g_autoptr(TwRecording) recording = simulate(tw_sim_transient_typical(TW_SIM_SPIKE, PEAK_S), 1, 10);
    assert_refused(recording, 0.1, NULL, "edge");
    assert_refused(recording, 9.9, NULL, "edge");
    assert_refused(recording, 1e30, NULL, "outside");
    assert_refused(recording, NAN, NULL, "outside");
    assert_refused(recording, PEAK_S, "X9", "no channel “X9”");
    g_assert_true(isfinite(tw_ied_score(NULL, (TwIedEvent[]){measure(recording, 0.25, NULL)}).unbounded));

    g_autofree float *zeros = g_new0(float, 3000);
    g_autoptr(TwRecording) flat =
        tw_recording_new((const char *const[]){"C3", "Cz", "C4"}, 3, 100, zeros, 1000, NULL);
    g_autoptr(TwRecording) heart = tw_recording_new((const char *const[]){"ECG"}, 1, 100, zeros, 1000, NULL);
    assert_refused(flat, PEAK_S, "Cz", "flat");
    assert_refused(heart, PEAK_S, NULL, "no EEG");
    g_autoptr(GArray) none = detect(flat, 1);
    g_assert_cmpuint(none->len, ==, 0);
}

/* Across the seam of two pieces too, each discharge is one detection, and scores as it does alone. */
static void test_detection(void)
{
    TwSimScene scene = tw_sim_scene_default(3, 130);
    scene.artifacts = (TwSimArtifacts){.blinks_per_min = 12,
                                       .muscle_bursts_per_min = 4,
                                       .pops_per_min = 3,
                                       .ecg_uv = 15,
                                       .mains_uv = 10,
                                       .mains_hz = 50};
    static const double times_s[] = {0.5, 20, 55, 90, 120.25, 129.4};
    for (guint i = 0; i < G_N_ELEMENTS(times_s); i++)
        tw_sim_scene_add_transient(
            &scene, tw_sim_transient_typical(i % 2 ? TW_SIM_SHARP_WAVE : TW_SIM_SPIKE, times_s[i]));
    g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
    g_autoptr(GArray) found = detect(recording, TW_IED_THRESHOLD);
    g_assert_cmpuint(found->len, ==, G_N_ELEMENTS(times_s));
    g_autofree guint *groups = tw_ied_group_by_likeness((TwIedDetection *)found->data, found->len);
    for (guint i = 0; i < found->len; i++) {
        const TwIedDetection *each = &g_array_index(found, TwIedDetection, i);
        TwIedEvent event = measure(recording, each->time_s, each->channel);
        g_assert_cmpfloat_with_epsilon(each->time_s, times_s[i], 0.05);
        g_assert_cmpfloat_with_epsilon(tw_ied_score(NULL, &event).score, each->score.score, 0.01);
        g_assert_true((groups[i] == groups[0]) == (i % 2 == 0));
    }

    g_autoptr(GPtrArray) chain = tw_montage_resolve(tw_montage_find("longitudinal"), recording, NULL);
    g_autoptr(TwRecording) pairs = rederive(recording, chain, 256, TRUE);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) in_pairs =
        tw_ied_detect(pairs, NULL, &(TwSpan){50, 60}, TW_IED_THRESHOLD, warnings, NULL, NULL);
    g_assert_cmpuint(in_pairs->len, ==, 1);
    tw_assert_contains((char *)warnings->pdata[0], "as recorded");
}

static void test_gap(void)
{
    g_autoptr(TwRecording) whole = simulate(tw_sim_transient_typical(TW_SIM_SPIKE, PEAK_S), 1, 12);
    g_autoptr(TwRecording) recording = NULL;
    g_autofree char *path = tw_test_scratch("gap.edf");
    g_assert_true(tw_edf_write(whole, path, NULL, NULL, NULL, NULL));

    /* The later records are stamped 20 s on, which makes the file EDF+D. */
    g_autofree char *bytes = NULL;
    gsize length;
    g_assert_true(g_file_get_contents(path, &bytes, &length, NULL));
    bytes[196] = 'D';
    for (int second = 10; second < 12; second++) {
        g_autofree char *stamp = g_strdup_printf("+%d\x14\x14", second);
        char *at = memmem(bytes, length, stamp, strlen(stamp));
        g_assert_nonnull(at);
        at[1] = '3';
    }
    g_assert_true(g_file_set_contents(path, bytes, (gssize)length, NULL));
    recording = tw_recording_open(path, NULL);
    assert_refused(recording, 20, NULL, "in a gap");
    assert_refused(recording, 30.1, NULL, "too near a gap");
    g_assert_true(isfinite(tw_ied_score(NULL, (TwIedEvent[]){measure(recording, 30.5, NULL)}).unbounded));
    g_autoptr(GArray) found = detect(recording, TW_IED_THRESHOLD);
    g_assert_cmpuint(found->len, ==, 1);
}

static TwRecording *open_shared(const char *name)
{
    g_autofree char *relative = g_strdup_printf("eeg/%s.edf", name), *path = tw_test_shared(relative);
    return path ? tw_recording_open(path, NULL) : NULL;
}

static void test_rate_and_reference(void)
{
    g_autoptr(TwRecording) recording = open_shared("patterns-50s/p07");
    if (!recording)
        return;
    g_autoptr(GArray) candidates = tw_ied_find_candidates(recording, NULL, 15, NULL, NULL);
    g_autoptr(TwRecording) at_256 = rereference(recording, TW_CZ, 256),
                           at_500 = rereference(recording, TW_FP1, 500);
    g_assert_cmpuint(candidates->len, ==, 15);
    for (guint i = 0; i < candidates->len; i++) {
        const TwIedDetection *each = &g_array_index(candidates, TwIedDetection, i);
        TwIedEvent events[] = {measure(at_256, each->time_s, each->channel),
                               measure(at_500, each->time_s, each->channel)};
        for (guint j = 0; j < G_N_ELEMENTS(events); j++)
            g_assert_cmpfloat_with_epsilon(tw_ied_score(NULL, &events[j]).score, each->score.score, 0.1);
    }
}

/* None of these people is in the shipped model. */
static void test_real_recordings(void)
{
    static const struct {
        const char *name;
        guint least, most;
    } people[] = {
        {"patterns-10s/p05", 3, 12},
        {"patterns-10s/p09", 4, 12},
        {"patterns-50s/p05", 25, 60},
        {"patterns-50s/p11", 5, 50},
        {"students/s25", 0, 0},
        {"depression/healthy01-open", 0, 0},
        {"depression/healthy11-closed", 0, 0},
    };
    for (guint i = 0; i < G_N_ELEMENTS(people); i++) {
        g_autoptr(TwRecording) recording = open_shared(people[i].name);
        if (!recording)
            return;
        g_autoptr(GArray) found = detect(recording, TW_IED_THRESHOLD);
        g_test_message("%s: %u", people[i].name, found->len);
        g_assert_true(found->len >= people[i].least && found->len <= people[i].most);
    }
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/ied/events/cues-follow-their-causes", test_cues_follow_their_causes);
    g_test_add_func("/ied/events/peak-and-channel", test_finds_peak_and_channel);
    g_test_add_func("/ied/events/refusals", test_refusals);
    g_test_add_func("/ied/events/detection", test_detection);
    g_test_add_func("/ied/events/gap", test_gap);
    g_test_add_func("/ied/events/rate-and-reference", test_rate_and_reference);
    g_test_add_func("/ied/events/real-recordings", test_real_recordings);
    return g_test_run();
}
