#include "analysis/ied/detect.h"
#include "cli/ied-output.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

static char *model_path;
static double threshold = TW_IED_THRESHOLD;

static const GOptionEntry options[] = {
    {"model", 0, 0, G_OPTION_ARG_FILENAME, &model_path, N_("Use this model in place of the built-in one"),
     "MODEL"},
    {"threshold", 0, 0, G_OPTION_ARG_DOUBLE, &threshold,
     N_("The least score to list, from 1 to 5 (default 3.5)"), "SCORE"},
    {NULL},
};

static gboolean run(TwCall *call, GError **error)
{
    const char *path = call->arguments[0];
    if (threshold < 1 || threshold > 5)
        return tw_bad_usage(error, _("The threshold must be between 1 and 5"));
    g_autoptr(TwIedModel) model = NULL;
    if (model_path && !(model = tw_ied_model_load(model_path, error)))
        return FALSE;
    g_autoptr(TwRecording) recording = tw_recording_open(path, error);
    if (!recording)
        return FALSE;
    tw_warn_all(call->warnings, tw_recording_warnings(recording));
    g_autoptr(GArray) detections =
        tw_ied_detect(recording, model, NULL, threshold, call->warnings, call->progress, error);
    if (!detections) {
        g_prefix_error(error, "%s: ", path);
        return FALSE;
    }

    tw_ied_output_begin(call);
    for (guint i = 0; i < detections->len; i++) {
        const TwIedDetection *found = &g_array_index(detections, TwIedDetection, i);
        tw_ied_output_event(call, path, found->time_s, found->time_s, found->channel, found->score,
                            found->cues);
    }
    tw_ied_output_end(call, model);
    return TRUE;
}

const TwCommand tw_command_ied_detect = {
    "ied detect", "FILE", N_("Find epileptiform discharges in a recording"), 1, 1, options, run};
