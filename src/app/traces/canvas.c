#include "app/traces/canvas.h"

typedef struct {
    TwCanvasFunc draw;
    gpointer data;
} Drawing;

const TwTheme *tw_screen_theme(void)
{
    return tw_theme(adw_style_manager_get_dark(adw_style_manager_get_default()) ? TW_THEME_DARK
                                                                                : TW_THEME_LIGHT);
}

static void draw_area(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const Drawing *drawing = data;
    drawing->draw(cr, tw_screen_theme(), width, height, drawing->data);
}

void tw_canvas_attach(GtkDrawingArea *area, TwCanvasFunc draw, gpointer data)
{
    Drawing drawing = {draw, data};
    gtk_drawing_area_set_draw_func(area, draw_area, g_memdup2(&drawing, sizeof drawing), g_free);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(gtk_widget_queue_draw), area, G_CONNECT_SWAPPED);
}

GtkWidget *tw_canvas_new(const char *name, int min_width, int min_height, TwCanvasFunc draw, gpointer data)
{
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG,
                                   "content-width", min_width, "content-height", min_height, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(area), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    tw_canvas_attach(GTK_DRAWING_AREA(area), draw, data);
    return area;
}

GskRenderNode *tw_image_node_new(cairo_surface_t *image, int width, int height)
{
    GskRenderNode *node = gsk_cairo_node_new(&GRAPHENE_RECT_INIT(0, 0, width, height));
    cairo_t *cr = gsk_cairo_node_get_draw_context(node);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_paint(cr);
    cairo_destroy(cr);
    cairo_surface_destroy(image);
    return node;
}
