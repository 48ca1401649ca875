#include "simulate/scene.h"

#include <string.h>

/* A stored scene that lacks a key takes it from here, so these values cannot change. */
TwSimScene tw_sim_scene_default(guint32 seed, double duration_s)
{
    return (TwSimScene){
        .version = TW_SIM_VERSION,
        .seed = seed,
        .rate_hz = 256,
        .duration_s = duration_s,
        .age_years = 35,
        .background_uv = 48,
        .background_slope = 1.6,
        .dominant = {.frequency_hz = 10.2, .amplitude_uv = 55, .spread_hz = 0.4},
        .beta_uv = 13,
        .beta_hz = 19,
        .heart_rate_bpm = 68,
        .artifacts = {.mains_hz = 50},
    };
}

TwSimActivity *tw_sim_scene_add_activity(TwSimScene *scene, TwSimActivity activity)
{
    g_assert(scene->n_activities < TW_SIM_MAX_ACTIVITIES);
    scene->activities[scene->n_activities] = activity;
    return &scene->activities[scene->n_activities++];
}

TwSimTransient *tw_sim_scene_add_transient(TwSimScene *scene, TwSimTransient transient)
{
    g_assert(scene->n_transients < TW_SIM_MAX_TRANSIENTS);
    scene->transients[scene->n_transients] = transient;
    return &scene->transients[scene->n_transients++];
}

#define BOTH(left) (TW_ELECTRODE_BIT(left) | TW_ELECTRODE_BIT((left) + 1))

static TwElectrodeSet lobe(const char *name)
{
    static const struct {
        const char *name;
        TwElectrodeSet electrodes;
    } lobes[] = {
        {"frontal", BOTH(TW_FP1) | BOTH(TW_F3) | TW_ELECTRODE_BIT(TW_FZ)},
        {"central", BOTH(TW_C3) | TW_ELECTRODE_BIT(TW_CZ)},
        {"temporal", BOTH(TW_F7) | BOTH(TW_T3) | BOTH(TW_T5)},
        {"parietal", BOTH(TW_P3) | TW_ELECTRODE_BIT(TW_PZ)},
        {"occipital", BOTH(TW_O1)},
        {"anterior", BOTH(TW_FP1) | BOTH(TW_F3) | BOTH(TW_F7) | TW_ELECTRODE_BIT(TW_FZ)},
        {"posterior", BOTH(TW_O1) | BOTH(TW_P3) | BOTH(TW_T5) | TW_ELECTRODE_BIT(TW_PZ)},
        {"diffuse", TW_SIM_ALL_SCALP},
    };
    for (guint i = 0; i < G_N_ELEMENTS(lobes); i++)
        if (strcmp(name, lobes[i].name) == 0)
            return lobes[i].electrodes;
    return 0;
}

TwElectrodeSet tw_sim_region(const char *name)
{
    static const char *const sides[] = {[TW_LEFT] = "left", [TW_RIGHT] = "right"};
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++) {
        if (!g_str_has_prefix(name, sides[side]))
            continue;
        TwElectrodeSet half = 0;
        for (TwElectrode e = 0; e < TW_N_SCALP; e++)
            if (tw_electrode_side(e) == side)
                half |= TW_ELECTRODE_BIT(e);
        const char *rest = name + strlen(sides[side]);
        return *rest == '\0' ? half : *rest == '-' ? half & lobe(rest + 1) : 0;
    }
    return lobe(name);
}
