/* The words around a page: names, times, scales and gaps. */
#include "render/page-draw.h"
#include "render/selection.h"
#include "render/text.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_TIME_SPACING 64

static gboolean is_bad(const TwPage *page, TwElectrode electrode)
{
    return electrode != TW_NO_ELECTRODE &&
           (tw_recording_correction(page->recording).bad & TW_ELECTRODE_BIT(electrode));
}

static void draw_names(cairo_t *cr, const TwTheme *theme, const TwPage *page)
{
    TwTextStyle style = {
        .size = page->pitch < 19 ? 11 : 12, .align_x = 1, .align_y = 0.5, .max_width = page->left - 9};
    for (guint i = 0; i < page->n_lines; i++) {
        const TwPageLine *line = &page->lines[i];
        tw_set_colour(cr, tw_page_line_colour(theme, page, i));
        TwTextSize size = tw_text_draw(cr, style, page->left - 7, line->baseline, line->derivation->name);
        if (is_bad(page, line->derivation->active) || is_bad(page, line->derivation->reference)) {
            cairo_rectangle(cr, page->left - 9 - size.width, floor(line->baseline), size.width + 4, 1);
            cairo_fill(cr);
        }
    }
}

/* Stands for a scroll bar where there are more lines than fit. */
static void draw_line_range(cairo_t *cr, const TwTheme *theme, const TwPage *page)
{
    if (page->n_lines >= page->derivations->len)
        return;
    double each = (page->bottom - page->top - 4) / page->derivations->len;
    tw_rounded_rectangle(cr, 2, page->top + 2 + each * page->style.first_line, 4, each * page->n_lines, 2);
    tw_set_colour(cr, tw_colour_faded(theme->dim, 0.6));
    cairo_fill(cr);
}

static double time_step_s(const TwPage *page)
{
    static const double steps_s[] = {0.2, 1, 2, 5, 10, 20, 30};
    double second = (page->right - page->left) / page->style.duration_s;
    for (gsize i = page->style.duration_s <= 2 ? 0 : 1; i < G_N_ELEMENTS(steps_s); i++)
        if (steps_s[i] * second >= MIN_TIME_SPACING)
            return steps_s[i];
    return 60;
}

static void draw_times(cairo_t *cr, const TwTheme *theme, const TwPage *page)
{
    double y = (page->bottom + page->height) / 2 + 1, taken = 0;
    GDateTime *start = page->style.blind ? NULL : tw_recording_start(page->recording);
    if (start) {
        g_autofree char *clock = tw_format_clock(start, page->start_s);
        TwTextStyle style = {.size = 11, .bold = TRUE, .align_x = 1, .align_y = 0.5};
        tw_set_colour(cr, theme->ink);
        tw_text_draw(cr, style, page->left - 7, y, clock);
    }

    double step_s = time_step_s(page), origin_s = page->style.blind ? page->style.origin_s : 0;
    double first = ceil((page->start_s - origin_s) / step_s - 1e-6);
    for (int i = 0;; i++) {
        double elapsed_s = (first + i) * step_s, x = floor(tw_page_x(page, origin_s + elapsed_s) + 1e-3);
        if (x > page->right - 8)
            break;
        if (x < taken)
            continue;
        g_autofree char *text = tw_format_elapsed(elapsed_s, step_s < 1);
        tw_set_colour(cr, theme->dim);
        cairo_rectangle(cr, x, page->bottom, 1, 5);
        cairo_fill(cr);
        taken = x + 8 + tw_text_draw(cr, (TwTextStyle){.size = 11, .align_y = 0.5}, x + 4, y, text).width;
    }
}

/* The largest of 1, 2, 5, 10 and so on that is at most `limit`. */
static double round_down(double limit)
{
    double decade = pow(10, floor(log10(limit)));
    return decade * (limit >= 5 * decade ? 5 : limit >= 2 * decade ? 2 : 1);
}

/* A bar of a round amplitude, at most `room` high, with its size beside it. */
static void draw_scale(cairo_t *cr, const TwPage *page, guint line, double y, double room)
{
    double per_unit = page->lines[line].uv_per_mm / page->style.units_per_mm;
    double amount = round_down(room * per_unit), length = round(amount / per_unit);
    const char *unit = tw_page_unit(page, line);
    if (amount >= 1000 && g_str_equal(unit, "µV")) {
        amount /= 1000;
        unit = "mV";
    }
    double x = page->right + 8, top = round(y - length / 2);
    cairo_rectangle(cr, x, top, 1, length);
    cairo_rectangle(cr, x - 2, top, 5, 1);
    cairo_rectangle(cr, x - 2, top + length - 1, 5, 1);
    cairo_fill(cr);

    g_autofree char *number = g_strdup_printf("%g", amount);
    TwTextStyle style = {.size = 10, .align_y = 0.5, .max_width = page->width - x - 7};
    gboolean has_unit = *unit && room >= 22;
    tw_text_draw(cr, style, x + 6, has_unit ? y - 5 : y, number);
    if (has_unit)
        tw_text_draw(cr, style, x + 6, y + 6, unit);
}

static void draw_scales(cairo_t *cr, const TwTheme *theme, const TwPage *page)
{
    int calibrated = -1; /* the lowest line at the page's sensitivity that has room around it */
    for (guint i = 0; i < page->n_lines; i++) {
        if (page->lines[i].own_scale) {
            tw_set_colour(cr, tw_page_line_colour(theme, page, i));
            draw_scale(cr, page, i, page->lines[i].baseline, fmin(page->pitch - 2, 60));
        } else if (calibrated < 0 || (i + 1 < page->n_lines && !page->lines[i - 1].own_scale &&
                                      !page->lines[i + 1].own_scale)) {
            calibrated = (int)i;
        }
    }
    tw_set_colour(cr, theme->ink);
    if (calibrated >= 0)
        draw_scale(cr, page, calibrated, page->lines[calibrated].baseline, CLAMP(1.8 * page->pitch, 28, 60));
}

static void name_span(cairo_t *cr, const TwPage *page, double start_s, double end_s, const char *text)
{
    double from = fmax(tw_page_x(page, start_s), page->left), to = fmin(tw_page_x(page, end_s), page->right);
    TwTextStyle style = {.size = 13, .align_x = 0.5, .align_y = 0.5};
    if (to - from > tw_text_measure(cr, style, text).width + 8)
        tw_text_draw(cr, style, (from + to) / 2, (page->top + page->bottom) / 2, text);
}

static void name_gaps(cairo_t *cr, const TwTheme *theme, const TwPage *page)
{
    double end_s = page->start_s + page->style.duration_s;
    guint n_gaps = 0;
    const TwSpan *gaps = tw_recording_gaps(page->recording, &n_gaps);
    tw_set_colour(cr, theme->dim);
    for (guint i = 0; i < n_gaps; i++) {
        if (gaps[i].end_s <= page->start_s || gaps[i].start_s >= end_s)
            continue;
        double length_s = gaps[i].end_s - gaps[i].start_s;
        g_autofree char *length =
            length_s < 60 ? tw_format_duration(length_s) : tw_format_elapsed(length_s, 0);
        g_autofree char *text = g_strdup_printf(_("Gap of %s"), length);
        name_span(cr, page, gaps[i].start_s, gaps[i].end_s, text);
    }
    if (tw_recording_duration_s(page->recording) < end_s)
        name_span(cr, page, tw_recording_duration_s(page->recording), end_s, _("End of recording"));
}

void tw_page_draw_labels(cairo_t *cr, const TwTheme *theme, const TwPage *page)
{
    cairo_save(cr);
    draw_names(cr, theme, page);
    draw_line_range(cr, theme, page);
    draw_times(cr, theme, page);
    draw_scales(cr, theme, page);
    name_gaps(cr, theme, page);
    cairo_restore(cr);
}
