/* Delimited text split into rows of cells: the step before a table knows its header. */
#pragma once

#include <gio/gio.h>

#define TW_GRID_MAX_ROWS 2000000
#define TW_GRID_MAX_COLUMNS 16384
#define TW_GRID_MAX_CELLS 10000000

typedef struct {
    guint first_cell;
    guint n_cells; /* without the empty ones at the end */
    guint line;
} TwGridRow;

typedef struct {
    char separator;
    GArray *rows; /* of TwGridRow; empty rows are left out */
    GPtrArray *cells;
    GStringChunk *text;
} TwGrid;

/* `lenient` is for trying a separator on the start of a file: it passes over faulty quoting. */
TwGrid *tw_grid_parse(const char *text, gsize length, char separator, gboolean lenient, const char *name,
                      GError **error);
void tw_grid_free(TwGrid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwGrid, tw_grid_free)

const TwGridRow *tw_grid_row(const TwGrid *grid, guint row);
const char *tw_grid_cell(const TwGrid *grid, guint row, guint column); /* "" beyond the row's end */
