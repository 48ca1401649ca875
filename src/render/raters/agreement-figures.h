/* Tables and charts of the agreement among raters. `pairs` holds TwPair. */
#pragma once

#include "render/charts/chart.h"
#include "render/charts/sheet.h"
#include "stats/top-scorers.h"
#include "study/scores/scores.h"

/* From TW_N_COEFFICIENTS estimates. */
TwSheet *tw_coefficients_sheet(const TwEstimate *estimates);
TwChart *tw_coefficients_chart(const TwEstimate *estimates);

/* Of the pairs that share an item. */
TwSheet *tw_pairs_sheet(const TwScores *scores, const GArray *pairs);
TwChart *tw_pairs_chart(const TwScores *scores, const GArray *pairs);

TwSheet *tw_top_scorers_sheet(const TwScores *scores, const TwTopScorers *top);
TwChart *tw_top_scorers_chart(const TwTopScorers *top);
/* A sentence on how many groups were tried, and whether that was all. */
char *tw_top_scorers_describe(const TwTopScorers *top);
