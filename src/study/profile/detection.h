/* IED scores as yes or no: a score of 4 or 5 calls a discharge. */
#pragma once

#include "stats/roc.h"
#include "study/profile/profile.h"

typedef struct {
    /* Over the cases that the standard is sure of, at 3.5 and above or 2.5 and below. NAN where there is
     * none. */
    guint n_positive, n_negative;
    double accuracy, sensitivity, false_positive_rate, roc_auc;
    guint n_roc; /* 0 unless both kinds occur */
    double roc_x[TW_MAX_POINTS + 1], roc_y[TW_MAX_POINTS + 1];
    /* For each score that the rater can give, the mean standard of the cases given it. */
    TwEstimate calibration[TW_MAX_POINTS];
} TwDetection;

/* Of each case's first score. */
TwDetection tw_detection(const TwObservation *observations, guint count);
