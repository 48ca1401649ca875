/* Cairo drawings in the window, in its light or dark colours. */
#pragma once

#include "render/theme.h"

#include <adwaita.h>

/* The theme that matches the window now. */
const TwTheme *tw_screen_theme(void);

typedef void (*TwCanvasFunc)(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data);

/* A drawing area that is drawn again when the theme changes. `name` is its accessible name. */
GtkWidget *tw_canvas_new(const char *name, int min_width, int min_height, TwCanvasFunc draw, gpointer data);
/* The same for a GtkDrawingArea of a template. */
void tw_canvas_attach(GtkDrawingArea *area, TwCanvasFunc draw, gpointer data);

/* Takes over an image that will not change again. GTK's Cairo renderer shows it faster than a texture. */
GskRenderNode *tw_image_node_new(cairo_surface_t *image, int width, int height);
