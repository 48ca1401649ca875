#include "app/charts/card.h"

#include "runtime/runtime.h"

#include <glib/gi18n.h>

struct _TwCard {
    GtkBox parent;
    GtkLabel *title, *caption;
    GtkWidget *save;
};

G_DEFINE_FINAL_TYPE(TwCard, tw_card, GTK_TYPE_BOX)

static void tw_card_class_init(TwCardClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/card.ui");
    gtk_widget_class_bind_template_child(widget_class, TwCard, title);
    gtk_widget_class_bind_template_child(widget_class, TwCard, caption);
    gtk_widget_class_bind_template_child(widget_class, TwCard, save);
}

static void tw_card_init(TwCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

TwCard *tw_card_new(GtkWidget *content, const char *save_tooltip)
{
    TwCard *self = g_object_new(TW_TYPE_CARD, NULL);
    gtk_widget_set_tooltip_text(self->save, save_tooltip);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->save), GTK_ACCESSIBLE_PROPERTY_LABEL, save_tooltip,
                                   -1);
    gtk_widget_set_vexpand(content, TRUE);
    gtk_widget_set_vexpand(GTK_WIDGET(self), FALSE);
    gtk_box_append(GTK_BOX(self), content);
    return self;
}

void tw_card_set_title(TwCard *self, const char *title)
{
    gtk_label_set_text(self->title, title);
}

void tw_card_set_caption(TwCard *self, const char *caption)
{
    gtk_label_set_text(self->caption, caption ? caption : "");
    gtk_widget_set_visible(GTK_WIDGET(self->caption), caption && *caption);
}

char *tw_card_file_name(TwCard *self, const char *extension)
{
    const char *title = gtk_label_get_text(self->title);
    return g_strdelimit(g_strconcat(*title ? title : "Tracewise", ".", extension, NULL), "/\\:", '-');
}

void tw_card_report_saved(TwCard *self, const char *path, const GError *error)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *saved = g_strdup_printf(_("Saved “%s”"), name);
    GtkWidget *overlay = gtk_widget_get_ancestor(GTK_WIDGET(self), ADW_TYPE_TOAST_OVERLAY);
    if (error) {
        GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))),
                                                   _("Could Not Save"), error->message);
        adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("Close"));
        gtk_window_present(GTK_WINDOW(dialog));
    } else if (overlay) {
        g_autofree char *markup = g_markup_escape_text(saved, -1);
        adw_toast_overlay_add_toast(ADW_TOAST_OVERLAY(overlay), adw_toast_new(markup));
    }
}
