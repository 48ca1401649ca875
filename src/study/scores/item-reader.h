/* Finds which item a row of a scores table is about: by `item`, or by `file`, `time_s` and `channel`. */
#pragma once

#include "formats/table.h"
#include "study/scores/scores.h"

typedef struct {
    int item, file, time, channel; /* columns; -1 when absent */
} TwItemColumns;

typedef struct TwItemReader TwItemReader;

TwItemReader *tw_item_reader_new(const TwTable *table, TwItemColumns columns, TwScores *scores);
void tw_item_reader_free(TwItemReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwItemReader, tw_item_reader_free)

/* Adds the item to the scores when it is new. */
gboolean tw_item_reader_read(TwItemReader *reader, guint row, guint *item, GError **error);
