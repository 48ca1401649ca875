/* Whole panel studies, played by simulated raters who see only what their packs hold. */
#include "analysis/ied/detect.h"
#include "stats/random.h"
#include "study/panel/clusters.h"
#include "study/panel/enrol.h"
#include "study/panel/master-list.h"
#include "study/scale.h"
#include "study/study-fixtures.h"
#include "study/teaching/evidence.h"
#include "support/support.h"

#include <math.h>

#define N_RATERS 5

static const char *const names[N_RATERS] = {"A", "B", "C", "D", "../../=E"};

/* A rater's opinion is the engine's, plus `bias`, plus `weight` for each unit of one term, plus noise. */
typedef struct {
    double bias;
    guint term;
    double weight;
    const char *advice; /* that this should earn; "" for none */
} Habit;

/* Id to TwCase, as measured from the excerpts alone. */
static GHashTable *look_through(TwStudy *pack)
{
    GHashTable *seen = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)tw_case_free);
    g_autoptr(GPtrArray) cases = tw_study_list_cases(pack, TW_ANY_TASK, NULL);
    g_auto(TwCaseReader) reader = {pack};
    for (guint i = 0; i < cases->len; i++) {
        TwCase *measured = tw_case_copy(cases->pdata[i]);
        g_assert_cmpuint(measured->n_terms, ==, 0);
        double time_s;
        g_autoptr(TwRecording) recording = tw_case_reader_open(&reader, measured, &time_s, NULL);
        g_assert_true(tw_evidence_of_case(NULL, measured, recording, time_s, NULL, NULL));
        g_hash_table_insert(seen, measured->id, measured);
    }
    return seen;
}

static guint score_pack(TwStudy *pack, const char *rater, Habit habit, gsl_rng *random, GHashTable *seen)
{
    g_autoptr(GPtrArray) assignments = tw_panel_assignments(pack, rater, NULL);
    g_autoptr(TwTransaction) transaction = tw_study_begin(pack, NULL);
    for (guint i = 0; i < assignments->len; i++) {
        TwAssignment *assignment = assignments->pdata[i];
        const TwCase *measured = g_hash_table_lookup(seen, assignment->eeg_case->id);
        double opinion = measured->engine_unbounded + habit.bias +
                         habit.weight * measured->terms[habit.term] +
                         gsl_ran_gaussian(random, tw_scale_info((TwScale)measured->task)->noise);
        g_assert_true(tw_panel_answer(pack, assignment, rater,
                                      tw_scale_round((TwScale)measured->task, opinion), 1, NULL, NULL));
    }
    g_assert_true(tw_transaction_commit(transaction, NULL));
    return assignments->len;
}

static GPtrArray *hand_out(TwStudy *study, const char *stem)
{
    g_autofree char *name = g_strconcat(stem, ".twpack", NULL);
    g_autoptr(TwStudy) pack = fixture_pack(study, TW_PURPOSE_PANEL, name);
    GPtrArray *copies = g_ptr_array_new_with_free_func((GDestroyNotify)tw_study_unref);
    for (int rater = 0; rater < N_RATERS; rater++) {
        g_autofree char *copy = g_strdup_printf("%s-%d.twpack", stem, rater);
        g_ptr_array_add(copies, fixture_copy_study(tw_study_path(pack), copy));
    }
    return copies;
}

/* A copy of the study takes the packs backwards, and twice. */
static void collect(TwStudy *study, const GPtrArray *packs)
{
    g_autoptr(TwStudy) twin = fixture_copy_study(tw_study_path(study), "twin.tracewise");
    for (guint i = 0; i < packs->len; i++) {
        fixture_merge(study, packs->pdata[i]);
        fixture_merge(twin, packs->pdata[packs->len - 1 - i]);
    }
    g_assert_cmpuint(fixture_merge(twin, packs->pdata[0]).n_scores, ==, 0);
    g_autofree char *dump = fixture_dump(study), *twin_dump = fixture_dump(twin);
    g_assert_cmpstr(dump, ==, twin_dump);
}

static void assert_advice(TwStudy *study, const char *scale, const Habit *habits)
{
    g_autoptr(JsonObject) result =
        tw_test_cli_json("profile", tw_study_path(study), "--scale", scale, "--standard", "engine", NULL);
    JsonArray *raters = json_object_get_array_member(result, "raters");
    g_assert_cmpuint(json_array_get_length(raters), ==, N_RATERS);
    guint false_alarms = 0;
    for (guint i = 0; i < N_RATERS; i++) {
        JsonObject *rater = json_array_get_object_element(raters, i);
        JsonArray *advice = json_object_get_array_member(rater, "advice");
        g_autoptr(GString) given = g_string_new(NULL);
        for (guint j = 0; j < json_array_get_length(advice); j++) {
            JsonObject *one = json_array_get_object_element(advice, j);
            g_string_append_printf(given, "%s %s; ", json_object_get_string_member(one, "cue"),
                                   json_object_get_string_member(one, "direction"));
        }
        guint who = 0;
        while (!g_str_equal(json_object_get_string_member(rater, "rater"), names[who]))
            g_assert_cmpuint(++who, <, N_RATERS);
        g_test_message("%s: bias %+.2f; %s", names[who], json_object_get_double_member(rater, "bias"),
                       given->str);
        tw_assert_contains(given->str, habits[who].advice);
        if (*habits[who].advice)
            continue;
        g_assert_cmpfloat(fabs(json_object_get_double_member(rater, "bias")), <, 0.35);
        false_alarms += given->len > 0;
    }
    /* Advice is given at the 5% level, so one of the two raters without a habit may draw some. */
    g_assert_cmpuint(false_alarms, <, 2);
}

static TwStudy *enrol_shared(const char *name, TwEnrolment enrolment, const char *folder,
                             const char *second_folder)
{
    g_autofree char *path = tw_test_shared(folder);
    g_autofree char *second_path = path && second_folder ? tw_test_shared(second_folder) : NULL;
    if (!path)
        return NULL;
    TwStudy *study = fixture_new_study(name);
    guint added;
    g_assert_true(tw_study_enrol(study, (const char *[]){path, second_path, NULL}, &enrolment, &added, NULL,
                                 NULL, NULL));
    g_test_message("%u cases", added);
    return study;
}

static double validation(JsonObject *standard, const char *key)
{
    double value = json_object_get_double_member(json_object_get_object_member(standard, "validation"), key);
    g_test_message("%s %.2f", key, value);
    return value;
}

/* The standard that a practice pack gives is the one that was built, for old cases and new. */
static void assert_standard_travels(TwStudy *study, TwTask task)
{
    g_autoptr(TwStudy) pack = fixture_pack(study, TW_PURPOSE_PRACTICE, "practice.twpack");
    g_autoptr(TwEngine) engine = tw_engine_for_study(pack, NULL);
    g_assert_true(task == TW_TASK_IED ? engine->ied != NULL : engine->own_organization);
    g_autoptr(GPtrArray) cases = tw_study_list_cases(pack, task, NULL);
    TwCase *eeg_case = cases->pdata[0];
    g_assert_true(isfinite(eeg_case->label));
    double stored = eeg_case->engine_unbounded, time_s;
    g_autoptr(TwRecording) recording = tw_study_open_case(pack, eeg_case, &time_s, NULL);
    g_assert_true(tw_evidence_of_case(engine, eeg_case, recording, time_s, NULL, NULL));
    g_assert_cmpfloat_with_epsilon(eeg_case->engine_unbounded, stored, 0.02);
}

static void test_organization_study(void)
{
    static const Habit habits[N_RATERS] = {
        {.advice = ""},
        {.advice = ""},
        {0, TW_TERM_DELTA_SHARE, 0.23, "delta_share under"},
        {0, TW_TERM_ALPHA_SPREAD, -0.4, "alpha_spread over"},
        {-0.6, .advice = "bias under"},
    };
    g_autoptr(TwStudy) study = enrol_shared("organization.tracewise", (TwEnrolment){TW_TASK_ORGANIZATION},
                                            "eeg/students", "eeg/depression");
    if (!study)
        return;
    g_autoptr(gsl_rng) random = tw_random_new(1, 0);
    g_autoptr(GPtrArray) packs = hand_out(study, "organization");
    g_autoptr(GHashTable) seen = look_through(packs->pdata[0]);
    for (int rater = 0; rater < N_RATERS; rater++)
        score_pack(packs->pdata[rater], names[rater], habits[rater], random, seen);
    collect(study, packs);
    assert_advice(study, "organization", habits);

    g_autoptr(JsonObject) standard =
        tw_test_cli_json("study", "standard", tw_study_path(study), "--scale", "organization", "--use", NULL);
    g_assert_cmpint(json_object_get_int_member(standard, "experts"), ==, N_RATERS);
    g_assert_cmpfloat(validation(standard, "rmse"), <, 0.6 * validation(standard, "constant_rmse"));
    assert_standard_travels(study, TW_TASK_ORGANIZATION);
}

/* Each rater marks what seems likely to them, with a box of their own around it. */
static void mark_stretch(const GPtrArray *packs, guint index, const Habit *habits, gsl_rng *random)
{
    g_autoptr(GArray) found = NULL;
    double start_s = 0;
    for (int rater = 0; rater < N_RATERS; rater++) {
        TwStudy *pack = packs->pdata[rater];
        g_autoptr(GPtrArray) assignments = tw_panel_assignments(pack, names[rater], NULL);
        TwAssignment *assignment = assignments->pdata[index];
        const TwCase *stretch = assignment->eeg_case;
        if (!found) {
            g_autoptr(TwRecording) recording = tw_study_open_case(pack, stretch, &start_s, NULL);
            found = tw_ied_find_candidates(recording, NULL, 16, NULL, NULL);
        }
        g_autoptr(TwTransaction) transaction = tw_study_begin(pack, NULL);
        for (guint i = 0; i < found->len; i++) {
            TwIedDetection *event = &g_array_index(found, TwIedDetection, i);
            TwMark mark = {.recording = stretch->recording,
                           .kind = TW_MARK_PANEL,
                           .onset_s =
                               event->time_s - start_s + stretch->time_s - gsl_ran_flat(random, 0.05, 0.1),
                           .duration_s = gsl_ran_flat(random, 0.15, 0.3),
                           .channel = event->channel,
                           .rater = (char *)names[rater]};
            if (event->score.score + habits[rater].bias + gsl_ran_gaussian(random, 1) > 2.5 &&
                tw_stretch_holds_mark(stretch, &mark))
                g_assert_true(tw_study_put_mark(pack, &mark, NULL));
        }
        g_assert_true(tw_panel_answer(pack, assignment, names[rater], 0, 1, NULL, NULL));
        g_assert_true(tw_transaction_commit(transaction, NULL));
    }
}

/* Counted from the marks and scores themselves. Events lie a second or more apart. */
static guint count_contradictions(TwStudy *study, const char *rater)
{
    g_autoptr(GPtrArray) scores = tw_study_list_standing_scores(study, TW_TASK_IED, rater, NULL);
    guint count = 0;
    for (guint i = 0; i < scores->len; i++) {
        const TwScore *score = scores->pdata[i];
        g_autoptr(TwCase) event = tw_study_get_case(study, score->case_id, NULL);
        g_autoptr(GPtrArray) marks = tw_study_list_marks(study, event->recording, TW_MARK_PANEL, NULL);
        gboolean marked = FALSE;
        for (guint m = 0; m < marks->len; m++) {
            const TwMark *mark = marks->pdata[m];
            marked |= g_str_equal(mark->rater, rater) && fabs(mark->onset_s - event->time_s) < 0.4;
        }
        count += marked != (score->value >= 4);
    }
    return count;
}

static void break_ties(TwStudy *study, const Habit *habits, gsl_rng *random, GHashTable *seen)
{
    TwMasterList list;
    g_assert_true(tw_panel_enter_phase(study, TW_PHASE_TIE_BREAK, &list, NULL, NULL, NULL));
    g_assert_cmpuint(tw_study_count_cases(study, TW_TASK_IED), ==, list.n_events);
    g_autofree char *folder = tw_test_scratch("ties");
    g_autoptr(GPtrArray) paths = tw_pack_write_tie_breaks(study, folder, NULL, NULL);
    g_assert_cmpuint(paths->len, ==, N_RATERS);
    g_autoptr(GPtrArray) packs = g_ptr_array_new_with_free_func((GDestroyNotify)tw_study_unref);
    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *place = g_path_get_dirname(paths->pdata[i]);
        g_assert_cmpstr(place, ==, folder);
        TwStudy *pack = tw_study_open(paths->pdata[i], NULL);
        g_ptr_array_add(packs, pack);
        g_autofree char *addressee = tw_panel_addressee(pack);
        for (int rater = 0; rater < N_RATERS; rater++)
            if (g_str_equal(addressee, names[rater]))
                g_assert_cmpuint(score_pack(pack, addressee, habits[rater], random, seen), ==,
                                 count_contradictions(study, addressee));
    }
    collect(study, packs);
    g_autoptr(GPtrArray) works = tw_panel_work(study, NULL);
    for (guint i = 0; i < works->len; i++) {
        const TwRaterWork *work = works->pdata[i];
        g_autoptr(GPtrArray) standing = tw_study_list_standing_scores(study, TW_TASK_IED, work->name, NULL);
        guint rescored = 0;
        for (guint s = 0; s < standing->len; s++)
            rescored += ((TwScore *)standing->pdata[s])->phase == TW_PHASE_TIE_BREAK;
        g_assert_true(work->expert && work->scoring.done == list.n_events);
        g_assert_cmpuint(work->tie_breaks.of, ==, rescored);
        g_assert_cmpuint(work->tie_breaks.done, ==, rescored);
    }
}

static void test_ied_study(void)
{
    static const Habit habits[N_RATERS] = {
        {.advice = ""},
        {.advice = ""},
        {0.9, .advice = "bias over"},
        {0, TW_IED_SLOW_WAVE, 1.0, "slow_wave over"},
        {-0.9, .advice = "bias under"},
    };
    g_autoptr(TwStudy) study =
        enrol_shared("ied.tracewise", (TwEnrolment){TW_TASK_MARKING, 1}, "eeg/patterns-50s", NULL);
    if (!study)
        return;
    g_autoptr(gsl_rng) random = tw_random_new(2, 0);
    TwMasterList list;
    g_assert_false(tw_panel_enter_phase(study, TW_PHASE_SCORING, &list, NULL, NULL, NULL));
    g_autoptr(GPtrArray) marking = hand_out(study, "marking");
    for (guint i = 0; i < tw_study_count_cases(study, TW_TASK_MARKING); i++)
        mark_stretch(marking, i, habits, random);
    collect(study, marking);

    g_assert_true(tw_panel_enter_phase(study, TW_PHASE_SCORING, &list, NULL, NULL, NULL));
    g_test_message("%u marks, %u clusters, %u events", list.n_marks, list.n_clusters, list.n_events);
    g_autoptr(GPtrArray) scoring = hand_out(study, "scoring");
    g_autoptr(GHashTable) seen = look_through(scoring->pdata[0]);
    g_assert_cmpuint(tw_study_count_cases(scoring->pdata[0], TW_ANY_TASK), ==, list.n_events);
    for (int rater = 0; rater < N_RATERS; rater++)
        score_pack(scoring->pdata[rater], names[rater], habits[rater], random, seen);
    collect(study, scoring);
    break_ties(study, habits, random, seen);
    assert_advice(study, "ied", habits);

    g_autofree char *figures = tw_test_scratch("figures");
    g_autoptr(JsonObject) standard = tw_test_cli_json("study", "standard", tw_study_path(study), "--scale",
                                                      "ied", "--use", "--figures", figures, NULL);
    g_assert_cmpfloat(validation(standard, "rmse"), <, validation(standard, "constant_rmse"));
    g_autofree char *chart = g_build_filename(figures, "predictions.pdf", NULL);
    g_assert_true(g_file_test(chart, G_FILE_TEST_EXISTS));
    assert_standard_travels(study, TW_TASK_IED);
}

static void test_clusters(void)
{
    enum { RATE_HZ = 256, COUNT = 6 * RATE_HZ };
    /* A spike at 3 s with a taller slow wave after it on T3 and T5, and a rhythm on O1. */
    static float samples[3 * COUNT];
    for (int i = 0; i < COUNT; i++) {
        double t = (double)i / RATE_HZ - 3;
        samples[i] = -80 * exp(-pow(t / 0.015, 2)) - 120 * exp(-pow((t - 0.2) / 0.08, 2));
        samples[COUNT + i] = -0.5 * samples[i];
        samples[2 * COUNT + i] = 300 * sin(2 * G_PI * 17 * t);
    }
    g_autoptr(TwRecording) recording =
        tw_recording_new((const char *[]){"T3", "T5", "O1"}, 3, RATE_HZ, samples, COUNT, NULL);
    TwMark marks[] = {
        {.onset_s = 1.0, .duration_s = 0.2, .rater = "A"},
        {.onset_s = 1.1, .duration_s = 0.4, .rater = "A"},  /* half of the shorter */
        {.onset_s = 1.41, .duration_s = 0.2, .rater = "B"}, /* just under half */
        {.onset_s = 2.8, .duration_s = 0.6, .channel = "O1", .rater = "A"},
        {.onset_s = 2.9, .duration_s = 0.45, .channel = "T3", .rater = "B"},
        {.onset_s = 2.9, .duration_s = 0.45, .channel = "T5", .rater = "C"},
    };
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++)
        g_ptr_array_add(all, &marks[i]);
    g_autoptr(GPtrArray) clusters = tw_marks_cluster(all);
    g_assert_cmpuint(clusters->len, ==, 3);
    g_assert_cmpuint(((GPtrArray *)clusters->pdata[0])->len, ==, 2);
    g_assert_cmpuint(tw_cluster_count_raters(clusters->pdata[0]), ==, 1);
    g_assert_cmpuint(tw_cluster_count_raters(clusters->pdata[2]), ==, 3);
    double peak_s;
    g_assert_true(tw_cluster_representative(clusters->pdata[2], recording, 0, &peak_s, NULL) == &marks[4]);
    g_assert_cmpfloat_with_epsilon(peak_s, 3, 0.005);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/panel/clusters", test_clusters);
    g_test_add_func("/panel/organization-study", test_organization_study);
    g_test_add_func("/panel/ied-study", test_ied_study);
    return g_test_run();
}
