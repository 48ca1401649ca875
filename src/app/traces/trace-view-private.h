#pragma once

#include "app/traces/sheets.h"
#include "app/traces/trace-view.h"

struct _TwTraceView {
    GtkWidget parent;
    TwTraceSettings *settings;
    TwRecording *recording;
    GPtrArray *derivations;
    double start_s, length_s;
    double last_step_s; /* the likeliest next one */
    TwSpan range;
    gboolean blind;
    double origin_s;
    guint first_line;

    TwSheets *sheets;
    TwRecording *upcoming; /* from tw_trace_view_prepare() */
    double upcoming_start_s;
    guint prepare_source;
    gboolean failure_told;

    GArray *highlights;
    TwOverlayFunc overlay;
    gpointer overlay_data;
    GArray *selection; /* of one TwHighlight, or empty */
    TwCaliper *caliper;
    char *picked_line;

    double anchor_s; /* the fixed end of a span being dragged or extended */
    char *drag_channel;
    gboolean dragging;
    double pointer_x, wheel_notches;
};

/* Moves no farther than the recording and the range allow. */
void tw_trace_view_move(TwTraceView *self, double by_s);
void tw_trace_view_scroll_lines(TwTraceView *self, int by);
/* Of the picked line, or else of all. */
void tw_trace_view_step_sensitivity(TwTraceView *self, int direction);
/* NULL picks none. */
void tw_trace_view_pick_line(TwTraceView *self, const char *name);
/* From `anchor_s` to `time_s`. */
void tw_trace_view_select_to(TwTraceView *self, const char *channel, double time_s);

/* The sheet for the present state, or NULL without a recording or a size. */
const TwSheet *tw_trace_view_get_sheet(TwTraceView *self);
void tw_trace_view_prepare_soon(TwTraceView *self);

void tw_trace_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot);
void tw_trace_view_init_pointer(TwTraceView *self);
