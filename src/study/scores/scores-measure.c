#include "study/scores/scores-measure.h"

#include "runtime/parallel.h"
#include "runtime/warnings.h"
#include "study/measure.h"
#include "study/store/cases.h"

#include <glib/gi18n.h>

/* A batch opens its recording once; a long run of one file's items is split to keep all cores busy. */
#define BATCH 64

typedef struct {
    guint from, to;
    GPtrArray *warnings;
} Batch;

typedef struct {
    TwScale scale;
    TwStudy *study;
    const char *table_name;
    GPtrArray *items;
    GArray *batches;
} Work;

static gboolean measure_stored(const Work *work, TwScoresItem *item, GPtrArray *warnings, GError **error)
{
    g_autoptr(TwCase) eeg_case = tw_study_get_case(work->study, item->case_id, error);
    if (!eeg_case || eeg_case->origin == TW_ORIGIN_ITEM)
        return eeg_case != NULL;
    double time_s = 0;
    g_autoptr(TwRecording) recording = tw_study_open_case(work->study, eeg_case, &time_s, error);
    item->measured = recording && tw_measure_case(work->scale, recording, time_s, item->channel,
                                                  &item->measure, warnings, error);
    return item->measured;
}

static gboolean measure_batch(gsize index, guint worker G_GNUC_UNUSED, gpointer data, GError **error)
{
    const Work *work = data;
    const Batch *batch = &g_array_index(work->batches, Batch, index);
    g_autoptr(TwRecording) recording = NULL;
    for (guint i = batch->from; i < batch->to; i++) {
        TwScoresItem *item = work->items->pdata[i];
        if (work->study) {
            g_autoptr(GError) failure = NULL;
            if (!measure_stored(work, item, batch->warnings, &failure))
                tw_warn(batch->warnings, "%s", failure->message);
            continue;
        }
        recording = recording ? recording : tw_recording_open(item->file, error);
        item->measured = recording && tw_measure_case(work->scale, recording, item->time_s, item->channel,
                                                      &item->measure, batch->warnings, error);
        if (!item->measured) {
            g_prefix_error(error, _("%s, line %u: "), work->table_name, item->line);
            return FALSE;
        }
    }
    return TRUE;
}

static int compare_files(gconstpointer a, gconstpointer b)
{
    return g_strcmp0((*(TwScoresItem *const *)a)->file, (*(TwScoresItem *const *)b)->file);
}

gboolean tw_scores_measure(TwScores *scores, TwScale scale, TwStudy *study, const char *table_name,
                           GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    g_autoptr(GPtrArray) items = g_ptr_array_new();
    for (guint i = 0; i < scores->items->len; i++) {
        TwScoresItem *item = tw_scores_item(scores, i);
        if (!item->measured && (study ? item->case_id != NULL : item->file && isfinite(item->time_s)))
            g_ptr_array_add(items, item);
    }
    g_ptr_array_sort(items, compare_files);
    g_autoptr(GArray) batches = g_array_new(FALSE, FALSE, sizeof(Batch));
    for (guint from = 0, to = 0; from < items->len; from = to) {
        while (to < MIN(items->len, from + BATCH) &&
               compare_files(items->pdata + from, items->pdata + to) == 0)
            to++;
        Batch batch = {from, to, tw_warnings_new()};
        g_array_append_val(batches, batch);
    }
    Work work = {scale, study, table_name, items, batches};
    gboolean done = tw_parallel_for(batches->len, measure_batch, &work, progress, error);
    for (guint i = 0; i < batches->len; i++) {
        g_autoptr(GPtrArray) own = g_array_index(batches, Batch, i).warnings;
        for (guint j = 0; j < own->len; j++)
            tw_warn(warnings, "%s", (char *)own->pdata[j]);
    }
    return done;
}
