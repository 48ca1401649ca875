#include "app/review/panels.h"

#include "app/detections/detections-panel.h"
#include "app/report/report-panel.h"
#include "app/review/marks-panel.h"
#include "app/review/measure-panel.h"
#include "app/review/recording-panel.h"
#include "app/screening/opinion-panel.h"

#include <glib/gi18n.h>

const TwPanel tw_review_panels[] = {
    {"marks", N_("Marks"), "tw-marks-symbolic", tw_marks_panel_new},
    {"measure", N_("Measure"), "tw-measure-symbolic", NULL, tw_measure_panel_new},
    {"report", N_("Report"), "tw-report-symbolic", tw_report_panel_new},
    {"detections", N_("Spikes"), "tw-detections-symbolic", tw_detections_panel_new},
    {"opinion", N_("Opinion"), "tw-opinion-symbolic", tw_opinion_panel_new},
    {"recording", N_("File"), "tw-recording-symbolic", tw_recording_panel_new},
    {NULL},
};
