#include "recording/edf-writer.h"
#include "simulate/people.h"
#include "simulate/simulate.h"
#include "study/teaching/builtin.h"
#include "study/teaching/intake.h"
#include "study/teaching/training.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <math.h>

typedef struct {
    char *folder;
    TwStudy *study;
} Ward;

static char *ward_path(const Ward *ward, const char *name)
{
    return g_build_filename(ward->folder, name, NULL);
}

static void write_text(const Ward *ward, const char *name, const char *text)
{
    g_autofree char *path = ward_path(ward, name);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static void write_person(const Ward *ward, const char *name, double grade, guint32 seed)
{
    TwSimScene scene = tw_sim_person_of_grade(grade, seed, 30);
    g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
    g_autofree char *path = ward_path(ward, name);
    g_assert_true(tw_edf_write(recording, path, NULL, NULL, NULL, NULL));
}

static void set_up(Ward *ward, gconstpointer name)
{
    ward->folder = tw_test_scratch(name);
    g_assert_cmpint(g_mkdir(ward->folder, 0700), ==, 0);
    g_autofree char *path = ward_path(ward, "study" TW_STUDY_EXTENSION);
    ward->study = tw_study_create(path, NULL);
    write_person(ward, "a.edf", 3.3, 1);
}

static void tear_down(Ward *ward, gconstpointer name G_GNUC_UNUSED)
{
    tw_study_unref(ward->study);
    g_free(ward->folder);
}

static TwIntake *add(const Ward *ward, const char *name, TwScale scale)
{
    g_autofree char *path = ward_path(ward, name);
    g_autoptr(GError) error = NULL;
    TwIntake *intake = tw_intake_run(ward->study, (const char *const[]){path, NULL}, scale, NULL, &error);
    g_assert_no_error(error);
    return intake;
}

static TwShownCase *open_imported(const Ward *ward, TwTask task, double time_s)
{
    g_autoptr(GPtrArray) cases = tw_study_list_cases(ward->study, task, NULL);
    for (guint i = 0; i < cases->len; i++) {
        const TwCase *eeg_case = cases->pdata[i];
        if (eeg_case->time_s == time_s && isfinite(eeg_case->label))
            return tw_shown_case_open(ward->study, NULL, eeg_case, NULL, NULL);
    }
    g_assert_not_reached();
}

static void test_folder(Ward *ward, gconstpointer name G_GNUC_UNUSED)
{
    write_person(ward, "open.edf", 3.3, 2);
    write_text(ward, "broken.edf", "not EEG");
    write_text(ward, "notes.csv", "colour,size\nred,1\n");
    write_text(ward, "labels.csv",
               "File;Label;Eyes\na.edf;normal;closed\nopen.edf;normal;open\ngone.edf;normal;\n");
    g_autoptr(TwIntake) intake = add(ward, ".", TW_SCALE_IED);
    g_assert_cmpuint(intake->n_recordings, ==, 2);
    g_assert_cmpuint(intake->problems->len, ==, 1);
    tw_assert_contains((char *)intake->problems->pdata[0], "broken.edf");
    g_assert_cmpuint(intake->tables->len, ==, 1);
    g_assert_cmpuint(intake->n_cases[TW_SCALE_ORGANIZATION], >=, 8);
    g_assert_cmpuint(intake->n_cases[TW_SCALE_ORGANIZATION], <=, 12);
    g_assert_cmpuint(intake->n_contradicted, >=, 8);
    g_assert_cmpuint(intake->n_planted, >=, 5);

    g_autoptr(GPtrArray) cases = tw_study_list_cases(ward->study, TW_TASK_IED, NULL);
    for (guint i = 0; i < cases->len; i++) {
        const TwCase *eeg_case = cases->pdata[i];
        gboolean planted = eeg_case->origin == TW_ORIGIN_PLANTED;
        g_assert_cmpstr(eeg_case->note, ==, "normal");
        g_assert_cmpint(tw_case_simulated_kind(eeg_case) != TW_SIM_NO_KIND, ==, planted);
        g_assert_cmpint(tw_plan_takes(&(TwPlan){TW_SCALE_IED, .own_recordings = TRUE}, ward->study, eeg_case),
                        !=, planted);
    }
    g_autoptr(TwIntake) again = add(ward, "a.edf", TW_SCALE_IED);
    g_assert_cmpuint(again->n_recordings, ==, 1);
    g_assert_cmpuint(tw_study_count_cases(ward->study, TW_TASK_IED), ==, cases->len);
}

static void test_tables(Ward *ward, gconstpointer name G_GNUC_UNUSED)
{
    write_text(ward, "events.csv", "file,time_s,channel,label\na.edf,7.5,T3,1\na.edf,900,T3,0\n");
    write_text(ward, "long.csv", "rater,file,time_s,channel,score\nA,a.edf,5,O1-A1,1\nB,a.edf,5,O1-A1,2\n");
    write_text(ward, "wide.csv", "file,time_s,A,B\na.edf,15,4,3\n");
    write_text(ward, "wrong.csv", "rater,file,time_s,score\nA,a.edf,5,7\n");
    g_autoptr(TwIntake) intake = add(ward, "events.csv", TW_SCALE_ORGANIZATION);
    g_assert_cmpuint(intake->n_imported[TW_SCALE_IED], ==, 1);
    g_assert_cmpuint(intake->n_imported[TW_SCALE_ORGANIZATION], ==, 2);
    g_assert_cmpuint(intake->problems->len, ==, 2);
    tw_assert_contains((char *)intake->problems->pdata[0], "wrong.csv");
    tw_assert_contains((char *)intake->problems->pdata[1], "events.csv, line 3");

    g_autoptr(TwShownCase) event = open_imported(ward, TW_TASK_IED, 7.5);
    g_autoptr(TwShownCase) side = open_imported(ward, TW_TASK_ORGANIZATION, 5);
    g_autoptr(TwShownCase) both = open_imported(ward, TW_TASK_ORGANIZATION, 15);
    g_assert_cmpfloat(event->answer.standard.score, ==, 5);
    g_assert_cmpfloat(side->answer.standard.score, ==, 1.5);
    g_assert_cmpfloat(both->answer.standard.score, ==, 3.5);
    g_assert_cmpint(side->answer.standard.source, ==, TW_STANDARD_PANEL);
    tw_assert_contains(side->answer.source, "long.csv");
    g_assert_cmpfloat_with_epsilon(side->answer.standard.spread, G_SQRT2 / 2, 1e-9);
    g_assert_cmpfloat_with_epsilon(side->answer.high, 1.5 + G_SQRT2 / 2, 1e-9);
}

static void test_running_out(Ward *ward, gconstpointer name G_GNUC_UNUSED)
{
    write_person(ward, "slow.edf", 1.5, 2);
    write_person(ward, "gone.edf", 2.5, 3);
    g_autoptr(TwIntake) intake = add(ward, ".", TW_SCALE_IED);
    g_assert_cmpuint(intake->n_recordings, ==, 3);
    g_autofree char *gone = ward_path(ward, "gone.edf");
    g_assert_cmpint(g_unlink(gone), ==, 0);

    g_autoptr(TwTraining) training =
        tw_training_start(ward->study, "A", &(TwPlan){.own_recordings = TRUE}, NULL);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(TwShownCase) contrast = NULL;
    g_autoptr(GError) error = NULL;
    for (TwShownCase *next; (next = tw_training_next(training, warnings, &error));) {
        g_autoptr(TwShownCase) shown = next;
        g_assert_cmpstr(shown->file_name, !=, "gone.edf");
        g_assert_true(tw_training_score(training, shown, 2, 1, NULL, NULL));
        if (contrast)
            g_assert_cmpstr(shown->eeg_case->id, !=, contrast->eeg_case->id);
        else
            contrast =
                tw_training_contrast(training, shown, shown->answer.standard.score > 2.5 ? 1 : 4, NULL);
    }
    g_assert_no_error(error);
    g_assert_nonnull(contrast);
    g_assert_cmpuint(tw_training_results(training)->len, >=, 15);
    g_assert_cmpuint(warnings->len, ==, 1);
    tw_assert_contains((char *)warnings->pdata[0], "gone.edf");
}

static void test_collections(Ward *ward, gconstpointer name)
{
    g_autoptr(TwIntake) first = add(ward, "a.edf", TW_SCALE_IED);
    g_autofree char *clinic = ward_path(ward, "clinic/one");
    g_assert_cmpint(g_mkdir_with_parents(clinic, 0700), ==, 0);
    write_person(ward, "clinic/one/b.edf", 2.5, 3);
    g_autoptr(TwIntake) second = add(ward, "clinic", TW_SCALE_IED);
    g_assert_cmpstr(first->collection, ==, name);
    g_assert_cmpstr(second->collection, ==, "clinic");
    g_autoptr(GArray) collections = tw_study_list_collections(ward->study);
    const TwCollection *listed = (TwCollection *)collections->data;
    g_assert_cmpuint(collections->len, ==, 3);
    g_assert_cmpuint(listed[0].n_real[0], ==, first->n_cases[0] + second->n_cases[0]);
    g_assert_cmpuint(listed[1].n_real[0], ==, second->n_cases[0]);
    g_assert_cmpuint(listed[1].n_planted, ==, second->n_planted);

    g_autoptr(TwTraining) started =
        tw_training_start(ward->study, "A", &(TwPlan){.own_recordings = TRUE, .collection = "clinic"}, NULL);
    tw_shown_case_unref(tw_training_next(started, NULL, NULL));
    g_autoptr(TwStoredSession) session = tw_training_find_unfinished(ward->study, "A", NULL);
    g_autoptr(TwTraining) resumed = tw_training_resume(ward->study, session, NULL);
    guint n_shown = 0;
    for (TwShownCase *next; (next = tw_training_next(resumed, NULL, NULL)); n_shown++) {
        g_autoptr(TwShownCase) shown = next;
        g_assert_cmpstr(shown->file_name, ==, "b.edf");
    }
    g_assert_cmpuint(n_shown, ==, second->n_cases[0]);
}

static void test_no_similar_case(Ward *ward, gconstpointer name G_GNUC_UNUSED)
{
    tw_intake_free(add(ward, "a.edf", TW_SCALE_IED));
    g_autoptr(TwTraining) training =
        tw_training_start(ward->study, "A", &(TwPlan){TW_SCALE_IED, .own_recordings = TRUE}, NULL);
    g_autoptr(TwShownCase) shown = tw_training_next(training, NULL, NULL);
    g_autoptr(TwShownCase) other = tw_training_contrast(training, shown, 5, NULL);
    g_assert_cmpint(other->eeg_case->origin, ==, TW_ORIGIN_SIMULATED);
    g_assert_cmpfloat(other->answer.standard.score, >=, 4.5);
    g_assert_false(other->is_twin);
}

static void test_no_table_is_dropped_silently(Ward *ward, gconstpointer name G_GNUC_UNUSED)
{
    write_text(ward, "labels.csv", "file,label\nanother.edf,normal\n");
    write_text(ward, "one.csv", "file,time_s,Reader\na.edf,5,4\n");
    write_text(ward, "scores.csv", "recording,grade\na.edf,4\n");
    write_text(ward, "slip.csv", "file,time_s,A,B\na.edf,5,4,3\na.edf,10,44,3\na.edf,15,4,3\n");
    write_text(ward, "timed.csv", "file,time_s,ms,uV\na.edf,8,60,120\n");
    g_autoptr(TwIntake) intake = add(ward, "a.edf", TW_SCALE_IED);
    const char *const expected[] = {"labels.csv was not used", "“Reader”", "scores.csv needs",
                                    "slip.csv, line 3"};
    g_assert_cmpuint(intake->problems->len, ==, G_N_ELEMENTS(expected));
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++)
        tw_assert_contains((char *)intake->problems->pdata[i], expected[i]);
    g_assert_cmpuint(intake->n_imported[TW_SCALE_IED], ==, 0);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add("/intake/folder", Ward, "folder", set_up, test_folder, tear_down);
    g_test_add("/intake/tables", Ward, "tables", set_up, test_tables, tear_down);
    g_test_add("/intake/running-out", Ward, "running-out", set_up, test_running_out, tear_down);
    g_test_add("/intake/collections", Ward, "ward", set_up, test_collections, tear_down);
    g_test_add("/intake/no-similar-case", Ward, "alone", set_up, test_no_similar_case, tear_down);
    g_test_add("/intake/unused-tables", Ward, "unused", set_up, test_no_table_is_dropped_silently, tear_down);
    return g_test_run();
}
