#include "cli/command.h"
#include "study/exchange/import-marks.h"
#include "study/exchange/import.h"

#include <glib/gi18n.h>

static char *scale_id;
static TwImportOptions import;
static gboolean marks;

static const GOptionEntry options[] = {
    {"scale", 0, 0, G_OPTION_ARG_STRING, &scale_id, N_("The scale: organization or ied"), "organization|ied"},
    {"expert", 0, 0, G_OPTION_ARG_NONE, &import.expert, N_("Its raters are experts"), NULL},
    {"correct", 0, 0, G_OPTION_ARG_NONE, &import.correct, N_("Let its scores correct those in the study"),
     NULL},
    {"marks", 0, 0, G_OPTION_ARG_NONE, &marks, N_("The table holds a panel’s marks instead"), NULL},
    G_OPTION_ENTRY_NULL,
};

static gboolean import_marks(TwCall *call, GError **error)
{
    g_autoptr(TwStudy) study = tw_study_open(call->arguments[0], error);
    guint added;
    if (!study || !tw_study_import_marks(study, call->arguments[1], &added, call->progress, error))
        return FALSE;
    if (call->json) {
        tw_json_add_int(call->json, "new_marks", added);
    } else {
        g_print(ngettext("%u mark added", "%u marks added", added), added);
        g_print("\n");
    }
    return TRUE;
}

static gboolean run(TwCall *call, GError **error)
{
    if (marks)
        return import_marks(call, error);
    if (!scale_id || !tw_scale_parse(scale_id, &import.scale, NULL))
        return tw_bad_usage(error, _("Give --scale organization or --scale ied."));
    g_autoptr(TwStudy) study = tw_study_open(call->arguments[0], error);
    TwImportSummary added;
    if (!study || !tw_study_import_scores(study, call->arguments[1], &import, &added, call->warnings,
                                          call->progress, error))
        return FALSE;
    if (call->json) {
        tw_json_add_int(call->json, "new_cases", added.n_cases);
        tw_json_add_int(call->json, "new_scores", added.n_scores);
    } else {
        g_print(_("New scores: %u. New cases: %u."), added.n_scores, added.n_cases);
        g_print("\n");
    }
    return TRUE;
}

const TwCommand tw_command_study_import = {
    "study import", "STUDY SCORES.csv", N_("Take a scores table into a study"), 2, 2, options, run,
};
