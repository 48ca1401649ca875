#include "analysis/triage/discriminant-basis.h"
#include "analysis/triage/voters.h"
#include "dsp/haar-walsh.h"
#include "runtime/warnings.h"
#include "stats/descriptive.h"
#include "stats/random.h"
#include "support/support.h"

#include <math.h>

static guint classical_index(const char *wanted)
{
    for (guint i = 0; i < TW_N_CLASSICAL; i++) {
        g_autofree char *name = tw_classical_name(i);
        if (g_str_equal(name, wanted))
            return i;
    }
    g_error("no feature is named %s", wanted);
}

static void test_the_papers_pruning(void)
{
    guint8 states[] = {1, 1, 1, 2, 2, 3, 3, 4, 4, 4, 3, 2, 1, 1, 1};
    static const guint8 pruned[] = {1, 1, 1, 0, 0, 0, 0, 4, 4, 4, 0, 0, 1, 1, 1};
    tw_microstates_prune(states, sizeof states);
    g_assert_cmpmem(states, sizeof states, pruned, sizeof pruned);

    /* 1 goes to 4 and 4 to 1, a swap whose eigenvalues are 1 and -1. */
    static const float expected[TW_N_MICROSTATE_FEATURES] = {
        [3] = 1, [12] = 1, [16] = 1, [17] = 1, [20] = 2 / 3.0f, [23] = 1 / 3.0f};
    TwStateCounts counts = {0};
    float features[TW_N_MICROSTATE_FEATURES];
    tw_microstates_count(&counts, states, sizeof states);
    tw_microstates_features(&counts, features);
    for (guint i = 0; i < TW_N_MICROSTATE_FEATURES; i++)
        g_assert_cmpfloat_with_epsilon(features[i], expected[i], 1e-6);
}

static void test_states_take_the_signed_product(void)
{
    g_assert_cmpuint(tw_microstate_of((double[]){3, 3, 2, 2}), ==, 1);
    g_assert_cmpuint(tw_microstate_of((double[]){2, 1, -1, -2}), ==, 2);
    g_assert_cmpuint(tw_microstate_of((double[]){-2, -1, 1, 2}), ==, 3);
    g_assert_cmpuint(tw_microstate_of((double[]){-8, -9, -9, -8}), ==, 4);
}

/* Each electrode has a 10.5 Hz sine of its own size, and all share a hum with the ears. */
static void test_classical_features_of_sines(void)
{
    enum { N_SIGNALS = 8, RATE_HZ = 256, COUNT = 20 * RATE_HZ };
    static const char *const labels[] = {"F7", "Fp1", "Fp2", "F8", "Fz", "Fpz", "A1", "A2"};
    static const double amplitudes_uv[] = {8, 20, 10, 8, 30, 14, 0, 0};
    g_autofree float *samples = g_new(float, (gsize)N_SIGNALS *COUNT);
    g_autoptr(gsl_rng) random = tw_random_new(1, 0);
    for (guint i = 0; i < N_SIGNALS * COUNT; i++) {
        double turn = 2 * G_PI * (i % COUNT) / RATE_HZ;
        samples[i] =
            amplitudes_uv[i / COUNT] * sin(10.5 * turn) + 10 * sin(5.5 * turn) + gsl_ran_gaussian(random, 1);
    }
    g_autoptr(TwRecording) recording = tw_recording_new(labels, N_SIGNALS, RATE_HZ, samples, COUNT, NULL);
    g_autofree TwTriageFeatures *features = g_new(TwTriageFeatures, 1);
    g_autoptr(GPtrArray) warnings = tw_warnings_new();
    g_assert_true(tw_triage_measure(recording, NULL, features, warnings, NULL, NULL));
    static const struct {
        const char *name;
        double value, tolerance;
    } expected[] = {
        {"absolute_power_alpha_Fp1", 200, 4},       {"absolute_power_alpha_Fp1-F7", 72, 2},
        {"absolute_power_alpha_Fz", 98, 2},         {"absolute_power_theta_Fp1", 0, 1},
        {"relative_power_alpha_Fp1", 1, 0.02},      {"mean_frequency_alpha_F8", 10.5, 0.05},
        {"asymmetry_alpha_Fp1:Fp2", 0.6, 0.01},     {"coherence_alpha_Fp1:Fp2", 1, 0.01},
        {"coherence_gamma_Fp1-F7:Fp2-F8", 0, 0.05},
    };
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++)
        g_assert_cmpfloat_with_epsilon(features->classical[classical_index(expected[i].name)],
                                       expected[i].value, expected[i].tolerance);
    g_assert_cmpfloat(features->n_epochs, ==, 7);

    guint n_warnings = warnings->len;
    g_autoptr(TwRecording) earless = tw_recording_new(labels, 5, RATE_HZ, samples, COUNT, NULL);
    g_assert_true(tw_triage_measure(earless, NULL, features, warnings, NULL, NULL));
    g_assert_cmpfloat_with_epsilon(features->classical[classical_index("absolute_power_theta_Fp1")], 50, 2);
    g_assert_cmpuint(warnings->len, >, n_warnings);
    tw_assert_contains((char *)warnings->pdata[n_warnings], "reference");
}

/* Eight bins are a little higher in one class: too little to show well in any one of them. */
static void test_basis_finds_a_planted_difference(void)
{
    enum { DEPTH = 7, LENGTH = 1 << DEPTH, COUNT = 120, WIDTH = 8 };
    for (guint seed = 1; seed <= 5; seed++) {
        guint planted = 2 * WIDTH * seed, packet, first, count;
        g_autoptr(gsl_rng) random = tw_random_new(seed, 0);
        g_autofree float *spectra = g_new(float, (gsize)COUNT *LENGTH);
        gboolean positive[COUNT];
        for (guint i = 0; i < COUNT * LENGTH; i++) {
            guint bin = i % LENGTH;
            positive[i / LENGTH] = i / LENGTH % 2;
            spectra[i] = -log(bin + 1) + gsl_ran_gaussian(random, 1) +
                         (positive[i / LENGTH] && bin >= planted && bin < planted + WIDTH);
        }
        tw_discriminant_basis(spectra, positive, COUNT, DEPTH, 1, &packet);
        tw_walsh_support(DEPTH, packet, &first, &count);
        g_assert_cmpuint(first, ==, planted);
        g_assert_cmpuint(count, ==, WIDTH);
    }
}

/* Theta doubles every 30 years in everyone, and patients have twice as much again. */
static void test_scores_are_regressed_on_age(void)
{
    enum { COUNT = 120, N_NORMAL = 100 };
    guint theta = classical_index("absolute_power_theta_Fp1"), members[TW_COMPOSITE_MAX_MEMBERS],
          composite = 1;
    g_assert_cmpuint(tw_composite_members(composite, members), ==, 4);
    g_assert_cmpuint(members[1], ==, theta);
    g_autoptr(TwDataset) dataset = tw_dataset_new(COUNT, sizeof(TwTriageFeatures) / sizeof(float));
    g_autoptr(gsl_rng) random = tw_random_new(1, 0);
    for (guint i = 0; i < COUNT; i++) {
        double years = gsl_ran_flat(random, 20, 80);
        dataset->items[i] = (TwLabelled){NULL, g_strdup(i < N_NORMAL ? "normal" : "abnormal"), years, i};
        for (gsize j = 0; j < dataset->width; j++)
            tw_dataset_row(dataset, i)[j] = 0.3 * gsl_ran_lognormal(random, 0, 0.1);
        tw_dataset_row(dataset, i)[theta] *= exp2(years / 30 + (i >= N_NORMAL));
    }
    g_autoptr(GArray) levels = tw_levels_plan(&(TwLabels){"", COUNT, dataset->items}, NULL, TRUE, NULL, NULL);
    g_autoptr(TwExamples) examples = tw_examples_new(dataset, &g_array_index(levels, TwLevel, 0));
    g_autofree TwNorms *norms = g_new(TwNorms, 1);
    for (gboolean uses_ages = FALSE; uses_ages <= TRUE; uses_ages++) {
        tw_norms_fit(norms, examples, uses_ages, FALSE);
        double thetas[COUNT], composites[COUNT];
        for (guint i = 0; i < COUNT; i++) {
            float scores[TW_N_SCORES];
            tw_norms_scores(norms, (TwTriageFeatures *)tw_dataset_row(dataset, i),
                            dataset->items[i].age_years, scores);
            thetas[i] = scores[theta];
            composites[i] = scores[TW_FIRST_COMPOSITE_SCORE + composite];
        }
        g_assert_cmpfloat_with_epsilon(tw_mean(thetas, N_NORMAL), 0, 1e-3);
        g_assert_cmpfloat_with_epsilon(tw_standard_deviation(thetas, N_NORMAL), 1, 0.01);
        /* ln 2 over the spread that is left: 0.1, or with the ages in it 0.41. */
        g_assert_cmpfloat_with_epsilon(tw_mean(thetas + N_NORMAL, COUNT - N_NORMAL), uses_ages ? 6.9 : 1.7,
                                       1);
        g_assert_cmpint(tw_mean(composites + N_NORMAL, COUNT - N_NORMAL) > 4, ==, uses_ages);
    }
}

/* Catching the low positive costs one of four negatives: even at equal weights, and a gain at 1.25. */
static void test_threshold_favours_sensitivity(void)
{
    static const double outputs[] = {0.105, 0.155, 0.205, 0.605, 0.305, 0.705, 0.805, 0.905};
    static const gboolean positive[] = {FALSE, FALSE, FALSE, FALSE, TRUE, TRUE, TRUE, TRUE};
    g_assert_cmpfloat_with_epsilon(tw_triage_threshold(outputs, positive, G_N_ELEMENTS(outputs)), 0.26, 1e-9);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/triage/the-papers-pruning", test_the_papers_pruning);
    g_test_add_func("/triage/states-take-the-signed-product", test_states_take_the_signed_product);
    g_test_add_func("/triage/classical-features-of-sines", test_classical_features_of_sines);
    g_test_add_func("/triage/basis-finds-a-planted-difference", test_basis_finds_a_planted_difference);
    g_test_add_func("/triage/scores-are-regressed-on-age", test_scores_are_regressed_on_age);
    g_test_add_func("/triage/threshold-favours-sensitivity", test_threshold_favours_sensitivity);
    return g_test_run();
}
