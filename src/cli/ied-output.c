#include "cli/ied-output.h"

#include "formats/file.h"

#include <glib/gi18n.h>
#include <math.h>

void tw_ied_add_cues(JsonBuilder *json, const double *cues)
{
    tw_json_begin_object(json, "cues");
    for (TwIedCue cue = 0; cue < TW_IED_N_CUES; cue++)
        tw_json_add_number(json, tw_ied_cue_id(cue), cues[cue]);
    json_builder_end_object(json);
}

void tw_ied_output_begin(TwCall *call)
{
    if (call->json) {
        tw_json_begin_array(call->json, "events");
        return;
    }
    g_print("%10s  %-8s %5s %12s", "time_s", "channel", "score", "disagreement");
    for (TwIedCue cue = 0; cue < TW_IED_N_CUES; cue++)
        g_print(" %10s", tw_ied_cue_id(cue));
    g_print("  file\n");
}

void tw_ied_output_event(TwCall *call, const char *file, double time_s, double peak_s, const char *channel,
                         TwIedScore score, const double *cues)
{
    if (!call->json) {
        g_print("%10.3f  %-8s %5.2f ", time_s, channel, score.score);
        if (isnan(score.disagreement))
            g_print("%12s", "-");
        else
            g_print("%12.2f", score.disagreement);
        for (TwIedCue cue = 0; cue < TW_IED_N_CUES; cue++)
            g_print(" %10.2f", cues[cue]);
        g_print("  %s\n", file);
        return;
    }
    tw_json_begin_object(call->json, NULL);
    tw_json_add_string(call->json, "file", file);
    tw_json_add_number(call->json, "time_s", time_s);
    tw_json_add_number(call->json, "peak_s", peak_s);
    tw_json_add_string(call->json, "channel", channel);
    tw_json_add_number(call->json, "score", score.score);
    tw_json_add_number(call->json, "disagreement", score.disagreement);
    tw_ied_add_cues(call->json, cues);
    json_builder_end_object(call->json);
}

void tw_ied_output_end(TwCall *call, const TwIedModel *model)
{
    g_autofree char *description = tw_ied_model_describe(model);
    if (call->json) {
        json_builder_end_array(call->json);
        tw_json_add_string(call->json, "model", description);
    } else {
        g_print("\n%s\n", description);
    }
}

static void add_outcome(JsonBuilder *json, const TwIedOutcome *outcome)
{
    tw_json_begin_object(json, "validation");
    tw_json_add_number(json, "rmse", outcome->validation.rmse);
    tw_json_add_number(json, "nrmse", outcome->validation.nrmse);
    tw_json_add_number(json, "spearman", outcome->validation.spearman);
    tw_json_add_number(json, "roc_auc", outcome->validation.roc_auc);
    tw_json_add_number(json, "pr_auc", outcome->validation.pr_auc);
    json_builder_end_object(json);
    tw_json_add_number(json, "mixing", outcome->mixing);
    tw_json_begin_array(json, "selected");
    for (guint i = 0; i < outcome->selected->len; i++) {
        const TwIedSelected *selected = &g_array_index(outcome->selected, TwIedSelected, i);
        tw_json_begin_object(json, NULL);
        tw_json_add_string(json, "feature", selected->feature);
        tw_json_add_number(json, "weight", selected->weight);
        tw_json_add_int(json, "folds", selected->folds);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void print_outcome(const char *title, const TwIedOutcome *outcome)
{
    const TwIedValidation *v = &outcome->validation;
    const char *const names[] = {"RMSE", "NRMSE", "Spearman", "ROC AUC", "PR AUC"};
    const double figures[] = {v->rmse, v->nrmse, v->spearman, v->roc_auc, v->pr_auc};
    g_print("\n%s\n", title);
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        if (!isnan(figures[i]))
            g_print("  %-40s %6.3f\n", names[i], figures[i]);
    g_print("  %s\n", _("Selected features"));
    for (guint i = 0; i < outcome->selected->len; i++) {
        const TwIedSelected *selected = &g_array_index(outcome->selected, TwIedSelected, i);
        g_print("    %-38s %+6.3f\n", selected->feature, selected->weight);
    }
}

gboolean tw_ied_output_training(TwCall *call, const TwIedTraining *training, const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = tw_ied_model_to_bytes(training->model);
    if (!tw_file_write(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error))
        return FALSE;
    if (!call->json) {
        g_autofree char *description = tw_ied_model_describe(training->model);
        g_print("%s\n", description);
        print_outcome(_("Score"), &training->score);
        if (training->disagreement.selected)
            print_outcome(_("Disagreement"), &training->disagreement);
        return TRUE;
    }
    tw_json_add_int(call->json, "events", training->n_events);
    tw_json_add_int(call->json, "recordings", training->n_recordings);
    tw_json_add_int(call->json, "folds", training->n_folds);
    add_outcome(call->json, &training->score);
    if (training->disagreement.selected) {
        tw_json_begin_object(call->json, "disagreement");
        add_outcome(call->json, &training->disagreement);
        json_builder_end_object(call->json);
    }
    return TRUE;
}
