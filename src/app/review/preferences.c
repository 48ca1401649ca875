#include "app/review/review-view.h"

#include "app/shell/settings.h"
#include "app/traces/canvas.h"
#include "render/text.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>
#include <math.h>

#define RULER_MM 50

static void draw_ruler(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer adjustment)
{
    double per_mm = gtk_adjustment_get_value(adjustment), left = round((width - RULER_MM * per_mm) / 2);
    tw_set_colour(cr, theme->ink);
    for (int mm = 0; mm <= RULER_MM; mm++)
        cairo_rectangle(cr, left + round(mm * per_mm), 0, 1, mm % 10 == 0 ? 14 : mm % 5 == 0 ? 9 : 5);
    cairo_fill(cr);
    for (int mm = 0; mm <= RULER_MM; mm += 10) {
        g_autofree char *text = g_strdup_printf("%d", mm);
        tw_text_draw(cr, (TwTextStyle){.size = 11, .align_x = 0.5}, left + mm * per_mm, 16, text);
    }
}

void tw_review_add_preferences(AdwPreferencesPage *page)
{
    static const char *const keys[][2] = {{"negative-up", "active"},
                                          {"tint-sides", "active"},
                                          {"pen-width", "value"},
                                          {"pixels-per-mm", "value"}};
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource(TW_RESOURCE_ROOT "ui/review-preferences.ui");
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        g_settings_bind(tw_settings("review"), keys[i][0], gtk_builder_get_object(builder, keys[i][0]),
                        keys[i][1], G_SETTINGS_BIND_NO_SENSITIVITY);
    GObject *scale = gtk_builder_get_object(builder, "pixels-per-mm"),
            *ruler = gtk_builder_get_object(builder, "ruler");
    tw_canvas_attach(GTK_DRAWING_AREA(ruler), draw_ruler, scale);
    g_signal_connect_object(scale, "value-changed", G_CALLBACK(gtk_widget_queue_draw), ruler,
                            G_CONNECT_SWAPPED);
    adw_preferences_page_add(page, ADW_PREFERENCES_GROUP(gtk_builder_get_object(builder, "group")));
}
