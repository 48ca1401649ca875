/* Prichep et al.'s frontal triage, as one of the screening methods. */
#include "analysis/screening/method.h"
#include "analysis/triage/voters.h"

/* Scalp potentials differ between Fpz and Fz, so a model keeps to an electrode that all its recordings have.
 */
static gboolean prepare(TwRecipe *recipe, const TwLabels *labels, GPtrArray *warnings,
                        const TwProgress *progress, GError **error)
{
    const char *candidates[] = {"Fpz", "AFz", "Fz"};
    guint counts[G_N_ELEMENTS(candidates)] = {0}, best = 0;
    for (guint i = 0; i < labels->count; i++) {
        g_autoptr(TwRecording) recording = tw_recording_open(labels->items[i].path, NULL);
        for (guint c = 0; recording && c < G_N_ELEMENTS(candidates); c++)
            counts[c] += g_strcmp0(tw_triage_midline(recording, candidates[c]), candidates[c]) == 0;
        if (!tw_progress_step(progress, (i + 1.0) / labels->count, error))
            return FALSE;
    }
    for (guint c = 1; c < G_N_ELEMENTS(candidates); c++)
        best = counts[c] > counts[best] ? c : best;
    g_strlcpy(recipe->channel, candidates[best], sizeof recipe->channel);
    return TRUE;
}

static gsize width(const TwRecipe *recipe)
{
    return sizeof(TwTriageFeatures) / sizeof(float);
}

static gboolean measure(TwRecording *recording, const TwRecipe *recipe, float *row, GPtrArray *warnings,
                        const TwProgress *progress, GError **error)
{
    return tw_triage_measure(recording, recipe->channel, (TwTriageFeatures *)row, warnings, progress, error);
}

static double probability(gconstpointer fitted, const float *row, double age_years, GArray *findings)
{
    return tw_voters_output(fitted, (const TwTriageFeatures *)row, age_years, findings);
}

/* The threshold is set on outputs for subjects whom the voters have not seen, as new ones will be. */
static gpointer fit(const TwExamples *examples, const TwRecipe *recipe, double *threshold,
                    const TwProgress *progress, GError **error)
{
    guint n_folds = TW_SCREEN_FOLDS;
    g_autofree guint *folds = tw_examples_folds(examples, &n_folds, recipe->seed);
    g_autofree double *outputs = g_new(double, examples->count);
    for (guint fold = 0; folds && fold < n_folds; fold++) {
        g_autoptr(TwExamples) training = tw_examples_without(examples, folds, fold);
        g_autofree TwVoters *voters = tw_voters_fit(training, recipe);
        for (guint i = 0; i < examples->count; i++) {
            if (folds[i] == fold)
                outputs[i] = probability(voters, tw_examples_row(examples, i),
                                         examples->dataset->items[examples->items[i]].age_years, NULL);
        }
        if (!tw_progress_step(progress, (fold + 1.0) / (n_folds + 1), error))
            return NULL;
    }
    if (folds)
        *threshold = tw_triage_threshold(outputs, examples->positive, examples->count);
    return tw_voters_fit(examples, recipe);
}

static void write_fitted(gconstpointer fitted, JsonBuilder *json)
{
    tw_voters_write(fitted, json);
}

static gpointer read_fitted(JsonObject *object, const TwRecipe *recipe, GError **error)
{
    return tw_voters_read(object, error);
}

const TwMethod tw_triage_method = {prepare,     width,        measure,     fit,
                                   probability, write_fitted, read_fitted, g_free};
