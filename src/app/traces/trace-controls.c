/* The menus are made when they are opened, which keeps them out of the launch time. */
#include "app/traces/trace-controls.h"

#include "render/printout.h"

#include <glib/gi18n.h>

struct _TwTraceControls {
    GtkBox parent;
    GtkMenuButton *montage_button, *sensitivity_button, *filter_button, *length_button;
    TwTraceSettings *settings;
    GMenu *montage_commands;
};

G_DEFINE_FINAL_TYPE(TwTraceControls, tw_trace_controls, GTK_TYPE_BOX)

enum { PROP_SETTINGS = 1 };

static void show_label(GtkMenuButton *button, const char *text)
{
    gtk_label_set_text(GTK_LABEL(gtk_menu_button_get_child(button)), text);
}

static void show_settings(TwTraceControls *self)
{
    TwPageStyle style = tw_trace_settings_get_style(self->settings);
    g_autofree char *sensitivity = g_strdup_printf(_("%g µV/mm"), style.uv_per_mm);
    g_autofree char *filters = tw_format_filters(&style.filters);
    g_autofree char *length = g_strdup_printf(_("%g s"), style.duration_s);
    show_label(self->montage_button, tw_trace_settings_get_montage(self->settings)->title);
    show_label(self->sensitivity_button, sensitivity);
    show_label(self->filter_button, filters);
    show_label(self->length_button, length);
}

static void add_choice(GMenu *menu, const char *label, const char *action, GVariant *target)
{
    /* In a menu, a single underscore would mark a mnemonic. */
    g_autoptr(GString) plain = g_string_new(label);
    g_string_replace(plain, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(plain->str, NULL);
    g_menu_item_set_action_and_target_value(item, action, target);
    g_menu_append_item(menu, item);
}

static void make_montage_menu(GtkMenuButton *button, gpointer data)
{
    TwTraceControls *self = data;
    const GPtrArray *montages = tw_trace_settings_list_montages(self->settings);
    g_autoptr(GMenu) menu = g_menu_new(), built_in = g_menu_new(), own = g_menu_new();
    for (guint i = 0; i < montages->len; i++) {
        const TwMontage *montage = montages->pdata[i];
        add_choice(i < tw_montages_builtin()->len ? built_in : own, montage->title, "show.montage",
                   g_variant_new_string(montage->id));
    }
    g_menu_append_section(menu, NULL, G_MENU_MODEL(built_in));
    g_menu_append_section(menu, NULL, G_MENU_MODEL(own));
    g_menu_append_section(menu, NULL, G_MENU_MODEL(self->montage_commands));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void make_sensitivity_menu(GtkMenuButton *button, gpointer data)
{
    static const double choices[] = {1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100};
    g_autoptr(GMenu) menu = g_menu_new();
    for (gsize i = 0; i < G_N_ELEMENTS(choices); i++) {
        g_autofree char *label = g_strdup_printf(_("%g µV/mm"), choices[i]);
        add_choice(menu, label, "show.sensitivity", g_variant_new_double(choices[i]));
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void make_length_menu(GtkMenuButton *button, gpointer data)
{
    g_autoptr(GMenu) menu = g_menu_new();
    for (int i = 0; i < TW_N_PAGE_LENGTHS; i++) {
        g_autofree char *label = g_strdup_printf(_("%g s"), tw_page_lengths_s[i]);
        add_choice(menu, label, "show.page-length", g_variant_new_double(tw_page_lengths_s[i]));
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static GtkWidget *filter_column(const char *title, const char *action, const double *choices_hz)
{
    GtkWidget *column = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "margin-start", 4,
                                      "margin-bottom", 6, NULL);
    gtk_widget_add_css_class(heading, "heading");
    gtk_box_append(GTK_BOX(column), heading);
    do {
        g_autofree char *label =
            *choices_hz > 0 ? g_strdup_printf(_("%g Hz"), *choices_hz) : g_strdup(_("Off"));
        GtkWidget *choice = gtk_check_button_new_with_label(label);
        gtk_actionable_set_action_target(GTK_ACTIONABLE(choice), "d", *choices_hz);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(choice), action);
        gtk_accessible_update_property(GTK_ACCESSIBLE(choice), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, title,
                                       -1);
        gtk_box_append(GTK_BOX(column), choice);
    } while (*choices_hz++ > 0);
    return column;
}

static void make_filter_menu(GtkMenuButton *button, gpointer data)
{
    if (gtk_menu_button_get_popover(button))
        return;
    GtkBox *columns =
        g_object_new(GTK_TYPE_BOX, "spacing", 18, "margin-start", 6, "margin-end", 6, "margin-top", 6, NULL);
    gtk_box_append(columns, filter_column(_("High-pass"), "show.highpass", tw_highpass_choices_hz));
    gtk_box_append(columns, filter_column(_("Low-pass"), "show.lowpass", tw_lowpass_choices_hz));
    gtk_box_append(columns, filter_column(_("Notch"), "show.notch", tw_notch_choices_hz));
    gtk_menu_button_set_popover(button, g_object_new(GTK_TYPE_POPOVER, "child", columns, NULL));
}

static void set_settings(TwTraceControls *self, TwTraceSettings *settings)
{
    static const char *const names[] = {"montage",  "sensitivity", "page-length",
                                        "highpass", "lowpass",     "notch"};
    if (self->settings)
        g_signal_handlers_disconnect_by_data(self->settings, self);
    g_set_object(&self->settings, settings);
    gtk_widget_set_sensitive(GTK_WIDGET(self), settings != NULL);
    if (!settings)
        return;
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(GPropertyAction) action = g_property_action_new(names[i], settings, names[i]);
        g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(action));
    }
    gtk_widget_insert_action_group(GTK_WIDGET(self), "show", G_ACTION_GROUP(actions));
    g_signal_connect_object(settings, "changed", G_CALLBACK(show_settings), self, G_CONNECT_SWAPPED);
    show_settings(self);
}

GtkWidget *tw_trace_controls_new(TwTraceSettings *settings)
{
    return g_object_new(TW_TYPE_TRACE_CONTROLS, "settings", settings, NULL);
}

void tw_trace_controls_add_montage_item(TwTraceControls *self, const char *label, const char *action)
{
    g_menu_append(self->montage_commands, label, action);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    g_value_set_object(value, TW_TRACE_CONTROLS(object)->settings);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    set_settings(TW_TRACE_CONTROLS(object), g_value_get_object(value));
}

static void dispose(GObject *object)
{
    TwTraceControls *self = TW_TRACE_CONTROLS(object);
    if (self->settings)
        g_signal_handlers_disconnect_by_data(self->settings, self);
    g_clear_object(&self->settings);
    g_clear_object(&self->montage_commands);
    G_OBJECT_CLASS(tw_trace_controls_parent_class)->dispose(object);
}

static void tw_trace_controls_class_init(TwTraceControlsClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    object_class->get_property = get_property;
    object_class->set_property = set_property;
    object_class->dispose = dispose;
    g_object_class_install_property(object_class, PROP_SETTINGS,
                                    g_param_spec_object("settings", NULL, NULL, TW_TYPE_TRACE_SETTINGS,
                                                        G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
}

static GtkMenuButton *add_menu(TwTraceControls *self, const char *name, const char *tooltip, int min_chars,
                               GtkMenuButtonCreatePopupFunc make_menu)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "width-chars", min_chars, "max-width-chars", 24,
                                    "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkMenuButton *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "name", name, "child", label, "always-show-arrow", TRUE,
                     "has-frame", FALSE, "tooltip-text", tooltip, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, tooltip, -1);
    gtk_menu_button_set_create_popup_func(button, make_menu, self, NULL);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(button));
    return button;
}

static void tw_trace_controls_init(TwTraceControls *self)
{
    gtk_box_set_spacing(GTK_BOX(self), 2);
    self->montage_commands = g_menu_new();
    self->montage_button = add_menu(self, "montage_button", _("Montage (M)"), 8, make_montage_menu);
    self->sensitivity_button =
        add_menu(self, "sensitivity_button", _("Sensitivity (↑, ↓)"), 8, make_sensitivity_menu);
    self->filter_button = add_menu(self, "filter_button", _("Filters (F3, F4, F5)"), 7, make_filter_menu);
    self->length_button = add_menu(self, "length_button", _("Page Length (+, −)"), 4, make_length_menu);
    gtk_widget_set_sensitive(GTK_WIDGET(self), FALSE);
}
