/* A profile in words and headline numbers. */
#include "render/raters/profile-facts.h"

#include <glib/gi18n.h>

#define FEWEST_REPEATS 3

static void clear_fact(gpointer data)
{
    g_free(((TwFact *)data)->value);
    g_free(((TwFact *)data)->detail);
}

/* Takes over both texts. */
static void add_fact(GArray *facts, const char *title, char *value, char *detail)
{
    TwFact fact = {title, value, detail};
    g_array_append_val(facts, fact);
}

static char *signed_number(double value)
{
    g_autofree char *plain = tw_chart_number(value, 2);
    return g_strconcat(value >= 0.005 ? "+" : "", plain, NULL);
}

static char *percentage(double share)
{
    return isfinite(share) ? g_strdup_printf("%.0f%%", 100 * share) : g_strdup("–");
}

static char *interval(TwEstimate estimate)
{
    g_autofree char *low = tw_chart_number(estimate.ci_low, 2);
    g_autofree char *high = tw_chart_number(estimate.ci_high, 2);
    return isfinite(estimate.se) ? g_strdup_printf(_("95%% interval %s to %s"), low, high) : g_strdup("");
}

static void add_concord(GArray *facts, const TwProfile *profile)
{
    const TwConcord *concord = &profile->concord;
    g_autofree char *range = interval(concord->ac2_linear);
    add_fact(
        facts, _("Cases scored"), g_strdup_printf("%u", concord->count),
        profile->by == TW_BY_RECORD
            ? g_strdup_printf(ngettext("in %u record", "in %u records", profile->n_items), profile->n_items)
            : g_strdup(""));
    add_fact(facts, _("Agreement (AC2)"), tw_chart_number(concord->ac2_linear.value, 2),
             g_strconcat(tw_agreement_band(concord->ac2_linear.value), "\n", range, NULL));
    g_autofree char *bias_range = interval(concord->bias);
    add_fact(
        facts, _("Bias"), signed_number(concord->bias.value),
        g_strconcat(concord->bias.value < 0 ? _("points below the standard") : _("points above the standard"),
                    "\n", bias_range, NULL));
    add_fact(facts, _("Typical error"), tw_chart_number(concord->rmse, 2), g_strdup(_("points (RMSE)")));
}

GArray *tw_profile_facts(const TwProfile *profile, const TwDetection *detection)
{
    GArray *facts = g_array_new(FALSE, FALSE, sizeof(TwFact));
    g_array_set_clear_func(facts, clear_fact);
    add_concord(facts, profile);
    if (detection) {
        guint yes = detection->n_positive, no = detection->n_negative;
        add_fact(facts, _("Sensitivity"), percentage(detection->sensitivity),
                 g_strdup_printf(ngettext("of %u discharge", "of %u discharges", yes), yes));
        add_fact(facts, _("False positives"), percentage(detection->false_positive_rate),
                 g_strdup_printf(ngettext("of %u other wave", "of %u other waves", no), no));
    }
    guint repeats = profile->n_repeats;
    double self = repeats >= FEWEST_REPEATS ? profile->self_ac2_linear.value : NAN;
    g_autofree char *basis =
        g_strdup_printf(ngettext("%u repeated case", "%u repeated cases", repeats), repeats);
    add_fact(facts, _("Self-agreement"), tw_chart_number(self, 2),
             isfinite(self) ? g_strconcat(tw_agreement_band(self), "\n", basis, NULL)
                            : g_strdup(_("too few repeats yet")));
    return facts;
}

const char *tw_profile_verdict(const TwProfile *profile)
{
    if (profile->cases_needed == 0)
        return _("No cue is weighed differently from the standard, beyond chance.");
    return _("No difference from the standard is certain yet.");
}

char *tw_advice_explain(const TwProfile *profile, const TwAdvice *advice)
{
    if (advice->cue == TW_CUE_BIAS) {
        g_autofree char *bias = signed_number(profile->concord.bias.value);
        return g_strdup_printf(_("On average the scores differ from the standard by %s points."), bias);
    }
    g_autofree char *own = signed_number(profile->cues[advice->cue].rater.value);
    g_autofree char *standard = signed_number(profile->cues[advice->cue].standard.value);
    /* Translators: the first is a sentence on what to look at; the others are numbers. */
    return g_strdup_printf(_("%s A step of this cue moves your score by %s, and the standard by %s."),
                           _(tw_scale_info(profile->scale)->cues[advice->cue].meaning), own, standard);
}
