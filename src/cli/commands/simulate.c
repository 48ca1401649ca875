#include "cli/command.h"

#include "formats/file.h"
#include "recording/edf-writer.h"
#include "runtime/warnings.h"
#include "simulate/cases.h"
#include "simulate/plant.h"
#include "simulate/scene-json.h"

#include <glib/gi18n.h>
#include <math.h>

#define NO_SEED G_MININT64

static gint64 seed = NO_SEED;
static double duration_s = NAN, rate_hz = NAN;
static char *case_name, *scene_path, *host_path;
static gboolean list;

static const GOptionEntry options[] = {
    {"case", 0, 0, G_OPTION_ARG_STRING, &case_name, N_("The case to simulate (default: normal)"), "NAME"},
    {"list", 0, 0, G_OPTION_ARG_NONE, &list, N_("Name the cases"), NULL},
    {"seed", 0, 0, G_OPTION_ARG_INT64, &seed, N_("Another seed gives another person (default: 1)"), "N"},
    {"duration", 0, 0, G_OPTION_ARG_DOUBLE, &duration_s, N_("Length in seconds (default: 60)"), "S"},
    {"rate", 0, 0, G_OPTION_ARG_DOUBLE, &rate_hz, N_("Samples a second (default: 256)"), "HZ"},
    {"scene", 0, 0, G_OPTION_ARG_FILENAME, &scene_path, N_("Simulate a scene of your own in place of a case"),
     "F.json"},
    {"into", 0, 0, G_OPTION_ARG_FILENAME, &host_path, N_("Plant the transients in a copy of this recording"),
     "FILE"},
    {NULL},
};

static void list_cases(JsonBuilder *json)
{
    if (json)
        tw_json_begin_array(json, "cases");
    for (guint i = 0; i < tw_sim_n_cases(); i++) {
        const char *family = tw_sim_family_name(tw_sim_case_family(i));
        if (!json) {
            g_print("%-20s %-11s %s\n", tw_sim_case_name(i), family, tw_sim_case_description(i));
            continue;
        }
        tw_json_begin_object(json, NULL);
        tw_json_add_string(json, "name", tw_sim_case_name(i));
        tw_json_add_string(json, "family", family);
        tw_json_add_string(json, "description", tw_sim_case_description(i));
        json_builder_end_object(json);
    }
    if (json)
        json_builder_end_array(json);
}

static gboolean check_usage(const TwCall *call, GError **error)
{
    if (call->n_arguments == 0)
        return tw_bad_usage(error, _("Name the file to write, or give --list"));
    if (case_name && scene_path)
        return tw_bad_usage(error, _("Give either --case or --scene"));
    if (seed != NO_SEED && (seed < 0 || seed > G_MAXUINT32))
        return tw_bad_usage(error, _("--seed must be from 0 to %u"), G_MAXUINT32);
    if (duration_s < 1 || duration_s > TW_SIM_MAX_DURATION_S)
        return tw_bad_usage(error, _("--duration must be from 1 to %.0f seconds"), TW_SIM_MAX_DURATION_S);
    if (host_path && !isnan(rate_hz))
        return tw_bad_usage(error, _("--into keeps the recording's own rate"));
    return TRUE;
}

static gboolean choose_scene(TwSimScene *scene, GError **error)
{
    guint32 case_seed = seed == NO_SEED ? TW_SIM_DEFAULT_SEED : (guint32)seed;
    double case_s = isnan(duration_s) ? TW_SIM_DEFAULT_DURATION_S : duration_s;
    if (scene_path && !tw_sim_scene_load(scene_path, scene, error))
        return FALSE;
    if (!scene_path &&
        !tw_sim_case(case_name ? case_name : TW_SIM_DEFAULT_CASE, case_seed, case_s, scene, NULL))
        return tw_bad_usage(error, _("There is no case named “%s”; --list names them"), case_name);
    scene->seed = seed == NO_SEED ? scene->seed : case_seed;
    scene->duration_s = isnan(duration_s) ? scene->duration_s : duration_s;
    scene->rate_hz = isnan(rate_hz) ? scene->rate_hz : rate_hz;
    return TRUE;
}

static TwRecording *plant(const TwSimScene *scene, GArray *planted, GError **error)
{
    if (scene->n_transients == 0) {
        tw_bad_usage(error, _("--into needs a case with a transient, such as --case spike"));
        return NULL;
    }
    g_autoptr(TwRecording) host = tw_recording_open(host_path, error);
    if (!host)
        return NULL;
    double length_s = fmin(duration_s, tw_recording_duration_s(host));
    TwRecording *copy =
        tw_sim_plant(host, 0, length_s, scene->transients, scene->n_transients, planted, error);
    if (!copy)
        g_prefix_error(error, "%s: ", host_path);
    return copy;
}

/* The file says what it is wherever it travels. */
static GArray *disclosures(const GArray *planted)
{
    GArray *annotations = tw_annotations_new();
    tw_annotations_add(annotations, 0, 0,
                       host_path ? "Simulated waves planted by Tracewise" : "Simulated by Tracewise");
    for (guint i = 0; host_path && i < planted->len; i++) {
        const TwSimPlanted *one = &g_array_index(planted, TwSimPlanted, i);
        g_autofree char *text = g_strdup_printf("Planted %s at %s", tw_sim_kind_name(one->kind),
                                                tw_electrode_name(one->electrode));
        tw_annotations_add(annotations, one->peak_s, 0, text);
    }
    return annotations;
}

static void add_planted(JsonBuilder *json, const TwSimPlanted *one)
{
    tw_json_begin_object(json, NULL);
    tw_json_add_string(json, "kind", tw_sim_kind_name(one->kind));
    tw_json_add_string(json, "family", tw_sim_family_name(tw_sim_kind_family(one->kind)));
    tw_json_add_number(json, "time_s", one->peak_s);
    tw_json_add_number(json, "start_s", one->start_s);
    tw_json_add_number(json, "end_s", one->end_s);
    tw_json_add_string(json, "channel", tw_electrode_name(one->electrode));
    tw_sim_electrodes_to_json(one->electrodes, json, "electrodes");
    tw_json_add_number(json, "amplitude_uv", one->amplitude_uv);
    tw_json_add_number(json, "frequency_hz", one->frequency_hz);
    tw_json_add_number(json, "score", one->score);
    json_builder_end_object(json);
}

static void print_planted(const TwSimPlanted *one)
{
    if (isnan(one->peak_s))
        g_print("%10s  %-4s", "", "");
    else
        g_print("%8.2f s  %-4s", one->peak_s, tw_electrode_name(one->electrode));
    g_print("%4.0f µV  %s", one->amplitude_uv, tw_sim_kind_title(one->kind));
    if (!isnan(one->frequency_hz))
        g_print(", %.1f Hz", one->frequency_hz);
    g_print("\n");
}

static void tell(const TwCall *call, const TwSimScene *scene, double length_s, const GArray *planted)
{
    JsonBuilder *json = call->json;
    if (!json) {
        g_print(_("Wrote %g s to %s, with:\n"), length_s, call->arguments[0]);
        for (guint i = 0; i < planted->len; i++)
            print_planted(&g_array_index(planted, TwSimPlanted, i));
        return;
    }
    g_autofree char *file = g_filename_display_name(call->arguments[0]);
    tw_json_add_string(json, "file", file);
    tw_json_add_string(json, "case", scene_path ? NULL : case_name ? case_name : TW_SIM_DEFAULT_CASE);
    tw_json_add_int(json, "seed", scene->seed);
    tw_json_add_number(json, "duration_s", length_s);
    tw_json_begin_array(json, "planted");
    for (guint i = 0; i < planted->len; i++)
        add_planted(json, &g_array_index(planted, TwSimPlanted, i));
    json_builder_end_array(json);
    tw_sim_scene_to_json(scene, json, "scene");
}

static gboolean run(TwCall *call, GError **error)
{
    if (list) {
        list_cases(call->json);
        return TRUE;
    }
    TwSimScene scene;
    if (!check_usage(call, error) || !choose_scene(&scene, error) || !tw_sim_scene_check(&scene, error))
        return FALSE;
    g_autoptr(GArray) planted =
        host_path ? g_array_new(FALSE, FALSE, sizeof(TwSimPlanted)) : tw_sim_planted(&scene);
    g_autoptr(TwRecording) recording = host_path ? plant(&scene, planted, error) : tw_simulate(&scene, error);
    if (!recording)
        return FALSE;
    g_autoptr(GArray) annotations = disclosures(planted);
    TwEdfOptions how = {.bdf = tw_file_has_extension(call->arguments[0], ".bdf"), .more = annotations};
    if (!tw_edf_write(recording, call->arguments[0], &how, call->warnings, call->progress, error))
        return FALSE;
    tell(call, &scene, tw_recording_duration_s(recording), planted);
    return TRUE;
}

const TwCommand tw_command_simulate = {"simulate",
                                       "OUT.edf",
                                       N_("Write simulated EEG with known content"),
                                       0,
                                       1,
                                       options,
                                       run,
                                       TW_LAST_IS_NEW_RECORDING};
