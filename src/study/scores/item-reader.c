#include "study/scores/item-reader.h"

#include "recording/electrode.h"
#include "study/store/raters.h"

#include <glib/gi18n.h>

struct TwItemReader {
    const TwTable *table;
    TwItemColumns columns;
    TwScores *scores;
    GHashTable *paths; /* by the cell's text, since finding one looks at the disk */
    GHashTable *items; /* key to index */
    int last_row;      /* -1 before the first */
    guint last_item;
};

TwItemReader *tw_item_reader_new(const TwTable *table, TwItemColumns columns, TwScores *scores)
{
    TwItemReader *reader = g_new(TwItemReader, 1);
    *reader = (TwItemReader){table,
                             columns,
                             scores,
                             g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free),
                             g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                             -1,
                             0};
    return reader;
}

void tw_item_reader_free(TwItemReader *reader)
{
    g_hash_table_unref(reader->paths);
    g_hash_table_unref(reader->items);
    g_free(reader);
}

static char *path_in(TwItemReader *self, guint row)
{
    const char *cell = tw_table_text(self->table, row, self->columns.file);
    if (*cell && !g_hash_table_contains(self->paths, cell))
        g_hash_table_insert(self->paths, (gpointer)cell, tw_table_path(self->table, row, self->columns.file));
    return g_hash_table_lookup(self->paths, cell);
}

/* "left", "O1" and "o1-a1" are one channel, as are "T7" and "T3". */
static char *channel_key(const char *channel)
{
    static const char *const left[] = {"left", "l", "O1-A1", NULL}, *const right[] = {"right", "r", "O2-A2",
                                                                                      NULL};
    TwElectrode electrode = tw_electrode_from_name(channel);
    for (guint i = 0; left[i]; i++) {
        if (g_ascii_strcasecmp(channel, left[i]) == 0 || g_ascii_strcasecmp(channel, right[i]) == 0)
            electrode = g_ascii_strcasecmp(channel, left[i]) == 0 ? TW_O1 : TW_O2;
    }
    return tw_rater_key(electrode == TW_NO_ELECTRODE ? channel : tw_electrode_name(electrode));
}

static char *key_of(const char *label, const TwScoresItem *item)
{
    g_autofree char *name = *label ? tw_rater_key(label) : NULL;
    if (name)
        return g_strconcat(name, "\n", item->file, NULL);
    char time[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *channel = item->channel ? channel_key(item->channel) : NULL;
    return g_strconcat("\n", item->file, "\n", g_ascii_formatd(time, sizeof time, "%.4f", item->time_s + 0.0),
                       "\n", channel, NULL);
}

static gboolean repeats_last(const TwItemReader *self, guint row)
{
    const int columns[] = {self->columns.item, self->columns.file, self->columns.time, self->columns.channel};
    for (guint i = 0; self->last_row >= 0 && i < G_N_ELEMENTS(columns); i++) {
        if (strcmp(tw_table_text(self->table, row, columns[i]),
                   tw_table_text(self->table, self->last_row, columns[i])) != 0)
            return FALSE;
    }
    return self->last_row >= 0;
}

static gboolean find_item(TwItemReader *self, guint row, guint *index, GError **error)
{
    const TwTable *table = self->table;
    const char *label = tw_table_text(table, row, self->columns.item);
    TwScoresItem item = {.file = path_in(self, row), .time_s = NAN, .line = tw_table_line(table, row)};
    if (!*label && !item.file)
        return tw_table_refuse(table, row, error, _("the score belongs to no item or file."));
    gboolean timed =
        self->columns.time >= 0 && (!*label || !tw_table_is_missing(table, row, self->columns.time));
    if (timed && item.file && !tw_table_number(table, row, self->columns.time, &item.time_s, error))
        return FALSE;
    if (!tw_table_is_missing(table, row, self->columns.channel))
        item.channel = (char *)tw_table_text(table, row, self->columns.channel);

    g_autofree char *key = key_of(label, &item);
    gpointer found = NULL;
    if (g_hash_table_lookup_extended(self->items, key, NULL, &found)) {
        *index = GPOINTER_TO_UINT(found);
        return TRUE;
    }
    g_autoptr(GString) name = g_string_new(*label ? label : tw_table_text(table, row, self->columns.file));
    if (!*label && timed)
        g_string_append_printf(name, ", %s s", tw_table_text(table, row, self->columns.time));
    if (!*label && item.channel)
        g_string_append_printf(name, ", %s", item.channel);
    item.name = name->str;
    *index = tw_scores_add_item(self->scores, &item);
    g_hash_table_insert(self->items, g_steal_pointer(&key), GUINT_TO_POINTER(*index));
    return TRUE;
}

gboolean tw_item_reader_read(TwItemReader *reader, guint row, guint *item, GError **error)
{
    if (!repeats_last(reader, row) && !find_item(reader, row, &reader->last_item, error))
        return FALSE;
    reader->last_row = (int)row;
    *item = reader->last_item;
    return TRUE;
}
