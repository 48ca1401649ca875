/* A profile in words and headline numbers. */
#include "render/raters/profile-facts.h"

#include <glib/gi18n.h>

#define FEWEST_REPEATS 3
/* Outside these, the ratio of two weights is too unsteady to quote. */
#define HARDLY 0.25
#define MOST_TIMES 5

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
    return isfinite(estimate.se) ? g_strdup_printf(_("95%% CI %s to %s"), low, high) : g_strdup("");
}

static void add_count(GArray *facts, const TwProfile *profile, guint n_in_all)
{
    guint count = profile->concord.count;
    GString *detail = g_string_new(NULL);
    if (n_in_all > count)
        g_string_printf(detail, _("the latest of %u"), n_in_all);
    if (profile->by == TW_BY_RECORD)
        g_string_append_printf(g_string_append(detail, detail->len ? "\n" : ""),
                               ngettext("in %u record", "in %u records", profile->n_items), profile->n_items);
    add_fact(facts, _("Cases scored"), g_strdup_printf("%u", count), g_string_free(detail, FALSE));
}

static void add_concord(GArray *facts, const TwProfile *profile)
{
    const TwConcord *concord = &profile->concord;
    g_autofree char *range = interval(concord->ac2_linear);
    add_fact(facts, _("Agreement (AC2)"), tw_chart_number(concord->ac2_linear.value, 2),
             g_strconcat(tw_agreement_band(concord->ac2_linear.value), "\n", range, NULL));
    g_autofree char *bias_range = interval(concord->bias);
    add_fact(facts, _("Bias"), signed_number(concord->bias.value),
             g_strconcat(!(concord->bias.ci_low * concord->bias.ci_high > 0) ? _("points, within chance")
                         : concord->bias.value < 0                           ? _("points too low")
                                                                             : _("points too high"),
                         "\n", bias_range, NULL));
    add_fact(facts, _("Typical error"), tw_chart_number(concord->rmse, 2), g_strdup(_("points (RMSE)")));
}

GArray *tw_profile_facts(const TwProfile *profile, guint n_in_all, const TwDetection *detection)
{
    GArray *facts = g_array_new(FALSE, FALSE, sizeof(TwFact));
    g_array_set_clear_func(facts, clear_fact);
    add_count(facts, profile, n_in_all);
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
        return _("You weigh no cue differently from the standard, beyond chance.");
    return _("No difference from the standard is certain yet.");
}

char *tw_profile_figures_shortfall(const TwProfileFigures *figures)
{
    if (figures->profile.cases_needed > 0 && figures->n_in_all > figures->profile.concord.count)
        return g_strdup(_("The latest cases alone are too few to judge every cue."));
    return tw_profile_shortfall(&figures->profile);
}

static char *compare_weights(const TwCueWeight *weight, int sign)
{
    double own = sign * weight->rater.value, standard = sign * weight->standard.value;
    if (own < 0 && weight->rater.ci_low * weight->rater.ci_high > 0)
        return g_strdup(_("This cue moves your scores the opposite way."));
    if (own < 0 && own < -HARDLY * standard)
        return g_strdup(_("This cue seems to move your scores the opposite way."));
    if (own > standard && own > MOST_TIMES * standard)
        return g_strdup(_("This cue moves your scores far more than it moves the standard."));
    if (own > standard)
        return g_strdup_printf(_("This cue moves your scores %.1f times as much as it moves the standard."),
                               own / standard);
    if (standard <= 0 || own < HARDLY * standard)
        return g_strdup(_("This cue hardly moves your scores."));
    return g_strdup_printf(_("This cue moves your scores only %.0f%% as much as it moves the standard."),
                           100 * own / standard);
}

char *tw_advice_explain(const TwProfile *profile, const TwAdvice *advice)
{
    if (advice->cue == TW_CUE_BIAS) {
        double bias = profile->concord.bias.value;
        return g_strdup_printf(bias < 0 ? _("On average you score %.2f points below it.")
                                        : _("On average you score %.2f points above it."),
                               fabs(bias));
    }
    const TwCue *cue = &tw_scale_info(profile->scale)->cues[advice->cue];
    g_autofree char *comparison = compare_weights(&profile->cues[advice->cue], cue->sign);
    return g_strconcat(_(cue->meaning), " ", comparison, NULL);
}
