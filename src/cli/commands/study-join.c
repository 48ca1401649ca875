#include "cli/command.h"
#include "study/store/joins.h"

#include <glib/gi18n.h>

static gboolean run(TwCall *call, GError **error)
{
    g_autoptr(TwStudy) study = tw_study_open(call->arguments[0], error);
    return study && tw_study_join_raters(study, call->arguments[1], call->arguments[2], error);
}

const TwCommand tw_command_study_join = {
    "study join", "STUDY NAME KEPT", N_("Join two names of one rater"), 3, 3, NULL, run,
};
