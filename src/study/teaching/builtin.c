#include "study/teaching/builtin-private.h"

#include "simulate/scene-json.h"
#include "simulate/simulate.h"

#include <math.h>

#define FIRST_SEGMENT_S 2.5
#define MEASURING_MARGIN_S 0.5

void tw_builtin_segments(double starts_s[TW_RECORD_SEGMENTS])
{
    for (guint i = 0; i < TW_RECORD_SEGMENTS; i++)
        starts_s[i] = FIRST_SEGMENT_S + i * TW_SEGMENT_S;
}

TwCase *tw_builtin_from_scene(const TwEngine *engine, TwScale scale, const TwSimScene *scene, double time_s,
                              const char *channel, TwEvidence *evidence, GError **error)
{
    TwCase blank = tw_case_blank((TwTask)scale, TW_ORIGIN_SIMULATED);
    g_autoptr(TwCase) made = tw_case_copy(&blank);
    made->recipe = tw_sim_scene_to_text(scene);
    made->time_s = time_s;
    made->channel = g_strdup(channel);
    made->duration_s = scale == TW_SCALE_ORGANIZATION ? TW_SEGMENT_S : 0;
    tw_case_identify(made);
    made->record = g_strdup(made->id);

    /* Most tries are thrown away, so only as much is simulated as the measurement needs. */
    TwSimScene opening = *scene;
    if (scale == TW_SCALE_ORGANIZATION)
        opening.duration_s = ceil(time_s + TW_SEGMENT_S + MEASURING_MARGIN_S);
    g_autoptr(TwRecording) recording = tw_simulate(&opening, error);
    if (!recording || !tw_evidence_of_case(engine, made, recording, time_s, evidence, error))
        return NULL;
    return g_steal_pointer(&made);
}

gboolean tw_builtin_keep_nearer(TwCase **best, TwCase *tried, int wanted)
{
    if (*best && fabs((*best)->engine_unbounded - wanted) <= fabs(tried->engine_unbounded - wanted)) {
        tw_case_free(tried);
    } else {
        g_clear_pointer(best, tw_case_free);
        *best = tried;
    }
    return fabs((*best)->engine_unbounded - wanted) < 0.5;
}

TwCase *tw_builtin_case(const TwEngine *engine, TwScale scale, guint32 seed, guint index, GError **error)
{
    const TwScaleInfo *info = tw_scale_info(scale);
    g_autoptr(gsl_rng) random = tw_random_new(seed, index);
    int wanted = (int)((index + seed % info->n_points) % info->n_points) + 1;
    /* A series opens with ordinary cases, as a first impression should. */
    gboolean ordinary = index < info->n_points || gsl_rng_uniform(random) < 0.2;
    int cue = ordinary ? -1 : (int)gsl_rng_uniform_int(random, info->n_cues);
    if (scale == TW_SCALE_IED)
        return tw_builtin_ied(engine, random, wanted, cue, error);
    return tw_builtin_organization(engine, random, wanted, cue, error);
}

TwCase *tw_builtin_example(const TwEngine *engine, TwScale scale, guint32 seed, int point, GError **error)
{
    guint n_points = tw_scale_info(scale)->n_points;
    return tw_builtin_case(engine, scale, seed - seed % n_points, (guint)point - 1, error);
}

TwCase *tw_builtin_twin(const TwEngine *engine, const TwCase *eeg_case, int wanted, GError **error)
{
    TwSimScene scene;
    if (eeg_case->origin != TW_ORIGIN_SIMULATED || !eeg_case->recipe ||
        !tw_sim_scene_from_text(eeg_case->recipe, &scene, error))
        return NULL;
    TwScale scale = (TwScale)eeg_case->task;
    g_autoptr(TwCase) twin = scale == TW_SCALE_IED
                                 ? tw_builtin_ied_twin(engine, eeg_case, &scene, wanted, error)
                                 : tw_builtin_organization_twin(engine, eeg_case, &scene, wanted, error);
    if (!twin || tw_scale_round(scale, twin->engine_score) == tw_scale_round(scale, eeg_case->engine_score))
        return NULL;
    return g_steal_pointer(&twin);
}

TwSimKind tw_case_simulated_kind(const TwCase *eeg_case)
{
    if (eeg_case->task != TW_TASK_IED || !eeg_case->recipe)
        return TW_SIM_NO_KIND;
    if (eeg_case->origin == TW_ORIGIN_SIMULATED) {
        TwSimScene scene;
        gboolean known = tw_sim_scene_from_text(eeg_case->recipe, &scene, NULL) && scene.n_transients > 0;
        return known ? scene.transients[0].kind : TW_SIM_NO_KIND;
    }
    g_autoptr(GBytes) bytes = g_bytes_new(eeg_case->recipe, strlen(eeg_case->recipe));
    g_autoptr(JsonObject) object = tw_json_parse(bytes, eeg_case->id, NULL);
    TwSimTransient planted;
    return object && tw_sim_transient_from_json(object, &planted, NULL) ? planted.kind : TW_SIM_NO_KIND;
}

gboolean tw_case_is_look_alike(const TwCase *eeg_case)
{
    TwSimKind kind = tw_case_simulated_kind(eeg_case);
    return kind != TW_SIM_NO_KIND && tw_sim_kind_family(kind) != TW_SIM_DISCHARGE;
}
