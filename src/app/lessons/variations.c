#include "app/lessons/variations.h"

#include "simulate/cases.h"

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
    scene->transients[0].duration_s = 0.16;
    scene->transients[0].asymmetry = scene->transients[0].slow_wave = 0;
}

void tw_vary_duration(TwSimScene *scene, double level)
{
    /* In the midst of a strong rhythm, which the wave either matches or not. */
    TwSimTransient *wave = &scene->transients[0];
    tw_sim_scene_add_activity(scene, (TwSimActivity){tw_sim_region("left-temporal"), 8, 75, 0.3, 1});
    wave->duration_s = level > 0 ? 0.04 : 0.11;
    wave->amplitude_uv = 105;
    wave->asymmetry = wave->slow_wave = wave->disruption = 0;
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
    tw_sim_scene_add_activity(scene, (TwSimActivity){tw_sim_region("left-temporal"), 9.5, 70, 0.3, 1});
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
