/* The background report of a recording, or of a reader's own grades. */
#pragma once

#include "analysis/report/grading.h"
#include "analysis/segments/choice.h"

typedef struct {
    TwCriteria *criteria;
    GArray *examined;         /* TwSegment by time; empty for a reader's grades */
    GArray *starts_s;         /* double, by time: the segments measured */
    TwMeasurements *measured; /* NULL without a segment */
    guint found_cautions;     /* TwCaution bits about the recording */
    TwGrades found;           /* before any overruling */
    TwGrades grades;
    TwVerdict verdict;
} TwReport;

/* Chooses segments, measures them and grades the items; what cannot be measured is not assessed. With
 * `starts_s` (double), which may be NULL, those segments are measured in place of the choice. */
TwReport *tw_report_new(TwRecording *recording, TwCriteria *criteria, const GArray *starts_s,
                        const TwProgress *progress, GError **error);
TwReport *tw_report_new_from_grades(const TwGrades *grades, TwCriteria *criteria);
void tw_report_free(TwReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwReport, tw_report_free)

/* Grades the report anew, with the score, side and electrodes of each item of `reader` that is `overruled`.
 */
void tw_report_overrule(TwReport *report, const TwGrades *reader);

guint tw_report_cautions(const TwReport *report); /* TwCaution bits */
/* The cautions, the faults of the criteria, and the items not assessed with their reasons. */
void tw_report_warn(const TwReport *report, GPtrArray *warnings);
