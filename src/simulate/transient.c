#include "simulate/transient.h"

#include "simulate/dice.h"
#include "simulate/ramp.h"

typedef struct {
    double low, high;
} Range;

typedef struct {
    TwElectrode electrode;
    double amplitude_uv, duration_s, sharpness, asymmetry, slow_wave, disruption, field;
    guint count;
    Range durations_s, counts;
} Textbook;

/* A stored transient that lacks a key takes it from here, so all but the ranges are fixed. */
static const Textbook textbook[TW_SIM_N_TRANSIENT_KINDS] = {
    [TW_SIM_SPIKE] = {TW_T3, 130, 0.06, 0.9, 0.45, 0.5, 0.7, 1, 1, {0.04, 0.07}, {1, 1}},
    [TW_SIM_SHARP_WAVE] = {TW_F8, 140, 0.13, 0.85, 0.5, 0.5, 0.7, 1.1, 1, {0.075, 0.18}, {1, 1}},
    [TW_SIM_SPIKE_AND_WAVE] =
        {TW_FZ, 190, 0.055, 0.9, 0.3, 1.05, 0.9, TW_SIM_GENERALISED, 6, {0.04, 0.07}, {1, 5}},
    [TW_SIM_POLYSPIKE] =
        {TW_FZ, 180, 0.045, 0.9, 0.3, 0.9, 0.9, TW_SIM_GENERALISED, 4, {0.035, 0.06}, {2, 5}},
    [TW_SIM_WICKET] = {TW_T3, 60, 0.12, 0.85, 0, 0, 0, 0.9, 7, {0.095, 0.15}, {3, 10}},
    [TW_SIM_SMALL_SHARP_SPIKE] = {TW_T4, 42, 0.04, 0.9, -0.2, 0, 0, 1.9, 1, {0.028, 0.048}, {1, 1}},
    [TW_SIM_VERTEX_WAVE] = {TW_CZ, 120, 0.16, 0.75, 0, 0, 0, 1.2, 1, {0.12, 0.22}, {1, 2}},
    [TW_SIM_POSTS] = {TW_O1, 60, 0.12, 0.85, 0.35, 0, 0, 0.7, 4, {0.09, 0.16}, {1, 5}},
    [TW_SIM_LAMBDA] = {TW_O2, 45, 0.13, 0.8, 0.1, 0, 0, 0.7, 3, {0.1, 0.18}, {1, 4}},
    [TW_SIM_FOURTEEN_AND_SIX] = {TW_T6, 42, 0.071, 0.95, 0, 0, 0, 1.6, 12, {0.066, 0.076}, {8, 14}},
    [TW_SIM_RMTD] = {TW_T4, 50, 0.17, 0.5, 0.1, 0, 0, 0.9, 24, {0.15, 0.19}, {14, 32}},
    [TW_SIM_SHARP_ALPHA] = {TW_O2, 55, 0.098, 0.85, 0, 0, 0.5, 1.1, 7, {0.09, 0.11}, {4, 9}},
    [TW_SIM_BLINK] = {TW_FP1, 160, 0.32, 0, 0, 0, 0, 1, 1, {0.22, 0.42}, {1, 2}},
    [TW_SIM_EYE_MOVEMENT] = {TW_F7, 70, 0.8, 0, 0, 0, 0, 1, 1, {0.4, 1.2}, {1, 1}},
    [TW_SIM_MUSCLE] = {TW_T3, 60, 1.2, 0, 0, 0, 0, 0.45, 1, {0.08, 1.4}, {1, 1}},
    [TW_SIM_ELECTRODE_POP] = {TW_F4, 130, 0.2, 0, 0, 0, 0, 0, 1, {0.06, 0.3}, {1, 2}},
};

TwSimTransient tw_sim_transient_typical(TwSimKind kind, double time_s)
{
    g_assert(kind >= 0 && kind < TW_SIM_N_TRANSIENT_KINDS);
    const Textbook *book = &textbook[kind];
    return (TwSimTransient){kind,
                            1,
                            time_s,
                            0,
                            book->electrode,
                            book->amplitude_uv,
                            book->duration_s,
                            book->sharpness,
                            book->asymmetry,
                            book->slow_wave,
                            book->disruption,
                            book->field,
                            book->count};
}

/* Each cue strays from the clarity by itself, so that a reader's use of one can be told from the others. */
static double cue_level(TwDice *dice, double clarity)
{
    double level = clarity + (0.14 + 0.6 * clarity * (1 - clarity)) * tw_dice_normal(dice);
    return CLAMP(level, 0, 1);
}

static void vary_discharge(TwSimTransient *discharge, TwDice *dice, double clarity, double background_uv)
{
    /* Temporal foci are the commonest in adults. */
    static const TwElectrode foci[] = {TW_F7, TW_F7, TW_F7,  TW_T3, TW_T3, TW_T3, TW_T5,
                                       TW_F3, TW_F3, TW_FP1, TW_C3, TW_C3, TW_P3, TW_O1};
    gboolean complex = discharge->kind == TW_SIM_SPIKE_AND_WAVE || discharge->kind == TW_SIM_POLYSPIKE;
    discharge->electrode = foci[tw_dice_below(dice, G_N_ELEMENTS(foci))];
    discharge->amplitude_uv =
        fmin(900, background_uv * 4.5 * pow(3.4, clarity) * tw_dice_between(dice, 0.85, 1.2));
    discharge->sharpness = 0.35 + 0.65 * cue_level(dice, clarity);
    discharge->asymmetry = 0.75 * cue_level(dice, clarity);
    discharge->asymmetry *= tw_dice_chance(dice, 0.85) ? 1 : -1;
    discharge->slow_wave = cue_level(dice, clarity) * (complex ? 0.8 : 0.65);
    discharge->slow_wave += discharge->kind == TW_SIM_SPIKE_AND_WAVE ? 0.25 : 0;
    discharge->disruption = cue_level(dice, clarity);
    discharge->field = 0.45 + 1.1 * cue_level(dice, clarity);
    if (clarity < 0.5)
        discharge->count = (guint)textbook[discharge->kind].counts.low;
    if (tw_dice_chance(dice, 0.5) && complex && clarity > 0.4) {
        discharge->electrode = TW_FZ;
        discharge->field = TW_SIM_GENERALISED;
        discharge->amplitude_uv *= 1.4;
    }
}

static void vary_other(TwSimTransient *transient, TwDice *dice, double clarity, double background_uv)
{
    /* A look-alike has its own size, which a larger background raises only a little. */
    double size = (0.65 + 0.55 * clarity) * pow(CLAMP(background_uv / 8, 0.5, 4), 0.35);
    transient->amplitude_uv *= size * tw_dice_between(dice, 0.85, 1.15);
    transient->sharpness *= tw_dice_between(dice, 0.8, 1.05);
    transient->asymmetry += tw_dice_between(dice, -0.12, 0.12);
    transient->field *= tw_dice_between(dice, 0.8, 1.2);
    if (transient->kind == TW_SIM_SMALL_SHARP_SPIKE)
        transient->amplitude_uv = fmin(transient->amplitude_uv, 50);
    if (transient->kind == TW_SIM_ELECTRODE_POP)
        transient->electrode = (TwElectrode)tw_dice_below(dice, TW_N_SCALP);
    if (transient->kind == TW_SIM_FOURTEEN_AND_SIX && tw_dice_chance(dice, 0.3)) {
        transient->duration_s *= 14 / 6.3;
        transient->count /= 2;
    }
    if ((transient->kind == TW_SIM_WICKET || transient->kind == TW_SIM_SMALL_SHARP_SPIKE ||
         transient->kind == TW_SIM_MUSCLE) &&
        tw_dice_chance(dice, 0.3))
        transient->electrode = TW_F7;
}

TwSimTransient tw_sim_transient_random(TwSimKind kind, guint32 seed, double time_s, double clarity,
                                       double background_uv)
{
    TwSimTransient transient = tw_sim_transient_typical(kind, time_s);
    const Textbook *book = &textbook[kind];
    TwDice dice = tw_dice(seed, TW_STREAM_EXAMPLE);
    clarity = CLAMP(clarity, 0, 1);
    transient.seed = seed;
    transient.duration_s = tw_dice_between(&dice, book->durations_s.low, book->durations_s.high);
    transient.count = (guint)tw_dice_between(&dice, book->counts.low, book->counts.high + 1);
    gboolean mirrored = tw_dice_chance(&dice, 0.5);
    if (tw_sim_kind_family(kind) == TW_SIM_DISCHARGE)
        vary_discharge(&transient, &dice, clarity, background_uv);
    else
        vary_other(&transient, &dice, clarity, background_uv);
    if (mirrored)
        transient.electrode = tw_electrode_mirror(transient.electrode);
    return transient;
}

TwSimTransient tw_sim_random_discharge(guint32 seed, double time_s, double clarity, double background_uv)
{
    static const TwSimKind kinds[] = {TW_SIM_SPIKE,          TW_SIM_SPIKE,      TW_SIM_SPIKE,
                                      TW_SIM_SHARP_WAVE,     TW_SIM_SHARP_WAVE, TW_SIM_SHARP_WAVE,
                                      TW_SIM_SPIKE_AND_WAVE, TW_SIM_POLYSPIKE};
    TwDice dice = tw_dice(seed, TW_STREAM_CHOICE);
    return tw_sim_transient_random(kinds[tw_dice_below(&dice, G_N_ELEMENTS(kinds))], seed, time_s, clarity,
                                   background_uv);
}

TwSimTransient tw_sim_random_look_alike(guint32 seed, double time_s, double background_uv)
{
    TwDice dice = tw_dice(seed, TW_STREAM_CHOICE);
    TwSimKind kind = TW_SIM_WICKET + tw_dice_below(&dice, TW_SIM_N_TRANSIENT_KINDS - TW_SIM_WICKET);
    return tw_sim_transient_random(kind, seed, time_s, tw_dice_between(&dice, 0.3, 1), background_uv);
}

double tw_sim_transient_score(const TwSimTransient *transient, double background_uv)
{
    double visible =
        tw_ramp(log(fmax(transient->amplitude_uv, 1e-3) / fmax(background_uv, 1e-3)), log(1.8), log(11));
    switch (tw_sim_kind_family(transient->kind)) {
    case TW_SIM_DISCHARGE:
        break;
    case TW_SIM_LOOK_ALIKE:
        /* One that stands alone is harder to dismiss than a run. */
        return 1 + visible * (transient->count <= 3 ? 0.9 : 0.5);
    default:
        return 1;
    }
    double shape = 0.28 * tw_ramp(transient->sharpness, 0.1, 0.9) +
                   0.12 * tw_ramp(fabs(transient->asymmetry), 0, 0.55) +
                   0.3 * tw_ramp(transient->slow_wave, 0, 0.5) +
                   0.12 * tw_ramp(transient->disruption, 0, 0.8) + 0.18 * tw_ramp(transient->field, 0.2, 1.1);
    /* No shape makes up for a wave on one electrode alone, or for one too long to be sharp. */
    double cerebral = 0.3 + 0.7 * tw_ramp(transient->field, 0, 0.45),
           brief = 1 - 0.7 * tw_ramp(transient->duration_s, 0.18, 0.3);
    return 1 + 4 * visible * cerebral * brief * fmin(1, 0.25 + 0.78 * shape);
}
