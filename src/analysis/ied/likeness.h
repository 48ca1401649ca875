#pragma once

#include "analysis/ied/detect.h"

#define TW_IED_MOST_GROUPS 26

/* The group of each detection, newly allocated: those alike in outline and field share one. Groups are
 * numbered from 0 by their best score. Once there are TW_IED_MOST_GROUPS - 1, what fits none goes into the
 * last. */
guint *tw_ied_group_by_likeness(const TwIedDetection *detections, guint count);
