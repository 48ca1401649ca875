/* Reads a scores table as spreadsheets save it, long (a row for each score) or wide (a column for each
 * rater). */
#pragma once

#include "study/scores/scores.h"

typedef struct {
    const TwScaleInfo *scale; /* its points are the only scores allowed; may be NULL */
    const char *const
        *categories;           /* without a scale: the numbers or words allowed; NULL for whatever is there */
    gboolean fractions;        /* with a scale: allow scores between its points, such as a panel's mean */
    gboolean means;            /* allow them only where they are common, so that a stray one is still named */
    gboolean needs_recordings; /* refuse a table without `file` and `time_s` */
    const char *task;          /* whose rows to keep of an exported study; NULL for the scale's */
} TwScoresRequest;

/* All or nothing; a message names the file, the line and the cause. `request` and `warnings` may be NULL. */
TwScores *tw_scores_load(const char *path, const TwScoresRequest *request, GPtrArray *warnings,
                         GError **error);
TwScores *tw_scores_parse(GBytes *bytes, const char *path, const TwScoresRequest *request,
                          GPtrArray *warnings, GError **error);
