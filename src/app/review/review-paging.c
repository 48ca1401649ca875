/* Moving through the recording: automatic paging, events, and going to a time. */
#include "app/review/review-private.h"

#include "app/shell/settings.h"
#include "app/traces/view-keys.h"
#include "render/text.h"

#include <glib/gi18n.h>
#include <math.h>

#define SPEED_KEY "pages-per-second"

static gboolean turn_page(gpointer data)
{
    TwReviewView *self = data;
    double before_s = tw_trace_view_get_start(self->traces);
    gtk_widget_activate_action(data, "traces.page", "i", 1);
    if (tw_trace_view_get_start(self->traces) == before_s && !tw_document_is_growing(self->document))
        tw_review_view_stop_paging(self);
    return G_SOURCE_CONTINUE;
}

static void set_paging(TwReviewView *self, gboolean on)
{
    g_clear_handle_id(&self->paging_source, g_source_remove);
    guint interval_ms = (guint)(1000 / g_settings_get_double(tw_settings("review"), SPEED_KEY));
    /* Below the frame's priority, so that every page is shown however slowly they come. */
    if (on)
        self->paging_source = g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, interval_ms, turn_page, self, NULL);
    gtk_button_set_icon_name(self->play_button,
                             on ? "media-playback-pause-symbolic" : "media-playback-start-symbolic");
}

void tw_review_view_stop_paging(TwReviewView *self)
{
    if (self->paging_source)
        set_paging(self, FALSE);
}

static void toggle_paging(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    set_paging(self, TW_REVIEW_VIEW(self)->paging_source == 0);
}

static char *describe_speed(double pages_per_s)
{
    return g_strdup_printf(ngettext("%g page/s", "%g pages/s", (gulong)ceil(pages_per_s)), pages_per_s);
}

static void show_speed(TwReviewView *self)
{
    if (!self->document)
        return;
    g_autofree char *label = describe_speed(g_settings_get_double(tw_settings("review"), SPEED_KEY));
    gtk_menu_button_set_label(self->speed_button, label);
    if (self->paging_source)
        set_paging(self, TRUE);
}

static void make_speed_menu(GtkMenuButton *button, gpointer data)
{
    static const double speeds[] = {0.1, 0.25, 0.5, 1, 2, 3, 5, 10};
    g_autoptr(GMenu) menu = g_menu_new();
    for (gsize i = 0; i < G_N_ELEMENTS(speeds); i++) {
        g_autofree char *label = describe_speed(speeds[i]);
        g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
        g_menu_item_set_action_and_target(item, "review." SPEED_KEY, "d", speeds[i]);
        g_menu_append_item(menu, item);
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void step_event(GSimpleAction *action, GVariant *direction, gpointer data)
{
    TwReviewView *self = data;
    tw_review_view_stop_paging(self);
    tw_trace_view_set_selection(self->traces, NULL);
    if (!tw_document_step_event(self->document, g_variant_get_int32(direction)))
        gtk_widget_error_bell(data);
}

static void go_to_entered(TwReviewView *self, GtkEditable *entry)
{
    TwRecording *recording = tw_document_get_recording(self->document);
    GDateTime *start = tw_recording_start(recording);
    double time_s = tw_parse_elapsed(gtk_editable_get_text(entry));
    if (g_str_equal(gtk_widget_get_name(GTK_WIDGET(entry)), "clock_entry")) {
        const double day_s = 24 * 3600;
        const char *text = gtk_editable_get_text(entry);
        time_s *= strchr(text, ':') == strrchr(text, ':') ? (strchr(text, ':') ? 60 : 3600) : 1;
        double since_s = time_s - 3600 * g_date_time_get_hour(start) - 60 * g_date_time_get_minute(start) -
                         g_date_time_get_second(start);
        /* Of the days that have this time, the one nearest the page. */
        double first_s = fmod(since_s + day_s, day_s),
               last_day = floor((tw_recording_duration_s(recording) - first_s) / day_s);
        double day = round((tw_document_get_start(self->document) - first_s) / day_s);
        time_s = time_s < day_s ? first_s + day_s * fmax(fmin(day, last_day), 0) : NAN;
    }
    if (!(time_s <= tw_recording_duration_s(recording))) {
        gtk_widget_add_css_class(GTK_WIDGET(entry), "error");
        gtk_widget_error_bell(GTK_WIDGET(entry));
        return;
    }
    gtk_menu_button_popdown(self->go_button);
    tw_document_set_start(self->document, time_s);
    gtk_widget_grab_focus(GTK_WIDGET(self->traces));
}

static void add_time_entry(TwReviewView *self, GtkBox *box, const char *name, const char *title,
                           const char *text)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "name", name, "text", text, "width-chars", 12, NULL);
    gtk_box_append(
        box, g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "mnemonic-widget", entry, NULL));
    gtk_box_append(box, entry);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(go_to_entered), self);
}

static void make_go_popover(GtkMenuButton *button, gpointer data)
{
    TwReviewView *self = data;
    TwRecording *recording = tw_document_get_recording(self->document);
    double start_s = tw_document_get_start(self->document);
    GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    g_autofree char *end = tw_format_elapsed(tw_recording_duration_s(recording), 0);
    g_autofree char *title = g_strdup_printf(_("Time from the start, up to %s"), end);
    g_autofree char *elapsed = tw_format_elapsed(start_s, 0);
    add_time_entry(self, box, "elapsed_entry", title, elapsed);
    if (tw_recording_start(recording)) {
        g_autofree char *clock = tw_format_clock(tw_recording_start(recording), start_s);
        add_time_entry(self, box, "clock_entry", _("Time of day"), clock);
    }
    gtk_menu_button_set_popover(button, g_object_new(GTK_TYPE_POPOVER, "child", box, NULL));
}

static void ask_for_time(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    gtk_menu_button_popup(TW_REVIEW_VIEW(self)->go_button);
}

void tw_review_view_init_paging(TwReviewView *self)
{
    static const GActionEntry entries[] = {
        {"auto-page", toggle_paging}, {"event", step_event, "i"}, {"go-to", ask_for_time}};
    static const TwViewKey keys[] = {{"space", "review.auto-page"},
                                     {"n", "review.event(1)"},
                                     {"p", "review.event(-1)"},
                                     {"<Control>g", "review.go-to"}};
    g_autoptr(GAction) speed = g_settings_create_action(tw_settings("review"), SPEED_KEY);
    g_action_map_add_action(G_ACTION_MAP(self->actions), speed);
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries), self);
    tw_view_keys_add(GTK_WIDGET(self), keys, G_N_ELEMENTS(keys));
    gtk_menu_button_set_create_popup_func(self->speed_button, make_speed_menu, NULL, NULL);
    gtk_menu_button_set_create_popup_func(self->go_button, make_go_popover, self, NULL);
    g_signal_connect_object(tw_settings("review"), "changed::" SPEED_KEY, G_CALLBACK(show_speed), self,
                            G_CONNECT_SWAPPED);
    show_speed(self);
}
