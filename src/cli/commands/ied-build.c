#include "cli/ied-output.h"
#include "simulate/ied-corpus/corpus.h"

#include <glib/gi18n.h>

static char *out_path;
static int seed = 1;
static double scale = 1;

static const GOptionEntry options[] = {
    {"out", 0, 0, G_OPTION_ARG_FILENAME, &out_path, N_("Where to save the model"), "MODEL"},
    {"seed", 0, 0, G_OPTION_ARG_INT, &seed, N_("Seed of the random numbers"), "N"},
    {"scale", 0, 0, G_OPTION_ARG_DOUBLE, &scale, N_("The share of the examples to make, from 0.01 to 1"),
     "X"},
    {NULL},
};

static gboolean run(TwCall *call, GError **error)
{
    if (!out_path)
        return tw_bad_usage(error, _("Say with --out where to save the model"));
    if (scale < 0.01 || scale > 1)
        return tw_bad_usage(error, _("The scale must be between 0.01 and 1"));
    g_autoptr(TwIedTraining) training =
        tw_ied_corpus_train(call->arguments[0], seed, scale, call->progress, error);
    return training && tw_ied_output_training(call, training, out_path, error);
}

const TwCommand tw_command_ied_build = {
    "ied build", "FOLDER", N_("Rebuild the built-in model from the simulator and public recordings"), 1, 1,
    options,     run};
