/* The voltage map at the cursor, and the size and spectrum of the selection. */
#pragma once

#include "app/traces/trace-view.h"

#define TW_TYPE_MEASURE_PANEL (tw_measure_panel_get_type())
G_DECLARE_FINAL_TYPE(TwMeasurePanel, tw_measure_panel, TW, MEASURE_PANEL, AdwBin)

GtkWidget *tw_measure_panel_new(TwTraceView *traces);
