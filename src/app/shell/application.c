#include "app/shell/application.h"

#include "app/shell/job.h"
#include "app/shell/settings.h"
#include "app/shell/window.h"
#include "runtime/order.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>

#define EXIT_PATIENCE_US (5 * G_USEC_PER_SEC)

GResource *tw_window_get_resource(void);

static gboolean has_graphics_hardware(void)
{
    static const char *const devices[] = {"/dev/dri/renderD128", "/dev/nvidia0", "/dev/dxg"};
    for (guint i = 0; i < G_N_ELEMENTS(devices); i++) {
        if (g_file_test(devices[i], G_FILE_TEST_EXISTS))
            return TRUE;
    }
    return FALSE;
}

/* GL in software turns a page ten times slower than Cairo, and merely loading it slows the start. */
void tw_application_choose_renderer(void)
{
    if (has_graphics_hardware() || g_getenv("GSK_RENDERER"))
        return;
    g_setenv("GSK_RENDERER", "cairo", FALSE);
    if (gtk_get_minor_version() < 16)
        g_setenv("GDK_DEBUG", "gl-disable", FALSE);
    else
        g_setenv("GDK_DISABLE", "gl,vulkan", FALSE);
}

static void apply_color_scheme(GSettings *settings)
{
    g_autofree char *name = g_settings_get_string(settings, "color-scheme");
    AdwColorScheme scheme = g_str_equal(name, "light")  ? ADW_COLOR_SCHEME_FORCE_LIGHT
                            : g_str_equal(name, "dark") ? ADW_COLOR_SCHEME_FORCE_DARK
                                                        : ADW_COLOR_SCHEME_DEFAULT;
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), scheme);
}

static void load_style_sheets(void)
{
    g_auto(GStrv) names =
        g_resource_enumerate_children(tw_window_get_resource(), TW_RESOURCE_ROOT "css", 0, NULL);
    qsort(names, g_strv_length(names), sizeof *names, tw_compare_strings);
    g_autoptr(GString) imports = g_string_new(NULL);
    for (char **name = names; *name; name++)
        g_string_append_printf(imports, "@import url(\"resource://" TW_RESOURCE_ROOT "css/%s\");\n", *name);
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
    gtk_css_provider_load_from_data(provider, imports->str, -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void quit(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
    for (GList *window = windows; window; window = window->next)
        gtk_window_close(window->data);
}

static void on_startup(GApplication *application)
{
    static const GActionEntry actions[] = {{"quit", quit}};
    static const char *const keys[][3] = {
        {"app.quit", "<Control>q"},
        {"window.close", "<Control>w"},
        {"win.open", "<Control>o"},
        {"win.start-training", "<Control>t"},
        {"win.lessons", "F1"},
        {"win.preferences", "<Control>comma"},
        {"win.shortcuts", "<Control>question"},
        {"win.view::review", "<Alt>1"},
        {"win.view::train", "<Alt>2"},
        {"win.view::progress", "<Alt>3"},
        {"win.view::educator", "<Alt>4"},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions), application);
    for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
        gtk_application_set_accels_for_action(GTK_APPLICATION(application), keys[i][0], &keys[i][1]);

    g_signal_connect(tw_settings(NULL), "changed::color-scheme", G_CALLBACK(apply_color_scheme), NULL);
    apply_color_scheme(tw_settings(NULL));
    load_style_sheets();
}

static void on_activate(GtkApplication *application)
{
    gtk_window_present(GTK_WINDOW(tw_window_new(application)));
}

static void on_open(GtkApplication *application, GFile **files, int n_files)
{
    TwWindow *window = tw_window_new(application);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_null_terminated(n_files, g_free, TRUE);
    for (int i = 0; i < n_files; i++)
        g_ptr_array_add(paths,
                        g_file_is_native(files[i]) ? g_file_get_path(files[i]) : g_file_get_uri(files[i]));
    tw_window_open(window, (const char *const *)paths->pdata);
    gtk_window_present(GTK_WINDOW(window));
}

/* Cancelled workers end soon, and remove their half-written files as they do. */
static void on_shutdown(GApplication *application)
{
    gint64 deadline_us = g_get_monotonic_time() + EXIT_PATIENCE_US;
    while (tw_jobs_running() > 0 && g_get_monotonic_time() < deadline_us) {
        if (!g_main_context_iteration(NULL, FALSE))
            g_usleep(1000);
    }
}

static int on_options(GApplication *application, GVariantDict *options)
{
    if (!g_variant_dict_contains(options, "version"))
        return -1;
    g_print("tracewise %s\n", TW_VERSION);
    return EXIT_SUCCESS;
}

AdwApplication *tw_application_new(void)
{
    g_set_application_name("Tracewise");
    AdwApplication *self =
        adw_application_new(TW_APP_ID, G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE);
    g_application_set_option_context_parameter_string(G_APPLICATION(self), "[FILE…]");
    g_application_add_main_option(G_APPLICATION(self), "version", 0, 0, G_OPTION_ARG_NONE,
                                  _("Print the version"), NULL);
    g_signal_connect(self, "handle-local-options", G_CALLBACK(on_options), NULL);
    g_signal_connect(self, "startup", G_CALLBACK(on_startup), NULL);
    g_signal_connect(self, "activate", G_CALLBACK(on_activate), NULL);
    g_signal_connect(self, "open", G_CALLBACK(on_open), NULL);
    g_signal_connect(self, "shutdown", G_CALLBACK(on_shutdown), NULL);
    return self;
}
