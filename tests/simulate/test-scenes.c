/* Scenes as they are stored, and the signal that a stored one gives. */
#include "lines.h"

#include "simulate/cases.h"
#include "simulate/people.h"
#include "simulate/scene-json.h"

#include <string.h>

/* Studies hold scenes, not samples. If this fails, a change has altered what their raters saw: keep the old
 * synthesis for version 1 and raise TW_SIM_VERSION. Each figure weighs every sample of 2 s of all signals. */
static void test_version_1_replays(void)
{
    static const double expected[] = {-3398.42, -1024.16, -214.97,  -1693.38, 740.45,   2584.27,  -140.93,
                                      -704.93,  1964.38,  889.60,   3169.86,  -1934.73, -1460.96, 39.61,
                                      -1107.91, -2823.97, -1788.94, -4136.58, -2606.44, -1506.54};
    g_autofree char *path = tw_test_source("fixtures/v1/scene.json");
    TwSimScene scene;
    g_assert_true(tw_sim_scene_load(path, &scene, NULL));
    g_autoptr(TwRecording) recording = simulated(&scene);
    for (guint part = 0; part < G_N_ELEMENTS(expected); part++) {
        double sum = 0;
        for (guint signal = 0; signal < tw_recording_n_signals(recording); signal++) {
            float values[400], *row = values;
            g_assert_true(tw_recording_read(recording, &signal, 1, part * 400, 400, &row, NULL));
            for (guint i = 0; i < 400; i++)
                sum += values[i] * sin(0.01 * i * i + signal * signal);
        }
        g_assert_cmpfloat_with_epsilon(sum, expected[part], 0.1);
    }
}

static TwSimScene any_scene(guint32 seed)
{
    if (seed % 3 == 0)
        return tw_sim_person(seed % TW_SIM_N_PERSON_KINDS, seed, 4);
    if (seed % 3 == 1)
        return tw_sim_person_of_grade(1 + seed % 31 / 10.0, seed, 4);
    return tw_sim_person_with(seed % TW_SIM_N_TRANSIENT_KINDS, seed % 11 / 10.0, seed, 2, 4);
}

static void test_text_loses_nothing(void)
{
    for (guint32 seed = 0; seed < 600; seed++) {
        g_autoptr(GError) error = NULL;
        TwSimScene scene = any_scene(G_MAXUINT32 - seed), again;
        g_autofree char *text = tw_sim_scene_to_text(&scene);
        tw_sim_scene_from_text(text, &again, &error);
        g_assert_no_error(error);
        g_autofree char *text_again = tw_sim_scene_to_text(&again);
        g_assert_cmpstr(text, ==, text_again);
        if (seed >= 24)
            continue;
        g_autoptr(TwRecording) first = simulated(&scene);
        g_autoptr(TwRecording) second = simulated(&again);
        g_assert_cmpfloat(largest_difference(first, second, "T3-O2", 0, 4), ==, 0);
    }
}

static void test_bad_scenes(void)
{
    static const char *const cases[][2] = {
        {"{\"version\": 2, \"novelty\": 1}", "newer version"},
        {"{\"rate_hz\": 250.5}", "whole number"},
        {"{\"duration_s\": 1e9}", "duration_s"},
        {"{\"seed\": -1}", "seed"},
        {"{\"beta_uv\": \"high\"}", "beta_uv"},
        {"{\"dominant\": {\"frequncy_hz\": 9}}", "frequncy_hz"},
        {"{\"dominant\": []}", "dominant"},
        {"{\"activities\": [{\"electrodes\": [\"X9\"]}]}", "X9"},
        {"{\"activities\": [{}, {}, {}, {}, {}, {}, {}, {}, {}]}", "activities"},
        {"{\"transients\": [{\"kind\": \"mu\"}]}", "no kind of transient"},
        {"{\"transients\": [{\"kind\": \"spike\", \"count\": 0}]}", "count"},
        {"{\"transients\": [{\"kind\": \"spike\", \"every_s\": 0.001}]}", "every_s"},
        {"{\"duration_s\": 259200, \"transients\": [{\"kind\": \"spike\", \"every_s\": 0.4}]}", "events"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        TwSimScene scene;
        g_assert_false(tw_sim_scene_from_text(cases[i][0], &scene, &error));
        tw_assert_contains(error->message, cases[i][1]);
    }
}

static void test_every_case_holds_its_namesake(void)
{
    for (TwSimKind kind = 0; kind <= TW_SIM_BETA; kind++) {
        TwSimScene scene;
        const char *name = kind == TW_SIM_POSTERIOR_RHYTHM ? TW_SIM_DEFAULT_CASE : tw_sim_kind_name(kind);
        g_assert_true(tw_sim_case(name, 3, 30, &scene, NULL));
        g_autoptr(GArray) planted = tw_sim_planted(&scene);
        guint found = 0;
        for (guint i = 0; i < planted->len; i++)
            found += g_array_index(planted, TwSimPlanted, i).kind == kind;
        g_assert_cmpuint(found, >=, kind < TW_SIM_N_TRANSIENT_KINDS ? 3 : 1);
    }
    for (guint i = 0; i < tw_sim_n_cases(); i++) {
        TwSimScene scene;
        g_assert_nonnull(tw_sim_case_description(i));
        g_assert_true(tw_sim_case(tw_sim_case_name(i), i, 2, &scene, NULL));
        g_autoptr(TwRecording) recording = simulated(&scene);
        g_assert_cmpfloat(rms_of(recording, "O1-A1", 0, 2), >, 1);
    }
}

static void test_command(void)
{
    g_autofree char *path = tw_test_scratch("spike.edf");
    g_autoptr(JsonObject) told =
        tw_test_cli_json("simulate", path, "--case", "spike", "--seed", "9", "--duration", "20", NULL);
    g_autoptr(TwRecording) file = tw_recording_open(path, NULL);
    g_assert_cmpfloat(tw_recording_duration_s(file), ==, 20);
    JsonArray *planted = json_object_get_array_member(told, "planted");
    guint spikes = 0;
    for (guint i = 0; i < json_array_get_length(planted); i++) {
        JsonObject *one = json_array_get_object_element(planted, i);
        if (strcmp(json_object_get_string_member(one, "kind"), "spike") != 0)
            continue;
        g_assert_cmpstr(json_object_get_string_member(one, "channel"), ==, "T3");
        g_assert_cmpfloat(value_at(file, "T3-AVG", json_object_get_double_member(one, "time_s")), <, -60);
        spikes++;
    }
    g_assert_cmpuint(spikes, ==, 2);

    TwSimScene scene;
    g_assert_true(tw_sim_scene_from_json(json_object_get_object_member(told, "scene"), &scene, NULL));
    g_autoptr(TwRecording) replay = simulated(&scene);
    g_assert_cmpfloat(largest_difference(file, replay, "T3", 0, 20), <, 0.2);

    g_autofree char *copy_path = tw_test_scratch("planted.edf");
    g_assert_cmpint(
        tw_test_cli(NULL, NULL, "simulate", copy_path, "--case", "vertex-wave", "--into", path, NULL), ==, 0);
    g_autoptr(TwRecording) copy = tw_recording_open(copy_path, NULL);
    g_autoptr(GArray) notes = tw_recording_annotations(copy, NULL, NULL, NULL);
    tw_assert_contains(g_array_index(notes, TwAnnotation, 1).text, "Planted vertex-wave");
    g_assert_cmpfloat(value_at(copy, "Cz", 5) - value_at(file, "Cz", 5), <, -100);
}

static void test_command_usage(void)
{
    g_autoptr(JsonObject) list = tw_test_cli_json("simulate", "--list", NULL);
    g_assert_cmpuint(json_array_get_length(json_object_get_array_member(list, "cases")), ==,
                     tw_sim_n_cases());
    g_autofree char *path = tw_test_scratch("never.edf");
    g_autofree char *message = NULL;
    g_assert_cmpint(tw_test_cli(NULL, &message, "simulate", path, "--case", "spoke", NULL), ==, 2);
    tw_assert_contains(message, "spoke");
    g_assert_cmpint(tw_test_cli(NULL, NULL, "simulate", path, "--duration", "-3", NULL), ==, 2);
    g_assert_cmpint(tw_test_cli(NULL, NULL, "simulate", NULL), ==, 2);
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/scenes/version-1-replays", test_version_1_replays);
    g_test_add_func("/scenes/text-loses-nothing", test_text_loses_nothing);
    g_test_add_func("/scenes/bad", test_bad_scenes);
    g_test_add_func("/scenes/every-case-holds-its-namesake", test_every_case_holds_its_namesake);
    g_test_add_func("/scenes/command", test_command);
    g_test_add_func("/scenes/command-usage", test_command_usage);
    return g_test_run();
}
