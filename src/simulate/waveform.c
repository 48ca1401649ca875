#include "simulate/waveform.h"

#include "simulate/dice.h"

typedef struct {
    const TwSimTransient *transient;
    TwDice dice;
    GArray *waves;
} Pen;

static void put(Pen *pen, TwWave wave)
{
    g_array_append_val(pen->waves, wave);
}

static double about(Pen *pen, double value, double leeway)
{
    return value * tw_dice_between(&pen->dice, 1 - leeway, 1 + leeway);
}

static TwWave main_wave(const Pen *pen, double peak_s, double height)
{
    const TwSimTransient *transient = pen->transient;
    double rise_s = transient->duration_s * (0.5 - 0.27 * transient->asymmetry);
    return (TwWave){peak_s, rise_s, transient->duration_s - rise_s, height, transient->sharpness};
}

/* A negative peak between two positive troughs, of which the second is the deeper. Returns where it ends. */
static double put_spike(Pen *pen, double peak_s, double height)
{
    TwWave spike = main_wave(pen, peak_s, -height);
    double before = about(pen, 0.14, 0.8);
    double after = about(pen, 0.22 + 0.2 * fmin(1, pen->transient->slow_wave), 0.45);
    double recovery_s = about(pen, 0.035 + 0.55 * pen->transient->duration_s, 0.3);
    put(pen, (TwWave){peak_s - spike.rise_s, 0.015 + spike.rise_s, spike.rise_s, before * height, 0.4});
    put(pen, spike);
    put(pen,
        (TwWave){peak_s + spike.fall_s, spike.fall_s, recovery_s, after * height, 0.6 * spike.sharpness});
    return peak_s + spike.fall_s;
}

static void put_slow_wave(Pen *pen, double start_s, double length_s, double height)
{
    double rise_s = length_s * tw_dice_between(&pen->dice, 0.42, 0.58);
    height *= pen->transient->slow_wave;
    if (height == 0)
        return;
    put(pen, (TwWave){start_s + rise_s, rise_s, length_s - rise_s, -height, 0, TW_SPREAD_WIDER});
    put(pen, (TwWave){start_s + length_s, 0.4 * length_s, 0.7 * length_s, 0.25 * height, 0, TW_SPREAD_WIDER});
}

static void draw_discharge(Pen *pen)
{
    const TwSimTransient *transient = pen->transient;
    gboolean regular = transient->kind == TW_SIM_SPIKE_AND_WAVE;
    double slow_s = regular ? about(pen, 0.26, 0.1) : about(pen, 0.21 + 0.7 * transient->duration_s, 0.25);
    double peak_s = 0, height = 1;
    for (guint i = 0; i < transient->count; i++) {
        double end_s = put_spike(pen, peak_s, height);
        if (transient->kind == TW_SIM_POLYSPIKE && i + 1 < transient->count) {
            peak_s += about(pen, 1.15 * transient->duration_s + 0.012, 0.15);
        } else {
            put_slow_wave(pen, end_s, slow_s, regular ? about(pen, 1, 0.08) : 1);
            peak_s = end_s + slow_s + transient->duration_s / 2 + (regular ? 0.01 : about(pen, 0.2, 0.8));
            slow_s = fmin(0.45, slow_s * 1.015); /* a run slows as it goes on */
        }
        height = about(pen, 0.82, 0.18);
    }
}

/* Waves that swell to the middle of the run and fade: pointed on the side of `sign`, round on the other. */
static void draw_run(Pen *pen, double sign, double notch)
{
    const TwSimTransient *transient = pen->transient;
    int middle = (int)transient->count / 2;
    for (int i = 0; i < (int)transient->count; i++) {
        double away = (i - middle) / (transient->count / 2.0 + 0.7), period_s = transient->duration_s;
        double height = (notch > 0 ? 1 - pow(away, 4) : cos(G_PI / 2 * away)) * sign;
        double peak_s = (i - middle) * period_s;
        if (i != middle) {
            height = about(pen, 0.88 * height, 0.13);
            peak_s += period_s * tw_dice_between(&pen->dice, -0.06, 0.06);
        }
        TwWave wave = main_wave(pen, peak_s, height);
        wave.rise_s *= 0.8;
        wave.fall_s *= 0.8;
        put(pen, wave);
        for (int side = -1; side <= 1; side += 2)
            put(pen, (TwWave){peak_s + side * period_s / 2, period_s / 2, period_s / 2, -0.3 * height});
        if (notch > 0)
            put(pen, (TwWave){peak_s + 0.3 * period_s, 0.14 * period_s, 0.17 * period_s,
                              about(pen, notch, 0.3) * height, 0.4});
    }
}

/* A main wave and the opposite ones that flank it, `count` times about `gap_s` apart. */
static void draw_flanked(Pen *pen, double sign, double before, double after, double gap_s)
{
    double peak_s = 0, height = sign;
    for (guint i = 0; i < pen->transient->count; i++) {
        TwWave wave = main_wave(pen, peak_s, height);
        double length_s = pen->transient->duration_s;
        put(pen, (TwWave){peak_s - wave.rise_s, 0.5 * length_s, wave.rise_s,
                          -about(pen, before, 0.4) * height, 0.3});
        put(pen, wave);
        put(pen, (TwWave){peak_s + wave.fall_s, wave.fall_s, 0.7 * length_s, -about(pen, after, 0.3) * height,
                          0.6 * wave.sharpness});
        if (pen->transient->kind == TW_SIM_LAMBDA) /* the saccade that evokes it */
            put(pen,
                (TwWave){peak_s - 0.09, 0.03, 0.9, i % 2 ? 0.5 : -0.5, 0, TW_SPREAD_GAZE, TW_WAVE_DECAY});
        peak_s += length_s + about(pen, gap_s, 0.5);
        height = about(pen, 0.8 * sign, 0.22);
    }
}

static void draw_artifact(Pen *pen)
{
    const TwSimTransient *transient = pen->transient;
    double length_s = transient->duration_s, peak_s = 0, height = 1;
    for (guint i = 0; i < transient->count; i++) {
        if (transient->kind == TW_SIM_BLINK) {
            put(pen, (TwWave){peak_s, 0.33 * length_s, 0.6 * length_s, 0.75 * height, 0.15});
            put(pen,
                (TwWave){peak_s, 0.3 * length_s, 2.5 * length_s, 0.25 * height, 0, .form = TW_WAVE_DECAY});
        } else if (transient->kind == TW_SIM_EYE_MOVEMENT) {
            /* There and back, each step relaxing through the amplifier's time constant. */
            put(pen, (TwWave){peak_s, 0.07, 3, height, 0, .form = TW_WAVE_DECAY});
            put(pen, (TwWave){peak_s + length_s, 0.09, 3, -0.75 * height, 0, .form = TW_WAVE_DECAY});
        } else if (transient->kind == TW_SIM_MUSCLE) {
            put(pen, (TwWave){peak_s, 0.4 * length_s, 0.6 * length_s, height, 0, .form = TW_WAVE_MUSCLE});
        } else {
            double sign = transient->seed % 3 == 0 ? -1 : 1;
            put(pen, (TwWave){peak_s, 0.008, 3 * length_s, sign * height, 0, .form = TW_WAVE_DECAY});
        }
        peak_s += length_s + about(pen, 0.4, 0.6);
        height = about(pen, 0.8, 0.25);
    }
}

GArray *tw_waveform(const TwSimTransient *transient)
{
    Pen pen = {transient, tw_dice(transient->seed, TW_STREAM_SHAPE),
               g_array_new(FALSE, FALSE, sizeof(TwWave))};
    switch (transient->kind) {
    case TW_SIM_WICKET:
    case TW_SIM_SHARP_ALPHA:
        draw_run(&pen, -1, 0);
        break;
    case TW_SIM_FOURTEEN_AND_SIX:
        draw_run(&pen, 1, 0);
        break;
    case TW_SIM_RMTD:
        draw_run(&pen, -1, 0.6);
        break;
    case TW_SIM_SMALL_SHARP_SPIKE:
        draw_flanked(&pen, -1, 0.1, 0.6, 1);
        break;
    case TW_SIM_VERTEX_WAVE:
        draw_flanked(&pen, -1, 0.2, 0.45, 0.5);
        break;
    case TW_SIM_POSTS:
        draw_flanked(&pen, 1, 0.1, 0.25, 0.12);
        break;
    case TW_SIM_LAMBDA:
        draw_flanked(&pen, 1, 0.2, 0.3, 0.35);
        break;
    default:
        if (tw_sim_kind_family(transient->kind) == TW_SIM_DISCHARGE)
            draw_discharge(&pen);
        else
            draw_artifact(&pen);
    }
    return pen.waves;
}

void tw_waveform_span(const TwSimTransient *transient, double *start_s, double *end_s)
{
    g_autoptr(GArray) waves = tw_waveform(transient);
    *start_s = *end_s = transient->time_s;
    for (guint i = 0; i < waves->len; i++) {
        const TwWave *wave = &g_array_index(waves, TwWave, i);
        *start_s = fmin(*start_s, transient->time_s + wave->peak_s - wave->rise_s);
        *end_s = fmax(*end_s, transient->time_s + wave->peak_s + wave->fall_s);
    }
}

double tw_wave_at(const TwWave *wave, double time_s)
{
    double away = time_s < 0 ? -time_s / wave->rise_s : time_s / wave->fall_s;
    if (away >= 1)
        return 0;
    if (wave->form == TW_WAVE_MUSCLE)
        return tw_ease(2 * (1 - away));
    if (wave->form == TW_WAVE_DECAY)
        return time_s < 0 ? tw_ease(1 - away) : exp(-5 * away) * (1 - away * away);
    /* Even a needle has a tip that the skull has blunted, and feet that merge into the baseline. */
    const double tip = 0.1;
    double round = cos(G_PI / 2 * away), pointed = 1 - (hypot(away, tip) - tip) / (hypot(1, tip) - tip);
    return wave->sharpness * pow(pointed, 1.25) + (1 - wave->sharpness) * pow(round, 1.4);
}
