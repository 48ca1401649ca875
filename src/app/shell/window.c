#include "app/shell/window.h"

#include "app/educator/educator-view.h"
#include "app/progress/progress-view.h"
#include "app/review/review-view.h"
#include "app/shell/recent.h"
#include "app/shell/welcome.h"
#include "app/train/train-view.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>

struct _TwWindow {
    AdwApplicationWindow parent_instance;
    AdwViewStack *stack;
    AdwToastOverlay *toasts;
    AdwToast *toast; /* the one on screen */
    GtkLabel *file_label, *study_label;
    GtkWidget *study_button;
    GtkMenuButton *recent_button, *main_button;

    TwWorkspace *workspace;
    GtkWidget *review;
    GQueue failures; /* dialogs that wait until the window is on screen */
};

G_DEFINE_FINAL_TYPE(TwWindow, tw_window, ADW_TYPE_APPLICATION_WINDOW)

static void update_titles(TwWindow *self)
{
    /* Elsewhere a file's name could give a case away. */
    gboolean named =
        self->review && g_strcmp0(adw_view_stack_get_visible_child_name(self->stack), "review") == 0;
    gtk_widget_set_visible(GTK_WIDGET(self->file_label), named);
    g_autofree char *title = g_strjoin(" – ", named ? gtk_label_get_text(self->file_label) : "Tracewise",
                                       named ? "Tracewise" : NULL, NULL);
    gtk_window_set_title(GTK_WINDOW(self), title);

    g_autofree char *study = tw_workspace_study_title(self->workspace);
    gtk_label_set_text(self->study_label, study);
    gtk_widget_set_visible(self->study_button, study != NULL);
}

/* A view costs nothing until it is first shown. */
static void fill_visible_page(TwWindow *self)
{
    static const struct {
        const char *name;
        GtkWidget *(*make)(TwWorkspace *workspace);
    } views[] = {
        {"train", tw_train_view_new}, {"progress", tw_progress_view_new}, {"educator", tw_educator_view_new}};
    const char *name = adw_view_stack_get_visible_child_name(self->stack);
    if (!name || !self->workspace)
        return;
    AdwBin *page = ADW_BIN(adw_view_stack_get_visible_child(self->stack));
    for (guint i = 0; i < G_N_ELEMENTS(views); i++) {
        if (g_str_equal(name, views[i].name) && !adw_bin_get_child(page))
            adw_bin_set_child(page, views[i].make(self->workspace));
    }
    if (!adw_bin_get_child(page) && gtk_widget_get_realized(GTK_WIDGET(self)))
        adw_bin_set_child(page, tw_welcome_new());
    update_titles(self);
}

GtkWidget *tw_window_show_view(TwWindow *self, const char *name)
{
    AdwBin *page = ADW_BIN(adw_view_stack_get_child_by_name(self->stack, name));
    g_return_val_if_fail(page, NULL);
    adw_view_stack_set_visible_child(self->stack, GTK_WIDGET(page));
    fill_visible_page(self);
    return g_str_equal(name, "review") ? self->review : adw_bin_get_child(page);
}

static void show_recording(TwWindow *self, TwRecording *recording, double time_s, const char *channel)
{
    if (!self->review) {
        self->review = tw_review_view_new(self->workspace);
        adw_bin_set_child(ADW_BIN(adw_view_stack_get_child_by_name(self->stack, "review")), self->review);
    }
    const char *path = tw_recording_path(recording);
    g_autofree char *name = path ? g_filename_display_basename(path) : g_strdup(_("Case from the study"));
    gtk_label_set_text(self->file_label, name);
    tw_review_view_show(tw_window_show_view(self, "review"), recording, time_s, channel);
}

static void forget_toast(TwWindow *self)
{
    self->toast = NULL;
}

static void show_toast(TwWindow *self, const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    /* In a queue, news would wait behind what is no longer true. */
    if (self->toast)
        adw_toast_dismiss(self->toast);
    self->toast = adw_toast_new(markup);
    g_signal_connect_object(self->toast, "dismissed", G_CALLBACK(forget_toast), self, G_CONNECT_SWAPPED);
    adw_toast_overlay_add_toast(self->toasts, self->toast);
}

static void show_failure(TwWindow *self, const char *heading, const char *cause)
{
    GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(self), heading, cause);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        gtk_window_present(GTK_WINDOW(dialog));
    else
        g_queue_push_tail(&self->failures, dialog);
}

/* Menus are built when first opened, to keep them out of the start-up time. */
static void build_main_menu(GtkMenuButton *button, gpointer unused)
{
    if (gtk_menu_button_get_menu_model(button))
        return;
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(TW_RESOURCE_ROOT "ui/main-menu.ui");
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(gtk_builder_get_object(builder, "menu")));
}

static void build_recent_menu(GtkMenuButton *button, gpointer unused)
{
    g_autoptr(GMenu) menu = g_menu_new();
    tw_recent_fill_menu(menu);
    if (g_menu_model_get_n_items(G_MENU_MODEL(menu)) == 0)
        g_menu_append(menu, _("No recent files"), "win.none");
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void realize(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(tw_window_parent_class)->realize(widget);
    gtk_window_maximize(GTK_WINDOW(widget)); /* on X11, GTK forgets a wish made before this */
    fill_visible_page(TW_WINDOW(widget));
}

static void map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(tw_window_parent_class)->map(widget);
    g_queue_clear_full(&TW_WINDOW(widget)->failures, (GDestroyNotify)gtk_window_present);
}

static void dispose(GObject *object)
{
    TwWindow *self = TW_WINDOW(object);
    /* The views go first, while the workspace that they borrow is still there. */
    g_autoptr(TwWorkspace) workspace = g_steal_pointer(&self->workspace);
    if (workspace)
        g_signal_handlers_disconnect_by_data(workspace, self);
    G_OBJECT_CLASS(tw_window_parent_class)->dispose(object);
}

static void tw_window_class_init(TwWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->realize = realize;
    widget_class->map = map;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/window.ui");
    gtk_widget_class_bind_template_child(widget_class, TwWindow, stack);
    gtk_widget_class_bind_template_child(widget_class, TwWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, TwWindow, file_label);
    gtk_widget_class_bind_template_child(widget_class, TwWindow, study_label);
    gtk_widget_class_bind_template_child(widget_class, TwWindow, study_button);
    gtk_widget_class_bind_template_child(widget_class, TwWindow, recent_button);
    gtk_widget_class_bind_template_child(widget_class, TwWindow, main_button);
    tw_window_install_actions(widget_class);
}

/* Starting at the screen's size spares laying everything out twice. */
static void fit_screen(TwWindow *self)
{
    GListModel *monitors = gdk_display_get_monitors(gtk_widget_get_display(GTK_WIDGET(self)));
    g_autoptr(GdkMonitor) monitor = g_list_model_get_item(monitors, 0);
    GdkRectangle screen = {0, 0, 1366, 768};
    if (monitor)
        gdk_monitor_get_geometry(monitor, &screen);
    gtk_window_set_default_size(GTK_WINDOW(self), screen.width, screen.height);
}

static void tw_window_init(TwWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->main_button, build_main_menu, NULL, NULL);
    gtk_menu_button_set_create_popup_func(self->recent_button, build_recent_menu, NULL, NULL);
    tw_window_accept_drops(self);
    fit_screen(self);

    self->workspace = tw_workspace_new();
    g_signal_connect_swapped(self->workspace, "study-changed", G_CALLBACK(update_titles), self);
    g_signal_connect_swapped(self->workspace, "view-wanted", G_CALLBACK(tw_window_show_view), self);
    g_signal_connect_swapped(self->workspace, "recording-wanted", G_CALLBACK(show_recording), self);
    g_signal_connect_swapped(self->workspace, "toast", G_CALLBACK(show_toast), self);
    g_signal_connect_swapped(self->workspace, "failed", G_CALLBACK(show_failure), self);
    g_signal_connect_swapped(self->stack, "notify::visible-child", G_CALLBACK(fill_visible_page), self);
}

TwWindow *tw_window_new(GtkApplication *application)
{
    return g_object_new(TW_TYPE_WINDOW, "application", application, NULL);
}

TwWorkspace *tw_window_get_workspace(TwWindow *self)
{
    return self->workspace;
}
