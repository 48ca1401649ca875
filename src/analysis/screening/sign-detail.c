#include "analysis/screening/sign-detail.h"

#include "analysis/organization/bands.h"
#include "recording/electrode.h"

#include <glib/gi18n.h>
#include <math.h>

/* How much further from typical a trait must be to displace the plainest, in healthy SDs. */
#define CLEARLY_FURTHER 1.0

typedef enum { AS_MEASURED, FROM_LOG, PERCENT_FROM_LOG } Form;

typedef struct {
    TwTrait trait;
    Form form;
    int decimals;
    const char *phrase;
} Detail;

/* Each sign's plainest comes first. Slow power is told against fast, since its share of the whole falls as
 * still slower activity grows. */
static const Detail details[] = {
    {TW_TRAIT_RHYTHM_HZ, AS_MEASURED, 1, N_("Dominant rhythm of {value} Hz; usually {usual} Hz")},
    {TW_TRAIT_PEAK_HZ, AS_MEASURED, 1, N_("Posterior activity around {value} Hz; usually {usual} Hz")},
    {TW_TRAIT_THETA_FAST + TW_AREA_POSTERIOR, FROM_LOG, 2,
     N_("Posterior slow/fast ratio {value}; usually {usual}")},
    {TW_TRAIT_THETA_FAST + TW_AREA_TEMPORAL, FROM_LOG, 2,
     N_("Temporal slow/fast ratio {value}; usually {usual}")},
    {TW_TRAIT_THETA_FAST + TW_AREA_CENTRAL, FROM_LOG, 2,
     N_("Central slow/fast ratio {value}; usually {usual}")},
    {TW_TRAIT_DELTA_FAST + TW_AREA_POSTERIOR, FROM_LOG, 2,
     N_("Posterior slow/fast ratio {value}; usually {usual}")},
    {TW_TRAIT_DELTA_FAST + TW_AREA_TEMPORAL, FROM_LOG, 2,
     N_("Temporal slow/fast ratio {value}; usually {usual}")},
    {TW_TRAIT_DELTA_FAST + TW_AREA_CENTRAL, FROM_LOG, 2,
     N_("Central slow/fast ratio {value}; usually {usual}")},
    {TW_TRAIT_SLOW_AMPLITUDE, FROM_LOG, 0, N_("Slow waves of {value} µV; usually {usual} µV")},
    {TW_TRAIT_SHARE + TW_ALPHA, PERCENT_FROM_LOG, 0, N_("Share of the power {value}%; usually {usual}%")},
    {TW_TRAIT_ORGANIZATION, AS_MEASURED, 1, N_("Organization of {value}; usually {usual}")},
    {TW_TRAIT_SHARE + TW_BETA, PERCENT_FROM_LOG, 0, N_("Share of the power {value}%; usually {usual}%")},
    {TW_TRAIT_FOCAL_SLOWING, FROM_LOG, 1, N_("Sides differ {value}-fold; usually {usual}")},
    {TW_TRAIT_SIDE_ALPHA, FROM_LOG, 1, N_("Sides differ {value}-fold; usually {usual}")},
    {TW_TRAIT_SIDE_RHYTHM, FROM_LOG, 1, N_("Sides differ {value}-fold; usually {usual}")},
    {TW_TRAIT_SIDE_HZ, AS_MEASURED, 1, N_("Sides differ by {value} Hz; usually {usual} Hz")},
    {TW_TRAIT_AMPLITUDE, FROM_LOG, 0, N_("{value} µV; usually {usual} µV")},
    {TW_TRAIT_KURTOSIS, FROM_LOG, 1, N_("Peakedness (kurtosis) of {value}; usually {usual}")},
    {TW_TRAIT_DISCONTINUITY, FROM_LOG, 1, N_("Power comes and goes {value}-fold; usually {usual}")},
};

static const Detail *choose(TwSign sign, const double *excesses)
{
    const Detail *chosen = NULL;
    double furthest = 0;
    for (const Detail *detail = details; detail < details + G_N_ELEMENTS(details); detail++) {
        if (tw_trait_info(detail->trait).sign != sign || (chosen && excesses[detail->trait] <= furthest))
            continue;
        furthest = excesses[detail->trait] + (chosen ? 0 : CLEARLY_FURTHER);
        chosen = detail;
    }
    return chosen;
}

static double shown(double value, Form form)
{
    return form == AS_MEASURED ? value : exp(value) * (form == PERCENT_FROM_LOG ? 100 : 1);
}

static void fill(GString *text, const char *blank, double value, int decimals)
{
    g_autofree char *number = g_strdup_printf("%.*f", decimals, value);
    g_string_replace(text, blank, number, 1);
}

char *tw_sign_detail(TwSign sign, const float *row, const float *typical, const double *excesses)
{
    const Detail *detail = choose(sign, excesses);
    if (sign == TW_SIGN_RHYTHM && row[TW_TRAIT_HAS_RHYTHM] == 0)
        return g_strdup(_("No dominant rhythm"));
    if (!detail || isnan(row[detail->trait]))
        return g_strdup(_("Not measured"));
    double value = shown(row[detail->trait], detail->form),
           usual = shown(typical[detail->trait], detail->form);
    if (sign == TW_SIGN_FOCAL && excesses[detail->trait] > 0)
        return g_strdup_printf(_("%s, %s: %.1f times the other side; usually %.1f"),
                               tw_electrode_name((TwElectrode)row[TW_TRAITS_FOCUS]),
                               tw_electrode_name((TwElectrode)row[TW_TRAITS_FOCUS + 1]), value, usual);
    GString *text = g_string_new(_(detail->phrase));
    fill(text, "{value}", value, detail->decimals);
    fill(text, "{usual}", usual, detail->decimals);
    return g_string_free(text, FALSE);
}
