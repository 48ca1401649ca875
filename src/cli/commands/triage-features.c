#include "analysis/triage/voters.h"
#include "cli/batch.h"
#include "cli/screen-opinions.h"
#include "formats/csv-writer.h"

#include <glib/gi18n.h>
#include <math.h>

#define N_FEATURES (TW_N_CLASSICAL + TW_N_MICROSTATE_FEATURES)

static char *model_path, *csv_path;
static double age_years = NAN;

static const GOptionEntry options[] = {
    {"model", 0, 0, G_OPTION_ARG_FILENAME, &model_path, N_("Add z-scores against this model's norms"),
     "MODEL"},
    {"age", 0, 0, G_OPTION_ARG_DOUBLE, &age_years, N_("The person's age"), "YEARS"},
    {"csv", 0, 0, G_OPTION_ARG_FILENAME, &csv_path, N_("Write one row for each recording"), "OUT"},
    {NULL},
};

static char *feature_name(guint i)
{
    return i < TW_N_CLASSICAL ? tw_classical_name(i) : tw_microstate_name(i - TW_N_CLASSICAL);
}

static double feature_value(const TwTriageFeatures *features, guint i)
{
    return i < TW_N_CLASSICAL ? features->classical[i] : features->microstates[i - TW_N_CLASSICAL];
}

static gpointer analyse(TwRecording *recording, gpointer data, GPtrArray *warnings,
                        const TwProgress *progress, GError **error)
{
    const TwScreenModel *model = data;
    g_autofree TwTriageFeatures *features = g_new(TwTriageFeatures, 1);
    gboolean measured = tw_triage_measure(recording, model ? model->recipe.channel : NULL, features, warnings,
                                          progress, error);
    return measured ? g_steal_pointer(&features) : NULL;
}

/* To `json`, or with NULL for people. */
static void tell(JsonBuilder *json, char *new_name, double value)
{
    g_autofree char *name = new_name;
    if (json)
        tw_json_add_number(json, name, value);
    else
        g_print("%-52s %10.4g\n", name, value);
}

static void tell_scores(JsonBuilder *json, const TwTriageFeatures *features, const TwScreenModel *model)
{
    const TwNorms *norms = &((const TwVoters *)model->levels[0].fitted)->norms;
    float scores[TW_N_SCORES];
    tw_norms_scores(norms, features, age_years, scores);
    for (guint i = 0; i < TW_N_SCORES; i++)
        tell(json, tw_norms_name(norms, i), scores[i]);
}

static void add_json(gconstpointer result, gpointer model, JsonBuilder *json)
{
    const TwTriageFeatures *features = result;
    tw_json_add_int(json, "epochs", (gint64)features->n_epochs);
    tw_json_begin_object(json, "features");
    for (guint i = 0; i < N_FEATURES; i++)
        tell(json, feature_name(i), feature_value(features, i));
    json_builder_end_object(json);
    tw_json_add_number(json, "bin_hz", (double)TW_TRIAGE_RATE_HZ / TW_TRIAGE_EPOCH);
    tw_json_begin_object(json, "spectra");
    for (guint channel = 0; channel < TW_TRIAGE_N_CHANNELS; channel++) {
        tw_json_begin_array(json, tw_triage_channel_name(channel));
        for (guint bin = 0; bin < TW_TRIAGE_SPECTRUM_LENGTH; bin++)
            tw_json_add_number(json, NULL, expf(features->log_spectra[channel][bin]));
        json_builder_end_array(json);
    }
    json_builder_end_object(json);
    if (model) {
        tw_json_begin_object(json, "z_scores");
        tell_scores(json, features, model);
        json_builder_end_object(json);
    }
}

static void print(gconstpointer result, gpointer model, gboolean brief)
{
    const TwTriageFeatures *features = result;
    guint n_epochs = (guint)features->n_epochs;
    g_print(ngettext("%u clean epoch\n", "%u clean epochs\n", n_epochs), n_epochs);
    if (model && !brief)
        tell_scores(NULL, features, model);
    for (guint i = 0; !model && !brief && i < N_FEATURES; i++)
        tell(NULL, feature_name(i), feature_value(features, i));
}

static void add_headings(GString *csv)
{
    for (guint i = 0; i < N_FEATURES; i++) {
        g_autofree char *name = feature_name(i);
        tw_csv_text(csv, name);
    }
}

static void add_cells(gconstpointer result, gpointer model, GString *csv)
{
    for (guint i = 0; i < N_FEATURES; i++)
        tw_csv_number(csv, result ? feature_value(result, i) : NAN);
}

static gboolean run(TwCall *call, GError **error)
{
    if (!tw_screen_check_age(age_years, error))
        return FALSE;
    g_autoptr(TwScreenModel) model = model_path ? tw_screen_model_for(model_path, TRUE, error) : NULL;
    if (model_path && !model)
        return FALSE;
    TwBatch batch = {analyse, g_free, add_json, print, add_headings, add_cells, csv_path, model};
    return tw_batch_run(&batch, call, error);
}

const TwCommand tw_command_triage_features = {
    "triage features", "FILE|FOLDER…", N_("Measure the frontal triage features"), 1, G_MAXUINT, options, run,
};
