/* Draws a TwPage with its top left corner at the origin. */
#pragma once

#include "render/page.h"

/* All of it, as Cairo paths: for paper and for figures. `highlights` may be NULL. */
void tw_page_draw(cairo_t *cr, const TwTheme *theme, const TwPage *page, const GArray *highlights);

/* The fast way, for screens: background, grid and traces as a new image with `scale` pixels a unit. It draws
 * no text, so it suits any thread; finish it with tw_page_draw_labels(). */
void tw_page_rasterise(cairo_surface_t *image, const TwTheme *theme, const TwPage *page, int scale);
/* The image for a page of that size. */
cairo_surface_t *tw_page_image_new(double width, double height, int scale);
void tw_page_draw_labels(cairo_t *cr, const TwTheme *theme, const TwPage *page);

TwColour tw_page_line_colour(const TwTheme *theme, const TwPage *page, guint line);

void tw_page_draw_highlights(cairo_t *cr, const TwTheme *theme, const TwPage *page, const GArray *highlights);
/* Where a highlight lies. FALSE when it is off the page. */
gboolean tw_page_highlight_box(const TwPage *page, const TwHighlight *highlight, cairo_rectangle_t *box);
TwColour tw_highlight_colour(const TwTheme *theme, TwHighlightKind kind);
