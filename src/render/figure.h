/* Saves any Cairo drawing as a file. */
#pragma once

#include <cairo.h>
#include <gio/gio.h>

#define TW_FIGURE_EXTENSIONS "pdf svg png"

/* A4 in user units of 1/96 inch. */
#define TW_A4_SHORT 793.7
#define TW_A4_LONG 1122.5

typedef void (*TwDrawFunc)(cairo_t *cr, double width, double height, gpointer data);

/* PDF, SVG or PNG by the extension of `path`, on white, replaced atomically. A PNG has two pixels a unit.
 * For a PDF, `draw` may call cairo_show_page() to go on to a further page. */
gboolean tw_figure_save(const char *path, double width, double height, TwDrawFunc draw, gpointer data,
                        GError **error);
