#include "app/shell/welcome.h"

#include "app/shell/recent.h"
#include "runtime/runtime.h"

#define SHOWN_RECENT 3

struct _TwWelcome {
    AdwBin parent_instance;
    GtkWidget *start_button;
    GtkListBox *recent_list;
};

G_DEFINE_FINAL_TYPE(TwWelcome, tw_welcome, ADW_TYPE_BIN)

static GtkWidget *recent_row(const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *place = g_filename_display_name(folder);
    GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "activatable", TRUE,
                                  "title-lines", 1, "subtitle-lines", 1, NULL);
    g_object_set(row, "title", name, "subtitle", place, NULL);
    gtk_actionable_set_action_target_value(GTK_ACTIONABLE(row), g_variant_new_bytestring(path));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(row), "win.open-path");
    return row;
}

static void list_recent(TwWelcome *self)
{
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->recent_list, 0));)
        gtk_list_box_remove(self->recent_list, GTK_WIDGET(row));
    g_auto(GStrv) paths = tw_recent_list();
    for (guint i = 0; i < SHOWN_RECENT && paths[i]; i++)
        gtk_list_box_append(self->recent_list, recent_row(paths[i]));
    gtk_widget_set_visible(GTK_WIDGET(self->recent_list), paths[0] != NULL);
}

static void map(GtkWidget *widget)
{
    list_recent(TW_WELCOME(widget));
    GTK_WIDGET_CLASS(tw_welcome_parent_class)->map(widget);
    gtk_widget_grab_focus(TW_WELCOME(widget)->start_button);
}

static void tw_welcome_class_init(TwWelcomeClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->map = map;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/welcome.ui");
    gtk_widget_class_bind_template_child(widget_class, TwWelcome, start_button);
    gtk_widget_class_bind_template_child(widget_class, TwWelcome, recent_list);
}

static void tw_welcome_init(TwWelcome *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tw_welcome_new(void)
{
    return g_object_new(TW_TYPE_WELCOME, NULL);
}
