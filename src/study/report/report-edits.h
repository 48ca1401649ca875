/* What a reader has changed in the report of a recording. The study keeps it as a note. */
#pragma once

#include "analysis/report/item.h"
#include "study/store/study.h"

#define TW_EDITS_MAX_SEGMENTS 100

typedef struct {
    double age_years; /* NAN when unknown */
    guint n_segments; /* 0 leaves the choice to the engine */
    double starts_s[TW_EDITS_MAX_SEGMENTS];
    TwGrades grades; /* only those that are `overruled` count */
} TwReportEdits;

TwReportEdits tw_report_edits_none(void);
/* Without a note, none but the age that came with a table of labels. A newer or damaged note is refused. */
gboolean tw_report_edits_load(TwStudy *study, const char *digest, TwReportEdits *edits, GError **error);
gboolean tw_report_edits_save(TwStudy *study, const char *digest, const TwReportEdits *edits, GError **error);
