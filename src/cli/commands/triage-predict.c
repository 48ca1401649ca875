#include "cli/screen-opinions.h"

#include <glib/gi18n.h>
#include <math.h>

static char *model_path, *csv_path;
static double age_years = NAN;

static const GOptionEntry options[] = {
    {"model", 0, 0, G_OPTION_ARG_FILENAME, &model_path, N_("A model from “triage train”"), "MODEL"},
    {"age", 0, 0, G_OPTION_ARG_DOUBLE, &age_years, N_("The person's age"), "YEARS"},
    {"csv", 0, 0, G_OPTION_ARG_FILENAME, &csv_path, N_("Write one row for each recording"), "OUT"},
    {NULL},
};

static gboolean run(TwCall *call, GError **error)
{
    if (!model_path)
        return tw_bad_usage(error, _("%s is required."), "--model");
    if (!tw_screen_check_age(age_years, error))
        return FALSE;
    g_autoptr(TwScreenModel) model = tw_screen_model_for(model_path, TRUE, error);
    return model && tw_screen_run_opinions(call, model, age_years, csv_path, error);
}

const TwCommand tw_command_triage_predict = {
    "triage predict",
    "FILE|FOLDER…",
    N_("Classify recordings with a triage model"),
    1,
    G_MAXUINT,
    options,
    run,
};
