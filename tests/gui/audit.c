/* What must hold on every screen, whichever test reaches it. */
#include "gui/driver.h"

/* 1366 × 768, less a desktop's bar. */
enum { SMALL_SCREEN_WIDTH = 1366, SMALL_SCREEN_HEIGHT = 720 };

static gboolean shows_words(GtkWidget *widget)
{
    gboolean found = GTK_IS_LABEL(widget) && *gtk_label_get_text(GTK_LABEL(widget));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = gtk_widget_get_visible(child) && shows_words(child);
    return found;
}

static gboolean has_name(GtkWidget *widget)
{
    GtkAccessible *accessible = GTK_ACCESSIBLE(widget);
    if (gtk_widget_get_has_tooltip(widget) ||
        gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL))
        return TRUE;
    /* GTK says that a button is labelled by its child, even where that is an icon. */
    if (GTK_IS_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget))
        return shows_words(widget);
    return gtk_test_accessible_has_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY) ||
           (GTK_IS_CHECK_BUTTON(widget) && shows_words(widget));
}

static gboolean needs_name(GtkWidget *widget)
{
    GtkAccessibleRole role = gtk_accessible_get_accessible_role(GTK_ACCESSIBLE(widget));
    gboolean is_our_picture =
        role == GTK_ACCESSIBLE_ROLE_IMG && g_str_has_prefix(G_OBJECT_TYPE_NAME(widget), "Tw");
    return role != GTK_ACCESSIBLE_ROLE_PRESENTATION &&
           (is_our_picture || GTK_IS_DRAWING_AREA(widget) || GTK_IS_BUTTON(widget) ||
            GTK_IS_MENU_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) || GTK_IS_SWITCH(widget) ||
            GTK_IS_DROP_DOWN(widget) || GTK_IS_SCALE(widget) || GTK_IS_TEXT_VIEW(widget) ||
            GTK_IS_ENTRY(widget) || GTK_IS_SPIN_BUTTON(widget) || GTK_IS_SEARCH_ENTRY(widget));
}

/* Their insides are the toolkit's to name. */
static gboolean is_ready_made(GtkWidget *widget)
{
    return GTK_IS_WINDOW_CONTROLS(widget) || GTK_IS_FILE_CHOOSER(widget) || GTK_IS_SHORTCUTS_WINDOW(widget) ||
           ADW_IS_ABOUT_WINDOW(widget) || ADW_IS_ENTRY_ROW(widget) ||
           g_str_equal(G_OBJECT_TYPE_NAME(widget), "AdwToastWidget");
}

static void append_path(GtkWidget *widget, GString *text)
{
    for (; widget; widget = gtk_widget_get_parent(widget)) {
        const char *id = gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget));
        g_string_append_printf(text, " < %s %s", G_OBJECT_TYPE_NAME(widget), id && *id != '_' ? id : "");
        if (g_str_has_prefix(G_OBJECT_TYPE_NAME(widget), "Tw") && !needs_name(widget))
            break;
    }
}

static void find_nameless(GtkWidget *widget, gboolean inside_control, GString *faults)
{
    if (!gtk_widget_get_mapped(widget) || is_ready_made(widget))
        return;
    inside_control = inside_control && !GTK_IS_POPOVER(widget);
    if (!inside_control && needs_name(widget) && !has_name(widget))
        append_path(widget, g_string_append(faults, " | no accessible name"));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        find_nameless(child, inside_control || needs_name(widget), faults);
}

char *gui_audit(GtkWidget *window)
{
    GString *faults = g_string_new(NULL);
    find_nameless(window, FALSE, faults);
    GtkRequisition least;
    gtk_widget_get_preferred_size(window, &least, NULL);
    if (gtk_widget_get_mapped(window) &&
        (least.width > SMALL_SCREEN_WIDTH || least.height > SMALL_SCREEN_HEIGHT))
        g_string_append_printf(faults, " | %s needs %d × %d pixels", G_OBJECT_TYPE_NAME(window), least.width,
                               least.height);
    return g_string_free(faults, FALSE);
}
