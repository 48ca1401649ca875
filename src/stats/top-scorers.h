/* The best-agreeing group of raters of each size (Bagheri et al., Clin Neurophysiol 2017;128:1994). */
#pragma once

#include "runtime/progress.h"
#include "stats/agreement.h"

typedef struct {
    guint size;
    guint *raters; /* ascending */
    double ac2_linear;
    guint shared_items;     /* those that two or more of them rated */
    double rest_ac2_linear; /* among the raters left out; NAN when undefined */
} TwGroup;

typedef enum { TW_SEARCH_AUTOMATIC, TW_SEARCH_EXACT, TW_SEARCH_APPROXIMATE } TwSearch;

typedef struct {
    GArray *groups; /* TwGroup, for sizes from 2 to one less than all; a size with no defined AC2 is absent */
    gboolean approximate; /* not every group was tried, so a better one may exist */
    guint64 groups_tried;
} TwTopScorers;

/* Tries every group while that takes seconds, and searches locally beyond. A tie goes to the first in order.
 */
TwTopScorers *tw_top_scorers(const TwRatings *ratings, TwSearch search, const TwProgress *progress,
                             GError **error);
void tw_top_scorers_free(TwTopScorers *top);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwTopScorers, tw_top_scorers_free)
