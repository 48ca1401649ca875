#include "app/train/case-overlay.h"

#include "render/text.h"
#include "study/teaching/builtin.h"

#include <glib/gi18n.h>
#include <math.h>

#define DELTA_SMOOTHING_S 0.045 /* a Gaussian that passes delta waves and stops alpha */
#define DELTA_WORTH_DRAWING 0.25
#define FIELD_SHARE 0.4
#define TAG_PADDING 5.0

/* A label on a plate, kept inside the traces. `align` is the part of it that lies at x. */
static void draw_tag(cairo_t *cr, const TwTheme *theme, const TwPage *page, TwColour colour, double x,
                     double y, double align, const char *text)
{
    TwTextStyle style = {.size = 11.5, .bold = TRUE, .align_y = 0.5};
    TwTextSize size = tw_text_measure(cr, style, text);
    double width = size.width + 2 * TAG_PADDING, height = size.height + 2;
    x = fmax(fmin(x - align * width, page->right - width - 2), page->left + 2);
    y = fmax(fmin(y, page->bottom - height / 2), page->top + height / 2);
    tw_rounded_rectangle(cr, x, y - height / 2, width, height, 4);
    tw_set_colour(cr, tw_colour_faded(theme->background, 0.92));
    cairo_fill_preserve(cr);
    tw_set_colour(cr, colour);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
    tw_text_draw(cr, style, x + TAG_PADDING, y, text);
}

static double smoothed_uv(const TwPage *page, guint line, double time_s)
{
    double sum = 0, weights = 0;
    for (int step = -12; step <= 12; step++) {
        double value = tw_page_value(page, line, time_s + step * DELTA_SMOOTHING_S / 5);
        double weight = exp(-step * step / 50.0);
        if (isfinite(value)) {
            sum += weight * value;
            weights += weight;
        }
    }
    return sum / weights;
}

/* Follows a line, or its slow part, with a broad translucent pen. */
static void trace_over(cairo_t *cr, const TwPage *page, guint line, TwSpan span, TwColour colour,
                       gboolean slow)
{
    double step_s = slow ? 0.02 : 0.004;
    int n_steps = (int)ceil((span.end_s - span.start_s) / step_s);
    cairo_new_path(cr);
    for (int i = 0; i <= n_steps; i++) {
        double time_s = fmin(span.start_s + i * step_s, span.end_s);
        double value = slow ? smoothed_uv(page, line, time_s) : tw_page_value(page, line, time_s);
        if (isfinite(value))
            cairo_line_to(cr, tw_page_x(page, time_s), tw_page_y(page, line, value));
    }
    tw_set_colour(cr, tw_colour_faded(colour, 0.6));
    cairo_set_line_width(cr, 3);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
}

static void draw_background(cairo_t *cr, const TwTheme *theme, const TwPage *page, const TwShownCase *shown,
                            guint line)
{
    const TwBandParameters *bands = shown->answer.evidence.background.bands;
    double y = page->lines[line].baseline + fmax(0.6 * page->pitch, 24);
    if (bands[TW_DELTA].share >= DELTA_WORTH_DRAWING)
        trace_over(cr, page, line, shown->span, theme->warning, TRUE);
    g_autofree char *delta = g_strdup_printf(_("Delta %.0f%%"), 100 * bands[TW_DELTA].share);
    g_autofree char *alpha =
        g_strdup_printf(_("Alpha %.0f%% at %.1f Hz"), 100 * bands[TW_ALPHA].share, bands[TW_ALPHA].mean_hz);
    draw_tag(cr, theme, page, theme->warning, tw_page_x(page, shown->span.start_s), y, 0, delta);
    draw_tag(cr, theme, page, theme->accent, tw_page_x(page, shown->span.end_s), y, 1, alpha);
}

static double height_in_field(const TwIedEvent *event, TwElectrode electrode)
{
    return electrode != TW_NO_ELECTRODE && isfinite(event->field_uv[electrode]) ? event->field_uv[electrode]
                                                                                : 0;
}

/* The sharp component on each other line that carries a good part of it. */
static void draw_field(cairo_t *cr, const TwTheme *theme, const TwPage *page, const TwIedEvent *event,
                       guint own, TwSpan sharp)
{
    g_autofree double *heights = g_new0(double, page->n_lines);
    for (guint line = 0; line < page->n_lines; line++) {
        const TwDerivation *derivation = page->lines[line].derivation;
        if (derivation->kind == TW_SIGNAL_EEG)
            heights[line] = fabs(height_in_field(event, derivation->active) -
                                 height_in_field(event, derivation->reference));
    }
    for (guint line = 0; line < page->n_lines; line++)
        if (line != own && heights[own] > 0 && heights[line] >= FIELD_SHARE * heights[own])
            trace_over(cr, page, line, sharp, tw_colour_faded(theme->accent, 0.6), FALSE);
}

static void draw_transient(cairo_t *cr, const TwTheme *theme, const TwPage *page, const TwShownCase *shown,
                           guint line)
{
    const TwIedEvent *event = &shown->answer.evidence.event;
    TwSpan sharp = {event->time_s + event->shape.start.offset_s, event->time_s + event->shape.end.offset_s};
    TwSpan slow = {sharp.end_s, event->time_s + event->shape.slow_end.offset_s};
    double y = page->lines[line].baseline;
    draw_field(cr, theme, page, event, line, sharp);
    trace_over(cr, page, line, sharp, theme->accent, FALSE);
    g_autofree char *size = g_strdup_printf(_("%.0f ms, %.0f µV"), 1000 * (sharp.end_s - sharp.start_s),
                                            event->shape.amplitude_uv);
    draw_tag(cr, theme, page, theme->accent, tw_page_x(page, shown->span.start_s) - 6, y - page->pitch / 2, 1,
             size);
    /* The next waves of a rhythm can measure as a slow wave. */
    if (event->cues[TW_IED_SLOW_WAVE] >= TW_IED_CUE_MET && !tw_case_is_look_alike(shown->eeg_case)) {
        trace_over(cr, page, line, slow, theme->warning, FALSE);
        draw_tag(cr, theme, page, theme->warning, tw_page_x(page, fmax(slow.end_s, shown->span.end_s)) + 6,
                 y - page->pitch / 2, 0, tw_ied_cue_title(TW_IED_SLOW_WAVE));
    }
}

void tw_case_overlay_draw(cairo_t *cr, const TwTheme *theme, const TwPage *page, const TwShownCase *shown)
{
    gboolean in_view =
        shown->span.end_s > page->start_s && shown->span.start_s < page->start_s + page->style.duration_s;
    int line = in_view && shown->line[0]
                   ? tw_page_line_for(page, shown->line, shown->span.start_s, shown->span.end_s)
                   : -1;
    if (line < 0)
        return;
    if (shown->scale == TW_SCALE_IED)
        draw_transient(cr, theme, page, shown, (guint)line);
    else
        draw_background(cr, theme, page, shown, (guint)line);
}
