#include "render/overview-strip.h"

#include "render/page-draw.h"
#include "render/text.h"

#include <glib/gi18n.h>
#include <math.h>

#define LANE_HEIGHT (TW_STRIP_TOP - 5) /* clear of the page's frame */
#define TOP TW_STRIP_TOP
#define MIN_TIME_SPACING 90
#define DEPTH_DB 22
#define HISTOGRAM_FLOOR_DB (-120)
#define HISTOGRAM_SIZE 280 /* decibels */

/* Tilting the spectrum against its fall with frequency lets rhythms stand out. */
static double tilted_db(const TwSpectrogramColumn *column, guint row, int bin)
{
    static const float tilt_db[TW_SPECTROGRAM_BINS] = {
        0,     3.0F,  4.8F,  6.0F,  7.0F,  7.8F,  8.5F,  9.0F,  9.5F,  10.0F, 10.4F, 10.8F,
        11.1F, 11.5F, 11.8F, 12.0F, 12.3F, 12.6F, 12.8F, 13.0F, 13.2F, 13.4F, 13.6F, 13.8F};
    return column->level_db[row][bin] + tilt_db[bin];
}

/* One scale for both sides, whose top leaves out the loudest two hundredth. */
static double top_of_scale_db(const TwSpectrogram *spectrogram, const TwSpectrogramColumn *columns)
{
    guint counts[HISTOGRAM_SIZE] = {0}, total = 0;
    for (guint i = 0; i < spectrogram->n_columns; i++) {
        for (guint row = 0; row < spectrogram->n_rows; row++) {
            for (int bin = 0; bin < TW_SPECTROGRAM_BINS && !isnan(columns[i].level_db[row][0]);
                 bin++, total++)
                counts[(int)fmin(fmax(tilted_db(&columns[i], row, bin) - HISTOGRAM_FLOOR_DB, 0),
                                 HISTOGRAM_SIZE - 1)]++;
        }
    }
    int level = HISTOGRAM_SIZE - 1;
    for (guint above = counts[level]; level > 0 && above <= total / 200; above += counts[level])
        level--;
    return level + 1 + HISTOGRAM_FLOOR_DB;
}

/* Each pixel shows the loudest of its columns, so that a short burst is not averaged away. */
static void paint_row(cairo_t *cr, const TwTheme *theme, const TwSpectrogram *spectrogram,
                      const TwSpectrogramColumn *columns, guint row, double top_db, cairo_rectangle_t box)
{
    guint32 palette[256];
    for (int i = 0; i < 256; i++)
        palette[i] = tw_colour_pixel(tw_colour_heat(i / 255.0));
    guint32 blank = tw_colour_pixel(tw_colour_mix(theme->panel, theme->grid, 0.35));
    int width = (int)box.width;
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, TW_SPECTROGRAM_BINS);
    guint32 *pixels = (guint32 *)cairo_image_surface_get_data(image);
    gsize stride = cairo_image_surface_get_stride(image) / sizeof *pixels;
    double per_pixel = tw_recording_duration_s(spectrogram->recording) / spectrogram->column_s / width;
    for (int x = 0; x < width; x++) {
        guint first = (guint)(x * per_pixel),
              end = MIN(MAX((guint)((x + 1) * per_pixel), first + 1), spectrogram->n_columns);
        for (int bin = 0; bin < TW_SPECTROGRAM_BINS; bin++) {
            double level_db = NAN;
            for (guint i = first; i < end; i++)
                level_db = fmax(level_db, tilted_db(&columns[i], row, bin));
            pixels[(TW_SPECTROGRAM_BINS - 1 - bin) * stride + x] =
                isnan(level_db) ? blank
                                : palette[(int)CLAMP(255 + (level_db - top_db) * 255 / DEPTH_DB, 0, 255)];
        }
    }
    cairo_surface_mark_dirty(image);
    cairo_save(cr);
    cairo_translate(cr, box.x, box.y);
    cairo_scale(cr, 1, box.height / TW_SPECTROGRAM_BINS);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);
}

static void draw_rows(cairo_t *cr, const TwTheme *theme, const TwSpectrogram *spectrogram,
                      const TwSpectrogramColumn *columns, double width)
{
    double top_db = top_of_scale_db(spectrogram, columns),
           height = floor((TW_STRIP_BOTTOM - TOP + 1.0) / spectrogram->n_rows) - 1;
    for (guint row = 0; row < spectrogram->n_rows; row++) {
        cairo_rectangle_t box = {TW_STRIP_LEFT, TOP + row * (height + 1), width, height};
        paint_row(cr, theme, spectrogram, columns, row, top_db, box);
        const char *name = spectrogram->n_rows == 1 ? _("EEG") : row == 0 ? _("Left") : _("Right");
        tw_set_colour(cr, theme->sides[spectrogram->n_rows == 1 ? TW_MIDLINE : row]);
        tw_text_draw(cr,
                     (TwTextStyle){.size = 11, .align_x = 1, .align_y = 0.5, .max_width = TW_STRIP_LEFT - 9},
                     TW_STRIP_LEFT - 7, box.y + height / 2, name);
    }
    g_autofree char *highest = g_strdup_printf(_("%g Hz"), (double)TW_SPECTROGRAM_BINS);
    g_autofree char *lowest = g_strdup_printf(_("%g Hz"), 1.0);
    tw_set_colour(cr, theme->dim);
    tw_text_draw(cr, (TwTextStyle){.size = 9, .align_y = 0.5}, TW_STRIP_LEFT + width + 5, TOP + 4, highest);
    tw_text_draw(cr, (TwTextStyle){.size = 9, .align_y = 0.5}, TW_STRIP_LEFT + width + 5, TOP + height - 4,
                 lowest);
}

static void draw_times(cairo_t *cr, const TwTheme *theme, double duration_s, double width)
{
    static const double steps_s[] = {1,   2,    5,    10,   30,    60,    120,  300,
                                     600, 1800, 3600, 7200, 21600, 43200, 86400};
    double least_s = duration_s * MIN_TIME_SPACING / width, step_s = 86400 * ceil(least_s / 86400);
    for (gsize i = G_N_ELEMENTS(steps_s); i > 0 && steps_s[i - 1] >= least_s; i--)
        step_s = steps_s[i - 1];
    tw_set_colour(cr, theme->dim);
    for (int i = 0; i * step_s < duration_s; i++) {
        double x = floor(TW_STRIP_LEFT + width * i * step_s / duration_s);
        g_autofree char *text = tw_format_elapsed(i * step_s, 0);
        cairo_rectangle(cr, x, TW_STRIP_BOTTOM, 1, 7);
        cairo_fill(cr);
        tw_text_draw(cr, (TwTextStyle){.size = 10}, x + 3, TW_STRIP_BOTTOM + 4, text);
    }
}

/* The engine's events are shorter ticks, so that colour is not all that tells them from marks. */
static void draw_events(cairo_t *cr, const TwTheme *theme, const GArray *events, double duration_s,
                        double width)
{
    for (TwHighlightKind kind = TW_HIGHLIGHT_NOTE; kind > TW_HIGHLIGHT_CASE; kind--) {
        double height = kind == TW_HIGHLIGHT_ENGINE ? LANE_HEIGHT - 3 : LANE_HEIGHT, last_from = -1,
               last_to = -1;
        for (guint i = 0; i < events->len; i++) {
            const TwHighlight *event = &g_array_index(events, TwHighlight, i);
            double from = floor(CLAMP(width * event->start_s / duration_s, 0, width - 2));
            double to =
                fmax(floor(fmin(width * (event->start_s + event->duration_s) / duration_s, width)), from + 2);
            if (event->kind != kind || (from >= last_from && to <= last_to))
                continue;
            cairo_rectangle(cr, TW_STRIP_LEFT + from, 1 + LANE_HEIGHT - height, 2, height);
            cairo_rectangle(cr, TW_STRIP_LEFT + from, LANE_HEIGHT - 1, to - from, 2);
            last_from = from;
            last_to = to;
        }
        tw_set_colour(cr, tw_highlight_colour(theme, kind));
        cairo_fill(cr);
    }
}

void tw_overview_strip_draw(cairo_t *cr, const TwTheme *theme, const TwSpectrogram *spectrogram,
                            const TwSpectrogramColumn *columns, const GArray *events, double width)
{
    double duration_s = tw_recording_duration_s(spectrogram->recording),
           inner = floor(width - TW_STRIP_LEFT - TW_STRIP_RIGHT);
    tw_set_colour(cr, theme->background);
    cairo_paint(cr);
    if (inner < 4 || duration_s <= 0)
        return;
    draw_rows(cr, theme, spectrogram, columns, inner);
    draw_times(cr, theme, duration_s, inner);
    draw_events(cr, theme, events, duration_s, inner);
}
