/* Turns the cells of a scores table into scores, in numbers or in words, and checks them against the scale.
 */
#pragma once

#include "formats/table.h"
#include "study/scores/scores-table.h"

typedef struct TwScoreReader TwScoreReader;

/* Fails when the request's categories are no scale. */
TwScoreReader *tw_score_reader_new(const TwTable *table, const TwScoresRequest *request, GError **error);
void tw_score_reader_free(TwScoreReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwScoreReader, tw_score_reader_free)

/* Whether a cell is on a scale that is known beforehand. */
gboolean tw_score_reader_accepts(const TwScoreReader *reader, guint row, int column);
gboolean tw_score_reader_read(TwScoreReader *reader, guint row, int column, double *score, GError **error);
/* Call after the last cell: sets the points and words of `scores`, and numbers the words in their order. */
gboolean tw_score_reader_finish(TwScoreReader *reader, TwScores *scores, GPtrArray *warnings, GError **error);
