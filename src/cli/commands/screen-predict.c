#include "cli/screen-opinions.h"

#include <glib/gi18n.h>
#include <math.h>

static char *model_path, *csv_path;

static const GOptionEntry options[] = {
    {"model", 0, 0, G_OPTION_ARG_FILENAME, &model_path, N_("Use this model, not the built-in one"), "MODEL"},
    {"csv", 0, 0, G_OPTION_ARG_FILENAME, &csv_path, N_("Write one row for each recording"), "OUT"},
    {NULL},
};

static gboolean run(TwCall *call, GError **error)
{
    g_autoptr(TwScreenModel) model = tw_screen_model_for(model_path, FALSE, error);
    return model && tw_screen_run_opinions(call, model, NAN, csv_path, error);
}

const TwCommand tw_command_screen_predict = {
    "screen predict",
    "FILE|FOLDER…",
    N_("Give a second opinion: normal or abnormal"),
    1,
    G_MAXUINT,
    options,
    run,
};
