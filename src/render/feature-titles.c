#include "render/feature-titles.h"

#include "analysis/ied/feature.h"
#include "analysis/ied/measures.h"

#include <glib/gi18n.h>

#define NYQUIST_HZ 128U

static const char *const measure_titles[TW_IED_N_MEASURES] = {
    [TW_IED_AMPLITUDE] = N_("Height"),
    [TW_IED_OVER_BACKGROUND] = N_("Height against the background"),
    [TW_IED_OVER_USUAL] = N_("Height against the background above 4 Hz"),
    [TW_IED_OVER_LARGEST] = N_("Height against the largest waves"),
    [TW_IED_OVER_BEFORE] = N_("Height against the waves before"),
    [TW_IED_OVER_AFTER] = N_("Height against the waves after"),
    [TW_IED_SLOPE_OVER_USUAL] = N_("Steepness against the background"),
    [TW_IED_SLOPE_OVER_NEAR] = N_("Steepness against nearby waves"),
    [TW_IED_LENGTH] = N_("Duration"),
    [TW_IED_LIMB_TIMES] = N_("Rise time against fall time"),
    [TW_IED_LIMB_HEIGHTS] = N_("Unequal heights of rise and fall"),
    [TW_IED_POLARITY] = N_("Polarity"),
    [TW_IED_POINTEDNESS] = N_("Pointed peak"),
    [TW_IED_SHARP_SHARE] = N_("Share of the height above 4 Hz"),
    [TW_IED_STEP] = N_("Baseline shift afterwards"),
    [TW_IED_RHYTHM] = N_("Part of a rhythm"),
    [TW_IED_SLOW_SHARE] = N_("Slow wave against the spike"),
    [TW_IED_SLOW_OVER_USUAL] = N_("Slow wave against the background"),
    [TW_IED_USUAL_LENGTH] = N_("Duration of the background waves"),
    [TW_IED_SLOWING] = N_("Background slowing"),
    [TW_IED_FAST_WITHIN] = N_("Muscle activity within it"),
    [TW_IED_FAST_AROUND] = N_("Muscle activity around it"),
    [TW_IED_FIRST_NEIGHBOUR] = N_("Spread to one neighbour"),
    [TW_IED_SECOND_NEIGHBOUR] = N_("Spread to a second neighbour"),
    [TW_IED_ROUGHNESS] = N_("Uneven field"),
    [TW_IED_SHARE] = N_("Height against the field’s maximum"),
    [TW_IED_EXTENT] = N_("Extent of the field"),
    [TW_IED_SYMMETRY] = N_("Symmetry of the field"),
    [TW_IED_FRONTOPOLAR] = N_("Frontopolar field"),
    [TW_IED_OCULAR] = N_("Field like an eye movement"),
    [TW_IED_HEAD_OVER_USUAL] = N_("Size on all channels"),
    [TW_IED_PATTERN_OVER_NEAR] = N_("Size against nearby waves of the same field"),
    [TW_IED_FORWARD] = N_("Anterior position"),
    [TW_IED_LATERAL] = N_("Lateral position"),
    [TW_IED_AS_RECORDED] = N_("Measured as recorded"),
    [TW_IED_CLOCKWORK] = N_("Returns at a fixed interval"),
};

static char *wavelet_title(const char *name, guint index)
{
    static const char *const statistics[TW_IED_N_STATISTICS] = {N_("Variation"), N_("Crest"), N_("Trough"),
                                                                N_("Largest swing")};
    guint within = index % TW_IED_PER_WAVELET;
    guint edge_hz = NYQUIST_HZ >> (within / (2 * TW_IED_N_STATISTICS) + 1);
    gboolean detail = within / TW_IED_N_STATISTICS % 2 == 1;
    const char *first = strchr(name, '.') + 1;
    /* Before the statistic stands the part, such as ".d5". */
    g_autofree char *wavelet = g_strndup(first, (gsize)(strrchr(name, '.') - first) - strlen(".d5"));
    /* Translators: a statistic such as "Crest", a band, and the name of a wavelet. */
    return g_strdup_printf(_("%s at %u–%u Hz (wavelet %s)"), _(statistics[within % TW_IED_N_STATISTICS]),
                           detail ? edge_hz : 0, detail ? 2 * edge_hz : edge_hz, wavelet);
}

static char *outline_title(guint index, TwIedBand band)
{
    static const char *const outlines[TW_IED_N_OUTLINES] = {
        N_("Crest"),         N_("Rise"),   N_("Rising slope"), N_("Fall"),
        N_("Falling slope"), N_("Height"), N_("Duration"),     N_("Line length")};
    /* Translators: a measure such as "Rising slope", and a band. */
    return g_strdup_printf(_("%s at %d–%d Hz"), _(outlines[index % TW_IED_N_OUTLINES]), band.low_hz,
                           band.high_hz);
}

char *tw_feature_title(const char *name)
{
    int feature = tw_ied_feature_find(name);
    if (feature < 0)
        return g_strdup(name);
    TwIedFamily family = tw_ied_feature_family((guint)feature);
    guint index = (guint)feature - tw_ied_family_first(family);
    TwIedBand band = tw_ied_feature_band((guint)feature);
    switch (family) {
    case TW_IED_FAMILY_CUE:
        return g_strdup(tw_ied_cue_title((TwIedCue)index));
    case TW_IED_FAMILY_CONTEXT:
        return g_strdup(_(measure_titles[index]));
    case TW_IED_FAMILY_MORPHOLOGY:
        return outline_title(index, band);
    case TW_IED_FAMILY_DWT:
    case TW_IED_FAMILY_DTCWT:
        return wavelet_title(name, index);
    case TW_IED_FAMILY_ENERGY:
        return g_strdup_printf(_("Energy at %d–%d Hz"), band.low_hz, band.high_hz);
    default: {
        g_autofree char *rest = g_strdelimit(g_strdup(strchr(name, '.') + 1), "._", ' ');
        return g_strdup_printf("%s (%s)", tw_ied_family_title(family), rest);
    }
    }
}
