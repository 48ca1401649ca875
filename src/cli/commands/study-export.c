#include "cli/command.h"
#include "study/exchange/export.h"
#include "study/scale.h"

#include <glib/gi18n.h>

static char *scale_id;
static gboolean history, marks;

static const GOptionEntry options[] = {
    {"scale", 0, 0, G_OPTION_ARG_STRING, &scale_id, N_("The scale: organization or ied"), "organization|ied"},
    {"history", 0, 0, G_OPTION_ARG_NONE, &history, N_("Include repeats and corrected scores"), NULL},
    {"marks", 0, 0, G_OPTION_ARG_NONE, &marks, N_("Write the panel’s marks instead"), NULL},
    G_OPTION_ENTRY_NULL,
};

static gboolean run(TwCall *call, GError **error)
{
    TwScale scale;
    if (scale_id && !tw_scale_parse(scale_id, &scale, NULL))
        return tw_bad_usage(error, _("Give --scale organization or --scale ied."));
    g_autoptr(TwStudy) study = tw_study_open(call->arguments[0], error);
    guint n_rows;
    if (!study ||
        !(marks ? tw_study_export_marks(study, call->arguments[1], &n_rows, error)
                : tw_study_export_scores(study, call->arguments[1], scale_id ? (TwTask)scale : TW_ANY_TASK,
                                         history, &n_rows, error)))
        return FALSE;
    if (call->json)
        tw_json_add_int(call->json, "rows", n_rows);
    return TRUE;
}

const TwCommand tw_command_study_export = {
    "study export",     "STUDY OUT.csv", N_("Write a study’s scores as a table"), 2, 2, options, run,
    TW_LAST_IS_WRITTEN,
};
