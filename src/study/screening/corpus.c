#include "study/screening/corpus.h"

#include "analysis/screening/traits.h"
#include "runtime/parallel.h"
#include "runtime/warnings.h"
#include "simulate/people.h"
#include "simulate/simulate.h"
#include "study/screening/variations.h"

#include <glib/gi18n.h>
#include <math.h>

/* Validation on this set would ask for less, and so learn the simulator's habits. This much spreads the
 * weight over all the traits that agree. */
#define PENALTY 0.02
#define MAX_ATTEMPTS 20

typedef enum {
    SIMULATED_HEALTHY,
    SIMULATED_ELDERLY,
    SIMULATED_RESTLESS, /* healthy, with open eyes or a little drowsy */
    REAL_HEALTHY,
    FIRST_ABNORMAL,
    SIMULATED_MILD = FIRST_ABNORMAL,
    SIMULATED_EARLY, /* as in early dementia: a weaker, ragged rhythm near 8 Hz, some theta, less beta */
    SIMULATED_SLOW_RHYTHM, /* below 8 Hz, which is abnormal even with nothing else amiss */
    SIMULATED_ASYMMETRIC,
    SIMULATED_GROSS,
    SIMULATED_SUPPRESSED, /* little but muscle and the heartbeat, which make it look fast */
    REAL_SLOWED,
    REAL_MIXED,
    REAL_PATIENT,
    N_SOURCES
} Source;

static const double shares[N_SOURCES] = {0.16, 0.08, 0.04, 0.22, 0.09, 0.08, 0.05,
                                         0.03, 0.03, 0.03, 0.08, 0.04, 0.07};
static const double durations_s[] = {5, 10, 15, 30, 30, 50};

typedef struct {
    GPtrArray *originals[2]; /* TwOriginal: the healthy, and the patients */
    guint32 seed;
    TwDataset *dataset;
    TwProgress silent;
} Corpus;

static Source source_at(double place)
{
    Source source = 0;
    for (; source + 1 < N_SOURCES && place >= shares[source]; source++)
        place -= shares[source];
    return source;
}

static void make_early(TwSimScene *scene, gsl_rng *random)
{
    scene->dominant.frequency_hz = gsl_ran_flat(random, 7.2, 8.6);
    scene->dominant.amplitude_uv *= gsl_ran_flat(random, 0.55, 1);
    scene->dominant.spread_hz = gsl_ran_flat(random, 0.5, 1.2);
    scene->beta_uv *= gsl_ran_flat(random, 0.5, 0.9);
    scene->mu_uv = 0;
    TwSimActivity theta = {TW_SIM_ALL_SCALP, .spread_hz = 1, .presence = 1};
    theta.frequency_hz = gsl_ran_flat(random, 5, 6.8);
    theta.amplitude_uv = gsl_ran_flat(random, 22, 42);
    tw_sim_scene_add_activity(scene, theta);
}

static TwRecording *simulated_new(Source source, double duration_s, gsl_rng *random)
{
    TwSimPersonKind kind = source == SIMULATED_MILD    ? TW_SIM_MILD_SLOWING
                           : source == SIMULATED_GROSS ? TW_SIM_GROSSLY_ABNORMAL
                           : source == SIMULATED_HEALTHY || source == SIMULATED_RESTLESS ? TW_SIM_HEALTHY
                                                                                         : TW_SIM_ELDERLY;
    TwSimScene scene = tw_sim_person(kind, gsl_rng_get(random), duration_s);
    double lot = gsl_rng_uniform(random), side = gsl_rng_uniform(random) < 0.5 ? -1 : 1;
    if (source == SIMULATED_RESTLESS && lot < 0.7) {
        scene.eyes_open = gsl_ran_flat(random, 0.5, 1);
        scene.artifacts.blinks_per_min = gsl_ran_flat(random, 5, 20);
    } else if (source == SIMULATED_RESTLESS) {
        scene.drowsiness = gsl_ran_flat(random, 0.1, 0.3);
    } else if (source == SIMULATED_EARLY) {
        make_early(&scene, random);
    } else if (source == SIMULATED_SLOW_RHYTHM) {
        scene.dominant.frequency_hz = gsl_ran_flat(random, 6.3, 7.9);
        scene.dominant.amplitude_uv = gsl_ran_flat(random, 22, 45);
        scene.background_uv *= gsl_ran_flat(random, 0.6, 1);
        scene.beta_uv *= gsl_ran_flat(random, 1, 2);
        scene.beta_hz = gsl_ran_flat(random, 13, 19);
    } else if (source == SIMULATED_SUPPRESSED) {
        scene.background_uv = gsl_ran_flat(random, 3, 12);
        scene.dominant.amplitude_uv = scene.beta_uv = scene.mu_uv = scene.n_activities = 0;
        scene.artifacts =
            (TwSimArtifacts){.muscle_uv = 60 * lot, .ecg_uv = gsl_ran_flat(random, 0, 12), .mains_hz = 50};
    } else if (source == SIMULATED_ASYMMETRIC) {
        scene.dominant.amplitude_uv = fmax(scene.dominant.amplitude_uv, 45);
        scene.dominant.amplitude_asymmetry = side * (lot < 0.6 ? gsl_ran_flat(random, 0.65, 0.9) : 0.2);
        scene.dominant.frequency_asymmetry_hz = side * (lot < 0.6 ? 0 : gsl_ran_flat(random, 1.3, 2.5));
        scene.beta_asymmetry = scene.dominant.amplitude_asymmetry;
    }
    return tw_simulate(&scene, NULL);
}

static TwRecording *real_new(const Corpus *corpus, Source source, double duration_s, gsl_rng *random,
                             guint *subject)
{
    const GPtrArray *healthy = corpus->originals[0], *patients = corpus->originals[1];
    guint person = gsl_rng_uniform_int(random, healthy->len),
          patient = gsl_rng_uniform_int(random, patients->len);
    TwVariation variation = {healthy->pdata[person], 1, .duration_s = duration_s};
    double rhythm_hz = isnan(variation.original->rhythm_hz) ? 10 : variation.original->rhythm_hz;
    *subject = source == REAL_PATIENT ? healthy->len + patient : person;
    if (source == REAL_HEALTHY) {
        variation.speed = fmin(fmax(gsl_ran_flat(random, 8.8, 11.2) / rhythm_hz, 0.85), 1.1);
    } else if (source == REAL_SLOWED) {
        variation.speed = fmax(gsl_ran_flat(random, 6, 7.9) / rhythm_hz, 0.5);
    } else if (source == REAL_MIXED) {
        variation.speed = fmin(gsl_ran_flat(random, 8, 9.5) / rhythm_hz, 1);
        variation.added = patients->pdata[patient];
        variation.added_share = gsl_ran_flat(random, 1, 2);
    } else {
        variation.original = patients->pdata[patient];
    }
    return tw_variation_new(&variation, random);
}

/* A short stretch may be flat or spoiled throughout; then another is drawn. */
static gboolean make_example(gsize index, guint worker, gpointer data, GError **error)
{
    const Corpus *corpus = data;
    g_autoptr(gsl_rng) random = tw_random_new(corpus->seed, index);
    Source source = source_at((index + 0.5) / corpus->dataset->count);
    TwLabelled *item = &corpus->dataset->items[index];
    *item = (TwLabelled){NULL, g_strdup(source < FIRST_ABNORMAL ? TW_LABEL_NORMAL : TW_LABEL_ABNORMAL), NAN,
                         corpus->originals[0]->len + corpus->originals[1]->len + index};
    for (guint attempt = 1;; attempt++) {
        double duration_s = durations_s[gsl_rng_uniform_int(random, G_N_ELEMENTS(durations_s))];
        g_autoptr(TwRecording) recording = source == REAL_HEALTHY || source >= REAL_SLOWED
                                               ? real_new(corpus, source, duration_s, random, &item->subject)
                                               : simulated_new(source, duration_s, random);
        if (tw_best_method.measure(recording, NULL, tw_dataset_row(corpus->dataset, index), NULL,
                                   &corpus->silent, attempt == MAX_ATTEMPTS ? error : NULL))
            return TRUE;
        if (attempt == MAX_ATTEMPTS)
            return FALSE;
    }
}

static gboolean load_originals(Corpus *corpus, const GPtrArray *real, GError **error)
{
    for (guint table = 0; table < real->len; table++) {
        const TwLabels *labels = real->pdata[table];
        for (const TwLabelled *item = labels->items; item < labels->items + labels->count; item++) {
            gboolean is_patient = g_str_equal(item->label, TW_LABEL_ABNORMAL);
            if (!is_patient && !g_str_equal(item->label, TW_LABEL_NORMAL))
                return tw_refuse(error,
                                 _("%s: the labels must be “normal” and “abnormal”, and both must occur."),
                                 labels->name);
            TwOriginal *original = tw_original_load(item->path, error);
            if (!original)
                return FALSE;
            g_ptr_array_add(corpus->originals[is_patient], original);
        }
    }
    return (corpus->originals[0]->len && corpus->originals[1]->len) ||
           tw_refuse(error, _("%s: the labels must be “normal” and “abnormal”, and both must occur."),
                     ((TwLabels *)real->pdata[0])->name);
}

TwScreenTraining *tw_screen_build(const GPtrArray *real, guint size, guint32 seed, GPtrArray *warnings,
                                  const TwProgress *progress, GError **error)
{
    g_autoptr(GPtrArray) healthy = g_ptr_array_new_with_free_func((GDestroyNotify)tw_original_free);
    g_autoptr(GPtrArray) patients = g_ptr_array_new_with_free_func((GDestroyNotify)tw_original_free);
    g_autoptr(TwDataset) dataset = tw_dataset_new(size, TW_TRAITS_WIDTH);
    Corpus corpus = {{healthy, patients}, seed, dataset, tw_progress_silent(progress)};
    TwProgress making = tw_progress_part(progress, 0, 0.95), fitting = tw_progress_part(progress, 0.95, 1);
    if (!load_originals(&corpus, real, error) ||
        !tw_parallel_for(size, make_example, &corpus, &making, error))
        return NULL;

    g_autoptr(GString) sources = g_string_new("simulated people (model-labelled), and variations on");
    for (guint table = 0; table < real->len; table++)
        g_string_append_printf(sources, "%s %s", table ? "," : "", ((TwLabels *)real->pdata[table])->name);
    TwScreenRequest request = {tw_recipe_default(TW_METHOD_BEST)};
    request.recipe.seed = (int)seed;
    request.recipe.penalty = PENALTY;
    return tw_screen_train_dataset(dataset, sources->str, &request, warnings, &fitting, error);
}
