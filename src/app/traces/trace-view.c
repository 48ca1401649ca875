/* A change only records the new state and asks for a frame, so however many keys arrive, one page is drawn.
 */
#include "app/traces/trace-view-private.h"

#include "app/traces/canvas.h"

#include <glib/gi18n.h>
#include <math.h>

G_DEFINE_FINAL_TYPE(TwTraceView, tw_trace_view, GTK_TYPE_WIDGET)

enum { PROP_SETTINGS = 1 };

static const TwSpan everywhere = {-INFINITY, INFINITY};

/* The last page starts on a whole second. */
static double fit_start(TwTraceView *self, TwRecording *recording, TwSpan range, double start_s)
{
    double last_s = recording ? ceil(tw_recording_duration_s(recording) - self->length_s - 1e-6) : 0;
    return fmax(fmin(start_s, fmin(last_s, range.end_s - self->length_s)), fmax(range.start_s, 0));
}

static TwSheetOrder order_at(TwTraceView *self, double start_s)
{
    GtkWidget *widget = GTK_WIDGET(self);
    TwSheetOrder order = {.recording = self->recording,
                          .derivations = self->derivations,
                          .style = tw_trace_settings_get_style(self->settings),
                          .start_s = fit_start(self, self->recording, self->range, start_s),
                          .width = gtk_widget_get_width(widget),
                          .height = gtk_widget_get_height(widget),
                          .scale = gtk_widget_get_scale_factor(widget),
                          .theme = tw_screen_theme()};
    order.style.blind = self->blind;
    order.style.origin_s = self->blind ? self->origin_s : 0;
    order.style.first_line = self->first_line;
    return order;
}

static GPtrArray *resolve(TwTraceView *self, TwRecording *recording)
{
    return tw_montage_resolve(tw_trace_settings_get_montage(self->settings), recording, NULL);
}

static gboolean prepare_sheets(gpointer data)
{
    TwTraceView *self = data;
    self->prepare_source = 0;
    TwSheetOrder orders[TW_MAX_SHEETS] = {order_at(self, self->start_s)};
    if (!self->recording || orders[0].width <= 0 || orders[0].height <= 0)
        return G_SOURCE_REMOVE;
    guint count = 1;
    g_autoptr(GPtrArray) upcoming_lines = self->upcoming ? resolve(self, self->upcoming) : NULL;
    if (self->upcoming) {
        TwSheetOrder *order = &orders[count++];
        *order = orders[0];
        order->recording = self->upcoming;
        order->derivations = upcoming_lines;
        order->start_s = fit_start(self, self->upcoming, everywhere, self->upcoming_start_s);
        order->style.origin_s = self->blind ? order->start_s : 0;
    }
    double ahead_s = self->last_step_s < 0 ? -self->length_s : self->length_s;
    orders[count++] = order_at(self, self->start_s + self->last_step_s);
    orders[count++] = order_at(self, self->start_s + ahead_s);
    orders[count++] = order_at(self, self->start_s - ahead_s);
    tw_sheets_keep(self->sheets, orders, count);
    return G_SOURCE_REMOVE;
}

/* After the frame has reached the screen, so as not to compete with it. */
void tw_trace_view_prepare_soon(TwTraceView *self)
{
    if (!self->prepare_source)
        self->prepare_source = g_idle_add(prepare_sheets, self);
}

const TwSheet *tw_trace_view_get_sheet(TwTraceView *self)
{
    if (!self->recording)
        return NULL;
    TwSheetOrder order = order_at(self, self->start_s);
    return order.width > 0 && order.height > 0 ? tw_sheets_get(self->sheets, &order) : NULL;
}

const TwPage *tw_trace_view_get_page(TwTraceView *self)
{
    const TwSheet *sheet = tw_trace_view_get_sheet(self);
    return sheet ? sheet->page : NULL;
}

static void redraw_all(TwTraceView *self)
{
    tw_sheets_clear(self->sheets);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static const TwDerivation *find_derivation(TwTraceView *self, const char *name)
{
    for (guint i = 0; name && self->derivations && i < self->derivations->len; i++)
        if (g_str_equal(((TwDerivation *)self->derivations->pdata[i])->name, name))
            return self->derivations->pdata[i];
    return NULL;
}

static void update_lines(TwTraceView *self)
{
    g_clear_pointer(&self->derivations, g_ptr_array_unref);
    g_clear_pointer(&self->caliper, tw_caliper_free);
    self->derivations = self->recording ? resolve(self, self->recording) : NULL;
    if (!find_derivation(self, self->picked_line))
        g_clear_pointer(&self->picked_line, g_free);
}

static void on_settings_changed(TwTraceView *self)
{
    double length_before_s = self->length_s;
    self->length_s = tw_trace_settings_get_style(self->settings).duration_s;
    update_lines(self);
    redraw_all(self);
    if (self->length_s != length_before_s) {
        /* Zooming keeps the cursor on the page. */
        const TwHighlight *selection = tw_trace_view_get_selection(self);
        double offset_s = selection ? selection->start_s - self->start_s : -1;
        if (offset_s >= self->length_s && offset_s < length_before_s)
            self->start_s = tw_trace_view_start_around(self, selection->start_s);
        self->start_s = fit_start(self, self->recording, self->range, self->start_s);
        self->last_step_s = 0;
        g_signal_emit_by_name(self, "moved");
    }
    if (self->selection->len > 0)
        g_signal_emit_by_name(self, "selection-changed");
}

static void set_settings(TwTraceView *self, TwTraceSettings *settings)
{
    g_autoptr(TwTraceSettings) before = self->settings;
    if (before)
        g_signal_handlers_disconnect_by_data(before, self);
    self->settings = settings ? g_object_ref(settings) : tw_trace_settings_new();
    g_signal_connect_swapped(self->settings, "changed", G_CALLBACK(on_settings_changed), self);
    on_settings_changed(self);
}

GtkWidget *tw_trace_view_new(TwTraceSettings *settings)
{
    return g_object_new(TW_TYPE_TRACE_VIEW, "settings", settings, NULL);
}

TwTraceSettings *tw_trace_view_get_settings(TwTraceView *self)
{
    return self->settings;
}

static void replace_recording(TwRecording **slot, TwRecording *recording)
{
    if (recording)
        tw_recording_ref(recording);
    g_clear_pointer(slot, tw_recording_unref);
    *slot = recording;
}

void tw_trace_view_show(TwTraceView *self, TwRecording *recording, double start_s)
{
    replace_recording(&self->recording, recording);
    self->range = everywhere;
    self->origin_s = self->start_s = fit_start(self, recording, everywhere, start_s);
    self->last_step_s = 0;
    self->failure_told = FALSE;
    update_lines(self);
    if (!recording)
        tw_sheets_clear(self->sheets);
    tw_trace_view_set_selection(self, NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit_by_name(self, "moved");
}

void tw_trace_view_prepare(TwTraceView *self, TwRecording *recording, double start_s)
{
    replace_recording(&self->upcoming, recording);
    self->upcoming_start_s = start_s;
    tw_trace_view_prepare_soon(self);
}

double tw_trace_view_start_around(TwTraceView *self, double time_s)
{
    double start_s = time_s - self->length_s / 2;
    return fmax(self->length_s >= 4 ? round(start_s) : round(5 * start_s) / 5, 0);
}

TwRecording *tw_trace_view_get_recording(TwTraceView *self)
{
    return self->recording;
}

double tw_trace_view_get_start(TwTraceView *self)
{
    return self->start_s;
}

void tw_trace_view_set_start(TwTraceView *self, double start_s)
{
    start_s = fit_start(self, self->recording, self->range, start_s);
    if (start_s == self->start_s)
        return;
    self->last_step_s = fabs(start_s - self->start_s) <= self->length_s ? start_s - self->start_s : 0;
    self->start_s = start_s;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit_by_name(self, "moved");
}

void tw_trace_view_move(TwTraceView *self, double by_s)
{
    tw_trace_view_set_start(self, self->start_s + by_s);
}

void tw_trace_view_set_range(TwTraceView *self, double start_s, double end_s)
{
    self->range = (TwSpan){start_s, end_s};
    tw_trace_view_set_start(self, self->start_s);
}

void tw_trace_view_set_blind(TwTraceView *self, gboolean blind)
{
    if (self->blind == blind)
        return;
    self->blind = blind;
    redraw_all(self);
}

void tw_trace_view_set_highlights(TwTraceView *self, const GArray *highlights)
{
    if (self->highlights->len == 0 && (!highlights || highlights->len == 0))
        return;
    g_array_set_size(self->highlights, 0);
    for (guint i = 0; highlights && i < highlights->len; i++)
        tw_highlights_add(self->highlights, &g_array_index(highlights, TwHighlight, i));
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void tw_trace_view_set_highlight(TwTraceView *self, const TwHighlight *highlight)
{
    g_autoptr(GArray) one = tw_highlights_new();
    if (highlight)
        tw_highlights_add(one, highlight);
    tw_trace_view_set_highlights(self, one);
}

void tw_trace_view_set_overlay(TwTraceView *self, TwOverlayFunc overlay, gpointer data)
{
    self->overlay = overlay;
    self->overlay_data = data;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

const TwHighlight *tw_trace_view_get_selection(TwTraceView *self)
{
    return self->selection->len > 0 ? &g_array_index(self->selection, TwHighlight, 0) : NULL;
}

void tw_trace_view_set_selection(TwTraceView *self, const TwHighlight *selection)
{
    if (!selection && self->selection->len == 0)
        return;
    GArray *before = self->selection; /* `selection` may point into it */
    self->selection = tw_highlights_new();
    if (selection)
        tw_highlights_add(self->selection, selection);
    g_array_unref(before);
    g_clear_pointer(&self->caliper, tw_caliper_free);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit_by_name(self, "selection-changed");
}

void tw_trace_view_select_to(TwTraceView *self, const char *channel, double time_s)
{
    TwHighlight span = {fmin(self->anchor_s, time_s), fabs(time_s - self->anchor_s), channel};
    tw_trace_view_set_selection(self, &span);
}

const TwCaliper *tw_trace_view_get_caliper(TwTraceView *self)
{
    const TwHighlight *selection = tw_trace_view_get_selection(self);
    const TwDerivation *line = selection ? find_derivation(self, selection->channel) : NULL;
    if (line && !self->caliper) {
        TwFilterSettings filters = tw_trace_settings_get_style(self->settings).filters;
        self->caliper =
            tw_caliper_new(self->recording, line, selection->start_s, selection->duration_s, &filters, NULL);
    }
    return self->caliper;
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    g_value_set_object(value, TW_TRACE_VIEW(object)->settings);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    set_settings(TW_TRACE_VIEW(object), g_value_get_object(value));
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
                    int *minimum_baseline, int *natural_baseline)
{
    *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL ? 280 : 120;
}

/* Its only children are its host's popovers. */
static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        gtk_popover_present(GTK_POPOVER(child));
}

/* A view that is out of sight holds no images. */
static void unmap(GtkWidget *widget)
{
    TwTraceView *self = TW_TRACE_VIEW(widget);
    GTK_WIDGET_CLASS(tw_trace_view_parent_class)->unmap(widget);
    g_clear_handle_id(&self->prepare_source, g_source_remove);
    tw_sheets_clear(self->sheets);
}

static void finalize(GObject *object)
{
    TwTraceView *self = TW_TRACE_VIEW(object);
    g_clear_handle_id(&self->prepare_source, g_source_remove);
    g_signal_handlers_disconnect_by_data(self->settings, self);
    tw_sheets_free(self->sheets);
    g_object_unref(self->settings);
    g_clear_pointer(&self->recording, tw_recording_unref);
    g_clear_pointer(&self->upcoming, tw_recording_unref);
    g_clear_pointer(&self->derivations, g_ptr_array_unref);
    g_array_unref(self->highlights);
    g_array_unref(self->selection);
    tw_caliper_free(self->caliper);
    g_free(self->picked_line);
    g_free(self->drag_channel);
    G_OBJECT_CLASS(tw_trace_view_parent_class)->finalize(object);
}

static void add_signal(const char *name, guint n_parameters, GType first)
{
    GType parameters[] = {first, G_TYPE_DOUBLE, G_TYPE_DOUBLE};
    g_signal_newv(name, TW_TYPE_TRACE_VIEW, G_SIGNAL_RUN_LAST, NULL, NULL, NULL, NULL, G_TYPE_NONE,
                  n_parameters, parameters);
}

static void tw_trace_view_class_init(TwTraceViewClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    object_class->get_property = get_property;
    object_class->set_property = set_property;
    object_class->finalize = finalize;
    widget_class->measure = measure;
    widget_class->size_allocate = size_allocate;
    widget_class->unmap = unmap;
    widget_class->snapshot = tw_trace_view_snapshot;
    gtk_widget_class_set_css_name(widget_class, "traceview");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
    g_object_class_install_property(
        object_class, PROP_SETTINGS,
        g_param_spec_object("settings", NULL, NULL, TW_TYPE_TRACE_SETTINGS,
                            G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS));
    add_signal("moved", 0, G_TYPE_NONE);
    add_signal("selection-changed", 0, G_TYPE_NONE);
    add_signal("channel-clicked", 2, G_TYPE_STRING);
    add_signal("span-selected", 3, G_TYPE_STRING);
    add_signal("pointed", 1, G_TYPE_DOUBLE);
    add_signal("failed", 1, G_TYPE_POINTER);
}

static void tw_trace_view_init(TwTraceView *self)
{
    self->range = everywhere;
    self->sheets = tw_sheets_new();
    self->highlights = tw_highlights_new();
    self->selection = tw_highlights_new();
    g_object_set(self, "focusable", TRUE, "hexpand", TRUE, "vexpand", TRUE, "overflow", GTK_OVERFLOW_HIDDEN,
                 NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, _("EEG traces"), -1);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(redraw_all), self,
                            G_CONNECT_SWAPPED);
    tw_trace_view_init_pointer(self);
}
