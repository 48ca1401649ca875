#include "cli/command.h"
#include "study/exchange/merge.h"

#include <glib/gi18n.h>

static gboolean run(TwCall *call, GError **error)
{
    g_autoptr(TwStudy) study = tw_study_open(call->arguments[0], error);
    TwMergeSummary added;
    if (!study || !tw_study_merge(study, call->arguments + 1, &added, call->warnings, call->progress, error))
        return FALSE;
    if (call->json) {
        tw_json_add_int(call->json, "new_cases", added.n_cases);
        tw_json_add_int(call->json, "new_raters", added.n_raters);
        tw_json_add_int(call->json, "new_scores", added.n_scores);
        tw_json_add_int(call->json, "new_marks", added.n_marks);
    } else {
        g_print(_("New raters: %u. New scores: %u. New marks: %u."), added.n_raters, added.n_scores,
                added.n_marks);
        g_print("\n");
    }
    return TRUE;
}

const TwCommand tw_command_study_merge = {
    "study merge", "STUDY PACK…", N_("Take returned packs into a study"), 2, G_MAXUINT, NULL, run,
};
