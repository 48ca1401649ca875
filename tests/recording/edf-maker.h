/* Small EDF files with chosen quirks. Signal s holds the stored number 100 s + i at its i-th sample. */
#pragma once

#include "recording/recording.h"

typedef struct {
    const char *labels;       /* separated by | */
    const char *unit;         /* "uV" */
    const char *type;         /* "EDF+C" */
    const char *count;        /* of records, as the header spells it; the true one by default */
    const char *record_s;     /* "1" */
    int per_record;           /* 10 */
    int n_records;            /* 4 */
    const char *const *notes; /* for each record, with ~ for NUL; by default stamps a second apart */
    int stray_bytes;
} EdfRecipe;

char *make_edf(EdfRecipe recipe);
TwRecording *open_made_edf(EdfRecipe recipe);
float read_one(TwRecording *recording, guint signal, gint64 sample);
