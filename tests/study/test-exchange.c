#include "formats/file.h"
#include "recording/edf-writer.h"
#include "simulate/cases.h"
#include "simulate/simulate.h"
#include "study/exchange/export.h"
#include "study/exchange/import-marks.h"
#include "study/exchange/import.h"
#include "study/panel/enrol.h"
#include "study/panel/protocol.h"
#include "study/store/database.h"
#include "study/store/joins.h"
#include "study/store/raters.h"
#include "study/store/recordings.h"
#include "study/store/sessions.h"
#include "study/study-fixtures.h"
#include "study/teaching/evidence.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <math.h>

/* A study of three segments of the recording NAME-private.edf, which has a telling annotation. */
static TwStudy *make_study(const char *name)
{
    static guint32 seed;
    TwSimScene scene;
    g_assert_true(tw_sim_case("normal", ++seed, 30, &scene, NULL));
    g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
    g_autoptr(GArray) annotations = tw_annotations_new();
    tw_annotations_add(annotations, 6, 0, "private remark");
    g_autofree char *file_name = g_strconcat(name, "-private.edf", NULL);
    g_autofree char *path = tw_test_scratch(file_name);
    g_assert_true(tw_edf_write(recording, path, &(TwEdfOptions){.more = annotations}, NULL, NULL, NULL));
    TwStudy *study = fixture_new_study(name);
    guint added;
    g_assert_true(tw_study_enrol(study, (const char *[]){path, NULL}, &(TwEnrolment){TW_TASK_ORGANIZATION, 3},
                                 &added, NULL, NULL, NULL));
    g_assert_cmpuint(added, ==, 3);
    return study;
}

static TwCase *nth_case(TwStudy *study, guint index)
{
    g_autoptr(GPtrArray) cases = tw_study_list_cases(study, TW_ANY_TASK, NULL);
    return g_ptr_array_steal_index(cases, index);
}

static gboolean file_holds(TwStudy *study, const char *text)
{
    g_autoptr(GBytes) bytes = tw_file_read(tw_study_path(study), 64 * TW_MIB, NULL);
    return memmem(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), text, strlen(text)) != NULL;
}

static double measure_in(TwStudy *study, const char *id)
{
    g_autoptr(TwCase) eeg_case = tw_study_get_case(study, id, NULL);
    double time_s;
    g_autoptr(GError) error = NULL;
    g_autoptr(TwRecording) recording = tw_study_open_case(study, eeg_case, &time_s, &error);
    g_assert_no_error(error);
    g_assert_true(tw_evidence_of_case(NULL, eeg_case, recording, time_s, NULL, NULL));
    return eeg_case->engine_unbounded;
}

static void test_packs(void)
{
    g_autoptr(TwStudy) study = make_study("packs");
    guint added;
    g_assert_true(tw_study_enrol_simulated(study, TW_TASK_IED, 1, 1, &added, NULL, NULL));
    g_autoptr(GPtrArray) segments = tw_study_list_cases(study, TW_TASK_ORGANIZATION, NULL);
    const TwCase *scored = segments->pdata[1];
    fixture_score(study, scored, "private expert", 2);
    g_assert_true(tw_study_set_expert(study, "private expert", TRUE, NULL));
    g_autoptr(TwStudy) practice = fixture_pack(study, TW_PURPOSE_PRACTICE, "practice.twpack");
    g_autoptr(TwStudy) test = fixture_pack(study, TW_PURPOSE_TEST, "test.twpack");
    g_assert_true(file_holds(study, "private"));
    g_assert_false(file_holds(practice, "private") || file_holds(test, "private"));
    g_autoptr(TwCase) answered = tw_study_get_case(practice, scored->id, NULL);
    g_assert_cmpfloat(answered->label, ==, 2);

    g_autoptr(GPtrArray) cases = tw_study_list_cases(study, TW_ANY_TASK, NULL);
    for (guint i = 0; i < cases->len; i++) {
        const TwCase *original = cases->pdata[i];
        g_autoptr(TwCase) blind = tw_study_get_case(test, original->id, NULL);
        g_assert_true(blind->n_terms == 0 && isnan(blind->engine_score) && isnan(blind->engine_unbounded) &&
                      isnan(blind->record_score) && isnan(blind->label) && !blind->note && !blind->detail);
        g_assert_false(original->recipe && file_holds(test, original->recipe));
        g_assert_cmpfloat_with_epsilon(measure_in(test, original->id), original->engine_unbounded, 0.01);
    }

    fixture_score(test, scored, "Trainee", 3);
    const TwPackOptions options = {TW_PURPOSE_TEST, TW_ANY_TASK};
    g_assert_false(tw_pack_write(study, tw_study_path(test), &options, &added, NULL, NULL));
    g_assert_false(tw_pack_write(study, tw_study_path(study), &options, &added, NULL, NULL));
    g_assert_true(tw_pack_write(study, tw_study_path(practice), &options, &added, NULL, NULL));
}

static void work_at_random(TwStudy *pack, GRand *random, TwMark *mark, TwStoredSession *session)
{
    static const char *const names[] = {"Rater A", "rater a", "RATER  A", "Rater B"};
    for (int i = 0; i < 4; i++) {
        g_autoptr(TwCase) eeg_case = nth_case(pack, (guint)g_rand_int_range(random, 0, 3));
        fixture_score(pack, eeg_case, names[g_rand_int_range(random, 0, 4)], g_rand_int_range(random, 1, 5));
    }
    mark->onset_s = g_rand_double(random);
    session->finished = g_rand_boolean(random);
    g_assert_true(tw_study_put_mark(pack, mark, NULL) && tw_study_put_session(pack, session, NULL));
    g_assert_true(g_rand_boolean(random) || tw_study_remove_mark(pack, mark->id, NULL));
}

static void test_merging_in_any_order(void)
{
    g_autoptr(TwStudy) study = make_study("orders");
    g_autoptr(TwStudy) empty = fixture_new_study("empty");
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    TwMark mark = {.recording = "digest"};
    TwStoredSession session = {.rater = "Rater B"};
    g_autoptr(TwStudy) first = fixture_pack(study, TW_PURPOSE_TEST, "first.twpack");
    g_autoptr(TwStudy) other = fixture_pack(study, TW_PURPOSE_PRACTICE, "other.twpack");
    work_at_random(first, random, &mark, &session);
    g_autoptr(TwStudy) later = fixture_copy_study(tw_study_path(first), "later.twpack");
    work_at_random(later, random, &mark, &session);
    work_at_random(other, random, &mark, &session);

    TwStudy *packs[] = {first, later, other}, *targets[] = {study, empty};
    for (int target = 0; target < 2; target++) {
        g_autofree char *expected = NULL;
        for (int order = 0; order < 6; order++) {
            g_autoptr(TwStudy) merged = fixture_copy_study(tw_study_path(targets[target]), "merged");
            guint n_scores = 0;
            for (int i = 0; i < 4; i++)
                n_scores += fixture_merge(merged, packs[(order + (order < 3 ? i : 2 * i)) % 3]).n_scores;
            g_assert_cmpuint(n_scores, ==, 12);
            g_autofree char *dump = fixture_dump(merged);
            if (!expected)
                expected = g_strdup(dump);
            g_assert_cmpstr(dump, ==, expected);
            g_autoptr(TwCase) eeg_case = nth_case(study, 0);
            g_assert_cmpfloat_with_epsilon(measure_in(merged, eeg_case->id), eeg_case->engine_unbounded,
                                           0.01);
        }
    }
}

static void test_merging_is_all_or_nothing(void)
{
    static const char *const alterations[] = {
        "UPDATE scores SET value = 1",
        "UPDATE scores SET value = 9, id = lower(hex(randomblob(16)))",
        "PRAGMA foreign_keys = OFF; DELETE FROM raters",
        "CREATE VIEW v AS SELECT 1",
    };
    g_autoptr(TwStudy) study = make_study("whole");
    g_autoptr(TwStudy) good = fixture_pack(study, TW_PURPOSE_TEST, "good.twpack");
    g_autoptr(TwCase) eeg_case = nth_case(study, 0);
    fixture_score(good, eeg_case, "A", 3);
    g_autofree char *before = fixture_dump(study);
    for (gsize i = 0; i < G_N_ELEMENTS(alterations); i++) {
        g_autoptr(TwStudy) bad = fixture_copy_study(tw_study_path(good), "bad.twpack");
        g_assert_true(tw_db_script(bad, alterations[i], NULL));
        g_autoptr(GError) error = NULL;
        TwMergeSummary summary;
        g_assert_false(tw_study_merge(study, (const char *[]){tw_study_path(good), tw_study_path(bad), NULL},
                                      &summary, NULL, NULL, &error));
        tw_assert_contains(error->message, "bad.twpack");
        g_autofree char *after = fixture_dump(study);
        g_assert_cmpstr(after, ==, before);
    }
}

static void test_foreign_pack(void)
{
    g_autoptr(TwStudy) study = make_study("foreign");
    g_autoptr(TwCase) eeg_case = nth_case(study, 0);
    g_autoptr(TwKnownRecording) known = tw_study_get_recording(study, eeg_case->recording, NULL);
    g_autoptr(TwStudy) pack = fixture_pack(study, TW_PURPOSE_TEST, "foreign.twpack");
    g_assert_true(tw_db_script(pack,
                               "DELETE FROM case_excerpts; UPDATE cases SET label = 1;"
                               "INSERT INTO raters VALUES ('a', 'A', 1)",
                               NULL));
    g_assert_true(tw_db_run(pack, NULL, "INSERT INTO recordings (digest, path, duration_s) VALUES (?, ?, 30)",
                            "ss", known->digest, known->path));
    double time_s;
    g_assert_null(tw_study_open_case(pack, eeg_case, &time_s, NULL));
    g_autoptr(TwStudy) other = fixture_new_study("other");
    fixture_merge(other, pack);
    g_assert_null(tw_study_open_case(other, eeg_case, &time_s, NULL));

    fixture_merge(study, pack);
    g_assert_cmpint(tw_db_integer(study, "SELECT count(label) FROM cases", ""), ==, 0);
    g_assert_cmpint(tw_db_integer(study, "SELECT sum(expert) FROM raters", ""), ==, 0);

    g_autoptr(TwStudy) flipped = fixture_pack(study, TW_PURPOSE_TEST, "flipped.twpack");
    g_assert_true(tw_db_script(flipped, "UPDATE excerpts SET samples = zeroblob(length(samples))", NULL));
    g_autoptr(GError) error = NULL;
    g_assert_null(tw_study_open_case(flipped, eeg_case, &time_s, &error));
    tw_assert_contains(error->message, "damaged");
}

static void test_moved_recordings(void)
{
    g_autoptr(TwStudy) study = make_study("moving");
    g_autoptr(TwCase) eeg_case = nth_case(study, 0);
    g_autofree char *old_path = tw_test_scratch("moving-private.edf"),
                    *new_path = tw_test_scratch("renamed.edf");
    g_assert_cmpint(g_rename(old_path, new_path), ==, 0);
    g_assert_cmpfloat(measure_in(study, eeg_case->id), ==, eeg_case->engine_unbounded);

    static const char *const causes[] = {"cut short", "moved or deleted"};
    for (int i = 0; i < 2; i++) {
        g_assert_cmpint(i == 0 ? truncate(new_path, 60000) : g_unlink(new_path), ==, 0);
        g_autoptr(GError) error = NULL;
        double time_s;
        g_assert_null(tw_study_open_case(study, eeg_case, &time_s, &error));
        tw_assert_contains(error->message, "renamed.edf");
        tw_assert_contains(error->message, causes[i]);
    }
}

static int import_text(TwStudy *study, const char *text, gboolean correct, GError **error)
{
    g_autofree char *path = tw_test_write("scores.csv", text);
    TwImportSummary added;
    const TwImportOptions options = {TW_SCALE_ORGANIZATION, .correct = correct};
    return tw_study_import_scores(study, path, &options, &added, NULL, NULL, error) ? (int)added.n_scores
                                                                                    : -1;
}

static char *export_text(TwStudy *study)
{
    g_autofree char *path = tw_test_scratch("exported.csv");
    guint n_rows;
    char *text;
    g_assert_true(tw_study_export_scores(study, path, TW_ANY_TASK, FALSE, &n_rows, NULL));
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static void test_tables(void)
{
    g_autoptr(TwStudy) study = make_study("tables");
    static const char table[] = "Autumn class\n\nRater;File;Time (s);Channel;Score\n"
                                "=SUM(A1);tables-private.edf;2,5;O1-A1;3\nB;tables-private.edf;2,5;left;4\n";
    g_assert_cmpint(import_text(study, table, FALSE, NULL), ==, 2);
    g_assert_cmpint(import_text(study, table, FALSE, NULL), ==, 0);
    g_autofree char *exported = export_text(study);
    tw_assert_contains(exported, "\"'=SUM(A1)\",tables-private.edf,2.5,left,3,");
    g_assert_cmpint(import_text(study, exported, FALSE, NULL), ==, 0);
    g_autoptr(TwStudy) other = fixture_new_study("tables-too");
    g_assert_cmpint(import_text(other, exported, FALSE, NULL), ==, 2);
    g_assert_cmpuint(fixture_merge(study, other).n_scores, ==, 0);

    static const char *const refused[][2] = {
        {"C,tables-private.edf,9,left,2\nb,tables-private.edf,2.5,O1,1", "line 3: b scored"},
        {"C,tables-private.edf,9,left,2\nC,absent.edf,0,left,2", "absent.edf"},
        {"C,tables-private.edf,9,left,2\nC,tables-private.edf,99,left,2", "line 3"},
        {"C,tables-private.edf,9,left,5", "line 2"},
    };
    g_autofree char *before = fixture_dump(study);
    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_autofree char *text = g_strconcat("rater,file,time_s,channel,score\n", refused[i][0], NULL);
        g_autoptr(GError) error = NULL;
        g_assert_cmpint(import_text(study, text, FALSE, &error), ==, -1);
        tw_assert_contains(error->message, refused[i][1]);
        g_autofree char *after = fixture_dump(study);
        g_assert_cmpstr(after, ==, before);
    }
    g_assert_cmpint(
        import_text(study, "rater,file,time_s,channel,score\nb,tables-private.edf,2.5,O1,1", TRUE, NULL), ==,
        1);
    g_assert_cmpint(import_text(study, "item,A,B\nfirst,1,2\nsecond,3,\n", FALSE, NULL), ==, 3);
    g_autofree char *mixed = export_text(study);
    tw_assert_contains(mixed, ",1,organization,correction,");
    g_assert_cmpint(import_text(study, mixed, FALSE, NULL), ==, 0);
}

static void test_one_case_spelled_twice(void)
{
    g_autoptr(TwStudy) study = make_study("twice");
    g_autoptr(GError) error = NULL;
    g_assert_cmpint(import_text(study,
                                "rater,file,time_s,channel,score\nA,twice-private.edf,2,left,1\n"
                                "A,./twice-private.edf,2.0001,O1,2\n",
                                TRUE, &error),
                    ==, -1);
    tw_assert_contains(error->message, "line 3");
}

static gint64 count_in(JsonObject *result, const char *key)
{
    g_autoptr(JsonObject) owned = result;
    return json_object_get_int_member(owned, key);
}

/* Two raters' marks come as a table, and the rest of the study is run from the command line. */
static void test_scripted_panel(void)
{
    g_autoptr(TwStudy) study = make_study("scripted");
    const char *path = tw_study_path(study);
    g_autofree char *recording = tw_test_scratch("scripted-private.edf"),
                    *pack = tw_test_scratch("scripted.twpack");
    g_autofree char *exported = tw_test_scratch("marks.csv");
    g_autoptr(GPtrArray) segments = tw_study_list_cases(study, TW_TASK_ORGANIZATION, NULL);
    for (guint i = 0; i < segments->len; i++)
        g_assert_cmpint(
            tw_test_cli(NULL, NULL, "study", "drop", path, ((TwCase *)segments->pdata[i])->id, NULL), ==, 0);
    g_assert_cmpint(count_in(tw_test_cli_json("study", "add", path, recording, "--marking", NULL), "cases"),
                    ==, 1);

    static const char *const refused[][2] = {{"45;0,2;F7", "none of the study"},
                                             {"5;9;F7", "must last"},
                                             {"5;0,2;Q9", "Q9"},
                                             {"5;0,2;", "channel"}};
    static const char table[] =
        "Rater;File;Onset (s);Duration (s);Channel\nA;scripted-private.edf;4,9;0,2;F7-T3\n"
        "B;scripted-private.edf;4,95;0,2;f7\nB;scripted-private.edf;";
    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_autofree char *text = g_strconcat(table, refused[i][0], NULL),
                        *bad = tw_test_write("bad.csv", text);
        g_autoptr(GError) error = NULL;
        guint added;
        g_assert_false(tw_study_import_marks(study, bad, &added, NULL, &error));
        tw_assert_contains(error->message, "line 4");
        tw_assert_contains(error->message, refused[i][1]);
    }
    g_autofree char *text = g_strconcat(table, "12;0,2;O1", NULL), *marks = tw_test_write("good.csv", text);
    g_assert_cmpint(count_in(tw_test_cli_json("study", "import", path, marks, "--marks", NULL), "new_marks"),
                    ==, 3);
    g_assert_cmpint(count_in(tw_test_cli_json("study", "export", path, exported, "--marks", NULL), "rows"),
                    ==, 3);
    g_assert_cmpint(
        count_in(tw_test_cli_json("study", "import", path, exported, "--marks", NULL), "new_marks"), ==, 0);
    g_assert_cmpint(count_in(tw_test_cli_json("study", "phase", path, "2", NULL), "events"), ==, 1);
    g_assert_cmpint(count_in(tw_test_cli_json("study", "pack", path, pack, "--for", "panel", NULL), "cases"),
                    ==, 1);

    g_autoptr(GPtrArray) events = tw_study_list_cases(study, TW_TASK_IED, NULL);
    g_autofree char *off_scale = g_strconcat(((TwCase *)events->pdata[0])->id, "=6", NULL);
    g_autofree char *doubtful = g_strconcat(((TwCase *)events->pdata[0])->id, "=2", NULL);
    g_assert_cmpint(tw_test_cli(NULL, NULL, "study", "score", pack, "A", doubtful, off_scale, NULL), ==, 1);
    g_assert_cmpint(tw_test_cli(NULL, NULL, "study", "score", pack, "A", doubtful, NULL), ==, 0);
    g_assert_cmpint(count_in(tw_test_cli_json("study", "merge", path, pack, NULL), "new_scores"), ==, 1);
    g_assert_cmpint(count_in(tw_test_cli_json("study", "export", path, exported, NULL), "rows"), ==, 1);
    g_autoptr(GPtrArray) works = tw_panel_work(study, NULL);
    const TwRaterWork *work = works->pdata[0];
    g_assert_true(work->marking.done == 1 && work->scoring.done == 1 && work->tie_breaks.of == 1);
}

/* The files of these two tests were written by the first release, and are never to be written again. */
static void test_first_format(void)
{
    g_autofree char *study_path = tw_test_source("fixtures/v1/study.tracewise");
    g_autofree char *pack_path = tw_test_source("fixtures/v1/pack.twpack");
    g_autoptr(TwStudy) study = fixture_copy_study(study_path, "v1.tracewise");
    g_autoptr(TwStudy) pack = fixture_copy_study(pack_path, "v1.twpack");
    g_assert_true(tw_study_is_blind(pack));
    g_assert_cmpuint(fixture_merge(study, pack).n_scores, ==, 1);
    g_autoptr(GPtrArray) scores = tw_study_list_standing_scores(study, TW_TASK_ORGANIZATION, NULL, NULL);
    g_assert_cmpuint(scores->len, ==, 2);
    const TwScore *expert = scores->pdata[0], *trainee = scores->pdata[1];
    g_assert_cmpstr(expert->rater, ==, "Simulated expert");
    g_assert_cmpfloat(expert->value, ==, 3);
    g_assert_cmpstr(trainee->rater, ==, "Simulated trainee");
    g_assert_cmpfloat(trainee->value, ==, 2);
    g_autoptr(TwCase) eeg_case = tw_study_get_case(study, trainee->case_id, NULL);
    g_assert_cmpfloat_with_epsilon(measure_in(pack, eeg_case->id), eeg_case->engine_unbounded, 0.01);
    g_assert_cmpfloat_with_epsilon(measure_in(study, eeg_case->id), eeg_case->engine_unbounded, 0.01);
    tw_case_identify(eeg_case);
    g_assert_cmpstr(eeg_case->id, ==, trainee->case_id);
    g_autoptr(GPtrArray) marks = tw_study_list_marks(study, NULL, TW_ANY_MARK, NULL);
    g_autoptr(GPtrArray) sessions = tw_study_list_sessions(study, TW_ANY_TASK, NULL, NULL);
    g_assert_cmpuint(marks->len, ==, 1);
    g_assert_cmpuint(sessions->len, ==, 1);
}

static void test_first_format_of_a_panel(void)
{
    g_autofree char *path = tw_test_source("fixtures/v1/panel.tracewise");
    g_autoptr(TwStudy) study = fixture_copy_study(path, "v1-panel.tracewise");
    g_assert_cmpint(tw_panel_phase(study), ==, TW_PHASE_TIE_BREAK);
    g_autoptr(GPtrArray) works = tw_panel_work(study, NULL);
    const TwRaterWork *work = works->pdata[0];
    g_assert_cmpuint(works->len, ==, 2);
    g_assert_true(work->expert && work->n_marks == 1 && work->marking.done == 1 &&
                  work->tie_breaks.done == 1);
    g_autoptr(GPtrArray) events = tw_study_list_cases(study, TW_TASK_IED, NULL);
    const TwCase *event = events->pdata[0];
    TwPanelScore panel;
    g_assert_true(tw_study_panel_score(study, event->id, NULL, &panel, NULL));
    g_assert_cmpfloat(panel.mean, ==, 4.5);
    g_assert_true(isfinite(measure_in(study, event->id)));
    g_autoptr(TwEngine) engine = tw_engine_for_study(study, NULL);
    g_assert_true(engine->own_organization);
}

static void test_joined_names(void)
{
    g_autoptr(TwStudy) study = make_study("joined");
    g_autoptr(TwStudy) pack = fixture_pack(study, TW_PURPOSE_PANEL, "joined.twpack");
    g_autoptr(TwCase) first = nth_case(study, 0);
    g_autoptr(TwCase) second = nth_case(study, 1);
    fixture_score(pack, first, "A. Lee", 2);
    fixture_score(pack, first, "Ann Lee", 3);
    fixture_merge(study, pack);
    g_autoptr(TwStudy) unjoined = fixture_copy_study(tw_study_path(study), "unjoined");
    g_assert_false(tw_study_join_raters(study, "Ann Lee", "ann lee", NULL));
    g_assert_false(tw_study_join_raters(study, "Ann Lee", "Nobody", NULL));
    g_assert_true(tw_study_join_raters(study, "a. lee", "Ann Lee", NULL));

    fixture_score(pack, second, "A. Lee", 4);
    TwMergeSummary added = fixture_merge(study, pack);
    g_assert_cmpuint(added.n_raters, ==, 0);
    g_assert_cmpuint(added.n_scores, ==, 1);
    g_assert_cmpuint(fixture_merge(study, unjoined).n_scores, ==, 0);
    fixture_merge(unjoined, study);
    g_autoptr(GPtrArray) raters = tw_study_list_raters(unjoined, NULL);
    g_assert_cmpuint(raters->len, ==, 1);
    g_autoptr(GPtrArray) standing = tw_study_list_standing_scores(unjoined, TW_ANY_TASK, "Ann Lee", NULL);
    g_assert_cmpuint(standing->len, ==, 2);
    g_assert_cmpfloat(((TwScore *)standing->pdata[0])->value, ==, 2);
    g_autofree char *name = tw_study_joined_name(study, "A. LEE");
    g_assert_cmpstr(name, ==, "Ann Lee");
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/exchange/packs", test_packs);
    g_test_add_func("/exchange/any-order", test_merging_in_any_order);
    g_test_add_func("/exchange/all-or-nothing", test_merging_is_all_or_nothing);
    g_test_add_func("/exchange/foreign-pack", test_foreign_pack);
    g_test_add_func("/exchange/moved-recordings", test_moved_recordings);
    g_test_add_func("/exchange/joined-names", test_joined_names);
    g_test_add_func("/exchange/tables", test_tables);
    g_test_add_func("/exchange/one-case-spelled-twice", test_one_case_spelled_twice);
    g_test_add_func("/exchange/scripted-panel", test_scripted_panel);
    g_test_add_func("/exchange/first-format", test_first_format);
    g_test_add_func("/exchange/first-format-of-a-panel", test_first_format_of_a_panel);
    return g_test_run();
}
