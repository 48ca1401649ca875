/* The report of the recording that Review has open, kept up to date on a worker, with the reader's edits.
 *
 * Signal: "changed". */
#pragma once

#include "analysis/report/report.h"
#include "app/review/document.h"

#define TW_TYPE_REPORT_MODEL (tw_report_model_get_type())
G_DECLARE_FINAL_TYPE(TwReportModel, tw_report_model, TW, REPORT_MODEL, GObject)

TwReportModel *tw_report_model_new(TwDocument *document);
TwDocument *tw_report_model_get_document(TwReportModel *self);

/* Borrowed until "changed". NULL until the first is ready, and when it has failed. */
const TwReport *tw_report_model_get_report(TwReportModel *self);
const char *tw_report_model_get_failure(TwReportModel *self); /* NULL unless it has failed */

TwLanguage tw_report_model_get_language(TwReportModel *self);
void tw_report_model_set_language(TwReportModel *self, TwLanguage language);
/* NULL for the built-in criteria. */
const char *tw_report_model_get_criteria_path(TwReportModel *self);
void tw_report_model_set_criteria_path(TwReportModel *self, const char *path);
double tw_report_model_get_age(TwReportModel *self);
void tw_report_model_set_age(TwReportModel *self, double age_years);

/* NULL, like the engine's own grade, goes back to that. */
void tw_report_model_overrule(TwReportModel *self, TwItem item, const TwItemGrade *grade);
/* Replaces a measured segment by the one at `start_s`, or with NAN by the cleanest that has not had a turn.
 */
gboolean tw_report_model_swap(TwReportModel *self, guint index, double start_s, GError **error);
gboolean tw_report_model_is_edited(TwReportModel *self);
/* Goes back to the engine's segments and grades. */
void tw_report_model_reset(TwReportModel *self);
