#include "cli/command.h"
#include "study/store/recordings.h"

#include <glib/gi18n.h>

static gboolean run(TwCall *call, GError **error)
{
    g_autoptr(TwStudy) study = tw_study_open(call->arguments[0], error);
    guint n_found;
    if (!study || !tw_study_find_recordings(study, call->arguments + 1, &n_found, call->progress, error))
        return FALSE;
    if (call->json) {
        tw_json_add_int(call->json, "found", n_found);
    } else {
        g_print(ngettext("%u recording found", "%u recordings found", n_found), n_found);
        g_print("\n");
    }
    return TRUE;
}

const TwCommand tw_command_study_locate = {
    "study locate",
    "STUDY FOLDER…",
    N_("Find a study’s recordings after they have moved"),
    2,
    G_MAXUINT,
    NULL,
    run,
};
