#include "app/lessons/lessons.h"
#include "app/review/review-view.h"
#include "app/shell/file-dialog.h"
#include "app/shell/settings.h"
#include "app/shell/window.h"
#include "app/train/train-view.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>

static const char *const color_schemes[] = {"system", "light", "dark"};

static void choose_files(GtkWidget *window, const char *action, GVariant *parameter)
{
    TwFileRequest request = {TW_CHOOSE_FILES, _("Open"), _("Recordings, studies and packs"),
                             "edf bdf rec tracewise twpack"};
    tw_choose_files(window, &request, (TwFilesChosen)tw_window_open);
}

static void open_path(GtkWidget *window, const char *action, GVariant *parameter)
{
    g_autofree char *path = g_variant_dup_bytestring(parameter, NULL);
    tw_window_open(TW_WINDOW(window), (const char *[]){path, NULL});
}

static void close_study(GtkWidget *window, const char *action, GVariant *parameter)
{
    TwWorkspace *workspace = tw_window_get_workspace(TW_WINDOW(window));
    g_autoptr(GError) error = NULL;
    if (!tw_workspace_open_study(workspace, NULL, &error))
        tw_workspace_show_error(workspace, _("The file cannot be opened"), error);
}

static void show_view(GtkWidget *window, const char *action, GVariant *parameter)
{
    tw_window_show_view(TW_WINDOW(window), g_variant_get_string(parameter, NULL));
}

static void start_training(GtkWidget *window, const char *action, GVariant *parameter)
{
    tw_train_view_start(tw_window_show_view(TW_WINDOW(window), "train"));
}

static GtkBuilder *present_from_resource(GtkWidget *window, const char *resource)
{
    GtkBuilder *builder = gtk_builder_new_from_resource(resource);
    GtkWindow *dialog = GTK_WINDOW(gtk_builder_get_object(builder, "dialog"));
    gtk_window_set_transient_for(dialog, GTK_WINDOW(window));
    gtk_window_set_destroy_with_parent(dialog, TRUE);
    gtk_window_present(dialog);
    return builder;
}

static void store_color_scheme(AdwComboRow *row)
{
    g_settings_set_string(tw_settings(NULL), "color-scheme", color_schemes[adw_combo_row_get_selected(row)]);
}

static void show_preferences(GtkWidget *window, const char *action, GVariant *parameter)
{
    g_autoptr(GtkBuilder) builder = present_from_resource(window, TW_RESOURCE_ROOT "ui/preferences.ui");
    AdwComboRow *row = ADW_COMBO_ROW(gtk_builder_get_object(builder, "color_scheme_row"));
    g_autofree char *scheme = g_settings_get_string(tw_settings(NULL), "color-scheme");
    for (guint i = 0; i < G_N_ELEMENTS(color_schemes); i++) {
        if (g_str_equal(scheme, color_schemes[i]))
            adw_combo_row_set_selected(row, i);
    }
    g_signal_connect(row, "notify::selected", G_CALLBACK(store_color_scheme), NULL);
    tw_review_add_preferences(ADW_PREFERENCES_PAGE(gtk_builder_get_object(builder, "page")));
}

static void show_lessons(GtkWidget *window, const char *action, GVariant *parameter)
{
    tw_lessons_show(window, NULL);
}

static void show_shortcuts(GtkWidget *window, const char *action, GVariant *parameter)
{
    g_object_unref(present_from_resource(window, TW_RESOURCE_ROOT "ui/shortcuts.ui"));
}

static void show_about(GtkWidget *window, const char *action, GVariant *parameter)
{
    g_autoptr(GtkBuilder) builder = present_from_resource(window, TW_RESOURCE_ROOT "ui/about.ui");
    g_object_set(gtk_builder_get_object(builder, "dialog"), "version", TW_VERSION, NULL);
}

void tw_window_install_actions(GtkWidgetClass *widget_class)
{
    gtk_widget_class_install_action(widget_class, "win.open", NULL, choose_files);
    gtk_widget_class_install_action(widget_class, "win.open-path", "ay", open_path);
    gtk_widget_class_install_action(widget_class, "win.close-study", NULL, close_study);
    gtk_widget_class_install_action(widget_class, "win.view", "s", show_view);
    gtk_widget_class_install_action(widget_class, "win.start-training", NULL, start_training);
    gtk_widget_class_install_action(widget_class, "win.lessons", NULL, show_lessons);
    gtk_widget_class_install_action(widget_class, "win.preferences", NULL, show_preferences);
    gtk_widget_class_install_action(widget_class, "win.shortcuts", NULL, show_shortcuts);
    gtk_widget_class_install_action(widget_class, "win.about", NULL, show_about);
}
