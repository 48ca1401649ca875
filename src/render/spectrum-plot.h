/* Spectra over the named bands of the EEG. */
#pragma once

#include "render/theme.h"

#define TW_SPECTRUM_MAX_CURVES 4

typedef struct {
    const char *label;    /* for the legend; may be NULL */
    const double *values; /* bin i lies at i * bin_hz */
    gsize n_bins;
    double bin_hz;
    TwColour colour; /* zeroed for the theme's own; curves also differ by dash */
} TwSpectrumCurve;

typedef struct {
    TwSpectrumCurve curves[TW_SPECTRUM_MAX_CURVES];
    guint n_curves;
    const char *unit;                  /* of the values, such as "µV²" */
    double max_hz;                     /* 0 for 30 */
    double max_value;                  /* 0 to fit the curves */
    double shade_from_hz, shade_to_hz; /* a band to stress; both 0 for none */
    double peak_hz;                    /* marked and labelled; 0 for none */
} TwSpectrumPlot;

void tw_spectrum_plot_draw(cairo_t *cr, const TwTheme *theme, const TwSpectrumPlot *plot, double x, double y,
                           double width, double height);
