#include "analysis/ied/likeness.h"

#include "dsp/fir.h"
#include "stats/descriptive.h"

#include <math.h>

#define LEAST_LIKENESS 0.62

/* The far end of a dipole shows the same discharge upside down, with the field unchanged. */
static double likeness(const TwIedDetection *a, const TwIedDetection *b)
{
    double outline = tw_dot(a->outline, b->outline, TW_IED_OUTLINE_LENGTH);
    if (tw_dot(a->field, a->field, TW_N_SCALP) == 0)
        return g_str_equal(a->channel, b->channel) ? outline : 0;
    double field = tw_dot(a->field, b->field, TW_N_SCALP);
    return field * sqrt(fabs(outline));
}

guint *tw_ied_group_by_likeness(const TwIedDetection *detections, guint count)
{
    g_autofree double *keys = g_new(double, count);
    for (guint i = 0; i < count; i++)
        keys[i] = -detections[i].score.unbounded;
    g_autofree guint *order = tw_sort_order(keys, count);

    guint *groups = g_new(guint, count), leaders[TW_IED_MOST_GROUPS - 1], n_groups = 0;
    for (guint rank = 0; rank < count; rank++) {
        guint own = order[rank];
        double best = LEAST_LIKENESS;
        groups[own] = n_groups;
        for (guint group = 0; group < n_groups; group++) {
            double alike = likeness(&detections[own], &detections[leaders[group]]);
            if (alike > best) {
                best = alike;
                groups[own] = group;
            }
        }
        if (groups[own] == n_groups && n_groups < G_N_ELEMENTS(leaders))
            leaders[n_groups++] = own;
    }
    return groups;
}
