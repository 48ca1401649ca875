/* Files that come from the command line, the file dialog, the recent list or a drop. */
#include "app/shell/job.h"
#include "app/shell/recent.h"
#include "app/shell/window.h"
#include "formats/file.h"
#include "study/store/study.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <math.h>

#define MAX_WINDOWS 8
#define LARGE_STUDY_BYTES (8 << 20) /* checking one takes about a tenth of a second */

static gboolean is_study(const char *path)
{
    return tw_file_has_extension(path, TW_STUDY_EXTENSION) ||
           tw_file_has_extension(path, TW_PACK_EXTENSION) || tw_file_is_study(path);
}

static void show_study(TwWindow *self, TwStudy *study)
{
    tw_workspace_set_study(tw_window_get_workspace(self), study);
    tw_window_show_view(self, tw_study_purpose(study) != TW_PURPOSE_OWN ? "train" : "educator");
}

typedef struct {
    char *path;
    TwStudy *study;
} Opening;

static gboolean check_study(gpointer data, const TwProgress *progress, GError **error)
{
    Opening *opening = data;
    opening->study = tw_study_open(opening->path, error);
    return opening->study != NULL;
}

static void on_checked(gpointer owner, gpointer data, const GError *error)
{
    if (error)
        tw_workspace_show_error(tw_window_get_workspace(owner), _("The file cannot be opened"), error);
    else
        show_study(owner, ((Opening *)data)->study);
}

static void free_opening(gpointer data)
{
    g_autofree Opening *opening = data;
    g_free(opening->path);
    g_clear_pointer(&opening->study, tw_study_unref);
}

/* Holds the job that opens a large study, which ends with the window. */
static GCancellable **opening_slot(TwWindow *self)
{
    GCancellable **slot = g_object_get_data(G_OBJECT(self), "opening");
    if (!slot) {
        slot = g_new0(GCancellable *, 1);
        g_object_set_data_full(G_OBJECT(self), "opening", slot, g_free);
        g_signal_connect_swapped(self, "unrealize", G_CALLBACK(tw_job_cancel), slot);
        g_signal_connect_swapped(self, "destroy", G_CALLBACK(tw_job_cancel), slot);
    }
    return slot;
}

static gboolean open_study(TwWindow *self, const char *path, GError **error)
{
    static const TwJob job = {check_study, on_checked, NULL, free_opening};
    GStatBuf status;
    if (g_stat(path, &status) == 0 && status.st_size > LARGE_STUDY_BYTES) {
        tw_workspace_toast(tw_window_get_workspace(self), _("Opening…"));
        tw_job_start(&job, self, opening_slot(self), g_memdup2(&(Opening){g_strdup(path)}, sizeof(Opening)));
        return TRUE;
    }
    tw_job_cancel(opening_slot(self));
    g_autoptr(TwStudy) study = tw_study_open(path, error);
    if (study)
        show_study(self, study);
    return study != NULL;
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
