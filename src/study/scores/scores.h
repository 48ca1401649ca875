/* A scores table in memory: who gave which score to which item. It comes from a CSV file or from a study. */
#pragma once

#include "stats/agreement.h"
#include "study/standard.h"

typedef struct {
    char *name; /* for people; never NULL */
    char *file; /* the recording's path, or for a study any key that its cases of one record share; or NULL */
    double time_s; /* NAN when not given */
    char *channel; /* NULL when not given */
    char *case_id; /* in a study, else NULL */
    guint line;    /* where a table first names it, else 0 */
    gboolean measured;
    TwMeasure measure;
    TwStandard label; /* an imported expert label; its source is TW_STANDARD_NONE without one */
} TwScoresItem;

typedef struct {
    char *name;
    gboolean expert;
} TwScoresRater;

typedef struct {
    guint item, rater;
    double score;
} TwScoresEntry;

typedef struct {
    GArray *items;    /* TwScoresItem */
    GArray *raters;   /* TwScoresRater */
    GArray *entries;  /* TwScoresEntry: at most one for an item and a rater */
    GArray *repeats;  /* TwScoresEntry: later scores of an item that was shown again */
    GArray *points;   /* double: the scores that may be given, in the scale's order */
    GPtrArray *words; /* for a table scored in words, the word for each point; else NULL */
} TwScores;

#define tw_scores_item(scores, index) (&g_array_index((scores)->items, TwScoresItem, index))
#define tw_scores_rater(scores, index) (&g_array_index((scores)->raters, TwScoresRater, index))
#define tw_scores_entry(scores, index) (&g_array_index((scores)->entries, TwScoresEntry, index))

/* Empty, with the points 1 to `n_points`. */
TwScores *tw_scores_new(guint n_points);
void tw_scores_free(TwScores *scores);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwScores, tw_scores_free)

/* These copy what they are given, return its index, and do not look for duplicates. */
guint tw_scores_add_item(TwScores *scores, const TwScoresItem *item);
guint tw_scores_add_rater(TwScores *scores, const char *name, gboolean expert);
void tw_scores_add(TwScores *scores, guint item, guint rater, double score);

/* Call when all is added. Drops raters without a score and sorts the rest by name, which renumbers them. */
void tw_scores_finish(TwScores *scores);

int tw_scores_find_rater(const TwScores *scores, const char *name); /* -1 when absent */

/* The scores as categories, each at its nearest point, for stats/. Release with g_free(). */
TwRatings *tw_scores_ratings(const TwScores *scores);
