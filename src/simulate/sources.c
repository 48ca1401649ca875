#include "simulate/sources.h"

double tw_muscle_noise(TwDice dice, double time_s)
{
    double now = tw_dice_wander(dice, time_s * 173), before = tw_dice_wander(dice, time_s * 173 - 1.6);
    return 0.8 * (now * fabs(now) - before * fabs(before));
}

/* Arches, pointed on the negative side, that come and go on each side separately. */
static void add_mu(TwSheet *sheet, const TwSimScene *scene, float *source)
{
    TwDice person = tw_dice(scene->seed, TW_STREAM_MU);
    double hz = tw_dice_between(&person, 9.2, 11);
    for (TwElectrode centre = TW_C3; centre <= TW_C4; centre++) {
        TwDice drift = tw_dice_branch(person, centre), course = tw_dice_branch(drift, -1);
        for (gsize i = 0; i < sheet->count; i++) {
            double time_s = tw_sheet_time(sheet, i);
            double phase = 2 * G_PI * hz * time_s + 2.5 * tw_dice_wander(drift, time_s / 0.7) +
                           0.6 * tw_dice_wander(course, time_s / 0.13);
            double gain = tw_ease(0.55 + 0.9 * tw_dice_wander(course, time_s / 1.1 + 0.37 * centre));
            gain *= 1 + 0.45 * tw_dice_wander(drift, time_s / 0.19);
            double arch = cos(phase) + 0.3 * cos(2 * phase) + 0.08 * cos(3 * phase);
            source[i] = (float)(-scene->mu_uv * 0.35 * gain * arch);
        }
        TwField field = tw_field_around(tw_electrode_position(centre), 0.5);
        tw_sheet_add(sheet, &field, source);
    }
}

static double bump(double time_s, double at_s, double width_s)
{
    double away = (time_s - at_s) / width_s;
    return fabs(away) > 5 ? 0 : exp(-away * away / 2);
}

static void add_heart(TwSheet *sheet, const TwSimScene *scene, float *source, float *ecg)
{
    TwDice dice = tw_dice(scene->seed, TW_STREAM_HEART);
    double interval_s = 60 / scene->heart_rate_bpm;
    double offset = tw_dice_between(&dice, 0, 1);
    double r_uv = tw_dice_between(&dice, 450, 800);
    double s_wave = tw_dice_between(&dice, 0.15, 0.45);
    double t_wave = tw_dice_between(&dice, 0.15, 0.3);
    for (gsize i = 0; i < sheet->count; i++) {
        double time_s = tw_sheet_time(sheet, i);
        /* Breathing quickens and slows the beat, and sways its height. */
        double breath = tw_dice_wander(dice, time_s / 2.1),
               beats = time_s / interval_s + offset + 0.06 * breath;
        double since_s = (beats - floor(beats + 0.35)) * interval_s;
        double qrs = bump(since_s, 0, 0.011) - 0.1 * bump(since_s, -0.026, 0.008) -
                     s_wave * bump(since_s, 0.028, 0.01);
        double slow = 0.09 * bump(since_s, -0.16 * sqrt(interval_s), 0.022) +
                      t_wave * bump(since_s, 0.28 * sqrt(interval_s), 0.045);
        /* Negative, so that R points up on a page drawn negative up. */
        ecg[i] = (float)(-r_uv * ((1 + 0.06 * breath) * qrs + slow + 0.02 * breath) +
                         6 * tw_muscle_noise(dice, time_s));
        source[i] = (float)(scene->artifacts.ecg_uv * (qrs + 0.4 * slow));
    }
    /* The heart's axis crosses the head from the right front to the left back, and is strongest low down. */
    TwField field;
    for (TwElectrode e = 0; e < TW_N_ELECTRODES; e++) {
        TwPoint place = tw_electrode_position(e);
        field.at[e] = (-0.8 * place.x - 0.6 * place.y) * (1.25 - 0.7 * fmax(0, place.z));
    }
    tw_sheet_add(sheet, &field, source);
}

static void add_tension(TwSheet *sheet, const TwSimScene *scene, float *source)
{
    static const TwElectrode muscles[] = {TW_FP1, TW_FP2, TW_F7, TW_F8, TW_T3, TW_T4, TW_T5, TW_T6};
    for (guint m = 0; m < G_N_ELEMENTS(muscles); m++) {
        TwDice dice = tw_dice_branch(tw_dice(scene->seed, TW_STREAM_TENSION), m);
        double strength = tw_dice_between(&dice, 0.35, 1) * (muscles[m] >= TW_T5 ? 0.4 : 1);
        TwDice course = tw_dice_branch(tw_dice(scene->seed, TW_STREAM_TENSION), -1 - (int)m % 2);
        for (gsize i = 0; i < sheet->count; i++) {
            double time_s = tw_sheet_time(sheet, i), gain = 1 + 0.6 * tw_dice_wander(course, time_s / 1.7);
            source[i] =
                (float)(scene->artifacts.muscle_uv * 0.45 * strength * gain * tw_muscle_noise(dice, time_s));
        }
        TwField field = tw_field_around(tw_electrode_position(muscles[m]), 0.33);
        tw_sheet_add(sheet, &field, source);
    }
}

/* Eyes are never quite still, and in drowsiness they rove slowly from side to side, until sleep. */
static void add_roving_eyes(TwSheet *sheet, const TwSimScene *scene, float *source)
{
    TwDice dice = tw_dice(scene->seed, TW_STREAM_ROVING_EYES);
    double roving_uv = 200 * scene->drowsiness * (1 - scene->drowsiness),
           jitter_uv = 0.16 * fmin(60, scene->background_uv);
    for (gsize i = 0; i < sheet->count; i++) {
        double time_s = tw_sheet_time(sheet, i);
        source[i] = (float)(roving_uv * tw_dice_wander(dice, time_s / 1.3) +
                            jitter_uv * tw_dice_wander(dice, time_s / 0.31));
    }
    TwField field = tw_field_of_gaze();
    tw_sheet_add(sheet, &field, source);
}

/* Each electrode picks up the mains according to its contact, and most have a good one. */
static void add_mains(TwSheet *sheet, const TwSimScene *scene, float *source)
{
    TwDice dice = tw_dice(scene->seed, TW_STREAM_MAINS);
    TwField field = {0};
    for (TwElectrode e = 0; e < TW_N_SCALP; e++)
        field.at[e] = 0.1 + 0.9 * pow(tw_dice_between(&dice, 0, 1), 4);
    field.at[tw_dice_below(&dice, TW_N_SCALP)] = 1;
    for (gsize i = 0; i < sheet->count; i++)
        source[i] = (float)(scene->artifacts.mains_uv / 2 *
                            cos(2 * G_PI * scene->artifacts.mains_hz * tw_sheet_time(sheet, i)));
    tw_sheet_add(sheet, &field, source);
}

void tw_sources_add(TwSheet *sheet, const TwSimScene *scene, float *ecg)
{
    g_autofree float *source = g_new(float, sheet->count);
    add_heart(sheet, scene, source, ecg);
    if (scene->mu_uv > 0)
        add_mu(sheet, scene, source);
    if (scene->artifacts.muscle_uv > 0)
        add_tension(sheet, scene, source);
    add_roving_eyes(sheet, scene, source);
    if (scene->artifacts.mains_uv > 0)
        add_mains(sheet, scene, source);
}
