/* The marks of the open recording, in the order of the layer TW_LAYER_MARKS. A failure is shown to the user.
 */
#pragma once

#include "app/review/document.h"
#include "study/store/marks.h"

/* TwMark; never modified, so a reference may go to a worker. NULL when there is no study to keep them in. */
GPtrArray *tw_document_get_marks(TwDocument *self);
const TwMark *tw_document_get_selected_mark(TwDocument *self);

/* Adds or replaces marks as one step to undo. A single one becomes the selected event. */
gboolean tw_document_put_marks(TwDocument *self, TwMark *const *marks, guint n_marks);
void tw_document_remove_mark(TwDocument *self, const char *id);

/* -1 undoes and 1 redoes, and the page goes to the change. */
gboolean tw_document_can_undo(TwDocument *self, int direction);
void tw_document_undo(TwDocument *self, int direction);
