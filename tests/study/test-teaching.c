#include "study/teaching/builtin.h"
#include "study/teaching/known.h"
#include "study/teaching/training.h"
#include "study/teaching/verdict.h"
#include "support/support.h"

#include <math.h>

static TwStudy *new_study(const char *name)
{
    g_autofree char *path = tw_test_scratch(name);
    TwStudy *study = tw_study_create(path, NULL);
    g_assert_nonnull(study);
    return study;
}

static void test_grades_are_even(gconstpointer data)
{
    TwScale scale = GPOINTER_TO_INT(data);
    guint n_points = tw_scale_info(scale)->n_points, counts[TW_MAX_POINTS] = {0}, each = 6;
    for (guint i = 0; i < each * n_points; i++) {
        g_autoptr(TwCase) made = tw_builtin_case(NULL, scale, 11, i, NULL);
        counts[tw_scale_round(scale, made->engine_score) - 1]++;
    }
    for (guint point = 0; point < n_points; point++)
        g_assert_cmpfloat_with_epsilon((double)counts[point], (double)each, 1.5);
}

/* A case is chosen on a shortened simulation, so the whole one must score the same. */
static void test_case_is_reproduced(gconstpointer data)
{
    TwScale scale = GPOINTER_TO_INT(data);
    g_autoptr(TwStudy) study = new_study(tw_scale_info(scale)->id);
    g_autoptr(TwCase) made = tw_builtin_case(NULL, scale, 5, 9, NULL);
    g_autoptr(TwCase) again = tw_builtin_case(NULL, scale, 5, 9, NULL);
    g_autoptr(TwCase) other = tw_builtin_case(NULL, scale, 6, 9, NULL);
    g_assert_cmpstr(made->id, ==, again->id);
    g_assert_cmpstr(made->id, !=, other->id);
    g_autoptr(TwShownCase) shown = tw_shown_case_open(study, NULL, made, NULL, NULL);
    g_assert_cmpfloat_with_epsilon(shown->answer.standard.score, made->engine_score, 1e-3);

    int wanted = made->engine_score > 2.5 ? 1 : 4;
    g_autoptr(TwCase) twin = tw_builtin_twin(NULL, made, wanted, NULL);
    g_assert_cmpfloat(fabs(twin->engine_score - wanted), <, fabs(made->engine_score - wanted) - 0.5);
}

static void test_verdicts(void)
{
    TwStandard segment = tw_standard_from_engine(TW_SCALE_ORGANIZATION, 2.4);
    g_assert_cmpint(tw_verdict(TW_SCALE_ORGANIZATION, 2, &segment), ==, TW_VERDICT_AGREES);
    g_assert_cmpint(tw_verdict(TW_SCALE_ORGANIZATION, 3, &segment), ==, TW_VERDICT_CLOSE);
    g_assert_cmpint(tw_verdict(TW_SCALE_ORGANIZATION, 1, &segment), ==, TW_VERDICT_MISTAKE);
    TwStandard disputed = tw_standard_from_panel(TW_SCALE_IED, (double[]){1, 3, 5}, 3);
    g_assert_cmpint(tw_verdict(TW_SCALE_IED, 5, &disputed), ==, TW_VERDICT_CLOSE);
    const double slow_but_regular[TW_MAX_TERMS] = {3, 0, 0, 0, -2};
    g_assert_cmpuint(tw_missed_cue(TW_SCALE_ORGANIZATION, slow_but_regular, FALSE), ==, 0);
    g_assert_cmpuint(tw_missed_cue(TW_SCALE_ORGANIZATION, slow_but_regular, TRUE), ==, 3);
}

static void test_contradictions(void)
{
    TwKnown healthy = {.label = "Healthy"}, slowed = {.label = "abnormal", .findings = "Diffuse theta"};
    TwBackgroundEvidence slow = {.opinion = 1.1, .bands[TW_DELTA].power_uv2 = 300};
    TwBackgroundEvidence low_voltage = {.opinion = 1.3, .bands[TW_DELTA].power_uv2 = 6};
    TwBackgroundEvidence good = {.opinion = 3.8}, theta = {.opinion = 3.6, .bands[TW_THETA].share = 0.6};
    g_assert_false(tw_background_contradicts(NULL, &slow));
    g_assert_true(tw_background_contradicts(&healthy, &slow));
    g_assert_true(tw_background_contradicts(NULL, &low_voltage));
    g_assert_false(tw_background_contradicts(&slowed, &low_voltage));
    g_assert_false(tw_background_contradicts(&healthy, &good));
    g_assert_true(tw_background_contradicts(&slowed, &good));
    g_assert_true(tw_background_contradicts(NULL, &theta));
    g_assert_true(tw_candidate_contradicts(&healthy, 4));
    g_assert_false(tw_candidate_contradicts(&slowed, 4));
    TwIedEvent four_met = {.cues = {1, 1, 1, 1, 0, 0}}, two_met = {.cues = {1, 1, 0, 0, 0, 0}};
    g_assert_true(tw_criteria_contradict(&four_met, 2.2));
    g_assert_false(tw_criteria_contradict(&four_met, 3));
    g_assert_true(tw_criteria_contradict(&two_met, 4));
    g_assert_false(tw_criteria_contradict(&two_met, 3));
}

static void offer(TwChooser *chooser, guint number, double delta, double standard)
{
    TwCase made = tw_case_blank(TW_TASK_ORGANIZATION, TW_ORIGIN_ITEM);
    g_snprintf(made.id, sizeof made.id, "%u", number);
    made.n_terms = TW_N_PUBLISHED_TERMS;
    memset(made.terms, 0, sizeof made.terms);
    made.terms[TW_TERM_DELTA_SHARE] = delta;
    made.engine_unbounded = standard;
    made.engine_score = CLAMP(standard, 1, 4);
    tw_chooser_offer(chooser, &made, made.engine_score);
}

static void test_choice_reveals(void)
{
    g_autoptr(TwChooser) chooser = tw_chooser_new(TW_SCALE_ORGANIZATION, TW_CHOOSE_REVEALING, 1);
    offer(chooser, 0, 0, 2.5);
    offer(chooser, 1, 3, 2.5);
    offer(chooser, 2, 4, -1); /* the most leverage, but every rater would give it a 1 */
    offer(chooser, 3, 3.1, 2.5);
    TwShowing showing;
    g_autoptr(TwCase) first = tw_chooser_next(chooser, TRUE, &showing);
    g_autoptr(TwCase) second = tw_chooser_next(chooser, TRUE, &showing);
    g_assert_cmpfloat_with_epsilon(first->terms[0], 3.05, 0.1);
    g_assert_cmpstr(second->id, ==, "0");
}

static void test_repeats(void)
{
    g_autoptr(TwChooser) chooser = tw_chooser_new(TW_SCALE_ORGANIZATION, TW_CHOOSE_REVEALING, 1);
    for (guint i = 0; i < 200; i++)
        offer(chooser, i, sin(i), 2.5);
    char mistaken[TW_ID_SIZE] = "";
    guint spaced_at[4], n_spaced = 0, n_checks = 0;
    for (guint i = 0; i < 150; i++) {
        TwShowing showing;
        g_autoptr(TwCase) next = tw_chooser_next(chooser, TRUE, &showing);
        if (i == 25)
            g_strlcpy(mistaken, next->id, sizeof mistaken);
        if (i > 25 && g_str_equal(next->id, mistaken) && n_spaced < G_N_ELEMENTS(spaced_at))
            spaced_at[n_spaced++] = i;
        else
            g_assert_cmpint(showing, !=, TW_SHOWING_SPACED);
        n_checks += showing == TW_SHOWING_CHECK;
        tw_chooser_note_score(chooser, next->id, i == 25);
    }
    g_assert_cmpuint(n_spaced, ==, 2);
    g_assert_cmpuint(spaced_at[0], >=, 25 + 7);
    g_assert_cmpuint(spaced_at[1], >=, spaced_at[0] + 30);
    g_assert_cmpuint(n_checks, >=, 5);
    g_assert_cmpuint(n_checks, <=, 10);
}

static TwShownCase *next_case(TwTraining *training)
{
    g_autoptr(GError) error = NULL;
    TwShownCase *shown = tw_training_next(training, NULL, &error);
    g_assert_no_error(error);
    return shown;
}

static TwTraining *resume(TwStudy *study)
{
    g_autoptr(TwStoredSession) session = tw_training_find_unfinished(study, "trainee a", NULL);
    g_assert_nonnull(session);
    return tw_training_resume(study, session, NULL);
}

static void test_resume(void)
{
    g_autoptr(TwStudy) study = new_study("resume");
    g_autoptr(TwTraining) first =
        tw_training_start(study, "Trainee A", &(TwPlan){.mode = TW_MODE_TEST, .seed = 3}, NULL);
    g_autoptr(TwShownCase) scored = next_case(first);
    g_autoptr(TwShownCase) ahead = next_case(first);
    g_assert_true(tw_training_score(first, scored, 2, 1.5, "ear", NULL));
    g_assert_true(tw_training_correct(first, 3, "ear", NULL));

    g_autoptr(TwTraining) second = resume(study);
    g_assert_cmpuint(tw_training_length(second), ==, TW_ROUND_LENGTH);
    g_assert_cmpuint(tw_training_results(second)->len, ==, 1);
    g_assert_cmpint(g_array_index(tw_training_results(second), TwResult, 0).score, ==, 3);
    g_autoptr(TwShownCase) again = next_case(second);
    g_assert_cmpstr(again->eeg_case->id, ==, ahead->eeg_case->id);
    g_assert_null(tw_training_find_unfinished(study, "Trainee B", NULL));
    g_assert_true(tw_training_finish(second, NULL));
    g_assert_null(tw_training_find_unfinished(study, "Trainee A", NULL));
}

/* The session is left in the middle of a record, which must still be judged whole. */
static void test_five_segments(void)
{
    g_autoptr(TwStudy) study = new_study("five");
    TwTraining *training =
        tw_training_start(study, "Trainee A", &(TwPlan){.by_record = TRUE, .seed = 8}, NULL);
    for (guint i = 0; i < TW_RECORD_SEGMENTS; i++) {
        if (i == 2) {
            tw_training_unref(training);
            training = resume(study);
        }
        g_autoptr(TwShownCase) shown = next_case(training);
        g_assert_cmpfloat_with_epsilon(shown->span.start_s, 2.5 + 5 * i, 1e-9);
        g_assert_cmpint(shown->record != NULL, ==, i == TW_RECORD_SEGMENTS - 1);
        if (shown->record)
            g_assert_cmpfloat_with_epsilon(shown->record->standard.score, shown->eeg_case->record_score,
                                           1e-6);
        g_assert_true(tw_training_score(training, shown, 3, 1, NULL, NULL));
    }
    tw_training_unref(training);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_data_func("/teaching/even/organization", GINT_TO_POINTER(TW_SCALE_ORGANIZATION),
                         test_grades_are_even);
    g_test_add_data_func("/teaching/even/ied", GINT_TO_POINTER(TW_SCALE_IED), test_grades_are_even);
    g_test_add_data_func("/teaching/reproduced/organization", GINT_TO_POINTER(TW_SCALE_ORGANIZATION),
                         test_case_is_reproduced);
    g_test_add_data_func("/teaching/reproduced/ied", GINT_TO_POINTER(TW_SCALE_IED), test_case_is_reproduced);
    g_test_add_func("/teaching/verdicts", test_verdicts);
    g_test_add_func("/teaching/contradictions", test_contradictions);
    g_test_add_func("/teaching/choice-reveals", test_choice_reveals);
    g_test_add_func("/teaching/repeats", test_repeats);
    g_test_add_func("/teaching/resume", test_resume);
    g_test_add_func("/teaching/five-segments", test_five_segments);
    return g_test_run();
}
