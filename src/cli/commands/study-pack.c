#include "cli/command.h"
#include "study/exchange/pack.h"
#include "study/panel/protocol.h"
#include "study/scale.h"

#include <glib/gi18n.h>

static char *purpose_id, *scale_id, *rater;

static const GOptionEntry options[] = {
    {"for", 0, 0, G_OPTION_ARG_STRING, &purpose_id, N_("What the pack is for: practice, test or panel"),
     "practice|test|panel"},
    {"scale", 0, 0, G_OPTION_ARG_STRING, &scale_id, N_("The scale: organization or ied"), "organization|ied"},
    {"rater", 0, 0, G_OPTION_ARG_STRING, &rater, N_("For a panel: only what this rater has left to do"),
     "NAME"},
    G_OPTION_ENTRY_NULL,
};

static gboolean read_options(TwPackOptions *pack, GError **error)
{
    *pack = (TwPackOptions){.task = TW_ANY_TASK, .rater = rater};
    if (!tw_purpose_from_id(purpose_id, &pack->purpose) || pack->purpose == TW_PURPOSE_OWN)
        return tw_bad_usage(error, _("Give --for practice, --for test or --for panel."));
    if (rater && (pack->purpose != TW_PURPOSE_PANEL || !*g_strstrip(rater)))
        return tw_bad_usage(error, _("--rater needs a name, and --for panel."));
    TwScale scale;
    if (scale_id && !tw_scale_parse(scale_id, &scale, NULL))
        return tw_bad_usage(error, _("Give --scale organization or --scale ied."));
    if (scale_id)
        pack->task = (TwTask)scale;
    return TRUE;
}

static GPtrArray *write_packs(TwCall *call, TwStudy *study, const TwPackOptions *pack, GError **error)
{
    const char *out = call->arguments[1];
    if (pack->purpose == TW_PURPOSE_PANEL && !rater && tw_panel_phase(study) == TW_PHASE_TIE_BREAK)
        return tw_pack_write_tie_breaks(study, out, call->progress, error);
    guint n_cases;
    if (!tw_pack_write(study, out, pack, &n_cases, call->progress, error))
        return NULL;
    if (call->json)
        tw_json_add_int(call->json, "cases", n_cases);
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(paths, g_strdup(out));
    return paths;
}

static gboolean run(TwCall *call, GError **error)
{
    TwPackOptions pack;
    g_autoptr(TwStudy) study = read_options(&pack, error) ? tw_study_open(call->arguments[0], error) : NULL;
    g_autoptr(GPtrArray) paths = study ? write_packs(call, study, &pack, error) : NULL;
    if (paths && call->json)
        tw_json_add_strings(call->json, "packs", paths);
    for (guint i = 0; paths && !call->json && i < paths->len; i++)
        g_print("%s\n", (char *)paths->pdata[i]);
    return paths != NULL;
}

const TwCommand tw_command_study_pack = {
    "study pack", "STUDY OUT.twpack", N_("Write a study’s cases as a pack to hand out"), 2, 2, options,
    run,          TW_LAST_IS_WRITTEN,
};
