/* One item of the Report panel: its evidence, and the buttons that overrule it. */
#pragma once

#include "app/report/report-model.h"

#define TW_TYPE_REPORT_ITEM_PAGE (tw_report_item_page_get_type())
G_DECLARE_FINAL_TYPE(TwReportItemPage, tw_report_item_page, TW, REPORT_ITEM_PAGE, GtkBox)

GtkWidget *tw_report_item_page_new(TwReportModel *model);
/* Also brings the segment that shows the item best onto the page. Electrodes open with their duration. */
void tw_report_item_page_show(TwReportItemPage *self, TwItem item);
