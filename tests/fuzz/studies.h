/* The fuzzers of studies and packs.
 *
 * Few changes of bytes leave a database whole, so an input that is no SQLite file is a list of edits to the
 * sample that $FUZZ_SAMPLE names. A line is "table.column|value" for every row, or "table|value|value…" for a
 * new row; an empty value is NULL. */
#pragma once

#include <glib.h>

/* Works in it as a rater does, then merges it as an educator does. */
void fuzz_pack(GBytes *input);
/* Reads all of it, and takes it to the next phase. */
void fuzz_study(GBytes *input);
