#include "analysis/screening/traits.h"

#include "analysis/organization/bands.h"

#include <glib/gi18n.h>
#include <math.h>

/* An entry holds until the next. */
static const struct {
    TwTrait first;
    TwTraitInfo info;
} traits_table[] = {
    {TW_TRAIT_THETA_ALPHA, {TW_SIGN_THETA, 1, TW_GRADED}},
    {TW_TRAIT_DELTA_FAST, {TW_SIGN_DELTA, 1, TW_GRADED}},
    {TW_TRAIT_MEAN_HZ, {TW_SIGN_RHYTHM, -1, TW_GRADED}},
    {TW_TRAIT_BETA_ALPHA, {TW_SIGN_BETA, 1, TW_NEUTRAL}},
    {TW_TRAIT_SHARE + TW_DELTA, {TW_SIGN_DELTA, 1, TW_NEUTRAL}},
    {TW_TRAIT_SHARE + TW_THETA, {TW_SIGN_THETA, 1, TW_GRADED}},
    {TW_TRAIT_SHARE + TW_ALPHA, {TW_SIGN_ALPHA, -1, TW_OUTLYING}},
    {TW_TRAIT_SHARE + TW_BETA, {TW_SIGN_BETA, 1, TW_NEUTRAL}},
    {TW_TRAIT_PEAK_HZ, {TW_SIGN_RHYTHM, -1, TW_GRADED}},
    {TW_TRAIT_ALPHA_GRADIENT, {TW_SIGN_ALPHA, -1, TW_OUTLYING}},
    {TW_TRAIT_FOCAL_SLOWING, {TW_SIGN_FOCAL, 1, TW_OUTLYING}},
    {TW_TRAIT_SIDE_ALPHA, {TW_SIGN_ASYMMETRY, 1, TW_OUTLYING}},
    {TW_TRAIT_AMPLITUDE, {TW_SIGN_VOLTAGE, -1, TW_OUTLYING}},
    {TW_TRAIT_SLOW_AMPLITUDE, {TW_SIGN_DELTA, 1, TW_OUTLYING}},
    {TW_TRAIT_KURTOSIS, {TW_SIGN_TRANSIENTS, 1, TW_OUTLYING}},
    {TW_TRAIT_RHYTHM_HZ, {TW_SIGN_RHYTHM, -1, TW_GRADED}},
    {TW_TRAIT_HAS_RHYTHM, {TW_SIGN_RHYTHM, -1, TW_OUTLYING}},
    {TW_TRAIT_ORGANIZATION, {TW_SIGN_ALPHA, -1, TW_OUTLYING}},
    {TW_TRAIT_SIDE_HZ, {TW_SIGN_ASYMMETRY, 1, TW_OUTLYING}},
    {TW_TRAIT_THETA_TIME, {TW_SIGN_THETA, 1, TW_OUTLYING}},
    {TW_TRAIT_DELTA_TIME, {TW_SIGN_DELTA, 1, TW_OUTLYING}},
};

typedef enum { HERTZ, PERCENT, TIMES, MICROVOLTS, KURTOSIS } Unit;

static const struct {
    const char *name, *title;
    TwTrait shown;
    Unit unit;
} signs[TW_N_SIGNS] = {
    {"rhythm", N_("Background frequency"), TW_TRAIT_RHYTHM_HZ, HERTZ},
    {"theta", N_("Theta activity"), TW_TRAIT_SHARE + TW_THETA, PERCENT},
    {"delta", N_("Delta activity"), TW_TRAIT_SHARE + TW_DELTA, PERCENT},
    {"alpha", N_("Alpha activity"), TW_TRAIT_SHARE + TW_ALPHA, PERCENT},
    {"beta", N_("Beta activity"), TW_TRAIT_SHARE + TW_BETA, PERCENT},
    {"focal_slowing", N_("One-sided slowing"), TW_TRAIT_FOCAL_SLOWING, TIMES},
    {"asymmetry", N_("Asymmetry of the rhythm"), TW_TRAIT_SIDE_ALPHA, TIMES},
    {"voltage", N_("Voltage"), TW_TRAIT_AMPLITUDE, MICROVOLTS},
    {"transients", N_("Sharp waves or bursts"), TW_TRAIT_KURTOSIS, KURTOSIS},
};

TwTraitInfo tw_trait_info(TwTrait trait)
{
    guint i = G_N_ELEMENTS(traits_table) - 1;
    while (traits_table[i].first > trait)
        i--;
    return traits_table[i].info;
}

const char *tw_sign_name(TwSign sign)
{
    return signs[sign].name;
}

const char *tw_sign_title(TwSign sign)
{
    return _(signs[sign].title);
}

char *tw_sign_detail(TwSign sign, const float *traits, const float *typical)
{
    double value = traits[signs[sign].shown], usual = typical[signs[sign].shown];
    if (isnan(value))
        return g_strdup(sign == TW_SIGN_RHYTHM ? _("No dominant rhythm") : _("Not measured"));
    if (signs[sign].unit == HERTZ)
        return g_strdup_printf(_("Dominant rhythm of %.1f Hz; usually %.1f Hz"), value, usual);
    value = exp(value);
    usual = exp(usual);
    if (signs[sign].unit == PERCENT)
        return g_strdup_printf(_("%.0f%% of the power; usually %.0f%%"), 100 * value, 100 * usual);
    if (signs[sign].unit == TIMES)
        return g_strdup_printf(_("Sides differ %.1f-fold; usually %.1f"), value, usual);
    if (signs[sign].unit == MICROVOLTS)
        return g_strdup_printf(_("%.0f µV; usually %.0f µV"), value, usual);
    return g_strdup_printf(_("Kurtosis of %.1f; usually %.1f"), value, usual);
}
