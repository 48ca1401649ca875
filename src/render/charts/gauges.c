/* Draws a chart of bars, each against its target, with a verdict in words. */
#include "render/charts/chart-private.h"

#include <math.h>

#define ROW_HEIGHT 52
#define LEGEND_HEIGHT 26
#define AXIS_HEIGHT 38
#define BAR_HEIGHT 16
#define PADDING 10
#define SIGN_WIDTH 16

static const TwTextStyle NAME = {.size = TW_CHART_TEXT_SIZE + 2, .bold = TRUE, .align_y = 1};
static const TwTextStyle SMALL = {.size = TW_CHART_TEXT_SIZE};

typedef struct {
    cairo_t *cr;
    const TwTheme *theme;
    TwRuler ruler;
    double width, row_height;
} Board;

double tw_gauges_height(const TwChart *chart)
{
    return LEGEND_HEIGHT + AXIS_HEIGHT +
           chart->gauges->len * (ROW_HEIGHT - 2.0 * MAX((int)chart->gauges->len - 4, 0));
}

static gboolean is_off(const TwGauge *gauge)
{
    return gauge->state == TW_GAUGE_LOW || gauge->state == TW_GAUGE_HIGH;
}

static TwColour colour_of(const Board *self, const TwGauge *gauge)
{
    return is_off(gauge)                   ? self->theme->series[1]
           : gauge->state == TW_GAUGE_GOOD ? self->theme->series[2]
                                           : self->theme->dim;
}

/* Says the state by its shape. */
static void draw_sign(cairo_t *cr, TwGaugeState state, double x, double y)
{
    double down = state == TW_GAUGE_LOW ? 1 : -1;
    cairo_new_path(cr);
    cairo_set_line_width(cr, state == TW_GAUGE_GOOD ? 2 : 1.3);
    if (state == TW_GAUGE_UNSURE) {
        cairo_arc(cr, x + 5, y, 4, 0, 2 * G_PI);
        cairo_stroke(cr);
    } else if (state == TW_GAUGE_GOOD) {
        cairo_move_to(cr, x, y);
        cairo_line_to(cr, x + 3.5, y + 3.5);
        cairo_line_to(cr, x + 10, y - 4);
        cairo_stroke(cr);
    } else {
        cairo_move_to(cr, x, y - 4 * down);
        cairo_line_to(cr, x + 10, y - 4 * down);
        cairo_line_to(cr, x + 5, y + 5 * down);
        cairo_fill(cr);
    }
}

static void draw_words(const Board *self, const TwGauge *gauge, double y)
{
    TwTextStyle name = NAME, verdict = {.size = SMALL.size, .bold = is_off(gauge), .align_y = 0.5};
    name.max_width = self->ruler.from - 2 * PADDING;
    verdict.max_width = name.max_width - SIGN_WIDTH;
    tw_set_colour(self->cr, self->theme->ink);
    tw_text_draw(self->cr, name, PADDING, y + 1, gauge->name);
    tw_set_colour(self->cr, is_off(gauge)                   ? self->theme->warning
                            : gauge->state == TW_GAUGE_GOOD ? self->theme->good
                                                            : self->theme->dim);
    draw_sign(self->cr, gauge->state, PADDING, y + 10);
    tw_text_draw(self->cr, verdict, PADDING + SIGN_WIDTH, y + 10, gauge->verdict);
}

static double place_of(const Board *self, double value)
{
    return tw_ruler_place(&self->ruler, CLAMP(value, self->ruler.low, self->ruler.high));
}

static void draw_target(const Board *self, double x, double y, double reach)
{
    tw_rounded_rectangle(self->cr, round(x) - 2, y - reach, 4, 2 * reach, 2);
    tw_set_colour(self->cr, self->theme->ink);
    cairo_fill(self->cr);
}

/* An end without its cap runs off the axis. */
static void draw_whisker(const Board *self, double from, double to, double y)
{
    cairo_move_to(self->cr, from, y);
    cairo_line_to(self->cr, to, y);
    for (int end = 0; end < 2; end++) {
        double x = end ? to : from;
        if (x != self->ruler.from && x != self->ruler.to) {
            cairo_move_to(self->cr, floor(x) + 0.5, y - 3.5);
            cairo_rel_line_to(self->cr, 0, 7);
        }
    }
    tw_set_colour(self->cr, tw_colour_faded(self->theme->ink, 0.6));
    cairo_set_line_width(self->cr, 1);
    cairo_stroke(self->cr);
}

static void draw_gauge(const Board *self, const TwGauge *gauge, double y)
{
    if (isfinite(gauge->value)) {
        double zero = place_of(self, 0), end = place_of(self, gauge->value);
        tw_rounded_rectangle(self->cr, fmin(zero, end), y - BAR_HEIGHT / 2.0, fmax(fabs(end - zero), 3),
                             BAR_HEIGHT, 1.5);
        tw_set_colour(self->cr,
                      tw_colour_faded(colour_of(self, gauge), gauge->state == TW_GAUGE_UNSURE ? 0.4 : 0.9));
        cairo_fill(self->cr);
    }
    if (isfinite(gauge->value) && isfinite(gauge->low) && isfinite(gauge->high))
        draw_whisker(self, place_of(self, gauge->low), place_of(self, gauge->high), y);
    if (isfinite(gauge->target))
        draw_target(self, place_of(self, gauge->target), y, BAR_HEIGHT / 2.0 + 6);
}

static void draw_legend(const Board *self, const TwChart *chart)
{
    TwTextStyle style = {.size = SMALL.size, .align_y = 0.5, .max_width = self->width / 3.6};
    double x = PADDING, y = 9.5;
    for (guint key = 0; key < 3; key++) {
        if (key == 0) {
            tw_rounded_rectangle(self->cr, x, y - 5, 20, 10, 1.5);
            tw_set_colour(self->cr, tw_colour_faded(self->theme->dim, 0.6));
            cairo_fill(self->cr);
        } else if (key == 1) {
            draw_target(self, x + 16, y, 8);
        } else {
            draw_whisker(self, x, x + 20, y);
        }
        tw_set_colour(self->cr, self->theme->ink);
        x += 40 + tw_text_draw(self->cr, style, x + 26, y, chart->keys[key]).width;
    }
}

static void draw_axis(const Board *self, const TwChart *chart, double bottom)
{
    const TwRuler *ruler = &self->ruler;
    for (guint tick = 0; tick < ruler->n_ticks; tick++) {
        double x = floor(tw_ruler_place(ruler, ruler->ticks[tick])) + 0.5;
        g_autofree char *label = tw_ruler_label(ruler, tick);
        cairo_rectangle(self->cr, x - 0.5, LEGEND_HEIGHT, 1, bottom - LEGEND_HEIGHT);
        tw_set_colour(self->cr, tw_colour_faded(self->theme->ink, ruler->ticks[tick] == 0 ? 0.5 : 0.08));
        cairo_fill(self->cr);
        tw_set_colour(self->cr, self->theme->dim);
        tw_text_draw(self->cr, (TwTextStyle){.size = SMALL.size, .align_x = 0.5}, x, bottom + 3, label);
    }
    tw_text_draw(
        self->cr,
        (TwTextStyle){.size = SMALL.size, .align_x = 0.5, .align_y = 1, .max_width = ruler->to - ruler->from},
        (ruler->from + ruler->to) / 2, bottom + AXIS_HEIGHT, chart->axes[TW_AXIS_Y].label);
}

void tw_gauges_draw(const TwChart *chart, cairo_t *cr, const TwTheme *theme, double width, double height)
{
    const TwGauge *gauges = (const TwGauge *)chart->gauges->data;
    guint count = chart->gauges->len;
    double words = 0, bottom = height - AXIS_HEIGHT;
    for (guint i = 0; i < count; i++) {
        TwTextStyle verdict = {.size = SMALL.size, .bold = is_off(&gauges[i])};
        words = fmax(words, tw_text_measure(cr, NAME, gauges[i].name).width);
        words = fmax(words, SIGN_WIDTH + tw_text_measure(cr, verdict, gauges[i].verdict).width);
    }
    double left = fmin(ceil(words) + 3 * PADDING, 0.5 * width);
    Board self = {cr, theme, tw_ruler_new(chart, TW_AXIS_Y, (width - left) / 72), width,
                  (bottom - LEGEND_HEIGHT) / MAX(count, 1)};
    self.ruler.from = left;
    self.ruler.to = width - 14;
    draw_legend(&self, chart);
    draw_axis(&self, chart, bottom);
    for (guint i = 0; i < count; i++) {
        double top = round(LEGEND_HEIGHT + i * self.row_height), y = floor(top + self.row_height / 2) + 0.5;
        tw_rounded_rectangle(cr, 0, top + 2, width, round(self.row_height) - 4, 7);
        tw_set_colour(cr, is_off(&gauges[i]) ? tw_colour_faded(theme->series[1], 0.13)
                                             : tw_colour_faded(theme->ink, 0.03));
        cairo_fill(cr);
        draw_words(&self, &gauges[i], y);
        draw_gauge(&self, &gauges[i], y);
    }
}
