/* Inspects as many of a recording's segments as a choice needs, and prices each. */
#pragma once

#include "analysis/segments/choice.h"
#include "analysis/segments/inspect.h"

typedef struct {
    GArray *inspections; /* TwInspection by time, with `usable` and `cost` */
    TwElectrodeSet bad;
    double alpha_share; /* of the occipital power below 13 Hz, where the rhythm is at its best; or NAN */
} TwSurvey;

/* `options` has its defaults filled in. The caller frees `inspections`, which is set in any case. */
gboolean tw_survey_run(TwSurvey *survey, const TwScalp *scalp, const TwSegmentOptions *options,
                       const TwProgress *progress, GError **error);
