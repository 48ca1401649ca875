#include "cli/command.h"
#include "study/store/study.h"

#include <glib/gi18n.h>

static gboolean run(TwCall *call, GError **error)
{
    g_autoptr(TwStudy) study = tw_study_create(call->arguments[0], error);
    if (study && call->json)
        tw_json_add_string(call->json, "study", tw_study_path(study));
    return study != NULL;
}

const TwCommand tw_command_study_create = {
    "study create", "STUDY", N_("Make a new, empty study"), 1, 1, NULL, run,
};
