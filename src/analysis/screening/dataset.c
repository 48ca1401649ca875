#include "analysis/screening/dataset.h"

#include "analysis/screening/method.h"
#include "runtime/parallel.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

typedef struct {
    const TwLabels *labels;
    const TwRecipe *recipe;
    TwDataset *dataset;
    TwProgress silent;
    char **refusals;
    GPtrArray **notes; /* each recording's warnings */
} Batch;

TwDataset *tw_dataset_new(guint count, gsize width)
{
    TwDataset *dataset = g_new(TwDataset, 1);
    *dataset =
        (TwDataset){count, width, g_new(float, count *width), g_new0(TwLabelled, count), tw_warnings_new()};
    return dataset;
}

void tw_dataset_free(TwDataset *dataset)
{
    if (!dataset)
        return;
    for (guint i = 0; i < dataset->count; i++) {
        g_free(dataset->items[i].path);
        g_free(dataset->items[i].label);
    }
    g_free(dataset->items);
    g_free(dataset->rows);
    g_ptr_array_unref(dataset->refused);
    g_free(dataset);
}

static char *refusal_text(const char *path, const GError *error)
{
    g_autofree char *base = g_filename_display_basename(path);
    g_autofree char *name = g_filename_display_name(path);
    gboolean is_named = strchr(base, '.') && strstr(error->message, base);
    return is_named ? g_strdup(error->message) : g_strdup_printf("%s: %s", name, error->message);
}

static gboolean measure_one(gsize index, guint worker, gpointer data, GError **error)
{
    Batch *batch = data;
    const char *path = batch->labels->items[index].path;
    g_autoptr(GError) cause = NULL;
    g_autoptr(TwRecording) recording = tw_recording_open(path, &cause);
    batch->notes[index] = tw_warnings_new();
    if (recording && tw_method(batch->recipe->method)
                         ->measure(recording, batch->recipe, tw_dataset_row(batch->dataset, index),
                                   batch->notes[index], &batch->silent, &cause))
        return TRUE;
    batch->refusals[index] = refusal_text(path, cause);
    return !g_cancellable_set_error_if_cancelled(batch->silent.cancellable, error);
}

/* Hundreds of recordings may give the same warning, so each is told once, with a count. */
static void summarise_notes(const Batch *batch, GPtrArray *warnings)
{
    g_autoptr(GHashTable) counts = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) texts = g_ptr_array_new();
    for (guint i = 0; i < batch->labels->count; i++) {
        for (guint n = 0; !batch->refusals[i] && n < batch->notes[i]->len; n++) {
            char *text = batch->notes[i]->pdata[n];
            guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, text));
            if (count == 0)
                g_ptr_array_add(texts, text);
            g_hash_table_insert(counts, text, GUINT_TO_POINTER(count + 1));
        }
    }
    for (guint n = 0; n < texts->len; n++) {
        guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, texts->pdata[n]));
        tw_warn(warnings, ngettext("%u recording: %s", "%u recordings: %s", count), count,
                (char *)texts->pdata[n]);
    }
}

static void keep_measured(const Batch *batch, GPtrArray *warnings)
{
    TwDataset *dataset = batch->dataset;
    dataset->count = 0;
    for (guint i = 0; i < batch->labels->count; i++) {
        if (batch->refusals[i]) {
            if (warnings)
                g_ptr_array_add(warnings, g_strdup_printf(_("Left out: %s"), batch->refusals[i]));
            g_ptr_array_add(dataset->refused, g_strdup(batch->refusals[i]));
            continue;
        }
        TwLabelled item = batch->labels->items[i];
        memmove(tw_dataset_row(dataset, dataset->count), tw_dataset_row(dataset, i),
                dataset->width * sizeof(float));
        dataset->items[dataset->count++] =
            (TwLabelled){g_strdup(item.path), g_strdup(item.label), item.age_years, item.subject};
    }
}

TwDataset *tw_dataset_measure(const TwLabels *labels, const TwRecipe *recipe, GPtrArray *warnings,
                              const TwProgress *progress, GError **error)
{
    gsize width = tw_method(recipe->method)->width(recipe);
    if (labels->count * width > TW_DATASET_MAX_VALUES) {
        tw_refuse(error, _("%s names more than %d recordings."), labels->name,
                  (int)(TW_DATASET_MAX_VALUES / width));
        return NULL;
    }
    g_autoptr(TwDataset) dataset = tw_dataset_new(labels->count, width);
    g_autofree char **refusals = g_new0(char *, labels->count);
    g_autofree GPtrArray **notes = g_new0(GPtrArray *, labels->count);
    Batch batch = {labels, recipe, dataset, tw_progress_silent(progress), refusals, notes};
    gboolean done = tw_parallel_for(labels->count, measure_one, &batch, progress, error);
    if (done) {
        summarise_notes(&batch, warnings);
        keep_measured(&batch, warnings);
    }
    for (guint i = 0; i < labels->count; i++) {
        g_free(refusals[i]);
        g_clear_pointer(&notes[i], g_ptr_array_unref);
    }
    if (done && dataset->count == 0)
        done =
            tw_refuse(error, _("None of the recordings can be used. %s"), (char *)dataset->refused->pdata[0]);
    return done ? g_steal_pointer(&dataset) : NULL;
}
