#include "app/traces/trace-view-private.h"

#include <math.h>

#define DRAG_THRESHOLD 4
#define TOUCHPAD_NOTCH 25 /* pixels */

static double time_within(const TwPage *page, double x)
{
    return fmin(tw_page_time_at(page, CLAMP(x, page->left, page->right)),
                tw_recording_duration_s(page->recording));
}

static void on_drag_begin(TwTraceView *self, double x, double y)
{
    gtk_widget_grab_focus(GTK_WIDGET(self));
    g_clear_pointer(&self->drag_channel, g_free);
    self->dragging = FALSE;
    const TwPage *page = tw_trace_view_get_page(self);
    int line = page ? tw_page_line_at(page, x, y) : -1;
    if (line < 0)
        return;
    const char *name = page->lines[line].derivation->name;
    if (x < page->left || x > page->right) {
        tw_trace_view_pick_line(self, g_strcmp0(name, self->picked_line) == 0 ? NULL : name);
        return;
    }
    self->drag_channel = g_strdup(name);
    self->anchor_s = time_within(page, x);
}

static void on_drag_update(TwTraceView *self, double by_x, double by_y, GtkGestureDrag *drag)
{
    const TwPage *page = tw_trace_view_get_page(self);
    self->dragging |= fabs(by_x) >= DRAG_THRESHOLD;
    double from_x = 0;
    if (page && self->drag_channel && self->dragging && gtk_gesture_drag_get_start_point(drag, &from_x, NULL))
        tw_trace_view_select_to(self, self->drag_channel, time_within(page, from_x + by_x));
}

static void on_drag_end(TwTraceView *self, double by_x, double by_y, GtkGestureDrag *drag)
{
    on_drag_update(self, by_x, by_y, drag);
    g_autofree char *channel = g_steal_pointer(&self->drag_channel);
    const TwHighlight *selection = tw_trace_view_get_selection(self);
    if (channel && !self->dragging) {
        tw_trace_view_select_to(self, channel, self->anchor_s);
        g_signal_emit_by_name(self, "channel-clicked", channel, self->anchor_s);
    } else if (channel && selection) {
        g_signal_emit_by_name(self, "span-selected", channel, selection->start_s, selection->duration_s);
    }
}

static void on_motion(TwTraceView *self, double x, double y)
{
    /* GTK repeats the last position after each frame. */
    if (x == self->pointer_x)
        return;
    self->pointer_x = x;
    const TwPage *page = tw_trace_view_get_page(self);
    if (!page)
        return;
    gboolean on_traces = x >= page->left && x <= page->right;
    const char *shape = on_traces ? "crosshair" : "pointer";
    GdkCursor *cursor = gtk_widget_get_cursor(GTK_WIDGET(self));
    if (!cursor || !g_str_equal(gdk_cursor_get_name(cursor), shape))
        gtk_widget_set_cursor_from_name(GTK_WIDGET(self), shape);
    if (on_traces)
        g_signal_emit_by_name(self, "pointed", time_within(page, x));
}

static gboolean on_scroll(TwTraceView *self, double by_x, double by_y, GtkEventController *controller)
{
    gboolean smooth = gtk_event_controller_scroll_get_unit(GTK_EVENT_CONTROLLER_SCROLL(controller)) ==
                      GDK_SCROLL_UNIT_SURFACE;
    self->wheel_notches += (fabs(by_x) > fabs(by_y) ? by_x : by_y) / (smooth ? TOUCHPAD_NOTCH : 1);
    int notches = (int)self->wheel_notches;
    self->wheel_notches -= notches;
    if (notches == 0 || !self->recording)
        return TRUE;

    GdkModifierType held = gtk_event_controller_get_current_event_state(controller);
    /* Asking for the page draws it, so only a pointer near the names does. */
    const TwPage *page = self->pointer_x < 140 ? tw_trace_view_get_page(self) : NULL;
    if (held & GDK_CONTROL_MASK)
        tw_trace_view_step_sensitivity(self, notches);
    else if (page && self->pointer_x < page->left && page->n_lines < page->derivations->len)
        tw_trace_view_scroll_lines(self, 2 * notches);
    else
        tw_trace_view_move(self, notches * self->length_s / (held & GDK_SHIFT_MASK ? 1 : 10));
    return TRUE;
}

void tw_trace_view_clear_picks(TwTraceView *self)
{
    tw_trace_view_pick_line(self, NULL);
    tw_trace_view_set_selection(self, NULL);
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    TwTraceView *self = TW_TRACE_VIEW(widget);
    gboolean had_any = self->picked_line || self->selection->len > 0;
    tw_trace_view_clear_picks(self);
    return had_any;
}

void tw_trace_view_init_pointer(TwTraceView *self)
{
    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));

    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);

    GtkEventController *scroll = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
    g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), self);
    gtk_widget_add_controller(GTK_WIDGET(self), scroll);

    GtkEventController *escape = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(escape),
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                                                          gtk_callback_action_new(on_escape, NULL, NULL)));
    gtk_widget_add_controller(GTK_WIDGET(self), escape);
}
