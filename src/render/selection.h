/* The reader's cursor or measured span on a page, with its readout. */
#pragma once

#include "analysis/caliper/caliper.h"
#include "render/page.h"

/* `caliper` measures the selection on `line`; they are NULL and -1 for a selection across all lines. */
void tw_selection_draw(cairo_t *cr, const TwTheme *theme, const TwPage *page, const TwHighlight *selection,
                       int line, const TwCaliper *caliper);

/* "240 ms" or "2.35 s". */
char *tw_format_duration(double duration_s);
/* To about three digits, with a true minus sign: "−85.2 µV". */
char *tw_format_amplitude(double value, const char *unit);
