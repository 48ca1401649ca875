/* The standard's reasons, drawn over the traces of a case that has been scored. */
#pragma once

#include "render/page.h"
#include "study/teaching/shown-case.h"

void tw_case_overlay_draw(cairo_t *cr, const TwTheme *theme, const TwPage *page, const TwShownCase *shown);
