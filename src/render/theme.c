#include "render/theme.h"

#include <math.h>

#define RGB(hex)                                                                                             \
    {                                                                                                        \
        ((hex) >> 16) / 255.0, (((hex) >> 8) & 0xff) / 255.0, ((hex)&0xff) / 255.0, 1                        \
    }

/* The series follow Okabe and Ito's palette for colour-blind readers. */
#define ON_WHITE                                                                                             \
    .ink = RGB(0x1f2328), .dim = RGB(0x656b73), .grid = RGB(0xcfd4da), .faint_grid = RGB(0xeef0f2),          \
    .sides = {RGB(0x153e8a), RGB(0x8f1d21), RGB(0x22262b)}, .ecg = RGB(0x1d6b45), .other = RGB(0x5c4a7d),    \
    .highlight = RGB(0xf5c211), .accent = RGB(0x1c71d8), .good = RGB(0x1b8553), .warning = RGB(0xb25f00),    \
    .bad = RGB(0xc01c28), .series = {RGB(0x0072b2), RGB(0xd55e00), RGB(0x009e73), RGB(0xcc79a7),             \
                                     RGB(0xe69f00), RGB(0x56b4e9), RGB(0x6b4c9a), RGB(0x666666)}

static const TwTheme themes[] = {
    [TW_THEME_LIGHT] = {.background = RGB(0xffffff), .panel = RGB(0xf4f5f6), ON_WHITE},
    [TW_THEME_PRINT] = {.background = RGB(0xffffff), .panel = RGB(0xf7f7f7), ON_WHITE},
    [TW_THEME_DARK] = {.dark = TRUE,
                       .background = RGB(0x1b1c1f),
                       .panel = RGB(0x26272b),
                       .ink = RGB(0xeceef0),
                       .dim = RGB(0xa2a8b0),
                       .grid = RGB(0x43464d),
                       .faint_grid = RGB(0x27292d),
                       .sides = {RGB(0x9cc4ff), RGB(0xffab9e), RGB(0xdfe2e6)},
                       .ecg = RGB(0x86dba9),
                       .other = RGB(0xc9b3f0),
                       .highlight = RGB(0xf6d32d),
                       .accent = RGB(0x78aeed),
                       .good = RGB(0x78e0a4),
                       .warning = RGB(0xffbe6f),
                       .bad = RGB(0xff7b63),
                       .series = {RGB(0x56b4e9), RGB(0xff8f4d), RGB(0x33c99b), RGB(0xe69cc4), RGB(0xf0c44c),
                                  RGB(0xa8dcf7), RGB(0xb49be0), RGB(0xb0b0b0)}},
};

const TwTheme *tw_theme(TwThemeKind kind)
{
    return &themes[kind];
}

void tw_set_colour(cairo_t *cr, TwColour colour)
{
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha);
}

TwColour tw_colour_faded(TwColour colour, double alpha)
{
    colour.alpha *= alpha;
    return colour;
}

TwColour tw_colour_mix(TwColour from, TwColour to, double share)
{
    return (TwColour){from.red + (to.red - from.red) * share, from.green + (to.green - from.green) * share,
                      from.blue + (to.blue - from.blue) * share,
                      from.alpha + (to.alpha - from.alpha) * share};
}

TwColour tw_colour_heat(double level)
{
    static const TwColour stops[] = {RGB(0x141238), RGB(0x39468c), RGB(0x25868e), RGB(0x5cc466),
                                     RGB(0xfbe93a)};
    const int last = G_N_ELEMENTS(stops) - 1;
    double position = fmin(fmax(level, 0), 1) * last;
    int below = MIN((int)position, last - 1);
    return tw_colour_mix(stops[below], stops[below + 1], position - below);
}

void tw_rounded_rectangle(cairo_t *cr, double x, double y, double width, double height, double radius)
{
    radius = fmin(radius, fmin(width, height) / 2);
    cairo_new_sub_path(cr);
    cairo_arc(cr, x + width - radius, y + radius, radius, -G_PI_2, 0);
    cairo_arc(cr, x + width - radius, y + height - radius, radius, 0, G_PI_2);
    cairo_arc(cr, x + radius, y + height - radius, radius, G_PI_2, G_PI);
    cairo_arc(cr, x + radius, y + radius, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(cr);
}

guint32 tw_colour_pixel(TwColour colour)
{
    return 0xff000000 | (guint32)lround(255 * colour.red) << 16 | (guint32)lround(255 * colour.green) << 8 |
           (guint32)lround(255 * colour.blue);
}
