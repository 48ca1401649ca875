#include "render/charts/sheet.h"

#include "formats/csv-writer.h"
#include "formats/file.h"
#include "render/charts/chart.h"

#include <math.h>

typedef struct {
    const char *text;
    double value;
    gboolean numeric;
} Cell;

struct TwSheet {
    GStringChunk *strings;
    const char *title;
    GPtrArray *headings;
    GArray *cells;
};

TwSheet *tw_sheet_new(const char *title, ...)
{
    TwSheet *sheet = g_atomic_rc_box_new0(TwSheet);
    sheet->strings = g_string_chunk_new(1024);
    sheet->title = g_string_chunk_insert(sheet->strings, title ? title : "");
    sheet->headings = g_ptr_array_new();
    sheet->cells = g_array_new(FALSE, FALSE, sizeof(Cell));
    va_list headings;
    va_start(headings, title);
    for (const char *heading = va_arg(headings, const char *); heading;
         heading = va_arg(headings, const char *))
        tw_sheet_add_column(sheet, heading);
    va_end(headings);
    return sheet;
}

TwSheet *tw_sheet_ref(TwSheet *sheet)
{
    return g_atomic_rc_box_acquire(sheet);
}

static void clear_sheet(gpointer data)
{
    TwSheet *sheet = data;
    g_string_chunk_free(sheet->strings);
    g_ptr_array_unref(sheet->headings);
    g_array_unref(sheet->cells);
}

void tw_sheet_unref(TwSheet *sheet)
{
    g_atomic_rc_box_release_full(sheet, clear_sheet);
}

void tw_sheet_add_column(TwSheet *sheet, const char *heading)
{
    g_return_if_fail(sheet->cells->len == 0);
    g_ptr_array_add(sheet->headings, g_string_chunk_insert(sheet->strings, heading));
}

void tw_sheet_text(TwSheet *sheet, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    Cell cell = {g_string_chunk_insert(sheet->strings, valid), NAN, FALSE};
    g_array_append_val(sheet->cells, cell);
}

void tw_sheet_number(TwSheet *sheet, double value, int decimals)
{
    g_autofree char *text = tw_chart_number(value, decimals);
    Cell cell = {g_string_chunk_insert(sheet->strings, text), value, TRUE};
    g_array_append_val(sheet->cells, cell);
}

const char *tw_sheet_title(const TwSheet *sheet)
{
    return sheet->title;
}

guint tw_sheet_rows(const TwSheet *sheet)
{
    return sheet->cells->len / MAX(sheet->headings->len, 1);
}

guint tw_sheet_columns(const TwSheet *sheet)
{
    return sheet->headings->len;
}

const char *tw_sheet_heading(const TwSheet *sheet, guint column)
{
    return sheet->headings->pdata[column];
}

static const Cell *cell_at(const TwSheet *sheet, guint row, guint column)
{
    return &g_array_index(sheet->cells, Cell, row * sheet->headings->len + column);
}

const char *tw_sheet_cell(const TwSheet *sheet, guint row, guint column)
{
    return cell_at(sheet, row, column)->text;
}

gboolean tw_sheet_is_numeric(const TwSheet *sheet, guint column)
{
    for (guint row = 0; row < tw_sheet_rows(sheet); row++) {
        if (cell_at(sheet, row, column)->numeric || *cell_at(sheet, row, column)->text)
            return cell_at(sheet, row, column)->numeric;
    }
    return FALSE;
}

int tw_sheet_compare(const TwSheet *sheet, guint column, guint row, guint other)
{
    const Cell *a = cell_at(sheet, row, column), *b = cell_at(sheet, other, column);
    if (isfinite(a->value) && isfinite(b->value))
        return (a->value > b->value) - (a->value < b->value);
    if (isfinite(a->value) || isfinite(b->value))
        return isfinite(a->value) ? -1 : 1;
    /* These keys put “Reader 2” before “Reader 10”. */
    g_autofree char *key = g_utf8_collate_key_for_filename(a->text, -1);
    g_autofree char *other_key = g_utf8_collate_key_for_filename(b->text, -1);
    return strcmp(key, other_key);
}

static gsize terminal_width(const char *text)
{
    gsize width = 0;
    for (const char *c = text; *c; c = g_utf8_next_char(c))
        width += g_unichar_iszerowidth(g_utf8_get_char(c)) ? 0 : 1 + g_unichar_iswide(g_utf8_get_char(c));
    return width;
}

/* Line 0 is the heading. */
static const char *line_text(const TwSheet *sheet, guint line, guint column)
{
    return line == 0 ? tw_sheet_heading(sheet, column) : tw_sheet_cell(sheet, line - 1, column);
}

char *tw_sheet_to_text(const TwSheet *sheet)
{
    guint n_columns = tw_sheet_columns(sheet), n_lines = tw_sheet_rows(sheet) + 1;
    g_autofree gsize *widths = g_new0(gsize, n_columns);
    for (guint line = 0; line < n_lines; line++) {
        for (guint column = 0; column < n_columns; column++)
            widths[column] = MAX(widths[column], terminal_width(line_text(sheet, line, column)));
    }
    GString *text = g_string_new(NULL);
    if (*sheet->title)
        g_string_append_printf(text, "%s\n", sheet->title);
    for (guint line = 0; line < n_lines; line++) {
        for (guint column = 0; column < n_columns; column++) {
            const char *cell = line_text(sheet, line, column);
            int padding = (int)(widths[column] - terminal_width(cell));
            gboolean right = tw_sheet_is_numeric(sheet, column);
            g_string_append_printf(text, "  %*s", right ? padding : 0, "");
            for (const char *c = cell; *c; c++)
                g_string_append_c(text, g_ascii_iscntrl(*c) ? ' ' : *c);
            g_string_append_printf(text, "%*s", right || column + 1 == n_columns ? 0 : padding, "");
        }
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

gboolean tw_sheet_save(const TwSheet *sheet, const char *path, GError **error)
{
    g_autoptr(GString) csv = g_string_new(NULL);
    for (guint line = 0; line <= tw_sheet_rows(sheet); line++) {
        for (guint column = 0; column < tw_sheet_columns(sheet); column++) {
            if (line > 0 && cell_at(sheet, line - 1, column)->numeric)
                tw_csv_number(csv, cell_at(sheet, line - 1, column)->value);
            else
                tw_csv_text(csv, line_text(sheet, line, column));
        }
        tw_csv_end_row(csv);
    }
    /* Excel takes a file for UTF-8 only with a byte-order mark. */
    if (!g_str_is_ascii(csv->str))
        g_string_prepend(csv, "\xEF\xBB\xBF");
    return tw_file_write(path, csv->str, csv->len, error);
}
