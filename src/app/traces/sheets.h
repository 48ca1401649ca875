/* Pages rasterised for the screen: the one shown, and those likely to be wanted next, drawn on a worker. */
#pragma once

#include "render/page.h"

#include <gtk/gtk.h>

#define TW_MAX_SHEETS 5

/* Orders differ by recording, start, box, theme, origin and first line. After any other change, clear all. */
typedef struct {
    TwRecording *recording;
    GPtrArray *derivations;
    TwPageStyle style;
    double start_s;
    int width, height, scale;
    const TwTheme *theme;
} TwSheetOrder;

typedef struct {
    TwSheetOrder order;
    TwPage *page; /* NULL on failure */
    GError *error;
    cairo_surface_t *image;
    GskRenderNode *node;
} TwSheet;

typedef struct TwSheets TwSheets;

TwSheets *tw_sheets_new(void);
void tw_sheets_free(TwSheets *sheets);
void tw_sheets_clear(TwSheets *sheets);

/* Draws it now unless it is ready. Borrowed until the next call of any function here. */
const TwSheet *tw_sheets_get(TwSheets *sheets, const TwSheetOrder *order);
/* Drops every other sheet, and prepares these, in order. */
void tw_sheets_keep(TwSheets *sheets, const TwSheetOrder *orders, guint n_orders);
