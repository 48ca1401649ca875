/* The spectrogram fills in two sweeps, in slices of a moment each: a glance at every column, then, where
 * columns are long, all of their signal. */
#include "app/review/overview.h"

#include "app/shell/job.h"
#include "app/traces/canvas.h"
#include "render/overview-strip.h"
#include "render/text.h"

#include <glib/gi18n.h>
#include <math.h>

#define SLICE_US 400000
#define MAX_UNGLANCED_S 4 /* columns up to this long are quick to measure whole */

struct _TwOverview {
    GtkWidget parent;
    TwDocument *document;
    TwSpectrogram *spectrogram;
    TwSpectrogramColumn *columns;
    guint n_glanced, n_measured;
    GCancellable *job;
    guint start_source;
    GskRenderNode *strip; /* NULL when it has to be drawn again */
    int strip_scale;
};

G_DEFINE_FINAL_TYPE(TwOverview, tw_overview, GTK_TYPE_WIDGET)

typedef struct {
    TwRecording *recording;
    gboolean glance;
    guint first;
    GArray *columns;
} Slice;

static void redraw(TwOverview *self)
{
    g_clear_pointer(&self->strip, gsk_render_node_unref);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static gboolean measure_slice(gpointer data, const TwProgress *progress, GError **error)
{
    Slice *slice = data;
    g_autoptr(TwSpectrogram) spectrogram = tw_spectrogram_new(slice->recording);
    TwProgress silent = tw_progress_silent(progress);
    gint64 deadline_us = g_get_monotonic_time() + SLICE_US;
    for (guint i = slice->first;
         i < spectrogram->n_columns && (i == slice->first || g_get_monotonic_time() < deadline_us); i++) {
        TwSpectrogramColumn column;
        if (!tw_spectrogram_measure(spectrogram, i, slice->glance, &column, &silent, error))
            return FALSE;
        g_array_append_val(slice->columns, column);
    }
    return TRUE;
}

static void free_slice(gpointer data)
{
    Slice *slice = data;
    tw_recording_unref(slice->recording);
    g_array_unref(slice->columns);
    g_free(slice);
}

/* A file that cannot be read says so on the page; here its columns just stay blank. */
static void on_slice_measured(gpointer owner, gpointer data, const GError *error)
{
    TwOverview *self = owner;
    const Slice *slice = data;
    for (guint i = 0; i < slice->columns->len; i++)
        self->columns[slice->first + i] = g_array_index(slice->columns, TwSpectrogramColumn, i);
    *(slice->glance ? &self->n_glanced : &self->n_measured) =
        error ? self->spectrogram->n_columns : slice->first + slice->columns->len;
    redraw(self);
}

static gboolean start_slice(gpointer data)
{
    static const TwJob job = {
        .work = measure_slice, .done = on_slice_measured, .free_data = free_slice, .alone = TRUE};
    TwOverview *self = data;
    self->start_source = 0;
    gboolean glance =
        self->spectrogram->column_s > MAX_UNGLANCED_S && self->n_glanced < self->spectrogram->n_columns;
    Slice *slice = g_new(Slice, 1);
    *slice = (Slice){tw_recording_ref(self->spectrogram->recording), glance,
                     glance ? self->n_glanced : self->n_measured,
                     g_array_new(FALSE, FALSE, sizeof(TwSpectrogramColumn))};
    tw_job_start(&job, self, &self->job, slice);
    return G_SOURCE_REMOVE;
}

static void take_recording(TwOverview *self, gboolean has_grown)
{
    TwSpectrogram *spectrogram = tw_spectrogram_new(tw_document_get_recording(self->document));
    tw_job_cancel(&self->job);
    guint kept = 0;
    if (has_grown && spectrogram->column_s == self->spectrogram->column_s) {
        /* The last columns were measured without all of their signal. */
        guint unfinished = (guint)ceil(2 / spectrogram->column_s) + 1;
        kept = MAX(self->spectrogram->n_columns, unfinished) - unfinished;
    }
    g_clear_pointer(&self->spectrogram, tw_spectrogram_free);
    self->spectrogram = spectrogram;
    self->columns = g_renew(TwSpectrogramColumn, self->columns, spectrogram->n_columns);
    for (guint i = kept; i < spectrogram->n_columns; i++)
        for (int bin = 0; bin < TW_SPECTROGRAM_BINS; bin++)
            self->columns[i].level_db[0][bin] = self->columns[i].level_db[1][bin] = NAN;
    self->n_glanced = MIN(self->n_glanced, kept);
    self->n_measured = MIN(self->n_measured, kept);
    redraw(self);
}

static void on_recording_changed(TwOverview *self)
{
    take_recording(self, FALSE);
}

static void on_grown(TwOverview *self)
{
    take_recording(self, TRUE);
}

static double inner_width(TwOverview *self)
{
    return fmax(gtk_widget_get_width(GTK_WIDGET(self)) - TW_STRIP_LEFT - TW_STRIP_RIGHT, 1);
}

static double page_length_s(TwOverview *self)
{
    return tw_trace_settings_get_style(tw_document_get_settings(self->document)).duration_s;
}

static double time_at(TwOverview *self, double x)
{
    return CLAMP((x - TW_STRIP_LEFT) / inner_width(self), 0, 1) *
           tw_recording_duration_s(self->spectrogram->recording);
}

/* An image, which costs a copy to show again where a recorded drawing would be replayed. */
static GskRenderNode *draw_strip(TwOverview *self, int width, int scale)
{
    g_autoptr(GArray) events = tw_document_highlights(self->document, -INFINITY, INFINITY);
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, width * scale, TW_STRIP_HEIGHT * scale);
    cairo_surface_set_device_scale(image, scale, scale);
    cairo_t *cr = cairo_create(image);
    tw_overview_strip_draw(cr, tw_screen_theme(), self->spectrogram, self->columns, events, width);
    cairo_destroy(cr);
    return tw_image_node_new(image, width, TW_STRIP_HEIGHT);
}

static void append_page_frame(TwOverview *self, GtkSnapshot *snapshot)
{
    double per_s = inner_width(self) / fmax(tw_recording_duration_s(self->spectrogram->recording), 1e-3);
    double from = round(tw_document_get_start(self->document) * per_s);
    double width = fmax(fmin(round(page_length_s(self) * per_s), inner_width(self) - from), 1);
    const TwTheme *theme = tw_screen_theme();
    const TwColour colours[] = {theme->ink, theme->background};
    for (int i = 0; i < 2; i++) {
        /* A line of each colour, so that one shows against any spectrogram. */
        float grow = (float)(3 - 2 * i), left = (float)(TW_STRIP_LEFT + from) - grow,
              right = left + (float)width + 2 * grow;
        float top = TW_STRIP_TOP - grow, bottom = TW_STRIP_BOTTOM + grow, thick = (float)(2 - i);
        GdkRGBA colour = {(float)colours[i].red, (float)colours[i].green, (float)colours[i].blue, 1};
        gtk_snapshot_append_color(snapshot, &colour, &GRAPHENE_RECT_INIT(left, top, right - left, thick));
        gtk_snapshot_append_color(snapshot, &colour,
                                  &GRAPHENE_RECT_INIT(left, bottom - thick, right - left, thick));
        gtk_snapshot_append_color(snapshot, &colour, &GRAPHENE_RECT_INIT(left, top, thick, bottom - top));
        gtk_snapshot_append_color(snapshot, &colour,
                                  &GRAPHENE_RECT_INIT(right - thick, top, thick, bottom - top));
    }
}

/* Each frame asks for the next slice, so nothing is measured before the traces show, or out of sight. */
static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    TwOverview *self = TW_OVERVIEW(widget);
    int width = gtk_widget_get_width(widget), scale = gtk_widget_get_scale_factor(widget);
    if (!self->spectrogram || width <= 0)
        return;
    if (!self->strip || scale != self->strip_scale) {
        g_clear_pointer(&self->strip, gsk_render_node_unref);
        self->strip = draw_strip(self, width, scale);
        self->strip_scale = scale;
    }
    gtk_snapshot_append_node(snapshot, self->strip);
    append_page_frame(self, snapshot);
    if (!self->job && !self->start_source && self->n_measured < self->spectrogram->n_columns)
        self->start_source = g_idle_add(start_slice, self);
}

static void on_drag(TwOverview *self, double unused_x, double unused_y, GtkGesture *drag)
{
    double x = 0;
    if (self->spectrogram &&
        gtk_gesture_get_point(drag, gtk_gesture_single_get_current_sequence(GTK_GESTURE_SINGLE(drag)), &x,
                              NULL))
        tw_document_set_start(self->document, fmax(round(time_at(self, x) - page_length_s(self) / 2), 0));
}

static gboolean on_scroll(TwOverview *self, double by_x, double by_y)
{
    tw_document_set_start(self->document,
                          fmax(tw_document_get_start(self->document) + by_y * page_length_s(self), 0));
    return TRUE;
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
    TwOverview *self = TW_OVERVIEW(widget);
    if (!self->spectrogram || by_keyboard)
        return FALSE;
    GDateTime *start = tw_recording_start(self->spectrogram->recording);
    g_autofree char *elapsed = tw_format_elapsed(time_at(self, x), 0);
    g_autofree char *clock = start ? tw_format_clock(start, time_at(self, x)) : NULL;
    g_autofree char *text = g_strjoin(" · ", elapsed, clock, NULL);
    gtk_tooltip_set_text(tooltip, text);
    gtk_tooltip_set_tip_area(tooltip, &(GdkRectangle){x - 1, 0, 3, TW_STRIP_HEIGHT});
    return TRUE;
}

GtkWidget *tw_overview_new(TwDocument *document)
{
    TwOverview *self = g_object_new(TW_TYPE_OVERVIEW, NULL);
    self->document = g_object_ref(document);
    g_signal_connect_object(document, "recording-changed", G_CALLBACK(on_recording_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "grown", G_CALLBACK(on_grown), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "layers-changed", G_CALLBACK(redraw), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "moved", G_CALLBACK(gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(tw_document_get_settings(document), "notify::page-length",
                            G_CALLBACK(gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(redraw), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    g_clear_pointer(&TW_OVERVIEW(widget)->strip, gsk_render_node_unref);
}

static void finalize(GObject *object)
{
    TwOverview *self = TW_OVERVIEW(object);
    tw_job_cancel(&self->job);
    g_clear_handle_id(&self->start_source, g_source_remove);
    g_clear_pointer(&self->strip, gsk_render_node_unref);
    g_clear_pointer(&self->spectrogram, tw_spectrogram_free);
    g_free(self->columns);
    g_object_unref(self->document);
    G_OBJECT_CLASS(tw_overview_parent_class)->finalize(object);
}

static void tw_overview_class_init(TwOverviewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget_class->snapshot = snapshot;
    widget_class->size_allocate = size_allocate;
    widget_class->query_tooltip = query_tooltip;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void tw_overview_init(TwOverview *self)
{
    g_object_set(self, "height-request", TW_STRIP_HEIGHT, "has-tooltip", TRUE, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Overview of the recording"), -1);
    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
    GtkEventController *scroll = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL |
                                                                 GTK_EVENT_CONTROLLER_SCROLL_DISCRETE);
    g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), self);
    gtk_widget_add_controller(GTK_WIDGET(self), scroll);
}
