#include "render/figure.h"

#include "formats/file.h"
#include "runtime/warnings.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>

#define POINTS_PER_UNIT 0.75
#define PIXELS_PER_UNIT 2.0

static cairo_status_t append_bytes(void *bytes, const unsigned char *data, unsigned int length)
{
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *surface_for(const char *path, double width, double height, GByteArray *bytes)
{
    double width_pt = width * POINTS_PER_UNIT, height_pt = height * POINTS_PER_UNIT;
    if (tw_file_has_extension(path, ".pdf"))
        return cairo_pdf_surface_create_for_stream(append_bytes, bytes, width_pt, height_pt);
    if (tw_file_has_extension(path, ".svg")) {
        cairo_surface_t *surface =
            cairo_svg_surface_create_for_stream(append_bytes, bytes, width_pt, height_pt);
        cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
        return surface;
    }
    if (tw_file_has_extension(path, ".png"))
        return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)ceil(width * PIXELS_PER_UNIT),
                                          (int)ceil(height * PIXELS_PER_UNIT));
    return NULL;
}

gboolean tw_figure_save(const char *path, double width, double height, TwDrawFunc draw, gpointer data,
                        GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    g_autofree char *name = g_filename_display_name(path);
    cairo_surface_t *surface = surface_for(path, width, height, bytes);
    if (!surface)
        return tw_refuse(error, _("%s: a figure’s name must end in .pdf, .svg or .png."), name);

    gboolean is_image = cairo_surface_get_type(surface) == CAIRO_SURFACE_TYPE_IMAGE;
    double scale = is_image ? PIXELS_PER_UNIT : POINTS_PER_UNIT;
    cairo_t *cr = cairo_create(surface);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    cairo_set_source_rgb(cr, 0, 0, 0);
    cairo_scale(cr, scale, scale);
    draw(cr, width, height, data);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);

    if (status == CAIRO_STATUS_SUCCESS && is_image)
        status = cairo_surface_write_to_png_stream(surface, append_bytes, bytes);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS)
        return tw_refuse(error, _("%s could not be drawn: %s."), name, cairo_status_to_string(status));
    return tw_file_write(path, bytes->data, bytes->len, error);
}
