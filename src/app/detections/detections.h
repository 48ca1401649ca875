/* The discharges that the engine finds in a document's recording, and the reader's verdicts on them. It
 * searches in the background, and keeps the document's layer TW_DETECTIONS_LAYER in step.
 *
 * Signals:
 *   "changed" ()   the list is another
 *   "status" ()    progress or a verdict has changed */
#pragma once

#include "app/detections/verdicts.h"
#include "app/review/document.h"

#define TW_DETECTIONS_LAYER "detections"
#define TW_DETECTIONS_LOWEST 2.5 /* the lowest threshold on offer */

#define TW_TYPE_DETECTIONS (tw_detections_get_type())
G_DECLARE_FINAL_TYPE(TwDetections, tw_detections, TW, DETECTIONS, GObject)

/* The document's own, made and started on the first call. */
TwDetections *tw_detections_of(TwDocument *document);

/* The TwIedDetection that reach the threshold, in time order, as in the layer. Borrowed until "changed". */
const GArray *tw_detections_list(TwDetections *self);
void tw_detections_set_threshold(TwDetections *self, double threshold);

TwIedModel *tw_detections_model(TwDetections *self); /* NULL for the shipped one */
double tw_detections_progress(TwDetections *self);   /* 1 once the search has ended */
/* Why the search failed, or what limits it; "" when nothing does. */
const char *tw_detections_notice(TwDetections *self);

TwVerdict tw_detections_verdict(TwDetections *self, guint index);
/* Stores it in the study at once, for all of `indices` or for none. */
gboolean tw_detections_judge(TwDetections *self, const guint *indices, guint count, TwVerdict verdict,
                             GError **error);
