#include "analysis/screening/opinion.h"
#include "analysis/screening/training.h"
#include "analysis/screening/traits.h"
#include "montage/stretch.h"
#include "simulate/cases.h"
#include "simulate/people.h"
#include "simulate/simulate.h"
#include "stats/random.h"
#include "support/support.h"

#include <math.h>

enum { N_PEOPLE = 40, N_SHUFFLES = 4, SPAN_S = 6 };

/* Odd people are grossly abnormal. */
static TwDataset *measure_people(const TwRecipe *recipe)
{
    const TwMethod *method = tw_method(recipe->method);
    TwDataset *dataset = tw_dataset_new(N_PEOPLE, method->width(recipe));
    for (guint i = 0; i < N_PEOPLE; i++) {
        TwSimScene scene = tw_sim_person(i % 2 ? TW_SIM_GROSSLY_ABNORMAL : TW_SIM_HEALTHY, i + 1, SPAN_S);
        scene.rate_hz = 128;
        g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
        g_autoptr(GError) error = NULL;
        method->measure(recording, recipe, tw_dataset_row(dataset, i), NULL, NULL, &error);
        g_assert_no_error(error);
        dataset->items[i] = (TwLabelled){NULL, g_strdup(i % 2 ? "abnormal" : "normal"), scene.age_years, i};
    }
    return dataset;
}

static double validated_auc(const TwDataset *dataset, const TwRecipe *recipe)
{
    TwLabels labels = {"", dataset->count, dataset->items};
    g_autoptr(GArray) levels = tw_levels_plan(&labels, NULL, FALSE, NULL, NULL);
    g_autoptr(TwExamples) examples = tw_examples_new(dataset, &g_array_index(levels, TwLevel, 0));
    g_autoptr(TwScreenValidation) validation = tw_screen_validate(examples, recipe, NULL, NULL);
    return validation->roc_auc;
}

/* The second half become copies of the first, as further recordings of the same subjects. */
static void make_twins(TwDataset *dataset)
{
    for (guint i = 0, twin = N_PEOPLE / 2; twin < N_PEOPLE; i++, twin++) {
        memcpy(tw_dataset_row(dataset, twin), tw_dataset_row(dataset, i), dataset->width * sizeof(float));
        dataset->items[twin].subject = i;
    }
}

static double shuffled_auc(TwDataset *dataset, const TwRecipe *recipe, guint n_subjects, guint n_shuffles)
{
    double sum = 0;
    for (guint shuffle = 0; shuffle < n_shuffles; shuffle++) {
        g_autoptr(gsl_rng) random = tw_random_new(shuffle, 0);
        gboolean abnormal[N_PEOPLE];
        for (guint i = 0; i < N_PEOPLE; i++)
            abnormal[i] = i % 2;
        gsl_ran_shuffle(random, abnormal, n_subjects, sizeof *abnormal);
        for (guint i = 0; i < N_PEOPLE; i++) {
            g_free(dataset->items[i].label);
            dataset->items[i].label = g_strdup(abnormal[i % n_subjects] ? "abnormal" : "normal");
        }
        sum += validated_auc(dataset, recipe);
    }
    return sum / n_shuffles;
}

static void test_learns_labels_but_not_shuffles(gconstpointer method)
{
    TwRecipe recipe = tw_recipe_default(GPOINTER_TO_UINT(method));
    recipe.span_s = SPAN_S;
    g_autoptr(TwDataset) dataset = measure_people(&recipe);
    g_assert_cmpfloat(validated_auc(dataset, &recipe), >, 0.85);
    /* One shuffle's area has an SD near 0.12. */
    g_assert_cmpfloat_with_epsilon(shuffled_auc(dataset, &recipe, N_PEOPLE, N_SHUFFLES), 0.5, 0.13);
    make_twins(dataset);
    g_assert_cmpfloat(shuffled_auc(dataset, &recipe, N_PEOPLE / 2, 2), <, 0.75);
}

/* More beta is no sign of disease, but it may be what tells a user's two groups apart. */
static void test_best_learns_other_differences(void)
{
    g_autoptr(TwDataset) dataset = tw_dataset_new(N_PEOPLE, TW_TRAITS_WIDTH);
    g_autoptr(gsl_rng) random = tw_random_new(1, 0);
    for (guint i = 0; i < N_PEOPLE; i++) {
        dataset->items[i] = (TwLabelled){NULL, g_strdup(i % 2 ? "treated" : "control"), NAN, i};
        for (guint j = 0; j < TW_TRAITS_WIDTH; j++)
            tw_dataset_row(dataset, i)[j] =
                gsl_ran_gaussian(random, 1) +
                (i % 2 && j < TW_N_TRAITS && tw_trait_info(j).sign == TW_SIGN_BETA ? 3 : 0);
    }
    TwRecipe recipe = tw_recipe_default(TW_METHOD_BEST);
    g_assert_cmpfloat(validated_auc(dataset, &recipe), >, 0.9);
}

static TwOpinion *builtin_opinion(TwRecording *recording)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TwScreenModel) model = tw_screen_model_load(NULL, &error);
    g_assert_no_error(error);
    TwOpinion *opinion = tw_screen_predict(model, recording, NAN, NULL, &error);
    g_assert_no_error(error);
    return opinion;
}

static TwRecording *simulate_case(const char *name, double duration_s)
{
    TwSimScene scene;
    g_assert_true(tw_sim_case(name, 1, duration_s, &scene, NULL));
    return tw_simulate(&scene, NULL);
}

static double log_odds_of(const TwOpinion *opinion)
{
    return log(opinion->probabilities[0] / (1 - opinion->probabilities[0]));
}

static void test_builtin_names_what_it_found(void)
{
    static const struct {
        const char *name, *label, *finding, *detail;
    } cases[] = {
        {"normal", "normal"},
        {"low-voltage", "normal"},
        {"mains", "normal"},
        {"sweat", "normal"},
        {"slow-alpha", "abnormal", "rhythm", "Dominant rhythm"},
        {"diffuse-theta", "abnormal", "theta"},
        {"diffuse-slowing", "abnormal", "delta"},
        {"focal-slowing", "abnormal", "focal_slowing", "T3"},
        {"asymmetry", "abnormal", "asymmetry"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TwRecording) recording = simulate_case(cases[i].name, 20);
        g_autoptr(TwOpinion) opinion = builtin_opinion(recording);
        g_test_message("%s: %.2f", cases[i].name, opinion->probabilities[0]);
        g_assert_cmpstr(opinion->label, ==, cases[i].label);
        double sum = 0;
        gboolean named = cases[i].finding == NULL;
        for (guint rank = 0; rank < opinion->findings->len; rank++) {
            const TwScreenFinding *finding = &g_array_index(opinion->findings, TwScreenFinding, rank);
            sum += finding->weight;
            if (g_strcmp0(finding->name, cases[i].finding) != 0)
                continue;
            named = rank < 3 && finding->weight > 1;
            tw_assert_contains(finding->detail, cases[i].detail ? cases[i].detail : "usually");
        }
        g_assert_true(named);
        g_assert_cmpfloat_with_epsilon(sum, log_odds_of(opinion), 1e-3);
    }
}

/* The recording as other equipment would have saved it. */
static TwRecording *resaved(TwRecording *recording, const char *channels, double rate_hz)
{
    g_auto(GStrv) names = g_strsplit(channels, " ", -1);
    g_autoptr(GPtrArray) lines = tw_derivations_new();
    for (char **name = names; *name; name++)
        g_ptr_array_add(lines, tw_derivation_new(recording, *name, NULL));
    g_autoptr(TwStretch) stretch = tw_stretch_read(recording, lines, 0, tw_recording_duration_s(recording),
                                                   &(TwFilterSettings){.rate_hz = rate_hz}, NULL);
    gsize count = stretch->traces[0].count;
    g_autofree float *samples = g_new(float, count * lines->len);
    for (gsize i = 0; i < count * lines->len; i++) {
        float value = stretch->traces[i / count].values[i % count];
        samples[i] = isnan(value) ? 0 : value;
    }
    for (char **name = names; *name; name++) {
        if (g_str_has_suffix(*name, "-Cz"))
            *strchr(*name, '-') = '\0';
    }
    return tw_recording_new((const char *const *)names, lines->len, rate_hz, samples, count, NULL);
}

static void test_builtin_ignores_rate_and_reference(void)
{
    static const struct {
        const char *channels;
        double rate_hz;
    } sites[] = {
        {"Fp1-Cz Fp2-Cz F3-Cz F4-Cz C3-Cz C4-Cz P3-Cz P4-Cz O1-Cz O2-Cz F7-Cz F8-Cz T3-Cz T4-Cz T5-Cz T6-Cz",
         100},
        {"Fp1-F7 F7-T7 T7-P7 P7-O1 Fp1-F3 F3-C3 C3-P3 P3-O1 Fp2-F8 F8-T8 T8-P8 P8-O2 Fp2-F4 F4-C4 C4-P4 P4-O2",
         500},
    };
    for (const char *const *name = (const char *const[]){"normal", "slow-alpha", NULL}; *name; name++) {
        g_autoptr(TwRecording) recording = simulate_case(*name, 10);
        g_autoptr(TwOpinion) own = builtin_opinion(recording);
        for (guint i = 0; i < G_N_ELEMENTS(sites); i++) {
            g_autoptr(TwRecording) copy = resaved(recording, sites[i].channels, sites[i].rate_hz);
            g_autoptr(TwOpinion) opinion = builtin_opinion(copy);
            g_assert_cmpfloat_with_epsilon(log_odds_of(opinion), log_odds_of(own), 0.3);
        }
        g_autoptr(TwRecording) shortest = simulate_case(*name, 5);
        g_autoptr(TwOpinion) opinion = builtin_opinion(shortest);
        g_assert_cmpstr(opinion->label, ==, own->label);
    }
}

static void test_builtin_sees_through_muscle(void)
{
    TwSimScene scene = tw_sim_scene_default(1, 10);
    scene.background_uv = 6;
    scene.dominant.amplitude_uv = scene.beta_uv = 0;
    scene.artifacts.muscle_uv = 40;
    g_autoptr(TwRecording) suppressed = tw_simulate(&scene, NULL);
    g_autoptr(TwOpinion) opinion = builtin_opinion(suppressed);
    g_assert_cmpstr(opinion->label, ==, "abnormal");
    g_assert_cmpstr(g_array_index(opinion->findings, TwScreenFinding, 0).name, ==, "voltage");
}

static void test_a_tone_is_not_slowing(void)
{
    enum { RATE_HZ = 256, COUNT = 5 * RATE_HZ };
    g_autoptr(TwRecording) clean = simulate_case("normal", 5);
    const char *labels[TW_N_LATERAL];
    g_autofree float *samples = g_new(float, (gsize)TW_N_LATERAL *COUNT);
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        guint signal = tw_recording_find_electrode(clean, electrode);
        float *values = samples + (gsize)electrode * COUNT;
        labels[electrode] = tw_electrode_name(electrode);
        g_assert_true(tw_recording_read(clean, &signal, 1, 0, COUNT, &values, NULL));
        for (guint i = 0; i < COUNT; i++)
            values[i] += 15 * (electrode % 3) * sin(2 * G_PI * 4.63 * i / RATE_HZ);
    }
    g_autoptr(TwRecording) humming = tw_recording_new(labels, TW_N_LATERAL, RATE_HZ, samples, COUNT, NULL);
    g_autoptr(TwOpinion) without = builtin_opinion(clean);
    g_autoptr(TwOpinion) with = builtin_opinion(humming);
    g_assert_cmpfloat_with_epsilon(log_odds_of(with), log_odds_of(without), 0.5);
    tw_assert_contains((char *)with->warnings->pdata[with->warnings->len - 1], "steady line");
}

static void assert_refused(TwMethodId method, TwRecording *recording, const char *reason)
{
    TwRecipe recipe = tw_recipe_default(method);
    recipe.span_s = SPAN_S;
    g_autofree float *row = g_new(float, tw_method(method)->width(&recipe));
    g_autoptr(GError) error = NULL;
    g_assert_false(tw_method(method)->measure(recording, &recipe, row, NULL, NULL, &error));
    tw_assert_contains(error->message, reason);
}

static void test_refusals(void)
{
    g_autoptr(TwRecording) whole = simulate_case("normal", SPAN_S);
    g_autoptr(TwRecording) central = resaved(whole, "C3 C4 Fp1 F7 O1", 128);
    g_autoptr(TwRecording) frontal = resaved(whole, "Fp1 Fp2 F7 F8 Fz", 128);
    assert_refused(TW_METHOD_BEST, frontal, "Too few electrodes");
    assert_refused(TW_METHOD_FOREST, central, "T5");
    assert_refused(TW_METHOD_TRIAGE, central, "Fp2, F8, Fz");
    g_autoptr(TwRecording) brief = simulate_case("normal", 4);
    g_autoptr(TwRecording) flat = tw_recording_corrected(whole, (TwCorrection){.gain = 1e-9});
    for (TwMethodId method = 0; method < TW_N_METHODS; method++) {
        assert_refused(method, brief, "short");
        assert_refused(method, flat, "flat");
    }
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    for (TwMethodId method = 0; method < TW_N_METHODS; method++) {
        g_autofree char *path =
            g_strconcat("/screening/learns-labels-but-not-shuffles/", tw_method_name(method), NULL);
        g_test_add_data_func(path, GUINT_TO_POINTER(method), test_learns_labels_but_not_shuffles);
    }
    g_test_add_func("/screening/builtin-names-what-it-found", test_builtin_names_what_it_found);
    g_test_add_func("/screening/builtin-ignores-rate-and-reference", test_builtin_ignores_rate_and_reference);
    g_test_add_func("/screening/builtin-sees-through-muscle", test_builtin_sees_through_muscle);
    g_test_add_func("/screening/a-tone-is-not-slowing", test_a_tone_is_not_slowing);
    g_test_add_func("/screening/best-learns-other-differences", test_best_learns_other_differences);
    g_test_add_func("/screening/refusals", test_refusals);
    return g_test_run();
}
