/* A dialog that changes one of the reader's montages, or makes a new one. */
#pragma once

#include "app/review/document.h"

#define TW_TYPE_MONTAGE_EDITOR (tw_montage_editor_get_type())
G_DECLARE_FINAL_TYPE(TwMontageEditor, tw_montage_editor, TW, MONTAGE_EDITOR, AdwWindow)

/* Starts from the montage shown, or from nothing. Saving shows the result. */
void tw_montage_editor_present(GtkWidget *parent, TwDocument *document, gboolean from_nothing);
