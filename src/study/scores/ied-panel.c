#include "study/scores/ied-panel.h"

#include "analysis/ied/event-table.h"
#include "analysis/ied/fit.h"
#include "formats/table.h"
#include "runtime/warnings.h"
#include "study/scores/scores-study.h"
#include "study/scores/scores-table.h"
#include "study/store/cases.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_RATERS 1000

/* Numbers keys as they first appear. Takes `key`. */
static guint number_of(GHashTable *numbers, char *key)
{
    gpointer found = NULL;
    if (!g_hash_table_lookup_extended(numbers, key, NULL, &found))
        found = GUINT_TO_POINTER(g_hash_table_size(numbers));
    g_hash_table_insert(numbers, key, found);
    return GPOINTER_TO_UINT(found);
}

static GHashTable *numbers_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

/* Rows that name one event make one item. Without a rater column, each repeat is another rater's. */
static TwScores *scores_of_rows(const GArray *rows, const char *path, GPtrArray *warnings)
{
    TwScores *scores = tw_scores_new(5);
    g_autoptr(GHashTable) items = numbers_new(), raters = numbers_new();
    g_autofree guint *repeats = g_new0(guint, rows->len);
    for (guint i = 0; i < rows->len; i++) {
        const TwIedRow *row = &g_array_index(rows, TwIedRow, i);
        if (isnan(row->score)) {
            tw_warn(warnings, _("%s: events without a score or label are left out."), path);
            continue;
        }
        g_autofree char *channel = g_ascii_strdown(row->channel ? row->channel : "", -1);
        guint item = number_of(items, g_strdup_printf("%s\n%.3f\n%s", row->path, row->time_s, channel));
        if (item == scores->items->len)
            tw_scores_add_item(
                scores, &(TwScoresItem){row->file, row->path, row->time_s, row->channel, .line = row->line});
        guint rater = number_of(raters, row->rater ? g_utf8_casefold(row->rater, -1)
                                                   : g_strdup_printf("%u", repeats[item]++));
        if (rater == scores->raters->len)
            tw_scores_add_rater(scores, "", FALSE);
        tw_scores_add(scores, item, rater, row->score);
    }
    return scores;
}

static TwScores *load_table(const char *path, GPtrArray *warnings, GError **error)
{
    g_autoptr(TwTable) table =
        tw_table_load(path, (const char *const[]){"file", "time_s", "score", "label", NULL}, error);
    if (!table)
        return NULL;
    guint n_places = (tw_table_find(table, "channel") >= 0) + 2;
    if (tw_table_find(table, "score") < 0 && tw_table_find(table, "label") < 0 &&
        tw_table_columns(table) > n_places) {
        TwScoresRequest request = {tw_scale_info(TW_SCALE_IED), .fractions = TRUE, .needs_recordings = TRUE};
        return tw_scores_load(path, &request, warnings, error);
    }
    g_autoptr(GArray) rows = tw_ied_rows_load(path, error);
    return rows ? scores_of_rows(rows, path, warnings) : NULL;
}

static void fill_scores(TwLoadedPanel *loaded, const TwScores *scores, gboolean experts_only)
{
    g_autoptr(GHashTable) files = numbers_new();
    guint n_events = scores->items->len, n_raters = scores->raters->len;
    gboolean labelled = FALSE;
    for (guint i = 0; i < n_events; i++)
        labelled |= tw_scores_item(scores, i)->label.source != TW_STANDARD_NONE;
    n_raters += labelled;
    loaded->recordings = g_new(guint, n_events);
    loaded->scores = g_new(double, (gsize)n_events *n_raters);
    loaded->panel = (TwIedPanel){n_events, n_raters, NULL, loaded->recordings, loaded->scores};
    for (gsize i = 0; i < n_events; i++) {
        const TwScoresItem *item = tw_scores_item(scores, i);
        loaded->recordings[i] =
            number_of(files, g_canonicalize_filename(item->file ? item->file : item->name, NULL));
        for (guint rater = 0; rater < n_raters; rater++)
            loaded->scores[i * n_raters + rater] = NAN;
        if (item->label.source != TW_STANDARD_NONE)
            loaded->scores[i * n_raters + n_raters - 1] = item->label.score;
    }
    for (guint i = 0; i < scores->entries->len; i++) {
        const TwScoresEntry *entry = tw_scores_entry(scores, i);
        if (!experts_only || tw_scores_rater(scores, entry->rater)->expert)
            loaded->scores[(gsize)entry->item * n_raters + entry->rater] = entry->score;
    }
}

static GArray *measure_files(const TwScores *scores, const char *path, GPtrArray *warnings,
                             const TwProgress *progress, GError **error)
{
    g_autoptr(GArray) rows = tw_ied_rows_new();
    for (guint i = 0; i < scores->items->len; i++) {
        const TwScoresItem *item = tw_scores_item(scores, i);
        TwIedRow row = {g_filename_display_basename(item->file), g_strdup(item->file), item->time_s,
                        g_strdup(item->channel), .line = item->line};
        g_array_append_val(rows, row);
    }
    return tw_ied_rows_measure(rows, path, warnings, progress, error);
}

/* A case whose signals are gone loses its scores, with a warning. */
static GArray *measure_cases(TwStudy *study, const TwScores *scores, TwLoadedPanel *loaded,
                             GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    g_autoptr(GArray) events = g_array_new(FALSE, TRUE, sizeof(TwIedEvent));
    g_array_set_size(events, scores->items->len);
    for (gsize i = 0; i < events->len; i++) {
        g_autoptr(GError) failure = NULL;
        double time_s = 0;
        g_autoptr(TwCase) eeg_case = tw_study_get_case(study, tw_scores_item(scores, i)->case_id, &failure);
        g_autoptr(TwRecording) recording =
            eeg_case ? tw_study_open_case(study, eeg_case, &time_s, &failure) : NULL;
        if (!recording || !tw_ied_measure(recording, time_s, eeg_case->channel,
                                          &g_array_index(events, TwIedEvent, i), &failure)) {
            tw_warn(warnings, "%s", failure->message);
            for (guint rater = 0; rater < loaded->panel.n_raters; rater++)
                loaded->scores[i * loaded->panel.n_raters + rater] = NAN;
        }
        if (!tw_progress_step(progress, (double)i / events->len, error))
            return NULL;
    }
    return g_steal_pointer(&events);
}

TwLoadedPanel *tw_ied_panel_load(const char *path, GPtrArray *warnings, const TwProgress *progress,
                                 GError **error)
{
    g_autoptr(TwStudy) study = NULL;
    if (tw_file_is_study(path) && !(study = tw_study_open(path, error)))
        return NULL;
    g_autoptr(TwScores) scores =
        study ? tw_scores_from_study(study, TW_TASK_IED, error) : load_table(path, warnings, error);
    if (!scores)
        return NULL;
    if (scores->raters->len > MOST_RATERS || scores->items->len > TW_IED_MAX_EVENTS) {
        tw_refuse(error, _("%s: a model is trained on at most %d events and %d raters"), path,
                  TW_IED_MAX_EVENTS, MOST_RATERS);
        return NULL;
    }
    gboolean has_experts = FALSE;
    for (guint i = 0; i < scores->raters->len; i++)
        has_experts |= tw_scores_rater(scores, i)->expert;

    g_autoptr(TwLoadedPanel) loaded = g_new0(TwLoadedPanel, 1);
    fill_scores(loaded, scores, has_experts);
    if (!tw_ied_panel_check(&loaded->panel, error)) {
        g_prefix_error(error, "%s: ", path);
        return NULL;
    }
    loaded->events = study ? measure_cases(study, scores, loaded, warnings, progress, error)
                           : measure_files(scores, path, warnings, progress, error);
    if (!loaded->events)
        return NULL;
    loaded->panel.events = (const TwIedEvent *)loaded->events->data;
    return g_steal_pointer(&loaded);
}

void tw_loaded_panel_free(TwLoadedPanel *loaded)
{
    g_clear_pointer(&loaded->events, g_array_unref);
    g_free(loaded->recordings);
    g_free(loaded->scores);
    g_free(loaded);
}
