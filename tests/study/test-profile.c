#include "formats/table.h"
#include "stats/random.h"
#include "study/profile/cohort.h"
#include "study/profile/history.h"
#include "study/profile/trainee.h"
#include "study/scores/scores-study.h"
#include "study/store/raters.h"
#include "study/store/sessions.h"
#include "support/support.h"

static const double WEIGHTS[TW_N_SCALES][TW_MAX_TERMS] = {{-0.23, 0.16, 0.47, -0.30, -0.16},
                                                          {0.6, 0.2, 0.2, 0.6, 0.4, 0.4}};

typedef struct {
    TwScale scale;
    guint term;
    double factor; /* on that term's weight */
    double bias, noise;
} Habit;

static TwObservation *simulate(Habit habit, guint count, guint seed)
{
    g_autoptr(gsl_rng) rng = tw_random_new(seed, 0);
    TwObservation *observations = g_new0(TwObservation, count);
    for (guint i = 0; i < count; i++) {
        TwObservation *one = &observations[i];
        double opinion = habit.scale == TW_SCALE_IED ? 3 : 2.55;
        for (guint term = 0; term < tw_scale_info(habit.scale)->n_terms; term++) {
            one->terms[term] = gsl_ran_gaussian(rng, 1.2);
            opinion += WEIGHTS[habit.scale][term] * one->terms[term];
        }
        one->item = i;
        one->record = i / 5;
        one->standard = tw_standard_from_engine(habit.scale, opinion);
        opinion += (habit.factor - 1) * WEIGHTS[habit.scale][habit.term] * one->terms[habit.term];
        one->score = tw_scale_round(habit.scale, opinion + habit.bias + gsl_ran_gaussian(rng, habit.noise));
    }
    return observations;
}

static TwProfile profile_of(Habit habit, guint count, guint seed)
{
    g_autofree TwObservation *observations = simulate(habit, count, seed);
    TwProfile profile;
    tw_profile_compute(habit.scale, observations, count, TW_BY_SEGMENT, &profile);
    return profile;
}

static void test_habits_are_named(void)
{
    static const struct {
        Habit habit;
        const char *cue;
        gboolean over;
    } cases[] = {{{TW_SCALE_ORGANIZATION, 0, 0, 0, 0.46}, "delta_share", FALSE},
                 {{TW_SCALE_ORGANIZATION, 0, 2.5, 0, 0.46}, "delta_share", TRUE},
                 {{TW_SCALE_ORGANIZATION, 1, 3, 0, 0.46}, "alpha_share", TRUE},
                 {{TW_SCALE_ORGANIZATION, 4, 0, 0, 0.46}, "alpha_spread", FALSE},
                 {{TW_SCALE_ORGANIZATION, 0, 1, -0.9, 0.46}, "bias", FALSE},
                 {{TW_SCALE_IED, 3, 0, 0, 1}, "slow_wave", FALSE},
                 {{TW_SCALE_IED, 0, 1, 1.2, 1}, "bias", TRUE}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        TwProfile profile = profile_of(cases[i].habit, 300, i);
        g_assert_cmpuint(profile.n_advice, ==, 1);
        g_assert_cmpstr(tw_advice_cue_id(profile.scale, profile.advice), ==, cases[i].cue);
        g_assert_cmpint(profile.advice->over, ==, cases[i].over);
        g_assert_cmpuint(profile.advice->n_examples, ==, TW_MAX_EXAMPLES);
        g_assert_cmpuint(profile.cases_needed, ==, 0);
    }
}

static void test_evidence(void)
{
    g_autofree TwObservation *observations = simulate((Habit){TW_SCALE_ORGANIZATION, 0, 0, 0, 0.46}, 400, 1);
    TwProfile profile;
    tw_profile_compute(TW_SCALE_ORGANIZATION, observations, 400, TW_BY_SEGMENT, &profile);
    g_assert_cmpfloat_with_epsilon(profile.cues[0].standard.value, -0.23, 1e-9);
    g_assert_true(profile.cues[0].rater.ci_low < 0 && profile.cues[0].rater.ci_high > 0);
    g_assert_true(profile.standard[1].value > -0.23 && profile.standard[1].value < -0.17);
    for (guint i = 0; i < profile.advice->n_examples; i++) {
        const TwObservation *example = &observations[profile.advice->examples[i]];
        g_assert_cmpfloat(example->terms[0] * (example->score - example->standard.score), >, 1);
    }
    tw_profile_compute(TW_SCALE_ORGANIZATION, observations, 400, TW_BY_RECORD, &profile);
    g_assert_cmpuint(profile.n_items, ==, 80);
    g_assert_cmpfloat(profile.concord.rmse, <, 0.35);
    g_assert_cmpint(profile.advice->cue, ==, 0);
}

static void test_followers_are_left_alone(void)
{
    static const Habit habits[] = {{TW_SCALE_ORGANIZATION, 0, 1, 0, 0.46},
                                   {TW_SCALE_ORGANIZATION, 0, 1, 0, 0},
                                   {TW_SCALE_IED, 0, 1, 0, 1},
                                   {TW_SCALE_IED, 0, 1, 0, 0.3}};
    for (guint i = 0; i < G_N_ELEMENTS(habits); i++) {
        guint advised = 0;
        for (guint seed = 0; seed < 150; seed++)
            advised += profile_of(habits[i], 20 + seed, seed).n_advice > 0;
        g_test_message("%u of 150 advised", advised);
        g_assert_cmpuint(advised, <=, 15);
    }
}

static void test_intervals_cover(void)
{
    static const guint counts[] = {15, 30, 100};
    for (guint i = 0; i < 2 * G_N_ELEMENTS(counts); i++) {
        guint covered = 0;
        for (guint seed = 0; seed < 100; seed++) {
            TwProfile profile =
                profile_of((Habit){TW_SCALE_ORGANIZATION, 0, 1, 0, i % 2 ? 0.46 : 0.25}, counts[i / 2], seed);
            for (guint cue = 0; cue < 4; cue++)
                covered +=
                    profile.cues[cue].difference.ci_low <= 0 && profile.cues[cue].difference.ci_high >= 0;
        }
        g_test_message("%u cases: %u of 400 covered", counts[i / 2], covered);
        g_assert_cmpuint(covered, >=, 368);
    }
}

static void test_mended_habit(void)
{
    g_autofree TwObservation *before = simulate((Habit){TW_SCALE_ORGANIZATION, 0, -1, 0, 0.46}, 200, 1);
    g_autofree TwObservation *after = simulate((Habit){TW_SCALE_ORGANIZATION, 0, 1, 0, 0.46}, 100, 2);
    for (guint i = 0; i < 100; i++)
        after[i].item += 200;
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(TwObservation));
    g_array_append_vals(all, before, 200);
    g_array_append_vals(all, after, 100);
    g_array_append_vals(all, before, 5); /* repeats do not bring old cases back */
    for (guint span = 0; span <= 100; span += 100) {
        g_autoptr(GArray) latest = tw_latest_cases(all, span);
        TwProfile profile;
        tw_profile_compute(TW_SCALE_ORGANIZATION, (TwObservation *)latest->data, latest->len, TW_BY_SEGMENT,
                           &profile);
        g_assert_cmpuint(latest->len, ==, span ? 100 : 305);
        g_assert_cmpint(profile.cues[0].verdict, ==, span ? TW_CUE_CLOSE : TW_CUE_UNDER);
    }
}

static void test_cue_is_told_before_a_small_bias(void)
{
    TwProfile profile = profile_of((Habit){TW_SCALE_ORGANIZATION, 0, 0, 0.5, 0.46}, 300, 1);
    g_assert_true(profile.n_advice == 2 && profile.advice[0].cue == 0 &&
                  profile.advice[1].cue == TW_CUE_BIAS);
    for (guint i = 0; i < TW_MAX_EXAMPLES * TW_MAX_EXAMPLES; i++)
        g_assert_cmpuint(profile.advice[0].examples[i / TW_MAX_EXAMPLES], !=,
                         profile.advice[1].examples[i % TW_MAX_EXAMPLES]);
}

static void test_too_few_or_too_alike(void)
{
    Habit wild = {TW_SCALE_ORGANIZATION, 0, -3, 1, 0.1};
    for (guint count = 0; count < 12; count++) {
        TwProfile profile = profile_of(wild, count, 1);
        g_assert_cmpuint(profile.n_advice, ==, 0);
        g_assert_cmpuint(profile.cases_needed, ==, 20 - count);
        g_assert_cmpint(profile.fitted, ==, count >= 7);
    }
    g_autofree TwObservation *observations = simulate(wild, 60, 2);
    for (guint i = 0; i < 60; i++)
        observations[i].terms[4] = 0.3;
    TwProfile profile;
    tw_profile_compute(TW_SCALE_ORGANIZATION, observations, 60, TW_BY_SEGMENT, &profile);
    g_autofree char *shortfall = tw_profile_shortfall(&profile);
    tw_assert_contains(shortfall, "too alike");
    g_assert_true(isnan(profile.coefficients[5].value) && isfinite(profile.coefficients[1].value));

    for (guint i = 0; i < 60; i++)
        observations[i].score = 4;
    tw_profile_compute(TW_SCALE_ORGANIZATION, observations, 60, TW_BY_SEGMENT, &profile);
    g_assert_true(profile.advice->cue == TW_CUE_BIAS && profile.advice->over);
}

static void test_panel_leaves_oneself_out(void)
{
    g_autoptr(TwScores) scores = tw_scores_new(4);
    tw_scores_add_item(scores, &(TwScoresItem){.name = "one", .measured = TRUE, .measure.opinion = 2.5});
    tw_scores_add(scores, 0, tw_scores_add_rater(scores, "A", TRUE), 1);
    tw_scores_add(scores, 0, tw_scores_add_rater(scores, "B", TRUE), 3);
    tw_scores_add(scores, 0, tw_scores_add_rater(scores, "C", FALSE), 4);
    g_autoptr(TwCohort) best = tw_cohort_new(scores, TW_SCALE_ORGANIZATION, TW_AGAINST_BEST, TW_BY_SEGMENT);
    g_autoptr(TwCohort) engine =
        tw_cohort_new(scores, TW_SCALE_ORGANIZATION, TW_AGAINST_ENGINE, TW_BY_SEGMENT);
    tw_scores_rater(scores, 0)->expert = tw_scores_rater(scores, 1)->expert = FALSE;
    g_autoptr(TwCohort) everyone =
        tw_cohort_new(scores, TW_SCALE_ORGANIZATION, TW_AGAINST_PANEL, TW_BY_SEGMENT);
    for (guint i = 0; i < 3; i++) {
        g_assert_cmpfloat(tw_cohort_rater(best, i)->profile.concord.bias.value, ==,
                          ((double[]){-2, 2, 2})[i]);
        g_assert_cmpfloat(tw_cohort_rater(engine, i)->profile.concord.bias.value, ==,
                          ((double[]){-1.5, 0.5, 1.5})[i]);
        g_assert_cmpfloat(tw_cohort_rater(everyone, i)->profile.concord.bias.value, ==,
                          ((double[]){-2.5, 0.5, 2})[i]);
    }
}

static void give(TwStudy *study, const TwCase *eeg_case, TwScore score)
{
    g_strlcpy(score.case_id, eeg_case->id, TW_ID_SIZE);
    g_assert_true(tw_study_add_score(study, &score, NULL));
}

static void test_from_a_study(void)
{
    g_autofree char *path = tw_test_scratch("trainee.tracewise");
    g_autoptr(TwStudy) study = tw_study_create(path, NULL);
    TwCase cases[4];
    for (guint i = 0; i < 4; i++) {
        cases[i] = tw_case_blank(TW_TASK_IED, TW_ORIGIN_ITEM);
        cases[i].item = (char *[]){"engine", "label", "panel", "test"}[i];
        cases[i].engine_score = cases[i].engine_unbounded = 2;
        cases[i].label = i > 0 ? 3 : NAN;
        g_assert_true(tw_study_put_case(study, &cases[i], NULL));
    }
    TwStoredSession test = {.rater = "Ann", .task = TW_TASK_IED, .mode = TW_MODE_TEST};
    g_assert_true(tw_study_put_session(study, &test, NULL));
    give(study, &cases[2], (TwScore){.rater = "Eve", .value = 5});
    g_assert_true(tw_study_set_expert(study, "Eve", TRUE, NULL));
    for (guint i = 0; i < 3; i++)
        give(study, &cases[i], (TwScore){.rater = "Ann", .value = 1});
    give(study, &cases[0], (TwScore){.rater = "Ann", .value = 4, .kind = TW_SCORE_CORRECTION});
    give(study, &cases[1], (TwScore){.rater = "Ann", .value = 1, .kind = TW_SCORE_REPEAT});
    give(study, &cases[2],
         (TwScore){.rater = "Ann", .value = 5, .kind = TW_SCORE_REPEAT, .answer = "{\"repeat\":\"spaced\"}"});
    TwScore hidden = {.rater = "Ann", .value = 2};
    g_strlcpy(hidden.session_id, test.id, TW_ID_SIZE);
    give(study, &cases[3], hidden);

    g_autoptr(TwTrainee) trainee = tw_trainee_load(study, TW_SCALE_IED, "ann", NULL);
    const TwObservation *seen = (const TwObservation *)trainee->observations->data;
    g_assert_cmpuint(trainee->n_withheld, ==, 1);
    g_assert_cmpuint(trainee->observations->len, ==, 4);
    g_assert_true(seen[0].score == 4 && seen[0].standard.score == 2 && seen[1].standard.score == 3 &&
                  seen[2].standard.score == 5);
    TwProfile profile;
    tw_profile_compute(TW_SCALE_IED, seen, 4, TW_BY_SEGMENT, &profile);
    g_assert_true(profile.concord.count == 3 && profile.n_from_panel == 2);
    g_assert_true(profile.n_repeats == 1 && profile.self_ac2_linear.value == 1);
    g_autoptr(TwScores) scores = tw_scores_from_study(study, TW_TASK_IED, NULL);
    g_assert_true(scores->entries->len == 5 && scores->repeats->len == 1);
}

/* The tests before and after, one after the other. Eight experts' votes make a mean on the scale of 1 to 5.
 */
static GArray *resident(const TwTable *table, const char *name, const char **arm)
{
    int rater = tw_table_find(table, "rater"), test = tw_table_find(table, "test"),
        trial = tw_table_find(table, "trial");
    int votes = tw_table_find(table, "expert_votes"), response = tw_table_find(table, "response");
    GArray *observations = g_array_new(FALSE, FALSE, sizeof(TwObservation));
    for (guint pass = 0; pass < 2; pass++) {
        for (guint row = 0; row < tw_table_rows(table); row++) {
            if (!g_str_equal(tw_table_text(table, row, rater), name) ||
                !g_str_equal(tw_table_text(table, row, test), pass ? "post" : "pre"))
                continue;
            double mean = 1 + g_ascii_strtod(tw_table_text(table, row, votes), NULL) / 2;
            TwObservation one = {.item = g_ascii_strtoll(tw_table_text(table, row, trial), NULL, 10),
                                 .terms = {NAN},
                                 .score = 1 + 4 * g_ascii_strtod(tw_table_text(table, row, response), NULL),
                                 .standard = tw_standard_from_summary(TW_SCALE_IED, mean, 0, 8)};
            g_array_append_val(observations, one);
            *arm = tw_table_text(table, row, tw_table_find(table, "arm"));
        }
    }
    return observations;
}

static void test_residents(void)
{
    g_autofree char *path = tw_test_shared("ratings/residents.csv");
    if (!path)
        return;
    static const char *const arms[] = {"mentor", "webapp", "control"};
    static const double published[3][2] = {{0.672, 0.756}, {0.722, 0.774}, {0.668, 0.669}};
    g_autoptr(TwTable) table = tw_table_load(path, NULL, NULL);
    double sums[3][2] = {{0}}, counts[3] = {0};
    for (int number = 1; number <= 21; number++) {
        g_autofree char *name = g_strdup_printf("R%02d", number);
        const char *arm = NULL;
        g_autoptr(GArray) scores = resident(table, name, &arm);
        g_autoptr(GArray) periods = tw_history(TW_SCALE_IED, (TwObservation *)scores->data, scores->len, 500);
        g_assert_cmpuint(periods->len, ==, 2);
        guint index = g_str_equal(arm, arms[0]) ? 0 : g_str_equal(arm, arms[1]) ? 1 : 2;
        counts[index]++;
        for (guint i = 0; i < 2; i++)
            sums[index][i] += g_array_index(periods, TwPeriod, i).detection.accuracy;
    }
    for (guint arm = 0; arm < 3; arm++) {
        g_test_message("%s: %.4f to %.4f", arms[arm], sums[arm][0] / counts[arm], sums[arm][1] / counts[arm]);
        for (guint i = 0; i < 2; i++)
            g_assert_cmpfloat_with_epsilon(sums[arm][i] / counts[arm], published[arm][i], 0.0005);
    }
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/profile/habits", test_habits_are_named);
    g_test_add_func("/profile/evidence", test_evidence);
    g_test_add_func("/profile/followers", test_followers_are_left_alone);
    g_test_add_func("/profile/intervals", test_intervals_cover);
    g_test_add_func("/profile/mended-habit", test_mended_habit);
    g_test_add_func("/profile/order", test_cue_is_told_before_a_small_bias);
    g_test_add_func("/profile/too-few", test_too_few_or_too_alike);
    g_test_add_func("/profile/panel", test_panel_leaves_oneself_out);
    g_test_add_func("/profile/study", test_from_a_study);
    g_test_add_func("/profile/residents", test_residents);
    return g_test_run();
}
