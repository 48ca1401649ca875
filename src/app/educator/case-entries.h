/* The rows of the Cases page. */
#pragma once

#include "study/store/cases.h"

typedef struct {
    TwCase *eeg_case;
    char *title;  /* its file */
    char *place;  /* kind, time and channel */
    char *answer; /* its standard, with the source; "" for a stretch */
} TwCaseEntry;

/* TwCaseEntry, by file and time: the cases that packs hold, and those left out of them. */
GPtrArray *tw_case_entries_load(TwStudy *study, GError **error);
