/* Has the engine measure the items of a scores table. */
#pragma once

#include "runtime/progress.h"
#include "study/scores/scores.h"
#include "study/store/study.h"

/* Measures, on all cores, each item that has signals and is not measured yet. With `study` NULL the items
 * name files, and one that cannot be measured is an error that opens with `table_name` and its line. A
 * study's case that cannot be measured gives a warning. */
gboolean tw_scores_measure(TwScores *scores, TwScale scale, TwStudy *study, const char *table_name,
                           GPtrArray *warnings, const TwProgress *progress, GError **error);
