#include "formats/grid.h"

#include "formats/csv-writer.h"
#include "runtime/warnings.h"

#include <csv.h>
#include <glib/gi18n.h>

typedef struct {
    TwGrid *grid;
    TwGridRow row;
    guint line;
    guint empty_cells; /* held back until a filled one follows */
    gboolean too_large;
} Reader;

static gboolean is_blank(gunichar c)
{
    return g_unichar_isspace(c) || c == 0xFEFF || c == 0x200B;
}

static char *clean_cell(GStringChunk *chunk, const char *start, const char *end)
{
    while (start < end && is_blank(g_utf8_get_char(start)))
        start = g_utf8_next_char(start);
    while (start < end && is_blank(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    if (start == end)
        return NULL;
    if (end - start > 3 && start[0] == '=' && start[1] == '"' &&
        end[-1] == '"') /* Excel's way to keep text */
        start += 2, end--;
    char *cell = g_string_chunk_insert_len(chunk, start, end - start);
    if (!g_str_is_ascii(cell)) { /* macOS writes accents as separate characters */
        g_autofree char *composed = g_utf8_normalize(cell, -1, G_NORMALIZE_NFC);
        cell = g_string_chunk_insert(chunk, composed ? composed : cell);
    }
    return cell[0] == '\'' && tw_csv_needs_guard(cell) ? cell + 1 : cell;
}

static void end_cell(void *field, size_t length, void *data)
{
    Reader *reader = data;
    TwGrid *grid = reader->grid;
    char *cell = length && !reader->too_large ? clean_cell(grid->text, field, (char *)field + length) : NULL;
    if (!cell) {
        reader->empty_cells++;
        return;
    }
    reader->too_large = reader->row.n_cells + reader->empty_cells >= TW_GRID_MAX_COLUMNS ||
                        grid->cells->len >= TW_GRID_MAX_CELLS || grid->rows->len > TW_GRID_MAX_ROWS;
    if (reader->too_large)
        return;
    if (reader->row.n_cells == 0)
        reader->row = (TwGridRow){grid->cells->len, 0, reader->line};
    reader->row.n_cells += reader->empty_cells + 1;
    for (; reader->empty_cells > 0; reader->empty_cells--)
        g_ptr_array_add(grid->cells, (char *)"");
    g_ptr_array_add(grid->cells, cell);
}

static void end_row(int terminator, void *data)
{
    Reader *reader = data;
    if (reader->row.n_cells > 0)
        g_array_append_val(reader->grid->rows, reader->row);
    reader->row.n_cells = reader->empty_cells = 0;
}

static int is_space(unsigned char c)
{
    return c == ' ';
}

static gsize line_length(const char *text, gsize length)
{
    gsize n = MIN(strcspn(text, "\r\n"), length);
    return MIN(n + (text[n] == '\r' && text[n + 1] == '\n' ? 2 : 1), length);
}

/* Much quicker than parsing, so that a vast table is refused at once. */
static gboolean is_far_too_large(const char *text, gsize length, char separator)
{
    gsize rows = 0, cells = 0;
    gboolean quoted = FALSE, cell_filled = FALSE, row_filled = FALSE;
    for (gsize i = 0; i < length && rows <= TW_GRID_MAX_ROWS + 1 && cells <= TW_GRID_MAX_CELLS; i++) {
        if (text[i] == '"') {
            quoted = !quoted;
        } else if (!quoted && (text[i] == separator || text[i] == '\n' || text[i] == '\r')) {
            cell_filled = FALSE;
            row_filled = row_filled && text[i] == separator;
        } else if (text[i] != ' ') {
            cells += !cell_filled;
            rows += !row_filled;
            cell_filled = row_filled = TRUE;
        }
    }
    return rows > TW_GRID_MAX_ROWS + 1 || cells > TW_GRID_MAX_CELLS;
}

TwGrid *tw_grid_parse(const char *text, gsize length, char separator, gboolean lenient, const char *name,
                      GError **error)
{
    g_autoptr(TwGrid) grid = g_new(TwGrid, 1);
    *grid = (TwGrid){separator, g_array_new(FALSE, FALSE, sizeof(TwGridRow)), g_ptr_array_new(),
                     g_string_chunk_new(65536)};
    Reader reader = {grid, .too_large = is_far_too_large(text, length, separator)};
    struct csv_parser parser;
    csv_init(&parser, 0);
    csv_set_delim(&parser, (unsigned char)separator);
    csv_set_space_func(&parser, is_space);
    csv_set_blk_size(&parser, 1 << 20);

    /* Line by line, to know where each row lies. */
    guint quoted_since = 0;
    for (gsize done = 0, n; done < length && !reader.too_large; done += n) {
        n = line_length(text + done, length - done);
        reader.line++;
        csv_parse(&parser, text + done, n, end_cell, end_row, &reader);
        quoted_since = !parser.quoted ? 0 : quoted_since ? quoted_since : reader.line;
    }
    csv_set_opts(&parser, lenient ? 0 : CSV_STRICT | CSV_STRICT_FINI);
    gboolean closed = csv_fini(&parser, end_cell, end_row, &reader) == 0;
    csv_free(&parser);

    if (reader.too_large)
        tw_refuse(error, _("%s: a table may have up to %d rows, %d columns and %d cells."), name,
                  TW_GRID_MAX_ROWS, TW_GRID_MAX_COLUMNS, TW_GRID_MAX_CELLS);
    else if (!closed)
        tw_refuse(error, _("%s, line %u: a quotation mark is never closed."), name, quoted_since);
    else
        return g_steal_pointer(&grid);
    return NULL;
}

void tw_grid_free(TwGrid *grid)
{
    g_array_unref(grid->rows);
    g_ptr_array_unref(grid->cells);
    g_string_chunk_free(grid->text);
    g_free(grid);
}

const TwGridRow *tw_grid_row(const TwGrid *grid, guint row)
{
    return &g_array_index(grid->rows, TwGridRow, row);
}

const char *tw_grid_cell(const TwGrid *grid, guint row, guint column)
{
    const TwGridRow *cells = tw_grid_row(grid, row);
    return column < cells->n_cells ? grid->cells->pdata[cells->first_cell + column] : "";
}
