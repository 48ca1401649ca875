/* Appends CSV to a string: commas, decimal points and UTF-8, whatever the locale. */
#pragma once

#include <glib.h>

/* Text that a spreadsheet would run as a formula gets an apostrophe, which the table reader takes off again.
 */
void tw_csv_text(GString *csv, const char *text);
void tw_csv_number(GString *csv, double value); /* empty unless finite */
void tw_csv_end_row(GString *csv);
void tw_csv_header(GString *csv, const char *const *names);

/* Whether the text opens like a formula, behind any apostrophes. */
gboolean tw_csv_needs_guard(const char *text);
