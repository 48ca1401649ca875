#include "stats/rating-index.h"

static guint key_of(const TwRating *rating, TwIndexKey key)
{
    return key == TW_INDEX_BY_ITEM ? rating->item : rating->rater;
}

TwRatingIndex tw_rating_index(const TwRatings *ratings, TwIndexKey key)
{
    guint n_keys = key == TW_INDEX_BY_ITEM ? ratings->n_items : ratings->n_raters;
    TwRatingIndex index = {g_new(TwRating, ratings->count + 1), g_new0(gsize, (gsize)n_keys + 2)};
    for (gsize i = 0; i < ratings->count; i++)
        index.starts[key_of(&ratings->ratings[i], key) + 2]++;
    for (guint k = 0; k < n_keys; k++)
        index.starts[k + 2] += index.starts[k + 1];
    for (gsize i = 0; i < ratings->count; i++)
        index.ratings[index.starts[key_of(&ratings->ratings[i], key) + 1]++] = ratings->ratings[i];
    return index;
}

void tw_rating_index_clear(TwRatingIndex *index)
{
    g_free(index->ratings);
    g_free(index->starts);
}
