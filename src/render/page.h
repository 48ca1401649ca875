/* A page of EEG: the filtered lines of a montage over a span of time, laid out in a box. */
#pragma once

#include "montage/montage.h"
#include "montage/stretch.h"
#include "render/highlight.h"
#include "render/theme.h"

#define TW_PAGE_MIN_S 1.0
#define TW_PAGE_MAX_S 120.0
#define TW_SENSITIVITY_MIN 0.1
#define TW_SENSITIVITY_MAX 10000.0
#define TW_UNITS_PER_MM (96 / 25.4)

typedef struct {
    double duration_s;
    TwFilterSettings filters;
    double uv_per_mm;
    GHashTable *own_uv_per_mm; /* line name to double, for lines set apart; may be NULL; never modified */
    double units_per_mm;
    double pen_width;
    gboolean positive_up;
    gboolean plain; /* no tint by side */
    gboolean blind; /* no clock time, and seconds counted from origin_s */
    double origin_s;
    guint first_line; /* where more lines exist than fit */
} TwPageStyle;

/* 10 s, 1 to 70 Hz, 7 uV/mm, negative up. */
TwPageStyle tw_page_style_default(void);

typedef struct {
    const TwDerivation *derivation;
    const TwTrace *trace;
    double baseline;    /* its y */
    double centre;      /* the value drawn at the baseline: 0 for high-passed voltages */
    double uv_per_mm;   /* in the signal's own unit, where it is no voltage */
    gboolean own_scale; /* not at the page's sensitivity */
} TwPageLine;

/* Read-only once made. */
typedef struct {
    TwRecording *recording;
    GPtrArray *derivations;
    TwStretch *stretch;
    TwPageStyle style;
    double start_s;
    double width, height;
    double left, top, right, bottom; /* the area of the traces; names lie left of it and times below */
    double pitch;                    /* between two lines of a chain */
    guint n_lines;                   /* those that fit, from style.first_line on */
    TwPageLine *lines;
} TwPage;

/* Reads and lays out; safe on any thread. `derivations` comes from tw_montage_resolve(), and is referenced.
 */
TwPage *tw_page_new(TwRecording *recording, GPtrArray *derivations, double start_s, const TwPageStyle *style,
                    double width, double height, GError **error);
void tw_page_free(TwPage *page);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwPage, tw_page_free)

double tw_page_x(const TwPage *page, double time_s);
double tw_page_time_at(const TwPage *page, double x);
double tw_page_y(const TwPage *page, guint line, double value_uv);
/* The drawn value at the sample nearest a time; NAN where there is none. */
double tw_page_value(const TwPage *page, guint line, double time_s);
/* The least and greatest drawn value in a span. FALSE when it holds none. */
gboolean tw_page_extremes(const TwPage *page, guint line, double start_s, double end_s, double *low,
                          double *high);

/* Of a line's values, as people write it: "µV". */
const char *tw_page_unit(const TwPage *page, guint line);

/* Each gives an index into `lines`, or -1. */
int tw_page_find_line(const TwPage *page, const char *name);
int tw_page_line_at(const TwPage *page, double x, double y);
/* The line that shows `channel` best over a span, as TwHighlight describes. */
int tw_page_line_for(const TwPage *page, const char *channel, double start_s, double end_s);

/* The next sensitivity on the ladder 1, 1.5, 2, 3, 5, 7, 10 and so on, upwards or downwards. */
double tw_sensitivity_step(double uv_per_mm, int direction);
