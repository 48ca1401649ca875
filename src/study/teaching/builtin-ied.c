/* A discharge or look-alike in a background of its own, redrawn until the engine gives the wanted score. */
#include "study/teaching/builtin-private.h"

#include "simulate/people.h"
#include "study/teaching/known.h"

#include <math.h>

#define RECORD_S 12.0
#define PEAK_S 6.0
#define MAX_TRIES 24
#define EXTREME_SHARE 0.7

/* Sets one criterion as far towards absent (0) or unmistakable (1) as `level` says. */
static void set_cue(TwSimTransient *wave, TwIedCue cue, double level, double background_uv)
{
    switch (cue) {
    case TW_IED_SHARPNESS:
        wave->sharpness = level;
        break;
    case TW_IED_DURATION:
        wave->duration_s = tw_between(0.11, 0.045, level);
        if (wave->kind == TW_SIM_SPIKE || wave->kind == TW_SIM_SHARP_WAVE)
            wave->kind = wave->duration_s < 0.07 ? TW_SIM_SPIKE : TW_SIM_SHARP_WAVE;
        break;
    case TW_IED_ASYMMETRY:
        wave->asymmetry = 0.8 * level;
        break;
    case TW_IED_SLOW_WAVE:
        wave->slow_wave = level;
        if (wave->kind == TW_SIM_SPIKE_AND_WAVE && level < 0.5) {
            wave->kind = TW_SIM_SPIKE;
            wave->count = 1;
        }
        break;
    case TW_IED_DISRUPTION:
        wave->disruption = level;
        wave->amplitude_uv = background_uv * tw_between(3.5, 13, level);
        break;
    default:
        if (wave->field < TW_SIM_GENERALISED || level < 0.5)
            wave->field = 1.4 * level;
    }
}

static TwSimScene draw_scene(gsl_rng *random, gboolean look_alike, double clarity, int cue)
{
    guint32 seed = (guint32)gsl_rng_get(random);
    double time_s = PEAK_S + gsl_ran_flat(random, -0.5, 0.5);
    TwSimKind kind = look_alike ? tw_sim_random_look_alike(seed, time_s, 1).kind
                                : tw_sim_random_discharge(seed, time_s, clarity, 1).kind;
    TwSimScene scene =
        tw_sim_person_with(kind, look_alike ? gsl_rng_uniform(random) : clarity, seed, time_s, RECORD_S);
    /* The cue is set apart at an extreme, and so by chance are others, but for the size that sets the grade.
     */
    for (int other = 0; !look_alike && cue >= 0 && other < TW_IED_N_CUES; other++)
        if (other == cue || (other != TW_IED_DISRUPTION && gsl_rng_uniform(random) < EXTREME_SHARE))
            set_cue(&scene.transients[0], (TwIedCue)other, (double)gsl_rng_uniform_int(random, 2),
                    tw_sim_background_uv(&scene));
    return scene;
}

/* NULL without an error when the engine's score contradicts what was simulated. */
static TwCase *case_for(const TwEngine *engine, const TwSimScene *scene, GError **error)
{
    const TwSimTransient *wave = &scene->transients[0];
    TwEvidence evidence;
    g_autoptr(TwCase) made = tw_builtin_from_scene(engine, TW_SCALE_IED, scene, wave->time_s,
                                                   tw_electrode_name(wave->electrode), &evidence, error);
    if (!made || tw_transient_contradicts(wave, tw_sim_background_uv(scene), made->engine_score))
        return NULL;
    if (tw_sim_kind_family(wave->kind) == TW_SIM_DISCHARGE &&
        tw_criteria_contradict(&evidence.event, made->engine_score))
        return NULL;
    return g_steal_pointer(&made);
}

TwCase *tw_builtin_ied(const TwEngine *engine, gsl_rng *random, int wanted, int cue, GError **error)
{
    double look_alike_share = wanted == 1 ? 1 : wanted == 2 ? 0.5 : 0;
    double clarity = CLAMP((wanted - 2) / 3.0 + gsl_ran_flat(random, -0.1, 0.1), 0, 1);
    g_autoptr(TwCase) best = NULL;
    TwSimScene scene;
    for (int attempt = 0; attempt < MAX_TRIES; attempt++) {
        gboolean look_alike = gsl_rng_uniform(random) < look_alike_share;
        scene = draw_scene(random, look_alike, clarity, attempt < MAX_TRIES / 2 ? cue : -1);
        g_autoptr(GError) failure = NULL;
        TwCase *tried = case_for(engine, &scene, &failure);
        if (failure) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return NULL;
        }
        if (!tried)
            continue;
        if (!look_alike)
            clarity = CLAMP(clarity + (wanted - tried->engine_score) / 6, 0, 1);
        tw_builtin_keep_nearer(&best, tried, wanted);
        if (tw_scale_round(TW_SCALE_IED, best->engine_score) == wanted)
            break;
    }
    if (best)
        return g_steal_pointer(&best);
    /* A study's own model may disagree with every try; it is the standard all the same. */
    return tw_builtin_from_scene(engine, TW_SCALE_IED, &scene, scene.transients[0].time_s,
                                 tw_electrode_name(scene.transients[0].electrode), NULL, error);
}

/* The criterion not yet changed that is weakest, or for a lower score the strongest. */
static TwIedCue next_cue(const TwCase *eeg_case, guint changed, gboolean upwards)
{
    int best = -1;
    for (int cue = 0; cue < TW_IED_N_CUES; cue++)
        if (!(changed & 1U << cue) && (best < 0 || (eeg_case->terms[cue] < eeg_case->terms[best]) == upwards))
            best = cue;
    return (TwIedCue)best;
}

TwCase *tw_builtin_ied_twin(const TwEngine *engine, const TwCase *eeg_case, const TwSimScene *scene,
                            int wanted, GError **error)
{
    if (scene->n_transients == 0)
        return NULL;
    TwSimScene twin = *scene;
    TwSimTransient *wave = &twin.transients[0];
    double background_uv = tw_sim_background_uv(scene);
    gboolean upwards = wanted > eeg_case->engine_score;
    gboolean is_discharge = tw_sim_kind_family(wave->kind) == TW_SIM_DISCHARGE;
    guint changed = 0;

    g_autoptr(TwCase) best = NULL;
    for (guint32 attempt = 0; attempt < TW_IED_N_CUES; attempt++) {
        if (is_discharge) {
            TwIedCue cue = next_cue(eeg_case, changed, upwards);
            changed |= 1U << cue;
            set_cue(wave, cue, upwards, background_uv);
        } else {
            /* A look-alike is best seen beside a discharge in the same place. */
            *wave = tw_sim_transient_random(TW_SIM_SPIKE, scene->seed + attempt, wave->time_s,
                                            CLAMP((wanted - 2) / 3.0, 0, 1), background_uv);
            wave->electrode = scene->transients[0].electrode;
        }
        TwCase *tried = tw_builtin_from_scene(engine, TW_SCALE_IED, &twin, wave->time_s,
                                              tw_electrode_name(wave->electrode), NULL, error);
        if (!tried)
            return NULL;
        if (tw_builtin_keep_nearer(&best, tried, wanted))
            break;
    }
    return g_steal_pointer(&best);
}
