/* Stands beside a verdict on the background, so that "normal" is not read as "no discharges". */
#pragma once

#include "app/review/document.h"

/* A label that is shown only while the document has detections that the reader has not rejected. */
GtkWidget *tw_detections_reminder_new(TwDocument *document);
