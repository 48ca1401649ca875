#include "cli/screen-training.h"

#include <glib/gi18n.h>

static TwScreenOutputs outputs;
static char *positive;
static int seed = TW_SCREEN_DEFAULT_SEED;
static gboolean tuning;

static const GOptionEntry options[] = {
    {"out", 0, 0, G_OPTION_ARG_FILENAME, &outputs.out_path, N_("Where to write the model"), "MODEL"},
    {"positive", 0, 0, G_OPTION_ARG_STRING, &positive, N_("The label to detect (abnormal)"), "LABEL"},
    {"tuning", 0, 0, G_OPTION_ARG_NONE, &tuning, N_("Also validate other settings")},
    {"plots", 0, 0, G_OPTION_ARG_FILENAME, &outputs.plots_folder, N_("Save the charts in this folder"),
     "FOLDER"},
    {"seed", 0, 0, G_OPTION_ARG_INT, &seed, N_("The seed of the random choices"), "N"},
    {NULL},
};

static gboolean run(TwCall *call, GError **error)
{
    TwScreenRequest request = {tw_recipe_default(TW_METHOD_TRIAGE), positive, tuning};
    request.recipe.seed = seed;
    return tw_screen_run_training(call, &request, &outputs, error);
}

const TwCommand tw_command_triage_train = {
    "triage train",
    "LABELS.csv|FOLDER",
    N_("Train and validate triage from five frontal electrodes"),
    1,
    1,
    options,
    run,
};
