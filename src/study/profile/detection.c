#include "study/profile/detection.h"

#include "study/profile/sample.h"

#define SURELY_NOT 2.5
#define SURELY 3.5

static void calibrate(const TwSample *sample, TwDetection *detection)
{
    g_autofree double *standards = g_new(double, sample->firsts->len);
    for (int point = 1; point <= TW_MAX_POINTS; point++) {
        guint count = 0;
        for (guint i = 0; i < sample->firsts->len; i++) {
            if (tw_scale_round(TW_SCALE_IED, tw_sample_at(sample, i)->score) == point)
                standards[count++] = tw_sample_at(sample, i)->standard.score;
        }
        detection->calibration[point - 1] = tw_estimate_mean(standards, count);
    }
}

TwDetection tw_detection(const TwObservation *observations, guint count)
{
    g_auto(TwSample) sample = tw_sample_new(TW_SCALE_IED, observations, count, TW_BY_SEGMENT);
    g_autofree double *scores = g_new(double, count + 1);
    g_autofree gboolean *positive = g_new(gboolean, count + 1);
    guint n_sure = 0;
    for (guint i = 0; i < sample.firsts->len; i++) {
        const TwObservation *observation = tw_sample_at(&sample, i);
        if (observation->standard.score <= SURELY_NOT || observation->standard.score >= SURELY) {
            scores[n_sure] = tw_scale_round(TW_SCALE_IED, observation->score);
            positive[n_sure++] = observation->standard.score >= SURELY;
        }
    }
    TwConfusion calls = tw_confusion_at(scores, positive, n_sure, SURELY);
    TwDetection detection = {.n_positive = calls.true_positives + calls.false_negatives,
                             .n_negative = calls.true_negatives + calls.false_positives,
                             .accuracy = 1 - tw_confusion_error(calls),
                             .sensitivity = tw_confusion_sensitivity(calls),
                             .false_positive_rate = 1 - tw_confusion_specificity(calls),
                             .roc_auc = tw_roc_auc(scores, positive, n_sure)};
    g_autoptr(GArray) curve = tw_roc_curve(scores, positive, n_sure);
    for (; detection.n_roc < MIN(curve->len, TW_MAX_POINTS + 1); detection.n_roc++) {
        detection.roc_x[detection.n_roc] = g_array_index(curve, TwCurvePoint, detection.n_roc).x;
        detection.roc_y[detection.n_roc] = g_array_index(curve, TwCurvePoint, detection.n_roc).y;
    }
    calibrate(&sample, &detection);
    return detection;
}
