#include "simulate/occurrence.h"

#include "simulate/layers.h"
#include "simulate/sources.h"
#include "simulate/waveform.h"

#define AFTERMATH_S 0.7 /* how long the background takes to return */

void tw_occurrences_of_transient(const TwSimTransient *transient, double start_s, double end_s,
                                 double limit_s, GArray *found)
{
    double first_s, last_s;
    tw_waveform_span(transient, &first_s, &last_s);
    /* Generous, since each occurrence has a length of its own. */
    double reach_s = 2 * (last_s - first_s) + 1 + AFTERMATH_S, every_s = transient->every_s;
    gint64 first = 0, last = 0;
    if (every_s > 0) {
        first = (gint64)fmax(0, floor((start_s - reach_s - transient->time_s) / every_s));
        last = (gint64)ceil((end_s + reach_s - transient->time_s) / every_s);
    }
    for (gint64 i = first; i <= last; i++) {
        TwSimTransient one = *transient;
        one.every_s = 0;
        if (i > 0) {
            TwDice dice = tw_dice_branch(tw_dice(transient->seed, TW_STREAM_RECURRENCE), i);
            one.time_s += every_s * ((double)i + tw_dice_between(&dice, -0.15, 0.15));
            one.amplitude_uv *= tw_dice_between(&dice, 0.85, 1.15);
            one.duration_s *= tw_dice_between(&dice, 0.94, 1.06);
            one.seed = (guint32)tw_dice_bits(&dice);
        }
        if (one.time_s > start_s - reach_s && one.time_s < end_s + reach_s && one.time_s < limit_s)
            g_array_append_val(found, one);
    }
}

#define ARTIFACT_REACH_S 6.0

/* One at a random moment of each slot. */
static void find_artifacts(const TwSimScene *scene, TwSimKind kind, double per_min, TwSpan span,
                           GArray *found)
{
    if (per_min <= 0)
        return;
    double slot_s = fmin(60 / per_min, 1e12);
    for (gint64 slot = (gint64)fmax(0, span.start_s / slot_s); (double)slot * slot_s < span.end_s; slot++) {
        TwDice dice = tw_dice_branch(tw_dice(scene->seed, TW_STREAM_ARTIFACT + kind), slot);
        TwSimTransient one = {.kind = kind, .count = 1, .field = 1};
        one.time_s = slot_s * ((double)slot + tw_dice_between(&dice, 0.05, 0.95));
        one.seed = (guint32)tw_dice_bits(&dice);
        guint side = tw_dice_below(&dice, 2);
        double size = tw_dice_between(&dice, 0.6, 1.4);
        double length = tw_dice_between(&dice, 0.7, 1.3);
        if (kind == TW_SIM_BLINK) {
            one.electrode = TW_FP1 + side;
            one.amplitude_uv = (scene->eyes_open > 0 ? 140 : 105) * size;
            one.duration_s = 0.32 * length;
        } else if (kind == TW_SIM_EYE_MOVEMENT) {
            one.electrode = TW_F7 + side;
            one.amplitude_uv = 55 * size;
            one.duration_s = 0.8 * length;
        } else if (kind == TW_SIM_MUSCLE) {
            one.electrode = (tw_dice_chance(&dice, 0.7) ? TW_T3 : TW_FP1) + side;
            one.amplitude_uv = 50 * size;
            one.field = 0.45;
            one.duration_s = 1.1 * length * length;
        } else {
            /* One loose electrode pops again and again. */
            TwDice person = tw_dice(scene->seed, TW_STREAM_ARTIFACT + kind);
            one.electrode = (TwElectrode)tw_dice_below(&person, TW_N_SCALP);
            one.amplitude_uv = 120 * size;
            one.duration_s = 0.2 * length;
            one.field = 0;
        }
        if (one.time_s >= span.start_s && one.time_s < span.end_s)
            g_array_append_val(found, one);
    }
}

/* The lids sweep over the eyes as they open and as they close. */
static void find_lid_movements(const TwSimScene *scene, TwSpan span, GArray *found)
{
    for (gint64 spell = (gint64)fmax(1, ceil(span.start_s / TW_EYE_SPELL_S));
         (double)spell * TW_EYE_SPELL_S < span.end_s; spell++) {
        gboolean open = tw_eyes_are_open(scene->eyes_open, spell);
        TwSimTransient lids = {.kind = TW_SIM_BLINK,
                               .seed = (guint32)spell,
                               .time_s = (double)spell * TW_EYE_SPELL_S,
                               .electrode = TW_FP1,
                               .amplitude_uv = open ? 80 : 170,
                               .duration_s = open ? 0.3 : 0.6,
                               .field = 1,
                               .count = 1};
        if (open != tw_eyes_are_open(scene->eyes_open, spell - 1))
            g_array_append_val(found, lids);
    }
}

GArray *tw_occurrences_of_scene(const TwSimScene *scene, double start_s, double end_s, double limit_s)
{
    GArray *found = g_array_new(FALSE, FALSE, sizeof(TwSimTransient));
    for (guint i = 0; i < scene->n_transients; i++)
        tw_occurrences_of_transient(&scene->transients[i], start_s, end_s, limit_s, found);
    TwSpan span = {start_s - ARTIFACT_REACH_S, fmin(end_s + ARTIFACT_REACH_S, limit_s)};
    find_artifacts(scene, TW_SIM_BLINK, scene->artifacts.blinks_per_min, span, found);
    find_artifacts(scene, TW_SIM_EYE_MOVEMENT, scene->artifacts.eye_movements_per_min, span, found);
    find_artifacts(scene, TW_SIM_MUSCLE, scene->artifacts.muscle_bursts_per_min, span, found);
    find_artifacts(scene, TW_SIM_ELECTRODE_POP, scene->artifacts.pops_per_min, span, found);
    find_lid_movements(scene, span, found);
    return found;
}

static TwField scaled_to_peak(TwField field, TwElectrode electrode)
{
    double peak = field.at[electrode];
    for (TwElectrode e = 0; e < TW_N_ELECTRODES; e++)
        field.at[e] /= peak;
    return field;
}

/* A source lies near its electrode, seldom right below it. */
static TwField focus(const TwSimTransient *occurrence, TwElectrode electrode, double widening)
{
    double width = occurrence->field, astray = width > 2 ? 0.11 * (TW_SIM_GENERALISED - width) : 0.11;
    /* Every occurrence of a transient has the same focus, so the dice depend on what they all share. */
    TwDice dice = tw_dice_branch(tw_dice(electrode, TW_STREAM_FIELD), lround(1000 * width));
    TwPoint centre = tw_electrode_position(electrode);
    centre.x += astray * tw_dice_between(&dice, -1, 1);
    centre.y += astray * tw_dice_between(&dice, -1, 1);
    centre.z += astray * tw_dice_between(&dice, -1, 1);
    double length = tw_chord(centre, (TwPoint){0});
    centre = (TwPoint){centre.x / length, centre.y / length, centre.z / length};

    TwField field = scaled_to_peak(tw_field_around(centre, widening * (0.38 + 0.32 * width)), electrode);
    for (TwElectrode e = 0; e < TW_N_ELECTRODES; e++)
        if (e != electrode)
            field.at[e] = fmin(field.at[e], 0.97) * tw_ease(width / 0.6);
    return field;
}

static TwField field_of(const TwSimTransient *occurrence, TwSpread spread)
{
    static const TwSites lids = {1,    0.34, 0.12, 0.05, 0.02, 0.38, 0.1, 0.04,
                                 0.33, 0.12, 0.05, 0.06, 0.14, 1,    0.02};
    TwElectrode electrode = occurrence->electrode;
    gboolean left = tw_electrode_side(electrode) != TW_RIGHT;
    if (spread == TW_SPREAD_GAZE || occurrence->kind == TW_SIM_EYE_MOVEMENT)
        return scaled_to_peak(tw_field_of_gaze(), left ? TW_F7 : TW_F8);
    if (occurrence->kind == TW_SIM_BLINK)
        return tw_field_of_sites(lids, left ? 1 : 0.95, left ? 0.95 : 1);

    TwField field = focus(occurrence, electrode, spread == TW_SPREAD_WIDER ? 1.15 : 1);
    /* What the other hemisphere shows: a twin source, or the far end of a dipole that lies across the head.
     */
    static const double mirrored[TW_SIM_N_TRANSIENT_KINDS] = {[TW_SIM_POSTS] = 0.75,
                                                              [TW_SIM_LAMBDA] = 0.85,
                                                              [TW_SIM_SHARP_ALPHA] = 0.5,
                                                              [TW_SIM_MUSCLE] = 0.5,
                                                              [TW_SIM_SMALL_SHARP_SPIKE] = -0.3};
    TwField both = field;
    for (TwElectrode e = 0; e < TW_N_ELECTRODES; e++)
        both.at[e] += mirrored[occurrence->kind] * field.at[tw_electrode_mirror(e)];
    return scaled_to_peak(both, electrode);
}

/* A discharge spreads over the cortex, so it peaks a little later away from its focus. */
static double delay_s(const TwSimTransient *occurrence, TwElectrode electrode)
{
    if (tw_sim_kind_family(occurrence->kind) == TW_SIM_ARTIFACT)
        return 0;
    return 0.06 * fmin(occurrence->duration_s, 0.1) * tw_electrode_distance(occurrence->electrode, electrode);
}

void tw_occurrence_add(TwSheet *sheet, const TwSimTransient *occurrence)
{
    TwField fields[TW_N_SPREADS];
    for (TwSpread spread = 0; spread < TW_N_SPREADS; spread++)
        fields[spread] = field_of(occurrence, spread);
    g_autoptr(GArray) waves = tw_waveform(occurrence);
    for (TwElectrode e = 0; e < TW_N_ELECTRODES; e++) {
        TwDice fibres = tw_dice_branch(tw_dice(occurrence->seed, TW_STREAM_TENSION), e);
        double time_s = occurrence->time_s + delay_s(occurrence, e);
        for (guint w = 0; sheet->rows[e] && w < waves->len; w++) {
            const TwWave *wave = &g_array_index(waves, TwWave, w);
            double peak_s = time_s + wave->peak_s;
            double height_uv = occurrence->amplitude_uv * wave->height * fields[wave->spread].at[e];
            gsize end = tw_sheet_index(sheet, peak_s + wave->fall_s);
            for (gsize i = tw_sheet_index(sheet, peak_s - wave->rise_s); i < end; i++) {
                double since_s = tw_sheet_time(sheet, i) - peak_s, value = tw_wave_at(wave, since_s);
                if (wave->form == TW_WAVE_MUSCLE)
                    value *= tw_muscle_noise(fibres, since_s);
                sheet->rows[e][i] += (float)(height_uv * value);
            }
        }
    }
}

void tw_occurrence_flatten(TwSheet *sheet, const TwSimTransient *occurrence)
{
    if (occurrence->disruption == 0)
        return;
    const double onset_s = 0.12;
    double start_s, end_s;
    tw_waveform_span(occurrence, &start_s, &end_s);
    TwField field = field_of(occurrence, TW_SPREAD_WIDER);
    gsize end = tw_sheet_index(sheet, end_s + AFTERMATH_S);
    for (gsize i = tw_sheet_index(sheet, start_s - onset_s); i < end; i++) {
        double time_s = tw_sheet_time(sheet, i);
        double depth = 0.68 * occurrence->disruption * tw_ease((time_s - start_s) / onset_s + 1) *
                       tw_ease(1 - (time_s - end_s) / AFTERMATH_S);
        for (TwElectrode e = 0; e < TW_N_ELECTRODES; e++)
            if (sheet->rows[e])
                sheet->rows[e][i] *= (float)(1 - depth * CLAMP(1.6 * field.at[e], 0, 1));
    }
}

TwSimPlanted tw_occurrence_describe(const TwSimTransient *occurrence, double background_uv)
{
    TwSimPlanted planted = {.kind = occurrence->kind,
                            .peak_s = occurrence->time_s,
                            .electrode = occurrence->electrode,
                            .amplitude_uv = occurrence->amplitude_uv,
                            .frequency_hz = NAN,
                            .score = tw_sim_transient_score(occurrence, background_uv)};
    tw_waveform_span(occurrence, &planted.start_s, &planted.end_s);
    planted.start_s = fmax(0, planted.start_s);
    TwField field = field_of(occurrence, TW_SPREAD_OWN);
    for (TwElectrode e = 0; e < TW_N_SCALP; e++)
        if (fabs(field.at[e]) >= 0.5)
            planted.electrodes |= TW_ELECTRODE_BIT(e);
    return planted;
}

static int compare_starts(gconstpointer a, gconstpointer b)
{
    double first = ((const TwSimPlanted *)a)->start_s, second = ((const TwSimPlanted *)b)->start_s;
    return (first > second) - (first < second);
}

void tw_planted_sort(GArray *planted)
{
    g_array_sort(planted, compare_starts);
}
