/* Files that come from the command line, the file dialog, the recent list or a drop. */
#include "app/shell/recent.h"
#include "app/shell/window.h"
#include "formats/file.h"
#include "study/store/study.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_WINDOWS 8

static gboolean is_study(const char *path)
{
    return tw_file_has_extension(path, TW_STUDY_EXTENSION) ||
           tw_file_has_extension(path, TW_PACK_EXTENSION) || tw_file_is_study(path);
}

static gboolean open_study(TwWindow *self, const char *path, GError **error)
{
    TwWorkspace *workspace = tw_window_get_workspace(self);
    if (!tw_workspace_open_study(workspace, path, error))
        return FALSE;
    gboolean pack = tw_study_purpose(tw_workspace_get_study(workspace)) != TW_PURPOSE_OWN;
    tw_window_show_view(self, pack ? "train" : "educator");
    return TRUE;
}

static gboolean open_recording(TwWindow *self, const char *path, gboolean beside, GError **error)
{
    g_autoptr(TwRecording) recording = tw_recording_open(path, error);
    if (!recording)
        return FALSE;
    TwWindow *window = beside ? tw_window_new(gtk_window_get_application(GTK_WINDOW(self))) : self;
    tw_workspace_show_recording(tw_window_get_workspace(window), recording, NAN, NULL);
    if (beside)
        gtk_window_present(GTK_WINDOW(window));
    return TRUE;
}

void tw_window_open(TwWindow *self, const char *const *paths)
{
    TwWorkspace *workspace = tw_window_get_workspace(self);
    guint n_recordings = 0;
    for (guint i = 0; paths[i]; i++) {
        if (i == MAX_WINDOWS) {
            g_autofree char *text = g_strdup_printf(_("Only the first %d files were opened."), MAX_WINDOWS);
            tw_workspace_toast(workspace, text);
            break;
        }
        g_autoptr(GError) error = NULL;
        gboolean study = is_study(paths[i]);
        if (study ? open_study(self, paths[i], &error)
                  : open_recording(self, paths[i], n_recordings > 0, &error)) {
            n_recordings += !study;
            tw_recent_add(paths[i]);
        } else {
            tw_workspace_show_error(workspace, _("The file cannot be opened"), error);
        }
    }
}

static gboolean on_drop(TwWindow *self, const GValue *value)
{
    g_autoptr(GSList) files = gdk_file_list_get_files(g_value_get_boxed(value));
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (GSList *file = files; file; file = file->next) {
        if (g_file_peek_path(file->data))
            g_strv_builder_add(builder, g_file_peek_path(file->data));
    }
    g_auto(GStrv) paths = g_strv_builder_end(builder);
    tw_window_open(self, (const char *const *)paths);
    return paths[0] != NULL;
}

void tw_window_accept_drops(TwWindow *self)
{
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}
