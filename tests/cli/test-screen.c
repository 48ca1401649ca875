#include "analysis/screening/labels.h"
#include "support/cohort.h"

static char *ward, *healthy, *slow, *brief, *model;

static JsonObject *result_at(JsonObject *json, guint index)
{
    return json_array_get_object_element(json_object_get_array_member(json, "results"), index);
}

static const char *label_at(JsonObject *json, guint index)
{
    return json_object_get_string_member(result_at(json, index), "label");
}

static double probability_at(JsonObject *json, guint index)
{
    return json_object_get_double_member(result_at(json, index), "probability");
}

static double figure(JsonObject *json, const char *validation, const char *key)
{
    return json_object_get_double_member(json_object_get_object_member(json, validation), key);
}

static char *contents(const char *path)
{
    char *text;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static void test_train_and_predict(gconstpointer method)
{
    g_autoptr(JsonObject) trained =
        tw_test_cli_json("screen", "train", ward, "--method", method, "--out", model, NULL);
    g_assert_cmpfloat(figure(trained, "validation", "recordings"), ==, 16);
    g_assert_cmpfloat(figure(trained, "validation", "roc_auc"), >, 0.8);
    g_assert_cmpfloat_with_epsilon(
        figure(trained, "validation", "error"),
        1 - (figure(trained, "validation", "sensitivity") + figure(trained, "validation", "specificity")) / 2,
        1e-9);
    JsonArray *refused = json_object_get_array_member(trained, "refused");
    g_assert_cmpuint(json_array_get_length(refused), ==, 1);
    tw_assert_contains(json_array_get_string_element(refused, 0), "brief.edf");

    g_autoptr(JsonObject) opinions =
        tw_test_cli_json("screen", "predict", healthy, slow, "--model", model, NULL);
    g_assert_cmpstr(label_at(opinions, 0), ==, "normal");
    g_assert_cmpstr(label_at(opinions, 1), ==, "abnormal");
    tw_assert_contains(json_object_get_string_member(opinions, "trained_on"), "ward");

    g_autofree char *first = contents(model);
    g_assert_cmpint(
        tw_test_cli(NULL, NULL, "screen", "train", ward, "--method", method, "--out", model, NULL), ==, 0);
    g_autofree char *second = contents(model);
    g_assert_true(g_str_equal(first, second));
}

static void test_positive_label_and_plots(void)
{
    g_autofree char *plots = tw_test_scratch("plots");
    g_autoptr(JsonObject) trained =
        tw_test_cli_json("screen", "train", ward, "--method", "forest", "--positive", "Normal", "--tuning",
                         "--plots", plots, "--out", model, NULL);
    g_assert_cmpuint(json_object_get_size(json_object_get_object_member(trained, "tuning")), ==, 3);
    for (const char *const *name =
             (const char *const[]){"roc", "confusion", "trees", "dimensions", "channel", NULL};
         *name; name++) {
        g_autofree char *path = g_strdup_printf("%s/%s.pdf", plots, *name), *text = contents(path);
        g_assert_true(g_str_has_prefix(text, "%PDF"));
    }
    g_autoptr(JsonObject) opinions =
        tw_test_cli_json("screen", "predict", healthy, slow, "--model", model, NULL);
    g_assert_cmpfloat(probability_at(opinions, 0), >, 0.5);
    g_assert_cmpfloat(probability_at(opinions, 1), <, 0.5);
}

static void test_triage_tree(void)
{
    tw_test_add_people("tree", "normal", "normal", 8);
    tw_test_add_people("tree", "functional", "beta", 8);
    tw_test_add_people("tree", "lateral", "focal-slowing", 8);
    tw_test_add_people("tree", "global", "diffuse-slowing", 8);
    g_autofree char *tree = tw_test_scratch("tree");
    g_autoptr(JsonObject) trained = tw_test_cli_json("triage", "train", tree, "--out", model, NULL);
    JsonArray *levels = json_object_get_array_member(trained, "levels");
    g_assert_cmpuint(json_array_get_length(levels), ==, 3);
    for (guint i = 0; i < 3; i++) {
        JsonObject *level = json_array_get_object_element(levels, i);
        g_assert_cmpfloat(figure(level, "validation", "recordings"), ==, 32 - 8 * i);
        g_assert_cmpfloat(figure(level, "validation", "roc_auc"), >, 0.8);
        g_assert_cmpfloat(figure(level, "classical_validation", "roc_auc"), >, 0.8);
    }
    g_autofree char *focal = tw_test_simulate("focal.edf", "focal-slowing", 1, 6);
    g_autoptr(JsonObject) opinions =
        tw_test_cli_json("triage", "predict", healthy, slow, focal, "--model", model, NULL);
    g_assert_cmpstr(label_at(opinions, 0), ==, "normal");
    g_assert_cmpstr(label_at(opinions, 1), ==, "global");
    g_assert_cmpstr(label_at(opinions, 2), ==, "lateral");

    g_autoptr(JsonObject) measured = tw_test_cli_json("triage", "features", slow, "--model", model, NULL);
    g_assert_cmpuint(json_object_get_size(json_object_get_object_member(measured, "features")), ==, 615 + 24);
    g_assert_cmpfloat(figure(measured, "z_scores", "absolute_power_delta_Fz"), >, 2);
}

static void test_a_batch_goes_on(void)
{
    g_autofree char *out = NULL, *err = NULL;
    g_assert_cmpint(tw_test_cli(&out, &err, "screen", "predict", healthy, brief, slow, NULL), ==, 1);
    tw_assert_contains(out, "healthy.edf: Normal");
    tw_assert_contains(out, "slow.edf: Abnormal");
    tw_assert_contains(out, "not a diagnosis");
    tw_assert_contains(err, "brief.edf: ");
    tw_assert_contains(err, "short");
}

static void assert_table_refused(const char *rows, const char *reason)
{
    g_autoptr(GString) text = g_string_new(rows);
    g_string_replace(text, ".edf", "_s001_t000.edf", 0);
    g_string_prepend(text, "File;Label;Subject\n");
    g_autofree char *table = tw_test_write("ward/table.csv", text->str),
                    *kept = tw_test_write("kept.json", "kept");
    for (const char *const *command = (const char *const[]){"screen", "triage", NULL}; *command; command++) {
        g_autofree char *err = NULL;
        g_assert_cmpint(tw_test_cli(NULL, &err, *command, "train", table, "--out", kept, NULL), ==, 1);
        tw_assert_contains(err, reason);
    }
    g_autofree char *after = contents(kept);
    g_assert_cmpstr(after, ==, "kept");
}

static void test_tables_that_cannot_train(void)
{
    assert_table_refused("normal/normal0.edf;normal\nnormal/normal1.edf;Normal\n", "single class");
    assert_table_refused("normal/normal0.edf;a;1\nnormal/normal1.edf;a;2\nnormal/normal2.edf;a;3\n"
                         "normal/normal3.edf;b;4\nnormal/normal4.edf;b;4\nnormal/normal5.edf;b;5\n",
                         "Too few subjects to validate: “b” has 2");
    assert_table_refused("x.edf;a\ny.edf;b\nz.edf;c\n", "more than two labels: a, b, c");
    assert_table_refused("x.edf;a\nx.edf;b\n", "labelled both");
    assert_table_refused("x.edf;a\ny.edf;b\n", "None of the recordings");
    g_assert_cmpint(tw_test_cli(NULL, NULL, "screen", "train", ward, "--out", healthy, NULL), ==, 2);
    g_assert_cmpint(tw_test_cli(NULL, NULL, "screen", "train", ward, "--out", model, "--trees", "9", NULL),
                    ==, 2);
}

static void test_temple_names_give_subjects(void)
{
    g_free(tw_test_simulate("temple/train/normal/01_tcp_ar/aaa_s001_t000.edf", "normal", 1, 1));
    g_free(tw_test_simulate("temple/train/normal/01_tcp_ar/bbb_s001_t000.edf", "normal", 1, 1));
    g_free(tw_test_simulate("temple/eval/abnormal/01_tcp_ar/aaa_s002_t001.edf", "normal", 1, 1));
    g_autofree char *folder = tw_test_scratch("temple");
    g_autoptr(TwLabels) labels = tw_labels_load(folder, NULL, NULL);
    g_assert_cmpuint(labels->count, ==, 3);
    g_assert_cmpstr(labels->items[0].label, ==, "abnormal");
    g_assert_cmpstr(labels->items[1].label, ==, "normal");
    g_assert_cmpuint(labels->items[0].subject, ==, labels->items[1].subject);
    g_assert_cmpuint(labels->items[0].subject, !=, labels->items[2].subject);
}

static void test_version_1_models(void)
{
    static const struct {
        const char *name, *command, *other, *label;
    } kinds[] = {
        {"screening-best", "screen", "triage", "abnormal"},
        {"screening-forest", "screen", "triage", "abnormal"},
        {"screening-knn", "screen", "triage", "abnormal"},
        {"screening-triage", "triage", "screen", "organic"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_autofree char *name = g_strdup_printf("fixtures/v1/%s.json", kinds[i].name),
                        *path = tw_test_source(name);
        g_autoptr(JsonObject) opinions =
            tw_test_cli_json(kinds[i].command, "predict", healthy, slow, "--model", path, NULL);
        g_assert_cmpstr(label_at(opinions, 0), ==, "normal");
        g_assert_cmpstr(label_at(opinions, 1), ==, kinds[i].label);

        g_autofree char *err = NULL;
        g_assert_cmpint(tw_test_cli(NULL, &err, kinds[i].other, "predict", healthy, "--model", path, NULL),
                        ==, 1);
        tw_assert_contains(err, "kind");
    }
}

static void test_build_is_seeded(void)
{
    g_free(tw_test_simulate("real/normal/a.edf", "normal", 1, 10));
    g_free(tw_test_simulate("real/abnormal/b.edf", "diffuse-slowing", 2, 10));
    g_autofree char *real = tw_test_scratch("real");
    g_autoptr(GPtrArray) built = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < 2; i++) {
        g_autoptr(JsonObject) json =
            tw_test_cli_json("screen", "build", real, "--examples", "40", "--out", model, NULL);
        g_assert_cmpfloat(figure(json, "validation", "roc_auc"), >, 0.8);
        g_ptr_array_add(built, contents(model));
    }
    g_assert_cmpstr(built->pdata[0], ==, built->pdata[1]);
}

static void test_builtin_on_an_unseen_site(void)
{
    g_autofree char *table = tw_test_shared("eeg/depression/labels.csv");
    if (!table)
        return;
    g_autoptr(TwLabels) labels = tw_labels_load(table, NULL, NULL);
    guint count = 0, n_normal = 0;
    for (const TwLabelled *item = labels->items; item < labels->items + labels->count; item++) {
        if (!g_str_equal(item->label, "healthy") || !g_str_has_suffix(item->path, "-closed.edf"))
            continue;
        g_autoptr(JsonObject) opinions = tw_test_cli_json("screen", "predict", item->path, NULL);
        n_normal += g_str_equal(label_at(opinions, 0), "normal");
        count++;
    }
    g_assert_cmpuint(count, ==, 14);
    g_assert_cmpfloat(n_normal, >=, 0.8 * count);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    tw_test_add_people("ward", "normal", "normal", 8);
    tw_test_add_people("ward", "abnormal", "diffuse-slowing", 8);
    ward = tw_test_scratch("ward");
    model = tw_test_scratch("model.json");
    brief = tw_test_simulate("ward/normal/brief.edf", "normal", 1, 3);
    healthy = tw_test_simulate("healthy.edf", "normal", 1, 6);
    slow = tw_test_simulate("slow.edf", "diffuse-slowing", 1, 6);
    g_test_add_data_func("/screen/train-and-predict/best", "best", test_train_and_predict);
    g_test_add_data_func("/screen/train-and-predict/forest", "forest", test_train_and_predict);
    g_test_add_data_func("/screen/train-and-predict/knn", "knn", test_train_and_predict);
    g_test_add_func("/screen/positive-label-and-plots", test_positive_label_and_plots);
    g_test_add_func("/screen/triage-tree", test_triage_tree);
    g_test_add_func("/screen/a-batch-goes-on", test_a_batch_goes_on);
    g_test_add_func("/screen/tables-that-cannot-train", test_tables_that_cannot_train);
    g_test_add_func("/screen/temple-names-give-subjects", test_temple_names_give_subjects);
    g_test_add_func("/screen/version-1-models", test_version_1_models);
    g_test_add_func("/screen/build-is-seeded", test_build_is_seeded);
    g_test_add_func("/screen/builtin-on-an-unseen-site", test_builtin_on_an_unseen_site);
    return g_test_run();
}
