#include "cli/screen-training.h"
#include "study/screening/corpus.h"

#include <glib/gi18n.h>

#define MIN_SIZE 40

static TwScreenOutputs outputs;
static int seed = TW_SCREEN_DEFAULT_SEED, size = 3000;

static const GOptionEntry options[] = {
    {"out", 0, 0, G_OPTION_ARG_FILENAME, &outputs.out_path, N_("Where to write the model"), "MODEL"},
    {"examples", 0, 0, G_OPTION_ARG_INT, &size, N_("How many examples to make (3000)"), "N"},
    {"seed", 0, 0, G_OPTION_ARG_INT, &seed, N_("The seed of the random choices"), "N"},
    {NULL},
};

static gboolean run(TwCall *call, GError **error)
{
    if (size < MIN_SIZE || size > TW_LABELS_MAX_RECORDINGS)
        return tw_bad_usage(error, _("%s needs a number from %d to %d."), "--examples", MIN_SIZE,
                            TW_LABELS_MAX_RECORDINGS);
    if (seed < 0)
        return tw_bad_usage(error, _("%s cannot be negative."), "--seed");
    if (!tw_screen_check_outputs(&outputs, error))
        return FALSE;
    g_autoptr(GPtrArray) real = g_ptr_array_new_with_free_func((GDestroyNotify)tw_labels_free);
    for (guint i = 0; i < call->n_arguments; i++) {
        TwLabels *labels = tw_labels_load(call->arguments[i], call->warnings, error);
        if (!labels)
            return FALSE;
        g_ptr_array_add(real, labels);
    }
    g_autoptr(TwScreenTraining) training =
        tw_screen_build(real, size, seed, call->warnings, call->progress, error);
    return training && tw_screen_finish(call, training, &outputs, error);
}

const TwCommand tw_command_screen_build = {
    "screen build", "LABELS.csv…", N_("Build the built-in screening model afresh"), 1, G_MAXUINT,
    options,        run,
};
