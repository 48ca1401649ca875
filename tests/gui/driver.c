/* Starting and stopping the application, waiting for it, and finding its widgets. */
#include "gui/driver.h"

#include "app/shell/application.h"
#include "app/shell/file-dialog.h"
#include "app/shell/job.h"
#include "app/shell/settings.h"
#include "app/shell/window.h"

static GApplication *application;

void gui_init(int *argc, char ***argv)
{
    tw_application_choose_renderer();
    tw_test_init(argc, argv);
    g_autofree char *data = tw_test_scratch("user-data");
    g_autofree char *config = tw_test_scratch("user-config");
    g_setenv("XDG_DATA_HOME", data, TRUE);
    g_setenv("XDG_CONFIG_HOME", config, TRUE);
    g_assert_cmpstr(g_get_user_data_dir(), ==, data);

    /* There is no dconf for GTK's file chooser to keep its settings in. */
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
    application = G_APPLICATION(tw_application_new());
    g_assert_true(g_application_register(application, NULL, NULL));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink", FALSE, NULL);
}

GtkWindow *gui_window(void)
{
    for (GList *window = gtk_application_get_windows(GTK_APPLICATION(application)); window;
         window = window->next) {
        if (TW_IS_WINDOW(window->data))
            return window->data;
    }
    return NULL;
}

TwWorkspace *gui_workspace(void)
{
    return tw_window_get_workspace(TW_WINDOW(gui_window()));
}

static gboolean has_active_window(void)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    for (GList *window = windows; window; window = window->next) {
        if (gtk_window_is_active(window->data))
            return TRUE;
    }
    return FALSE;
}

void gui_start(const char *path)
{
    g_autoptr(GFile) file = path ? g_file_new_for_path(path) : NULL;
    if (file)
        g_application_open(application, &file, 1, "");
    else
        g_application_activate(application);
    gui_wait_until(has_active_window());
    gui_paint();
}

void gui_quit(void)
{
    tw_choose_files_answer(NULL);
    while (gui_window())
        gtk_window_destroy(gui_window());
    GListModel *others = gtk_window_get_toplevels();
    for (guint i = g_list_model_get_n_items(others); i-- > 0;) {
        g_autoptr(GtkWindow) window = g_list_model_get_item(others, i);
        if (window && gtk_widget_get_visible(GTK_WIDGET(window)))
            gtk_window_destroy(window);
    }
    gui_settle();
}

void gui_reset(void)
{
    gui_quit();
    tw_settings_reset();
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "tracewise", NULL);
    tw_test_remove(folder);
}

void gui_choose_file(const char *path)
{
    const char *paths[] = {path, NULL};
    gui_wait_until(tw_choose_files_answer(paths));
    gui_wait_until(has_active_window());
    gui_paint();
}

/* GTK's file chooser, answered before it has listed its folder, may report the cancelled listing as an error.
 * The application itself never uses this kind of dialog. */
static void dismiss_chooser_complaints(void)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    for (GList *link = windows; link; link = link->next) {
        if (GTK_IS_MESSAGE_DIALOG(link->data))
            gtk_window_destroy(link->data);
    }
}

void gui_spin(void)
{
    dismiss_chooser_complaints();
    if (!g_main_context_iteration(NULL, FALSE))
        g_usleep(2000);
}

static void count_frame(int *frames)
{
    ++*frames;
}

static void paint_window(GtkWidget *window)
{
    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(window));
    int frames = 0;
    gulong handler = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(count_frame), &frames);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    gui_wait_until(frames > 0 || !gtk_widget_get_mapped(window));
    if (g_signal_handler_is_connected(clock, handler)) /* a window that closes takes its handlers along */
        g_signal_handler_disconnect(clock, handler);
}

void gui_paint(void)
{
    gdk_display_sync(gdk_display_get_default());
    for (int i = 0; i < 200 && g_main_context_iteration(NULL, FALSE);)
        i++;
    g_autolist(GtkWindow) windows = gtk_window_list_toplevels();
    for (GList *window = windows; window; window = window->next)
        g_object_ref(window->data);
    for (GList *window = windows; window; window = window->next) {
        if (gtk_widget_get_mapped(window->data))
            paint_window(window->data);
    }
}

void gui_settle(void)
{
    do {
        gui_wait_until(tw_jobs_running() == 0);
        gui_paint();
    } while (tw_jobs_running() > 0);
}

typedef gboolean (*Match)(GtkWidget *widget, gconstpointer wanted);

static GtkWidget *find_below(GtkWidget *widget, Match match, gconstpointer wanted)
{
    if (!gtk_widget_get_mapped(widget))
        return NULL;
    GtkWidget *found = match(widget, wanted) ? widget : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find_below(child, match, wanted);
    return found;
}

/* Newest window first: a dialog before the window that it covers. */
static GtkWidget *find(Match match, gconstpointer wanted)
{
    GListModel *windows = gtk_window_get_toplevels();
    for (guint i = g_list_model_get_n_items(windows); i-- > 0;) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i);
        GtkWidget *found = find_below(window, match, wanted);
        if (found)
            return found;
    }
    return NULL;
}

static gboolean has_type(GtkWidget *widget, gconstpointer type)
{
    return g_type_is_a(G_OBJECT_TYPE(widget), *(const GType *)type);
}

static gboolean has_id(GtkWidget *widget, gconstpointer id)
{
    return g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)), id) == 0 ||
           g_strcmp0(gtk_widget_get_name(widget), id) == 0;
}

static gboolean has_text(GtkWidget *widget, gconstpointer text)
{
    return GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), text);
}

static gboolean has_text_in_popover(GtkWidget *widget, gconstpointer text)
{
    return has_text(widget, text) && GTK_IS_POPOVER(gtk_widget_get_native(widget));
}

static gboolean contains_text(GtkWidget *widget, gconstpointer text)
{
    return GTK_IS_LABEL(widget) && strstr(gtk_label_get_text(GTK_LABEL(widget)), text);
}

GtkWidget *gui_find_type(GType type)
{
    return find(has_type, &type);
}

GtkWidget *gui_find_id(const char *id)
{
    return find(has_id, id);
}

GtkWidget *gui_find_text(const char *text)
{
    GtkWidget *found = find(has_text_in_popover, text);
    found = found ? found : find(has_text, text);
    return found ? found : find(contains_text, text);
}

static gboolean collect_text(GtkWidget *widget, gconstpointer lines)
{
    const char *texts[] = {
        GTK_IS_LABEL(widget) ? gtk_label_get_text(GTK_LABEL(widget)) : NULL,
        GTK_IS_TEXT(widget) ? gtk_editable_get_text(GTK_EDITABLE(widget)) : NULL,
        GTK_IS_WINDOW(widget) ? gtk_window_get_title(GTK_WINDOW(widget)) : NULL,
        gtk_widget_get_tooltip_text(widget),
    };
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        if (texts[i] && *texts[i])
            g_string_append_printf((GString *)lines, "%s\n", texts[i]);
    }
    return FALSE;
}

char *gui_visible_text(void)
{
    GString *lines = g_string_new(NULL);
    find(collect_text, lines);
    return g_string_free(lines, FALSE);
}

static void save_screen(const char *name)
{
    g_autofree char *path = g_strdup_printf("%s/%s.png", g_getenv("TRACEWISE_SHOTS"), name);
    const char *command[] = {"import", "-window", "root", "-quality", "10", path, NULL};
    gdk_display_sync(gdk_display_get_default());
    g_spawn_sync(NULL, (char **)command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, NULL, NULL);
}

void gui_screenshot(const char *name)
{
    gui_paint();
    if (g_getenv("TRACEWISE_SHOTS")) {
        gui_paint();
        save_screen(name);
    }
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    for (GList *window = windows; window; window = window->next) {
        g_autofree char *faults = gui_audit(window->data);
        if (*faults)
            g_error("%s%s", name, faults);
    }
}

void gui_fail(const char *where, const char *what)
{
    if (g_getenv("TRACEWISE_SHOTS"))
        save_screen("failure");
    g_autofree char *text = gui_visible_text();
    g_error("%s: waited in vain for %s. On screen: %s", where, what, g_strdelimit(text, "\n", '|'));
}
