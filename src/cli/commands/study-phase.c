#include "cli/command.h"
#include "study/panel/master-list.h"

#include <glib/gi18n.h>

static gboolean run(TwCall *call, GError **error)
{
    guint64 phase;
    if (!g_ascii_string_to_unsigned(call->arguments[1], 10, TW_PHASE_MARKING, TW_PHASE_TIE_BREAK, &phase,
                                    NULL))
        return tw_bad_usage(error, _("The phase must be 1 (marking), 2 (scoring) or 3 (tie-breaks)."));
    g_autoptr(TwStudy) study = tw_study_open(call->arguments[0], error);
    TwMasterList list;
    if (!study || !tw_panel_enter_phase(study, (TwPhase)phase, &list, call->warnings, call->progress, error))
        return FALSE;
    if (call->json) {
        tw_json_add_int(call->json, "phase", (gint64)phase);
        tw_json_add_int(call->json, "marks", list.n_marks);
        tw_json_add_int(call->json, "clusters", list.n_clusters);
        tw_json_add_int(call->json, "events", list.n_events);
    } else if (list.n_marks > 0) {
        g_print(_("Marks: %u. Events marked by two raters or more: %u."), list.n_marks, list.n_events);
        g_print("\n");
    }
    return TRUE;
}

const TwCommand tw_command_study_phase = {
    "study phase", "STUDY 1|2|3", N_("Take an IED panel to another phase"), 2, 2, NULL, run,
};
