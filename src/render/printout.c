#include "render/printout.h"

#include "render/figure.h"
#include "render/page-draw.h"
#include "render/text.h"

#include <glib/gi18n.h>
#include <math.h>

#define MARGIN 28
#define HEADING_HEIGHT 26
#define MIN_PITCH 22

typedef struct {
    const TwPrintout *printout;
    guint n_pages;
    const TwProgress *progress;
    GError *error;
} Sheaf;

char *tw_format_filters(const TwFilterSettings *filters)
{
    g_autofree char *band = NULL;
    if (filters->highpass_hz > 0 && filters->lowpass_hz > 0)
        band = g_strdup_printf(_("%g–%g Hz"), filters->highpass_hz, filters->lowpass_hz);
    else if (filters->highpass_hz > 0)
        band = g_strdup_printf(_("Above %g Hz"), filters->highpass_hz);
    else if (filters->lowpass_hz > 0)
        band = g_strdup_printf(_("Below %g Hz"), filters->lowpass_hz);
    if (filters->notch_hz <= 0)
        return g_strdup(band ? band : _("Unfiltered"));
    return band ? g_strdup_printf(_("%s, notch %g Hz"), band, filters->notch_hz)
                : g_strdup_printf(_("Notch %g Hz"), filters->notch_hz);
}

static char *describe_recording(const TwPrintout *printout, double start_s)
{
    const char *path = tw_recording_path(printout->recording);
    GDateTime *start = tw_recording_start(printout->recording);
    if (printout->anonymous || !path)
        return g_strdup("");
    g_autofree char *name = g_filename_display_basename(path);
    g_autoptr(GDateTime) moment = start ? g_date_time_add_seconds(start, start_s) : NULL;
    g_autofree char *date = moment ? g_date_time_format(moment, "%Y-%m-%d") : NULL;
    return g_strjoin("  ·  ", name, date, NULL);
}

static void draw_heading(cairo_t *cr, const TwTheme *theme, const TwPrintout *printout, const TwPage *page)
{
    g_autofree char *recording = describe_recording(printout, page->start_s);
    g_autofree char *sensitivity = g_strdup_printf(_("%g µV/mm"), page->style.uv_per_mm);
    g_autofree char *filters = tw_format_filters(&page->style.filters);
    g_autofree char *settings =
        g_strjoin("  ·  ", printout->montage_title, sensitivity, filters,
                  page->style.positive_up ? _("Positive up") : _("Negative up"), NULL);
    tw_set_colour(cr, theme->ink);
    double taken = tw_text_draw(cr, (TwTextStyle){.size = 11, .align_x = 1, .max_width = 0.6 * page->width},
                                page->width, -HEADING_HEIGHT, settings)
                       .width;
    tw_text_draw(cr, (TwTextStyle){.size = 11, .bold = TRUE, .max_width = page->width - taken - 20}, 0,
                 -HEADING_HEIGHT, recording);
}

gboolean tw_printout_draw(cairo_t *cr, const TwPrintout *printout, guint number, double width, double height,
                          GError **error)
{
    const TwTheme *theme = tw_theme(TW_THEME_PRINT);
    TwPageStyle style = printout->style;
    style.units_per_mm = TW_UNITS_PER_MM;
    style.blind = printout->anonymous;
    style.origin_s = 0;
    style.first_line = 0;
    /* Paper cannot scroll: a montage too long for it is shrunk, and its sensitivity kept true. */
    double zoom = fmin(1, (height - HEADING_HEIGHT) / (MIN_PITCH * (printout->derivations->len + 3.0)));
    style.units_per_mm /= zoom;
    g_autoptr(TwPage) page =
        tw_page_new(printout->recording, printout->derivations, printout->start_s + number * style.duration_s,
                    &style, width / zoom, height / zoom - HEADING_HEIGHT, error);
    if (!page)
        return FALSE;
    cairo_save(cr);
    cairo_scale(cr, zoom, zoom);
    cairo_translate(cr, 0, HEADING_HEIGHT);
    tw_page_draw(cr, theme, page, printout->highlights);
    draw_heading(cr, theme, printout, page);
    cairo_restore(cr);
    return TRUE;
}

static gboolean draw_sheaf(cairo_t *cr, double width, double height, Sheaf *sheaf)
{
    cairo_translate(cr, MARGIN, MARGIN);
    for (guint i = 0; i < sheaf->n_pages; i++) {
        if (i > 0)
            cairo_show_page(cr);
        if (!tw_progress_step(sheaf->progress, (double)i / sheaf->n_pages, &sheaf->error) ||
            !tw_printout_draw(cr, sheaf->printout, i, width - 2 * MARGIN, height - 2 * MARGIN, &sheaf->error))
            return FALSE;
    }
    return TRUE;
}

static void draw_or_spoil(cairo_t *cr, double width, double height, gpointer sheaf)
{
    /* A matrix without an inverse puts Cairo in error, so that no file is written. */
    if (!draw_sheaf(cr, width, height, sheaf))
        cairo_scale(cr, 0, 0);
}

gboolean tw_printout_save(const TwPrintout *printout, guint n_pages, const char *path,
                          const TwProgress *progress, GError **error)
{
    Sheaf sheaf = {printout, n_pages, progress, NULL};
    if (tw_figure_save(path, TW_A4_LONG, TW_A4_SHORT, draw_or_spoil, &sheaf, error))
        return TRUE;
    if (sheaf.error) {
        g_clear_error(error);
        g_propagate_error(error, sheaf.error);
    }
    return FALSE;
}
