/* The drawings of the feedback panel. */
#pragma once

#include "render/theme.h"
#include "study/teaching/shown-case.h"

#define TW_RULER_HEIGHT 74

/* The scale, with the trainee's score above it, and below it the standard, its range and `record_score`.
 * Either number may be NAN. */
void tw_draw_ruler(cairo_t *cr, const TwTheme *theme, TwScale scale, const TwAnswer *answer, double score,
                   double record_score, double width);

/* The spectrum, with `other`'s unless that is NULL, over what each cue adds to the score. */
void tw_draw_background_reasons(cairo_t *cr, const TwTheme *theme, const TwAnswer *answer,
                                const TwAnswer *other, double width, double height);
