#include "cli/command.h"
#include "formats/file.h"
#include "render/panel-figures.h"
#include "study/exchange/pack.h"
#include "study/panel/adoption.h"

#include <glib/gi18n.h>

static char *scale_id, *out, *figures_folder;
static gboolean thorough, use, built_in;
static int seed = 1;

static const GOptionEntry options[] = {
    {"scale", 0, 0, G_OPTION_ARG_STRING, &scale_id, N_("The scale: organization or ied"), "organization|ied"},
    {"use", 0, 0, G_OPTION_ARG_NONE, &use, N_("Use it in this study and its practice packs"), NULL},
    {"out", 0, 0, G_OPTION_ARG_FILENAME, &out, N_("Save it as a model file"), "MODEL"},
    {"figures", 0, 0, G_OPTION_ARG_FILENAME, &figures_folder, N_("Save its tables and charts in this folder"),
     "FOLDER"},
    {"thorough", 0, 0, G_OPTION_ARG_NONE, &thorough,
     N_("Also compare panel sizes and inputs, which takes minutes"), NULL},
    {"built-in", 0, 0, G_OPTION_ARG_NONE, &built_in,
     N_("Build nothing, and go back to the built-in standard"), NULL},
    {"seed", 0, 0, G_OPTION_ARG_INT, &seed, N_("The seed of what is random"), "N"},
    G_OPTION_ENTRY_NULL,
};

static void add_organization(JsonBuilder *json, const TwOrganizationFit *fit)
{
    tw_json_begin_object(json, "function");
    tw_organization_function_write(&fit->function, json);
    json_builder_end_object(json);
    tw_json_begin_object(json, "correlations");
    for (guint i = 0; i < TW_N_PARAMETERS; i++)
        tw_json_add_number(json, tw_parameter_name(i), fit->correlations[i]);
    json_builder_end_object(json);
}

static void add_ied(JsonBuilder *json, const TwPanelStandard *standard)
{
    tw_json_begin_array(json, "selected");
    for (guint i = 0; i < standard->ied->score.selected->len; i++) {
        const TwIedSelected *selected = &g_array_index(standard->ied->score.selected, TwIedSelected, i);
        tw_json_begin_object(json, NULL);
        tw_json_add_string(json, "feature", selected->feature);
        tw_json_add_number(json, "weight", selected->weight);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    tw_json_begin_object(json, "correlations");
    for (guint i = 0; i < standard->families->len; i++) {
        const TwIedCorrelation *family = &g_array_index(standard->families, TwIedCorrelation, i);
        tw_json_add_number(json, family->family, family->score_rho);
    }
    json_builder_end_object(json);
    if (!standard->comparison)
        return;
    tw_json_begin_object(json, "inputs");
    for (TwIedNormalization way = 0; way < TW_IED_N_NORMALIZATIONS; way++) {
        tw_json_begin_object(json, tw_ied_normalization_id(way));
        for (TwIedInput input = 0; input < TW_IED_N_INPUTS; input++)
            tw_json_add_number(json, tw_ied_input_id(input), standard->comparison->rmse[way][input]);
        json_builder_end_object(json);
    }
    json_builder_end_object(json);
}

static void add_standard(JsonBuilder *json, const TwPanelStandard *standard)
{
    tw_json_add_int(json, "experts", standard->n_experts);
    tw_json_add_int(json, "cases", standard->n_cases);
    tw_json_add_int(json, "recordings", standard->n_recordings);
    tw_json_add_bool(json, "better", tw_panel_standard_is_better(standard));
    tw_json_begin_object(json, "validation");
    tw_json_add_number(json, "rmse", standard->rmse);
    tw_json_add_number(json, "built_in_rmse", standard->shipped_rmse);
    tw_json_add_number(json, "constant_rmse", standard->constant_rmse);
    tw_json_add_number(json, "rater_sd", standard->rater_sd);
    if (standard->ied) {
        tw_json_add_number(json, "spearman", standard->ied->score.validation.spearman);
        tw_json_add_number(json, "roc_auc", standard->ied->score.validation.roc_auc);
        tw_json_add_number(json, "pr_auc", standard->ied->score.validation.pr_auc);
    } else {
        tw_json_add_number(json, "selection_rmse", standard->organization.selection_rmse);
    }
    json_builder_end_object(json);
    tw_json_begin_array(json, "panel_sizes");
    for (guint i = 0; i < standard->by_size->len; i++) {
        tw_json_begin_object(json, NULL);
        tw_json_add_int(json, "size", g_array_index(standard->by_size, TwGroupError, i).size);
        tw_json_add_number(json, "rmse", g_array_index(standard->by_size, TwGroupError, i).rmse);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    if (standard->ied)
        add_ied(json, standard);
    else
        add_organization(json, &standard->organization);
}

static void print_standard(const TwPanelStandard *standard, const GArray *figures)
{
    g_autofree char *verdict = tw_panel_standard_verdict(standard);
    g_print("%s\n", verdict);
    for (guint i = 0; i < figures->len; i++) {
        const TwPanelFigure *figure = &g_array_index(figures, TwPanelFigure, i);
        if (!figure->sheet && !g_str_equal(figure->id, "panel-size") && !g_str_equal(figure->id, "inputs"))
            continue;
        g_autofree char *text =
            figure->sheet ? tw_sheet_to_text(figure->sheet) : tw_chart_describe(figure->chart);
        g_print("\n%s\n", g_strchomp(text));
    }
}

static gboolean run(TwCall *call, GError **error)
{
    TwScale scale;
    if (!scale_id || !tw_scale_parse(scale_id, &scale, NULL))
        return tw_bad_usage(error, _("Give --scale organization or --scale ied."));
    g_autoptr(TwStudy) study = tw_study_open(call->arguments[0], error);
    if (!study || (out && !tw_check_replaceable(out, error)))
        return FALSE;
    if (built_in)
        return tw_study_adopt_standard(study, scale, NULL, call->warnings, call->progress, error);

    const TwBuildOptions build = {(guint)seed, thorough};
    g_autoptr(TwPanelStandard) standard =
        tw_panel_standard_build(study, scale, &build, call->warnings, call->progress, error);
    if (!standard)
        return FALSE;
    g_autoptr(GArray) figures = tw_panel_standard_figures(standard);
    if ((out && !tw_file_write(out, g_bytes_get_data(standard->model, NULL),
                               g_bytes_get_size(standard->model), error)) ||
        (figures_folder && !tw_panel_figures_save(figures, figures_folder, error)) ||
        (use && !tw_study_adopt_standard(study, scale, standard->model, call->warnings, NULL, error)))
        return FALSE;
    if (call->json)
        add_standard(call->json, standard);
    else
        print_standard(standard, figures);
    return TRUE;
}

const TwCommand tw_command_study_standard = {
    "study standard", "STUDY", N_("Build a standard from a study’s experts"), 1, 1, options, run,
};
