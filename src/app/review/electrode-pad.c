#include "app/review/electrode-pad.h"

#include "app/traces/canvas.h"

#include <glib/gi18n.h>

#define WIDTH 308
#define HEIGHT 262
#define BUTTON_WIDTH 36 /* as in the style sheet */
#define BUTTON_HEIGHT 28
#define COLUMN 43.0
#define ROW 48.0
#define CENTRE_Y 136

/* A grid, since buttons at the true places would overlap: column and row from Cz. */
static const double places[TW_N_ELECTRODES][2] = {
    [TW_FP1] = {-1, -1.9}, [TW_FP2] = {1, -1.9}, [TW_FPZ] = {0, -2},  [TW_F7] = {-2, -1},
    [TW_F3] = {-1, -1},    [TW_FZ] = {0, -1},    [TW_F4] = {1, -1},   [TW_F8] = {2, -1},
    [TW_T3] = {-2.1, 0},   [TW_C3] = {-1, 0},    [TW_CZ] = {0, 0},    [TW_C4] = {1, 0},
    [TW_T4] = {2.1, 0},    [TW_T5] = {-2, 1},    [TW_P3] = {-1, 1},   [TW_PZ] = {0, 1},
    [TW_P4] = {1, 1},      [TW_T6] = {2, 1},     [TW_O1] = {-1, 1.9}, [TW_OZ] = {0, 2},
    [TW_O2] = {1, 1.9},    [TW_A1] = {-3.15, 0}, [TW_A2] = {3.15, 0}, [TW_T1] = {-3.15, -1},
    [TW_T2] = {3.15, -1},
};

static void draw_head(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data)
{
    const double radius = 2.55 * ROW;
    cairo_translate(cr, width / 2, CENTRE_Y);
    cairo_save(cr);
    cairo_scale(cr, 0.94, 1);
    cairo_arc(cr, 0, 0, radius, 0, 2 * G_PI);
    cairo_restore(cr);
    cairo_move_to(cr, -12, 1 - radius);
    cairo_line_to(cr, 0, -12 - radius);
    cairo_line_to(cr, 12, 1 - radius);
    tw_set_colour(cr, theme->grid);
    cairo_set_line_width(cr, 1.5);
    cairo_stroke(cr);
}

GtkWidget *tw_electrode_pad_new(GType button_type, const char *action, GtkWidget *buttons[TW_N_ELECTRODES])
{
    GtkFixed *pad = g_object_new(GTK_TYPE_FIXED, "halign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(pad), "electrode-pad");
    gtk_fixed_put(pad, tw_canvas_new(_("Head seen from above"), WIDTH, HEIGHT, draw_head, NULL), 0, 0);
    for (TwElectrode i = 0; i < TW_N_ELECTRODES; i++) {
        buttons[i] = g_object_new(button_type, "label", tw_electrode_name(i), "action-target",
                                  g_variant_new_int32(i), "action-name", action, NULL);
        gtk_fixed_put(pad, buttons[i], (int)((WIDTH - BUTTON_WIDTH) / 2.0 + COLUMN * places[i][0]),
                      (int)(CENTRE_Y - BUTTON_HEIGHT / 2.0 + ROW * places[i][1]));
    }
    return GTK_WIDGET(pad);
}
