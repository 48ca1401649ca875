#include "analysis/ied/detect.h"
#include "analysis/ied/measures.h"
#include "analysis/ied/waveforms.h"
#include "cli/ied-output.h"
#include "formats/npy.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_PRINTED 5000000 /* values */

static double time_s = NAN;
static char *channel, *normalize, *only, *waveforms_path, *out_path;

static const GOptionEntry options[] = {
    {"time", 0, 0, G_OPTION_ARG_DOUBLE, &time_s, N_("The time of the peak"), "S"},
    {"channel", 0, 0, G_OPTION_ARG_STRING, &channel,
     N_("The channel; by default, where the event is largest"), "NAME"},
    {"waveforms", 0, 0, G_OPTION_ARG_FILENAME, &waveforms_path,
     N_("Read prepared waveforms of 128 numbers in place of a recording"), "F"},
    {"normalize", 0, 0, G_OPTION_ARG_STRING, &normalize, N_("How the wave is scaled (default local)"),
     "none|local|global|rms"},
    {"only", 0, 0, G_OPTION_ARG_STRING, &only, N_("Only these families of features, such as dwt,nleo"),
     "LIST"},
    {"out", 0, 0, G_OPTION_ARG_FILENAME, &out_path, N_("Write the features as a NumPy matrix"), "F.npy"},
    {NULL},
};

static guint chosen_families(GError **error)
{
    guint offered = TW_IED_PAPER_FAMILIES & ~(waveforms_path ? TW_IED_FAMILY_BIT(TW_IED_FAMILY_POSITION) : 0),
          chosen = 0;
    if (!only || !*only)
        return offered;
    g_auto(GStrv) names = g_strsplit(only, ",", -1);
    for (char **name = names; *name; name++) {
        g_autoptr(GString) known = g_string_new(NULL);
        guint found = 0;
        for (TwIedFamily family = 0; family < TW_IED_N_FAMILIES; family++) {
            if (!(offered & TW_IED_FAMILY_BIT(family)))
                continue;
            g_string_append_printf(known, known->len ? ", %s" : "%s", tw_ied_family_id(family));
            if (g_ascii_strcasecmp(g_strstrip(*name), tw_ied_family_id(family)) == 0)
                found = TW_IED_FAMILY_BIT(family);
        }
        if (!found)
            return tw_bad_usage(error, _("The family “%s” is not one of %s"), *name, known->str);
        chosen |= found;
    }
    return chosen;
}

static void show_features(TwCall *call, const GArray *features, const float *values)
{
    if (call->json)
        tw_json_begin_object(call->json, "features");
    for (guint i = 0; i < features->len; i++) {
        const char *name = tw_ied_feature_name(g_array_index(features, guint, i));
        if (call->json)
            tw_json_add_number(call->json, name, values[i]);
        else
            g_print("%-40s %.7g\n", name, values[i]);
    }
    if (call->json)
        json_builder_end_object(call->json);
}

static gboolean finish_matrix(TwCall *call, TwNpy *npy, const GArray *features, GError **error)
{
    if (!tw_npy_commit(npy, error))
        return FALSE;
    if (call->json)
        tw_json_begin_array(call->json, "names");
    for (guint i = 0; i < features->len; i++) {
        if (call->json)
            tw_json_add_string(call->json, NULL, tw_ied_feature_name(g_array_index(features, guint, i)));
        else
            g_print("%s\n", tw_ied_feature_name(g_array_index(features, guint, i)));
    }
    if (call->json)
        json_builder_end_array(call->json);
    return TRUE;
}

static gboolean run_on_waveforms(TwCall *call, const GArray *features, TwIedNormalization normalization,
                                 GError **error)
{
    g_autoptr(GArray) waveforms = tw_ied_waveforms_load(waveforms_path, error);
    if (!waveforms)
        return FALSE;
    gsize count = waveforms->len / TW_IED_WINDOW;
    if (out_path) {
        g_autoptr(TwNpy) npy = tw_npy_begin(out_path, count, features->len, error);
        return npy &&
               tw_ied_waveforms_extract_to(npy, waveforms, features, normalization, call->progress, error) &&
               finish_matrix(call, npy, features, error);
    }
    if (count * features->len > MOST_PRINTED)
        return tw_refuse(error, _("%s: there are too many features to print; write them with --out"),
                         waveforms_path);
    g_autofree float *values =
        tw_ied_waveforms_extract(waveforms, features, normalization, call->progress, error);
    if (!values)
        return FALSE;

    if (call->json)
        tw_json_begin_array(call->json, "waveforms");
    for (gsize i = 0; i < count; i++) {
        if (call->json)
            tw_json_begin_object(call->json, NULL);
        else if (i)
            g_print("\n");
        show_features(call, features, values + i * features->len);
        if (call->json)
            json_builder_end_object(call->json);
    }
    if (call->json)
        json_builder_end_array(call->json);
    return TRUE;
}

static void show_event(TwCall *call, const TwIedEvent *event)
{
    if (!call->json) {
        g_print("%s, %.3f s\n", event->derivation, event->time_s);
        for (TwIedCue cue = 0; cue < TW_IED_N_CUES; cue++) {
            g_autofree char *description = tw_ied_describe_cue(event, cue);
            g_print("%-40s %.2f  %s\n", tw_ied_cue_id(cue), event->cues[cue], description);
        }
        return;
    }
    tw_json_add_number(call->json, "time_s", event->time_s);
    tw_json_add_string(call->json, "channel", event->channel);
    tw_ied_add_cues(call->json, event->cues);
    tw_json_begin_object(call->json, "context");
    for (TwIedMeasure measure = 0; measure < TW_IED_N_MEASURES; measure++)
        tw_json_add_number(call->json, tw_ied_measure_name(measure), event->context[measure]);
    json_builder_end_object(call->json);
}

static gboolean run_on_recording(TwCall *call, const GArray *features, TwIedNormalization normalization,
                                 GError **error)
{
    g_autoptr(TwRecording) recording = tw_recording_open(call->arguments[0], error);
    if (!recording)
        return FALSE;
    tw_warn_all(call->warnings, tw_recording_warnings(recording));
    tw_ied_warn_of_limits(recording, call->warnings);
    TwIedEvent event;
    if (!tw_ied_measure(recording, time_s, channel, &event, error)) {
        g_prefix_error(error, "%s: ", call->arguments[0]);
        return FALSE;
    }
    g_autofree float *values = g_new(float, features->len);
    tw_ied_extract(features, (TwIedPreparation){normalization}, &event, 1, values);
    show_event(call, &event);
    if (out_path) {
        g_autoptr(TwNpy) npy = tw_npy_begin(out_path, 1, features->len, error);
        return npy && tw_npy_put(npy, 0, 1, values, error) && finish_matrix(call, npy, features, error);
    }
    show_features(call, features, values);
    return TRUE;
}

static gboolean run(TwCall *call, GError **error)
{
    TwIedNormalization normalization = TW_IED_NORMALIZE_LOCAL;
    if (waveforms_path ? call->n_arguments || !isnan(time_s) || channel : !call->n_arguments || isnan(time_s))
        return tw_bad_usage(error, _("Give either a recording and --time, or --waveforms"));
    if (normalize && !tw_ied_normalization_from_id(normalize, &normalization))
        return tw_bad_usage(error, _("The normalisation “%s” is not one of none, local, global and rms"),
                            normalize);
    guint families = chosen_families(error);
    if (!families)
        return FALSE;
    g_autoptr(GArray) features = tw_ied_features_of(families, FALSE);
    return (waveforms_path ? run_on_waveforms : run_on_recording)(call, features, normalization, error);
}

const TwCommand tw_command_ied_features = {
    "ied features",
    "[FILE]",
    N_("Measure the cues and features of one event, or of prepared waveforms"),
    0,
    1,
    options,
    run};
