#include "simulate/ied-corpus/examples.h"

#include "analysis/ied/first-pass.h"
#include "simulate/ied-corpus/graft.h"
#include "simulate/ied-corpus/labels.h"
#include "simulate/ied-corpus/variant.h"
#include "simulate/people.h"
#include "simulate/plant.h"

#include <math.h>

#define SCENE_S 9.0
#define PEAK_S 4.5
#define HARMLESS_S 30.0
#define DISCHARGE_SHARE 0.68
#define LOW_PROMINENCE 2.6
#define N_SUSPECT 5
#define N_PERIODIC 5

static guint32 any_seed(gsl_rng *random)
{
    return (guint32)gsl_rng_get(random);
}
static gboolean chance(gsl_rng *random, double share)
{
    return gsl_rng_uniform(random) < share;
}
static void add(GArray *examples, const TwIedEvent *event, double score)
{
    TwIedExample example = {*event, CLAMP(score, 1, 5)};
    g_array_append_val(examples, example);
}

static TwSimTransient any_transient(gsl_rng *random, double background_uv)
{
    if (!chance(random, DISCHARGE_SHARE)) {
        TwSimTransient other = tw_sim_random_look_alike(any_seed(random), PEAK_S, background_uv);
        if (tw_sim_kind_family(other.kind) == TW_SIM_ARTIFACT)
            other.amplitude_uv *= exp(gsl_ran_flat(random, -0.7, 0.9));
        return other;
    }
    guint32 seed = any_seed(random);
    TwSimTransient discharge =
        tw_sim_random_discharge(seed, PEAK_S, gsl_ran_flat(random, 0, 1.15), background_uv);
    /* Wider than the simulator's usual range: any site, any size, a missing slow wave, a periodic return. */
    if (chance(random, 0.3) && discharge.field < TW_SIM_GENERALISED)
        discharge.electrode = (TwElectrode)gsl_rng_uniform_int(random, TW_N_SCALP);
    discharge.amplitude_uv =
        fmin(900, discharge.amplitude_uv * exp(gsl_ran_flat(random, -0.3, chance(random, 0.2) ? 1.1 : 0.2)));
    if (chance(random, 0.2))
        discharge.slow_wave *= gsl_rng_uniform(random);
    if (chance(random, 0.3))
        discharge.disruption = 0;
    if (chance(random, 0.15) && discharge.field < TW_SIM_GENERALISED)
        discharge.field = gsl_ran_flat(random, 0, 2.6);
    if (discharge.kind == TW_SIM_SPIKE_AND_WAVE && chance(random, 0.5)) {
        discharge.count = (guint)gsl_ran_flat(random, 6, 20);
        discharge.time_s = gsl_ran_flat(random, 0.6, 3);
    } else if (chance(random, 0.3) && discharge.count == 1) {
        discharge.every_s = exp(gsl_ran_flat(random, log(0.41), log(2.2)));
        discharge.time_s -= floor(4 / discharge.every_s) * discharge.every_s;
    }
    return discharge;
}

static TwSimScene any_person(gsl_rng *random, double duration_s)
{
    guint32 seed = any_seed(random);
    TwSimKind state = (TwSimKind)gsl_rng_uniform_int(random, TW_SIM_N_TRANSIENT_KINDS);
    TwSimScene scene = chance(random, 0.2) ? tw_sim_person(TW_SIM_GROSSLY_ABNORMAL, seed, duration_s)
                                           : tw_sim_person_with(state, 0.5, seed, PEAK_S, duration_s);
    scene.n_transients = 0;
    return scene;
}

static TwRecording *plant(TwRecording *real, gsl_rng *random, TwSimPlanted *planted, gboolean *recurs,
                          GError **error)
{
    g_autoptr(GArray) all = NULL;
    TwRecording *recording;
    TwSimTransient transient;
    if (real) {
        double start_s = gsl_ran_flat(random, 0, tw_recording_duration_s(real) - SCENE_S);
        double background_uv = tw_sim_measure_background_uv(real, start_s + PEAK_S, error);
        if (isnan(background_uv))
            return NULL;
        transient = any_transient(random, background_uv);
        all = g_array_new(FALSE, FALSE, sizeof(TwSimPlanted));
        recording = tw_sim_plant(real, start_s, SCENE_S, &transient, 1, all, error);
    } else {
        TwSimScene scene = any_person(random, SCENE_S);
        transient = *tw_sim_scene_add_transient(&scene, any_transient(random, tw_sim_background_uv(&scene)));
        recording = tw_simulate(&scene, error);
        all = recording ? tw_sim_planted(&scene) : NULL;
    }
    *recurs = transient.every_s > 0;
    *planted = (TwSimPlanted){.peak_s = INFINITY};
    for (guint i = 0; recording && i < all->len; i++) {
        const TwSimPlanted *each = &g_array_index(all, TwSimPlanted, i);
        if (each->kind == transient.kind && fabs(each->peak_s - PEAK_S) < fabs(planted->peak_s - PEAK_S))
            *planted = *each;
    }
    return recording;
}

static void add_later_spikes(const TwSimPlanted *run, const GArray *proposals, gsl_rng *random,
                             GArray *examples)
{
    for (guint i = 0; i < proposals->len; i++) {
        const TwIedEvent *event = &g_array_index(proposals, TwIedEvent, i);
        if (event->time_s > run->peak_s + 0.2 && event->time_s < run->end_s && event->shape.polarity < 0 &&
            event->cues[TW_IED_SHARPNESS] > TW_IED_CUE_MET && event->context[TW_IED_SHARE] > 0.8 &&
            chance(random, 0.25))
            add(examples, event, tw_ied_label_planted(event, run->score));
    }
}

/* Adds a discharge where it is largest and, now and then, on another channel or by its slow wave. */
static void add_discharge(TwRecording *recording, const TwSimPlanted *planted, gboolean recurs,
                          const GArray *proposals, gsl_rng *random, GArray *examples)
{
    TwIedEvent event;
    if (!tw_ied_measure(recording, planted->peak_s, tw_electrode_name(planted->electrode), &event, NULL))
        return;
    double score = tw_ied_label_evident(&event, 0);
    /* A run is its own background, so there the simulator knows better. */
    if (planted->kind > TW_SIM_SHARP_WAVE || recurs)
        score = fmax(score, tw_ied_label_planted(&event, planted->score));
    add(examples, &event, score);
    if (planted->kind == TW_SIM_SPIKE_AND_WAVE)
        add_later_spikes(planted, proposals, random, examples);

    const char *other = tw_electrode_name((TwElectrode)gsl_rng_uniform_int(random, TW_N_SCALP));
    if (chance(random, 0.15) && tw_ied_measure(recording, planted->peak_s, other, &event, NULL))
        add(examples, &event, tw_ied_label_distant(&event, score));
    for (guint i = 0; i < proposals->len && planted->kind <= TW_SIM_SHARP_WAVE; i++) {
        const TwIedEvent *after = &g_array_index(proposals, TwIedEvent, i);
        if (after->time_s - planted->peak_s > 0.2 && after->time_s - planted->peak_s < 0.5 &&
            chance(random, 0.2))
            add(examples, after, tw_ied_label_harmless(after));
    }
}

gboolean tw_ied_examples_planted(TwRecording *real, gsl_rng *random, GArray *examples, GError **error)
{
    TwSimPlanted planted;
    gboolean recurs = FALSE;
    double speed;
    g_autoptr(TwRecording) scene = plant(real, random, &planted, &recurs, error);
    g_autoptr(TwRecording) recording = scene ? tw_ied_variant(scene, 0.15, random, &speed, error) : NULL;
    g_autoptr(GArray) proposals =
        recording ? tw_ied_measure_proposals(recording, TW_IED_PROMINENCE, error) : NULL;
    if (!proposals)
        return FALSE;
    planted.peak_s /= speed;
    planted.end_s /= speed;
    if (tw_sim_kind_family(planted.kind) == TW_SIM_DISCHARGE) {
        add_discharge(recording, &planted, recurs, proposals, random, examples);
        return TRUE;
    }
    TwIedEvent event;
    if (chance(random, 0.5) &&
        tw_ied_measure(recording, planted.peak_s, tw_electrode_name(planted.electrode), &event, NULL))
        add(examples, &event, planted.score);
    g_array_sort(proposals, tw_ied_by_suspicion);
    for (guint i = 0; i < MIN(proposals->len, 1); i++)
        add(examples, &g_array_index(proposals, TwIedEvent, i),
            tw_ied_label_harmless(&g_array_index(proposals, TwIedEvent, i)));
    return TRUE;
}

static TwRecording *restless_person(gsl_rng *random, GError **error)
{
    TwSimScene scene = any_person(random, HARMLESS_S);
    TwSimArtifacts *artifacts = &scene.artifacts;
    artifacts->blinks_per_min = chance(random, 0.5) ? gsl_ran_flat(random, 5, 40) : 0;
    artifacts->eye_movements_per_min = chance(random, 0.5) ? gsl_ran_flat(random, 5, 20) : 0;
    artifacts->muscle_bursts_per_min = chance(random, 0.5) ? gsl_ran_flat(random, 4, 20) : 0;
    artifacts->pops_per_min = chance(random, 0.3) ? gsl_ran_flat(random, 2, 15) : 0;
    artifacts->ecg_uv = chance(random, 0.3) ? gsl_ran_flat(random, 10, 70) : artifacts->ecg_uv;
    scene.dominant.amplitude_uv *= chance(random, 0.3) ? 1.8 : 1;
    return tw_simulate(&scene, error);
}

gboolean tw_ied_examples_harmless(TwRecording *real, gsl_rng *random, GArray *examples, GError **error)
{
    double speed;
    g_autoptr(TwRecording) source = real ? tw_recording_ref(real) : restless_person(random, error);
    g_autoptr(TwRecording) recording = source ? tw_ied_variant(source, 0.25, random, &speed, error) : NULL;
    g_autoptr(GArray) proposals =
        recording ? tw_ied_measure_proposals(recording, LOW_PROMINENCE, error) : NULL;
    if (!proposals)
        return FALSE;
    double duration_s = tw_recording_duration_s(recording);
    double n_suspect = N_SUSPECT * duration_s / HARMLESS_S * (real ? 2 : 1);
    g_array_sort(proposals, tw_ied_by_suspicion);
    for (guint i = 0; i < proposals->len; i++) {
        const TwIedEvent *event = &g_array_index(proposals, TwIedEvent, i);
        gboolean towers = event->context[TW_IED_OVER_USUAL] > log(8);
        if (chance(random, i < 2 * n_suspect ? 0.4 : towers ? 0.08 : 0.3 * n_suspect / proposals->len))
            add(examples, event, tw_ied_label_harmless(event));
    }
    TwIedEvent event;
    const char *channel = tw_electrode_name((TwElectrode)gsl_rng_uniform_int(random, TW_N_SCALP));
    if (tw_ied_measure(recording, gsl_ran_flat(random, 1, duration_s - 1), channel, &event, NULL))
        add(examples, &event, tw_ied_label_harmless(&event));
    return TRUE;
}

gboolean tw_ied_examples_periodic(TwRecording *real, gsl_rng *random, GArray *examples, GError **error)
{
    double speed;
    g_autoptr(TwRecording) recording = tw_ied_variant(real, 0.25, random, &speed, error);
    g_autoptr(GArray) proposals =
        recording ? tw_ied_measure_proposals(recording, TW_IED_PROMINENCE, error) : NULL;
    if (!proposals)
        return FALSE;
    g_array_sort(proposals, tw_ied_by_clearness);
    for (guint i = 0, taken = 0; i < proposals->len && taken < 2 * N_PERIODIC; i++) {
        const TwIedEvent *event = &g_array_index(proposals, TwIedEvent, i);
        /* These strips have their artifacts too. */
        if (event->cues[TW_IED_FIELD] < 0.4)
            continue;
        taken++;
        if (chance(random, 0.5))
            add(examples, event, tw_ied_label_periodic(event));
    }
    return TRUE;
}

static const double graft_times_s[] = {2.5, 7, 11.5};
#define N_GRAFTS G_N_ELEMENTS(graft_times_s)

static TwGraftHost *any_host(TwRecording *real, gsl_rng *random, double *background_uv, GError **error)
{
    TwSimScene scene = any_person(random, TW_GRAFT_HOST_S);
    g_autoptr(TwRecording) recording = real ? tw_recording_ref(real) : tw_simulate(&scene, error);
    if (!recording)
        return NULL;
    double start_s = gsl_ran_flat(random, 0, fmax(0, tw_recording_duration_s(recording) - TW_GRAFT_HOST_S));
    *background_uv = tw_sim_measure_background_uv(recording, start_s + TW_GRAFT_HOST_S / 2.0, error);
    return isnan(*background_uv) ? NULL : tw_graft_host_read(recording, start_s, error);
}

static TwRecording *vary_host(const TwGraftHost *host, gsl_rng *random, double *speed, GError **error)
{
    g_autoptr(TwRecording) recording = tw_graft_host_recording(host);
    return tw_ied_variant(recording, 0.15, random, speed, error);
}

/* The variant may be mirrored or have lost the electrode, so a graft is measured where it is largest. */
static gboolean measure_graft(TwRecording *recording, double time_s, TwIedEvent *event)
{
    return tw_ied_measure(recording, time_s, NULL, event, NULL);
}

gboolean tw_ied_examples_drawn(TwRecording *real, gsl_rng *random, GArray *examples, GError **error)
{
    double background_uv, speed;
    g_autofree TwGraftHost *host = any_host(real, random, &background_uv, error);
    if (!host)
        return FALSE;
    double every_s = chance(random, 0.33) ? exp(gsl_ran_flat(random, log(0.28), log(2))) : 0, stature = 0;
    gboolean rapid = every_s > 0 && every_s < 0.5;
    for (guint i = 0; i < (every_s > 0 ? 1 : N_GRAFTS); i++) {
        stature = exp(gsl_ran_flat(random, log(rapid ? 10 : 3.5), log(rapid ? 35 : 22)));
        tw_graft_discharge(host, graft_times_s[(i + 1) % N_GRAFTS], every_s,
                           CLAMP(stature * background_uv, 25, 700), random);
    }
    g_autoptr(TwRecording) recording = vary_host(host, random, &speed, error);
    TwIedEvent event;
    for (guint i = 0; recording && i < (every_s > 0 ? 1 : N_GRAFTS); i++)
        if (measure_graft(recording, graft_times_s[(i + 1) % N_GRAFTS] / speed, &event))
            /* A reader holds a run against the EEG without it. */
            add(examples, &event, tw_ied_label_evident(&event, every_s > 0 ? stature / 1.6 : 0));
    return recording != NULL;
}

gboolean tw_ied_examples_disturbed(TwRecording *real, gsl_rng *random, GArray *examples, GError **error)
{
    double background_uv, speed, kind = gsl_rng_uniform(random);
    g_autofree TwGraftHost *host = any_host(real, random, &background_uv, error);
    if (!host)
        return FALSE;
    if (kind < 0.35)
        tw_graft_pulse(host, fmin(70, background_uv * gsl_ran_flat(random, 2, 8)), random);
    for (guint i = 0; kind >= 0.35 && kind < 0.87 && i < N_GRAFTS; i++)
        (kind < 0.67 ? tw_graft_jolt : tw_graft_glance)(host, graft_times_s[i], random);
    for (guint i = 0; kind >= 0.87 && i < 2; i++)
        tw_graft_loose_electrode(host, (TwElectrode)gsl_rng_uniform_int(random, TW_N_SCALP), random);
    g_autoptr(TwRecording) recording = vary_host(host, random, &speed, error);
    g_autoptr(GArray) proposals =
        recording ? tw_ied_measure_proposals(recording, TW_IED_PROMINENCE, error) : NULL;
    if (!proposals)
        return FALSE;
    g_array_sort(proposals, tw_ied_by_clearness);
    for (guint i = 0; i < MIN(proposals->len, 5); i++) {
        const TwIedEvent *event = &g_array_index(proposals, TwIedEvent, i);
        if (chance(random, 0.7))
            add(examples, event, tw_ied_label_harmless(event));
    }
    return TRUE;
}

gboolean tw_ied_examples_isolated(TwRecording *real, gsl_rng *random, GArray *examples, GError **error)
{
    double background_uv, speed;
    g_autofree TwGraftHost *donor = tw_graft_host_read(real, 0, error);
    g_autofree TwGraftHost *host = donor ? any_host(NULL, random, &background_uv, error) : NULL;
    g_autoptr(TwRecording) strip = host ? tw_graft_host_recording(donor) : NULL;
    g_autoptr(GArray) clear = strip ? tw_ied_measure_proposals(strip, TW_IED_PROMINENCE, error) : NULL;
    if (!clear)
        return FALSE;
    for (guint i = clear->len; i-- > 0;)
        if (g_array_index(clear, TwIedEvent, i).cues[TW_IED_FIELD] < 0.4)
            g_array_remove_index(clear, i);
    g_array_sort(clear, tw_ied_by_clearness);
    for (guint i = 0; clear->len && i < N_GRAFTS; i++) {
        const TwIedEvent *chosen =
            &g_array_index(clear, TwIedEvent, gsl_rng_uniform_int(random, MIN(clear->len, 2 * N_PERIODIC)));
        double amplitude_uv = background_uv * exp(gsl_ran_flat(random, log(5), log(20)));
        tw_graft_copy(host, graft_times_s[i], donor, chosen->time_s,
                      fmin(amplitude_uv / chosen->shape.amplitude_uv, 4));
    }
    g_autoptr(TwRecording) recording = vary_host(host, random, &speed, error);
    TwIedEvent event;
    for (guint i = 0; recording && clear->len && i < N_GRAFTS; i++)
        if (measure_graft(recording, graft_times_s[i] / speed, &event))
            add(examples, &event, tw_ied_label_isolated(&event));
    return recording != NULL;
}
