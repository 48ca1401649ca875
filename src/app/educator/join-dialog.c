#include "app/educator/join-dialog.h"

#include "study/store/joins.h"

#include <glib/gi18n.h>

static gboolean join(TwChoreRun *run, const TwProgress *progress, GError **error)
{
    char **names = run->data;
    return tw_study_join_raters(run->study, names[0], names[1], error);
}

static const char *chosen(AdwMessageDialog *dialog, const char *list)
{
    return gtk_string_object_get_string(
        gtk_drop_down_get_selected_item(g_object_get_data(G_OBJECT(dialog), list)));
}

static void on_chosen(AdwMessageDialog *dialog)
{
    adw_message_dialog_set_response_enabled(dialog, "join",
                                            !g_str_equal(chosen(dialog, "name"), chosen(dialog, "kept")));
}

static void on_join(TwChoreBar *chores, const char *response, AdwMessageDialog *dialog)
{
    static const TwChore chore = {N_("Saving…"), N_("This was not saved"), join, NULL,
                                  (GDestroyNotify)g_strfreev};
    const char *names[] = {chosen(dialog, "name"), chosen(dialog, "kept"), NULL};
    tw_chore_bar_start(chores, &chore, chores, NULL, g_strdupv((char **)names));
}

static void add_list(AdwMessageDialog *dialog, const char *id, const char *title, const char *const *names)
{
    GtkBox *box = GTK_BOX(adw_message_dialog_get_extra_child(dialog));
    GtkWidget *list = gtk_drop_down_new_from_strings(names);
    gtk_accessible_update_property(GTK_ACCESSIBLE(list), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
    gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, NULL));
    gtk_box_append(box, list);
    g_object_set_data(G_OBJECT(dialog), id, list);
    g_signal_connect_object(list, "notify::selected", G_CALLBACK(on_chosen), dialog, G_CONNECT_SWAPPED);
}

void tw_join_dialog_present(TwChoreBar *chores, const char *const *names)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(
        GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(chores))), _("Join two names of one rater"),
        _("Where both names scored a case, the earlier score stands. This cannot be undone.")));
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "join", _("_Join"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "join", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_extra_child(dialog, gtk_box_new(GTK_ORIENTATION_VERTICAL, 6));
    add_list(dialog, "name", _("Move the work of"), names);
    add_list(dialog, "kept", _("To this name"), names);
    /* Both lists start alike, so that a stray key joins nobody. */
    on_chosen(dialog);
    g_signal_connect_object(dialog, "response::join", G_CALLBACK(on_join), chores, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}
