/* Draws a sampled line into an image, anti-aliased, several times faster than Cairo strokes it. Each third of
 * a pixel column keeps the least and greatest height of the line within it, so no spike is lost at any zoom.
 */
#pragma once

#include "render/theme.h"

typedef struct TwPen TwPen;

/* `image` is CAIRO_FORMAT_RGB24 and flushed; `area` and `width` are in its pixels. */
TwPen *tw_pen_new(cairo_surface_t *image, cairo_rectangle_int_t area, double width);
void tw_pen_free(TwPen *pen);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwPen, tw_pen_free)

/* Sample i lies at x + i * x_step, y + values[i] * y_scale. The pen lifts at each NAN. */
typedef struct {
    const float *values;
    gsize count;
    double x, x_step, y, y_scale;
} TwStroke;

void tw_pen_draw(TwPen *pen, const TwStroke *stroke, TwColour colour);
