#include "app/train/answer-draw.h"

#include "app/train/case-words.h"
#include "render/spectrum-plot.h"
#include "render/text.h"

#include <glib/gi18n.h>
#include <math.h>

#define RULER_MARGIN 16.0
#define RULER_Y 36.0
#define ROW_HEIGHT 22.0
#define BAR_REACH 1.2 /* points, at either end of a bar */

static double ruler_x(TwScale scale, double score, double width)
{
    return RULER_MARGIN + (width - 2 * RULER_MARGIN) * (score - 1) / (tw_scale_info(scale)->n_points - 1);
}

/* Its tip touches the ruler from above (-1) or below (1). */
static void pointer_path(cairo_t *cr, double x, double side)
{
    cairo_new_path(cr);
    cairo_move_to(cr, x, RULER_Y + side * 10);
    cairo_rel_line_to(cr, -6, side * 9);
    cairo_rel_line_to(cr, 12, 0);
    cairo_close_path(cr);
}

/* Where a label of this width starts, centred on x as far as it fits. */
static double label_left(double x, double label_width, double width)
{
    return fmax(fmin(x - label_width / 2, width - label_width), 0);
}

static void draw_track(cairo_t *cr, const TwTheme *theme, TwScale scale, const TwAnswer *answer, double width)
{
    tw_rounded_rectangle(cr, RULER_MARGIN - 12, RULER_Y - 9, width - 2 * RULER_MARGIN + 24, 18, 9);
    tw_set_colour(cr, tw_colour_faded(theme->ink, 0.08));
    cairo_fill(cr);
    if (answer->high > answer->low) {
        double left = ruler_x(scale, answer->low, width), right = ruler_x(scale, answer->high, width);
        tw_rounded_rectangle(cr, left - 3, RULER_Y - 9, right - left + 6, 18, 4);
        tw_set_colour(cr, tw_colour_faded(theme->good, 0.35));
        cairo_fill(cr);
    }
    tw_set_colour(cr, theme->ink);
    for (guint point = 1; point <= tw_scale_info(scale)->n_points; point++) {
        char digit[] = {(char)('0' + point), '\0'};
        tw_text_draw(cr, (TwTextStyle){.align_x = 0.5, .align_y = 0.5}, ruler_x(scale, point, width), RULER_Y,
                     digit);
    }
}

static void draw_standard_marks(cairo_t *cr, const TwTheme *theme, TwScale scale, const TwAnswer *answer,
                                double record_score, double width)
{
    TwTextStyle style = {.size = 12, .bold = TRUE};
    g_autofree char *standard = answer->high > answer->low
                                    ? g_strdup_printf(_("Standard %.1f–%.1f"), answer->low, answer->high)
                                    : g_strdup(_("Standard"));
    double x = ruler_x(scale, answer->standard.score, width);
    double standard_width = tw_text_measure(cr, style, standard).width;
    double left = label_left(x, standard_width, width);

    if (isfinite(record_score)) {
        g_autofree char *record = g_strdup_printf(_("Whole record %.1f"), record_score);
        double record_x = ruler_x(scale, record_score, width);
        double record_width = tw_text_measure(cr, (TwTextStyle){0}, record).width;
        double record_left = label_left(record_x, record_width, width);
        if (record_left < left + standard_width + 10 && left < record_left + record_width + 10) {
            double pair_left = label_left((x + record_x) / 2, standard_width + 10 + record_width, width);
            left = record_x < x ? pair_left + record_width + 10 : pair_left;
            record_left = record_x < x ? pair_left : pair_left + standard_width + 10;
        }
        tw_set_colour(cr, theme->dim);
        pointer_path(cr, record_x, 1);
        cairo_set_line_width(cr, 1.2);
        cairo_stroke(cr);
        tw_text_draw(cr, (TwTextStyle){0}, record_left, RULER_Y + 20, record);
    }
    tw_set_colour(cr, theme->good);
    pointer_path(cr, x, 1);
    cairo_fill(cr);
    tw_text_draw(cr, style, left, RULER_Y + 20, standard);
}

void tw_draw_ruler(cairo_t *cr, const TwTheme *theme, TwScale scale, const TwAnswer *answer, double score,
                   double record_score, double width)
{
    draw_track(cr, theme, scale, answer, width);
    draw_standard_marks(cr, theme, scale, answer, record_score, width);
    if (!isfinite(score))
        return;
    TwTextStyle style = {.size = 12, .bold = TRUE, .align_y = 1};
    double x = ruler_x(scale, score, width);
    tw_set_colour(cr, theme->accent);
    pointer_path(cr, x, -1);
    cairo_fill(cr);
    tw_text_draw(cr, style, label_left(x, tw_text_measure(cr, style, _("You")).width, width), RULER_Y - 19,
                 _("You"));
}

static void draw_row(cairo_t *cr, double y, double width, gboolean bold, const char *title, const char *value)
{
    tw_text_draw(cr, (TwTextStyle){.bold = bold, .align_y = 0.5, .max_width = width - 40}, 0, y, title);
    tw_text_draw(cr, (TwTextStyle){.bold = bold, .align_x = 1, .align_y = 0.5}, width, y, value);
}

static void draw_cue(cairo_t *cr, const TwTheme *theme, const TwAnswer *answer, guint cue, double y,
                     double width)
{
    double points = tw_cue_contribution(&answer->evidence.background, cue);
    double left = 0.57 * width, right = width - 42, middle = left + 0.6 * (right - left);
    g_autofree char *measured = tw_describe_cue(TW_SCALE_ORGANIZATION, &answer->evidence, cue);
    g_autofree char *value = g_strdup_printf("%s%.2f", points < 0 ? "−" : "+", fabs(points));

    tw_set_colour(cr, theme->dim);
    double measured_width =
        tw_text_draw(cr, (TwTextStyle){.align_x = 1, .align_y = 0.5}, left - 4, y, measured).width;
    cairo_rectangle(cr, round(middle), y - ROW_HEIGHT / 2, 1, ROW_HEIGHT);
    cairo_fill(cr);
    double length = fmax(points / BAR_REACH, -1) * (middle - left);
    tw_set_colour(cr, points < 0 ? theme->warning : theme->good);
    cairo_rectangle(cr, round(middle) + (points > 0), y - 6, fmin(length, right - middle), 12);
    cairo_fill(cr);
    tw_set_colour(cr, theme->ink);
    tw_text_draw(cr, (TwTextStyle){.align_y = 0.5, .max_width = left - measured_width - 8}, 0, y,
                 _(tw_scale_info(TW_SCALE_ORGANIZATION)->cues[cue].title));
    tw_text_draw(cr, (TwTextStyle){.align_x = 1, .align_y = 0.5}, width, y, value);
}

void tw_draw_background_reasons(cairo_t *cr, const TwTheme *theme, const TwAnswer *answer,
                                const TwAnswer *other, double width, double height)
{
    const TwBackgroundEvidence *evidence = &answer->evidence.background;
    guint n_cues = tw_scale_info(TW_SCALE_ORGANIZATION)->n_cues;
    double y = fmin(height - (n_cues + 2) * ROW_HEIGHT, 0.75 * width);
    TwSpectrumPlot plot = {.n_curves = other ? 2 : 1, .unit = "µV²", .max_hz = 20};
    plot.curves[0] =
        (TwSpectrumCurve){other ? _("This case") : NULL, evidence->power_uv2, TW_N_BINS, .bin_hz = TW_BIN_HZ};
    if (other)
        plot.curves[1] = (TwSpectrumCurve){_("Beside it"), other->evidence.background.power_uv2, TW_N_BINS,
                                           .bin_hz = TW_BIN_HZ};
    tw_spectrum_plot_draw(cr, theme, &plot, 0, 0, width, y - 4);

    g_autofree char *intercept = g_strdup_printf("%.2f", tw_organization_published()->intercept);
    g_autofree char *sum = g_strdup_printf("%.2f", evidence->published.unbounded);
    y += ROW_HEIGHT / 2;
    tw_set_colour(cr, theme->dim);
    draw_row(cr, y, width, FALSE, _("An average record"), intercept);
    for (guint cue = 0; cue < n_cues; cue++)
        draw_cue(cr, theme, answer, cue, y + (cue + 1) * ROW_HEIGHT, width);
    tw_set_colour(cr, theme->ink);
    draw_row(cr, y + (n_cues + 1) * ROW_HEIGHT, width, TRUE, _("By the published function"), sum);
}
