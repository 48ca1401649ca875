/* A row of buttons, one for each point of a scale. The number keys press them while the bar is on screen.
 *
 * Signal: "scored" (int point, from 1). */
#pragma once

#include "study/scale.h"

#include <adwaita.h>

#define TW_TYPE_SCORE_BAR (tw_score_bar_get_type())
G_DECLARE_FINAL_TYPE(TwScoreBar, tw_score_bar, TW, SCORE_BAR, GtkBox)

GtkWidget *tw_score_bar_new(TwScale scale);
void tw_score_bar_set_scale(TwScoreBar *self, TwScale scale);
/* For any other choice: up to five translated words, ending in NULL. */
void tw_score_bar_set_words(TwScoreBar *self, const char *const *words);

/* Takes a score. `earlier` is a point to show as chosen before, or 0. */
void tw_score_bar_ask(TwScoreBar *self, int earlier);
/* Takes no more, and tags the point that was given and the standard's. Either may be 0. */
void tw_score_bar_reveal(TwScoreBar *self, int given, int standard);
