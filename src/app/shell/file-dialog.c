#include "app/shell/file-dialog.h"

#include "formats/file.h"

#include <adwaita.h>
#include <glib/gi18n.h>

typedef struct {
    GtkFileChooserNative *chooser;
    GtkWidget *owner; /* weak */
    TwFilesChosen chosen;
    GStrv extensions; /* for a name to save under, else NULL */
    GStrv paths;
} Dialog;

static Dialog *open_dialog;
static GFile *last_folder;

static void free_dialog(Dialog *dialog)
{
    g_clear_weak_pointer(&dialog->owner);
    g_strfreev(dialog->extensions);
    g_strfreev(dialog->paths);
    g_free(dialog);
}

static void deliver(Dialog *dialog)
{
    if (dialog->owner && dialog->paths && dialog->paths[0])
        dialog->chosen(dialog->owner, (const char *const *)dialog->paths);
    free_dialog(dialog);
}

static void on_replace_answered(Dialog *dialog, const char *response)
{
    (g_str_equal(response, "replace") ? deliver : free_dialog)(dialog);
}

/* The chooser asked about the name as typed, not about the one with our extension. */
static void confirm_replacing(Dialog *dialog)
{
    g_autofree char *name = g_filename_display_basename(dialog->paths[0]);
    AdwMessageDialog *question = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(dialog->owner)), NULL, NULL));
    adw_message_dialog_format_heading(question, _("Replace “%s”?"), name);
    adw_message_dialog_add_responses(question, "close", _("_Cancel"), "replace", _("_Replace"), NULL);
    adw_message_dialog_set_response_appearance(question, "replace", ADW_RESPONSE_DESTRUCTIVE);
    g_signal_connect_swapped(question, "response", G_CALLBACK(on_replace_answered), dialog);
    gtk_window_present(GTK_WINDOW(question));
}

static gboolean lacks_extension(const Dialog *dialog)
{
    for (char **extension = dialog->extensions; extension && *extension; extension++) {
        g_autofree char *ending = g_strconcat(".", *extension, NULL);
        if (tw_file_has_extension(dialog->paths[0], ending))
            return FALSE;
    }
    return dialog->extensions != NULL;
}

gboolean tw_choose_files_answer(const char *const *paths)
{
    Dialog *dialog = g_steal_pointer(&open_dialog);
    if (!dialog)
        return FALSE;
    gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(dialog->chooser));
    g_object_unref(dialog->chooser);
    dialog->paths = g_strdupv((char **)paths);
    if (dialog->owner && paths && paths[0] && lacks_extension(dialog)) {
        g_autofree char *typed = dialog->paths[0];
        dialog->paths[0] = g_strconcat(typed, ".", dialog->extensions[0], NULL);
        if (g_file_test(dialog->paths[0], G_FILE_TEST_EXISTS)) {
            confirm_replacing(dialog);
            return TRUE;
        }
    }
    deliver(dialog);
    return TRUE;
}

static void on_response(GtkFileChooser *chooser, int response)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GListModel) files =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_files(chooser) : NULL;
    for (guint i = 0; files && i < g_list_model_get_n_items(files); i++) {
        g_autoptr(GFile) file = g_list_model_get_item(files, i);
        g_autoptr(GFile) folder = g_file_get_parent(file);
        g_set_object(&last_folder, folder);
        if (g_file_peek_path(file))
            g_strv_builder_add(builder, g_file_peek_path(file));
    }
    g_auto(GStrv) paths = g_strv_builder_end(builder);
    tw_choose_files_answer((const char *const *)paths);
}

static void add_filters(GtkFileChooser *chooser, const char *kind, char **extensions, gboolean saving)
{
    g_autoptr(GtkFileFilter) wanted = gtk_file_filter_new();
    gtk_file_filter_set_name(wanted, kind);
    for (; *extensions; extensions++)
        gtk_file_filter_add_suffix(wanted, *extensions);
    gtk_file_chooser_add_filter(chooser, wanted);
    if (saving)
        return;
    g_autoptr(GtkFileFilter) any = gtk_file_filter_new();
    gtk_file_filter_set_name(any, _("All files"));
    gtk_file_filter_add_pattern(any, "*");
    gtk_file_chooser_add_filter(chooser, any);
}

void tw_choose_files(GtkWidget *owner, const TwFileRequest *request, TwFilesChosen chosen)
{
    tw_choose_files_answer(NULL);
    gboolean saving = request->choice == TW_CHOOSE_SAVE;
    GtkFileChooserAction action = saving ? GTK_FILE_CHOOSER_ACTION_SAVE
                                  : request->choice == TW_CHOOSE_FOLDER
                                      ? GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER
                                      : GTK_FILE_CHOOSER_ACTION_OPEN;
    Dialog *dialog = open_dialog = g_new0(Dialog, 1);
    dialog->chooser = gtk_file_chooser_native_new(request->title, GTK_WINDOW(gtk_widget_get_root(owner)),
                                                  action, NULL, NULL);
    dialog->chosen = chosen;
    g_set_weak_pointer(&dialog->owner, owner);

    GtkFileChooser *chooser = GTK_FILE_CHOOSER(dialog->chooser);
    g_auto(GStrv) extensions = request->extensions ? g_strsplit(request->extensions, " ", -1) : NULL;
    if (request->kind && extensions)
        add_filters(chooser, request->kind, extensions, saving);
    if (saving)
        dialog->extensions = g_steal_pointer(&extensions);
    if (last_folder)
        gtk_file_chooser_set_current_folder(chooser, last_folder, NULL);
    if (saving && request->suggested_name)
        gtk_file_chooser_set_current_name(chooser, request->suggested_name);
    gtk_file_chooser_set_select_multiple(chooser, request->choice == TW_CHOOSE_FILES);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    g_signal_connect(chooser, "response", G_CALLBACK(on_response), NULL);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}
