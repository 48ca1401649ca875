/* A row of the list of detections: outline, time, channel, group, verdict and score. */
#pragma once

#include "app/detections/verdicts.h"

#include <gtk/gtk.h>

#define TW_TYPE_DETECTION_ROW (tw_detection_row_get_type())
G_DECLARE_FINAL_TYPE(TwDetectionRow, tw_detection_row, TW, DETECTION_ROW, GtkBox)

void tw_detection_row_show(TwDetectionRow *self, const TwIedDetection *detection, guint group,
                           guint group_size, TwVerdict verdict);
