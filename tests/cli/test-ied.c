#include "analysis/ied/analyses.h"
#include "formats/model-file.h"
#include "recording/edf-writer.h"
#include "simulate/simulate.h"
#include "stats/random.h"
#include "study/scores/ied-panel.h"
#include "support/support.h"

#include <math.h>

enum { N_FILES = 4, PER_FILE = 12, N_EVENTS = N_FILES * PER_FILE, N_RATERS = 3 };

static TwSimPlanted planted[N_EVENTS];

static void make_recordings(void)
{
    for (guint file = 0; file < N_FILES; file++) {
        TwSimScene scene = tw_sim_scene_default(file + 1, 3 * PER_FILE + 2);
        for (guint i = 0; i < PER_FILE; i++) {
            guint32 seed = 100 * file + i;
            double time_s = 2 + 3 * i, background_uv = tw_sim_background_uv(&scene);
            TwSimTransient wave = tw_sim_transient_random(i % 3 ? TW_SIM_SPIKE : TW_SIM_ELECTRODE_POP, seed,
                                                          time_s, (double)i / PER_FILE, background_uv);
            tw_sim_scene_add_transient(&scene, wave);
            planted[file * PER_FILE + i] =
                (TwSimPlanted){.peak_s = time_s,
                               .electrode = wave.electrode,
                               .score = tw_sim_transient_score(&wave, background_uv)};
        }
        g_autofree char *name = g_strdup_printf("%u.edf", file), *path = tw_test_scratch(name);
        g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
        g_assert_true(tw_edf_write(recording, path, NULL, NULL, NULL, NULL));
    }
}

static void append_place(GString *table, guint event)
{
    g_string_append_printf(table, "%u.edf,%.0f,%s", event / PER_FILE, planted[event].peak_s,
                           tw_electrode_name(planted[event].electrode));
}

/* A row for each score, or with `wide` a column for each rater. */
static char *write_panel(const char *name, guint n_events, gboolean wide)
{
    g_autoptr(GString) table =
        g_string_new(wide ? "file,time_s,channel,A,B,C\n" : "file,time_s,channel,rater,score\n");
    g_autoptr(gsl_rng) random = tw_random_new(1, 0);
    for (guint event = 0; event < n_events; event++)
        for (guint rater = 0; rater < N_RATERS; rater++) {
            double score = round(planted[event].score + gsl_ran_gaussian(random, 0.6));
            if (!wide || rater == 0)
                append_place(table, event);
            if (!wide)
                g_string_append_printf(table, ",%c", 'A' + rater);
            g_string_append_printf(table, ",%.0f%s", CLAMP(score, 1, 5),
                                   !wide || rater == N_RATERS - 1 ? "\n" : "");
        }
    return tw_test_write(name, table->str);
}

static double number(JsonObject *object, const char *key)
{
    return json_object_get_double_member(object, key);
}

static JsonObject *event_at(JsonObject *result, guint index)
{
    return json_array_get_object_element(json_object_get_array_member(result, "events"), index);
}

#define assert_fails(status, cause, ...)                                                                     \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        g_autofree char *message = NULL;                                                                     \
        g_assert_cmpint(tw_test_cli(NULL, &message, "ied", __VA_ARGS__, NULL), ==, status);                  \
        tw_assert_contains(message, cause);                                                                  \
    }                                                                                                        \
    G_STMT_END

static void test_train_and_score(void)
{
    g_autofree char *table = write_panel("panel.csv", N_EVENTS, FALSE),
                    *model = tw_test_scratch("model.json");
    g_autoptr(JsonObject) trained = tw_test_cli_json("ied", "train", table, "--out", model, NULL);
    JsonObject *validation = json_object_get_object_member(trained, "validation");
    g_assert_cmpfloat(number(validation, "nrmse"), <, 0.65);
    g_assert_cmpfloat(number(validation, "spearman"), >, 0.7);
    g_assert_cmpfloat(number(validation, "roc_auc"), >, 0.85);
    g_assert_cmpint(json_object_get_int_member(trained, "folds"), ==, N_FILES);
    g_assert_cmpuint(json_array_get_length(json_object_get_array_member(trained, "selected")), >, 0);

    g_autofree char *events = tw_test_write("events.csv", "Time (s);FILE\n35,0;1.edf\n2;0.edf\n");
    g_autoptr(JsonObject) scored = tw_test_cli_json("ied", "score", events, "--model", model, NULL);
    g_assert_cmpstr(json_object_get_string_member(event_at(scored, 0), "file"), ==, "1.edf");
    g_assert_cmpfloat(number(event_at(scored, 0), "score"), >, 4);
    g_assert_cmpfloat(number(event_at(scored, 1), "score"), <, 2);
    g_assert_cmpfloat(number(event_at(scored, 0), "disagreement"), >=, 0);
    tw_assert_contains(json_object_get_string_member(scored, "model"), "panel.csv");

    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(model, &text, NULL, NULL));
    text[strlen(text) / 2] ^= 1;
    g_autofree char *damaged = tw_test_write("damaged.json", text);
    assert_fails(1, "damaged", "score", events, "--model", damaged);
}

static void test_shuffled_and_analyses(void)
{
    g_autofree char *long_table = write_panel("long.csv", N_EVENTS, FALSE),
                    *wide_table = write_panel("wide.csv", N_EVENTS, TRUE);
    g_autoptr(TwLoadedPanel) loaded = tw_ied_panel_load(long_table, NULL, NULL, NULL),
                             wide = tw_ied_panel_load(wide_table, NULL, NULL, NULL);
    g_assert_cmpmem(loaded->scores, sizeof(double) * N_EVENTS * N_RATERS, wide->scores,
                    sizeof(double) * wide->panel.n_events * wide->panel.n_raters);

    TwIedOptions options = TW_IED_DEFAULT_OPTIONS;
    options.dual_tree = options.portable = TRUE;
    g_autoptr(GArray) families = tw_ied_correlate_families(&loaded->panel, &options, NULL);
    g_assert_cmpstr(g_array_index(families, TwIedCorrelation, 0).family, ==, "cue");
    g_assert_cmpfloat(g_array_index(families, TwIedCorrelation, 0).score_rho, >, 0.6);
    TwIedComparison comparison;
    g_assert_true(tw_ied_compare_inputs(&loaded->panel, &options, &comparison, NULL, NULL));
    double of_all = comparison.rmse[TW_IED_NORMALIZE_LOCAL][TW_IED_INPUT_SELECTED], of_one, spread;
    g_assert_true(tw_ied_group_error(&loaded->panel, (gboolean[]){TRUE, FALSE, FALSE}, &options, &of_one,
                                     &spread, NULL, NULL));
    g_assert_cmpfloat(of_all, <, of_one);

    g_autoptr(gsl_rng) random = tw_random_new(2, 0);
    gsl_ran_shuffle(random, loaded->scores, N_EVENTS, N_RATERS * sizeof(double));
    g_autoptr(TwIedTraining) training = tw_ied_train(&loaded->panel, &TW_IED_DEFAULT_OPTIONS, NULL, NULL);
    g_assert_cmpfloat(training->score.validation.nrmse, >, 0.95);
}

static void test_bad_tables(void)
{
    g_autofree char *model = tw_test_scratch("none.json"), *few = write_panel("few.csv", 20, FALSE);
    g_autofree char *edge = tw_test_write("edge.csv", "file,time_s\n0.edf,5\n0.edf,0.1\n");
    g_autofree char *label = tw_test_write("label.csv", "file,time_s,label\n0.edf,5,2\n");
    assert_fails(1, "Too few scored events", "train", few, "--out", model);
    assert_fails(1, "line 3: 0.edf: The event at 0.1 s is too near", "score", edge);
    assert_fails(1, "neither 0 nor 1", "score", label);
    assert_fails(2, "--out", "train", few);

    g_autoptr(GString) alike = g_string_new("file,time_s,channel,label\n");
    for (guint event = 0; event < N_EVENTS; event++) {
        append_place(alike, event);
        g_string_append(alike, ",1\n");
    }
    g_autofree char *same = tw_test_write("same.csv", alike->str);
    assert_fails(1, "same score", "train", same, "--out", model);
    g_assert_false(g_file_test(model, G_FILE_TEST_EXISTS));
}

static void test_features_and_detect(void)
{
    g_autofree char *path = tw_test_scratch("0.edf"), *matrix = tw_test_scratch("f.npy");
    g_autoptr(JsonObject) result = tw_test_cli_json("ied", "features", path, "--time", "35", NULL);
    g_assert_cmpuint(json_object_get_size(json_object_get_object_member(result, "cues")), ==, TW_IED_N_CUES);
    g_assert_cmpuint(json_object_get_size(json_object_get_object_member(result, "features")), ==, 4553);
    assert_fails(2, "normalisation", "features", path, "--time", "35", "--normalize", "some");

    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < 2 * 128; i++)
        g_string_append_printf(text, "%d\n", i < 128 ? 7 : -3);
    g_autofree char *waves = tw_test_write("waves.txt", text->str), *bytes = NULL;
    g_autoptr(JsonObject) names = tw_test_cli_json("ied", "features", "--waveforms", waves, "--only", "dwt",
                                                   "--normalize", "none", "--out", matrix, NULL);
    g_assert_cmpstr(json_array_get_string_element(json_object_get_array_member(names, "names"), 1), ==,
                    "dwt.db1.a1.max");
    gsize length;
    g_assert_true(g_file_get_contents(matrix, &bytes, &length, NULL));
    g_assert_cmpuint(length, ==, 128 + sizeof(float) * 2 * 2120);
    tw_assert_contains(bytes + 10, "'shape': (2, 2120)");
    g_assert_cmpfloat_with_epsilon(((float *)(bytes + 128))[2120 + 1], -3, 1e-5);

    g_autoptr(JsonObject) found = tw_test_cli_json("ied", "detect", path, "--threshold", "4", NULL);
    guint count = json_array_get_length(json_object_get_array_member(found, "events"));
    g_assert_cmpfloat_with_epsilon(number(event_at(found, count - 1), "time_s"), 35, 0.03);
    assert_fails(2, "between 1 and 5", "detect", path, "--threshold", "6");
}

/* A stored model must score as it did, so this also pins what the cues and features mean. */
static void test_version_1_model(void)
{
    g_autofree char *path = tw_test_source("fixtures/v1/ied-model.json");
    g_autoptr(TwIedModel) model = tw_ied_model_load(path, NULL);
    g_assert_nonnull(model);
    TwSimScene scene = tw_sim_scene_default(9, 10);
    tw_sim_scene_add_transient(&scene, tw_sim_transient_typical(TW_SIM_SHARP_WAVE, 5));
    g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
    TwIedEvent event;
    g_assert_true(tw_ied_measure(recording, 5, NULL, &event, NULL));
    g_assert_cmpfloat_with_epsilon(tw_ied_score(model, &event).unbounded, 4.3888, 0.005);

    g_autoptr(JsonBuilder) json = tw_model_file_begin("ied", 2);
    g_autoptr(GBytes) newer = tw_model_file_finish(json);
    g_autoptr(GError) error = NULL;
    g_assert_null(tw_ied_model_parse(newer, "m", &error));
    tw_assert_contains(error->message, "newer");
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    make_recordings();
    g_test_add_func("/ied/train-and-score", test_train_and_score);
    g_test_add_func("/ied/shuffled-and-analyses", test_shuffled_and_analyses);
    g_test_add_func("/ied/bad-tables", test_bad_tables);
    g_test_add_func("/ied/features-and-detect", test_features_and_detect);
    g_test_add_func("/ied/version-1-model", test_version_1_model);
    return g_test_run();
}
