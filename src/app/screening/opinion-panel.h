/* Review's second opinion: a model's verdict on the open recording, and what drove it. */
#pragma once

#include "app/review/document.h"

GtkWidget *tw_opinion_panel_new(TwDocument *document);

/* The model file that gives second opinions from now on; NULL for the built-in one. */
void tw_opinion_use_model(const char *path);
