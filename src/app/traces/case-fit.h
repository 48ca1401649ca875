/* Sets the notch and the sensitivity for one case after another. What the reader changes on a case that
 * needed nothing holds from then on; what they change on the others holds for that case. */
#pragma once

#include "app/traces/trace-settings.h"
#include "montage/legibility.h"

/* Starts as zeros. */
typedef struct {
    double own_uv_per_mm, own_notch_hz;
    gboolean scaled, notched; /* for the case on screen */
} TwCaseFit;

void tw_case_fit_apply(TwCaseFit *fit, TwTraceSettings *settings, TwLegibility needed);
