#include "app/train/explanation.h"

#include "app/lessons/lessons.h"
#include "study/teaching/builtin.h"
#include "study/teaching/known.h"
#include "study/teaching/verdict.h"

#include <glib/gi18n.h>
#include <math.h>

#define WORTH_SAYING 0.1 /* points */
#define MOSTLY_THETA 0.4
#define MOST_CUES_NAMED 2

/* For each cue: what lowers the score, and what raises it. */
static const char *const SENTENCES[TW_N_SCALES][TW_MAX_TERMS][2] = {
    [TW_SCALE_ORGANIZATION] = {{N_("Delta waves lower the score."),
                                N_("There is little slow activity, which raises the score.")},
                               {N_("Other frequencies crowd out the alpha rhythm, which lowers the score."),
                                N_("Alpha outweighs the other frequencies, which raises the score.")},
                               {N_("The alpha rhythm is small, which lowers the score."),
                                N_("The alpha rhythm is well developed, which raises the score.")},
                               {N_("The alpha waves vary in length, which lowers the score."),
                                N_("The alpha rhythm is regular, which raises the score.")}},
    [TW_SCALE_IED] = {[TW_IED_SHARPNESS] = {N_("The peak is not very sharp."), N_("The peak is pointed.")},
                      [TW_IED_DURATION] = {N_("Its length does not set it apart."),
                                           N_("Its length sets it apart.")},
                      [TW_IED_ASYMMETRY] = {N_("It rises and falls alike."), N_("Its slopes are unequal.")},
                      [TW_IED_SLOW_WAVE] = {N_("No clear slow wave follows."), N_("A slow wave follows.")},
                      [TW_IED_DISRUPTION] = {N_("It hardly stands out from the background."),
                                             N_("It stands out from the background.")},
                      [TW_IED_FIELD] = {N_("Its field is not that of a discharge."),
                                        N_("It has a plausible field.")}},
};

static void add_sentence(GString *text, const char *sentence)
{
    g_string_append_printf(text, "%s%s", text->len ? " " : "", sentence);
}

static const char *explain_background(GString *text, const TwAnswer *answer, gboolean higher)
{
    const TwBackgroundEvidence *evidence = &answer->evidence.background;
    guint cue = tw_missed_cue(TW_SCALE_ORGANIZATION, evidence->published.standardised, higher);
    /* The cues explain the engine's score, not a panel's. */
    if (answer->standard.source == TW_STANDARD_ENGINE) {
        if (tw_cue_contribution(evidence, cue) * (higher ? 1 : -1) >= WORTH_SAYING)
            add_sentence(text, _(SENTENCES[TW_SCALE_ORGANIZATION][cue][higher]));
        else
            g_string_printf(text,
                            !higher                                  ? _("Its weakest cue: %s.")
                            : tw_cue_contribution(evidence, cue) > 0 ? _("Its strongest cue: %s.")
                                                                     : _("Its least abnormal cue: %s."),
                            _(tw_scale_info(TW_SCALE_ORGANIZATION)->cues[cue].title));
        if (evidence->bands[TW_THETA].share >= MOSTLY_THETA && answer->standard.score >= 2.5)
            add_sentence(text, _("Much of this is theta, with which the standard is lenient."));
    }
    return tw_lesson_for_cue(tw_scale_info(TW_SCALE_ORGANIZATION)->cues[cue].id);
}

/* Names the criteria that are most clearly met, or most clearly not. Returns the first, or -1. */
static int add_criteria(GString *text, const TwIedEvent *event, gboolean met)
{
    int first = -1;
    for (guint n_named = 0, named = 0; n_named < MOST_CUES_NAMED; n_named++) {
        int best = -1;
        for (int cue = 0; cue < TW_IED_N_CUES; cue++)
            if (!(named & 1U << cue) && (event->cues[cue] >= TW_IED_CUE_MET) == met &&
                (best < 0 || (event->cues[cue] > event->cues[best]) == met))
                best = cue;
        if (best < 0)
            break;
        named |= 1U << best;
        add_sentence(text, _(SENTENCES[TW_SCALE_IED][best][met]));
        first = first < 0 ? best : first;
    }
    return first;
}

static const char *explain_transient(GString *text, const TwShownCase *shown, gboolean higher)
{
    const TwIedEvent *event = &shown->answer.evidence.event;
    TwSimKind kind = tw_case_simulated_kind(shown->eeg_case);
    gboolean harmless = tw_case_is_look_alike(shown->eeg_case);
    guint n_met = tw_count_criteria_met(event);

    if (harmless)
        g_string_printf(text, _("%s: not epileptiform."), tw_sim_kind_title(kind));
    else
        g_string_printf(
            text, ngettext("%u of the 6 criteria is met.", "%u of the 6 criteria are met.", n_met), n_met);
    int cue = add_criteria(text, event, higher && !harmless);
    if (harmless && tw_lesson_for_kind(kind))
        return tw_lesson_for_kind(kind);
    return cue < 0 ? TW_LESSON_IED_SCALE : tw_lesson_for_cue(tw_scale_info(TW_SCALE_IED)->cues[cue].id);
}

char *tw_explain(const TwShownCase *shown, const TwAnswer *answer, double score, const char **lesson)
{
    gboolean differs =
        isfinite(score) && tw_verdict(shown->scale, score, &answer->standard) != TW_VERDICT_AGREES;
    double against = differs ? score : (1 + tw_scale_info(shown->scale)->n_points) / 2.0;
    gboolean higher = answer->standard.score > against;
    GString *text = g_string_new(NULL);
    *lesson = shown->scale == TW_SCALE_IED ? explain_transient(text, shown, higher)
                                           : explain_background(text, answer, higher);
    return g_string_free(text, FALSE);
}
