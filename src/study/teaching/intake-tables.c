/* Gathers the recordings to be added, and what the tables among or beside them say. */
#include "study/teaching/intake-private.h"

#include "analysis/ied/event-table.h"
#include "formats/file.h"
#include "formats/table.h"
#include "recording/folder.h"
#include "runtime/order.h"
#include "runtime/warnings.h"
#include "study/scores/scores-table.h"
#include "study/teaching/collections.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    TwIncomingSet *set;
    TwIntake *report;
    TwScale scale;
    const char *name; /* of the table being read */
    gboolean named;   /* by the user, rather than found */
    gboolean used;
} Reader;

static void listed_clear(gpointer data)
{
    TwListed *listed = data;
    g_free(listed->channel);
    g_free(listed->table);
}

static void incoming_free(gpointer data)
{
    TwIncoming *incoming = data;
    g_free(incoming->path);
    g_free(incoming->collection);
    tw_known_free(incoming->known);
    g_array_unref(incoming->listed);
    g_free(incoming);
}

void tw_incoming_free(TwIncomingSet *set)
{
    g_hash_table_unref(set->by_path);
    g_ptr_array_unref(set->recordings);
    g_free(set);
}

/* Folders named normal and abnormal are a common way to label recordings. */
static char *label_from_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(folder);
    gboolean is_label = g_ascii_strcasecmp(name, "normal") == 0 || g_ascii_strcasecmp(name, "abnormal") == 0;
    return is_label ? g_ascii_strdown(name, -1) : NULL;
}

static TwIncoming *find_incoming(TwIncomingSet *set, const char *path, gboolean add)
{
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    TwIncoming *incoming = g_hash_table_lookup(set->by_path, absolute);
    if (incoming || !add)
        return incoming;
    incoming = g_new(TwIncoming, 1);
    *incoming = (TwIncoming){g_steal_pointer(&absolute), g_strdup(set->collection), g_new0(TwKnown, 1),
                             g_array_new(FALSE, FALSE, sizeof(TwListed))};
    g_array_set_clear_func(incoming->listed, listed_clear);
    incoming->known->label = label_from_folder(incoming->path);
    g_ptr_array_add(set->recordings, incoming);
    g_hash_table_insert(set->by_path, incoming->path, incoming);
    return incoming;
}

static void take_cell(char **member, const TwTable *table, guint row, const char *heading)
{
    int column = tw_table_find(table, heading);
    if (column < 0 || tw_table_is_missing(table, row, column))
        return;
    g_free(*member);
    *member = g_strdup(tw_table_text(table, row, column));
}

static void read_labels(Reader *reader, const TwTable *table)
{
    int file = tw_table_find(table, "file");
    for (guint row = 0; row < tw_table_rows(table); row++) {
        if (tw_table_is_missing(table, row, file))
            continue;
        g_autofree char *path = tw_table_path(table, row, file);
        TwIncoming *incoming = find_incoming(reader->set, path, reader->named);
        if (!incoming)
            continue;
        take_cell(&incoming->known->label, table, row, "label");
        take_cell(&incoming->known->findings, table, row, "findings");
        take_cell(&incoming->known->eyes, table, row, "eyes");
        take_cell(&incoming->known->age, table, row, "age");
        reader->used = TRUE;
    }
}

/* A 5 or a channel that is not occipital settles it; so do occipital channels throughout. */
static TwScale guess_scale(const GArray *rows, TwScale fallback)
{
    gboolean scored = FALSE, all_sides = TRUE;
    for (guint i = 0; i < rows->len; i++) {
        const TwIedRow *row = &g_array_index(rows, TwIedRow, i);
        TwSide side;
        if (row->score > TW_ORGANIZATION_HIGHEST ||
            (row->channel && !tw_organization_side_from_name(row->channel, &side)))
            return TW_SCALE_IED;
        scored |= isfinite(row->score);
        all_sides &= row->channel != NULL;
    }
    if (!scored)
        return TW_SCALE_IED;
    return all_sides ? TW_SCALE_ORGANIZATION : fallback;
}

static TwListed *find_listed(TwIncoming *incoming, const Reader *reader, TwScale scale, const TwIedRow *row)
{
    TwSide side;
    const char *channel = row->channel;
    if (scale == TW_SCALE_ORGANIZATION && channel && tw_organization_side_from_name(channel, &side))
        channel = side == TW_LEFT ? "left" : "right";
    for (guint i = incoming->listed->len; i-- > 0;) {
        TwListed *listed = &g_array_index(incoming->listed, TwListed, i);
        if (listed->scale == scale && listed->time_s == row->time_s &&
            g_strcmp0(listed->channel, channel) == 0)
            return listed;
    }
    TwListed fresh = {scale, row->time_s, g_strdup(channel), .table = g_strdup(reader->name),
                      .line = row->line};
    g_array_append_val(incoming->listed, fresh);
    return &g_array_index(incoming->listed, TwListed, incoming->listed->len - 1);
}

static void take_rows(Reader *reader, const GArray *rows, TwScale scale)
{
    for (guint i = 0; i < rows->len; i++) {
        const TwIedRow *row = &g_array_index(rows, TwIedRow, i);
        TwIncoming *incoming = find_incoming(reader->set, row->path, reader->named);
        if (!incoming)
            continue;
        TwListed *listed = find_listed(incoming, reader, scale, row);
        if (isfinite(row->score)) {
            listed->sum += row->score;
            listed->sum_of_squares += row->score * row->score;
            listed->n_scores++;
        }
        reader->used = TRUE;
    }
}

/* A scores table, long or wide, as a row for each score. */
static GArray *load_scores(const char *path, GError **error)
{
    TwScoresRequest request = {
        .scale = tw_scale_info(TW_SCALE_IED), .fractions = TRUE, .needs_recordings = TRUE};
    g_autoptr(TwScores) scores = tw_scores_load(path, &request, NULL, error);
    if (!scores)
        return NULL;
    GArray *rows = tw_ied_rows_new();
    for (guint i = 0; i < scores->entries->len; i++) {
        const TwScoresEntry *entry = tw_scores_entry(scores, i);
        const TwScoresItem *item = tw_scores_item(scores, entry->item);
        TwIedRow row = {.path = g_strdup(item->file),
                        .time_s = item->time_s,
                        .channel = g_strdup(item->channel),
                        .score = entry->score,
                        .line = item->line};
        g_array_append_val(rows, row);
    }
    return rows;
}

/* By most of its cells, so that one slip is reported rather than making the column count for nothing. */
static gboolean holds_scores(const TwTable *table, int column)
{
    int balance = 0;
    for (guint row = 0; row < tw_table_rows(table); row++) {
        double value = 0;
        if (!tw_table_is_missing(table, row, column))
            balance +=
                tw_table_number(table, row, column, &value, NULL) && value >= 1 && value <= TW_MAX_POINTS
                    ? 1
                    : -1;
    }
    return balance > 0;
}

static guint count_rater_columns(const TwTable *table, const char **last_heading)
{
    guint count = 0;
    for (int column = 0; column < (int)tw_table_columns(table); column++) {
        if (column == tw_table_find(table, "time_s") || column == tw_table_find(table, "channel") ||
            !holds_scores(table, column))
            continue;
        *last_heading = tw_table_heading(table, (guint)column);
        count++;
    }
    return count;
}

static gboolean read_moments(Reader *reader, const TwTable *table, const char *path, GError **error)
{
    gboolean has_score = tw_table_find(table, "score") >= 0, has_label = tw_table_find(table, "label") >= 0;
    const char *heading = NULL;
    guint n_raters = has_score || has_label ? 0 : count_rater_columns(table, &heading);
    if (n_raters == 1)
        tw_warn(reader->report->problems, _("%s: if the column “%s” holds scores, name it “score”."),
                reader->name, heading);
    gboolean of_raters = n_raters > 1 || (has_score && tw_table_find(table, "rater") >= 0);
    g_autoptr(GArray) rows = of_raters ? load_scores(path, error) : tw_ied_rows_load(path, error);
    if (rows)
        take_rows(reader, rows, has_label && !has_score ? TW_SCALE_IED : guess_scale(rows, reader->scale));
    return rows != NULL;
}

static void read_table(Reader reader, const char *path)
{
    static const char *const known[] = {"file", "label", "time_s", "channel", "score", "rater", NULL};
    g_autofree char *name = g_filename_display_basename(path);
    g_autoptr(GError) error = NULL;
    /* A folder may hold any text file, so only those that are meant for Tracewise are complained of. */
    gboolean meant =
        reader.named || g_regex_match_simple("^(labels|events|scores)\\.", name, G_REGEX_CASELESS, 0);
    g_autoptr(TwTable) table = tw_table_load(path, known, meant ? &error : NULL);
    gboolean has_files = table && tw_table_find(table, "file") >= 0;
    reader.name = name;
    if (has_files && tw_table_find(table, "time_s") >= 0)
        read_moments(&reader, table, path, &error);
    else if (has_files && tw_table_find(table, "label") >= 0)
        read_labels(&reader, table);
    else if (table && meant)
        tw_refuse(&error, _("%s needs the column “file”, and “label” or “time_s”."), name);

    if (error)
        tw_warn(reader.report->problems, "%s", error->message);
    else if (meant && !reader.used)
        tw_warn(reader.report->problems, _("%s was not used: it names none of these recordings."), name);
    if (reader.used)
        g_ptr_array_add(reader.report->tables, g_steal_pointer(&name));
}

static gboolean is_table(const char *path)
{
    return (tw_file_has_extension(path, ".csv") || tw_file_has_extension(path, ".tsv") ||
            tw_file_has_extension(path, ".txt")) &&
           !g_file_test(path, G_FILE_TEST_IS_DIR);
}

/* Notes the folders from a recording's own up to `top`. */
static void add_folders(GHashTable *folders, const char *path, const char *top)
{
    char *folder = g_path_get_dirname(path);
    while (g_hash_table_add(folders, folder) && strlen(folder) > strlen(top))
        folder = g_path_get_dirname(folder);
}

static void add_recordings(const Reader *reader, const char *path, GHashTable *folders)
{
    g_autofree char *top = g_canonicalize_filename(path, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) found = tw_find_recordings((const char *const[]){top, NULL}, &error);
    if (!found)
        tw_warn(reader->report->problems, "%s", error->message);
    for (guint i = 0; found && i < found->len; i++)
        add_folders(folders, find_incoming(reader->set, found->pdata[i], TRUE)->path, top);
}

static GPtrArray *list_tables(GHashTable *folders)
{
    GPtrArray *tables = g_ptr_array_new_with_free_func(g_free);
    GHashTableIter iter;
    gpointer folder;
    g_hash_table_iter_init(&iter, folders);
    while (g_hash_table_iter_next(&iter, &folder, NULL)) {
        g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
        for (const char *name; listing && (name = g_dir_read_name(listing));) {
            g_autofree char *path = g_build_filename(folder, name, NULL);
            if (name[0] != '.' && is_table(path) && g_file_test(path, G_FILE_TEST_IS_REGULAR))
                g_ptr_array_add(tables, g_steal_pointer(&path));
        }
    }
    g_ptr_array_sort(tables, tw_compare_strings);
    return tables;
}

TwIncomingSet *tw_incoming_gather(const char *const *paths, TwScale scale, TwIntake *report)
{
    TwIncomingSet *set = g_new(TwIncomingSet, 1);
    *set = (TwIncomingSet){g_ptr_array_new_with_free_func(incoming_free),
                           g_hash_table_new(g_str_hash, g_str_equal), NULL};
    g_autoptr(GHashTable) folders = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) named = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Reader reader = {.set = set, .report = report, .scale = scale, .named = TRUE};
    for (const char *const *path = paths; *path; path++) {
        g_autofree char *collection = tw_collection_name_for(*path);
        set->collection = collection;
        if (!is_table(*path))
            add_recordings(&reader, *path, folders);
        else if (g_hash_table_add(named, g_canonicalize_filename(*path, NULL)))
            read_table(reader, *path);
        set->collection = NULL;
    }
    /* A table's recordings may have their labels beside them. */
    for (guint i = 0; i < set->recordings->len; i++)
        g_hash_table_add(folders, g_path_get_dirname(((TwIncoming *)set->recordings->pdata[i])->path));

    g_autoptr(GPtrArray) found = list_tables(folders);
    reader.named = FALSE;
    for (guint i = 0; i < found->len; i++)
        if (!g_hash_table_contains(named, found->pdata[i]))
            read_table(reader, found->pdata[i]);
    return set;
}
