/* A trainee's report beside the engine's, item by item.
 *
 * Signal: "item-selected" (guint item). */
#pragma once

#include "analysis/report/report.h"

#include <adwaita.h>

#define TW_TYPE_REPORT_COMPARISON (tw_report_comparison_get_type())
G_DECLARE_FINAL_TYPE(TwReportComparison, tw_report_comparison, TW, REPORT_COMPARISON, GtkBox)

/* Selects the first item on which they differ. Keeps neither report. */
void tw_report_comparison_show(TwReportComparison *self, const TwReport *own, const TwReport *standard);
