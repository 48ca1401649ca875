#include "formats/table.h"

#include "formats/file.h"
#include "formats/grid.h"
#include "formats/number.h"
#include "formats/text.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

#define MAX_BYTES (128 * TW_MIB)
#define SAMPLE_BYTES 262144
#define MAX_TITLE_ROWS 30

struct TwTable {
    char *path;
    TwGrid *grid;
    guint header; /* its row in the grid */
    guint n_columns;
    char *decimal_marks; /* for each column; 0 where nothing tells */
};

/* Letters and digits alone, without case. */
static char *heading_key(const char *heading)
{
    g_autofree char *plain = g_utf8_normalize(heading, -1, G_NORMALIZE_NFKC);
    GString *key = g_string_new(NULL);
    for (const char *c = plain; c && *c; c = g_utf8_next_char(c)) {
        if (g_unichar_isalnum(g_utf8_get_char(c)))
            g_string_append_unichar(key, g_unichar_tolower(g_utf8_get_char(c)));
    }
    return g_string_free(key, FALSE);
}

static int find_in_row(const TwGrid *grid, guint row, guint from, const char *name)
{
    g_autofree char *wanted = heading_key(name);
    for (guint column = from; column < tw_grid_row(grid, row)->n_cells; column++) {
        const char *cell = tw_grid_cell(grid, row, column);
        g_autofree char *key = strlen(cell) < 256 ? heading_key(cell) : NULL;
        if (g_strcmp0(key, wanted) == 0)
            return (int)column;
    }
    return -1;
}

static guint count_known(const TwGrid *grid, guint row, const char *const *known)
{
    guint count = 0;
    for (; known && *known; known++)
        count += find_in_row(grid, row, 0, *known) >= 0;
    return count;
}

static guint count_filled(const TwGrid *grid, guint row)
{
    guint count = 0;
    for (guint column = 0; column < tw_grid_row(grid, row)->n_cells; column++)
        count += *tw_grid_cell(grid, row, column) != '\0';
    return count;
}

/* The header is the row with most known names, or else the first that is about as wide as any below it.
 * Returns how well it fits, to compare separators by. */
static guint find_header(const TwGrid *grid, const char *const *known, guint *header)
{
    guint n_rows = MIN(grid->rows->len, 2 * MAX_TITLE_ROWS), best = 0;
    for (guint row = 0; row < MIN(n_rows, MAX_TITLE_ROWS); row++) {
        guint width = tw_grid_row(grid, row)->n_cells, fitting = 0, divided = 0, below = n_rows - row - 1;
        for (guint other = row + 1; other < n_rows; other++) {
            fitting += tw_grid_row(grid, other)->n_cells <= width;
            divided += tw_grid_row(grid, other)->n_cells > 1;
        }
        gboolean spans = fitting == below && (count_filled(grid, row) > 1 || divided == 0);
        guint fit = 4 * count_known(grid, row, known) + (spans && below > 0 ? 3 : 0) +
                    (width > 1 && divided * 2 > below ? 2 : 0) + 1;
        /* With no name to go by, a later row is data unless all above it are narrower. */
        if (fit > best && (best == 0 || fit > 6 || count_filled(grid, row) > count_filled(grid, *header))) {
            best = fit;
            *header = row;
        }
    }
    return best;
}

static guint count_as_wide(const TwGrid *grid, guint header)
{
    guint count = 0, width = tw_grid_row(grid, header)->n_cells;
    for (guint row = header; width > 1 && row < MIN(grid->rows->len, 2 * MAX_TITLE_ROWS); row++)
        count += tw_grid_row(grid, row)->n_cells == width;
    return count;
}

static char choose_separator(const char *text, const char *const *known)
{
    gsize length = strnlen(text, SAMPLE_BYTES);
    while (length > 0 && text[length] && (text[length] & 0xC0) == 0x80)
        length--;
    char chosen = ',';
    guint best = 0, header = 0;
    /* The comma comes late, since decimal commas can pass for separators. */
    for (const char *separator = "\t;,|"; *separator; separator++) {
        g_autoptr(TwGrid) grid = tw_grid_parse(text, length, *separator, TRUE, "", NULL);
        guint fit = grid && memchr(text, *separator, length) ? find_header(grid, known, &header) : 0;
        /* Among equals, the separator that gives the most regular rows; another may just occur inside cells.
         */
        fit = fit ? fit * (2 * MAX_TITLE_ROWS + 1) + count_as_wide(grid, header) : 0;
        if (fit > best) {
            best = fit;
            chosen = *separator;
        }
    }
    return chosen;
}

/* A column's own numbers tell its decimal mark; failing that the other columns do, and then the separator. */
static void find_decimal_marks(TwTable *table)
{
    enum { POINT = 1, COMMA = 2 };
    g_autofree guint8 *seen = g_new0(guint8, table->n_columns);
    guint8 anywhere = 0;
    for (guint row = table->header + 1; row < table->grid->rows->len; row++) {
        for (guint column = 0; column < MIN(table->n_columns, tw_grid_row(table->grid, row)->n_cells);
             column++) {
            char mark = tw_number_decimal_mark(tw_grid_cell(table->grid, row, column));
            seen[column] |= mark == '.' ? POINT : mark == ',' ? COMMA : 0;
            anywhere |= seen[column];
        }
    }
    table->decimal_marks = g_new0(char, table->n_columns);
    for (guint column = 0; column < table->n_columns; column++) {
        guint8 evidence = seen[column] ? seen[column] : anywhere;
        table->decimal_marks[column] = evidence == POINT ? '.' : evidence == COMMA ? ',' : 0;
    }
}

static gboolean check_shape(const TwTable *table, const char *const *known, GError **error)
{
    for (; known && *known; known++) {
        int first = find_in_row(table->grid, table->header, 0, *known);
        if (first >= 0 && find_in_row(table->grid, table->header, (guint)first + 1, *known) >= 0)
            return tw_refuse(error, _("%s, line %u: two columns are named “%s”."), table->path,
                             tw_grid_row(table->grid, table->header)->line, *known);
    }
    /* An unquoted decimal comma would otherwise shift the cells after it without a word. */
    for (guint row = 0; table->grid->separator == ',' && row < tw_table_rows(table); row++) {
        guint n_cells = tw_grid_row(table->grid, table->header + 1 + row)->n_cells;
        if (n_cells > table->n_columns)
            return tw_table_refuse(
                table, row, error,
                _("there are %u cells under %u headings. Put quotation marks around a cell that holds a comma, or give each column a heading."),
                n_cells, table->n_columns);
    }
    return TRUE;
}

TwTable *tw_table_parse(GBytes *bytes, const char *path, const char *const *known, GError **error)
{
    g_autofree char *text = tw_text_decode(bytes, path, error);
    if (!text)
        return NULL;
    char separator;
    if (g_ascii_strncasecmp(text, "sep=", 4) == 0 && text[4] && strchr("\t;,|", text[4])) { /* Excel's hint */
        separator = text[4];
        memset(text, ' ', 5);
    } else {
        separator = choose_separator(text, known);
    }
    g_autoptr(TwGrid) grid = tw_grid_parse(text, strlen(text), separator, FALSE, path, error);
    if (!grid)
        return NULL;
    if (grid->rows->len == 0) {
        tw_refuse(error, _("%s: the table is empty."), path);
        return NULL;
    }

    g_autoptr(TwTable) table = g_new0(TwTable, 1);
    table->path = g_strdup(path);
    table->grid = g_steal_pointer(&grid);
    find_header(table->grid, known, &table->header);
    table->n_columns = tw_grid_row(table->grid, table->header)->n_cells;
    find_decimal_marks(table);
    return check_shape(table, known, error) ? g_steal_pointer(&table) : NULL;
}

TwTable *tw_table_load(const char *path, const char *const *known, GError **error)
{
    g_autoptr(GBytes) bytes = tw_file_read(path, MAX_BYTES, error);
    return bytes ? tw_table_parse(bytes, path, known, error) : NULL;
}

void tw_table_free(TwTable *table)
{
    tw_grid_free(table->grid);
    g_free(table->decimal_marks);
    g_free(table->path);
    g_free(table);
}

guint tw_table_rows(const TwTable *table)
{
    return table->grid->rows->len - table->header - 1;
}

guint tw_table_columns(const TwTable *table)
{
    return table->n_columns;
}

const char *tw_table_heading(const TwTable *table, guint column)
{
    return tw_grid_cell(table->grid, table->header, column);
}

int tw_table_find(const TwTable *table, const char *name)
{
    return find_in_row(table->grid, table->header, 0, name);
}

int tw_table_require(const TwTable *table, const char *name, GError **error)
{
    int column = tw_table_find(table, name);
    if (column < 0)
        tw_refuse(error, _("%s, line %u: there is no column named “%s”."), table->path,
                  tw_grid_row(table->grid, table->header)->line, name);
    return column;
}

const char *tw_table_text(const TwTable *table, guint row, int column)
{
    return column < 0 ? "" : tw_grid_cell(table->grid, table->header + 1 + row, (guint)column);
}

gboolean tw_table_is_missing(const TwTable *table, guint row, int column)
{
    static const char *const words[] = {"",     "NA",   "N/A", "#N/A", "n.a.", "<NA>", "NaN",
                                        "null", "None", ".",   "-",    "--",   "–",    "—"};
    const char *text = tw_table_text(table, row, column);
    for (guint i = 0; !g_ascii_isdigit(*text) && i < G_N_ELEMENTS(words); i++) {
        if (g_ascii_strcasecmp(text, words[i]) == 0)
            return TRUE;
    }
    return FALSE;
}

gboolean tw_table_number(const TwTable *table, guint row, int column, double *value, GError **error)
{
    g_return_val_if_fail(column >= 0 && (guint)column < table->n_columns, FALSE);
    const char *text = tw_table_text(table, row, column), *heading = tw_table_heading(table, (guint)column);
    char mark = table->decimal_marks[column];
    /* Lone marks: 1.234 is a decimal unless semicolons hint at a land where it is a thousand, and 1,234 is
     * one only there. */
    if (!mark && (table->grid->separator == ';') == (strchr(text, ',') != NULL))
        mark = table->grid->separator == ';' ? ',' : '.';
    TwNumberResult result = tw_number_parse(text, mark, value);
    if (result == TW_NUMBER_AMBIGUOUS)
        return tw_table_refuse(
            table, row, error,
            _("“%s” under “%s” could have decimals or thousands. Write it without a thousands separator, or with another number of decimals."),
            text, heading);
    if (result == TW_NUMBER_INVALID && !*text)
        return tw_table_refuse(table, row, error, _("the cell under “%s” is empty."), heading);
    if (result == TW_NUMBER_INVALID)
        return tw_table_refuse(table, row, error, _("“%s” under “%s” is not a number."), text, heading);
    return TRUE;
}

/* Windows hides a name's ending and ignores its case, so a table made there may lack it or spell it
 * otherwise. */
static char *find_with_other_ending(const char *path)
{
    static const char *const endings[] = {".edf", ".EDF", ".bdf", ".BDF"};
    gboolean has_ending = tw_file_has_extension(path, ".edf") || tw_file_has_extension(path, ".bdf");
    g_autofree char *stem = g_strndup(path, strlen(path) - (has_ending ? strlen(".edf") : 0));
    g_autofree char *found = NULL;
    for (guint i = 0; i < G_N_ELEMENTS(endings); i++) {
        g_autofree char *other = g_strconcat(stem, endings[i], NULL);
        if ((has_ending && !tw_file_has_extension(path, endings[i])) ||
            !g_file_test(other, G_FILE_TEST_EXISTS))
            continue;
        if (found && !tw_file_is_same(found, other))
            return NULL;
        if (!found)
            found = g_steal_pointer(&other);
    }
    return g_steal_pointer(&found);
}

char *tw_table_path(const TwTable *table, guint row, int column)
{
    g_autofree char *relative_folder = g_path_get_dirname(table->path);
    g_autofree char *folder = g_canonicalize_filename(relative_folder, NULL);
    const char *cell = tw_table_text(table, row, column);
    g_autofree char *slashed = g_strdelimit(g_strdup(cell), "\\", '/');
    g_autofree char *decomposed = g_utf8_normalize(slashed, -1, G_NORMALIZE_NFD);
    const char *spellings[] = {cell, decomposed};
    for (guint i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_autofree char *path = g_canonicalize_filename(spellings[i], folder);
        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&path);
    }
    g_autofree char *path = g_canonicalize_filename(slashed, folder);
    char *other = find_with_other_ending(path);
    return other ? other : g_steal_pointer(&path);
}

guint tw_table_line(const TwTable *table, guint row)
{
    return tw_grid_row(table->grid, table->header + 1 + row)->line;
}

gboolean tw_table_refuse(const TwTable *table, guint row, GError **error, const char *format, ...)
{
    if (!error)
        return FALSE;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return tw_refuse(error, _("%s, line %u: %.1000s"), table->path, tw_table_line(table, row), cause);
}
