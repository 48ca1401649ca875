#include "study/scores/scores.h"

#include "study/store/raters.h"

static void clear_item(gpointer data)
{
    TwScoresItem *item = data;
    g_free(item->name);
    g_free(item->file);
    g_free(item->channel);
    g_free(item->case_id);
}

TwScores *tw_scores_new(guint n_points)
{
    TwScores *scores = g_new0(TwScores, 1);
    scores->items = g_array_new(FALSE, FALSE, sizeof(TwScoresItem));
    g_array_set_clear_func(scores->items, clear_item);
    scores->raters = g_array_new(FALSE, FALSE, sizeof(TwScoresRater));
    scores->entries = g_array_new(FALSE, FALSE, sizeof(TwScoresEntry));
    scores->repeats = g_array_new(FALSE, FALSE, sizeof(TwScoresEntry));
    scores->points = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 1; i <= n_points; i++) {
        double point = i;
        g_array_append_val(scores->points, point);
    }
    return scores;
}

void tw_scores_free(TwScores *scores)
{
    for (guint rater = 0; rater < scores->raters->len; rater++)
        g_free(tw_scores_rater(scores, rater)->name);
    g_array_unref(scores->items);
    g_array_unref(scores->raters);
    g_array_unref(scores->entries);
    g_array_unref(scores->repeats);
    g_array_unref(scores->points);
    g_clear_pointer(&scores->words, g_ptr_array_unref);
    g_free(scores);
}

guint tw_scores_add_item(TwScores *scores, const TwScoresItem *item)
{
    TwScoresItem copy = *item;
    copy.name = g_strdup(item->name);
    copy.file = g_strdup(item->file);
    copy.channel = g_strdup(item->channel);
    copy.case_id = g_strdup(item->case_id);
    return g_array_append_val(scores->items, copy)->len - 1;
}

guint tw_scores_add_rater(TwScores *scores, const char *name, gboolean expert)
{
    TwScoresRater rater = {g_strdup(name), expert};
    return g_array_append_val(scores->raters, rater)->len - 1;
}

void tw_scores_add(TwScores *scores, guint item, guint rater, double score)
{
    TwScoresEntry entry = {item, rater, score};
    g_array_append_val(scores->entries, entry);
}

static int compare_names(gconstpointer a, gconstpointer b, gpointer data)
{
    const TwScores *scores = data;
    return strcmp(tw_scores_rater(scores, *(const guint *)a)->name,
                  tw_scores_rater(scores, *(const guint *)b)->name);
}

void tw_scores_finish(TwScores *scores)
{
    g_autofree guint *places = g_new0(guint, scores->raters->len);
    g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < scores->entries->len; i++)
        places[tw_scores_entry(scores, i)->rater] = TRUE;
    for (guint rater = 0; rater < scores->raters->len; rater++) {
        if (places[rater])
            g_array_append_val(order, rater);
        else
            g_free(tw_scores_rater(scores, rater)->name);
    }
    g_array_sort_with_data(order, compare_names, scores);
    GArray *sorted = g_array_new(FALSE, FALSE, sizeof(TwScoresRater));
    for (guint place = 0; place < order->len; place++) {
        places[g_array_index(order, guint, place)] = place;
        g_array_append_vals(sorted, tw_scores_rater(scores, g_array_index(order, guint, place)), 1);
    }
    for (guint i = 0; i < scores->entries->len; i++)
        tw_scores_entry(scores, i)->rater = places[tw_scores_entry(scores, i)->rater];
    for (guint i = 0; i < scores->repeats->len; i++) {
        TwScoresEntry *repeat = &g_array_index(scores->repeats, TwScoresEntry, i);
        repeat->rater = places[repeat->rater];
    }
    g_array_unref(scores->raters);
    scores->raters = sorted;
}

static guint nearest_point(const TwScores *scores, double score)
{
    const double *points = (const double *)scores->points->data;
    guint nearest = 0;
    for (guint k = 1; k < scores->points->len; k++) {
        if (fabs(points[k] - score) <= fabs(points[nearest] - score))
            nearest = k;
    }
    return nearest;
}

TwRatings *tw_scores_ratings(const TwScores *scores)
{
    TwRatings *ratings = g_malloc(sizeof *ratings + scores->entries->len * sizeof(TwRating));
    TwRating *each = (TwRating *)(ratings + 1);
    *ratings =
        (TwRatings){each, scores->entries->len, scores->items->len, scores->raters->len, scores->points->len};
    for (guint i = 0; i < scores->entries->len; i++) {
        const TwScoresEntry *entry = tw_scores_entry(scores, i);
        each[i] = (TwRating){entry->item, entry->rater, nearest_point(scores, entry->score)};
    }
    return ratings;
}

int tw_scores_find_rater(const TwScores *scores, const char *name)
{
    for (guint rater = 0; rater < scores->raters->len; rater++) {
        if (tw_rater_equal(tw_scores_rater(scores, rater)->name, name))
            return (int)rater;
    }
    return -1;
}
