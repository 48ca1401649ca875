#include "analysis/screening/traits.h"

#include "analysis/organization/bands.h"

#include <glib/gi18n.h>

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
    {TW_TRAIT_SUPPRESSION, {TW_SIGN_VOLTAGE, 1, TW_OUTLYING}},
    {TW_TRAIT_SLOW_AMPLITUDE, {TW_SIGN_DELTA, 1, TW_OUTLYING}},
    {TW_TRAIT_KURTOSIS, {TW_SIGN_TRANSIENTS, 1, TW_OUTLYING}},
    {TW_TRAIT_RHYTHM_HZ, {TW_SIGN_RHYTHM, -1, TW_GRADED}},
    {TW_TRAIT_HAS_RHYTHM, {TW_SIGN_RHYTHM, -1, TW_OUTLYING}},
    {TW_TRAIT_ORGANIZATION, {TW_SIGN_ALPHA, -1, TW_OUTLYING}},
    {TW_TRAIT_SIDE_HZ, {TW_SIGN_ASYMMETRY, 1, TW_OUTLYING}},
    {TW_TRAIT_THETA_TIME, {TW_SIGN_THETA, 1, TW_OUTLYING}},
    {TW_TRAIT_DELTA_TIME, {TW_SIGN_DELTA, 1, TW_OUTLYING}},
};

static const struct {
    const char *name, *title;
} signs[TW_N_SIGNS] = {
    {"rhythm", N_("Background frequency")},
    {"theta", N_("Theta activity")},
    {"delta", N_("Delta activity")},
    {"alpha", N_("Alpha activity")},
    {"beta", N_("Beta activity")},
    {"focal_slowing", N_("One-sided slowing")},
    {"asymmetry", N_("Asymmetry of the rhythm")},
    {"voltage", N_("Voltage")},
    {"transients", N_("Sharp waves or bursts")},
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
