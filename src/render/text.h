/* Plain text on Cairo, never markup, in the current source colour. */
#pragma once

#include <pango/pangocairo.h>

/* A zeroed style is 12 units high, with its top left corner at the point given. */
typedef struct {
    double size;
    gboolean bold;
    double align_x, align_y; /* which part lies at the point: 0 left or top, 0.5 centre, 1 right or bottom */
    double max_width;        /* longer text ends in an ellipsis; 0 for no limit */
    gboolean wrap;           /* breaks lines at max_width instead */
} TwTextStyle;

typedef struct {
    double width, height;
} TwTextSize;

TwTextSize tw_text_draw(cairo_t *cr, TwTextStyle style, double x, double y, const char *text);
TwTextSize tw_text_measure(cairo_t *cr, TwTextStyle style, const char *text);

/* "1:05", "1:02:05" or, with decimals, "1:05.25". */
char *tw_format_elapsed(double time_s, guint decimals);
/* The time of day `time_s` after `start`, as "14:03:22". */
char *tw_format_clock(GDateTime *start, double time_s);
/* Seconds from "65", "1:05", "1:02:05" or "1:05,25"; NAN for anything else. */
double tw_parse_elapsed(const char *text);
