/* The section of Progress on the report exercise, for the workspace's rater. */
#pragma once

#include "app/shell/workspace.h"

#define TW_TYPE_REPORT_PROGRESS (tw_report_progress_get_type())
G_DECLARE_FINAL_TYPE(TwReportProgress, tw_report_progress, TW, REPORT_PROGRESS, AdwBin)

GtkWidget *tw_report_progress_new(TwWorkspace *workspace);
