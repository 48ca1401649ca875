#include "recording/electrode.h"

#include <math.h>

/* Degrees from the vertex, and round from the nose towards the right ear. */
static const struct {
    const char *name, *synonym;
    double inclination, azimuth;
} places[TW_N_ELECTRODES] = {
    {"Fp1", NULL, 90, -18}, {"Fp2", NULL, 90, 18},  {"F3", NULL, 60, -39},  {"F4", NULL, 60, 39},
    {"C3", NULL, 45, -90},  {"C4", NULL, 45, 90},   {"P3", NULL, 60, -141}, {"P4", NULL, 60, 141},
    {"O1", NULL, 90, -162}, {"O2", NULL, 90, 162},  {"F7", NULL, 90, -54},  {"F8", NULL, 90, 54},
    {"T3", "T7", 90, -90},  {"T4", "T8", 90, 90},   {"T5", "P7", 90, -126}, {"T6", "P8", 90, 126},
    {"Fz", NULL, 45, 0},    {"Cz", NULL, 0, 0},     {"Pz", NULL, 45, 180},  {"A1", "M1", 120, -95},
    {"A2", "M2", 120, 95},  {"T1", NULL, 112, -70}, {"T2", NULL, 112, 70},  {"Fpz", NULL, 90, 0},
    {"Oz", NULL, 90, 180},
};

/* Adjacent in a 10-20 chain means at most 50 degrees; the nearest diagonal is 55 away. */
#define NEIGHBOUR_RAD (51 * G_PI / 180)

const char *tw_electrode_name(TwElectrode electrode)
{
    return electrode == TW_NO_ELECTRODE ? NULL : places[electrode].name;
}

TwElectrode tw_electrode_from_name(const char *name)
{
    for (TwElectrode e = 0; name && e < TW_N_ELECTRODES; e++) {
        if (g_ascii_strcasecmp(name, places[e].name) == 0 ||
            (places[e].synonym && g_ascii_strcasecmp(name, places[e].synonym) == 0))
            return e;
    }
    return TW_NO_ELECTRODE;
}

TwSide tw_electrode_side(TwElectrode electrode)
{
    if (electrode == TW_NO_ELECTRODE || fmod(places[electrode].azimuth, 180) == 0)
        return TW_MIDLINE;
    return places[electrode].azimuth < 0 ? TW_LEFT : TW_RIGHT;
}

TwElectrode tw_electrode_mirror(TwElectrode electrode)
{
    TwSide side = tw_electrode_side(electrode);
    return electrode + (side == TW_LEFT) - (side == TW_RIGHT);
}

TwPoint tw_electrode_position(TwElectrode electrode)
{
    double down = places[electrode].inclination * G_PI / 180, around = places[electrode].azimuth * G_PI / 180;
    return (TwPoint){sin(down) * sin(around), sin(down) * cos(around), cos(down)};
}

TwPoint tw_electrode_map_position(TwElectrode electrode)
{
    double radius = 0.8 * places[electrode].inclination / 90, around = places[electrode].azimuth * G_PI / 180;
    return (TwPoint){radius * sin(around), radius * cos(around), 0};
}

double tw_electrode_distance(TwElectrode a, TwElectrode b)
{
    TwPoint p = tw_electrode_position(a), q = tw_electrode_position(b);
    return a == b ? 0 : acos(fmax(-1, fmin(1, p.x * q.x + p.y * q.y + p.z * q.z)));
}

TwElectrodeSet tw_electrode_neighbours(TwElectrode electrode)
{
    static TwElectrodeSet sets[TW_N_ELECTRODES];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        for (TwElectrode a = 0; a < TW_N_ELECTRODES; a++) {
            for (TwElectrode b = 0; b < TW_N_SCALP; b++) {
                if (a != b && tw_electrode_distance(a, b) < NEIGHBOUR_RAD)
                    sets[a] |= TW_ELECTRODE_BIT(b);
            }
        }
        g_once_init_leave(&ready, 1);
    }
    return sets[electrode];
}
