#include "cli/command.h"
#include "runtime/warnings.h"
#include "study/store/raters.h"

#include <glib/gi18n.h>

static gboolean unmark;

static const GOptionEntry options[] = {
    {"no", 0, 0, G_OPTION_ARG_NONE, &unmark, N_("They are not experts"), NULL},
    G_OPTION_ENTRY_NULL,
};

static gboolean is_named(gconstpointer rater, gconstpointer name)
{
    return tw_rater_equal(((const TwRater *)rater)->name, name);
}

static gboolean run(TwCall *call, GError **error)
{
    g_autoptr(TwStudy) study = tw_study_open(call->arguments[0], error);
    g_autoptr(GPtrArray) raters =
        study && tw_study_check_own(study, error) ? tw_study_list_raters(study, error) : NULL;
    g_autoptr(TwTransaction) transaction = raters ? tw_study_begin(study, error) : NULL;
    for (guint i = 1; transaction && i < call->n_arguments; i++) {
        if (!g_ptr_array_find_with_equal_func(raters, call->arguments[i], is_named, NULL))
            return tw_refuse(error, _("%s has no rater named “%s”."), call->arguments[0], call->arguments[i]);
        if (!tw_study_set_expert(study, call->arguments[i], !unmark, error))
            return FALSE;
    }
    return transaction && tw_transaction_commit(transaction, error);
}

const TwCommand tw_command_study_expert = {
    "study expert", "STUDY RATER…", N_("Say whose scores make the standard"), 2, G_MAXUINT, options, run,
};
