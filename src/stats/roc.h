/* How well scores tell positives from negatives. A higher score means more likely positive.
 * Items whose score is NAN are passed over. */
#pragma once

#include <glib.h>

typedef struct {
    guint true_negatives, false_positives, false_negatives, true_positives;
} TwConfusion;

/* Calls positive whatever scores `threshold` or more. */
TwConfusion tw_confusion_at(const double *scores, const gboolean *positive, gsize count, double threshold);
void tw_confusion_add(TwConfusion *confusion, gboolean positive, gboolean called_positive);
/* Each is NAN when it has nothing to count. */
double tw_confusion_error(TwConfusion confusion);
double tw_confusion_sensitivity(TwConfusion confusion);
double tw_confusion_specificity(TwConfusion confusion);

typedef struct {
    double threshold;
    double x, y;
} TwCurvePoint;

/* TwCurvePoint for each distinct score, from the highest down; empty unless both classes occur.
 * ROC: x is 1 - specificity and y the sensitivity, from (0, 0) to (1, 1).
 * Precision-recall: x is the recall and y the precision, from (0, 1). */
GArray *tw_roc_curve(const double *scores, const gboolean *positive, gsize count);
GArray *tw_pr_curve(const double *scores, const gboolean *positive, gsize count);

/* NAN unless both classes occur. The precision-recall area is the average precision, not interpolated. */
double tw_roc_auc(const double *scores, const gboolean *positive, gsize count);
double tw_pr_auc(const double *scores, const gboolean *positive, gsize count);
