/* What the file says of itself, its warnings, and the reader's corrections. */
#pragma once

#include "app/review/document.h"

#define TW_TYPE_RECORDING_PANEL (tw_recording_panel_get_type())
G_DECLARE_FINAL_TYPE(TwRecordingPanel, tw_recording_panel, TW, RECORDING_PANEL, AdwBin)

GtkWidget *tw_recording_panel_new(TwDocument *document);
