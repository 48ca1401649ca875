/* Review's side panel of detections. */
#pragma once

#include "app/review/document.h"

GtkWidget *tw_detections_panel_new(TwDocument *document);
