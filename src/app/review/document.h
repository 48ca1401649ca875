/* What Review has open. One document lasts as long as the view; its recording comes and goes.
 * A side panel is `GtkWidget *tw_NAME_panel_new(TwDocument *)`, made when first shown, about 340 pixels wide,
 * and scrolls by itself. Connect with g_signal_connect_object().
 *
 * Signals:
 *   "recording-changed" ()   another recording, or another correction of it; all layers have been cleared
 *   "grown" ()               the file has gained data, and the recording is a new, longer one; layers stay
 *   "moved" ()               another page is shown
 *   "layers-changed" ()
 *   "highlights-changed" ()  the layers, the selected event or the yellow box
 *   "notices-changed" ()     the warnings, or whether the file is growing
 *   "event-selected" (const char *layer, guint index)   by N, P, a click on the page, or the call below */
#pragma once

#include "app/shell/workspace.h"
#include "app/traces/trace-settings.h"

/* The document's own layers. */
#define TW_LAYER_MARKS "marks"
#define TW_LAYER_ANNOTATIONS "annotations"

#define TW_TYPE_DOCUMENT (tw_document_get_type())
G_DECLARE_FINAL_TYPE(TwDocument, tw_document, TW, DOCUMENT, GObject)

TwDocument *tw_document_new(TwWorkspace *workspace);
TwWorkspace *tw_document_get_workspace(TwDocument *self);
TwTraceSettings *tw_document_get_settings(TwDocument *self);

/* With the reader's correction applied; NULL when nothing is open. Take a reference for a worker. */
TwRecording *tw_document_get_recording(TwDocument *self);
/* Opens at the remembered position, with the remembered correction, and follows the file if it grows. */
void tw_document_set_recording(TwDocument *self, TwRecording *recording);
void tw_document_set_correction(TwDocument *self, TwCorrection correction);
/* Whether the file has grown within the last few seconds. */
gboolean tw_document_is_growing(TwDocument *self);
/* What was assumed or lost while reading the file. */
const GPtrArray *tw_document_get_warnings(TwDocument *self);
/* The position and the settings are saved a moment after a change; this saves them now. */
void tw_document_save(TwDocument *self);

double tw_document_get_start(TwDocument *self); /* of the page */
void tw_document_set_start(TwDocument *self, double start_s);
/* Brings a span onto the page and boxes it in yellow until the next call. `channel` may be NULL. */
void tw_document_go_to(TwDocument *self, double start_s, double duration_s, const char *channel);

/* Replaces a layer of events with a copy of `events` (TwHighlight, in order of time); NULL removes it. They
 * are drawn on the page and the overview, and N and P step through them. */
void tw_document_set_layer(TwDocument *self, const char *layer, const GArray *events);
const GArray *tw_document_get_layer(TwDocument *self, const char *layer); /* NULL when absent */
/* Goes to an event and draws it as selected. */
void tw_document_select_event(TwDocument *self, const char *layer, guint index);
/* The next event of any layer, after the selected one or from this page on; -1 goes back. FALSE at the end.
 */
gboolean tw_document_step_event(TwDocument *self, int direction);
/* Selects the event of this page that `fits` best, that is, lowest; one that gives INFINITY is passed over.
 */
typedef double (*TwEventFit)(const TwHighlight *event, gpointer data);
void tw_document_pick_event(TwDocument *self, TwEventFit fits, gpointer data);
/* The index of the selected event if it is in this layer, or -1. */
int tw_document_get_selected(TwDocument *self, const char *layer);
void tw_document_unselect(TwDocument *self);

/* Copies of all that is to be drawn between two times. */
GArray *tw_document_highlights(TwDocument *self, double start_s, double end_s);
