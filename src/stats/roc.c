#include "stats/roc.h"

#include "stats/descriptive.h"

#include <math.h>

void tw_confusion_add(TwConfusion *confusion, gboolean positive, gboolean called_positive)
{
    confusion->true_positives += positive && called_positive;
    confusion->false_negatives += positive && !called_positive;
    confusion->false_positives += !positive && called_positive;
    confusion->true_negatives += !positive && !called_positive;
}

TwConfusion tw_confusion_at(const double *scores, const gboolean *positive, gsize count, double threshold)
{
    TwConfusion confusion = {0};
    for (gsize i = 0; i < count; i++) {
        if (!isnan(scores[i]))
            tw_confusion_add(&confusion, positive[i], scores[i] >= threshold);
    }
    return confusion;
}

static double share(guint part, guint rest)
{
    return part + rest > 0 ? (double)part / (part + rest) : NAN;
}

double tw_confusion_error(TwConfusion confusion)
{
    return share(confusion.false_positives + confusion.false_negatives,
                 confusion.true_positives + confusion.true_negatives);
}

double tw_confusion_sensitivity(TwConfusion confusion)
{
    return share(confusion.true_positives, confusion.false_negatives);
}

double tw_confusion_specificity(TwConfusion confusion)
{
    return share(confusion.true_negatives, confusion.false_positives);
}

typedef TwCurvePoint (*PlaceFunc)(TwConfusion confusion, double threshold);

static GArray *lower_threshold(const double *scores, const gboolean *positive, gsize count, PlaceFunc place)
{
    GArray *curve = g_array_new(FALSE, FALSE, sizeof(TwCurvePoint));
    TwConfusion all = tw_confusion_at(scores, positive, count, -INFINITY);
    if (all.true_positives == 0 || all.false_positives == 0)
        return curve;

    TwConfusion now = {.true_negatives = all.false_positives, .false_negatives = all.true_positives};
    TwCurvePoint point = place(now, INFINITY);
    g_array_append_val(curve, point);
    g_autofree guint *order = tw_sort_order(scores, count);
    for (gsize rank = all.true_positives + all.false_positives; rank-- > 0;) {
        guint item = order[rank];
        tw_confusion_add(&now, positive[item], TRUE);
        now.false_negatives = all.true_positives - now.true_positives;
        now.true_negatives = all.false_positives - now.false_positives;
        if (rank == 0 || scores[order[rank - 1]] != scores[item]) {
            point = place(now, scores[item]);
            g_array_append_val(curve, point);
        }
    }
    return curve;
}

static TwCurvePoint place_on_roc(TwConfusion confusion, double threshold)
{
    return (TwCurvePoint){threshold, share(confusion.false_positives, confusion.true_negatives),
                          tw_confusion_sensitivity(confusion)};
}

static TwCurvePoint place_on_pr(TwConfusion confusion, double threshold)
{
    double precision = share(confusion.true_positives, confusion.false_positives);
    return (TwCurvePoint){threshold, tw_confusion_sensitivity(confusion), isnan(precision) ? 1 : precision};
}

GArray *tw_roc_curve(const double *scores, const gboolean *positive, gsize count)
{
    return lower_threshold(scores, positive, count, place_on_roc);
}

GArray *tw_pr_curve(const double *scores, const gboolean *positive, gsize count)
{
    return lower_threshold(scores, positive, count, place_on_pr);
}

static double area_under(const GArray *curve, gboolean in_steps)
{
    if (curve->len == 0)
        return NAN;
    double area = 0;
    for (guint i = 1; i < curve->len; i++) {
        TwCurvePoint before = g_array_index(curve, TwCurvePoint, i - 1);
        TwCurvePoint point = g_array_index(curve, TwCurvePoint, i);
        area += (point.x - before.x) * (in_steps ? point.y : (point.y + before.y) / 2);
    }
    return MIN(area, 1);
}

double tw_roc_auc(const double *scores, const gboolean *positive, gsize count)
{
    g_autoptr(GArray) curve = tw_roc_curve(scores, positive, count);
    return area_under(curve, FALSE);
}

double tw_pr_auc(const double *scores, const gboolean *positive, gsize count)
{
    g_autoptr(GArray) curve = tw_pr_curve(scores, positive, count);
    return area_under(curve, TRUE);
}
