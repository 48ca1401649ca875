#include "study/exchange/mark-table.h"

#include "formats/csv-writer.h"
#include "formats/file.h"
#include "formats/table.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define BIDS_MISSING "n/a"
#define MAX_TIME_S 1e9

typedef struct {
    int file, onset, duration, channel, text, score, rater;
} Columns;

/* Turns the CSV cell that began at `start` into a BIDS one. */
static void end_cell(GString *table, gsize start, gboolean bids)
{
    if (!bids)
        return;
    g_string_truncate(table, table->len - 1);
    g_string_append(table, table->len == start ? BIDS_MISSING "\t" : "\t");
}

static void add_text(GString *table, const char *text, gboolean bids)
{
    gsize start = table->len;
    tw_csv_text(table, text);
    end_cell(table, start, bids);
}

static void add_number(GString *table, double value, gboolean bids)
{
    gsize start = table->len;
    tw_csv_number(table, round(value * 1e6) / 1e6);
    end_cell(table, start, bids);
}

/* Relative to the table's folder where the recording lies below it. */
static char *file_cell(const char *recording_path, const char *path)
{
    if (!recording_path)
        return NULL;
    g_autoptr(GFile) table = g_file_new_for_path(path), folder = g_file_get_parent(table);
    g_autoptr(GFile) recording = g_file_new_for_path(recording_path);
    char *relative = folder ? g_file_get_relative_path(folder, recording) : NULL;
    return relative ? relative : g_strdup(recording_path);
}

gboolean tw_mark_table_save(const GPtrArray *marks, const char *recording_path, const char *path,
                            GError **error)
{
    if (recording_path && tw_file_is_same(path, recording_path))
        return tw_refuse(error, _("A recording is never overwritten. Choose another name."));
    gboolean bids = tw_file_has_extension(path, ".tsv");
    g_autofree char *file = file_cell(recording_path, path);
    g_autoptr(GString) table = g_string_new(bids ? "onset\tduration\ttrial_type\tchannel\tscore\trater\n"
                                                 : "file,time_s,duration_s,text,channel,score,rater\n");
    for (guint i = 0; i < marks->len; i++) {
        const TwMark *mark = marks->pdata[i];
        if (!bids)
            tw_csv_text(table, file);
        add_number(table, mark->onset_s, bids);
        add_number(table, mark->duration_s, bids);
        add_text(table, mark->text, bids);
        add_text(table, mark->channel, bids);
        add_number(table, mark->score > 0 ? mark->score : NAN, bids);
        add_text(table, mark->rater, bids);
        table->str[table->len - 1] = '\n';
    }
    return tw_file_write(path, table->str, table->len, error);
}

static int find_any(const TwTable *table, const char *names)
{
    g_auto(GStrv) each = g_strsplit(names, " ", -1);
    int column = -1;
    for (char **name = each; *name && column < 0; name++)
        column = tw_table_find(table, *name);
    return column;
}

static char *read_text(const TwTable *table, guint row, int column)
{
    const char *text = tw_table_text(table, row, column);
    return *text && !g_str_equal(text, BIDS_MISSING) ? g_strdup(text) : NULL;
}

static gboolean read_optional(const TwTable *table, guint row, int column, double *value, GError **error)
{
    return column < 0 || tw_table_is_missing(table, row, column) ||
           tw_table_number(table, row, column, value, error);
}

static gboolean read_mark(const TwTable *table, const Columns *columns, guint row, TwMark *mark,
                          GError **error)
{
    double score = 0;
    if (!tw_table_number(table, row, columns->onset, &mark->onset_s, error) ||
        !read_optional(table, row, columns->duration, &mark->duration_s, error) ||
        !read_optional(table, row, columns->score, &score, error))
        return FALSE;
    if (fabs(mark->onset_s) > MAX_TIME_S || mark->duration_s < 0 || mark->duration_s > MAX_TIME_S)
        return tw_table_refuse(table, row, error, _("That time lies outside any recording."));
    if (score < 0 || score > TW_MARK_MAX_SCORE)
        return tw_table_refuse(table, row, error, _("A mark’s score lies between 1 and 5."));
    mark->score = (int)lround(score);
    mark->text = read_text(table, row, columns->text);
    mark->rater = read_text(table, row, columns->rater);
    if (!tw_table_is_missing(table, row, columns->channel))
        mark->channel = read_text(table, row, columns->channel);
    return TRUE;
}

static gboolean names_file(const TwTable *table, guint row, int column, const char *recording_path)
{
    g_autofree char *path = tw_table_path(table, row, column);
    g_autofree char *name = g_filename_display_basename(path ? path : "");
    g_autofree char *wanted = g_filename_display_basename(recording_path);
    if (path && g_file_test(path, G_FILE_TEST_EXISTS))
        return tw_file_is_same(path, recording_path);
    return g_ascii_strcasecmp(name, wanted) == 0;
}

/* A table about one file is taken whole, since that file may have been renamed. */
static gboolean is_about_several(const TwTable *table, int column)
{
    const char *first = "";
    for (guint row = 0; row < tw_table_rows(table); row++) {
        const char *file = tw_table_text(table, row, column);
        if (*first && *file && !g_str_equal(file, first))
            return TRUE;
        first = *first ? first : file;
    }
    return FALSE;
}

GPtrArray *tw_mark_table_load(const char *path, const char *recording_path, GPtrArray *warnings,
                              GError **error)
{
    static const char *const known[] = {"time_s", "onset",      "duration", "duration_s", "channel",
                                        "text",   "trial_type", "score",    "file",       NULL};
    g_autoptr(TwTable) table = tw_table_load(path, known, error);
    if (!table)
        return NULL;
    Columns columns = {tw_table_find(table, "file"),
                       find_any(table, "time_s onset onset_s start_s time start"),
                       find_any(table, "duration_s duration"),
                       find_any(table, "channel channels"),
                       find_any(table, "text trial_type annotation description label value"),
                       tw_table_find(table, "score"),
                       tw_table_find(table, "rater")};
    if (columns.onset < 0 && tw_table_require(table, "time_s", error) < 0)
        return NULL;
    gboolean several = recording_path && is_about_several(table, columns.file);
    g_autoptr(GPtrArray) marks = tw_marks_new();
    for (guint row = 0; row < tw_table_rows(table) && marks->len <= TW_MAX_IMPORTED_MARKS; row++) {
        if (several && !names_file(table, row, columns.file, recording_path)) {
            tw_warn(warnings, _("Rows about other recordings were left out."));
            continue;
        }
        TwMark *mark = g_new0(TwMark, 1);
        g_ptr_array_add(marks, mark);
        if (!read_mark(table, &columns, row, mark, error))
            return NULL;
    }
    if (several && marks->len == 0) {
        g_autofree char *name = g_filename_display_name(path),
                        *wanted = g_filename_display_basename(recording_path);
        tw_refuse(error, _("%s names several files under “file”, but not %s."), name, wanted);
        return NULL;
    }
    return g_steal_pointer(&marks);
}
