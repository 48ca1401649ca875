#include "app/lessons/variations.h"

#include "montage/stretch.h"
#include "simulate/cases.h"
#include "simulate/simulate.h"

#include <math.h>

#define SEEDS_TRIED 8

/* The height of the ongoing activity at T3, where it is lowest around the case's transient. */
static double lowest_ebb_uv(TwSimScene scene)
{
    scene.n_transients = 0;
    scene.duration_s = TW_SIM_CASE_FIRST_S + 1;
    g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
    g_autoptr(GPtrArray) lines = tw_derivations_new();
    g_ptr_array_add(lines, tw_derivation_new(recording, "T3-AVG", NULL));
    double lowest_uv = INFINITY;
    for (int part = -3; part < 4; part++) {
        g_autoptr(TwStretch) stretch =
            tw_stretch_read(recording, lines, TW_SIM_CASE_FIRST_S + 0.2 * part, 0.2, NULL, NULL);
        float low = INFINITY, high = -INFINITY;
        for (gsize i = 0; i < stretch->traces[0].count; i++) {
            low = fminf(low, stretch->traces[0].values[i]);
            high = fmaxf(high, stretch->traces[0].values[i]);
        }
        lowest_uv = fmin(lowest_uv, high - low);
    }
    return lowest_uv;
}

/* A rhythm that happened to wane at the wrong moment would spoil the lesson, so try a few people. */
static void add_steady_rhythm(TwSimScene *scene, double frequency_hz)
{
    tw_sim_scene_add_activity(scene,
                              (TwSimActivity){tw_sim_region("left-temporal"), frequency_hz, 60, 0.2, 1});
    TwSimScene trial = *scene;
    double best_uv = 0;
    for (guint32 i = 0, first = scene->seed * SEEDS_TRIED; i < SEEDS_TRIED; i++) {
        trial.seed = first + i;
        double ebb_uv = lowest_ebb_uv(trial);
        if (ebb_uv > best_uv) {
            best_uv = ebb_uv;
            scene->seed = trial.seed;
        }
    }
}

void tw_vary_delta_share(TwSimScene *scene, double level)
{
    tw_sim_scene_add_activity(scene, (TwSimActivity){TW_SIM_ALL_SCALP, 2, 85 * level, 0.8, 1});
}

void tw_vary_alpha_share(TwSimScene *scene, double level)
{
    tw_sim_scene_add_activity(scene, (TwSimActivity){TW_SIM_ALL_SCALP, 5.5, 60 * level, 0.7, 1});
    tw_sim_scene_add_activity(scene, (TwSimActivity){TW_SIM_ALL_SCALP, 19, 32 * level, 2, 1});
}

void tw_vary_alpha_power(TwSimScene *scene, double level)
{
    double gain = 1 - 0.62 * level;
    scene->dominant.amplitude_uv *= gain;
    scene->background_uv *= gain;
    scene->beta_uv *= gain;
}

void tw_vary_alpha_spread(TwSimScene *scene, double level)
{
    scene->dominant.spread_hz = 0.12 + 1.7 * level;
}

void tw_vary_sharpness(TwSimScene *scene, double level)
{
    scene->transients[0].sharpness = level;
    scene->transients[0].duration_s = 0.22 - 0.06 * level;
    scene->transients[0].amplitude_uv = 95;
    scene->transients[0].asymmetry = scene->transients[0].slow_wave = 0;
}

void tw_vary_duration(TwSimScene *scene, double level)
{
    TwSimTransient *wave = &scene->transients[0];
    add_steady_rhythm(scene, 8);
    wave->duration_s = level > 0 ? 0.04 : 0.11;
    wave->amplitude_uv = 85;
    wave->asymmetry = wave->slow_wave = 0;
    wave->disruption = 0.3;
}

void tw_vary_asymmetry(TwSimScene *scene, double level)
{
    scene->transients[0].asymmetry = level;
    scene->transients[0].duration_s = 0.18;
    scene->transients[0].slow_wave = 0;
}

void tw_vary_slow_wave(TwSimScene *scene, double level)
{
    scene->transients[0].slow_wave = 0.75 * level;
}

void tw_vary_disruption(TwSimScene *scene, double level)
{
    add_steady_rhythm(scene, 9.5);
    scene->transients[0].amplitude_uv = 55 + 65 * level;
    scene->transients[0].slow_wave = 0.25;
    scene->transients[0].disruption = level;
}

void tw_vary_field(TwSimScene *scene, double level)
{
    scene->transients[0].field = 1.1 * level;
}

void tw_vary_to_discharge(TwSimScene *scene, double level)
{
    if (level == 0)
        return;
    TwSimTransient *wave = &scene->transients[0];
    TwSimTransient discharge = tw_sim_transient_typical(TW_SIM_SPIKE, wave->time_s);
    discharge.electrode = wave->electrode;
    discharge.seed = wave->seed;
    discharge.amplitude_uv = 110;
    *wave = discharge;
}

void tw_vary_along_the_scale(TwSimScene *scene, double level)
{
    const TwSimTransient textbook = scene->transients[0];
    double background_uv = tw_sim_background_uv(scene);
    scene->n_transients = 0;
    for (int point = 1; point <= 5; point++) {
        TwSimTransient wave = textbook;
        double clarity = (point - 1) / 4.0;
        wave.time_s = TW_SIM_CASE_FIRST_S + (point - 3) * TW_SCALE_WAVE_GAP_S;
        wave.every_s = 0;
        wave.duration_s = 0.13 - 0.07 * clarity;
        wave.sharpness = 0.15 + 0.85 * clarity;
        wave.asymmetry = wave.slow_wave = 0.55 * clarity * clarity;
        wave.disruption = clarity;
        /* As large as it must be to earn its point; the first is just large enough to be seen. */
        wave.amplitude_uv = 3 * background_uv;
        while (tw_sim_transient_score(&wave, background_uv) < point - 0.1 && wave.amplitude_uv < 300)
            wave.amplitude_uv *= 1.05;
        tw_sim_scene_add_transient(scene, wave);
    }
}
