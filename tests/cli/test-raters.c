#include "formats/csv-writer.h"
#include "stats/random.h"
#include "study/measure.h"
#include "study/store/scores.h"
#include "support/support.h"

#include <math.h>

#define N_SEGMENTS 200
#define N_FOLLOWERS 100
#define N_IGNORING 40

/* Whatever `want` holds, `got` holds too. */
static void assert_within(JsonNode *want, JsonNode *got)
{
    g_assert_nonnull(got);
    g_assert_cmpint(JSON_NODE_TYPE(want), ==, JSON_NODE_TYPE(got));
    if (JSON_NODE_HOLDS_OBJECT(want)) {
        g_autoptr(GList) keys = json_object_get_members(json_node_get_object(want));
        for (GList *key = keys; key; key = key->next)
            assert_within(json_object_get_member(json_node_get_object(want), key->data),
                          json_object_get_member(json_node_get_object(got), key->data));
    } else if (JSON_NODE_HOLDS_ARRAY(want)) {
        for (guint i = 0; i < json_array_get_length(json_node_get_array(want)); i++)
            assert_within(json_array_get_element(json_node_get_array(want), i),
                          json_array_get_element(json_node_get_array(got), i));
    } else if (JSON_NODE_HOLDS_VALUE(want) && json_node_get_value_type(want) == G_TYPE_STRING) {
        g_assert_cmpstr(json_node_get_string(got), ==, json_node_get_string(want));
    } else if (JSON_NODE_HOLDS_VALUE(want)) {
        g_assert_cmpfloat_with_epsilon(json_node_get_double(got), json_node_get_double(want), 1e-6);
    }
}

static void test_reference_cases(void)
{
    g_autofree char *path = tw_test_shared("agreement/expected.json");
    g_autoptr(JsonObject) expected = path ? tw_json_load(path, NULL) : NULL;
    g_autoptr(GList) names = expected ? json_object_get_members(expected) : NULL;
    for (GList *name = names; name; name = name->next) {
        JsonObject *want = json_object_get_object_member(expected, name->data);
        JsonArray *listed = json_object_get_array_member(want, "categories");
        g_autoptr(GString) categories = g_string_new(NULL);
        for (guint k = 0; k < json_array_get_length(listed); k++)
            g_string_append_printf(categories, "%s%g", k ? "," : "",
                                   json_array_get_double_element(listed, k));
        g_autofree char *relative = g_strconcat("agreement/cases/", name->data, NULL);
        g_autofree char *table = tw_test_shared(relative);
        g_autoptr(JsonObject) got =
            tw_test_cli_json("agreement", table, "--categories", categories->str, "--top-scorers", NULL);
        g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), got);
        json_object_remove_member(want, "source");
        g_test_message("%s", relative);
        assert_within(json_object_get_member(expected, name->data), node);
    }
}

static double coefficient(JsonObject *owner, const char *name)
{
    JsonObject *coefficients = json_object_get_object_member(owner, "coefficients");
    return json_object_get_double_member(json_object_get_object_member(coefficients, name), "value");
}

static void test_icu_patterns(void)
{
    g_autofree char *path = tw_test_shared("ratings/icu-patterns.csv");
    if (!path)
        return;
    g_autoptr(JsonObject) got = tw_test_cli_json("agreement", path, NULL);
    g_assert_cmpint(json_object_get_int_member(got, "items"), ==, 50697);
    g_assert_cmpint(json_object_get_int_member(got, "raters"), ==, 124);
    g_assert_cmpfloat_with_epsilon(coefficient(got, "percent"), 0.746499, 5e-7);
    g_assert_cmpfloat_with_epsilon(coefficient(got, "ac1"), 0.701608, 5e-7);
    g_assert_cmpfloat_with_epsilon(coefficient(got, "fleiss_kappa"), 0.662994, 5e-7);
}

static void add_segment(GString *csv, gsl_rng *rng, const char *path, double start_s)
{
    g_autoptr(TwRecording) recording = tw_recording_open(path, NULL);
    TwMeasure measure;
    g_assert_true(tw_measure_case(TW_SCALE_ORGANIZATION, recording, start_s, "O1", &measure, NULL, NULL));
    tw_csv_text(csv, path);
    tw_csv_number(csv, start_s);
    tw_csv_text(csv, "O1");
    for (guint rater = 0; rater < N_FOLLOWERS + N_IGNORING; rater++) {
        double opinion =
            measure.opinion + (rater < N_FOLLOWERS ? 0 : 0.23 * measure.terms[TW_TERM_DELTA_SHARE]);
        tw_csv_number(csv, tw_scale_round(TW_SCALE_ORGANIZATION, opinion + gsl_ran_gaussian(rng, 0.46)));
    }
    tw_csv_end_row(csv);
}

static gboolean is_told(JsonObject *rater, const char *cue, const char *direction)
{
    JsonArray *advice = json_object_get_array_member(rater, "advice");
    for (guint i = 0; i < json_array_get_length(advice); i++) {
        JsonObject *one = json_array_get_object_element(advice, i);
        if (g_str_equal(json_object_get_string_member(one, "cue"), cue))
            return g_str_equal(json_object_get_string_member(one, "direction"), direction);
    }
    return FALSE;
}

static void test_real_segments(void)
{
    g_autofree char *folder = tw_test_shared("eeg/students");
    if (!folder)
        return;
    g_autoptr(gsl_rng) rng = tw_random_new(1, 0);
    g_autoptr(GString) csv = g_string_new("file,time_s,channel");
    for (guint rater = 0; rater < N_FOLLOWERS + N_IGNORING; rater++)
        g_string_append_printf(csv, ",R%03u", rater);
    tw_csv_end_row(csv);
    for (guint i = 0; i < N_SEGMENTS; i++) {
        g_autofree char *path = g_strdup_printf("%s/s%02u.edf", folder, 1 + 2 * (i % 18));
        add_segment(csv, rng, path, 5 * floor(i / 18.0));
    }
    g_autofree char *table = tw_test_write("real.csv", csv->str);
    g_autoptr(JsonObject) got = tw_test_cli_json("profile", table, "--scale", "organization", NULL);
    JsonArray *raters = json_object_get_array_member(got, "raters");
    guint advised = 0, told = 0;
    for (guint i = 0; i < N_FOLLOWERS + N_IGNORING; i++) {
        JsonObject *rater = json_array_get_object_element(raters, i);
        g_assert_cmpint(json_object_get_int_member(rater, "items"), ==, N_SEGMENTS);
        if (i < N_FOLLOWERS)
            advised += json_array_get_length(json_object_get_array_member(rater, "advice")) > 0;
        else
            told += is_told(rater, "delta_share", "under");
    }
    g_test_message("%u followers advised, %u told of slow activity", advised, told);
    g_assert_cmpuint(advised, <=, N_FOLLOWERS / 10);
    g_assert_cmpuint(told, >=, N_IGNORING * 3 / 4);
}

static char *make_study(void)
{
    char *path = tw_test_scratch("class.tracewise");
    g_autoptr(TwStudy) study = tw_study_create(path, NULL);
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, NULL);
    for (int i = 0; i < 30; i++) {
        g_autofree char *name = g_strdup_printf("%d", i);
        TwCase one = tw_case_blank(TW_TASK_IED, TW_ORIGIN_ITEM);
        one.item = name;
        g_assert_true(tw_study_put_case(study, &one, NULL));
        for (int rater = 0; rater < 2; rater++) {
            TwScore score = {.rater = rater ? "=Bo <b>" : "Ann", .value = 1 + i % 4 + rater};
            g_strlcpy(score.case_id, one.id, TW_ID_SIZE);
            g_assert_true(tw_study_add_score(study, &score, NULL));
        }
    }
    g_assert_true(tw_transaction_commit(transaction, NULL));
    return path;
}

static void test_study_stands_for_a_table(void)
{
    g_autofree char *study = make_study();
    g_autoptr(JsonObject) agreement = tw_test_cli_json("agreement", study, NULL);
    g_assert_cmpint(json_object_get_int_member(agreement, "items"), ==, 30);
    g_assert_cmpfloat(coefficient(agreement, "percent"), ==, 0);

    g_autofree char *pdf = tw_test_scratch("profiles.pdf");
    g_autoptr(JsonObject) got =
        tw_test_cli_json("profile", study, "--scale", "ied", "--expert", "ann", "--pdf", pdf, NULL);
    JsonObject *bo = json_array_get_object_element(json_object_get_array_member(got, "raters"), 0);
    g_assert_cmpstr(json_object_get_string_member(json_object_get_object_member(got, "standard"), "source"),
                    ==, "panel");
    g_assert_cmpfloat(json_object_get_double_member(bo, "bias"), ==, 1);
    g_assert_true(is_told(bo, "bias", "over"));
    g_autofree char *content = NULL;
    g_assert_true(g_file_get_contents(pdf, &content, NULL, NULL) && g_str_has_prefix(content, "%PDF"));

    g_autofree char *message = NULL;
    g_assert_cmpint(tw_test_cli(NULL, &message, "profile", study, "--scale", "ied", NULL), ==, 1);
    tw_assert_contains(message, "no score has a standard");
}

static void test_bad_calls(void)
{
    g_autofree char *table = tw_test_write("lost.csv", "file,time_s,rater,score\nlost.edf,0,Ann,2\n");
    g_autofree char *message = NULL;
    g_assert_cmpint(tw_test_cli(NULL, &message, "profile", table, "--scale", "ied", NULL), ==, 1);
    tw_assert_contains(message, "lost.csv, line 2");
    tw_assert_contains(message, "lost.edf");
    g_assert_cmpint(tw_test_cli(NULL, NULL, "profile", table, NULL), ==, 2);
    g_assert_cmpint(tw_test_cli(NULL, NULL, "profile", table, "--scale", "ied", "--by", "day", NULL), ==, 2);
    g_assert_cmpint(tw_test_cli(NULL, NULL, "agreement", table, "--categories", "1,1", NULL), ==, 2);
    g_assert_cmpint(tw_test_cli(NULL, NULL, "agreement", table, "--categories", "3,4", NULL), ==, 1);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/agreement/reference", test_reference_cases);
    g_test_add_func("/agreement/icu-patterns", test_icu_patterns);
    g_test_add_func("/profile/real-segments", test_real_segments);
    g_test_add_func("/raters/study", test_study_stands_for_a_table);
    g_test_add_func("/raters/bad-calls", test_bad_calls);
    return g_test_run();
}
