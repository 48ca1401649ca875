/* Charts on Cairo, for screen and paper alike. A chart copies all that it is given; text is never markup.
 * Series differ in marker, dash or hatching as well as in colour. It may be built on any thread. */
#pragma once

#include "render/theme.h"

#include <gio/gio.h>

typedef struct TwChart TwChart;

typedef enum { TW_AXIS_X, TW_AXIS_Y } TwAxis;

typedef enum {
    TW_SERIES_LINE,   /* with markers when the points are few; `low` and `high` give a band */
    TW_SERIES_POINTS, /* `low` and `high` give whiskers */
    TW_SERIES_BARS,
} TwSeriesKind;

/* Points that are not finite are left out, and break a line. */
typedef struct {
    TwSeriesKind kind;
    const char *name; /* for the legend; may be NULL */
    const double *x;  /* NULL for 0, 1, 2 and so on, which are the places of categories */
    const double *y;
    const double *low, *high; /* around y; may be NULL */
    gsize count;
    gboolean reference; /* what the others are compared with: drawn in the text's colour, hollow and dashed */
    const char *const *labels; /* for each point, written beside it where there is room; may be NULL */
} TwSeries;

/* Any of the texts may be NULL. */
TwChart *tw_chart_new(const char *title, const char *x_label, const char *y_label);
TwChart *tw_chart_ref(TwChart *chart);
void tw_chart_unref(TwChart *chart);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwChart, tw_chart_unref)

void tw_chart_add(TwChart *chart, const TwSeries *series);
/* A thin line y = intercept + slope * x: a level, or with (0, 1) the diagonal. `label` may be NULL. */
void tw_chart_add_guide(TwChart *chart, double intercept, double slope, const char *label);

/* Without this, an axis spans its data. NAN leaves that end to the data. */
void tw_chart_set_range(TwChart *chart, TwAxis axis, double low, double high);
void tw_chart_set_logarithmic(TwChart *chart, TwAxis axis);
void tw_chart_set_whole(TwChart *chart, TwAxis axis); /* ticks on whole numbers only */
/* Names the places 0, 1, 2 and so on of x. Series then stand side by side at each. */
void tw_chart_set_categories(TwChart *chart, const char *const *names, guint count);
/* Runs x down the left and y along the bottom, which suits long names: a coefficient plot, or bars in rows.
 */
void tw_chart_set_sideways(TwChart *chart);

typedef struct {
    const char *const *row_names, *const *column_names;
    guint n_rows, n_columns;
    const double *values; /* row by row; NAN for an empty cell */
    int decimals;
    double low, high; /* the values of the lightest and the darkest shade; both 0 for 0 and the largest */
    gboolean mark_diagonal; /* as in a confusion matrix */
} TwMatrixSpec;

/* Shaded cells with their numbers. `x_label` says what the columns are, `y_label` the rows. */
TwChart *tw_chart_new_matrix(const char *title, const char *x_label, const char *y_label,
                             const TwMatrixSpec *matrix);

typedef enum { TW_GAUGE_UNSURE, TW_GAUGE_GOOD, TW_GAUGE_LOW, TW_GAUGE_HIGH } TwGaugeState;

typedef struct {
    const char *name, *verdict;
    TwGaugeState state;
    double value, low, high; /* a bar from zero, and its 95% interval */
    double target;
} TwGauge;

/* A row for each gauge. The two names are for the legend. */
TwChart *tw_chart_new_gauges(const char *title, const char *label, const char *value_name,
                             const char *target_name, const TwGauge *gauges, guint count);

const char *tw_chart_title(const TwChart *chart); /* "" without one */
/* The height at which it reads well at this width, in pixels. */
double tw_chart_height(const TwChart *chart, double width);
/* Draws it without its title, from the origin. */
void tw_chart_draw(const TwChart *chart, cairo_t *cr, const TwTheme *theme, double width, double height);
/* Its content in words, for screen readers. */
char *tw_chart_describe(const TwChart *chart);
/* PDF, SVG or PNG by the extension, on white, with its title. */
gboolean tw_chart_save(const TwChart *chart, const char *path, GError **error);

/* With a true minus sign and never "−0.00"; a dash unless finite. */
char *tw_chart_number(double value, int decimals);
