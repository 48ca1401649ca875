#include "analysis/ied/normalization.h"

#include <glib/gi18n.h>

static const struct {
    const char *id, *title;
} normalizations[TW_IED_N_NORMALIZATIONS] = {
    {"none", N_("Not normalised")},
    {"local", N_("Local z-score")},
    {"global", N_("Global z-score")},
    {"rms", N_("Background RMS")},
};

const char *tw_ied_normalization_id(TwIedNormalization normalization)
{
    return normalizations[normalization].id;
}
const char *tw_ied_normalization_title(TwIedNormalization normalization)
{
    return _(normalizations[normalization].title);
}

gboolean tw_ied_normalization_from_id(const char *id, TwIedNormalization *normalization)
{
    for (TwIedNormalization each = 0; each < TW_IED_N_NORMALIZATIONS; each++)
        if (g_ascii_strcasecmp(id, normalizations[each].id) == 0) {
            *normalization = each;
            return TRUE;
        }
    return FALSE;
}
