#include "simulate/field.h"

#include <math.h>

#define FAR_POLE 0.08

static guint site_of(TwElectrode electrode)
{
    static const guint beyond_lateral[] = {8, 9, 10, 11, 11, 12, 12, 13, 14};
    G_STATIC_ASSERT(G_N_ELEMENTS(beyond_lateral) == TW_N_ELECTRODES - TW_N_LATERAL);
    return electrode < TW_N_LATERAL ? (guint)electrode / 2 : beyond_lateral[electrode - TW_N_LATERAL];
}

TwField tw_field_of_sites(const TwSites sites, double left, double right)
{
    const double by_side[] = {[TW_LEFT] = left, [TW_RIGHT] = right, [TW_MIDLINE] = (left + right) / 2};
    TwField field;
    for (TwElectrode e = 0; e < TW_N_ELECTRODES; e++)
        field.at[e] = sites[site_of(e)] * by_side[tw_electrode_side(e)];
    return field;
}

double tw_chord(TwPoint a, TwPoint b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z));
}

TwField tw_field_around(TwPoint centre, double radius)
{
    TwField field;
    for (TwElectrode e = 0; e < TW_N_ELECTRODES; e++) {
        double angle = 2 * asin(fmin(1, tw_chord(centre, tw_electrode_position(e)) / 2));
        double near = pow(1 + 0.26 * (angle / radius) * (angle / radius), -2.7);
        field.at[e] = (1 + FAR_POLE) * near - FAR_POLE * fmin(1, 0.5 + radius);
    }
    return field;
}

TwField tw_field_of_gaze(void)
{
    static const TwSites gaze = {0.42, 0.3, 0.12, 0.05, 0.02, 1, 0.4, 0.12, 0, 0, 0, 0.25, 0.65, 0, 0};
    return tw_field_of_sites(gaze, 1, -1);
}
