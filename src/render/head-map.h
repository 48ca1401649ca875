/* A value at each electrode, interpolated over the head as seen from above, nose up. */
#pragma once

#include "montage/stretch.h"
#include "render/theme.h"

typedef struct {
    double values[TW_N_ELECTRODES]; /* NAN where there is none: start from tw_head_map_empty() */
    gboolean is_signed;             /* blue below zero and red above; else from zero up in one colour */
    double limit;                   /* the value at the end of the colour scale; 0 for the largest present */
    const char *unit;               /* for the colour scale; NULL for no scale */
    TwElectrodeSet marked;          /* ringed, and named at any size */
} TwHeadMap;

TwHeadMap tw_head_map_empty(void);

/* A signed map of the scalp voltages at one moment, in uV against their mean. `filters` may be NULL. */
gboolean tw_head_map_read(TwHeadMap *map, TwRecording *recording, double time_s,
                          const TwFilterSettings *filters, GError **error);

/* Centred in the box. Contour lines, dashed below zero, carry the shape without colour. */
void tw_head_map_draw(cairo_t *cr, const TwTheme *theme, const TwHeadMap *map, double x, double y,
                      double width, double height);
