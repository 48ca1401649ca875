#include "study/scale.h"

#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <gsl/gsl_cdf.h>
#include <math.h>

static const TwScaleInfo ORGANIZATION = {
    .id = "organization",
    .title = N_("Organization"),
    .n_points = 4,
    .noise = 0.46, /* the SD among the paper's five neurologists, on record means */
    .n_terms = 5,
    .terms = {{"delta_share", N_("Slow activity")},
              {"alpha_share", N_("Alpha prominence")},
              {"alpha_power", N_("Alpha amplitude")},
              {"alpha_power_squared", N_("Alpha amplitude, squared")},
              {"alpha_spread", N_("Alpha irregularity")}},
    .n_cues = 4,
    .cues = {{"delta_share", 0, 1, N_("Slow activity"),
              N_("Delta waves under or between the alpha waves should lower the score."),
              N_("You give slow activity too little weight."), N_("You give slow activity too much weight."),
              -1},
             {"alpha_share", 1, 1, N_("Alpha prominence"),
              N_("The more the alpha rhythm dominates the other frequencies, the higher the score."),
              N_("You give the prominence of the alpha rhythm too little weight."),
              N_("You give the prominence of the alpha rhythm too much weight."), +1},
             {"alpha_power", 2, 2, N_("Alpha amplitude"),
              N_("A larger alpha rhythm raises the score, until it is well developed."),
              N_("You give the amplitude of the alpha rhythm too little weight."),
              N_("You give the amplitude of the alpha rhythm too much weight."), +1},
             {"alpha_spread", 4, 1, N_("Alpha irregularity"),
              N_("An alpha rhythm whose frequency wanders should lower the score."),
              N_("You give the regularity of the alpha rhythm too little weight."),
              N_("You give the regularity of the alpha rhythm too much weight."), -1}},
    .points = {N_("Markedly abnormal"), N_("Moderately abnormal"), N_("Slightly abnormal"), N_("Normal")},
    .too_low = N_("You are stricter than the standard: you call backgrounds more abnormal than it does."),
    .too_high = N_("You are more lenient than the standard: you call backgrounds more normal than it does."),
};

static const TwScaleInfo IED = {
    .id = "ied",
    .title = N_("IEDs"),
    .n_points = 5,
    .noise = 1.0,
    .n_terms = 6,
    .terms = {{"sharpness", N_("Sharpness")},
              {"duration", N_("Duration")},
              {"asymmetry", N_("Asymmetry")},
              {"slow_wave", N_("Slow wave")},
              {"disruption", N_("Disruption")},
              {"field", N_("Field")}},
    .n_cues = 6,
    .cues = {{"sharpness", 0, 1, N_("Sharpness"),
              N_("A discharge has a pointed peak with two or three phases."),
              N_("You give the sharpness of the peak too little weight."),
              N_("You give the sharpness of the peak too much weight."), +1},
             {"duration", 1, 1, N_("Duration"),
              N_("A discharge is shorter or longer than the waves around it."),
              N_("You give the duration of the wave too little weight."),
              N_("You give the duration of the wave too much weight."), +1},
             {"asymmetry", 2, 1, N_("Asymmetry"), N_("A discharge rises and falls at different speeds."),
              N_("You give the asymmetry of the wave too little weight."),
              N_("You give the asymmetry of the wave too much weight."), +1},
             {"slow_wave", 3, 1, N_("Slow wave"), N_("A discharge is often followed by a slow wave."),
              N_("You give the slow wave after the peak too little weight."),
              N_("You give the slow wave after the peak too much weight."), +1},
             {"disruption", 4, 1, N_("Disruption"),
              N_("A discharge stands out from the background and interrupts it."),
              N_("You give the disruption of the background too little weight."),
              N_("You give the disruption of the background too much weight."), +1},
             {"field", 5, 1, N_("Field"),
              N_("A discharge spreads to neighbouring electrodes as a source in the brain would."),
              N_("You give the field on the scalp too little weight."),
              N_("You give the field on the scalp too much weight."), +1}},
    .points = {N_("Definitely not"), N_("Not likely"), N_("Not sure"), N_("Likely"), N_("Definitely")},
    .too_low = N_("You undercall: you score waves as less epileptiform than the standard does."),
    .too_high = N_("You overcall: you score waves as more epileptiform than the standard does."),
};

const TwScaleInfo *tw_scale_info(TwScale scale)
{
    return scale == TW_SCALE_IED ? &IED : &ORGANIZATION;
}

gboolean tw_scale_parse(const char *id, TwScale *scale, GError **error)
{
    if (g_ascii_strcasecmp(id, ORGANIZATION.id) == 0 || g_ascii_strcasecmp(id, "organisation") == 0)
        *scale = TW_SCALE_ORGANIZATION;
    else if (g_ascii_strcasecmp(id, IED.id) == 0)
        *scale = TW_SCALE_IED;
    else
        return tw_refuse(error, _("There is no scale “%s”. The scales are organization and ied."), id);
    return TRUE;
}

int tw_scale_round(TwScale scale, double score)
{
    return (int)fmin(fmax(floor(score + 0.5), 1), tw_scale_info(scale)->n_points);
}

const char *tw_scale_word(TwScale scale, double score)
{
    return _(tw_scale_info(scale)->points[tw_scale_round(scale, score) - 1]);
}

double tw_scale_expected(TwScale scale, double opinion, double noise)
{
    if (!(noise > 0))
        return tw_scale_round(scale, opinion);
    double expected = 1;
    for (guint point = 1; point < tw_scale_info(scale)->n_points; point++)
        expected += gsl_cdf_gaussian_Q(point + 0.5 - opinion, noise);
    return expected;
}

double tw_cue_value(TwScale scale, guint cue, const double *terms)
{
    /* Alpha power and its square enter as the published parabola, over its SD in the paper's records. */
    static const double LINEAR = 0.47, SQUARED = -0.30, SD = 0.24;
    const TwCue *info = &tw_scale_info(scale)->cues[cue];
    const double *own = terms + info->first_term;
    return info->n_terms == 1 ? own[0] : (LINEAR * own[0] + SQUARED * own[1]) / SD;
}
