#include "analysis/ied/analyses.h"
#include "cli/ied-output.h"
#include "runtime/warnings.h"
#include "study/scores/ied-panel.h"

#include <glib/gi18n.h>

static char *out_path, *normalize;
static int seed = 1;
static gboolean dual_tree, portable, analyses;

static const GOptionEntry options[] = {
    {"out", 0, 0, G_OPTION_ARG_FILENAME, &out_path, N_("Where to save the model"), "MODEL"},
    {"normalize", 0, 0, G_OPTION_ARG_STRING, &normalize, N_("How the wave is scaled (default local)"),
     "none|local|global|rms"},
    {"dual-tree", 0, 0, G_OPTION_ARG_NONE, &dual_tree,
     N_("Use the dual-tree transform in place of the discrete wavelets")},
    {"portable", 0, 0, G_OPTION_ARG_NONE, &portable,
     N_("Use only features that do not depend on the amplifier or sampling rate")},
    {"analyses", 0, 0, G_OPTION_ARG_NONE, &analyses,
     N_("Also compare the feature families, inputs and normalisations")},
    {"seed", 0, 0, G_OPTION_ARG_INT, &seed, N_("Seed of the random numbers"), "N"},
    {NULL},
};

static void show_families(JsonBuilder *json, const GArray *correlations)
{
    if (json)
        tw_json_begin_array(json, "families");
    else
        g_print("\n%s\n", _("Strongest correlation with the score in each family"));
    for (guint i = 0; i < correlations->len; i++) {
        const TwIedCorrelation *best = &g_array_index(correlations, TwIedCorrelation, i);
        if (!json) {
            if (best->score_feature)
                g_print("  %-40s %+6.3f\n", best->score_feature, best->score_rho);
            continue;
        }
        tw_json_begin_object(json, NULL);
        tw_json_add_string(json, "family", best->family);
        tw_json_add_string(json, "score_feature", best->score_feature);
        tw_json_add_number(json, "score_rho", best->score_rho);
        tw_json_add_string(json, "disagreement_feature", best->disagreement_feature);
        tw_json_add_number(json, "disagreement_rho", best->disagreement_rho);
        json_builder_end_object(json);
    }
    if (json)
        json_builder_end_array(json);
}

static void show_comparison(JsonBuilder *json, const TwIedComparison *comparison)
{
    if (json)
        tw_json_begin_object(json, "rmse_by_input");
    else
        g_print("\nRMSE\n");
    for (TwIedNormalization normalization = 0; normalization < TW_IED_N_NORMALIZATIONS; normalization++) {
        if (json)
            tw_json_begin_object(json, tw_ied_normalization_id(normalization));
        for (TwIedInput input = 0; input < TW_IED_N_INPUTS; input++) {
            if (json)
                tw_json_add_number(json, tw_ied_input_id(input), comparison->rmse[normalization][input]);
            else
                g_print("  %.3f  %s, %s\n", comparison->rmse[normalization][input],
                        tw_ied_normalization_title(normalization), tw_ied_input_title(input));
        }
        if (json)
            json_builder_end_object(json);
    }
    if (json)
        json_builder_end_object(json);
}

static gboolean analyse(TwCall *call, const TwIedPanel *panel, const TwIedOptions *chosen,
                        const TwProgress *progress, GError **error)
{
    TwIedComparison comparison;
    g_autoptr(GArray) correlations = tw_ied_correlate_families(panel, chosen, error);
    if (!correlations || !tw_ied_compare_inputs(panel, chosen, &comparison, progress, error))
        return FALSE;
    show_families(call->json, correlations);
    show_comparison(call->json, &comparison);
    return TRUE;
}

static gboolean run(TwCall *call, GError **error)
{
    const char *path = call->arguments[0];
    g_autofree char *source = g_filename_display_basename(path);
    TwIedOptions chosen = {TW_IED_NORMALIZE_LOCAL, seed, .dual_tree = dual_tree, .portable = portable,
                           .source = source};
    if (!out_path)
        return tw_bad_usage(error, _("Say with --out where to save the model"));
    if (normalize && !tw_ied_normalization_from_id(normalize, &chosen.normalization))
        return tw_bad_usage(error, _("The normalisation “%s” is not one of none, local, global and rms"),
                            normalize);

    double share = analyses ? 0.3 : 1;
    TwProgress loading = tw_progress_part(call->progress, 0, 0.1),
               fitting = tw_progress_part(call->progress, 0.1, share);
    TwProgress analysing = tw_progress_part(call->progress, share, 1);
    g_autoptr(TwLoadedPanel) loaded = tw_ied_panel_load(path, call->warnings, &loading, error);
    g_autoptr(TwIedTraining) training =
        loaded ? tw_ied_train(&loaded->panel, &chosen, &fitting, error) : NULL;
    if (!training)
        return FALSE;
    if (training->score.validation.nrmse > 0.95)
        tw_warn(call->warnings, _("The model predicts these scores hardly better than their mean does."));
    return tw_ied_output_training(call, training, out_path, error) &&
           (!analyses || analyse(call, &loaded->panel, &chosen, &analysing, error));
}

const TwCommand tw_command_ied_train = {
    "ied train", "TABLE.csv", N_("Train and validate a model on a panel’s scores"), 1, 1, options, run};
