/* The detections as a list to choose from, by score, time or likeness.
 * Signal: "chosen" (), when the reader or tw_detection_list_step() has selected a row. */
#pragma once

#include "app/detections/detections.h"

typedef enum { TW_ORDER_BY_SCORE, TW_ORDER_BY_TIME, TW_ORDER_BY_LIKENESS } TwDetectionOrder;

#define TW_TYPE_DETECTION_LIST (tw_detection_list_get_type())
G_DECLARE_FINAL_TYPE(TwDetectionList, tw_detection_list, TW, DETECTION_LIST, AdwBin)

/* Once. It follows `detections` from then on, keeping its selection. */
void tw_detection_list_follow(TwDetectionList *self, TwDetections *detections);
void tw_detection_list_set_order(TwDetectionList *self, TwDetectionOrder order);

/* An index into tw_detections_list(), or -1. */
int tw_detection_list_get_selected(TwDetectionList *self);
void tw_detection_list_select(TwDetectionList *self, guint index);
/* The indices (guint) of the detections in the selected one's group that have no verdict yet. */
GArray *tw_detection_list_undecided_alike(TwDetectionList *self);
/* To the next row, if there is one. */
void tw_detection_list_step(TwDetectionList *self);
