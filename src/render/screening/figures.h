/* The charts and the table of a screening model's validation. */
#pragma once

#include "analysis/screening/training.h"
#include "render/charts/chart.h"
#include "render/charts/sheet.h"

/* For triage, with the curve of the classical features alone beside it. */
TwChart *tw_screen_roc_chart(const TwScreenTraining *training, guint level);
TwChart *tw_screen_confusion_chart(const TwScreenTraining *training, guint level);
TwChart *tw_screen_tuning_chart(const TwTuningCurve *curve);
TwSheet *tw_screen_summary_sheet(const TwScreenTraining *training);
