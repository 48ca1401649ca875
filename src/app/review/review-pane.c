/* The side pane and its rail of buttons. A panel is made when it is first shown. */
#include "app/review/review-private.h"

#include "app/review/marks-panel.h"
#include "app/review/panels.h"
#include "app/shell/settings.h"
#include "app/traces/view-keys.h"

#include <glib/gi18n.h>

GtkWidget *tw_review_view_show_panel(TwReviewView *self, const char *name)
{
    const TwPanel *panel = tw_review_panels;
    while (panel->name && !g_str_equal(panel->name, name))
        panel++;
    GtkWidget *widget = panel->name ? gtk_stack_get_child_by_name(self->panels, name) : NULL;
    if (panel->name && !widget) {
        widget = panel->for_document ? panel->for_document(self->document) : panel->for_traces(self->traces);
        gtk_stack_add_named(self->panels, widget, name);
    }
    if (widget)
        gtk_stack_set_visible_child(self->panels, widget);
    gtk_widget_set_visible(self->pane, widget != NULL);

    const char *shown = widget ? panel->name : "";
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self->actions), "panel");
    g_simple_action_set_state(G_SIMPLE_ACTION(action), g_variant_new_string(shown));
    g_autofree char *stored = g_settings_get_string(tw_settings("review"), "panel");
    if (!g_str_equal(stored, shown))
        g_settings_set_string(tw_settings("review"), "panel", shown);
    return widget;
}

static void toggle_panel(GSimpleAction *action, GVariant *name, gpointer data)
{
    TwReviewView *self = data;
    g_autoptr(GVariant) shown = g_action_get_state(G_ACTION(action));
    tw_review_view_show_panel(self, g_variant_equal(shown, name) ? "" : g_variant_get_string(name, NULL));
    gtk_widget_grab_focus(GTK_WIDGET(self->traces));
}

static void toggle_pane(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TwReviewView *self = data;
    const char *last = gtk_stack_get_visible_child_name(self->panels);
    gtk_widget_activate_action(data, "review.panel", "s", last ? last : tw_review_panels[0].name);
}

static void find_mark(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    tw_marks_panel_start_search(TW_MARKS_PANEL(tw_review_view_show_panel(self, "marks")));
}

static void add_rail_button(TwReviewView *self, const TwPanel *panel, int number)
{
    g_autofree char *trigger = g_strdup_printf("<Control>%d", number);
    g_autofree char *action = g_strconcat("review.panel::", panel->name, NULL);
    g_autofree char *tooltip = g_strdup_printf("%s (Ctrl+%d)", _(panel->title), number);
    GtkBox *content = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 3, NULL);
    gtk_box_append(content, gtk_image_new_from_icon_name(panel->icon));
    gtk_box_append(content, g_object_new(GTK_TYPE_LABEL, "label", _(panel->title), "wrap", TRUE,
                                         "max-width-chars", 9, "justify", GTK_JUSTIFY_CENTER, NULL));
    GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", content, "has-frame", FALSE,
                                     "tooltip-text", tooltip, "focus-on-click", FALSE, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, _(panel->title),
                                   -1);
    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(button), action);
    gtk_box_append(self->rail, button);
    tw_view_keys_add(GTK_WIDGET(self), &(TwViewKey){trigger, action}, 1);
}

void tw_review_view_init_pane(TwReviewView *self)
{
    static const GActionEntry entries[] = {
        {"panel", toggle_panel, "s", "''"}, {"pane", toggle_pane}, {"find-mark", find_mark}};
    static const TwViewKey keys[] = {{"F9", "review.pane"}, {"<Control>f", "review.find-mark"}};
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries), self);
    tw_view_keys_add(GTK_WIDGET(self), keys, G_N_ELEMENTS(keys));
    for (int i = 0; tw_review_panels[i].name; i++)
        add_rail_button(self, &tw_review_panels[i], i + 1);
}
