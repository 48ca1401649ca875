/* Each pair of raters: how well they agree, and whether one uses the scale differently from the other. */
#pragma once

#include "stats/agreement.h"

typedef struct {
    double chi2;
    guint df;
    double p; /* NAN when df is 0 */
} TwStuartMaxwell;

/* Tests equal marginals. `table[k * n_categories + l]` counts the items that one rater put in k, the other in
 * l. */
TwStuartMaxwell tw_stuart_maxwell(const guint *table, guint n_categories);

typedef struct {
    guint a, b; /* a < b */
    guint shared_items;
    double ac2_linear; /* NAN without a shared item */
    TwStuartMaxwell stuart_maxwell;
} TwPair;

/* Above this many raters, pairs and groups are too many to list or search. */
#define TW_MAX_COMPARED_RATERS 500

/* TwPair for every pair, ordered by a and then b. */
GArray *tw_agreement_pairs(const TwRatings *ratings);
