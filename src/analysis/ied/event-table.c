#include "analysis/ied/event-table.h"

#include "analysis/ied/detect.h"
#include "formats/table.h"
#include "runtime/parallel.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    int file, time, channel, rater, score, label;
} Columns;

static void clear_row(gpointer data)
{
    TwIedRow *row = data;
    g_free(row->file);
    g_free(row->path);
    g_free(row->channel);
    g_free(row->rater);
}

GArray *tw_ied_rows_new(void)
{
    GArray *rows = g_array_new(FALSE, TRUE, sizeof(TwIedRow));
    g_array_set_clear_func(rows, clear_row);
    return rows;
}

static gboolean read_label(const TwTable *table, guint row, int column, double *score, GError **error)
{
    const char *text = tw_table_text(table, row, column);
    double label = g_ascii_strcasecmp(text, "true") == 0    ? 1
                   : g_ascii_strcasecmp(text, "false") == 0 ? 0
                                                            : NAN;
    if (isnan(label) && !tw_table_number(table, row, column, &label, error))
        return FALSE;
    *score = label == 1 ? 5 : 1;
    return label == 0 || label == 1 ||
           tw_table_refuse(table, row, error, _("The label “%s” is neither 0 nor 1"), text);
}

static gboolean read_score(const TwTable *table, guint row, const Columns *columns, double *score,
                           GError **error)
{
    *score = NAN;
    if (tw_table_is_missing(table, row, columns->score))
        return tw_table_is_missing(table, row, columns->label) ||
               read_label(table, row, columns->label, score, error);
    if (!tw_table_number(table, row, columns->score, score, error))
        return FALSE;
    return (*score >= 1 && *score <= 5) ||
           tw_table_refuse(table, row, error, _("The score %g is not between 1 and 5"), *score);
}

GArray *tw_ied_rows_load(const char *path, GError **error)
{
    static const char *const known[] = {"file", "time_s", "channel", "label", "score", "rater", NULL};
    g_autoptr(TwTable) table = tw_table_load(path, known, error);
    Columns columns;
    if (!table || (columns.file = tw_table_require(table, "file", error)) < 0 ||
        (columns.time = tw_table_require(table, "time_s", error)) < 0)
        return NULL;
    columns.channel = tw_table_find(table, "channel");
    columns.rater = tw_table_find(table, "rater");
    columns.score = tw_table_find(table, "score");
    columns.label = tw_table_find(table, "label");

    g_autoptr(GArray) rows = tw_ied_rows_new();
    for (guint i = 0; i < tw_table_rows(table); i++) {
        TwIedRow row = {.line = tw_table_line(table, i)};
        if (!*tw_table_text(table, i, columns.file)) {
            tw_table_refuse(table, i, error, _("The event has no file"));
            return NULL;
        }
        if (!tw_table_number(table, i, columns.time, &row.time_s, error) ||
            !read_score(table, i, &columns, &row.score, error))
            return NULL;
        row.file = g_strdup(tw_table_text(table, i, columns.file));
        row.path = tw_table_path(table, i, columns.file);
        row.channel = tw_table_is_missing(table, i, columns.channel)
                          ? NULL
                          : g_strdup(tw_table_text(table, i, columns.channel));
        row.rater = columns.rater < 0 ? NULL : g_strdup(tw_table_text(table, i, columns.rater));
        g_array_append_val(rows, row);
    }
    return g_steal_pointer(&rows);
}

/* Recordings are opened some at a time, since a table may name more than a process can hold open. */
#define MOST_OPEN 64

typedef struct {
    const GArray *rows;
    const char *table_name;
    guint first;
    GHashTable *open; /* path to TwRecording */
    GArray *events;
} Work;

static void blame_row(const Work *work, const TwIedRow *row, GError **error)
{
    g_prefix_error(error, _("%s, line %u: "), work->table_name, row->line);
}

static gboolean measure_row(gsize index, guint worker, gpointer data, GError **error)
{
    Work *work = data;
    const TwIedRow *row = &g_array_index(work->rows, TwIedRow, work->first + index);
    if (tw_ied_measure(g_hash_table_lookup(work->open, row->path), row->time_s, row->channel,
                       &g_array_index(work->events, TwIedEvent, work->first + index), error))
        return TRUE;
    g_prefix_error(error, "%s: ", row->file);
    blame_row(work, row, error);
    return FALSE;
}

static gboolean open_row(Work *work, const TwIedRow *row, GPtrArray *warnings, GError **error)
{
    if (g_hash_table_contains(work->open, row->path))
        return TRUE;
    TwRecording *recording = tw_recording_open(row->path, error);
    if (!recording) {
        blame_row(work, row, error);
        return FALSE;
    }
    g_hash_table_insert(work->open, row->path, recording);
    g_autoptr(GPtrArray) own = tw_warnings_new();
    tw_warn_all(own, tw_recording_warnings(recording));
    tw_ied_warn_of_limits(recording, own);
    for (guint i = 0; i < own->len; i++)
        tw_warn(warnings, "%s: %s", row->file, (const char *)g_ptr_array_index(own, i));
    return TRUE;
}

GArray *tw_ied_rows_measure(const GArray *rows, const char *table_name, GPtrArray *warnings,
                            const TwProgress *progress, GError **error)
{
    g_autoptr(GArray) events = g_array_sized_new(FALSE, TRUE, sizeof(TwIedEvent), rows->len);
    g_autoptr(GHashTable) open =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)tw_recording_unref);
    g_array_set_size(events, rows->len);
    Work work = {rows, table_name, 0, open, events};
    while (work.first < rows->len) {
        guint end = work.first;
        for (; end < rows->len && g_hash_table_size(open) < MOST_OPEN; end++)
            if (!open_row(&work, &g_array_index(rows, TwIedRow, end), warnings, error))
                return NULL;
        TwProgress part = tw_progress_part(progress, (double)work.first / rows->len, (double)end / rows->len);
        if (!tw_parallel_for(end - work.first, measure_row, &work, &part, error))
            return NULL;
        g_hash_table_remove_all(open);
        work.first = end;
    }
    return g_steal_pointer(&events);
}
