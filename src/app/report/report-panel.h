/* Review's side panel with the background report. */
#pragma once

#include "app/review/document.h"

#define TW_TYPE_REPORT_PANEL (tw_report_panel_get_type())
G_DECLARE_FINAL_TYPE(TwReportPanel, tw_report_panel, TW, REPORT_PANEL, GtkBox)

GtkWidget *tw_report_panel_new(TwDocument *document);
