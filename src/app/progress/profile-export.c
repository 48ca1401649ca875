#include "app/progress/profile-export.h"

#include "app/shell/file-dialog.h"
#include "app/shell/job.h"
#include "render/raters/profile-document.h"

#include <glib/gi18n.h>

#define KEY "profile-export"

/* Kept on the owner, so that it ends with it. */
typedef struct {
    TwWorkspace *workspace;
    GPtrArray *profiles;
    GCancellable *saving;
} Export;

typedef struct {
    GPtrArray *profiles;
    char *path;
} Saving;

static void free_export(gpointer data)
{
    Export *export = data;
    tw_job_cancel(&export->saving);
    g_object_unref(export->workspace);
    g_ptr_array_unref(export->profiles);
    g_free(export);
}

static void free_saving(gpointer data)
{
    Saving *saving = data;
    g_ptr_array_unref(saving->profiles);
    g_free(saving->path);
    g_free(saving);
}

static gboolean save(gpointer data, const TwProgress *progress G_GNUC_UNUSED, GError **error)
{
    const Saving *saving = data;
    return tw_profile_document_save((TwProfileFigures **)saving->profiles->pdata, saving->profiles->len,
                                    saving->path, error);
}

static void on_saved(gpointer owner, gpointer data, const GError *error)
{
    const Export *export = owner;
    g_autofree char *name = g_filename_display_basename(((Saving *)data)->path);
    g_autofree char *saved = g_strdup_printf(_("Saved “%s”"), name);
    if (error)
        tw_workspace_show_error(export->workspace, _("Could Not Save"), error);
    else
        tw_workspace_toast(export->workspace, saved);
}

static void on_chosen(gpointer owner, const char *const *paths)
{
    static const TwJob job = {.work = save, .done = on_saved, .free_data = free_saving};
    Export *export = g_object_get_data(owner, KEY);
    Saving *saving = g_new(Saving, 1);
    *saving = (Saving){g_ptr_array_ref(export->profiles), g_strdup(paths[0])};
    tw_job_start(&job, export, &export->saving, saving);
}

void tw_profiles_export(GtkWidget *owner, TwWorkspace *workspace, TwProfileFigures *const *profiles,
                        guint count, const char *name)
{
    Export *export = g_new(Export, 1);
    *export = (Export){g_object_ref(workspace),
                       g_ptr_array_new_with_free_func((GDestroyNotify)tw_profile_figures_unref), NULL};
    for (guint i = 0; i < count; i++)
        g_ptr_array_add(export->profiles, tw_profile_figures_ref(profiles[i]));
    g_object_set_data_full(G_OBJECT(owner), KEY, export, free_export);
    g_autofree char *file_name = g_strdelimit(g_strconcat(name, ".pdf", NULL), "/\\:", '-');
    tw_choose_files(owner, &(TwFileRequest){TW_CHOOSE_SAVE, _("Save as PDF"), "PDF", "pdf", file_name},
                    on_chosen);
}
