#include "app/train/case-words.h"

#include "study/teaching/builtin.h"
#include "study/teaching/known.h"

#include <glib/gi18n.h>
#include <math.h>

double tw_score_to_print(TwScale scale, double score)
{
    return fmin(score, tw_scale_round(scale, score) + 0.44);
}

char *tw_describe_score(TwScale scale, double score)
{
    return g_strdup_printf("%.1f · %s", tw_score_to_print(scale, score), tw_scale_word(scale, score));
}

const char *tw_verdict_title(TwVerdict verdict)
{
    const char *const titles[] = {N_("You agree"), N_("Nearly"), N_("Look again")};
    return _(titles[verdict]);
}

const char *tw_verdict_icon(TwVerdict verdict)
{
    const char *const icons[] = {"object-select-symbolic", "tw-verdict-close-symbolic",
                                 "tw-verdict-apart-symbolic"};
    return icons[verdict];
}

const char *tw_verdict_style(TwVerdict verdict)
{
    const char *const styles[] = {"success", "accent", "warning"};
    return styles[verdict];
}

char *tw_describe_cue(TwScale scale, const TwEvidence *evidence, guint cue)
{
    if (scale == TW_SCALE_IED)
        return tw_ied_describe_cue(&evidence->event, (TwIedCue)cue);
    const TwBandParameters *alpha = &evidence->background.bands[TW_ALPHA];
    switch (tw_scale_info(scale)->cues[cue].first_term) {
    case TW_TERM_DELTA_SHARE:
        return g_strdup_printf("%.0f%%", 100 * evidence->background.bands[TW_DELTA].share);
    case TW_TERM_ALPHA_SHARE:
        return g_strdup_printf("%.0f%%", 100 * alpha->share);
    case TW_TERM_ALPHA_POWER:
        return g_strdup_printf("%.0f µV", 6 * sqrt(alpha->power_uv2));
    default:
        return g_strdup_printf("±%.1f Hz", alpha->spread_hz);
    }
}

char *tw_describe_difference(const TwShownCase *shown, const TwShownCase *other)
{
    guint cue = tw_telling_cue(shown->scale, shown->eeg_case->terms, other->eeg_case->terms,
                               other->answer.standard.score > shown->answer.standard.score);
    g_autofree char *measured = tw_describe_cue(shown->scale, &shown->answer.evidence, cue);
    return g_strdup_printf("%s: %s", _(tw_scale_info(shown->scale)->cues[cue].title), measured);
}

static void add_sentence(GString *text, char *sentence)
{
    g_string_append_printf(text, "%s%s", text->len ? " " : "", sentence);
    g_free(sentence);
}

char *tw_describe_origin(const TwShownCase *shown)
{
    const TwCase *eeg_case = shown->eeg_case;
    TwSimKind kind = tw_case_simulated_kind(eeg_case);
    GString *text = g_string_new(NULL);
    if (eeg_case->origin == TW_ORIGIN_SIMULATED)
        add_sentence(text, kind == TW_SIM_NO_KIND
                               ? g_strdup(_("Simulated EEG."))
                               : g_strdup_printf(_("Simulated: %s."), tw_sim_kind_title(kind)));
    else if (eeg_case->origin == TW_ORIGIN_PLANTED)
        add_sentence(text, g_strdup_printf(_("Planted in real EEG: %s."), kind == TW_SIM_NO_KIND
                                                                              ? _("a simulated wave")
                                                                              : tw_sim_kind_title(kind)));
    if (kind != TW_SIM_NO_KIND && tw_sim_kind_family(kind) == TW_SIM_DISCHARGE &&
        shown->answer.standard.score < 2.5)
        add_sentence(text, g_strdup(_("It was made too faint to call.")));
    if (shown->file_name)
        add_sentence(text, g_strdup_printf(_("From %s at %.0f s."), shown->file_name, eeg_case->time_s));
    if (eeg_case->note)
        add_sentence(text, g_strdup_printf(_("Its label: %s."), eeg_case->note));
    if (shown->scale == TW_SCALE_IED && tw_note_names_periodic(eeg_case->note))
        add_sentence(text, g_strdup(_("Periodic discharges are real sharp waves, but not sporadic IEDs, and "
                                      "triphasic ones are often not epileptiform.")));
    return g_string_free(text, FALSE);
}
