/* Lays a chart out, and draws what surrounds its data: legend, grid, ticks and labels. */
#include "render/charts/chart-private.h"

#include <math.h>

#define LINE_HEIGHT 20
#define GAP 7
#define KEY_WIDTH 27

static const TwTextStyle TEXT = {.size = TW_CHART_TEXT_SIZE};

typedef struct {
    TwPlot plot;
    TwAxis across, down; /* the axes along the bottom and the left */
    double left, top, right, bottom;
} Frame;

void tw_chart_upright_text(cairo_t *cr, TwTextStyle style, double x, double y, const char *text)
{
    cairo_save(cr);
    cairo_translate(cr, round(x), round(y));
    cairo_rotate(cr, -G_PI_2);
    style.align_y = 0.5;
    tw_text_draw(cr, style, 0, 0, text);
    cairo_restore(cr);
}

double tw_chart_widest(cairo_t *cr, const TwChartAxis *axis)
{
    double widest = 0;
    for (guint i = 0; i < axis->n_names; i++)
        widest = fmax(widest, tw_text_measure(cr, TEXT, axis->names[i]).width);
    return ceil(widest) + 1;
}

/* Returns its height. */
static double draw_legend(const TwPlot *plot, double width)
{
    double x = 0, y = 0;
    for (guint i = 0; i < plot->chart->series->len; i++) {
        const TwChartSeries *series = plot->chart->series->pdata[i];
        TwTextStyle style = {.size = TEXT.size, .align_y = 0.5, .max_width = fmax(width - KEY_WIDTH, 1)};
        if (!series->name)
            continue;
        double needed = KEY_WIDTH + tw_text_measure(plot->cr, style, series->name).width;
        if (x > 0 && x + needed > width) {
            x = 0;
            y += LINE_HEIGHT;
        }
        tw_plot_key(plot, series, x, y + LINE_HEIGHT / 2.0);
        tw_set_colour(plot->cr, plot->theme->ink);
        tw_text_draw(plot->cr, style, x + KEY_WIDTH, y + LINE_HEIGHT / 2.0, series->name);
        x += needed + 16;
    }
    return x > 0 ? y + LINE_HEIGHT : 0;
}

static double left_margin(const Frame *frame, double width)
{
    const TwChartAxis *axis = &frame->plot.chart->axes[frame->down];
    const TwRuler *ruler = &frame->plot.rulers[frame->down];
    double widest = fmin(tw_chart_widest(frame->plot.cr, axis), 0.42 * width);
    for (guint tick = 0; tick < ruler->n_ticks; tick++) {
        g_autofree char *label = tw_ruler_label(ruler, tick);
        widest = fmax(widest, tw_text_measure(frame->plot.cr, TEXT, label).width);
    }
    return ceil(widest) + GAP + (axis->label ? LINE_HEIGHT : 0);
}

static double bottom_margin(const Frame *frame)
{
    const TwChartAxis *axis = &frame->plot.chart->axes[frame->across];
    double room = (frame->right - frame->left) / MAX(axis->n_names, 1), tallest = LINE_HEIGHT - 4;
    TwTextStyle style = {.size = TEXT.size, .max_width = room - 4, .wrap = room > 56};
    for (guint i = 0; i < axis->n_names; i++)
        tallest = fmax(tallest, tw_text_measure(frame->plot.cr, style, axis->names[i]).height);
    return ceil(tallest) + GAP + (axis->label ? LINE_HEIGHT : 0);
}

static void draw_ticks(const Frame *frame, TwAxis axis)
{
    const TwRuler *ruler = &frame->plot.rulers[axis];
    cairo_t *cr = frame->plot.cr;
    gboolean across = axis == frame->across;
    for (guint tick = 0; tick < ruler->n_ticks; tick++) {
        double place = floor(tw_ruler_place(ruler, ruler->ticks[tick])) + 0.5;
        g_autofree char *label = tw_ruler_label(ruler, tick);
        cairo_move_to(cr, across ? place : frame->left, across ? frame->top : place);
        cairo_line_to(cr, across ? place : frame->right, across ? frame->bottom : place);
        tw_set_colour(cr, tw_colour_faded(frame->plot.theme->ink, 0.1));
        cairo_set_line_width(cr, 1);
        cairo_stroke(cr);
        tw_set_colour(cr, frame->plot.theme->dim);
        if (across)
            tw_text_draw(cr, (TwTextStyle){.size = TEXT.size, .align_x = 0.5}, place, frame->bottom + GAP - 2,
                         label);
        else
            tw_text_draw(cr, (TwTextStyle){.size = TEXT.size, .align_x = 1, .align_y = 0.5},
                         frame->left - GAP, place, label);
    }
}

static void draw_categories(const Frame *frame)
{
    const TwChartAxis *axis = &frame->plot.chart->axes[TW_AXIS_X];
    const TwRuler *ruler = &frame->plot.rulers[TW_AXIS_X];
    cairo_t *cr = frame->plot.cr;
    double room = (ruler->to - ruler->from) / MAX(axis->n_names, 1);
    for (guint i = 0; i < axis->n_names; i++) {
        double place = tw_ruler_place(ruler, i);
        if (frame->plot.chart->sideways && i % 2 == 0) {
            cairo_rectangle(cr, frame->left, round(place - room / 2), frame->right - frame->left,
                            round(room));
            tw_set_colour(cr, tw_colour_faded(frame->plot.theme->ink, 0.04));
            cairo_fill(cr);
        }
        tw_set_colour(cr, frame->plot.theme->ink);
        if (frame->plot.chart->sideways)
            tw_text_draw(cr,
                         (TwTextStyle){.size = TEXT.size,
                                       .align_x = 1,
                                       .align_y = 0.5,
                                       .max_width = frame->left - GAP - (axis->label ? LINE_HEIGHT : 0)},
                         frame->left - GAP, place, axis->names[i]);
        else
            tw_text_draw(
                cr,
                (TwTextStyle){.size = TEXT.size, .align_x = 0.5, .max_width = room - 4, .wrap = room > 56},
                place, frame->bottom + GAP - 2, axis->names[i]);
    }
}

static void draw_axis_labels(const Frame *frame, double width, double height)
{
    const TwChartAxis *axes = frame->plot.chart->axes;
    cairo_t *cr = frame->plot.cr;
    tw_set_colour(cr, frame->plot.theme->dim);
    TwTextStyle style = {.size = TEXT.size, .align_x = 0.5, .align_y = 1, .max_width = width};
    double half = tw_text_measure(cr, style, axes[frame->across].label).width / 2;
    tw_text_draw(cr, style, fmin((frame->left + frame->right) / 2, width - half), height,
                 axes[frame->across].label);
    style.max_width = height;
    half = tw_text_measure(cr, style, axes[frame->down].label).width / 2;
    tw_chart_upright_text(cr, style, 8, fmax((frame->top + frame->bottom) / 2, half),
                          axes[frame->down].label);
}

static void draw_plot(const TwChart *chart, cairo_t *cr, const TwTheme *theme, double width, double height)
{
    Frame frame = {.plot = {.chart = chart, .cr = cr, .theme = theme},
                   .across = chart->sideways ? TW_AXIS_Y : TW_AXIS_X,
                   .down = chart->sideways ? TW_AXIS_X : TW_AXIS_Y,
                   .right = width - 14};
    TwRuler *across = &frame.plot.rulers[frame.across], *down = &frame.plot.rulers[frame.down];
    frame.top = draw_legend(&frame.plot, width) + 9;
    *down = tw_ruler_new(chart, frame.down, (height - frame.top - 40) / 38);
    frame.left = left_margin(&frame, width);
    frame.bottom = height - bottom_margin(&frame);
    if (frame.right - frame.left < 20 || frame.bottom - frame.top < 10)
        return;
    *across = tw_ruler_new(chart, frame.across, (frame.right - frame.left) / 72);
    across->from = frame.left;
    across->to = frame.right;
    down->from = chart->sideways ? frame.top : frame.bottom;
    down->to = chart->sideways ? frame.bottom : frame.top;

    draw_categories(&frame);
    draw_ticks(&frame, TW_AXIS_X);
    draw_ticks(&frame, TW_AXIS_Y);
    draw_axis_labels(&frame, width, height);
    cairo_rectangle(cr, frame.left - 5, frame.top - 5, frame.right - frame.left + 10,
                    frame.bottom - frame.top + 10);
    cairo_clip(cr);
    tw_plot_guides(&frame.plot);
    tw_plot_series(&frame.plot);
}

void tw_chart_draw(const TwChart *chart, cairo_t *cr, const TwTheme *theme, double width, double height)
{
    cairo_save(cr);
    cairo_new_path(cr);
    if (chart->cells)
        tw_matrix_draw(chart, cr, theme, width, height);
    else if (chart->gauges)
        tw_gauges_draw(chart, cr, theme, width, height);
    else
        draw_plot(chart, cr, theme, width, height);
    cairo_restore(cr);
}

double tw_chart_height(const TwChart *chart, double width)
{
    if (chart->cells)
        return tw_matrix_height(chart, width);
    if (chart->gauges)
        return tw_gauges_height(chart);
    guint n_rows = chart->sideways ? chart->axes[TW_AXIS_X].n_names : 0;
    if (n_rows == 0)
        return CLAMP(0.55 * width, 200, 260);
    double row = chart->series->len > 1 ? CLAMP(8 + 13.0 * chart->series->len, 36, 80) : 24;
    for (guint i = 0; i < chart->series->len; i++) {
        if (((TwChartSeries *)chart->series->pdata[i])->count > n_rows)
            row = fmax(row, 52);
    }
    return 76 + n_rows * row;
}
