/* Progress on standard error: a bar on a terminal, and a line now and then in a log. Short work shows
 * nothing. */
#pragma once

#include "runtime/progress.h"

typedef struct {
    gboolean terminal;
    gboolean shown;
    gint64 next_us;
} TwProgressBar;

TwProgress tw_progress_bar_begin(TwProgressBar *bar);
void tw_progress_bar_end(TwProgressBar *bar);
