#include "simulate/people.h"

#include "simulate/dice.h"

static double normal_within(TwDice *dice, double mean, double deviation, double low, double high)
{
    double value = mean + deviation * tw_dice_normal(dice);
    return CLAMP(value, low, high);
}

/* The ranges follow the centiles that tests/reference/fit_simulator.py prints. */
static TwSimScene healthy(TwDice *dice, guint32 seed, double duration_s)
{
    TwSimScene scene = tw_sim_scene_default(seed, duration_s);
    scene.age_years = floor(tw_dice_between(dice, 20, 65));
    scene.background_uv = normal_within(dice, 54, 8, 36, 70);
    scene.background_slope = normal_within(dice, 1.56, 0.13, 1.3, 1.95);
    scene.dominant.frequency_hz = normal_within(dice, 10.2, 0.7, 8.9, 11.8);
    scene.dominant.amplitude_uv = exp(normal_within(dice, log(52), 0.4, log(26), log(100)));
    scene.dominant.spread_hz =
        exp(normal_within(dice, log(0.5 * sqrt(50 / scene.dominant.amplitude_uv)), 0.3, log(0.22), log(1.1)));
    scene.dominant.amplitude_asymmetry = normal_within(dice, 0.04, 0.08, -0.15, 0.22);
    scene.beta_uv = normal_within(dice, 16, 4.5, 6, 26);
    scene.beta_hz = normal_within(dice, 19, 1.6, 16, 23);
    scene.mu_uv = tw_dice_chance(dice, 0.2) ? tw_dice_between(dice, 12, 28) : 0;
    scene.heart_rate_bpm = normal_within(dice, 70, 9, 50, 95);
    scene.artifacts.mains_hz = tw_dice_chance(dice, 0.5) ? 50 : 60;
    return scene;
}

static void add_everyday_artifacts(TwSimArtifacts *artifacts, TwDice *dice)
{
    artifacts->blinks_per_min = tw_dice_chance(dice, 0.5) ? tw_dice_between(dice, 0.5, 4) : 0;
    artifacts->eye_movements_per_min = tw_dice_chance(dice, 0.5) ? tw_dice_between(dice, 0.5, 3) : 0;
    artifacts->muscle_bursts_per_min = tw_dice_chance(dice, 0.4) ? tw_dice_between(dice, 0.3, 2) : 0;
    artifacts->pops_per_min = tw_dice_chance(dice, 0.15) ? tw_dice_between(dice, 0.3, 1.5) : 0;
    artifacts->muscle_uv = 2 + 16 * pow(tw_dice_between(dice, 0, 1), 3);
    artifacts->ecg_uv = tw_dice_chance(dice, 0.25) ? tw_dice_between(dice, 3, 10) : 0;
    artifacts->mains_uv = tw_dice_chance(dice, 0.2) ? tw_dice_between(dice, 1, 6) : 0;
}

static void add_slowing(TwSimScene *scene, TwDice *dice, TwElectrodeSet where, double hz, double amplitude_uv,
                        double presence)
{
    TwSimActivity slowing = {.electrodes = where, .presence = presence};
    slowing.frequency_hz = hz * tw_dice_between(dice, 0.82, 1.18);
    slowing.amplitude_uv = amplitude_uv * tw_dice_between(dice, 0.8, 1.25);
    slowing.spread_hz = tw_dice_between(dice, 0.6, 1.1);
    tw_sim_scene_add_activity(scene, slowing);
}

static TwElectrodeSet any_focus(TwDice *dice)
{
    static const char *const regions[] = {"left-temporal",  "right-temporal", "left-temporal",
                                          "right-temporal", "left-anterior",  "right-anterior",
                                          "left-posterior", "right-posterior"};
    return tw_sim_region(regions[tw_dice_below(dice, G_N_ELEMENTS(regions))]);
}

static void make_elderly(TwSimScene *scene, TwDice *dice)
{
    scene->age_years = floor(tw_dice_between(dice, 65, 90));
    scene->dominant.frequency_hz = tw_dice_between(dice, 8.6, 10);
    scene->dominant.amplitude_uv *= 0.8;
    if (tw_dice_chance(dice, 0.35))
        add_slowing(scene, dice, tw_sim_region("left-temporal"), 6.3, 25, 0.08);
}

static void make_low_voltage(TwSimScene *scene, TwDice *dice)
{
    scene->dominant.amplitude_uv = tw_dice_between(dice, 4, 17);
    scene->dominant.spread_hz = tw_dice_between(dice, 0.6, 1.2);
    scene->background_uv *= 0.62;
    scene->background_slope -= 0.2;
    scene->mu_uv = 0;
}

static void make_mildly_slow(TwSimScene *scene, TwDice *dice)
{
    guint form = tw_dice_below(dice, 4);
    scene->age_years = floor(tw_dice_between(dice, 25, 85));
    scene->mu_uv = 0;
    if (form <= 1) {
        scene->dominant.frequency_hz =
            form == 0 ? tw_dice_between(dice, 6.4, 7.6) : tw_dice_between(dice, 7.6, 8.8);
        scene->beta_uv *= 0.75;
        add_slowing(scene, dice, TW_SIM_ALL_SCALP, 5.5, form == 0 ? 32 : 55, 1);
    } else if (form == 2) {
        TwElectrodeSet focus = any_focus(dice);
        double presence = tw_dice_between(dice, 0.4, 0.9);
        add_slowing(scene, dice, focus, 2.4, 90, presence);
        add_slowing(scene, dice, focus, 5.5, 40, 1);
    } else {
        scene->dominant.frequency_hz = tw_dice_between(dice, 7.8, 9);
        add_slowing(scene, dice, TW_SIM_ALL_SCALP, 2.6, 85, tw_dice_between(dice, 0.3, 0.6));
        add_slowing(scene, dice, TW_SIM_ALL_SCALP, 5.5, 35, 1);
    }
}

static void add_periodic_discharges(TwSimScene *scene, TwDice *dice)
{
    TwSimTransient wave = tw_sim_transient_random(TW_SIM_SHARP_WAVE, scene->seed, 0.6, 0.6,
                                                  fmin(14, tw_sim_background_uv(scene)));
    wave.every_s = tw_dice_between(dice, 0.6, 1.6);
    wave.field = tw_dice_between(dice, 1.4, 2);
    if (tw_dice_chance(dice, 0.5)) {
        wave.electrode = TW_FZ;
        wave.field = TW_SIM_GENERALISED;
    }
    tw_sim_scene_add_transient(scene, wave);
}

static void make_grossly_abnormal(TwSimScene *scene, TwDice *dice)
{
    guint form = tw_dice_below(dice, 8);
    scene->age_years = floor(tw_dice_between(dice, 25, 90));
    scene->heart_rate_bpm += 15;
    scene->mu_uv = 0;
    scene->beta_uv = exp(tw_dice_between(dice, log(2), log(22)));
    scene->background_slope = tw_dice_between(dice, 1.4, 2.4);
    scene->artifacts.muscle_uv = 1 + 45 * pow(tw_dice_between(dice, 0, 1), 3);
    scene->dominant.frequency_hz = tw_dice_between(dice, 5, 7);
    scene->dominant.spread_hz = tw_dice_between(dice, 0.8, 1.4);
    scene->dominant.amplitude_uv = tw_dice_chance(dice, 0.5) ? tw_dice_between(dice, 10, 35) : 0;
    if (form == 0) { /* attenuated */
        scene->background_uv = tw_dice_between(dice, 12, 30);
        scene->dominant.amplitude_uv = 0;
        scene->beta_uv *= 0.3;
        add_slowing(scene, dice, TW_SIM_ALL_SCALP, 1.6, 22, 1);
        return;
    }
    scene->background_uv *= tw_dice_between(dice, 0.7, 1.5);
    add_slowing(scene, dice, TW_SIM_ALL_SCALP, 1.1, exp(tw_dice_between(dice, log(45), log(180))), 1);
    add_slowing(scene, dice, TW_SIM_ALL_SCALP, 4.8, exp(tw_dice_between(dice, log(10), log(65))), 1);
    if (form == 1 || form == 2)
        add_slowing(scene, dice, tw_sim_region(form == 1 ? "left" : "right"), 1.8, 130, 1);
    else if (form == 3)
        tw_sim_scene_add_activity(scene, (TwSimActivity){tw_sim_region("anterior"),
                                                         tw_dice_between(dice, 1.5, 2.6), 200, 0.2, 0.5});
    else if (form == 4)
        add_periodic_discharges(scene, dice);
}

TwSimScene tw_sim_person(TwSimPersonKind kind, guint32 seed, double duration_s)
{
    TwDice dice = tw_dice(seed, TW_STREAM_PERSON);
    TwSimScene scene = healthy(&dice, seed, duration_s);
    add_everyday_artifacts(&scene.artifacts, &dice);
    double lot = tw_dice_between(&dice, 0, 1);
    if (kind == TW_SIM_LOW_VOLTAGE || (kind == TW_SIM_HEALTHY && lot < 0.08))
        make_low_voltage(&scene, &dice);
    else if (kind == TW_SIM_ELDERLY || (kind == TW_SIM_HEALTHY && lot > 0.85))
        make_elderly(&scene, &dice);
    else if (kind == TW_SIM_MILD_SLOWING)
        make_mildly_slow(&scene, &dice);
    else if (kind == TW_SIM_GROSSLY_ABNORMAL)
        make_grossly_abnormal(&scene, &dice);
    return scene;
}

/* Between the values for grades 1, 2, 3 and 4. */
static double at_grade(double grade, double one, double two, double three, double four)
{
    const double values[] = {one, two, three, four};
    guint below = (guint)CLAMP(grade - 1, 0, 2);
    return values[below] + (values[below + 1] - values[below]) * (grade - 1 - below);
}

TwSimScene tw_sim_person_of_grade(double grade, guint32 seed, double duration_s)
{
    TwDice dice = tw_dice(seed, TW_STREAM_PERSON);
    TwSimScene scene = healthy(&dice, seed, duration_s);
    grade = CLAMP(grade, 1, 4);
    scene.mu_uv = 0;
    scene.beta_uv *= at_grade(grade, 0.6, 0.8, 0.9, 0.9);
    scene.background_uv = at_grade(grade, 52, 46, 42, 33) * tw_dice_between(&dice, 0.9, 1.1);
    scene.dominant.frequency_hz = at_grade(grade, 7.6, 8.6, 9.5, 10.3) + tw_dice_between(&dice, -0.4, 0.5);
    scene.dominant.amplitude_uv = at_grade(grade, 16, 33, 46, 72) * tw_dice_between(&dice, 0.9, 1.1);
    scene.dominant.spread_hz = at_grade(grade, 1.4, 1, 0.6, 0.22) * tw_dice_between(&dice, 0.85, 1.15);
    scene.dominant.amplitude_asymmetry /= 2;
    add_slowing(&scene, &dice, TW_SIM_ALL_SCALP, 2.2, at_grade(grade, 66, 28, 8, 0), 1);
    add_slowing(&scene, &dice, TW_SIM_ALL_SCALP, 5.5, at_grade(grade, 36, 30, 17, 0), 1);
    return scene;
}

TwSimScene tw_sim_person_with(TwSimKind kind, double clarity, guint32 seed, double time_s, double duration_s)
{
    TwDice dice = tw_dice(seed, TW_STREAM_STATE);
    double state = tw_dice_between(&dice, 0, 1);
    gboolean slow = tw_dice_chance(&dice, 0.15) && kind != TW_SIM_SHARP_ALPHA;
    TwSimScene scene = tw_sim_person(slow ? TW_SIM_MILD_SLOWING : TW_SIM_HEALTHY, seed, duration_s);
    if (kind == TW_SIM_VERTEX_WAVE || kind == TW_SIM_POSTS)
        scene.drowsiness = 0.75 + 0.25 * state;
    else if (kind == TW_SIM_SHARP_ALPHA)
        scene.dominant.amplitude_uv = fmax(scene.dominant.amplitude_uv, 50);
    else if (kind == TW_SIM_LAMBDA)
        scene.eyes_open = 1;
    else if (tw_sim_kind_family(kind) == TW_SIM_LOOK_ALIKE)
        scene.drowsiness = 0.35 + 0.45 * state;
    else if (state < 0.12 || (state < 0.5 && kind == TW_SIM_BLINK))
        scene.eyes_open = 1;
    else if (state > 0.45 && kind != TW_SIM_BLINK && kind != TW_SIM_EYE_MOVEMENT)
        scene.drowsiness = 0.3 + 0.7 * (state - 0.45) / 0.55;

    if (scene.drowsiness > 0) {
        scene.artifacts.blinks_per_min = scene.artifacts.eye_movements_per_min = 0;
        scene.artifacts.muscle_uv *= 1 - 0.7 * scene.drowsiness;
        scene.mu_uv = 0;
    }
    TwSimTransient *example = tw_sim_scene_add_transient(
        &scene, tw_sim_transient_random(kind, seed, time_s, clarity, tw_sim_background_uv(&scene)));
    if (kind == TW_SIM_SHARP_ALPHA)
        example->duration_s = 1 / scene.dominant.frequency_hz;
    return scene;
}
