/* An event's wave, negative up, with its cues drawn on it. */
#pragma once

#include "analysis/ied/event.h"
#include "render/theme.h"

#include <cairo.h>

/* The wave with one cue marked and labelled, or with all of them for TW_IED_N_CUES. For TW_IED_FIELD it is
 * the head map. Legible from 150 by 90. */
void tw_draw_ied_cue(cairo_t *cr, const TwIedEvent *event, TwIedCue cue, const TwTheme *theme, double width,
                     double height);

/* All six as titled tiles, each with its measurement and a gauge, in the grid that suits the shape: legible
 * from 900 by 140, 480 by 280 or 300 by 400. */
void tw_draw_ied_cues(cairo_t *cr, const TwIedEvent *event, const TwTheme *theme, double width,
                      double height);
