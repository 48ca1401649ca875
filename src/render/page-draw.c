/* The paper and the ink of a page. */
#include "render/page-draw.h"

#include "render/pen.h"

#include <math.h>

#define MIN_GRID_SPACING 14

TwColour tw_page_line_colour(const TwTheme *theme, const TwPage *page, guint line)
{
    const TwDerivation *derivation = page->lines[line].derivation;
    if (derivation->kind == TW_SIGNAL_ECG)
        return theme->ecg;
    if (derivation->kind != TW_SIGNAL_EEG)
        return theme->other;
    return theme->sides[page->style.plain ? TW_MIDLINE : derivation->side];
}

static void draw_grid(cairo_t *cr, const TwPage *page, double step_s, TwColour colour)
{
    double origin_s = page->style.blind ? page->style.origin_s : 0;
    double first = ceil((page->start_s - origin_s) / step_s - 1e-6);
    for (int i = 0;; i++) {
        double x = floor(tw_page_x(page, origin_s + (first + i) * step_s) + 1e-3);
        if (x > page->right)
            break;
        cairo_rectangle(cr, x, page->top, 1, page->bottom - page->top);
    }
    tw_set_colour(cr, colour);
    cairo_fill(cr);
}

static void shade_span(cairo_t *cr, const TwTheme *theme, const TwPage *page, double start_s, double end_s)
{
    double from = fmax(round(tw_page_x(page, start_s)), page->left);
    double to = fmin(round(tw_page_x(page, end_s)), page->right);
    if (to <= from)
        return;
    cairo_rectangle(cr, from, page->top, to - from, page->bottom - page->top);
    tw_set_colour(cr, tw_colour_mix(theme->panel, theme->grid, 0.35));
    cairo_fill(cr);
}

static void draw_paper(cairo_t *cr, const TwTheme *theme, const TwPage *page)
{
    cairo_rectangle(cr, 0, 0, page->width, page->height);
    tw_set_colour(cr, theme->background);
    cairo_fill(cr);

    double second = (page->right - page->left) / page->style.duration_s;
    double major_s = second >= 2 * MIN_GRID_SPACING ? 1 : 5;
    if (second * major_s / 5 >= (major_s > 1 ? 6 : MIN_GRID_SPACING))
        draw_grid(cr, page, major_s / 5, theme->faint_grid);
    draw_grid(cr, page, major_s, theme->grid);

    guint n_gaps = 0;
    const TwSpan *gaps = tw_recording_gaps(page->recording, &n_gaps);
    for (guint i = 0; i < n_gaps; i++)
        shade_span(cr, theme, page, gaps[i].start_s, gaps[i].end_s);
    shade_span(cr, theme, page, tw_recording_duration_s(page->recording), INFINITY);

    cairo_rectangle(cr, page->left, page->top, 1, page->bottom - page->top);
    cairo_rectangle(cr, page->right, page->top, 1, page->bottom - page->top);
    cairo_rectangle(cr, 0, page->bottom, page->width, 1);
    tw_set_colour(cr, theme->grid);
    cairo_fill(cr);
}

static TwStroke stroke_of(const TwPage *page, guint line, double scale)
{
    const TwTrace *trace = page->lines[line].trace;
    double x = tw_page_x(page, trace->start_s), y = tw_page_y(page, line, 0);
    return (TwStroke){.values = trace->values,
                      .count = trace->count,
                      .x = scale * (x + 0.5),
                      .x_step = scale * (tw_page_x(page, trace->start_s + 1) - x) / trace->rate_hz,
                      .y = scale * y,
                      .y_scale = scale * (tw_page_y(page, line, 1) - y)};
}

static void add_point(cairo_t *cr, const TwPage *page, const TwStroke *stroke, gsize i)
{
    /* Cairo's coordinates wrap around far outside the page. */
    double y = CLAMP(stroke->y + stroke->values[i] * stroke->y_scale, -20 * page->height, 20 * page->height);
    cairo_line_to(cr, stroke->x + (double)i * stroke->x_step, y);
}

/* Where samples lie closer than a printer resolves, only the extremes of each group are joined. */
static void add_path(cairo_t *cr, const TwPage *page, const TwStroke *stroke)
{
    const float *values = stroke->values;
    gsize group = (gsize)fmax(1, 0.25 / stroke->x_step);
    cairo_new_path(cr);
    for (gsize i = 0; i < stroke->count;) {
        if (isnan(values[i])) {
            cairo_new_sub_path(cr);
            i++;
            continue;
        }
        gsize least = i, greatest = i;
        for (gsize end = MIN(i + group, stroke->count); i < end && !isnan(values[i]); i++) {
            least = values[i] < values[least] ? i : least;
            greatest = values[i] > values[greatest] ? i : greatest;
        }
        add_point(cr, page, stroke, MIN(least, greatest));
        if (least != greatest)
            add_point(cr, page, stroke, MAX(least, greatest));
    }
}

void tw_page_draw(cairo_t *cr, const TwTheme *theme, const TwPage *page, const GArray *highlights)
{
    cairo_save(cr);
    draw_paper(cr, theme, page);
    cairo_rectangle(cr, page->left, page->top, page->right - page->left, page->bottom - page->top);
    cairo_clip(cr);
    cairo_set_line_width(cr, 0.7 * page->style.pen_width);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
    for (guint i = 0; i < page->n_lines; i++) {
        TwStroke stroke = stroke_of(page, i, 1);
        add_path(cr, page, &stroke);
        tw_set_colour(cr, tw_page_line_colour(theme, page, i));
        cairo_stroke(cr);
    }
    cairo_restore(cr);
    tw_page_draw_labels(cr, theme, page);
    tw_page_draw_highlights(cr, theme, page, highlights);
}

cairo_surface_t *tw_page_image_new(double width, double height, int scale)
{
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)ceil(width) * scale,
                                      (int)ceil(height) * scale);
}

void tw_page_rasterise(cairo_surface_t *image, const TwTheme *theme, const TwPage *page, int scale)
{
    int width = cairo_image_surface_get_width(image), height = cairo_image_surface_get_height(image);
    cairo_rectangle_int_t area = {(int)page->left * scale, (int)page->top * scale,
                                  (int)(page->right - page->left) * scale,
                                  (int)(page->bottom - page->top) * scale};
    if (cairo_surface_status(image) != CAIRO_STATUS_SUCCESS || area.x + area.width > width ||
        area.y + area.height > height)
        return;
    cairo_surface_set_device_scale(image, scale, scale);
    cairo_t *cr = cairo_create(image);
    draw_paper(cr, theme, page);
    cairo_destroy(cr);

    cairo_surface_flush(image);
    g_autoptr(TwPen) pen = tw_pen_new(image, area, page->style.pen_width * scale);
    for (guint i = 0; i < page->n_lines; i++) {
        TwStroke stroke = stroke_of(page, i, scale);
        tw_pen_draw(pen, &stroke, tw_page_line_colour(theme, page, i));
    }
    cairo_surface_mark_dirty(image);
}
