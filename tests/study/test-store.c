#include "formats/file.h"
#include "study/store/database.h"
#include "study/store/marks.h"
#include "study/store/raters.h"
#include "study/store/sample-codec.h"
#include "study/store/scores.h"
#include "study/store/sessions.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <math.h>

static TwStudy *new_study(const char *name, TwCase *item)
{
    g_autofree char *path = tw_test_scratch(name);
    g_autoptr(GError) error = NULL;
    TwStudy *study = tw_study_create(path, &error);
    g_assert_no_error(error);
    *item = tw_case_blank(TW_TASK_IED, TW_ORIGIN_ITEM);
    item->item = "x'); DROP TABLE cases; --";
    tw_study_put_case(study, item, &error);
    g_assert_no_error(error);
    return study;
}

static gboolean score(TwStudy *study, const TwCase *item, char *rater, TwScoreKind kind, double value,
                      int phase)
{
    TwScore given = {.rater = rater, .kind = kind, .value = value, .phase = phase};
    g_strlcpy(given.case_id, item->id, TW_ID_SIZE);
    return tw_study_add_score(study, &given, NULL);
}

static double standing(TwStudy *study, const char *rater)
{
    g_autoptr(GPtrArray) scores = tw_study_list_standing_scores(study, TW_TASK_IED, rater, NULL);
    g_assert_cmpuint(scores->len, ==, 1);
    return ((TwScore *)scores->pdata[0])->value;
}

static void test_cases(void)
{
    TwCase item;
    g_autoptr(TwStudy) study = new_study("cases.tracewise", &item);
    item.n_terms = 2;
    item.terms[1] = -0.1;
    item.label = 4;
    g_assert_true(tw_study_put_case(study, &item, NULL));
    item.label = NAN;
    item.engine_score = 2.5;
    g_assert_true(tw_study_put_case(study, &item, NULL));

    g_autoptr(TwStudy) again = tw_study_open(tw_study_path(study), NULL);
    g_assert_cmpuint(tw_study_count_cases(again, TW_ANY_TASK), ==, 1);
    g_autoptr(TwCase) stored = tw_study_get_case(again, item.id, NULL);
    g_assert_cmpstr(stored->item, ==, item.item);
    g_assert_cmpfloat(stored->terms[1], ==, -0.1);
    g_assert_cmpfloat(stored->label, ==, 4);
    g_assert_cmpfloat(stored->engine_score, ==, 2.5);
    g_assert_true(isnan(stored->record_score));
    g_assert_null(tw_study_create(tw_study_path(study), NULL));
}

static void test_standing_scores(void)
{
    TwCase item;
    g_autoptr(TwStudy) study = new_study("scores.tracewise", &item);
    g_assert_true(score(study, &item, "Rater Ä", TW_SCORE_FIRST, 2, 2));
    g_assert_true(score(study, &item, " rater  ä", TW_SCORE_REPEAT, 3, 0));
    g_assert_cmpfloat(standing(study, "RATER Ä"), ==, 2);
    g_assert_true(score(study, &item, "Rater Ä", TW_SCORE_CORRECTION, 5, 3));
    g_assert_true(score(study, &item, "Rater Ä", TW_SCORE_CORRECTION, 1, 2));
    g_assert_cmpfloat(standing(study, "Rater Ä"), ==, 5);
    g_assert_false(score(study, &item, "Off", TW_SCORE_FIRST, 6, 0));
    g_assert_false(score(study, &item, " ", TW_SCORE_FIRST, 3, 0));
    g_autoptr(GPtrArray) raters = tw_study_list_raters(study, NULL);
    g_autoptr(GPtrArray) all = tw_study_list_scores(study, TW_ANY_TASK, NULL, NULL);
    g_assert_cmpuint(raters->len, ==, 1);
    g_assert_cmpuint(all->len, ==, 4);

    g_assert_true(score(study, &item, "B", TW_SCORE_FIRST, 3, 0));
    g_assert_true(score(study, &item, "Trainee", TW_SCORE_FIRST, 1, 0));
    g_assert_true(tw_study_set_expert(study, "b", TRUE, NULL));
    g_assert_true(tw_study_set_expert(study, "Rater Ä", TRUE, NULL));
    g_autoptr(GHashTable) panels = tw_study_panel_scores(study, TW_TASK_IED, NULL, NULL);
    TwPanelScore panel = *(TwPanelScore *)g_hash_table_lookup(panels, item.id);
    g_assert_cmpfloat(panel.mean, ==, 4);
    g_assert_cmpfloat_with_epsilon(panel.sd, G_SQRT2, 1e-12);
    g_assert_true(tw_study_panel_score(study, item.id, "B", &panel, NULL));
    g_assert_cmpuint(panel.n, ==, 1);
    g_assert_cmpfloat(panel.mean, ==, 5);
}

static void test_transactions(void)
{
    TwCase item;
    g_autoptr(TwStudy) study = new_study("nested.tracewise", &item);
    g_autoptr(TwTransaction) outer = tw_study_begin(study, NULL);
    g_assert_true(score(study, &item, "Kept", TW_SCORE_FIRST, 2, 0));
    TwTransaction *inner = tw_study_begin(study, NULL);
    g_assert_true(score(study, &item, "Undone", TW_SCORE_FIRST, 3, 0));
    tw_transaction_free(inner);
    g_assert_true(tw_transaction_commit(outer, NULL));
    g_assert_cmpfloat(standing(study, NULL), ==, 2);
}

static void test_marks_and_sessions(void)
{
    TwCase item;
    g_autoptr(TwStudy) study = new_study("marks.tracewise", &item);
    TwMark mark = {.recording = "digest", .onset_s = 3, .text = "spike"};
    g_assert_true(tw_study_put_mark(study, &mark, NULL));
    g_assert_true(tw_study_remove_mark(study, mark.id, NULL));
    g_autoptr(GPtrArray) none = tw_study_list_marks(study, NULL, TW_ANY_MARK, NULL);
    g_assert_cmpuint(none->len, ==, 0);
    g_assert_true(tw_study_put_mark(study, &mark, NULL));
    g_autoptr(GPtrArray) marks = tw_study_list_marks(study, "digest", TW_MARK_NOTE, NULL);
    g_assert_cmpstr(((TwMark *)marks->pdata[0])->text, ==, "spike");

    TwStoredSession first = {.rater = "A"}, second = {.rater = "A"};
    g_assert_true(tw_study_put_session(study, &first, NULL));
    g_assert_true(tw_study_put_session(study, &second, NULL));
    first.state = "{}";
    g_assert_true(tw_study_put_session(study, &first, NULL));
    g_autoptr(GPtrArray) sessions = tw_study_list_sessions(study, TW_ANY_TASK, "a", NULL);
    g_assert_cmpuint(sessions->len, ==, 2);
    g_assert_cmpstr(((TwStoredSession *)sessions->pdata[0])->state, ==, "{}");
}

static void assert_refused_untouched(const char *path, const char *cause)
{
    g_autoptr(GBytes) before = tw_file_read(path, TW_MIB, NULL);
    g_autoptr(GError) error = NULL;
    g_assert_null(tw_study_open(path, &error));
    tw_assert_contains(error->message, cause);
    tw_assert_contains(error->message, path);
    g_autoptr(GBytes) after = tw_file_read(path, TW_MIB, NULL);
    g_assert_true(g_bytes_equal(before, after));
}

static void test_altered_files(void)
{
    static const char *const changes[][2] = {
        {"PRAGMA user_version = 2; CREATE TABLE future (x)", "newer"},
        {"CREATE TRIGGER t AFTER INSERT ON scores BEGIN DELETE FROM scores; END", "damaged"},
        {"DROP TABLE marks", "damaged"},
        {"PRAGMA ignore_check_constraints = ON; UPDATE cases SET task = 99", "damaged"},
        {"WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT 20001)"
         " INSERT INTO raters SELECT i, i, 0 FROM n",
         "Raters: at most 10000"},
        {"PRAGMA application_id = 7", "not a Tracewise study"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(changes); i++) {
        TwCase item;
        g_autoptr(TwStudy) study = new_study("altered.tracewise", &item);
        g_assert_true(tw_db_script(study, changes[i][0], NULL));
        assert_refused_untouched(tw_study_path(study), changes[i][1]);
        g_unlink(tw_study_path(study));
    }
    TwCase item;
    g_autoptr(TwStudy) study = new_study("cut.tracewise", &item);
    g_assert_cmpint(truncate(tw_study_path(study), 30000), ==, 0);
    assert_refused_untouched(tw_study_path(study), "damaged");

    g_autoptr(TwStudy) flipped = new_study("flipped.tracewise", &item);
    g_autofree char *content = NULL;
    gsize size;
    g_assert_true(g_file_get_contents(tw_study_path(flipped), &content, &size, NULL));
    *(char *)memmem(content, size, item.id, strlen(item.id)) = 'x';
    g_assert_true(g_file_set_contents(tw_study_path(flipped), content, (gssize)size, NULL));
    assert_refused_untouched(tw_study_path(flipped), "damaged");

    g_autoptr(TwStudy) sent = new_study("sent.tracewise", &item);
    g_autofree char *journal G_GNUC_UNUSED =
        tw_test_write("sent.tracewise-journal", "a name \xd9\xd5\x05\xf9\x20\xa1\x63\xd7");
    assert_refused_untouched(tw_study_path(sent), "not written by Tracewise");
}

static void test_sample_codec(void)
{
    enum { COUNT = 500, N_SIGNALS = 4 };
    static const float sizes_uv[N_SIGNALS] = {0, 1e-4f, 300, 2e5f},
                       errors_uv[N_SIGNALS] = {0, 1e-7f, 0.051f, 4};
    static float values[N_SIGNALS][COUNT];
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    TwTrace traces[N_SIGNALS];
    for (int s = 0; s < N_SIGNALS; s++) {
        for (int i = 0; i < COUNT; i++)
            values[s][i] = i % 50 == 7 ? NAN : sizes_uv[s] * (float)g_rand_double_range(random, -1, 1);
        traces[s] = (TwTrace){.values = values[s], .count = COUNT};
    }
    g_autoptr(GBytes) bytes = tw_samples_encode(&(TwStretch){.traces = traces, .n_traces = N_SIGNALS});
    gsize count;
    g_autofree float *decoded = tw_samples_decode(bytes, N_SIGNALS, &count);
    g_assert_cmpuint(count, ==, COUNT);
    for (int i = 0; i < N_SIGNALS * COUNT; i++) {
        float value = values[i / COUNT][i % COUNT];
        g_assert_true(isnan(value) ? isnan(decoded[i]) : fabsf(decoded[i] - value) <= errors_uv[i / COUNT]);
    }
    g_assert_null(tw_samples_decode(bytes, N_SIGNALS - 1, &count));
    g_autoptr(GBytes) cut = g_bytes_new_from_bytes(bytes, 0, g_bytes_get_size(bytes) - 1);
    g_assert_null(tw_samples_decode(cut, N_SIGNALS, &count));
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/store/cases", test_cases);
    g_test_add_func("/store/standing-scores", test_standing_scores);
    g_test_add_func("/store/transactions", test_transactions);
    g_test_add_func("/store/marks-and-sessions", test_marks_and_sessions);
    g_test_add_func("/store/altered-files", test_altered_files);
    g_test_add_func("/store/sample-codec", test_sample_codec);
    return g_test_run();
}
