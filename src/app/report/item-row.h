/* The pieces of a list of the report's items. */
#pragma once

#include "analysis/report/item.h"

#include <gtk/gtk.h>

/* Appends a row with the item's number and title, and returns the box to add more to. */
GtkBox *tw_item_row_append(GtkListBox *list, TwItem item);
/* What the item's value is, in a translated sentence. */
const char *tw_item_meaning(TwItem item);
/* Its value for a narrow column: more than a few electrodes are counted, not named. */
char *tw_item_brief_value(const TwGrades *grades, TwItem item);
/* A label on one line, `chars` wide (0 for as wide as its text); `style` is a CSS class or NULL. */
GtkLabel *tw_item_row_add_label(GtkBox *row, int chars, float xalign, const char *style);
/* Tints a label by a score from 0 to 3; any other takes the tint off. */
void tw_label_show_severity(GtkLabel *label, int score);
