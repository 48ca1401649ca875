/* The keys are heard at the window twice: on the way down to the focus, and, for those that the focus has the
 * first claim on, on the way back up. */
#include "app/traces/view-keys.h"

#define N_PHASES 2

typedef struct {
    GtkWidget *host;
    GPtrArray *triggers, *actions;
    GtkWidget *window; /* while the host is mapped */
    GtkEventController *controllers[N_PHASES];
} Keys;

static gboolean is_among(guint keyval, const guint *keyvals)
{
    while (*keyvals && *keyvals != keyval)
        keyvals++;
    return *keyvals != 0;
}

static gboolean is_in_list(GtkWidget *focus)
{
    return GTK_IS_LIST_BOX_ROW(focus) || GTK_IS_FLOW_BOX_CHILD(focus) ||
           gtk_widget_get_ancestor(focus, GTK_TYPE_LIST_BASE);
}

static gboolean focus_comes_first(GtkWidget *focus, guint keyval)
{
    static const guint enter[] = {GDK_KEY_Return, GDK_KEY_KP_Enter, GDK_KEY_ISO_Enter, 0};
    static const guint along[] = {GDK_KEY_Up, GDK_KEY_Down, GDK_KEY_Home, GDK_KEY_End, 0};
    static const guint across[] = {GDK_KEY_Left, GDK_KEY_Right, 0};
    if (!focus || !gtk_widget_get_mapped(focus))
        return FALSE;
    if (GTK_IS_EDITABLE(focus) || GTK_IS_TEXT_VIEW(focus) || is_among(keyval, enter))
        return TRUE;
    if (GTK_IS_RANGE(focus))
        return is_among(keyval, along) || is_among(keyval, across);
    if (is_in_list(focus))
        return is_among(keyval, along) || keyval == GDK_KEY_space;
    return keyval == GDK_KEY_space && (GTK_IS_CHECK_BUTTON(focus) || GTK_IS_SWITCH(focus));
}

/* A key that another layout has in this place counts only when none matches outright. */
static const char *find_action(const Keys *keys, GdkEvent *event)
{
    const char *partial = NULL;
    for (guint i = 0; i < keys->triggers->len; i++) {
        GdkKeyMatch match = gtk_shortcut_trigger_trigger(keys->triggers->pdata[i], event, FALSE);
        if (match == GDK_KEY_MATCH_EXACT)
            return keys->actions->pdata[i];
        if (match == GDK_KEY_MATCH_PARTIAL && !partial)
            partial = keys->actions->pdata[i];
    }
    return partial;
}

static gboolean on_key(GtkEventController *controller, guint keyval, guint keycode, GdkModifierType state,
                       Keys *keys)
{
    GtkWidget *focus = gtk_root_get_focus(GTK_ROOT(keys->window));
    if (focus && gtk_widget_get_mapped(focus) && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER))
        return FALSE;
    if (gtk_event_controller_get_propagation_phase(controller) == GTK_PHASE_CAPTURE &&
        focus_comes_first(focus, keyval))
        return FALSE;
    const char *detailed = find_action(keys, gtk_event_controller_get_current_event(controller));
    g_autofree char *name = NULL;
    g_autoptr(GVariant) target = NULL;
    return detailed && gtk_widget_is_sensitive(keys->host) &&
           g_action_parse_detailed_name(detailed, &name, &target, NULL) &&
           gtk_widget_activate_action_variant(keys->host, name, target);
}

static void listen(Keys *keys)
{
    keys->window = GTK_WIDGET(gtk_widget_get_root(keys->host));
    for (int i = 0; i < N_PHASES; i++) {
        keys->controllers[i] = gtk_event_controller_key_new();
        gtk_event_controller_set_propagation_phase(keys->controllers[i],
                                                   i ? GTK_PHASE_BUBBLE : GTK_PHASE_CAPTURE);
        g_signal_connect(keys->controllers[i], "key-pressed", G_CALLBACK(on_key), keys);
        gtk_widget_add_controller(keys->window, keys->controllers[i]);
    }
}

static gboolean release_controller(gpointer controller)
{
    return G_SOURCE_REMOVE;
}

static void stop_listening(Keys *keys)
{
    for (int i = 0; keys->window && i < N_PHASES; i++) {
        /* A key may hide its own view, and the controller must outlive that key press. */
        g_idle_add_full(G_PRIORITY_DEFAULT, release_controller, g_object_ref(keys->controllers[i]),
                        g_object_unref);
        g_signal_handlers_disconnect_by_data(keys->controllers[i], keys);
        gtk_widget_remove_controller(keys->window, keys->controllers[i]);
    }
    keys->window = NULL;
}

static void free_keys(gpointer data, GClosure *closure)
{
    Keys *keys = data;
    stop_listening(keys);
    g_ptr_array_unref(keys->triggers);
    g_ptr_array_unref(keys->actions);
    g_free(keys);
}

void tw_view_keys_add(GtkWidget *host, const TwViewKey *keys, gsize n_keys)
{
    Keys *added = g_new0(Keys, 1);
    added->host = host;
    added->triggers = g_ptr_array_new_with_free_func(g_object_unref);
    added->actions = g_ptr_array_new_with_free_func(g_free);
    for (gsize i = 0; i < n_keys; i++) {
        g_auto(GStrv) alternatives = g_strsplit(keys[i].trigger, "|", -1);
        for (char **alternative = alternatives; *alternative; alternative++) {
            GtkShortcutTrigger *trigger = gtk_shortcut_trigger_parse_string(*alternative);
            g_assert(trigger);
            g_ptr_array_add(added->triggers, trigger);
            g_ptr_array_add(added->actions, g_strdup(keys[i].action));
        }
    }
    g_signal_connect_swapped(host, "map", G_CALLBACK(listen), added);
    g_signal_connect_data(host, "unmap", G_CALLBACK(stop_listening), added, free_keys, G_CONNECT_SWAPPED);
    if (gtk_widget_get_mapped(host))
        listen(added);
}
