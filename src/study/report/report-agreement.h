/* How a trainee's reports compare with the engine's, item by item. */
#pragma once

#include "analysis/report/grading.h"
#include "stats/regression.h"
#include "study/store/study.h"

typedef enum {
    TW_MATCH_NONE, /* one of the two has no grade, or neither has a site to compare */
    TW_MATCH_SAME,
    TW_MATCH_HIGHER, /* the trainee's score */
    TW_MATCH_LOWER,
    TW_MATCH_ELSEWHERE, /* the other side, or another region */
    TW_N_MATCHES
} TwMatch;

/* Both are settled. Electrodes agree when they name the same region. */
TwMatch tw_item_match(const TwGrades *trainee, const TwGrades *standard, TwItem item,
                      const TwCriteria *criteria);

typedef struct {
    guint n_reports;
    guint counts[TW_N_ITEMS][TW_N_MATCHES];
    guint n_findings,
        n_found; /* the engine's abnormal items, and those that the trainee called abnormal too */
    guint n_same_grade;
    TwEstimate grade_ac2; /* linear, of the whole record's grade */
} TwReportAgreement;

/* Over the rater's first answer to each case. */
gboolean tw_report_agreement_load(TwStudy *study, const char *rater, TwReportAgreement *agreement,
                                  GError **error);

/* TW_MATCH_HIGHER or TW_MATCH_LOWER when a sign test shows such a habit, at 5% over all items; else
 * TW_MATCH_NONE. */
TwMatch tw_report_agreement_habit(const TwReportAgreement *agreement, TwItem item);
