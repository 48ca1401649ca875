#include "cli/command.h"
#include "study/panel/protocol.h"

#include <glib/gi18n.h>

static gboolean undo;

static const GOptionEntry options[] = {
    {"undo", 0, 0, G_OPTION_ARG_NONE, &undo, N_("Put them back"), NULL},
    G_OPTION_ENTRY_NULL,
};

static gboolean run(TwCall *call, GError **error)
{
    g_autoptr(TwStudy) study = tw_study_open(call->arguments[0], error);
    g_autoptr(TwTransaction) transaction = study ? tw_study_begin(study, error) : NULL;
    for (guint i = 1; transaction && i < call->n_arguments; i++)
        if (!tw_panel_list_case(study, call->arguments[i], undo, error))
            return FALSE;
    return transaction && tw_transaction_commit(transaction, error);
}

const TwCommand tw_command_study_drop = {
    "study drop", "STUDY ITEM…", N_("Leave cases out of later packs"), 2, G_MAXUINT, options, run,
};
