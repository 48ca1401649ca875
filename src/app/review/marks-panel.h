/* The marks and the file's annotations, as a list to search. */
#pragma once

#include "app/review/document.h"

#define TW_TYPE_MARKS_PANEL (tw_marks_panel_get_type())
G_DECLARE_FINAL_TYPE(TwMarksPanel, tw_marks_panel, TW, MARKS_PANEL, GtkBox)

GtkWidget *tw_marks_panel_new(TwDocument *document);
void tw_marks_panel_start_search(TwMarksPanel *self);
