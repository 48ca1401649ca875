#include "simulate/kind.h"

#include <glib/gi18n.h>

static const struct {
    const char *name, *title;
} kinds[TW_SIM_N_KINDS] = {
    [TW_SIM_SPIKE] = {"spike", N_("Spike")},
    [TW_SIM_SHARP_WAVE] = {"sharp-wave", N_("Sharp wave")},
    [TW_SIM_SPIKE_AND_WAVE] = {"spike-and-wave", N_("Spike-and-wave")},
    [TW_SIM_POLYSPIKE] = {"polyspike", N_("Polyspike")},
    [TW_SIM_WICKET] = {"wicket", N_("Wicket waves")},
    [TW_SIM_SMALL_SHARP_SPIKE] = {"small-sharp-spike", N_("Small sharp spike")},
    [TW_SIM_VERTEX_WAVE] = {"vertex-wave", N_("Vertex wave")},
    [TW_SIM_POSTS] = {"posts", N_("POSTS")},
    [TW_SIM_LAMBDA] = {"lambda", N_("Lambda wave")},
    [TW_SIM_FOURTEEN_AND_SIX] = {"14-and-6", N_("14-and-6 positive bursts")},
    [TW_SIM_RMTD] = {"rmtd", N_("Rhythmic mid-temporal theta")},
    [TW_SIM_SHARP_ALPHA] = {"sharp-alpha", N_("Sharply contoured alpha")},
    [TW_SIM_BLINK] = {"blink", N_("Blink")},
    [TW_SIM_EYE_MOVEMENT] = {"eye-movement", N_("Eye movement")},
    [TW_SIM_MUSCLE] = {"muscle", N_("Muscle")},
    [TW_SIM_ELECTRODE_POP] = {"electrode-pop", N_("Electrode pop")},
    [TW_SIM_ECG] = {"ecg", N_("ECG artifact")},
    [TW_SIM_MAINS] = {"mains", N_("Mains noise")},
    [TW_SIM_SWEAT] = {"sweat", N_("Sweat")},
    [TW_SIM_POSTERIOR_RHYTHM] = {"posterior-rhythm", N_("Posterior rhythm")},
    [TW_SIM_MU] = {"mu", N_("Mu rhythm")},
    [TW_SIM_BETA] = {"beta", N_("Beta")},
    [TW_SIM_DELTA] = {"delta", N_("Delta")},
    [TW_SIM_THETA] = {"theta", N_("Theta")},
    [TW_SIM_ALPHA] = {"alpha", N_("Alpha")},
};

const char *tw_sim_kind_name(TwSimKind kind)
{
    return kind >= 0 && kind < TW_SIM_N_KINDS ? kinds[kind].name : NULL;
}

const char *tw_sim_kind_title(TwSimKind kind)
{
    return kind >= 0 && kind < TW_SIM_N_KINDS ? _(kinds[kind].title) : NULL;
}

TwSimKind tw_sim_kind_from_name(const char *name)
{
    for (TwSimKind kind = 0; kind < TW_SIM_N_KINDS; kind++)
        if (g_strcmp0(name, kinds[kind].name) == 0)
            return kind;
    return TW_SIM_NO_KIND;
}

TwSimFamily tw_sim_kind_family(TwSimKind kind)
{
    if (kind < TW_SIM_WICKET)
        return TW_SIM_DISCHARGE;
    if (kind < TW_SIM_BLINK)
        return TW_SIM_LOOK_ALIKE;
    return kind < TW_SIM_POSTERIOR_RHYTHM ? TW_SIM_ARTIFACT : TW_SIM_RHYTHM;
}

const char *tw_sim_family_name(TwSimFamily family)
{
    static const char *const names[] = {"rhythm", "artifact", "discharge", "look-alike"};
    return names[family];
}
