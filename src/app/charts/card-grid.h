/* Lays cards out in equal columns, as many as fit. The cards of a row have one height, and those of a last,
 * short row share its width. */
#pragma once

#include <gtk/gtk.h>

#define TW_TYPE_CARD_GRID (tw_card_grid_get_type())
G_DECLARE_FINAL_TYPE(TwCardGrid, tw_card_grid, TW, CARD_GRID, GtkWidget)

GtkWidget *tw_card_grid_new(int column_width, int most_columns);
void tw_card_grid_append(TwCardGrid *self, GtkWidget *card);
