/* What the files that build and draw a chart share. */
#pragma once

#include "render/charts/chart.h"
#include "render/text.h"

#define TW_CHART_TEXT_SIZE 12

typedef struct {
    double x, y, low, high;
} TwChartPoint;

typedef struct {
    TwSeriesKind kind;
    char *name;
    gboolean reference;
    guint style; /* counts the series that are no reference */
    gsize count;
    GStrv labels; /* NULL, or one for each point */
    TwChartPoint points[];
} TwChartSeries;

typedef struct {
    double intercept, slope;
    char *label;
} TwChartGuide;

typedef struct {
    char *label;
    double low, high; /* NAN where the data decide */
    gboolean logarithmic, whole;
    GStrv names; /* of categories, or of a matrix's columns or rows */
    guint n_names;
} TwChartAxis;

struct TwChart {
    char *title;
    TwChartAxis axes[2];
    GPtrArray *series;
    GArray *guides;
    guint n_styles;
    gboolean sideways;

    double *cells; /* NULL unless it is a matrix */
    int decimals;
    double lightest, darkest;
    gboolean mark_diagonal;

    GArray *gauges; /* TwGauge; NULL unless it is a chart of those */
    GStrv keys;     /* their legend: the bar, the target and the interval */
};

/* An axis as it is drawn. */
#define TW_MAX_TICKS 24
typedef struct {
    double low, high;
    gboolean logarithmic;
    double from, to; /* where `low` and `high` lie on the page */
    guint n_ticks;
    double ticks[TW_MAX_TICKS];
    int decimals;
} TwRuler;

/* Spans the data with round ticks, about `wanted_ticks` of them. The caller sets `from` and `to`. */
TwRuler tw_ruler_new(const TwChart *chart, TwAxis axis, double wanted_ticks);
double tw_ruler_place(const TwRuler *ruler, double value);
char *tw_ruler_label(const TwRuler *ruler, guint tick);

/* Where the data go. */
typedef struct {
    const TwChart *chart;
    cairo_t *cr;
    const TwTheme *theme;
    TwRuler rulers[2];
} TwPlot;

void tw_plot_series(const TwPlot *plot);
void tw_plot_guides(const TwPlot *plot);
/* A sample of the series for the legend, 22 units wide, from x and centred on y. */
void tw_plot_key(const TwPlot *plot, const TwChartSeries *series, double x, double y);

double tw_matrix_height(const TwChart *chart, double width);
void tw_matrix_draw(const TwChart *chart, cairo_t *cr, const TwTheme *theme, double width, double height);

double tw_gauges_height(const TwChart *chart);
void tw_gauges_draw(const TwChart *chart, cairo_t *cr, const TwTheme *theme, double width, double height);

/* Text read from the bottom up, with the point at its start (align 0), middle or end, and centred across. */
void tw_chart_upright_text(cairo_t *cr, TwTextStyle style, double x, double y, const char *text);
double tw_chart_widest(cairo_t *cr, const TwChartAxis *axis);
