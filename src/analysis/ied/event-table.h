/* The events table: `file`, `time_s`, and optionally `channel`, and `label` (0 or 1) or `score` (1 to 5). */
#pragma once

#include "analysis/ied/event.h"

/* Where an event is. */
typedef struct {
    char *file; /* as the table spells it */
    char *path;
    double time_s;
    char *channel; /* NULL for wherever it is largest */
    char *rater;   /* NULL without such a column */
    double score;  /* a label counts as 1 or 5; NAN when there is neither */
    guint line;
} TwIedRow;

/* An array of TwIedRow that owns the strings. */
GArray *tw_ied_rows_new(void);
GArray *tw_ied_rows_load(const char *path, GError **error);

/* A TwIedEvent for each row, on all cores. `table_name` and the row's line open any message. */
GArray *tw_ied_rows_measure(const GArray *rows, const char *table_name, GPtrArray *warnings,
                            const TwProgress *progress, GError **error);
