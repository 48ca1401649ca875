/* Progress in the normal-or-abnormal drill. */
#pragma once

#include <gtk/gtk.h>

/* `calls` holds at least one TwDrillCall. */
GtkWidget *tw_calls_page_new(const char *rater, const GArray *calls);
