#include "formats/csv-writer.h"

#include <math.h>

/* Each cell is written with its comma, and the end of the row takes the last one back. */

gboolean tw_csv_needs_guard(const char *text)
{
    text += strspn(text, "' ");
    return *text && strchr("=+-@\t\r", *text);
}

void tw_csv_text(GString *csv, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    gboolean guarded = tw_csv_needs_guard(valid);
    gboolean quoted = guarded || strpbrk(valid, ",;\"\t\r\n");
    g_string_append(csv, guarded ? "\"'" : quoted ? "\"" : "");
    for (const char *c = valid; *c; c++) {
        if (*c == '"')
            g_string_append_c(csv, '"');
        g_string_append_c(csv, *c);
    }
    g_string_append(csv, quoted ? "\"," : ",");
}

void tw_csv_number(GString *csv, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    if (isfinite(value))
        g_string_append(csv, g_ascii_formatd(text, sizeof text, "%.10g", value));
    g_string_append_c(csv, ',');
}

void tw_csv_end_row(GString *csv)
{
    if (csv->len > 0 && csv->str[csv->len - 1] == ',')
        g_string_truncate(csv, csv->len - 1);
    g_string_append_c(csv, '\n');
}

void tw_csv_header(GString *csv, const char *const *names)
{
    for (; *names; names++)
        tw_csv_text(csv, *names);
    tw_csv_end_row(csv);
}
