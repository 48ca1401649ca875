#include "render/pen.h"

#include "runtime/runtime.h"

#include <math.h>

#define SLICES 3 /* to a pixel column */
#define FAR 1e6F /* beyond any image, yet exact to a fraction of a pixel */

struct TwPen {
    guint32 *pixels; /* the area's top left one */
    gsize stride;    /* in pixels */
    cairo_rectangle_int_t area;
    float radius;
    int reach; /* how many slices the nib covers on each side */
    int n_slices;
    float *low, *high;   /* the line's extent in each slice, with `reach` spare ones at both ends */
    float *top, *bottom; /* the ink's extent */
};

TwPen *tw_pen_new(cairo_surface_t *image, cairo_rectangle_int_t area, double width)
{
    TwPen *pen = g_new0(TwPen, 1);
    pen->stride = cairo_image_surface_get_stride(image) / sizeof(guint32);
    pen->pixels = (guint32 *)cairo_image_surface_get_data(image) + area.y * pen->stride + area.x;
    pen->area = area;
    pen->radius = (float)width / 2;
    pen->reach = (int)(width * SLICES / 2 - 0.01);
    pen->n_slices = area.width * SLICES;
    pen->low = g_new(float, pen->n_slices + 2 * pen->reach);
    pen->high = g_new(float, pen->n_slices + 2 * pen->reach);
    pen->top = g_new(float, pen->n_slices);
    pen->bottom = g_new(float, pen->n_slices);
    return pen;
}

void tw_pen_free(TwPen *pen)
{
    g_free(pen->low);
    g_free(pen->high);
    g_free(pen->top);
    g_free(pen->bottom);
    g_free(pen);
}

static inline void widen(TwPen *pen, int slice, float y)
{
    pen->low[slice] = MIN(pen->low[slice], y);
    pen->high[slice] = MAX(pen->high[slice], y);
}

static void trace_extents(TwPen *pen, const TwStroke *stroke)
{
    int n_slices = pen->n_slices + 2 * pen->reach;
    for (int i = 0; i < n_slices; i++) {
        pen->low[i] = FAR;
        pen->high[i] = -FAR;
    }
    double origin = (stroke->x - pen->area.x) * SLICES + pen->reach, step = stroke->x_step * SLICES;
    double y_origin = stroke->y - pen->area.y;
    float y_before = NAN;
    int slice_before = 0;
    for (gsize i = 0; i < stroke->count; i++) {
        if (isnan(stroke->values[i])) {
            y_before = NAN;
            continue;
        }
        double position = origin + (double)i * step;
        float y = (float)CLAMP(y_origin + stroke->values[i] * stroke->y_scale, -FAR / 2, FAR / 2);
        int slice = position < 0 ? -1 : (int)MIN(position, n_slices);
        if (slice > slice_before && !isnan(y_before)) {
            float slope = (y - y_before) / (float)step;
            for (int edge = slice_before + 1; edge <= slice; edge++) {
                float crossing = y - slope * (float)(position - edge);
                if (edge > 0)
                    widen(pen, edge - 1, crossing);
                if (edge < n_slices)
                    widen(pen, edge, crossing);
            }
        }
        if (slice >= 0 && slice < n_slices)
            widen(pen, slice, y);
        y_before = y;
        slice_before = slice;
    }
}

/* Sweeps a round nib along the line. */
TW_VECTORIZED static void spread_ink(TwPen *pen)
{
    float *restrict top = pen->top, *restrict bottom = pen->bottom;
    const int count = pen->n_slices;
    for (int i = 0; i < count; i++) {
        top[i] = FAR;
        bottom[i] = -FAR;
    }
    for (int offset = -pen->reach; offset <= pen->reach; offset++) {
        float across = (float)offset / ((float)pen->reach + 0.15F);
        float rise = pen->radius * sqrtf(1 - across * across);
        const float *restrict low = pen->low + pen->reach + offset;
        const float *restrict high = pen->high + pen->reach + offset;
        for (int i = 0; i < count; i++) {
            top[i] = MIN(top[i], low[i] - rise);
            bottom[i] = MAX(bottom[i], high[i] + rise);
        }
    }
}

/* `share` is out of 256. */
static inline guint32 blend(guint32 under, guint32 ink, guint32 share)
{
    guint32 red_blue = (under & 0xff00ff) * (256 - share) + (ink & 0xff00ff) * share;
    guint32 green = (under & 0xff00) * (256 - share) + (ink & 0xff00) * share;
    return 0xff000000 | (((red_blue & 0xff00ff00) | (green & 0xff0000)) >> 8);
}

TW_VECTORIZED static void fill_columns(TwPen *pen, guint32 ink)
{
    const float height = (float)pen->area.height;
    const gsize stride = pen->stride;
    for (int column = 0; column < pen->area.width; column++) {
        int top[SLICES], bottom[SLICES], first = G_MAXINT, end = 0; /* in 256ths of a pixel */
        for (int i = 0; i < SLICES; i++) {
            top[i] = (int)(256 * CLAMP(pen->top[column * SLICES + i], 0, height));
            bottom[i] = (int)(256 * CLAMP(pen->bottom[column * SLICES + i], 0, height));
            first = MIN(first, top[i]);
            end = MAX(end, bottom[i]);
        }
        guint32 *pixel = pen->pixels + (first / 256) * stride + column;
        for (int y = first & ~255; y < end; y += 256, pixel += stride) {
            int covered = 0;
            for (int i = 0; i < SLICES; i++)
                covered += MAX(MIN(y + 256, bottom[i]) - MAX(y, top[i]), 0);
            *pixel = blend(*pixel, ink, (guint32)covered / SLICES);
        }
    }
}

void tw_pen_draw(TwPen *pen, const TwStroke *stroke, TwColour colour)
{
    trace_extents(pen, stroke);
    spread_ink(pen);
    fill_columns(pen, tw_colour_pixel(colour));
}
