/* Draws the data of a chart: lines, points, bars and guides. */
#include "render/charts/chart-private.h"

#include <math.h>

#define MOST_MARKED 24
#define MOST_LABELLED 200
#define MARKER_RADIUS 4.5

typedef struct {
    double x, y;
} Spot;

static Spot spot_of(const TwPlot *plot, double x, double y)
{
    double along = tw_ruler_place(&plot->rulers[TW_AXIS_X], x),
           up = tw_ruler_place(&plot->rulers[TW_AXIS_Y], y);
    return plot->chart->sideways ? (Spot){up, along} : (Spot){along, up};
}

static void line_to(const TwPlot *plot, double x, double y)
{
    Spot spot = spot_of(plot, x, y);
    cairo_line_to(plot->cr, spot.x, spot.y);
}

static gboolean is_drawn(const TwChartPoint *point)
{
    return isfinite(point->x) && isfinite(point->y);
}

static gboolean has_interval(const TwChartPoint *point)
{
    return is_drawn(point) && isfinite(point->low) && isfinite(point->high);
}

static TwColour colour_of(const TwPlot *plot, const TwChartSeries *series)
{
    return series->reference ? plot->theme->ink : plot->theme->series[series->style % TW_N_SERIES];
}

static void draw_marker(const TwPlot *plot, const TwChartSeries *series, Spot spot, double radius)
{
    /* Circle, square, triangle, inverted triangle, pentagon; the reference is a hollow diamond. */
    static const struct {
        int corners;
        double turn, size;
    } shapes[] = {{20, 0, 1},        {4, G_PI_4, 1.25},  {3, -G_PI_2, 1.35},
                  {3, G_PI_2, 1.35}, {5, -G_PI_2, 1.15}, {4, 0, 1.25}};
    cairo_t *cr = plot->cr;
    guint shape = series->reference ? 5 : series->style % 5;
    cairo_new_path(cr);
    for (int corner = 0; corner < shapes[shape].corners; corner++) {
        double angle = shapes[shape].turn + 2 * G_PI * corner / shapes[shape].corners;
        cairo_line_to(cr, spot.x + radius * shapes[shape].size * cos(angle),
                      spot.y + radius * shapes[shape].size * sin(angle));
    }
    cairo_close_path(cr);
    tw_set_colour(cr, series->reference ? plot->theme->background : colour_of(plot, series));
    cairo_fill_preserve(cr);
    tw_set_colour(cr, series->reference ? plot->theme->ink : tw_colour_faded(plot->theme->background, 0.7));
    cairo_set_line_width(cr, series->reference ? 1.6 : 0.6);
    cairo_stroke(cr);
}

static void stroke_line(const TwPlot *plot, const TwChartSeries *series)
{
    static const double dashes[][4] = {{0}, {8, 3, 8, 3}, {2, 3, 2, 3}, {9, 3, 2, 3}, {5, 4, 5, 4}};
    guint dash = series->reference ? 4 : series->style % 4;
    tw_set_colour(plot->cr, colour_of(plot, series));
    cairo_set_line_width(plot->cr, series->reference ? 1.4 : 2);
    cairo_set_dash(plot->cr, dashes[dash], dash ? 4 : 0, 0);
    cairo_stroke(plot->cr);
    cairo_set_dash(plot->cr, NULL, 0, 0);
}

static void draw_line(const TwPlot *plot, const TwChartSeries *series)
{
    const TwChartPoint *points = series->points;
    for (gsize from = 0, to = 0; from < series->count; from = ++to) {
        for (; to < series->count && has_interval(&points[to]); to++)
            line_to(plot, points[to].x, points[to].high);
        for (gsize i = to; i > from; i--)
            line_to(plot, points[i - 1].x, points[i - 1].low);
        tw_set_colour(plot->cr, tw_colour_faded(colour_of(plot, series), 0.16));
        cairo_fill(plot->cr);
    }
    for (gsize i = 0; i < series->count; i++) {
        if (is_drawn(&points[i]))
            line_to(plot, points[i].x, points[i].y);
        else
            cairo_new_sub_path(plot->cr);
    }
    stroke_line(plot, series);
}

static void draw_whisker(const TwPlot *plot, const TwChartPoint *point, double x, TwColour colour)
{
    if (!has_interval(point))
        return;
    line_to(plot, x, point->low);
    line_to(plot, x, point->high);
    tw_set_colour(plot->cr, colour);
    cairo_set_line_width(plot->cr, 1.8);
    cairo_stroke(plot->cr);
}

static void fill_bar(const TwPlot *plot, const TwChartSeries *series, Spot a, Spot b)
{
    cairo_t *cr = plot->cr;
    double left = fmin(a.x, b.x), top = fmin(a.y, b.y), width = fabs(a.x - b.x), height = fabs(a.y - b.y);
    cairo_save(cr);
    tw_rounded_rectangle(cr, left, top, width, height, 2);
    tw_set_colour(cr, colour_of(plot, series));
    cairo_set_line_width(cr, 1.3);
    if (series->reference) {
        cairo_stroke(cr);
    } else {
        cairo_fill_preserve(cr);
        cairo_clip(cr);
        double slant = series->style % 3 == 1 ? height : -height;
        for (int i = 0; series->style % 3 && i * 7 < width + 2 * height; i++) {
            cairo_move_to(cr, left - height + i * 7, top + height);
            cairo_rel_line_to(cr, slant, -height);
        }
        tw_set_colour(cr, tw_colour_faded(plot->theme->background, 0.6));
        cairo_stroke(cr);
    }
    cairo_restore(cr);
}

static void draw_bars(const TwPlot *plot, const TwChartSeries *series, double offset, double breadth)
{
    const TwRuler *ruler = &plot->rulers[TW_AXIS_Y];
    double foot = CLAMP(0, ruler->low, ruler->high);
    for (const TwChartPoint *point = series->points; point < series->points + series->count; point++) {
        if (!is_drawn(point))
            continue;
        double x = point->x + offset;
        fill_bar(plot, series, spot_of(plot, x - 0.46 * breadth, foot),
                 spot_of(plot, x + 0.46 * breadth, point->y));
        draw_whisker(plot, point, x, plot->theme->ink);
    }
}

static void draw_points(const TwPlot *plot, const TwChartSeries *series, double offset)
{
    double radius = series->count > 300 ? 1.8 : series->count > 40 ? 3 : MARKER_RADIUS;
    if (series->kind == TW_SERIES_LINE)
        radius = 3.5;
    for (const TwChartPoint *point = series->points; point < series->points + series->count; point++) {
        if (series->kind == TW_SERIES_POINTS)
            draw_whisker(plot, point, point->x + offset, colour_of(plot, series));
        if (is_drawn(point))
            draw_marker(plot, series, spot_of(plot, point->x + offset, point->y), radius);
    }
}

static gboolean is_free(const GArray *taken, cairo_rectangle_t box)
{
    for (guint i = 0; i < taken->len; i++) {
        cairo_rectangle_t other = g_array_index(taken, cairo_rectangle_t, i);
        if (box.x < other.x + other.width && other.x < box.x + box.width && box.y < other.y + other.height &&
            other.y < box.y + box.height)
            return FALSE;
    }
    return TRUE;
}

/* To the right of each point, else to its left, unless it would cover something. */
static void draw_labels(const TwPlot *plot, const TwChartSeries *series)
{
    const TwTextStyle style = {.size = TW_CHART_TEXT_SIZE - 1, .max_width = 110};
    const TwRuler *across = &plot->rulers[plot->chart->sideways ? TW_AXIS_Y : TW_AXIS_X];
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(cairo_rectangle_t));
    for (gsize i = 0; i < series->count; i++) {
        Spot spot = spot_of(plot, series->points[i].x, series->points[i].y);
        cairo_rectangle_t marker = {spot.x - MARKER_RADIUS, spot.y - MARKER_RADIUS, 2 * MARKER_RADIUS,
                                    2 * MARKER_RADIUS};
        g_array_append_val(taken, marker);
    }
    tw_set_colour(plot->cr, plot->theme->ink);
    for (gsize i = 0; i < series->count; i++) {
        Spot spot = spot_of(plot, series->points[i].x, series->points[i].y);
        TwTextSize size = tw_text_measure(plot->cr, style, series->labels[i]);
        for (int side = 0; side < 2 && is_drawn(&series->points[i]); side++) {
            cairo_rectangle_t box = {side ? spot.x - 7 - size.width : spot.x + 7, spot.y - size.height / 2,
                                     size.width, size.height};
            if (box.x >= across->from && box.x + box.width <= across->to && is_free(taken, box)) {
                tw_text_draw(plot->cr, style, box.x, box.y, series->labels[i]);
                g_array_append_val(taken, box);
                break;
            }
        }
    }
}

static gboolean stands_aside(const TwChart *chart, const TwChartSeries *series)
{
    /* A swarm has its own offsets. */
    return series->kind == TW_SERIES_BARS ||
           (series->kind == TW_SERIES_POINTS && chart->axes[TW_AXIS_X].n_names >= series->count);
}

void tw_plot_series(const TwPlot *plot)
{
    const TwChart *chart = plot->chart;
    guint n_aside = 0, place = 0;
    for (guint i = 0; i < chart->series->len; i++)
        n_aside += stands_aside(chart, chart->series->pdata[i]);
    cairo_set_line_join(plot->cr, CAIRO_LINE_JOIN_ROUND);
    for (guint i = 0; i < chart->series->len; i++) {
        const TwChartSeries *series = chart->series->pdata[i];
        gboolean spaced =
            series->kind == TW_SERIES_BARS && !chart->axes[TW_AXIS_X].n_names && series->count > 1;
        double room = spaced ? fabs(series->points[1].x - series->points[0].x)
                      : series->kind == TW_SERIES_BARS || n_aside > 2 ? 0.78
                                                                      : 0.56;
        double breadth = room / MAX(n_aside, 1);
        double offset = stands_aside(chart, series) ? (place++ - (n_aside - 1) / 2.0) * breadth : 0;
        if (series->kind == TW_SERIES_BARS)
            draw_bars(plot, series, offset, breadth);
        if (series->kind == TW_SERIES_LINE)
            draw_line(plot, series);
        if (series->kind == TW_SERIES_POINTS ||
            (series->kind == TW_SERIES_LINE && series->count <= MOST_MARKED))
            draw_points(plot, series, offset);
        if (series->labels && series->count <= MOST_LABELLED)
            draw_labels(plot, series);
    }
}

void tw_plot_guides(const TwPlot *plot)
{
    const TwRuler *ruler = &plot->rulers[TW_AXIS_X];
    for (guint i = 0; i < plot->chart->guides->len; i++) {
        const TwChartGuide *guide = &g_array_index(plot->chart->guides, TwChartGuide, i);
        line_to(plot, ruler->low, guide->intercept + guide->slope * ruler->low);
        line_to(plot, ruler->high, guide->intercept + guide->slope * ruler->high);
        tw_set_colour(plot->cr, plot->theme->dim);
        cairo_set_line_width(plot->cr, 1);
        cairo_stroke(plot->cr);
        if (!guide->label)
            continue;
        Spot end = spot_of(plot, ruler->high, guide->intercept + guide->slope * ruler->high);
        gboolean below = !plot->chart->sideways && end.y < plot->rulers[TW_AXIS_Y].to + 18;
        tw_text_draw(plot->cr, (TwTextStyle){.size = TW_CHART_TEXT_SIZE - 1, .align_x = 1, .align_y = !below},
                     end.x - 4, end.y + (below ? 2 : -2), guide->label);
    }
}

void tw_plot_key(const TwPlot *plot, const TwChartSeries *series, double x, double y)
{
    if (series->kind == TW_SERIES_BARS) {
        fill_bar(plot, series, (Spot){x + 4, y - 6}, (Spot){x + 20, y + 6});
        return;
    }
    if (series->kind == TW_SERIES_LINE) {
        cairo_move_to(plot->cr, x, y);
        cairo_line_to(plot->cr, x + 22, y);
        stroke_line(plot, series);
    }
    if (series->kind == TW_SERIES_POINTS || series->count <= MOST_MARKED)
        draw_marker(plot, series, (Spot){x + 11, y}, series->kind == TW_SERIES_LINE ? 3.5 : MARKER_RADIUS);
}
