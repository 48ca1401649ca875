/* Pages on paper, each under a heading that names the recording and the settings. */
#pragma once

#include "render/page.h"

typedef struct {
    TwRecording *recording;
    GPtrArray *derivations;
    const char *montage_title;
    TwPageStyle style;
    double start_s;     /* of page 0 */
    GArray *highlights; /* may be NULL */
    gboolean anonymous; /* no file name, date or clock time */
} TwPrintout;

gboolean tw_printout_draw(cairo_t *cr, const TwPrintout *printout, guint number, double width, double height,
                          GError **error);
/* On A4, as PDF, SVG or PNG by the extension. Only a PDF holds more than one page. */
gboolean tw_printout_save(const TwPrintout *printout, guint n_pages, const char *path,
                          const TwProgress *progress, GError **error);

/* "1–70 Hz, notch 50 Hz". */
char *tw_format_filters(const TwFilterSettings *filters);
