#include "study/scores/scores-table.h"

#include "formats/file.h"
#include "runtime/warnings.h"
#include "study/scores/item-reader.h"
#include "study/scores/score-reader.h"
#include "study/store/cases.h"
#include "study/store/raters.h"

#include <glib/gi18n.h>

#define MAX_BYTES (128 * TW_MIB)
#define MAX_RATERS 10000

static const char *const KNOWN[] = {"rater", "score", "item", "file", "time_s", "channel", NULL};
/* What else a wide table may call its items, and the columns that people keep beside the raters'. */
static const char *const ITEM_NAMES[] = {"case",    "id",    "item_id", "case_id",
                                         "segment", "event", "subject", NULL};
static const char *const ASIDES[] = {"note",   "notes",   "comment",    "comments", "remarks", "age",
                                     "sex",    "label",   "subject",    "date",     "mean",    "average",
                                     "median", "sd",      "sum",        "total",    "count",   "consensus",
                                     "id",     "case_id", "duration_s", NULL};

/* What a spreadsheet's closing rows are called. */
static const char *const SUMMARIES[] = {"total",   "totals", "grand total", "sum",   "mean",
                                        "average", "median", "sd",          "count", NULL};

typedef struct {
    guint row;
    int column;
} Place;

typedef struct {
    const char *path;
    const TwTable *table;
    TwScores *scores;
    TwItemColumns columns;
    TwItemReader *items;
    TwScoreReader *values;
    GHashTable *spellings, *keys; /* a rater's name as written, and its key, to the index plus one */
    GArray *places;               /* of each entry */
    GPtrArray *warnings;
    const char *task; /* the one asked for; NULL for whichever is there */
} Reading;

static gboolean find_rater(Reading *self, const char *name, guint *rater, GError **error)
{
    gpointer found = g_hash_table_lookup(self->spellings, name);
    if (!found) {
        g_autofree char *key = tw_rater_key(name);
        found = g_hash_table_lookup(self->keys, key);
        if (!found && self->scores->raters->len == MAX_RATERS)
            return tw_refuse(error, _("%s: there are more than %u raters."), self->path, MAX_RATERS);
        if (!found) {
            found = GUINT_TO_POINTER(tw_scores_add_rater(self->scores, name, FALSE) + 1);
            g_hash_table_insert(self->keys, g_steal_pointer(&key), found);
        }
        g_hash_table_insert(self->spellings, (gpointer)name, found);
    }
    *rater = GPOINTER_TO_UINT(found) - 1;
    return TRUE;
}

static gboolean read_cell(Reading *self, Place place, const char *name, GError **error)
{
    guint item = 0, rater = 0;
    double score = 0;
    if (!*name)
        return tw_table_refuse(self->table, place.row, error, _("the score has no rater."));
    if (!tw_item_reader_read(self->items, place.row, &item, error) ||
        !find_rater(self, name, &rater, error) ||
        !tw_score_reader_read(self->values, place.row, place.column, &score, error))
        return FALSE;
    tw_scores_add(self->scores, item, rater, score);
    g_array_append_val(self->places, place);
    return TRUE;
}

/* Tables pasted one below the other keep their headers. */
static gboolean repeats_header(const TwTable *table, guint row, int column)
{
    const char *text = tw_table_text(table, row, column);
    return *text && g_ascii_strcasecmp(text, tw_table_heading(table, column)) == 0 &&
           g_ascii_strcasecmp(tw_table_text(table, row, column ? 0 : 1),
                              tw_table_heading(table, column ? 0 : 1)) == 0;
}

static gboolean is_summary(const char *text)
{
    gsize length = strlen(text) - g_str_has_suffix(text, ":");
    for (const char *const *name = SUMMARIES; *name; name++) {
        if (strlen(*name) == length && g_ascii_strncasecmp(text, *name, length) == 0)
            return TRUE;
    }
    return FALSE;
}

/* A row of totals or means is no case. `rater` is that column of a long table, else -1. */
static gboolean skips_summary(const Reading *self, guint row, int rater)
{
    const char *item =
        tw_table_text(self->table, row, self->columns.item >= 0 ? self->columns.item : self->columns.file);
    const char *name = tw_table_text(self->table, row, rater), *text = *item ? item : name;
    if ((*item && *name) || !is_summary(text))
        return FALSE;
    tw_warn(self->warnings, _("The row “%s”, on line %u, is not taken for a case."), text,
            tw_table_line(self->table, row));
    return TRUE;
}

/* An exported study says which task each score belongs to. NULL for any other text. */
static const char *task_named(const char *text)
{
    for (TwTask task = 0; *text && task < TW_N_TASKS; task++) {
        if (g_ascii_strcasecmp(text, tw_task_id(task)) == 0)
            return tw_task_id(task);
    }
    return NULL;
}

/* Which rows are of another task than the one asked for. */
static gboolean find_other_tasks(const Reading *self, guint8 *other, GError **error)
{
    int column = tw_table_find(self->table, "task");
    const char *wanted = self->task;
    guint count = 0;
    for (guint row = 0; column >= 0 && row < tw_table_rows(self->table); row++) {
        const char *task = task_named(tw_table_text(self->table, row, column));
        wanted = wanted ? wanted : task;
        other[row] = task && !g_str_equal(task, wanted);
        count += other[row];
        if (other[row] && !self->task)
            return tw_table_refuse(self->table, row, error,
                                   _("the table mixes the scales “%s” and “%s”. Choose one with --scale."),
                                   wanted, task);
    }
    if (count > 0 && count == tw_table_rows(self->table))
        return tw_refuse(error, _("%s: no row has the task “%s”."), self->path, wanted);
    if (count > 0)
        tw_warn(self->warnings,
                ngettext("%u row is of another task than “%s” and is left out.",
                         "%u rows are of another task than “%s” and are left out.", count),
                count, wanted);
    return TRUE;
}

static gboolean read_long(Reading *self, GError **error)
{
    int rater = tw_table_require(self->table, "rater", error);
    int score = rater < 0 ? -1 : tw_table_require(self->table, "score", error);
    g_autofree guint8 *other_task = g_new0(guint8, tw_table_rows(self->table) + 1);
    if (score < 0 || !find_other_tasks(self, other_task, error))
        return FALSE;
    guint n_empty = 0, first_empty = 0;
    for (guint row = 0; row < tw_table_rows(self->table); row++) {
        if (other_task[row] || skips_summary(self, row, rater))
            continue;
        if (tw_table_is_missing(self->table, row, score))
            first_empty = n_empty++ ? first_empty : tw_table_line(self->table, row);
        else if (!repeats_header(self->table, row, score) &&
                 !read_cell(self, (Place){row, score}, tw_table_text(self->table, row, rater), error))
            return FALSE;
    }
    if (n_empty > 0)
        tw_warn(self->warnings,
                ngettext("%u row has no score and is left out, on line %u.",
                         "%u rows have no score and are left out, the first on line %u.", n_empty),
                n_empty, first_empty);
    return TRUE;
}

/* How many cells of a column are filled, and how many of them could be scores. */
static guint count_scores(const Reading *self, int column, guint *n_filled)
{
    guint count = 0;
    double number = 0;
    *n_filled = 0;
    for (guint row = 0; count == 0 && row < tw_table_rows(self->table); row++) {
        if (!tw_table_is_missing(self->table, row, column)) {
            ++*n_filled;
            count += tw_score_reader_accepts(self->values, row, column) ||
                     tw_table_number(self->table, row, column, &number, NULL);
        }
    }
    return count;
}

/* A column is a rater's unless its name says otherwise, or it has no score while other columns do. */
static GArray *find_rater_columns(const Reading *self)
{
    guint n_columns = tw_table_columns(self->table);
    enum { CANDIDATE, SCORED, ASIDE, PASSED };
    g_autofree guint8 *kinds = g_new0(guint8, n_columns);
    for (const char *const *name = ASIDES; *name; name++) {
        if (tw_table_find(self->table, *name) >= 0)
            kinds[tw_table_find(self->table, *name)] = ASIDE;
    }
    gboolean any_scored = FALSE;
    for (int column = 0; column < (int)n_columns; column++) {
        guint n_filled = 0, count = count_scores(self, column, &n_filled);
        if (n_filled == 0 || column == self->columns.item || column == self->columns.file ||
            column == self->columns.time || column == self->columns.channel ||
            (column == 0 && !*tw_table_heading(self->table, 0)))
            kinds[column] = PASSED;
        else if (kinds[column] == CANDIDATE && count > 0)
            kinds[column] = SCORED;
        any_scored = any_scored || kinds[column] == SCORED;
    }
    GArray *raters = g_array_new(FALSE, FALSE, sizeof(int));
    for (int column = 0; column < (int)n_columns; column++) {
        if (kinds[column] == (any_scored ? SCORED : CANDIDATE))
            g_array_append_val(raters, column);
        else if (kinds[column] != PASSED)
            tw_warn(self->warnings, _("The column “%s” is not taken for a rater’s scores."),
                    tw_table_heading(self->table, column));
    }
    return raters;
}

static gboolean read_wide(Reading *self, GError **error)
{
    g_autoptr(GArray) raters = find_rater_columns(self);
    for (guint row = 0; row < tw_table_rows(self->table); row++) {
        if (skips_summary(self, row, -1))
            continue;
        for (guint i = 0; i < raters->len; i++) {
            int column = g_array_index(raters, int, i);
            if (!tw_table_is_missing(self->table, row, column) && !repeats_header(self->table, row, column) &&
                !read_cell(self, (Place){row, column}, tw_table_heading(self->table, column), error))
                return FALSE;
        }
    }
    return TRUE;
}

/* The same score twice counts once; two different ones are for the user to settle. */
static gboolean drop_duplicates(Reading *self, GError **error)
{
    TwScores *scores = self->scores;
    g_autofree gint64 *keys = g_new(gint64, scores->entries->len);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
    Place *places = (Place *)self->places->data;
    guint kept = 0;
    for (guint i = 0; i < scores->entries->len; i++) {
        TwScoresEntry entry = *tw_scores_entry(scores, i);
        keys[kept] = (gint64)entry.item * scores->raters->len + entry.rater;
        const gint64 *earlier = g_hash_table_lookup(seen, &keys[kept]);
        if (!earlier) {
            g_hash_table_add(seen, &keys[kept]);
            places[kept] = places[i];
            *tw_scores_entry(scores, kept++) = entry;
        } else if (tw_scores_entry(scores, earlier - keys)->score != entry.score) {
            Place other = places[earlier - keys];
            return tw_table_refuse(
                self->table, places[i].row, error,
                _("%s gives “%s” the score %s, but gave it %s on line %u. Keep one of the two."),
                tw_scores_rater(scores, entry.rater)->name, tw_scores_item(scores, entry.item)->name,
                tw_table_text(self->table, places[i].row, places[i].column),
                tw_table_text(self->table, other.row, other.column), tw_table_line(self->table, other.row));
        }
    }
    g_array_set_size(scores->entries, kept);
    return TRUE;
}

static gboolean find_item_columns(Reading *self, gboolean wide, gboolean needs_recordings, GError **error)
{
    const TwTable *table = self->table;
    TwItemColumns *columns = &self->columns;
    *columns = (TwItemColumns){tw_table_find(table, "item"), tw_table_find(table, "file"),
                               tw_table_find(table, "time_s"), tw_table_find(table, "channel")};
    if (columns->time < 0 && columns->file >= 0)
        columns->time = tw_table_find(table, "time");
    if (needs_recordings && (columns->file < 0 || columns->time < 0))
        return tw_refuse(
            error, _("%s: the columns “file” and “time_s” are needed to find each case in its recording."),
            self->path);
    if (columns->file >= 0)
        return TRUE;
    for (const char *const *name = ITEM_NAMES; columns->item < 0 && *name; name++)
        columns->item = tw_table_find(table, *name);
    if (columns->item < 0 && wide && !*tw_table_heading(table, 0))
        columns->item = 0;
    return columns->item >= 0 || tw_table_require(table, "item", error) >= 0;
}

TwScores *tw_scores_parse(GBytes *bytes, const char *path, const TwScoresRequest *request,
                          GPtrArray *warnings, GError **error)
{
    static const TwScoresRequest anything = {0};
    request = request ? request : &anything;
    g_autoptr(TwTable) table = tw_table_parse(bytes, path, KNOWN, error);
    g_autoptr(TwScoreReader) values = table ? tw_score_reader_new(table, request, error) : NULL;
    if (!values)
        return NULL;
    g_autoptr(TwScores) scores = tw_scores_new(0);
    g_autoptr(GHashTable) spellings = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(Place));
    Reading self = {.path = path,
                    .table = table,
                    .scores = scores,
                    .values = values,
                    .spellings = spellings,
                    .keys = keys,
                    .places = places,
                    .warnings = warnings,
                    .task = request->scale ? request->scale->id : request->task};
    gboolean wide = tw_table_find(table, "rater") < 0 && tw_table_find(table, "score") < 0;
    if (!find_item_columns(&self, wide, request->needs_recordings, error))
        return NULL;
    g_autoptr(TwItemReader) items = tw_item_reader_new(table, self.columns, scores);
    self.items = items;
    if (!(wide ? read_wide(&self, error) : read_long(&self, error)) || !drop_duplicates(&self, error) ||
        !tw_score_reader_finish(values, scores, warnings, error))
        return NULL;
    if (scores->entries->len == 0) {
        tw_refuse(error, _("%s: the table holds no scores."), path);
        return NULL;
    }
    tw_scores_finish(scores);
    return g_steal_pointer(&scores);
}

TwScores *tw_scores_load(const char *path, const TwScoresRequest *request, GPtrArray *warnings,
                         GError **error)
{
    g_autoptr(GBytes) bytes = tw_file_read(path, MAX_BYTES, error);
    return bytes ? tw_scores_parse(bytes, path, request, warnings, error) : NULL;
}
