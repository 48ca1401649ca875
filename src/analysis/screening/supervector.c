#include "analysis/screening/supervector.h"

#include "dsp/cepstrum.h"
#include "montage/stretch.h"
#include "recording/runs.h"
#include "runtime/parallel.h"
#include "runtime/warnings.h"
#include "stats/descriptive.h"

#include <glib/gi18n.h>
#include <math.h>

#define FRAMES_PER_S (TW_CEPSTRUM_RATE_HZ / TW_CEPSTRUM_STEP)
#define HIGHPASS_HZ 0.5
#define ROUNDING_S 1e-6
#define FLAT_UV 0.01
/* The span is shortened for the sake of a class, but not for a few odd recordings. */
#define SHARE_LEFT_OUT 0.2

/* The first unbroken run of at least `wanted_s`, or else the longest. */
static TwSpan find_run(const TwRecording *recording, double wanted_s)
{
    g_autoptr(GArray) runs = tw_recording_runs(recording);
    TwSpan longest = {0, 0};
    for (guint i = 0; i < runs->len && longest.end_s - longest.start_s + ROUNDING_S < wanted_s; i++) {
        TwSpan run = g_array_index(runs, TwSpan, i);
        if (run.end_s - run.start_s > longest.end_s - longest.start_s)
            longest = run;
    }
    return longest;
}

typedef struct {
    const TwLabels *labels;
    const char *channel;
    double *spans_s; /* NAN for a recording that no span would make usable */
} Survey;

static gboolean survey_one(gsize index, guint worker, gpointer data, GError **error)
{
    Survey *survey = data;
    g_autoptr(TwRecording) recording = tw_recording_open(survey->labels->items[index].path, NULL);
    g_autoptr(TwDerivation) derivation =
        recording ? tw_derivation_new(recording, survey->channel, NULL) : NULL;
    TwSpan run = derivation ? find_run(recording, TW_SCREEN_MAX_SPAN_S) : (TwSpan){0, 0};
    double span_s = floor(run.end_s - run.start_s + ROUNDING_S);
    survey->spans_s[index] = span_s >= TW_SCREEN_MIN_SPAN_S ? span_s : NAN;
    return TRUE;
}

gboolean tw_supervector_prepare(TwRecipe *recipe, const TwLabels *labels, GPtrArray *warnings,
                                const TwProgress *progress, GError **error)
{
    if (recipe->span_s > 0)
        return TRUE;
    g_autofree double *spans_s = g_new(double, labels->count);
    if (!tw_parallel_for(labels->count, survey_one, &(Survey){labels, recipe->channel, spans_s}, progress,
                         error))
        return FALSE;

    g_autofree guint *order = tw_sort_order(spans_s, labels->count);
    g_autoptr(GHashTable) by_label =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_array_unref);
    for (guint rank = 0; rank < labels->count && !isnan(spans_s[order[rank]]); rank++) {
        char *label = labels->items[order[rank]].label;
        if (!g_hash_table_contains(by_label, label))
            g_hash_table_insert(by_label, label, g_array_new(FALSE, FALSE, sizeof(double)));
        g_array_append_val(g_hash_table_lookup(by_label, label), spans_s[order[rank]]);
    }
    recipe->span_s = TW_SCREEN_MAX_SPAN_S;
    g_autoptr(GList) classes = g_hash_table_get_values(by_label);
    for (GList *link = classes; link; link = link->next) {
        GArray *sorted = link->data;
        recipe->span_s =
            (int)fmin(recipe->span_s, g_array_index(sorted, double, (guint)(SHARE_LEFT_OUT * sorted->len)));
    }
    if (recipe->span_s < TW_SCREEN_MAX_SPAN_S)
        tw_warn(warnings, _("Many recordings are shorter than %d s, so the model uses the first %d s."),
                TW_SCREEN_MAX_SPAN_S, recipe->span_s);
    return TRUE;
}

gsize tw_supervector_width(const TwRecipe *recipe)
{
    return (gsize)recipe->span_s * FRAMES_PER_S * TW_CEPSTRUM_WIDTH;
}

gboolean tw_supervector_measure(TwRecording *recording, const TwRecipe *recipe, float *row,
                                GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    TwDerivation *derivation = tw_derivation_new(recording, recipe->channel, error);
    if (!derivation)
        return FALSE;
    g_autoptr(GPtrArray) derivations = tw_derivations_new();
    g_ptr_array_add(derivations, derivation);
    TwSpan run = find_run(recording, recipe->span_s);
    if (run.end_s - run.start_s + ROUNDING_S < recipe->span_s)
        return tw_refuse(error,
                         _("The recording is too short: it has %.1f s without a gap, and %d s are needed."),
                         floor(10 * (run.end_s - run.start_s)) / 10, recipe->span_s);

    TwFilterSettings settings = {.highpass_hz = HIGHPASS_HZ, .rate_hz = TW_CEPSTRUM_RATE_HZ};
    g_autoptr(TwStretch) stretch =
        tw_stretch_read(recording, derivations, run.start_s, recipe->span_s, &settings, error);
    if (!stretch)
        return FALSE;
    TwTrace *trace = &stretch->traces[0];
    double energy = 0;
    for (gsize i = 0; i < trace->count; i++) {
        /* Resampling can put the outermost sample just past an end of the run. */
        if (!isfinite(trace->values[i]))
            trace->values[i] = i ? trace->values[i - 1] : 0;
        energy += (double)trace->values[i] * trace->values[i];
    }
    if (sqrt(energy / trace->count) < FLAT_UV)
        return tw_refuse(error, _("%s is flat."), derivation->name);
    tw_cepstrum_frames(trace->values, (gsize)recipe->span_s * FRAMES_PER_S, row);
    return TRUE;
}
