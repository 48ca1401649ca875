#include "analysis/segments/segment.h"

#include <glib/gi18n.h>

static const struct {
    const char *name, *title;
} artifact_table[TW_N_ARTIFACTS] = {
    {"gap", N_("Gap")},
    {"flat", N_("Flat signal")},
    {"clipped", N_("Clipping")},
    {"pop", N_("Electrode pop")},
    {"movement", N_("Movement")},
    {"blink", N_("Blink")},
    {"eye_movement", N_("Eye movement")},
    {"muscle", N_("Muscle")},
    {"mains", N_("Mains noise")},
    {"eyes_open", N_("Eyes open")},
    {"photic", N_("Photic stimulation")},
    {"hyperventilation", N_("Hyperventilation")},
    {"asleep", N_("Drowsy or asleep")},
    {"alpha_blocked", N_("Rhythm drops out")},
    {"reference", N_("Noisy reference")},
};

const char *tw_artifact_name(TwArtifact artifact)
{
    return artifact_table[g_bit_nth_lsf(artifact, -1)].name;
}

char *tw_artifacts_describe(guint artifacts)
{
    GString *text = g_string_new(artifacts ? NULL : _("Clean"));
    for (guint i = 0; i < TW_N_ARTIFACTS; i++)
        if (artifacts & 1U << i)
            g_string_append_printf(text, "%s%s", text->len ? ", " : "", _(artifact_table[i].title));
    return g_string_free(text, FALSE);
}
