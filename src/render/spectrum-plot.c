#include "render/spectrum-plot.h"

#include "render/text.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    double left, top, right, bottom;
    double max_hz, max_value;
} Frame;

static const struct {
    const char *name;
    double from_hz, to_hz;
} bands[] = {{"δ", 0, 4}, {"θ", 4, 8}, {"α", 8, 13}, {"β", 13, 30}};

static double x_of(const Frame *frame, double hz)
{
    return frame->left + fmin(hz / frame->max_hz, 1) * (frame->right - frame->left);
}

static double y_of(const Frame *frame, double value)
{
    return frame->bottom - fmin(value / frame->max_value, 10) * (frame->bottom - frame->top);
}

static double fitting_maximum(const TwSpectrumPlot *plot, double max_hz)
{
    double largest = 0;
    for (guint c = 0; c < plot->n_curves; c++)
        for (gsize i = 0; i < plot->curves[c].n_bins && (double)i * plot->curves[c].bin_hz <= max_hz; i++)
            largest = fmax(largest, plot->curves[c].values[i]);
    if (largest <= 0 || !isfinite(largest))
        return 1;
    double half_decade = pow(10, floor(log10(largest))) / 2;
    return half_decade * ceil(1.05 * largest / half_decade);
}

static void fill_band(cairo_t *cr, const Frame *frame, double from_hz, double to_hz, TwColour colour)
{
    double from = round(x_of(frame, from_hz));
    cairo_rectangle(cr, from, frame->top, round(x_of(frame, to_hz)) - from, frame->bottom - frame->top);
    tw_set_colour(cr, colour);
    cairo_fill(cr);
}

static void draw_axes(cairo_t *cr, const TwTheme *theme, const TwSpectrumPlot *plot, const Frame *frame)
{
    TwTextStyle below = {.size = 10, .align_x = 0.5}, beside = {.size = 10, .align_x = 1, .align_y = 0.5};
    for (gsize i = 0; i < G_N_ELEMENTS(bands) && bands[i].from_hz < frame->max_hz; i++) {
        if (i % 2 == 0)
            fill_band(cr, frame, bands[i].from_hz, bands[i].to_hz, tw_colour_faded(theme->dim, 0.09));
        tw_set_colour(cr, theme->dim);
        tw_text_draw(cr, (TwTextStyle){.size = 11, .align_x = 0.5, .align_y = 1},
                     (x_of(frame, bands[i].from_hz) + x_of(frame, bands[i].to_hz)) / 2, frame->top - 1,
                     bands[i].name);
        g_autofree char *edge = g_strdup_printf("%g", bands[i].from_hz);
        tw_text_draw(cr, below, x_of(frame, bands[i].from_hz), frame->bottom + 3, edge);
    }
    fill_band(cr, frame, plot->shade_from_hz, plot->shade_to_hz, tw_colour_faded(theme->highlight, 0.25));

    g_autofree char *end = g_strdup_printf(_("%g Hz"), frame->max_hz);
    g_autofree char *top = g_strdup_printf(frame->max_value < 1e5 ? "%.5g" : "%.0e", frame->max_value);
    tw_set_colour(cr, theme->dim);
    tw_text_draw(cr, (TwTextStyle){.size = 10, .align_x = 1}, frame->right, frame->bottom + 3, end);
    tw_text_draw(cr, beside, frame->left - 4, frame->top + 2, top);
    tw_text_draw(cr, beside, frame->left - 4, (frame->top + frame->bottom) / 2, plot->unit);
    cairo_rectangle(cr, frame->left, frame->bottom, frame->right - frame->left, 1);
    cairo_fill(cr);
}

static TwColour choose_pen(cairo_t *cr, const TwTheme *theme, const TwSpectrumPlot *plot, guint index)
{
    static const double dashes[TW_SPECTRUM_MAX_CURVES][2] = {{0, 0}, {5, 3}, {1.5, 2.5}, {9, 3}};
    TwColour colour =
        plot->curves[index].colour.alpha > 0 ? plot->curves[index].colour : theme->series[index];
    tw_set_colour(cr, colour);
    cairo_set_dash(cr, dashes[index], index > 0 ? 2 : 0, 0);
    cairo_set_line_width(cr, 1.6);
    return colour;
}

static void draw_curve(cairo_t *cr, const TwSpectrumCurve *curve, const Frame *frame, TwColour fill)
{
    double x = frame->left;
    for (gsize i = 0; i < curve->n_bins && (double)i * curve->bin_hz <= frame->max_hz; i++) {
        x = x_of(frame, (double)i * curve->bin_hz);
        cairo_line_to(cr, x, y_of(frame, isfinite(curve->values[i]) ? curve->values[i] : 0));
    }
    cairo_stroke_preserve(cr);
    cairo_line_to(cr, x, frame->bottom);
    cairo_line_to(cr, frame->left, frame->bottom);
    tw_set_colour(cr, fill);
    cairo_fill(cr);
}

static void draw_legend(cairo_t *cr, const TwTheme *theme, const TwSpectrumPlot *plot, const Frame *frame)
{
    TwTextStyle style = {
        .size = 11, .align_x = 1, .align_y = 0.5, .max_width = (frame->right - frame->left) / 2};
    double y = frame->top + 8;
    for (guint i = 0; i < plot->n_curves; i++) {
        if (!plot->curves[i].label)
            continue;
        choose_pen(cr, theme, plot, i);
        cairo_move_to(cr, frame->right - 20, y);
        cairo_line_to(cr, frame->right, y);
        cairo_stroke(cr);
        tw_set_colour(cr, theme->ink);
        tw_text_draw(cr, style, frame->right - 25, y, plot->curves[i].label);
        y += 15;
    }
}

static void draw_peak(cairo_t *cr, const TwTheme *theme, const Frame *frame, double peak_hz)
{
    g_autofree char *text = g_strdup_printf(_("%.1f Hz"), peak_hz);
    double x = floor(x_of(frame, peak_hz));
    gboolean leftwards = x > frame->right - 56;
    tw_set_colour(cr, tw_colour_faded(theme->ink, 0.5));
    cairo_rectangle(cr, x, frame->top, 1, frame->bottom - frame->top);
    cairo_fill(cr);
    tw_set_colour(cr, theme->ink);
    tw_text_draw(cr, (TwTextStyle){.size = 11, .bold = TRUE, .align_x = leftwards}, x + (leftwards ? -6 : 8),
                 frame->top + 1, text);
}

void tw_spectrum_plot_draw(cairo_t *cr, const TwTheme *theme, const TwSpectrumPlot *plot, double x, double y,
                           double width, double height)
{
    Frame frame = {round(x + 38), round(y + 16), round(x + width - 4), round(y + height - 18),
                   plot->max_hz > 0 ? plot->max_hz : 30};
    frame.max_value = plot->max_value > 0 ? plot->max_value : fitting_maximum(plot, frame.max_hz);
    if (frame.right <= frame.left || frame.bottom <= frame.top)
        return;
    cairo_save(cr);
    cairo_new_path(cr);
    draw_axes(cr, theme, plot, &frame);
    cairo_rectangle(cr, frame.left, frame.top - 1, frame.right - frame.left, frame.bottom - frame.top + 2);
    cairo_clip(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    for (guint i = 0; i < plot->n_curves; i++) {
        TwColour colour = choose_pen(cr, theme, plot, i);
        draw_curve(cr, &plot->curves[i], &frame, tw_colour_faded(colour, plot->n_curves == 1 ? 0.15 : 0));
    }
    draw_legend(cr, theme, plot, &frame);
    if (plot->peak_hz > 0 && plot->peak_hz <= frame.max_hz)
        draw_peak(cr, theme, &frame, plot->peak_hz);
    cairo_restore(cr);
}
