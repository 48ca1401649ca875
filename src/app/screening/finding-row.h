#pragma once

#include "analysis/screening/opinion.h"

#include <gtk/gtk.h>

/* One of the opinion's findings, with a bar towards the label that it speaks for: the negative one to the
 * left. */
GtkWidget *tw_finding_row_new(const TwOpinion *opinion, guint index);
