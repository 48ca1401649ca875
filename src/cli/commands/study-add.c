#include "cli/command.h"
#include "study/panel/enrol.h"
#include "study/panel/protocol.h"
#include "study/scale.h"

#include <glib/gi18n.h>

static char *scale_id, *side;
static int count, simulated, seed = 1;
static gboolean marking;

static const GOptionEntry options[] = {
    {"scale", 0, 0, G_OPTION_ARG_STRING, &scale_id, N_("The scale: organization or ied"), "organization|ied"},
    {"marking", 0, 0, G_OPTION_ARG_NONE, &marking, N_("Add stretches for a panel to mark IEDs in"), NULL},
    {"count", 0, 0, G_OPTION_ARG_INT, &count, N_("The most cases from each recording"), "N"},
    {"side", 0, 0, G_OPTION_ARG_STRING, &side, N_("For organization: left, right or both"),
     "left|right|both"},
    {"simulated", 0, 0, G_OPTION_ARG_INT, &simulated, N_("Add this many simulated cases instead"), "N"},
    {"seed", 0, 0, G_OPTION_ARG_INT, &seed, N_("The seed of what is random"), "N"},
    G_OPTION_ENTRY_NULL,
};

static gboolean read_options(const TwCall *call, TwEnrolment *enrolment, GError **error)
{
    TwScale scale = TW_SCALE_IED;
    if ((scale_id || !marking) && (!scale_id || !tw_scale_parse(scale_id, &scale, NULL)))
        return tw_bad_usage(error, _("Give --scale organization or --scale ied."));
    if (marking && (scale != TW_SCALE_IED || simulated))
        return tw_bad_usage(error, _("Only IEDs in real recordings can be marked."));
    if (MIN(count, simulated) < 0 || MAX(count, simulated) > TW_ENROL_MAX_COUNT)
        return tw_bad_usage(error, _("A number of cases must be from 1 to %d."), TW_ENROL_MAX_COUNT);
    if ((simulated > 0) == (call->n_arguments > 1))
        return tw_bad_usage(error, _("Give either recordings or --simulated."));
    *enrolment = (TwEnrolment){marking ? TW_TASK_MARKING : (TwTask)scale, (guint)count};
    static const char *const sides[] = {"left", "right", "both"};
    for (; enrolment->sides <= TW_ENROL_BOTH; enrolment->sides++)
        if (!side || g_ascii_strcasecmp(side, sides[enrolment->sides]) == 0)
            return TRUE;
    return tw_bad_usage(error, _("The side must be left, right or both."));
}

static gboolean run(TwCall *call, GError **error)
{
    TwEnrolment enrolment = {0};
    g_autoptr(TwStudy) study =
        read_options(call, &enrolment, error) ? tw_study_open(call->arguments[0], error) : NULL;
    guint added;
    if (!study || !(simulated ? tw_study_enrol_simulated(study, enrolment.task, (guint)simulated,
                                                         (guint32)seed, &added, call->progress, error)
                              : tw_study_enrol(study, call->arguments + 1, &enrolment, &added, call->warnings,
                                               call->progress, error)))
        return FALSE;
    if (call->json) {
        tw_json_add_int(call->json, "new_cases", added);
        tw_json_add_int(call->json, "cases", tw_panel_count_cases(study, TW_ANY_TASK));
    } else {
        g_print(ngettext("%u case added", "%u cases added", added), added);
        g_print("\n");
    }
    return TRUE;
}

const TwCommand tw_command_study_add = {
    "study add", "STUDY [FILE…]", N_("Add cases from recordings, folders or events tables"),
    1,           G_MAXUINT,       options,
    run,
};
