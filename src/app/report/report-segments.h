/* The segments that the report measured, each with the ways to swap it. */
#pragma once

#include "app/report/report-model.h"

#define TW_TYPE_REPORT_SEGMENTS (tw_report_segments_get_type())
G_DECLARE_FINAL_TYPE(TwReportSegments, tw_report_segments, TW, REPORT_SEGMENTS, AdwBin)

GtkWidget *tw_report_segments_new(TwReportModel *model);
