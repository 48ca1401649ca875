#include "analysis/organization/organization.h"

#include "montage/stretch.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

/* Below this, the alpha band does not fit under half the rate. */
#define LOWEST_RATE_HZ 27.0
#define FULL_BANDS_RATE_HZ 50.0
/* Less than any living scalp or real amplifier gives. */
#define FLAT_POWER_UV2 0.01

static const struct {
    TwElectrode occipital;
    const char *against_ear, *alone, *pairs[2];
} side_names[2] = {
    [TW_LEFT] = {TW_O1, "O1-A1", "O1", {"P3-O1", "T5-O1"}},
    [TW_RIGHT] = {TW_O2, "O2-A2", "O2", {"P4-O2", "T6-O2"}},
};

TwDerivation *tw_organization_derivation(const TwRecording *recording, TwSide side, GPtrArray *warnings,
                                         GError **error)
{
    TwElectrodeSet ear = TW_ELECTRODE_BIT(side == TW_LEFT ? TW_A1 : TW_A2);
    TwDerivation *derivation = NULL;
    if (!(tw_recording_correction(recording).bad & ear))
        derivation = tw_derivation_new(recording, side_names[side].against_ear, NULL);
    if (derivation)
        return derivation;

    if (tw_recording_find_electrode(recording, side_names[side].occipital) >= 0) {
        tw_warn(warnings,
                _("Without an ear electrode for each side, the recording's own reference was used."));
        return tw_derivation_new(recording, side_names[side].alone, error);
    }
    for (guint i = 0; i < G_N_ELEMENTS(side_names[side].pairs); i++) {
        derivation = tw_derivation_new(recording, side_names[side].pairs[i], NULL);
        if (derivation) {
            tw_warn(
                warnings,
                _("The recording has only bipolar signals. They show less alpha than the function expects, so organization may be scored too low."));
            return derivation;
        }
    }
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                _("Organization is measured at %s, which the recording does not have."),
                side_names[side].alone);
    return NULL;
}

gboolean tw_organization_side_from_name(const char *channel, TwSide *side)
{
    static const char *const words[2][4] = {{"left", "l", "lt", NULL}, {"right", "r", "rt", NULL}};
    g_autofree char *lower = g_ascii_strdown(channel, -1);
    g_auto(GStrv) parts = g_strsplit_set(lower, " -", -1);
    for (char **part = parts; *part; part++) {
        for (TwSide candidate = TW_LEFT; candidate <= TW_RIGHT; candidate++) {
            if (g_strv_contains(words[candidate], *part) ||
                tw_electrode_from_name(*part) == side_names[candidate].occipital) {
                *side = candidate;
                return TRUE;
            }
        }
    }
    return FALSE;
}

static gboolean is_whole(const TwTrace *trace)
{
    for (gsize i = 0; i < trace->count; i++)
        if (!isfinite(trace->values[i]))
            return FALSE;
    return TRUE;
}

static gboolean average_spectra(TwRecording *recording, const GPtrArray *line, const double *starts_s,
                                guint n_segments, double *mean_uv2, GError **error)
{
    g_autoptr(TwPeriodogram) periodogram = NULL;
    memset(mean_uv2, 0, TW_N_BINS * sizeof *mean_uv2);
    for (guint i = 0; i < n_segments; i++) {
        g_autoptr(TwStretch) stretch =
            tw_stretch_read(recording, line, starts_s[i], TW_SEGMENT_S, NULL, error);
        if (!stretch)
            return FALSE;
        const TwTrace *trace = &stretch->traces[0];
        if (!is_whole(trace))
            return tw_refuse(error,
                             _("The 5 s segment at %g s runs into a gap or past an end of the recording."),
                             starts_s[i]);
        if (!periodogram)
            periodogram = tw_periodogram_new(trace->count);

        double power_uv2[TW_N_BINS];
        tw_segment_spectrum(periodogram, trace->values, power_uv2);
        for (guint bin = 0; bin < TW_N_BINS; bin++)
            mean_uv2[bin] += power_uv2[bin] / n_segments;
    }
    return TRUE;
}

static void leave_unmeasured(TwOrganizationSide *side)
{
    side->measured = FALSE;
    for (guint bin = 0; bin < TW_N_BINS; bin++)
        side->power_uv2[bin] = NAN;
    tw_bands_measure(side->power_uv2, side->bands);
    side->score = tw_organization_score(NULL, side->bands);
}

/* A side that the recording cannot give is no error: it sets `problem`. */
static gboolean measure_side(TwRecording *recording, TwSide which, const double *starts_s, guint n_segments,
                             TwOrganizationSide *side, GPtrArray *warnings, GError **problem, GError **error)
{
    TwDerivation *derivation = tw_organization_derivation(recording, which, warnings, problem);
    if (!derivation)
        return TRUE;
    g_autoptr(GPtrArray) line = tw_derivations_new();
    g_ptr_array_add(line, derivation);
    g_strlcpy(side->channel, derivation->name, sizeof side->channel);

    if (derivation->rate_hz < LOWEST_RATE_HZ) {
        tw_refuse(problem, _("%s is sampled at %g Hz, too slowly to show the alpha rhythm."), side->channel,
                  derivation->rate_hz);
        return TRUE;
    }
    if (derivation->rate_hz < FULL_BANDS_RATE_HZ)
        tw_warn(warnings, _("At a sampling rate of %g Hz, part of the beta band is missing."),
                derivation->rate_hz);
    if (!average_spectra(recording, line, starts_s, n_segments, side->power_uv2, error))
        return FALSE;
    if (tw_bins_power(side->power_uv2, (TwBins){tw_band_bins(TW_DELTA).first, tw_band_bins(TW_BETA).last}) <
        FLAT_POWER_UV2) {
        tw_refuse(problem, _("%s is flat, so its organization cannot be scored."), side->channel);
        return TRUE;
    }
    tw_bands_measure(side->power_uv2, side->bands);
    side->score = tw_organization_score(NULL, side->bands);
    side->measured = TRUE;
    return TRUE;
}

gboolean tw_organization_measure(TwRecording *recording, const double *starts_s, guint n_segments,
                                 TwOrganization *organization, GPtrArray *warnings, GError **error)
{
    *organization = (TwOrganization){0};
    if (n_segments == 0)
        return tw_refuse(error, _("There is no segment to score."));

    g_autoptr(GString) problems = g_string_new(NULL);
    for (TwSide which = TW_LEFT; which <= TW_RIGHT; which++) {
        g_autoptr(GError) problem = NULL;
        TwOrganizationSide *side = &organization->sides[which];
        if (!measure_side(recording, which, starts_s, n_segments, side, warnings, &problem, error))
            return FALSE;
        if (problem) {
            leave_unmeasured(side);
            g_string_append_printf(problems, "%s%s", problems->len ? " " : "", problem->message);
        }
    }
    if (!organization->sides[TW_LEFT].measured && !organization->sides[TW_RIGHT].measured)
        return tw_refuse(error, "%s", problems->str);
    if (problems->len)
        tw_warn(warnings, "%s", problems->str);
    return TRUE;
}
