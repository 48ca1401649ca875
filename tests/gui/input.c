/* Keys and clicks, sent through the X server as a person's are. */
#include "gui/driver.h"

#include <X11/XKBlib.h>
#include <X11/extensions/XTest.h>
#include <gdk/x11/gdkx.h>

G_GNUC_BEGIN_IGNORE_DEPRECATIONS

static Display *display(void)
{
    return gdk_x11_display_get_xdisplay(gdk_display_get_default());
}

/* The window manager takes a moment to focus a window that has just come or been uncovered. */
static gboolean keys_will_arrive(void)
{
    gboolean active = FALSE;
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    for (GList *window = windows; window; window = window->next) {
        if (!gtk_widget_get_mapped(window->data) || !gtk_window_is_active(window->data))
            continue;
        active = TRUE;
        for (GList *other = windows; other; other = other->next) {
            if (gtk_widget_get_visible(other->data) && gtk_window_get_modal(other->data) &&
                gtk_window_get_transient_for(other->data) == window->data)
                return FALSE;
        }
    }
    return active || gui_find_type(GTK_TYPE_POPOVER);
}

static void press(guint keyval, GdkModifierType modifiers)
{
    KeyCode code = XKeysymToKeycode(display(), keyval);
    g_assert_cmpint(code, !=, 0);
    if (XkbKeycodeToKeysym(display(), code, 0, 0) != keyval)
        modifiers |= GDK_SHIFT_MASK;
    const struct {
        GdkModifierType mask;
        guint keyval;
    } held[] = {{GDK_CONTROL_MASK, GDK_KEY_Control_L},
                {GDK_ALT_MASK, GDK_KEY_Alt_L},
                {GDK_SHIFT_MASK, GDK_KEY_Shift_L}};
    for (int down = 1; down >= 0; down--) {
        if (!down)
            XTestFakeKeyEvent(display(), code, False, CurrentTime);
        for (guint i = 0; i < G_N_ELEMENTS(held); i++) {
            if (modifiers & held[i].mask)
                XTestFakeKeyEvent(display(), XKeysymToKeycode(display(), held[i].keyval), down, CurrentTime);
        }
        if (down)
            XTestFakeKeyEvent(display(), code, True, CurrentTime);
    }
}

void gui_key(const char *accelerator)
{
    guint keyval;
    GdkModifierType modifiers;
    g_assert_true(gtk_accelerator_parse(accelerator, &keyval, &modifiers));
    gui_wait_until(keys_will_arrive());
    press(keyval, modifiers);
    gui_paint();
}

void gui_type(const char *ascii)
{
    gui_wait_until(keys_will_arrive());
    for (; *ascii; ascii++)
        press(gdk_unicode_to_keyval(*ascii), 0);
    gui_paint();
}

static void move_to(GtkWidget *widget, double x, double y)
{
    GtkNative *native = gtk_widget_get_native(widget);
    double inset_x, inset_y;
    g_assert_true(gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y));
    gtk_native_get_surface_transform(native, &inset_x, &inset_y);
    int scale = gtk_widget_get_scale_factor(widget), screen_x, screen_y;
    Window child;
    XTranslateCoordinates(display(), gdk_x11_surface_get_xid(gtk_native_get_surface(native)),
                          DefaultRootWindow(display()), (int)((x + inset_x) * scale),
                          (int)((y + inset_y) * scale), &screen_x, &screen_y, &child);
    XTestFakeMotionEvent(display(), -1, screen_x, screen_y, CurrentTime);
}

void gui_point_at(GtkWidget *widget, double x, double y)
{
    move_to(widget, x, y);
    gui_paint();
}

void gui_click_at(GtkWidget *widget, double x, double y)
{
    gui_wait_until(keys_will_arrive());
    move_to(widget, x, y);
    XTestFakeButtonEvent(display(), Button1, True, CurrentTime);
    XTestFakeButtonEvent(display(), Button1, False, CurrentTime);
    gui_paint();
}

void gui_drag(GtkWidget *widget, double from_x, double from_y, double to_x, double to_y)
{
    move_to(widget, from_x, from_y);
    XTestFakeButtonEvent(display(), Button1, True, CurrentTime);
    gui_point_at(widget, (from_x + to_x) / 2, (from_y + to_y) / 2);
    gui_point_at(widget, to_x, to_y);
    XTestFakeButtonEvent(display(), Button1, False, CurrentTime);
    gui_paint();
}

static void scroll_into_view(GtkWidget *widget)
{
    for (GtkWidget *above = gtk_widget_get_parent(widget); above && !GTK_IS_NATIVE(above);
         above = gtk_widget_get_parent(above)) {
        double x, y, height = gtk_widget_get_height(above);
        if (!GTK_IS_SCROLLED_WINDOW(above) ||
            !gtk_widget_translate_coordinates(widget, above, 0, gtk_widget_get_height(widget) / 2.0, &x,
                                              &y) ||
            (y > 2 && y < height - 2))
            continue;
        GtkAdjustment *adjustment = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(above));
        gtk_adjustment_set_value(adjustment, gtk_adjustment_get_value(adjustment) + y - height / 2);
        gui_paint();
    }
}

void gui_click(GtkWidget *widget)
{
    g_assert_nonnull(widget);
    g_autoptr(GtkWidget) kept = g_object_ref(widget);
    gui_wait_until(keys_will_arrive() && gtk_widget_get_mapped(kept) && gtk_widget_get_width(kept) > 0);
    gui_paint();
    scroll_into_view(kept);
    gui_click_at(kept, gtk_widget_get_width(kept) / 2.0, gtk_widget_get_height(kept) / 2.0);
}

void gui_click_text(const char *text)
{
    gui_paint();
    gui_wait_until(gui_find_text(text));
    gui_click(gui_find_text(text));
}

G_GNUC_END_IGNORE_DEPRECATIONS
