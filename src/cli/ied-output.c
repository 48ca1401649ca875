#include "cli/ied-output.h"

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
