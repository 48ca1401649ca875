#include "app/review/review-private.h"

#include "app/detections/detections.h"
#include "app/review/montage-editor.h"
#include "app/review/overview.h"
#include "app/shell/job.h"
#include "app/shell/settings.h"
#include "app/traces/view-keys.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>
#include <math.h>

G_DEFINE_FINAL_TYPE(TwReviewView, tw_review_view, GTK_TYPE_BOX)

static double page_length_s(TwReviewView *self)
{
    return tw_trace_settings_get_style(tw_document_get_settings(self->document)).duration_s;
}

static void show_highlights(TwReviewView *self)
{
    double start_s = tw_trace_view_get_start(self->traces);
    g_autoptr(GArray) highlights =
        tw_document_highlights(self->document, start_s, start_s + page_length_s(self));
    tw_trace_view_set_highlights(self->traces, highlights);
}

static void on_traces_moved(TwReviewView *self)
{
    tw_document_set_start(self->document, tw_trace_view_get_start(self->traces));
    show_highlights(self);
}

/* The traces have the last word, since they know where a page may start. */
static void on_document_moved(TwReviewView *self)
{
    tw_trace_view_set_start(self->traces, tw_document_get_start(self->document));
    tw_document_set_start(self->document, tw_trace_view_get_start(self->traces));
}

/* Whatever makes the page differ from what a reader would assume. */
static void show_status(TwReviewView *self)
{
    TwRecording *recording = tw_document_get_recording(self->document);
    if (!recording)
        return;
    TwTraceSettings *settings = tw_document_get_settings(self->document);
    g_autoptr(GPtrArray) missing = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    g_autoptr(GPtrArray) parts = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    g_ptr_array_unref(tw_montage_resolve(tw_trace_settings_get_montage(settings), recording, missing));
    double gain = tw_recording_correction(recording).gain;
    if (tw_document_is_growing(self->document))
        g_ptr_array_add(parts, g_strdup(_("Still recording")));
    if (tw_trace_settings_get_style(settings).positive_up)
        g_ptr_array_add(parts, g_strdup(_("Positive up")));
    if (gain < 0)
        g_ptr_array_add(parts, g_strdup(_("Polarity reversed")));
    if (fabs(gain) != 1)
        g_ptr_array_add(parts, g_strdup_printf(_("Scaled by %g"), fabs(gain)));
    if (missing->len > 0)
        g_ptr_array_add(parts, g_strdup_printf(ngettext("%u line missing", "%u lines missing", missing->len),
                                               missing->len));
    g_autofree char *status = parts->len > 0 ? g_strjoinv(" · ", (char **)parts->pdata) : g_strdup("");
    g_autofree char *names = missing->len > 0 ? g_strjoinv(", ", (char **)missing->pdata) : NULL;
    if (!g_str_equal(status, gtk_label_get_text(self->status_label)))
        gtk_label_set_text(self->status_label, status);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->status_label), names);
}

static void show_notices(TwReviewView *self)
{
    const GPtrArray *warnings = tw_document_get_warnings(self->document);
    show_status(self);
    self->n_warnings_seen = MIN(self->n_warnings_seen, warnings->len); /* a file that grows can lose some */
    gtk_widget_set_visible(self->warning_bar, warnings->len > self->n_warnings_seen);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = self->n_warnings_seen; i < warnings->len; i++)
        g_string_append_printf(text, "%s%s", text->len > 0 ? "  " : "", (char *)warnings->pdata[i]);
    gtk_label_set_text(self->warning_label, text->str);
}

static void on_recording_changed(TwReviewView *self)
{
    tw_review_view_close_popover(self);
    tw_trace_view_show(self->traces, tw_document_get_recording(self->document),
                       tw_document_get_start(self->document));
}

/* A reader on the last page stays at the end. */
static void on_grown(TwReviewView *self)
{
    double start_s = tw_trace_view_get_start(self->traces);
    double before_s = tw_recording_duration_s(tw_trace_view_get_recording(self->traces));
    g_autoptr(GArray) selection = tw_highlights_new();
    if (tw_trace_view_get_selection(self->traces))
        tw_highlights_add(selection, tw_trace_view_get_selection(self->traces));
    gboolean follows = start_s + page_length_s(self) >= before_s && !self->popover;
    tw_trace_view_show(self->traces, tw_document_get_recording(self->document), follows ? INFINITY : start_s);
    if (selection->len > 0)
        tw_trace_view_set_selection(self->traces, (TwHighlight *)selection->data);
}

static void dismiss_warnings(GSimpleAction *action, GVariant *show_all, gpointer data)
{
    TwReviewView *self = data;
    self->n_warnings_seen = tw_document_get_warnings(self->document)->len;
    show_notices(self);
    if (g_variant_get_boolean(show_all))
        tw_review_view_show_panel(self, "recording");
}

static void edit_montage(GSimpleAction *action, GVariant *from_nothing, gpointer data)
{
    tw_montage_editor_present(data, TW_REVIEW_VIEW(data)->document, g_variant_get_boolean(from_nothing));
}

static void reset_display(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    tw_trace_settings_reset(tw_document_get_settings(TW_REVIEW_VIEW(data)->document));
}

GMenuModel *tw_review_menu_load(const char *id)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(TW_RESOURCE_ROOT "ui/review-menus.ui");
    return G_MENU_MODEL(g_object_ref(gtk_builder_get_object(builder, id)));
}

static void make_page_menu(GtkMenuButton *button, gpointer data)
{
    g_autoptr(GMenuModel) menu = tw_review_menu_load("page_menu");
    gtk_menu_button_set_menu_model(button, menu);
}

void tw_review_view_enable(TwReviewView *self, const char *action, gboolean enabled)
{
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), action)), enabled);
}

static void add_actions(TwReviewView *self)
{
    static const GActionEntry entries[] = {{"dismiss-warnings", dismiss_warnings, "b"},
                                           {"edit-montage", edit_montage, "b"},
                                           {"reset-display", reset_display}};
    static const TwViewKey keys[] = {{"<Control>m", "review.edit-montage(false)"},
                                     {"<Control>d", "review.show-detections"},
                                     {"<Control>0", "review.reset-display"}};
    g_autoptr(GAction) overview = g_settings_create_action(tw_settings("review"), "show-overview");
    g_autoptr(GAction) detections = g_settings_create_action(tw_settings("review"), "show-detections");
    g_action_map_add_action(G_ACTION_MAP(self->actions), overview);
    g_action_map_add_action(G_ACTION_MAP(self->actions), detections);
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries), self);
    tw_view_keys_add(GTK_WIDGET(self), keys, G_N_ELEMENTS(keys));
    tw_trace_view_add_keys(self->traces, GTK_WIDGET(self));
    tw_review_view_init_paging(self);
    tw_review_view_init_pane(self);
    tw_review_view_init_marking(self);
    tw_review_view_init_files(self);
    tw_review_view_init_printing(self);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "review", G_ACTION_GROUP(self->actions));
}

static void listen(TwReviewView *self, gpointer sender, const char *signal, void (*handler)(TwReviewView *))
{
    g_signal_connect_object(sender, signal, G_CALLBACK(handler), self, G_CONNECT_SWAPPED);
}

GtkWidget *tw_review_view_new(TwWorkspace *workspace)
{
    TwReviewView *self = g_object_new(TW_TYPE_REVIEW_VIEW, NULL);
    self->document = tw_document_new(workspace);
    TwTraceSettings *settings = tw_document_get_settings(self->document);
    g_object_set(self->traces, "settings", settings, NULL);
    g_object_set(self->controls, "settings", settings, NULL);
    tw_trace_controls_add_montage_item(self->controls, _("_Edit Montage…"), "review.edit-montage(false)");
    tw_trace_controls_add_montage_item(self->controls, _("_New Montage…"), "review.edit-montage(true)");
    gtk_menu_button_set_create_popup_func(self->page_button, make_page_menu, NULL, NULL);

    listen(self, self->traces, "moved", on_traces_moved);
    listen(self, self->document, "moved", on_document_moved);
    listen(self, self->document, "recording-changed", on_recording_changed);
    listen(self, self->document, "grown", on_grown);
    listen(self, self->document, "highlights-changed", show_highlights);
    listen(self, self->document, "notices-changed", show_notices);
    listen(self, settings, "changed", show_status);

    GtkWidget *overview = tw_overview_new(self->document);
    gtk_box_append(self->reading_box, overview);
    g_settings_bind(tw_settings("review"), "show-overview", overview, "visible", G_SETTINGS_BIND_GET);
    add_actions(self);
    tw_detections_of(self->document); /* fills its layer whether or not its panel is open */
    return GTK_WIDGET(self);
}

void tw_review_view_show(GtkWidget *view, TwRecording *recording, double time_s, const char *channel)
{
    TwReviewView *self = TW_REVIEW_VIEW(view);
    gboolean is_first = !tw_document_get_recording(self->document);
    tw_review_view_stop_paging(self);
    self->n_warnings_seen = 0;
    tw_document_set_recording(self->document, recording);
    if (!isnan(time_s))
        tw_document_go_to(self->document, time_s, 0, channel);
    if (is_first) {
        g_autofree char *panel = g_settings_get_string(tw_settings("review"), "panel");
        tw_review_view_show_panel(self, panel);
    }
    gtk_widget_grab_focus(GTK_WIDGET(self->traces));
}

/* Cairo copies a page straight into a frame that is still blank, but goes by way of two more images once the
 * window's background lies under it. So Review paints its own background, around the traces only. */
static void map(GtkWidget *widget)
{
    GtkNative *window = gtk_widget_get_native(widget);
    GTK_WIDGET_CLASS(tw_review_view_parent_class)->map(widget);
    if (GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(window)))
        gtk_widget_add_css_class(GTK_WIDGET(window), "unpainted");
}

static void unmap(GtkWidget *widget)
{
    TwReviewView *self = TW_REVIEW_VIEW(widget);
    gtk_widget_remove_css_class(GTK_WIDGET(gtk_widget_get_native(widget)), "unpainted");
    tw_review_view_stop_paging(self);
    tw_document_save(self->document);
    GTK_WIDGET_CLASS(tw_review_view_parent_class)->unmap(widget);
}

static void dispose(GObject *object)
{
    TwReviewView *self = TW_REVIEW_VIEW(object);
    g_clear_handle_id(&self->paging_source, g_source_remove);
    tw_job_cancel(&self->transfer_job);
    tw_review_view_close_popover(self);
    if (self->document) {
        g_signal_handlers_disconnect_by_data(self->document, self);
        g_signal_handlers_disconnect_by_data(tw_document_get_settings(self->document), self);
        g_signal_handlers_disconnect_by_data(self->traces, self);
    }
    g_clear_object(&self->document);
    g_clear_object(&self->actions);
    G_OBJECT_CLASS(tw_review_view_parent_class)->dispose(object);
}

static void tw_review_view_class_init(TwReviewViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->map = map;
    widget_class->unmap = unmap;
    g_type_ensure(TW_TYPE_TRACE_CONTROLS);
    g_type_ensure(TW_TYPE_TRACE_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/review-view.ui");
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, controls);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, traces);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, status_label);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, warning_label);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, warning_bar);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, pane);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, transfer_box);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, transfer_progress);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, play_button);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, speed_button);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, go_button);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, page_button);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, reading_box);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, rail);
    gtk_widget_class_bind_template_child(widget_class, TwReviewView, panels);
}

static void tw_review_view_init(TwReviewView *self)
{
    self->actions = g_simple_action_group_new();
    gtk_widget_init_template(GTK_WIDGET(self));
}
