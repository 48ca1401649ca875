/* Tables as spreadsheets save them: any encoding, separator, decimal mark and letter case, with titles above
 * the header and empty rows. Cells are trimmed UTF-8. Every message names the file and the line. */
#pragma once

#include <gio/gio.h>

typedef struct TwTable TwTable;

/* `known` lists column names, in lower case, that help to tell the header from a title; it may be NULL. */
TwTable *tw_table_load(const char *path, const char *const *known, GError **error);
TwTable *tw_table_parse(GBytes *bytes, const char *path, const char *const *known, GError **error);
void tw_table_free(TwTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwTable, tw_table_free)

guint tw_table_rows(const TwTable *table);
guint tw_table_columns(const TwTable *table);
const char *tw_table_heading(const TwTable *table, guint column);

/* Ignores case, spaces and punctuation: "Time (s)" is "time_s". -1 when absent. */
int tw_table_find(const TwTable *table, const char *name);
int tw_table_require(const TwTable *table, const char *name, GError **error);

/* "" for an empty cell and for column -1. */
const char *tw_table_text(const TwTable *table, guint row, int column);
/* Empty, or a usual word for a missing value: NA, N/A, #N/A, NaN, null, a dash. */
gboolean tw_table_is_missing(const TwTable *table, guint row, int column);
gboolean tw_table_number(const TwTable *table, guint row, int column, double *value, GError **error);
/* The cell as a path: relative to the table's folder, with either kind of slash. */
char *tw_table_path(const TwTable *table, guint row, int column);

guint tw_table_line(const TwTable *table, guint row);
/* Sets an error that opens with the file and the row's line, and returns FALSE. */
gboolean tw_table_refuse(const TwTable *table, guint row, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
