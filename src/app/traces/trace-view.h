/* A page of any recording, with its neighbours prepared ahead. The wheel scrolls; dragging measures; a click
 * on a line's name picks it for a sensitivity of its own. It shows no annotation or file name by itself.
 *
 * Property: "settings" (TwTraceSettings; it starts with defaults of its own).
 * Signals:
 *   "moved" ()                                                   another start or page length
 *   "channel-clicked" (const char *channel, double time_s)
 *   "span-selected" (const char *channel, double start_s, double duration_s)   at the end of a drag
 *   "selection-changed" ()
 *   "pointed" (double time_s)                                    the pointer moved over the traces
 *   "failed" (const GError *error, as a pointer)                 the page could not be read, and says so */
#pragma once

#include "analysis/caliper/caliper.h"
#include "app/traces/trace-settings.h"

#include <adwaita.h>

#define TW_TYPE_TRACE_VIEW (tw_trace_view_get_type())
G_DECLARE_FINAL_TYPE(TwTraceView, tw_trace_view, TW, TRACE_VIEW, GtkWidget)

/* `settings` may be NULL. */
GtkWidget *tw_trace_view_new(TwTraceSettings *settings);
TwTraceSettings *tw_trace_view_get_settings(TwTraceView *self);

/* Shows the page that begins at `start_s`, moved to fit the recording, and lifts any range. Highlights stay
 * until they are replaced. `recording` may be NULL. */
void tw_trace_view_show(TwTraceView *self, TwRecording *recording, double start_s);
/* Draws a page on a worker, so that tw_trace_view_show() with the same two arguments costs nothing. */
void tw_trace_view_prepare(TwTraceView *self, TwRecording *recording, double start_s);
/* The start of a page that has `time_s` near its middle. */
double tw_trace_view_start_around(TwTraceView *self, double time_s);

TwRecording *tw_trace_view_get_recording(TwTraceView *self);
double tw_trace_view_get_start(TwTraceView *self);
void tw_trace_view_set_start(TwTraceView *self, double start_s);
/* Keeps the reader from scrolling beyond a span. */
void tw_trace_view_set_range(TwTraceView *self, double start_s, double end_s);

/* No clock time, and seconds counted from the start last given to tw_trace_view_show(). */
void tw_trace_view_set_blind(TwTraceView *self, gboolean blind);

/* Both copy, and replace what was there. NULL clears. */
void tw_trace_view_set_highlights(TwTraceView *self, const GArray *highlights);
void tw_trace_view_set_highlight(TwTraceView *self, const TwHighlight *highlight);

/* Draws over the traces, clipped to them: place things with tw_page_line_for(), tw_page_x(), tw_page_y() and
 * tw_page_value(). Call gtk_widget_queue_draw() when what it draws has changed. */
typedef void (*TwOverlayFunc)(cairo_t *cr, const TwTheme *theme, const TwPage *page, gpointer data);
void tw_trace_view_set_overlay(TwTraceView *self, TwOverlayFunc overlay, gpointer data);

/* What is shown now, borrowed until anything changes. NULL without a recording or a size, or on failure. */
const TwPage *tw_trace_view_get_page(TwTraceView *self);

/* The span last dragged or the moment last clicked, with its channel; NULL when there is none. */
const TwHighlight *tw_trace_view_get_selection(TwTraceView *self);
void tw_trace_view_set_selection(TwTraceView *self, const TwHighlight *selection);
/* Lets go of the selection and the picked line, as Escape does. */
void tw_trace_view_clear_picks(TwTraceView *self);
/* The selection measured on its line, borrowed until anything changes; NULL when it has no line. */
const TwCaliper *tw_trace_view_get_caliper(TwTraceView *self);

/* Gives `host`, an ancestor, the actions "traces.*" and their keys, which work while it is on screen wherever
 * the focus is, except in text fields, lists and menus: Page Up and Down, the arrows, Home, End, M, Shift+M,
 * + and - (page length), Ctrl+Up and Down (pick a line), Shift+arrows (a cursor), Ctrl+Shift+arrows
 * (measure). */
void tw_trace_view_add_keys(TwTraceView *self, GtkWidget *host);
