/* The Report panel's commands: copy, save-pdf, language, criteria, export-criteria, builtin-criteria, reset.
 */
#pragma once

#include "app/report/report-model.h"

/* Gives `panel` the actions "report.*". */
void tw_report_actions_add(GtkWidget *panel, TwReportModel *model);
