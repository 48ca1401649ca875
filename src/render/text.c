#include "render/text.h"

#include <math.h>

#define DEFAULT_SIZE 12
#define FONT_FAMILY "Cantarell,Adwaita Sans,Sans"

/* On a screen, letters look evenly spaced only at whole pixels. */
static gboolean is_unscaled(cairo_t *cr)
{
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    return matrix.xx == 1 && matrix.yy == 1;
}

static PangoLayout *lay_out(cairo_t *cr, TwTextStyle style, const char *text)
{
    PangoLayout *layout = pango_cairo_create_layout(cr);
    pango_context_set_round_glyph_positions(pango_layout_get_context(layout), is_unscaled(cr));

    g_autoptr(PangoFontDescription) font = pango_font_description_new();
    pango_font_description_set_family_static(font, FONT_FAMILY);
    pango_font_description_set_absolute_size(font,
                                             (style.size > 0 ? style.size : DEFAULT_SIZE) * PANGO_SCALE);
    pango_font_description_set_weight(font, style.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, font);

    if (style.max_width > 0) {
        pango_layout_set_width(layout, (int)(style.max_width * PANGO_SCALE));
        pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
        pango_layout_set_ellipsize(layout, style.wrap ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END);
        pango_layout_set_single_paragraph_mode(layout, !style.wrap);
    }
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    pango_layout_set_text(layout, valid, -1);
    return layout;
}

static TwTextSize size_of(PangoLayout *layout, double *indent)
{
    PangoRectangle box;
    pango_layout_get_extents(layout, NULL, &box);
    *indent = pango_units_to_double(box.x);
    return (TwTextSize){pango_units_to_double(box.width), pango_units_to_double(box.height)};
}

TwTextSize tw_text_draw(cairo_t *cr, TwTextStyle style, double x, double y, const char *text)
{
    g_autoptr(PangoLayout) layout = lay_out(cr, style, text);
    double indent = 0;
    TwTextSize size = size_of(layout, &indent);
    cairo_move_to(cr, round(x - indent - style.align_x * size.width), round(y - style.align_y * size.height));
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
    return size;
}

TwTextSize tw_text_measure(cairo_t *cr, TwTextStyle style, const char *text)
{
    g_autoptr(PangoLayout) layout = lay_out(cr, style, text);
    double indent = 0;
    return size_of(layout, &indent);
}

char *tw_format_elapsed(double time_s, guint decimals)
{
    double ticks_per_s = pow(10, decimals);
    double ticks = round(fabs(time_s) * ticks_per_s);
    double minutes = floor(ticks / (60 * ticks_per_s));
    double seconds = ticks / ticks_per_s - 60 * minutes;
    const char *sign = time_s < 0 && ticks > 0 ? "−" : "";
    int digits = decimals > 0 ? 3 + (int)decimals : 2;
    if (minutes < 60)
        return g_strdup_printf("%s%.0f:%0*.*f", sign, minutes, digits, (int)decimals, seconds);
    return g_strdup_printf("%s%.0f:%02.0f:%0*.*f", sign, floor(minutes / 60), fmod(minutes, 60), digits,
                           (int)decimals, seconds);
}

char *tw_format_clock(GDateTime *start, double time_s)
{
    g_autoptr(GDateTime) moment = g_date_time_add_seconds(start, time_s);
    return moment ? g_date_time_format(moment, "%H:%M:%S") : g_strdup("");
}

double tw_parse_elapsed(const char *text)
{
    /* Compatibility forms, since East Asian keyboards type wide digits. */
    g_autofree char *plain = g_utf8_normalize(text, -1, G_NORMALIZE_NFKC);
    if (!plain || !g_regex_match_simple("^ *([0-9]+:){0,2}[0-9]+([.,][0-9]*)? *$", plain, 0, 0))
        return NAN;
    g_auto(GStrv) parts = g_strsplit(g_strdelimit(plain, ",", '.'), ":", -1);
    double time_s = 0;
    for (char **part = parts; *part; part++)
        time_s = 60 * time_s + g_ascii_strtod(*part, NULL);
    return time_s;
}
