#include "app/charts/card-page.h"

#include "app/charts/card-grid.h"

#include <adwaita.h>

#define WIDEST 1500
#define CARD_WIDTH 420

GtkWidget *tw_card_page_new(GtkBox **column)
{
    *column = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12, "margin-top",
                           6, "margin-bottom", 18, "margin-start", 18, "margin-end", 18, "valign",
                           GTK_ALIGN_START, NULL);
    GtkWidget *clamp = g_object_new(ADW_TYPE_CLAMP, "maximum-size", WIDEST, "tightening-threshold", WIDEST,
                                    "child", *column, NULL);
    GtkWidget *viewport = g_object_new(GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "child", clamp, NULL);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand", TRUE,
                        "child", viewport, NULL);
}

void tw_card_page_add_pair(GtkBox *column, GtkWidget *first, GtkWidget *second)
{
    GtkWidget *grid = tw_card_grid_new(CARD_WIDTH, 2);
    tw_card_grid_append(TW_CARD_GRID(grid), first);
    if (second)
        tw_card_grid_append(TW_CARD_GRID(grid), second);
    gtk_box_append(column, grid);
}

void tw_card_page_add_note(GtkBox *column, const char *text)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                    PANGO_WRAP_WORD_CHAR, NULL);
    gtk_widget_add_css_class(label, "dim-label");
    gtk_box_append(column, label);
}
