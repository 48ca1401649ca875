#include "render/ied-cues.h"

#include "dsp/fir.h"
#include "render/head-map.h"
#include "render/text.h"

#include <glib/gi18n.h>
#include <math.h>

#define GAP 6.0
#define INSET 7.0
#define HEAD_HEIGHT 27.0
#define FOOT_HEIGHT 17.0

/* Seconds before and after the peak that show each cue best. */
static const TwSpan views[TW_IED_N_CUES + 1] = {
    [TW_IED_SHARPNESS] = {-0.22, 0.26}, [TW_IED_DURATION] = {-0.45, 0.35}, [TW_IED_ASYMMETRY] = {-0.22, 0.26},
    [TW_IED_SLOW_WAVE] = {-0.25, 0.8},  [TW_IED_DISRUPTION] = {-0.9, 0.9}, [TW_IED_N_CUES] = {-0.7, 0.9},
};

typedef struct {
    cairo_t *cr;
    const TwTheme *theme;
    const TwIedShape *shape;
    float wave_uv[TW_IED_WAVE_LENGTH]; /* smoothed, as it was measured */
    TwSpan view;
    double low_uv, high_uv, width, height;
    TwColour colour;
} Plot;

static int index_of(double offset_s)
{
    return TW_IED_WAVE_PEAK + (int)lround(offset_s * TW_IED_RATE_HZ);
}

static double x_of(const Plot *plot, double offset_s)
{
    return plot->width * (offset_s - plot->view.start_s) / (plot->view.end_s - plot->view.start_s);
}

static double y_of(const Plot *plot, double value_uv)
{
    return 5 + (plot->height - 14) * (value_uv - plot->low_uv) / (plot->high_uv - plot->low_uv);
}

static void line_to(const Plot *plot, TwIedPoint point)
{
    cairo_line_to(plot->cr, x_of(plot, point.offset_s), y_of(plot, point.value_uv));
}

static void trace(const Plot *plot, double from_s, double to_s)
{
    for (int i = index_of(MAX(from_s, plot->view.start_s)); i <= index_of(MIN(to_s, plot->view.end_s)); i++)
        line_to(plot, (TwIedPoint){(i - TW_IED_WAVE_PEAK) / TW_IED_RATE_HZ, plot->wave_uv[i]});
}

static void stroke(const Plot *plot, TwColour colour, double width)
{
    tw_set_colour(plot->cr, colour);
    cairo_set_line_width(plot->cr, width);
    cairo_stroke(plot->cr);
}

static void fill(const Plot *plot, TwColour colour, double alpha)
{
    tw_set_colour(plot->cr, tw_colour_faded(colour, alpha));
    cairo_fill(plot->cr);
}

static void mark_sharpness(const Plot *plot)
{
    trace(plot, plot->shape->start.offset_s / 2, plot->shape->end.offset_s / 2);
    stroke(plot, plot->colour, 3);
    cairo_arc(plot->cr, x_of(plot, 0), y_of(plot, plot->wave_uv[TW_IED_WAVE_PEAK]), 8, 0, 2 * G_PI);
    fill(plot, plot->colour, 0.25);
}

static void draw_bracket(const Plot *plot, double from_s, double to_s, TwColour colour)
{
    double y = plot->height - 1.5;
    cairo_move_to(plot->cr, x_of(plot, from_s), y - 5);
    cairo_line_to(plot->cr, x_of(plot, from_s), y);
    cairo_line_to(plot->cr, x_of(plot, to_s), y);
    cairo_line_to(plot->cr, x_of(plot, to_s), y - 5);
    stroke(plot, colour, 1.5);
}

static void mark_duration(const Plot *plot)
{
    double from_s = plot->shape->start.offset_s, to_s = plot->shape->end.offset_s;
    cairo_rectangle(plot->cr, x_of(plot, from_s), 0, x_of(plot, to_s) - x_of(plot, from_s),
                    plot->height - 1.5);
    fill(plot, plot->colour, 0.16);
    draw_bracket(plot, from_s, to_s, plot->colour);
    double other_s = MAX(from_s - 0.06 - plot->shape->background_wave_s, plot->view.start_s + 0.005);
    draw_bracket(plot, other_s, other_s + plot->shape->background_wave_s, plot->theme->dim);
}

static void mark_asymmetry(const Plot *plot)
{
    static const double dashes[] = {4, 4};
    line_to(plot, plot->shape->start);
    line_to(plot, plot->shape->peak);
    stroke(plot, plot->colour, 2.2);
    cairo_set_dash(plot->cr, dashes, G_N_ELEMENTS(dashes), 0);
    line_to(plot, plot->shape->peak);
    line_to(plot, plot->shape->end);
    stroke(plot, plot->colour, 2.2);
    cairo_set_dash(plot->cr, NULL, 0, 0);
}

static void mark_slow_wave(const Plot *plot)
{
    trace(plot, plot->shape->end.offset_s, plot->shape->slow_end.offset_s);
    fill(plot, plot->colour, 0.3);
}

static void mark_disruption(const Plot *plot)
{
    double middle_uv = 0;
    for (int i = 0; i < TW_IED_WAVE_LENGTH; i++)
        middle_uv += plot->wave_uv[i] / (double)TW_IED_WAVE_LENGTH;
    double top = y_of(plot, middle_uv - plot->shape->background_uv / 2);
    cairo_rectangle(plot->cr, 0, top, plot->width,
                    y_of(plot, middle_uv + plot->shape->background_uv / 2) - top);
    fill(plot, plot->theme->dim, 0.2);
    trace(plot, plot->shape->start.offset_s, plot->shape->end.offset_s);
    stroke(plot, plot->colour, 2.5);
}

static void (*const marks[])(const Plot *) = {mark_sharpness, mark_duration, mark_asymmetry, mark_slow_wave,
                                              mark_disruption};

static void draw_wave(cairo_t *cr, const TwIedEvent *event, TwIedCue cue, const TwTheme *theme, double width,
                      double height)
{
    Plot plot = {cr,
                 theme,
                 &event->shape,
                 .view = views[cue],
                 .width = width,
                 .height = height,
                 .colour = theme->accent};
    float kernel[TW_IED_SMOOTH_REACH + 1];
    tw_fir_lowpass(kernel, TW_IED_SMOOTH_REACH, TW_IED_SMOOTH_HZ / TW_IED_RATE_HZ);
    tw_fir_run(kernel, TW_IED_SMOOTH_REACH, 1, event->wave_uv + TW_IED_SMOOTH_REACH,
               plot.wave_uv + TW_IED_SMOOTH_REACH, TW_IED_WAVE_LENGTH - 2 * TW_IED_SMOOTH_REACH);
    plot.low_uv = plot.wave_uv[TW_IED_WAVE_PEAK] - 1;
    plot.high_uv = plot.low_uv + 2;
    for (int i = index_of(plot.view.start_s); i <= index_of(plot.view.end_s); i++) {
        plot.low_uv = MIN(plot.low_uv, plot.wave_uv[i]);
        plot.high_uv = MAX(plot.high_uv, plot.wave_uv[i]);
    }

    cairo_rectangle(cr, 0, -4, width, height + 4);
    cairo_clip(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    trace(&plot, plot.view.start_s, plot.view.end_s);
    stroke(&plot, theme->ink, 1.1);
    for (TwIedCue each = 0; each < G_N_ELEMENTS(marks); each++)
        if (cue == each || cue == TW_IED_N_CUES)
            marks[each](&plot);
}

static void draw_field(cairo_t *cr, const TwIedEvent *event, const TwTheme *theme, double width,
                       double height)
{
    TwHeadMap map = tw_head_map_empty();
    map.is_signed = TRUE;
    memcpy(map.values, event->field_uv, sizeof map.values);
    if (event->electrode != TW_NO_ELECTRODE)
        map.marked = TW_ELECTRODE_BIT(event->electrode);
    if (width > 200 && height > 120)
        map.unit = "µV";
    tw_head_map_draw(cr, theme, &map, 0, 0, width, height);
}

void tw_draw_ied_cue(cairo_t *cr, const TwIedEvent *event, TwIedCue cue, const TwTheme *theme, double width,
                     double height)
{
    if (width < 20 || height < FOOT_HEIGHT + 16)
        return;
    cairo_save(cr);
    cairo_new_path(cr);
    if (cue == TW_IED_FIELD)
        draw_field(cr, event, theme, width, height - FOOT_HEIGHT);
    else
        draw_wave(cr, event, cue, theme, width, height - FOOT_HEIGHT);
    cairo_restore(cr);

    g_autofree char *caption =
        cue == TW_IED_N_CUES ? g_strdup(event->derivation) : tw_ied_describe_cue(event, cue);
    tw_set_colour(cr, theme->dim);
    tw_text_draw(cr, (TwTextStyle){.size = 11, .align_x = 0.5, .align_y = 1, .max_width = width}, width / 2,
                 height, caption);
}

/* A tick as well as the colour says that the criterion is met. */
static void draw_heading(cairo_t *cr, TwIedCue cue, double value, const TwTheme *theme, double width)
{
    gboolean met = value >= TW_IED_CUE_MET;
    tw_set_colour(cr, theme->ink);
    tw_text_draw(cr, (TwTextStyle){.size = 12, .bold = TRUE, .max_width = width - 16}, 0, 0,
                 tw_ied_cue_title(cue));
    tw_set_colour(cr, theme->grid);
    tw_rounded_rectangle(cr, 0, 18, width, 4, 2);
    cairo_fill(cr);
    tw_set_colour(cr, met ? theme->accent : theme->dim);
    tw_rounded_rectangle(cr, 0, 18, MAX(4, width * value), 4, 2);
    cairo_rectangle(cr, round(width * TW_IED_CUE_MET), 16, 1, 8);
    cairo_fill(cr);
    if (met) {
        cairo_move_to(cr, width - 12, 8);
        cairo_rel_line_to(cr, 3.5, 3.5);
        cairo_rel_line_to(cr, 7, -8);
        cairo_set_line_width(cr, 2);
        cairo_stroke(cr);
    }
}

void tw_draw_ied_cues(cairo_t *cr, const TwIedEvent *event, const TwTheme *theme, double width, double height)
{
    static const int grids[] = {1, 2, 3, 6};
    const double best_aspect = 1.25;
    int columns = 1;
    double most = 0;
    for (guint i = 0; i < G_N_ELEMENTS(grids); i++) {
        double size = MIN(width / grids[i] / best_aspect, height * grids[i] / TW_IED_N_CUES);
        if (size > most) {
            most = size;
            columns = grids[i];
        }
    }
    int rows = TW_IED_N_CUES / columns;
    double tile_width = (width + GAP) / columns - GAP, tile_height = (height + GAP) / rows - GAP;
    for (TwIedCue cue = 0; cue < TW_IED_N_CUES; cue++) {
        div_t place = div((int)cue, columns);
        cairo_save(cr);
        cairo_new_path(cr);
        cairo_translate(cr, round(place.rem * (tile_width + GAP)), round(place.quot * (tile_height + GAP)));
        tw_set_colour(cr, theme->panel);
        tw_rounded_rectangle(cr, 0, 0, tile_width, tile_height, 8);
        cairo_fill(cr);
        cairo_translate(cr, INSET, 5);
        draw_heading(cr, cue, event->cues[cue], theme, tile_width - 2 * INSET);
        cairo_translate(cr, 0, HEAD_HEIGHT);
        tw_draw_ied_cue(cr, event, cue, theme, tile_width - 2 * INSET, tile_height - HEAD_HEIGHT - 9);
        cairo_restore(cr);
    }
}
