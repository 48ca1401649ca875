#include "render/selection.h"

#include "render/text.h"

#include <glib/gi18n.h>
#include <math.h>

#define READOUT_HEIGHT 22
#define SEPARATOR "  ·  "

char *tw_format_duration(double duration_s)
{
    return duration_s < 0.9995 ? g_strdup_printf(_("%.0f ms"), 1000 * duration_s)
                               : g_strdup_printf(_("%.2f s"), duration_s);
}

char *tw_format_amplitude(double value, const char *unit)
{
    int decimals = fabs(value) < 1 ? 2 : fabs(value) < 100;
    return g_strdup_printf("%s%.*f %s", value < 0 ? "−" : "", decimals, fabs(value), unit);
}

static void append_part(GString *readout, char *part)
{
    g_string_append_printf(readout, "%s%s", readout->len > 0 ? SEPARATOR : "", part);
    g_free(part);
}

static char *describe(const TwPage *page, const TwHighlight *selection, int line, const TwCaliper *caliper)
{
    GString *readout = g_string_new(line >= 0 ? page->lines[line].derivation->name : "");
    if (selection->duration_s <= 0) {
        double origin_s = page->style.blind ? page->style.origin_s : 0;
        double value = line >= 0 ? tw_page_value(page, line, selection->start_s) : NAN;
        append_part(readout, tw_format_elapsed(selection->start_s - origin_s, 2));
        if (!isnan(value))
            append_part(readout, tw_format_amplitude(value, tw_page_unit(page, line)));
        return g_string_free(readout, FALSE);
    }
    append_part(readout, tw_format_duration(selection->duration_s));
    if (caliper && !isnan(caliper->low))
        append_part(readout, tw_format_amplitude(caliper->high - caliper->low, tw_page_unit(page, line)));
    if (caliper && caliper->rhythm_hz > 0)
        append_part(readout, g_strdup_printf(_("%.1f Hz"), caliper->rhythm_hz));
    else if (selection->duration_s < 2)
        append_part(readout, g_strdup_printf(_("%.1f Hz as one wave"), 1 / selection->duration_s));
    return g_string_free(readout, FALSE);
}

static void draw_readout(cairo_t *cr, const TwTheme *theme, const TwPage *page, const char *text, double x,
                         double top, double bottom)
{
    TwTextStyle style = {.align_y = 0.5};
    double width = ceil(tw_text_measure(cr, style, text).width) + 16, y = top - READOUT_HEIGHT - 6;
    if (y < page->top)
        y = bottom + READOUT_HEIGHT + 6 < page->bottom ? bottom + 6 : page->top + 2;
    x = round(fmax(fmin(x - width / 2, page->right - width - 2), page->left + 2));
    tw_rounded_rectangle(cr, x, round(y), width, READOUT_HEIGHT, 6);
    tw_set_colour(cr, tw_colour_faded(theme->ink, 0.92));
    cairo_fill(cr);
    tw_set_colour(cr, theme->background);
    tw_text_draw(cr, style, x + 8, round(y) + READOUT_HEIGHT / 2.0, text);
}

void tw_selection_draw(cairo_t *cr, const TwTheme *theme, const TwPage *page, const TwHighlight *selection,
                       int line, const TwCaliper *caliper)
{
    double from = floor(fmax(tw_page_x(page, selection->start_s), page->left - 2));
    double to = floor(fmin(tw_page_x(page, selection->start_s + selection->duration_s), page->right + 2));
    if (to < page->left || from > page->right)
        return;
    cairo_save(cr);
    cairo_rectangle(cr, page->left, page->top, page->right - page->left, page->bottom - page->top);
    cairo_clip(cr);
    cairo_rectangle(cr, from + 0.5, page->top - 1, to - from, page->bottom - page->top + 2);
    tw_set_colour(cr, tw_colour_faded(theme->accent, 0.07));
    cairo_fill_preserve(cr);
    tw_set_colour(cr, tw_colour_faded(theme->accent, 0.7));
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);

    double top = page->top, bottom = page->bottom;
    if (caliper && !isnan(caliper->low)) {
        double a = tw_page_y(page, line, caliper->low), b = tw_page_y(page, line, caliper->high);
        top = floor(CLAMP(fmin(a, b), page->top, page->bottom));
        bottom = floor(CLAMP(fmax(a, b), page->top, page->bottom));
        if (selection->duration_s > 0)
            cairo_rectangle(cr, from + 0.5, top + 0.5, to - from, bottom - top);
        else
            cairo_arc(cr, from + 0.5, top + 0.5, 3.5, 0, 2 * G_PI);
        tw_set_colour(cr, tw_colour_faded(theme->accent, 0.15));
        cairo_fill_preserve(cr);
        tw_set_colour(cr, theme->accent);
        cairo_stroke(cr);
    }
    g_autofree char *text = describe(page, selection, line, caliper);
    draw_readout(cr, theme, page, text, (from + to) / 2, top - 8, bottom + 8);
    cairo_restore(cr);
}
