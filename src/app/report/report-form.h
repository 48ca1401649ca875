/* The 16 items for a trainee to grade, by pointer or keys.
 *
 * Signal: "submitted", by Enter. */
#pragma once

#include "analysis/report/criteria.h"

#include <adwaita.h>

#define TW_TYPE_REPORT_FORM (tw_report_form_get_type())
G_DECLARE_FINAL_TYPE(TwReportForm, tw_report_form, TW, REPORT_FORM, GtkBox)

GtkWidget *tw_report_form_new(TwCriteria *criteria);
/* Sets every item to normal, and puts the focus on the first. */
void tw_report_form_clear(TwReportForm *self);
TwGrades tw_report_form_get_grades(TwReportForm *self);
/* Puts the focus on the first finding that lacks its side or electrodes, and returns FALSE, if there is one.
 */
gboolean tw_report_form_check(TwReportForm *self);
