/* The colours of everything that is drawn with Cairo. Sizes everywhere in render/ are in user units:
 * logical pixels on screen, and 1/96 inch on paper. */
#pragma once

#include <cairo.h>
#include <glib.h>

#define TW_N_SERIES 8

typedef struct {
    double red, green, blue, alpha;
} TwColour;

typedef struct {
    gboolean dark;
    TwColour background;
    TwColour panel;            /* a quiet fill: margins, bands, gaps */
    TwColour ink, dim;         /* text, and secondary text or axes */
    TwColour grid, faint_grid; /* major and minor lines */
    TwColour sides[3];         /* by TwSide: left, right, midline */
    TwColour ecg, other;       /* lines that are not EEG */
    TwColour highlight;        /* the yellow of an event to score; opaque here */
    TwColour accent, good, warning, bad;
    TwColour series[TW_N_SERIES]; /* told apart under colour blindness too */
} TwTheme;

typedef enum { TW_THEME_LIGHT, TW_THEME_DARK, TW_THEME_PRINT } TwThemeKind;

const TwTheme *tw_theme(TwThemeKind kind);

void tw_set_colour(cairo_t *cr, TwColour colour);
TwColour tw_colour_faded(TwColour colour, double alpha);
TwColour tw_colour_mix(TwColour from, TwColour to, double share);
/* From dark blue at 0 to yellow at 1, rising steadily in lightness. */
TwColour tw_colour_heat(double level);

/* As an opaque pixel of a Cairo image. */
guint32 tw_colour_pixel(TwColour colour);

void tw_rounded_rectangle(cairo_t *cr, double x, double y, double width, double height, double radius);
