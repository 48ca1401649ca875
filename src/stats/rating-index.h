/* Ratings in order of item or of rater, for the statistics that walk them that way. */
#pragma once

#include "stats/agreement.h"

typedef enum { TW_INDEX_BY_ITEM, TW_INDEX_BY_RATER } TwIndexKey;

/* Those of key k are ratings[starts[k]] up to ratings[starts[k + 1]], in their order before. */
typedef struct {
    TwRating *ratings;
    gsize *starts;
} TwRatingIndex;

TwRatingIndex tw_rating_index(const TwRatings *ratings, TwIndexKey key);
void tw_rating_index_clear(TwRatingIndex *index);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TwRatingIndex, tw_rating_index_clear)
