/* Tables and charts of all raters' profiles side by side. */
#pragma once

#include "render/charts/chart.h"
#include "render/charts/sheet.h"
#include "study/profile/cohort.h"

/* Every rater's weight for each cue, beside the standard's. */
TwChart *tw_cohort_weights_chart(const TwCohort *cohort);
/* Each rater as a point: bias against agreement. */
TwChart *tw_cohort_bias_chart(const TwCohort *cohort);
/* A row for each rater: agreement, bias and findings. */
TwSheet *tw_cohort_sheet(const TwCohort *cohort);
/* The regression coefficients of the standard, and then of each rater. */
TwSheet *tw_cohort_coefficients_sheet(const TwCohort *cohort);
/* A row for each TwDispute. */
TwSheet *tw_disputes_sheet(const TwScores *scores, TwScale scale, const GArray *disputes);
