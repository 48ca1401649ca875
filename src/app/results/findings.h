/* All that the results pages show of a study on one scale, worked out on a worker. */
#pragma once

#include "render/raters/profile-figures.h"
#include "runtime/progress.h"
#include "study/profile/cohort.h"
#include "study/store/study.h"

typedef struct {
    TwStudy *study;
    TwScale scale;
    gboolean any_scale; /* take the other scale if this one has no scores */
    TwAgainst against;
    TwProfileBy by;

    TwScores *scores;
    TwRatings *ratings;
    TwCohort *cohort;
    GPtrArray *figures; /* TwProfileFigures for each rater */
    TwEstimate coefficients[TW_N_COEFFICIENTS];
    GArray *pairs; /* NULL with too many raters */
    GArray *disputes;
    GPtrArray *warnings;
} TwFindings;

/* Takes the first five members from `request`. */
TwFindings *tw_findings_new(const TwFindings *request);
gboolean tw_findings_compute(TwFindings *findings, const TwProgress *progress, GError **error);
TwFindings *tw_findings_ref(TwFindings *findings);
void tw_findings_unref(TwFindings *findings);
