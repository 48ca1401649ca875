#include "cli/screen-training.h"

#include <glib/gi18n.h>

#define NOT_GIVEN G_MININT

static TwScreenOutputs outputs;
static char *method_name, *positive, *channel;
static int duration_s = NOT_GIVEN, dimensions = NOT_GIVEN, neighbours = NOT_GIVEN, trees = NOT_GIVEN;
static int seed = TW_SCREEN_DEFAULT_SEED;
static gboolean tuning;

static const GOptionEntry options[] = {
    {"out", 0, 0, G_OPTION_ARG_FILENAME, &outputs.out_path, N_("Where to write the model"), "MODEL"},
    {"method", 0, 0, G_OPTION_ARG_STRING, &method_name, N_("best (the default), forest or knn"),
     "best|forest|knn"},
    {"positive", 0, 0, G_OPTION_ARG_STRING, &positive, N_("The label to detect (abnormal)"), "LABEL"},
    {"channel", 0, 0, G_OPTION_ARG_STRING, &channel, N_("forest, knn: the derivation (T5-O1)"), "NAME"},
    {"duration", 0, 0, G_OPTION_ARG_INT, &duration_s, N_("forest, knn: seconds from the start (up to 60)"),
     "S"},
    {"dimensions", 0, 0, G_OPTION_ARG_INT, &dimensions, N_("forest, knn: principal components (86)"), "N"},
    {"neighbours", 0, 0, G_OPTION_ARG_INT, &neighbours, N_("knn: how many vote (20)"), "N"},
    {"trees", 0, 0, G_OPTION_ARG_INT, &trees, N_("forest: how many vote (50)"), "N"},
    {"tuning", 0, 0, G_OPTION_ARG_NONE, &tuning, N_("Also validate other settings")},
    {"plots", 0, 0, G_OPTION_ARG_FILENAME, &outputs.plots_folder, N_("Save the charts in this folder"),
     "FOLDER"},
    {"seed", 0, 0, G_OPTION_ARG_INT, &seed, N_("The seed of the random choices"), "N"},
    {NULL},
};

static gboolean apply(const char *flag, int value, gboolean applies, int *setting, GError **error)
{
    if (value == NOT_GIVEN)
        return TRUE;
    *setting = value;
    return applies || tw_bad_usage(error, _("%s does not apply to this method."), flag);
}

static gboolean run(TwCall *call, GError **error)
{
    TwMethodId method = TW_METHOD_BEST;
    if (method_name && (!tw_method_from_name(method_name, &method) || method == TW_METHOD_TRIAGE))
        return tw_bad_usage(error, _("%s needs one of: %s."), "--method", "best, forest, knn");
    TwScreenRequest request = {tw_recipe_default(method), positive, tuning};
    TwRecipe *recipe = &request.recipe;
    recipe->seed = seed;
    gboolean cepstral = method != TW_METHOD_BEST;
    if (channel && !cepstral)
        return tw_bad_usage(error, _("%s does not apply to this method."), "--channel");
    if (channel && g_strlcpy(recipe->channel, channel, sizeof recipe->channel) >= sizeof recipe->channel)
        return tw_bad_usage(error, _("“%s” is not valid."), "--channel");
    return apply("--duration", duration_s, cepstral, &recipe->span_s, error) &&
           apply("--dimensions", dimensions, cepstral, &recipe->dimensions, error) &&
           apply("--neighbours", neighbours, method == TW_METHOD_KNN, &recipe->neighbours, error) &&
           apply("--trees", trees, method == TW_METHOD_FOREST, &recipe->trees, error) &&
           tw_screen_run_training(call, &request, &outputs, error);
}

const TwCommand tw_command_screen_train = {
    "screen train",
    "LABELS.csv|FOLDER",
    N_("Train and validate a normal-or-abnormal classifier"),
    1,
    1,
    options,
    run,
};
