/* A table of results, to show in the window, print in a terminal or save as CSV. It may be built on any
 * thread. */
#pragma once

#include <gio/gio.h>

typedef struct TwSheet TwSheet;

/* The headings end in NULL. `title` may be NULL. */
TwSheet *tw_sheet_new(const char *title, ...) G_GNUC_NULL_TERMINATED;
TwSheet *tw_sheet_ref(TwSheet *sheet);
void tw_sheet_unref(TwSheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwSheet, tw_sheet_unref)

/* Only before the first cell. */
void tw_sheet_add_column(TwSheet *sheet, const char *heading);
/* Cells are added row by row; a row ends by itself at the last column. */
void tw_sheet_text(TwSheet *sheet, const char *text);
/* Shown with `decimals`, or as a dash unless finite; saved in full. */
void tw_sheet_number(TwSheet *sheet, double value, int decimals);

const char *tw_sheet_title(const TwSheet *sheet); /* "" without one */
guint tw_sheet_rows(const TwSheet *sheet);
guint tw_sheet_columns(const TwSheet *sheet);
const char *tw_sheet_heading(const TwSheet *sheet, guint column);
const char *tw_sheet_cell(const TwSheet *sheet, guint row, guint column);
/* Whether the column holds numbers, which stand to the right. */
gboolean tw_sheet_is_numeric(const TwSheet *sheet, guint column);
/* Orders two rows by a column, like strcmp(). */
int tw_sheet_compare(const TwSheet *sheet, guint column, guint row, guint other);

/* Aligned columns under the title, for a terminal. */
char *tw_sheet_to_text(const TwSheet *sheet);
gboolean tw_sheet_save(const TwSheet *sheet, const char *path, GError **error);
