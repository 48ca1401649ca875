/* A popover for the text, channel and score of a mark. */
#pragma once

#include "app/review/document-marks.h"

#define TW_TYPE_MARK_EDITOR (tw_mark_editor_get_type())
G_DECLARE_FINAL_TYPE(TwMarkEditor, tw_mark_editor, TW, MARK_EDITOR, GtkPopover)

/* Edits a copy of `mark`, which is new if it has no id, and saves it through the document. */
GtkPopover *tw_mark_editor_new(TwDocument *document, const TwMark *mark);
