#include "simulate/ied-corpus/corpus.h"

#include "formats/table.h"
#include "runtime/parallel.h"
#include "runtime/warnings.h"
#include "simulate/ied-corpus/examples.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>
#include <math.h>

#define N_RATERS 18
#define RATER_NOISE 0.8
#define MOST_FEATURES 24

typedef enum { SIMULATED, HEALTHY, ILL, PERIODIC, N_SOURCES } Source;

static const struct {
    TwIedExampleFunc make;
    Source source;
    guint n_scenes;
} recipe[] = {
    {tw_ied_examples_planted, SIMULATED, 1900},  {tw_ied_examples_planted, HEALTHY, 800},
    {tw_ied_examples_planted, ILL, 700},         {tw_ied_examples_harmless, SIMULATED, 330},
    {tw_ied_examples_harmless, HEALTHY, 54},     {tw_ied_examples_harmless, ILL, 170},
    {tw_ied_examples_periodic, PERIODIC, 280},   {tw_ied_examples_drawn, SIMULATED, 420},
    {tw_ied_examples_drawn, HEALTHY, 420},       {tw_ied_examples_drawn, ILL, 200},
    {tw_ied_examples_disturbed, SIMULATED, 260}, {tw_ied_examples_disturbed, HEALTHY, 200},
    {tw_ied_examples_disturbed, ILL, 100},       {tw_ied_examples_isolated, PERIODIC, 200},
};

typedef struct {
    TwIedExampleFunc make;
    TwRecording *real;
    guint person;
    GArray *examples;
} Scene;

typedef struct {
    GPtrArray *recordings[N_SOURCES];
    GArray *scenes;
    guint32 seed;
} Corpus;

static void clear_corpus(Corpus *corpus)
{
    for (Source source = 0; source < N_SOURCES; source++)
        g_ptr_array_unref(corpus->recordings[source]);
    for (guint i = 0; i < corpus->scenes->len; i++)
        g_array_unref(g_array_index(corpus->scenes, Scene, i).examples);
    g_array_unref(corpus->scenes);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Corpus, clear_corpus)

/* LPD, GPD and BiPD are the periodic discharges. A seizure is neither those nor harmless. */
static Source source_of(const char *findings)
{
    return strstr(findings, "PD")                                  ? PERIODIC
           : strstr(findings, "NCSE") || strstr(findings, "brush") ? N_SOURCES
                                                                   : ILL;
}

static gboolean open_set(Corpus *corpus, const char *folder, const char *set, gboolean healthy,
                         GError **error)
{
    g_autofree char *path = g_build_filename(folder, set, "labels.csv", NULL);
    g_autoptr(TwTable) table =
        tw_table_load(path, (const char *const[]){"file", "label", "findings", NULL}, error);
    int file = table ? tw_table_require(table, "file", error) : -1;
    if (file < 0)
        return FALSE;
    for (guint row = 0; row < tw_table_rows(table) / (healthy ? 2 : 1); row++) {
        Source source =
            healthy ? HEALTHY : source_of(tw_table_text(table, row, tw_table_find(table, "findings")));
        if (source == N_SOURCES)
            continue;
        g_autofree char *name = tw_table_path(table, row, file);
        TwRecording *recording = tw_recording_open(name, error);
        if (!recording)
            return FALSE;
        g_ptr_array_add(corpus->recordings[source], recording);
    }
    gboolean complete = healthy ? corpus->recordings[HEALTHY]->len
                                : corpus->recordings[ILL]->len && corpus->recordings[PERIODIC]->len;
    return complete || tw_refuse(error, _("%s: too few recordings are listed"), path);
}

static void plan_scenes(Corpus *corpus, double scale)
{
    const guint per_source = 1000000;
    for (guint part = 0; part < G_N_ELEMENTS(recipe); part++) {
        const GPtrArray *recordings = corpus->recordings[recipe[part].source];
        for (guint i = 0; i < recipe[part].n_scenes * scale; i++) {
            guint person = recordings->len ? i % recordings->len : corpus->scenes->len;
            Scene scene = {recipe[part].make, recordings->len ? g_ptr_array_index(recordings, person) : NULL,
                           recipe[part].source * per_source + person,
                           g_array_new(FALSE, FALSE, sizeof(TwIedExample))};
            g_array_append_val(corpus->scenes, scene);
        }
    }
}

static gboolean make_scene(gsize index, guint worker, gpointer data, GError **error)
{
    Corpus *corpus = data;
    Scene *scene = &g_array_index(corpus->scenes, Scene, index);
    g_autoptr(gsl_rng) random = tw_random_new(corpus->seed, index);
    return scene->make(scene->real, random, scene->examples, error);
}

/* An idealised panel, evenly spread from strict to lenient, whose mean is close to `score`. */
static void add_panel_scores(GArray *scores, double score)
{
    for (guint rater = 0; rater < N_RATERS; rater++) {
        double opinion =
            3 + 1.15 * (score - 3) + gsl_cdf_gaussian_Pinv((rater + 0.5) / N_RATERS, RATER_NOISE);
        double given = CLAMP(round(opinion), 1, 5);
        g_array_append_val(scores, given);
    }
}

TwIedTraining *tw_ied_corpus_train(const char *folder, guint32 seed, double scale, const TwProgress *progress,
                                   GError **error)
{
    g_auto(Corpus) corpus = {.scenes = g_array_new(FALSE, FALSE, sizeof(Scene)), .seed = seed};
    for (Source source = 0; source < N_SOURCES; source++)
        corpus.recordings[source] = g_ptr_array_new_with_free_func((GDestroyNotify)tw_recording_unref);
    if (!open_set(&corpus, folder, "icu", FALSE, error) ||
        !open_set(&corpus, folder, "students", TRUE, error))
        return NULL;
    plan_scenes(&corpus, scale);
    TwProgress making = tw_progress_part(progress, 0, 0.6), fitting = tw_progress_part(progress, 0.6, 1);
    if (!tw_parallel_for(corpus.scenes->len, make_scene, &corpus, &making, error))
        return NULL;

    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(TwIedEvent));
    g_autoptr(GArray) people = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GArray) scores = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint s = 0; s < corpus.scenes->len; s++) {
        const Scene *scene = &g_array_index(corpus.scenes, Scene, s);
        for (guint i = 0; i < scene->examples->len; i++) {
            const TwIedExample *example = &g_array_index(scene->examples, TwIedExample, i);
            g_array_append_val(events, example->event);
            g_array_append_val(people, scene->person);
            add_panel_scores(scores, example->score);
        }
    }
    TwIedPanel panel = {events->len, N_RATERS, (TwIedEvent *)events->data, (guint *)people->data,
                        (double *)scores->data};
    TwIedOptions options = {TW_IED_NORMALIZE_LOCAL,
                            seed,
                            .skip_validation = TRUE,
                            .portable = TRUE,
                            .max_features = MOST_FEATURES,
                            .source = "Simulated EEG; VE-CAM-S (MGH 2021); Zyma et al. 2019. Model-labelled"};
    return tw_ied_train(&panel, &options, &fitting, error);
}
