/* Simulated learners score 60 cases each, repeats included, through the real choice of cases and the real
 * advice. One who ignores a cue should be told so, and one who follows the standard should be left alone. */
#include "runtime/parallel.h"
#include "stats/random.h"
#include "study/profile/profile.h"
#include "study/teaching/builtin.h"
#include "study/teaching/chooser.h"
#include "study/teaching/intake.h"
#include "study/teaching/verdict.h"
#include "support/support.h"

#include <gsl/gsl_multifit.h>
#include <math.h>

#define N_CASES 60
#define N_RUNS 400     /* for the target; half as many for the other figures */
#define BANK_SIZE 2000 /* made once; each run draws its own series from them */
#define FOLLOWER (-1)
#define TARGET_TOLD 0.80
#define TARGET_FALSE_ADVICE 0.10

typedef struct {
    TwScale scale;
    GPtrArray *cases;
    gboolean endless;
    double weights[TW_MAX_TERMS], centres[TW_MAX_TERMS]; /* what a learner leaves out of the opinion */
} Bank;

static gboolean make_case(gsize index, guint worker G_GNUC_UNUSED, gpointer data, GError **error)
{
    Bank *bank = data;
    bank->cases->pdata[index] = tw_builtin_case(NULL, bank->scale, 20, (guint)index, error);
    return bank->cases->pdata[index] != NULL;
}

/* The IED model has no coefficients, so a cue's weight is its least-squares slope over the bank. */
static void fit_weights(Bank *bank)
{
    guint n_terms = tw_scale_info(bank->scale)->n_terms, n = bank->cases->len;
    if (bank->scale == TW_SCALE_ORGANIZATION) {
        for (guint term = 0; term < n_terms; term++)
            bank->weights[term] = tw_organization_published()->terms[term].coefficient;
        return;
    }
    gsl_matrix *design = gsl_matrix_alloc(n, n_terms + 1),
               *covariance = gsl_matrix_alloc(n_terms + 1, n_terms + 1);
    gsl_vector *opinions = gsl_vector_alloc(n), *slopes = gsl_vector_alloc(n_terms + 1);
    gsl_multifit_linear_workspace *work = gsl_multifit_linear_alloc(n, n_terms + 1);
    gsl_matrix_set_all(design, 1);
    for (guint i = 0; i < n; i++) {
        const TwCase *eeg_case = bank->cases->pdata[i];
        gsl_vector_set(opinions, i, eeg_case->engine_unbounded);
        for (guint term = 0; term < n_terms; term++) {
            gsl_matrix_set(design, i, term, eeg_case->terms[term]);
            bank->centres[term] += eeg_case->terms[term] / n;
        }
    }
    double residual = 0;
    gsl_multifit_linear(design, opinions, slopes, covariance, &residual, work);
    memcpy(bank->weights, slopes->data, n_terms * sizeof(double));
    gsl_multifit_linear_free(work);
    gsl_matrix_free(design);
    gsl_matrix_free(covariance);
    gsl_vector_free(opinions);
    gsl_vector_free(slopes);
}

static int learner_score(const Bank *bank, const TwCase *eeg_case, int ignored, gsl_rng *random)
{
    const TwScaleInfo *info = tw_scale_info(bank->scale);
    double opinion = eeg_case->engine_unbounded;
    for (guint k = 0; ignored != FOLLOWER && k < info->cues[ignored].n_terms; k++) {
        guint term = info->cues[ignored].first_term + k;
        opinion -= bank->weights[term] * (eeg_case->terms[term] - bank->centres[term]);
    }
    return tw_scale_round(bank->scale, opinion + gsl_ran_gaussian(random, info->noise));
}

/* Built-in cases are offered a few at a time and in turn of their grades, as a session makes them. */
static TwCase *choose(const Bank *bank, TwChooser *chooser, TwChoiceRule rule, guint *n_offered,
                      gsl_rng *random)
{
    guint n_points = tw_scale_info(bank->scale)->n_points;
    guint count = bank->endless ? tw_chooser_appetite(chooser) : bank->cases->len - *n_offered;
    for (guint i = 0; i < count; i++, (*n_offered)++) {
        guint index = *n_offered;
        if (bank->endless)
            index =
                index % n_points + n_points * (guint)gsl_rng_uniform_int(random, bank->cases->len / n_points);
        const TwCase *eeg_case = bank->cases->pdata[index];
        tw_chooser_offer(chooser, eeg_case, eeg_case->engine_score);
    }
    TwShowing showing;
    TwCase *chosen = tw_chooser_next(chooser, rule == TW_CHOOSE_REVEALING, &showing);
    g_assert_nonnull(chosen);
    return chosen;
}

static gboolean is_advised(const Bank *bank, TwChoiceRule rule, int ignored, guint32 run, guint *per_point)
{
    g_autoptr(gsl_rng) random = tw_random_new(run, (guint32)(ignored + 1));
    g_autoptr(TwChooser) chooser = tw_chooser_new(bank->scale, rule, run);
    TwObservation observations[N_CASES];
    guint n_offered = 0;
    g_autoptr(TwCase) ahead = choose(bank, chooser, rule, &n_offered, random);
    for (guint i = 0; i < N_CASES; i++) {
        g_autoptr(TwCase) eeg_case = ahead;
        ahead = choose(bank, chooser, rule, &n_offered, random);
        TwObservation *seen = &observations[i];
        *seen = (TwObservation){.item = g_str_hash(eeg_case->id),
                                .record = g_str_hash(eeg_case->record),
                                .score = learner_score(bank, eeg_case, ignored, random),
                                .standard = tw_standard_from_engine(bank->scale, eeg_case->engine_unbounded)};
        memcpy(seen->terms, eeg_case->terms, sizeof seen->terms);
        tw_chooser_note_score(chooser, eeg_case->id,
                              tw_verdict(bank->scale, seen->score, &seen->standard) == TW_VERDICT_MISTAKE);
        per_point[tw_scale_round(bank->scale, seen->standard.score) - 1]++;
    }
    TwProfile profile;
    tw_profile_compute(bank->scale, observations, N_CASES, TW_BY_SEGMENT, &profile);
    for (guint i = 0; i < profile.n_advice; i++)
        if (ignored == FOLLOWER || (profile.advice[i].cue == ignored && !profile.advice[i].over))
            return TRUE;
    return FALSE;
}

typedef struct {
    const Bank *bank;
    TwChoiceRule rule;
    int ignored;
    gboolean advised[N_RUNS];
    guint per_point[N_RUNS][TW_MAX_POINTS];
} Runs;

static gboolean run_one(gsize run, guint worker G_GNUC_UNUSED, gpointer data, GError **error G_GNUC_UNUSED)
{
    Runs *runs = data;
    runs->advised[run] =
        is_advised(runs->bank, runs->rule, runs->ignored, (guint32)run, runs->per_point[run]);
    return TRUE;
}

static double share_advised(const Bank *bank, TwChoiceRule rule, int ignored, guint *per_point)
{
    Runs runs = {bank, rule, .ignored = ignored};
    guint n_runs = bank->endless && bank->scale == TW_SCALE_ORGANIZATION ? N_RUNS : N_RUNS / 2, count = 0;
    tw_parallel_for(n_runs, run_one, &runs, NULL, NULL);
    for (guint run = 0; run < n_runs; run++) {
        count += runs.advised[run];
        for (guint point = 0; point < TW_MAX_POINTS; point++)
            per_point[point] += runs.per_point[run][point];
    }
    return (double)count / n_runs;
}

static void print_shares(const char *title, const guint *counts, guint n_points)
{
    double total = 0;
    for (guint i = 0; i < n_points; i++)
        total += counts[i];
    g_print("%s", title);
    for (guint i = 0; i < n_points; i++)
        g_print(" %.1f%%", 100 * counts[i] / total);
    g_print("\n");
}

static gboolean report_rule(const Bank *bank, TwChoiceRule rule)
{
    const TwScaleInfo *info = tw_scale_info(bank->scale);
    guint per_point[TW_MAX_POINTS] = {0};
    double told = 0;
    g_print("  %s choice\n   ", rule == TW_CHOOSE_REVEALING ? "adaptive" : "random");
    for (guint cue = 0; cue < info->n_cues; cue++) {
        double share = share_advised(bank, rule, (int)cue, per_point);
        g_print(" %s %.0f%%", info->cues[cue].id, 100 * share);
        told += share / info->n_cues;
    }
    double false_advice = share_advised(bank, rule, FOLLOWER, per_point);
    g_print("\n    told of an ignored cue %.1f%%; follower advised %.1f%%\n", 100 * told, 100 * false_advice);
    print_shares("    shown, by grade:", per_point, info->n_points);
    return told >= TARGET_TOLD && false_advice <= TARGET_FALSE_ADVICE;
}

static gboolean report(Bank *bank)
{
    const TwScaleInfo *info = tw_scale_info(bank->scale);
    guint per_point[TW_MAX_POINTS] = {0};
    for (guint i = 0; i < bank->cases->len; i++)
        per_point[tw_scale_round(bank->scale, ((TwCase *)bank->cases->pdata[i])->engine_score) - 1]++;
    g_print("%s, %u %s cases\n", info->id, bank->cases->len, bank->endless ? "built-in" : "real");
    print_shares("  by grade:", per_point, info->n_points);
    fit_weights(bank);
    g_print("  weights:");
    for (guint term = 0; term < info->n_terms; term++)
        g_print(" %.2f", bank->weights[term]);
    g_print("\n");
    gboolean met = report_rule(bank, TW_CHOOSE_REVEALING);
    report_rule(bank, TW_CHOOSE_RANDOMLY);
    return met;
}

static gboolean report_builtin(TwScale scale)
{
    g_autoptr(GPtrArray) cases = g_ptr_array_new_with_free_func((GDestroyNotify)tw_case_free);
    g_autoptr(GError) error = NULL;
    Bank bank = {.scale = scale, .cases = cases, .endless = TRUE};
    g_ptr_array_set_size(cases, scale == TW_SCALE_IED ? BANK_SIZE / 2 : BANK_SIZE);
    tw_parallel_for(cases->len, make_case, &bank, NULL, &error);
    g_assert_no_error(error);
    return report(&bank);
}

static void report_real(const char *folder)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = tw_test_scratch("real" TW_STUDY_EXTENSION);
    g_autoptr(TwStudy) study = tw_study_create(path, &error);
    g_assert_no_error(error);
    g_autoptr(TwIntake) intake =
        tw_intake_run(study, (const char *const[]){folder, NULL}, TW_SCALE_IED, NULL, &error);
    g_assert_no_error(error);
    g_print("%u recordings, %u cases left out as contradicted\n", intake->n_recordings,
            intake->n_contradicted);
    for (TwScale scale = 0; scale < TW_N_SCALES; scale++) {
        g_autoptr(GPtrArray) cases = tw_study_list_cases(study, (TwTask)scale, NULL);
        for (guint i = cases->len; i-- > 0;)
            if (((TwCase *)cases->pdata[i])->origin != TW_ORIGIN_REAL)
                g_ptr_array_remove_index(cases, i);
        report(&(Bank){.scale = scale, .cases = cases});
    }
}

/* An argument of "organization", "ied" or "real" runs that part alone. */
int main(int argc, char **argv)
{
    g_autofree char *only = g_strdup(argc > 1 ? argv[1] : NULL);
    tw_test_init(&argc, &argv);
    gboolean met = TRUE;
    if (!only || g_str_equal(only, "organization")) {
        met = report_builtin(TW_SCALE_ORGANIZATION);
        g_print("target, adaptive choice: told in %.0f%% or more, follower advised in %.0f%% or fewer: %s\n",
                100 * TARGET_TOLD, 100 * TARGET_FALSE_ADVICE, met ? "met" : "MISSED");
    }
    if (!only || g_str_equal(only, "ied"))
        report_builtin(TW_SCALE_IED);
    const char *shared = g_getenv("TRACEWISE_SHARED");
    g_autofree char *folder = shared ? g_build_filename(shared, "eeg", NULL) : NULL;
    if ((!only || g_str_equal(only, "real")) && folder && g_file_test(folder, G_FILE_TEST_IS_DIR))
        report_real(folder);
    return met ? 0 : 1;
}
