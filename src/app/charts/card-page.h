/* A page of cards that scrolls, and is no wider than reads well. */
#pragma once

#include <gtk/gtk.h>

/* `column` is set to the box that takes the cards. */
GtkWidget *tw_card_page_new(GtkBox **column);
/* Adds a row that holds two cards abreast where there is room. `second` may be NULL. */
void tw_card_page_add_pair(GtkBox *column, GtkWidget *first, GtkWidget *second);
/* Adds a line of quiet, plain text. */
void tw_card_page_add_note(GtkBox *column, const char *text);
