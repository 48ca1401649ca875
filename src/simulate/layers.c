#include "simulate/layers.h"

#include "simulate/field.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

#define RMS_PER_AMPLITUDE (1 / 6.0)
#define KNEE_HZ 1.0
#define CORTEX_TOP_HZ 50.0 /* above it, what the scalp shows is mostly muscle */
#define BURST_SLOT_S 6.0
#define BLOCKED_GAIN 0.2

/* Correlation falls as a Gaussian of distance, with one reach across the head and one along it. A share of
 * each electrode's power is its own, which differs between the vertex and the rim. */
typedef struct {
    double across, along, local_top, local_rim;
} Coherence;

/* Printed by tests/reference/fit_simulator.py. The last gain of each is the ears' own. */
static const Coherence background_coherence = {2.78, 1.69, 0.01, 0.24};
static const TwSites background_gains = {0.81, 0.88, 0.92, 0.91, 0.85, 0.72,
                                         0.76, 0.69, 0.92, 1.00, 1.00, 0.2};
static const Coherence dominant_coherence = {2.60, 1.37, 0.01, 0.03};
static const TwSites dominant_gains = {0.34, 0.40, 0.47, 0.77, 1.00, 0.32,
                                       0.40, 0.49, 0.40, 0.47, 0.81, 0.05};
static const Coherence beta_coherence = {2.22, 1.47, 0.01, 0.21};
static const TwSites beta_gains = {0.73, 0.80, 0.84, 0.95, 1.00, 0.71, 0.74, 0.77, 0.78, 0.88, 0.95, 0.2};
static const Coherence slowing_coherence = {1.46, 1.57, 0.01, 0.03};

static const TwSites central_gains = {0.7, 0.92, 0.95, 0.85, 0.75, 0.62, 0.62, 0.6, 1, 1, 0.88, 0.1};

static double correlation(Coherence coherence, TwPoint a, TwPoint b)
{
    double slope = coherence.local_top - coherence.local_rim;
    double shared = (1 - coherence.local_rim - slope * a.z) * (1 - coherence.local_rim - slope * b.z);
    double across = hypot(a.x - b.x, a.z - b.z) / coherence.across, along = (a.y - b.y) / coherence.along;
    return sqrt(shared) * exp(-across * across - along * along);
}

static void set_mix(TwLayer *layer, Coherence coherence, const TwField *gains, double amplitude_uv)
{
    /* No two heads conduct alike. */
    TwDice dice = tw_dice_branch(layer->dice, -1);
    coherence.across *= exp(0.12 * tw_dice_normal(&dice));
    coherence.along *= exp(0.12 * tw_dice_normal(&dice));
    double locality = exp(0.22 * tw_dice_normal(&dice));
    coherence.local_top *= locality;
    coherence.local_rim *= locality;

    TwPoint places[TW_N_SCALP];
    double cells[TW_N_SCALP][TW_N_SCALP];
    for (TwElectrode a = 0; a < TW_N_SCALP; a++) {
        places[a] = tw_electrode_position(a);
        for (TwElectrode b = 0; b <= a; b++)
            cells[a][b] = cells[b][a] = a == b ? 1 : correlation(coherence, places[a], places[b]);
    }
    gsl_matrix_view view = gsl_matrix_view_array(&cells[0][0], TW_N_SCALP, TW_N_SCALP);
    gsl_linalg_cholesky_decomp1(&view.matrix);

    /* O1 and O2 stay exact, since amplitudes and asymmetries are read there. */
    double rms_uv = amplitude_uv * RMS_PER_AMPLITUDE;
    for (TwElectrode a = 0; a < TW_N_SCALP; a++) {
        double own = a == TW_O1 || a == TW_O2 ? 1 : 1 + 0.05 * tw_dice_normal(&dice);
        for (TwElectrode b = 0; b <= a; b++)
            layer->mix[a][b] = (float)(cells[a][b] * gains->at[a] * own * rms_uv);
    }
    layer->mix[TW_LAYER_EARS][TW_LAYER_EARS] = (float)(gains->at[TW_A1] * rms_uv);
}

static void set_shape(TwLayer *layer, TwSide side, const double *power)
{
    double total = 0;
    for (guint bin = 1; bin < TW_LAYER_BINS; bin++)
        total += power[bin];
    for (guint bin = 1; bin < TW_LAYER_BINS; bin++) {
        if (power[bin] < 1e-7 * total)
            continue;
        layer->shape[side][bin] = (float)sqrt(power[bin] / total);
        layer->first_bin = MIN(layer->first_bin, bin);
        layer->end_bin = MAX(layer->end_bin, bin + 1);
    }
}

/* Real peaks have wider skirts than a Gaussian: this is Student's curve with 3 degrees of freedom. */
static void set_peak(TwLayer *layer, double left_hz, double right_hz, double spread_hz)
{
    const double centres_hz[] = {
        [TW_LEFT] = left_hz, [TW_RIGHT] = right_hz, [TW_MIDLINE] = (left_hz + right_hz) / 2};
    for (TwSide side = 0; side < 3; side++) {
        double power[TW_LAYER_BINS];
        for (guint bin = 0; bin < TW_LAYER_BINS; bin++) {
            double hz = (double)bin / TW_LAYER_BLOCK_S, away = (hz - centres_hz[side]) / spread_hz;
            double skirt = 1 + away * away / 3,
                   low_cut = hz * hz / (hz * hz + 0.1 * centres_hz[side] * centres_hz[side]);
            power[bin] = low_cut / (skirt * skirt);
        }
        set_shape(layer, side, power);
    }
}

static TwLayer *begin(TwLayer *layer, const TwSimScene *scene, guint stream)
{
    memset(layer, 0, sizeof *layer);
    layer->dice = tw_dice(scene->seed, stream);
    layer->first_bin = TW_LAYER_BINS;
    layer->presence = 1;
    layer->waxing_s = 1;
    return layer;
}

static TwField lopsided(const TwSites sites, double asymmetry)
{
    return tw_field_of_sites(sites, 1 - fmax(asymmetry, 0), 1 - fmax(-asymmetry, 0));
}

static void make_background(TwLayer *layer, const TwSimScene *scene)
{
    double power[TW_LAYER_BINS];
    for (guint bin = 0; bin < TW_LAYER_BINS; bin++) {
        double hz = (double)bin / TW_LAYER_BLOCK_S;
        power[bin] = pow(hypot(KNEE_HZ, hz), -scene->background_slope) / (1 + pow(hz / CORTEX_TOP_HZ, 3));
    }
    for (TwSide side = 0; side < 3; side++)
        set_shape(layer, side, power);
    TwField gains = lopsided(background_gains, 0);
    set_mix(layer, background_coherence, &gains, scene->background_uv / gains.at[TW_O1]);
    layer->waxing = 0.25;
    layer->waxing_s = 1.2;
}

static double alertness(const TwSimScene *scene)
{
    return 1 - 0.95 * tw_ease(scene->drowsiness * 1.15);
}

static void set_dominant_peak(TwLayer *layer, const TwSimScene *scene, double ratio, double spread_hz)
{
    double hz = scene->dominant.frequency_hz * (1 - 0.1 * scene->drowsiness);
    double lag_hz = scene->dominant.frequency_asymmetry_hz;
    set_peak(layer, ratio * (hz - fmax(lag_hz, 0)), ratio * (hz - fmax(-lag_hz, 0)), spread_hz);
}

static void make_dominant(TwLayer *layer, const TwSimScene *scene)
{
    /* The extension at which each site comes to have nearly the occipital amplitude. */
    static const TwSites reached_at = {1, 0.75, 0.5, 0.25, 0.25, 0.9, 0.6, 0.35, 0.75, 0.5, 0.25, 9};
    TwSites sites = {0};
    for (guint i = 0; reached_at[i] > 0; i++) {
        double share = tw_ease((scene->dominant.extension - reached_at[i]) / 0.25 + 1);
        sites[i] = dominant_gains[i] + share * fmax(0, 0.95 - dominant_gains[i]);
    }
    TwField gains = lopsided(sites, scene->dominant.amplitude_asymmetry);
    set_mix(layer, dominant_coherence, &gains, scene->dominant.amplitude_uv * alertness(scene));
    set_dominant_peak(layer, scene, 1, scene->dominant.spread_hz);
    layer->waxing = 0.62 + 0.38 * fmin(1, 2 * scene->drowsiness);
    layer->waxing_s = 1.6;
    layer->eyes_open = scene->eyes_open;
}

/* Further forward, the rhythm of a real head is slower and less regular than at the occiput. */
static void make_skirt(TwLayer *layer, const TwSimScene *scene)
{
    TwField gains = lopsided(central_gains, scene->dominant.amplitude_asymmetry / 2);
    set_mix(layer, beta_coherence, &gains, 27 * tanh(scene->dominant.amplitude_uv / 40) * alertness(scene));
    set_dominant_peak(layer, scene, 0.87, 1 + scene->dominant.spread_hz);
    layer->eyes_open = scene->eyes_open;
}

static void make_beta(TwLayer *layer, const TwSimScene *scene)
{
    /* Everyday beta is widespread; what drugs add to it is frontal and central, and comes in spindles. */
    double excess = tw_ease((scene->beta_uv - 18) / 20);
    TwSites sites = {0};
    for (guint i = 0; i < G_N_ELEMENTS(sites); i++)
        sites[i] = beta_gains[i] + excess * (central_gains[i] * central_gains[i] - beta_gains[i]);
    TwField gains = lopsided(sites, scene->beta_asymmetry);
    set_mix(layer, beta_coherence, &gains, scene->beta_uv);
    set_peak(layer, scene->beta_hz, scene->beta_hz, 3 - 1.2 * excess);
    layer->waxing = 0.6;
    layer->waxing_s = 0.4;
}

static void make_activity(TwLayer *layer, const TwSimActivity *activity)
{
    TwField gains = {0};
    for (TwElectrode source = 0; source < TW_N_ELECTRODES; source++) {
        if (!(activity->electrodes & TW_ELECTRODE_BIT(source)))
            continue;
        for (TwElectrode e = 0; e < TW_N_SCALP; e++)
            gains.at[e] = fmax(gains.at[e], exp(-pow(tw_electrode_distance(source, e) / 0.66, 1.6)));
    }
    Coherence coherence = slowing_coherence;
    double in_step = 1 + fmax(0, 0.7 - activity->spread_hz); /* what is rhythmic is also more coherent */
    coherence.across *= in_step;
    coherence.along *= in_step;
    set_mix(layer, coherence, &gains, activity->amplitude_uv);
    set_peak(layer, activity->frequency_hz, activity->frequency_hz, activity->spread_hz);
    layer->presence = activity->presence;
    layer->waxing = 0.35;
    layer->waxing_s = 2.5;
}

static void make_drowsy_theta(TwLayer *layer, const TwSimScene *scene)
{
    TwField gains = lopsided(central_gains, 0);
    double hz = 6 - 1.8 * scene->drowsiness;
    set_mix(layer, beta_coherence, &gains, 48 * scene->drowsiness);
    set_peak(layer, hz, hz, 1.6);
}

static void make_spindles(TwLayer *layer, const TwSimScene *scene)
{
    static const TwSites sites = {0.35, 0.7, 0.85, 0.6, 0.25, 0.25, 0.3, 0.25, 0.85, 1, 0.75};
    TwField gains = lopsided(sites, 0);
    set_mix(layer, dominant_coherence, &gains, 260 * (scene->drowsiness - 0.75));
    set_peak(layer, 13.2, 13.2, 0.3);
    layer->presence = 0.17;
}

static void make_sweat(TwLayer *layer, const TwSimScene *scene)
{
    static const TwSites sites = {1, 0.45, 0.15, 0.05, 0.05, 0.9, 0.5, 0.15, 0.35, 0.1, 0.05};
    TwField gains = lopsided(sites, 0);
    set_mix(layer, (Coherence){0.8, 0.8, 0.3, 0.3}, &gains, scene->artifacts.sweat_uv);
    set_peak(layer, 0.25, 0.25, 0.06);
}

guint tw_layers_of(const TwSimScene *scene, TwLayer *layers)
{
    const struct {
        gboolean present;
        TwStream stream;
        void (*make)(TwLayer *layer, const TwSimScene *scene);
    } parts[] = {
        {scene->background_uv > 0, TW_STREAM_BACKGROUND, make_background},
        {scene->dominant.amplitude_uv > 0, TW_STREAM_DOMINANT, make_dominant},
        {scene->dominant.amplitude_uv > 0, TW_STREAM_SKIRT, make_skirt},
        {scene->beta_uv > 0, TW_STREAM_BETA, make_beta},
        {scene->drowsiness > 0, TW_STREAM_DROWSY_THETA, make_drowsy_theta},
        {scene->drowsiness > 0.75, TW_STREAM_SPINDLES, make_spindles},
        {scene->artifacts.sweat_uv > 0, TW_STREAM_SWEAT, make_sweat},
    };
    G_STATIC_ASSERT(G_N_ELEMENTS(parts) + TW_SIM_MAX_ACTIVITIES == TW_MAX_LAYERS);
    guint count = 0;
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        if (parts[i].present)
            parts[i].make(begin(&layers[count++], scene, parts[i].stream), scene);
    for (guint i = 0; i < scene->n_activities; i++)
        if (scene->activities[i].amplitude_uv > 0 && scene->activities[i].presence > 0)
            make_activity(begin(&layers[count++], scene, TW_STREAM_ACTIVITY + i), &scene->activities[i]);
    return count;
}

gboolean tw_eyes_are_open(double share, gint64 spell)
{
    return floor((double)(spell + 1) * share) > floor((double)spell * share);
}

static double unblocked(double eyes_open, double time_s)
{
    double spell = floor(time_s / TW_EYE_SPELL_S);
    double before = tw_eyes_are_open(eyes_open, (gint64)fmax(0, spell - 1)) ? BLOCKED_GAIN : 1;
    double now = tw_eyes_are_open(eyes_open, (gint64)spell) ? BLOCKED_GAIN : 1;
    return before + (now - before) * tw_ease((time_s - spell * TW_EYE_SPELL_S) / 0.6);
}

/* One burst in each slot, of a length that makes up the presence on average. */
static double bursting(const TwLayer *layer, double time_s)
{
    const double ramp_s = 0.5;
    double gain = 0;
    for (int near = -1; near <= 1; near++) {
        double slot = floor(time_s / BURST_SLOT_S) + near;
        TwDice dice = tw_dice_branch(tw_dice_branch(layer->dice, -2), (gint64)slot);
        double leeway = 0.5 * fmin(layer->presence, 1 - layer->presence);
        double length_s = BURST_SLOT_S * (layer->presence + tw_dice_between(&dice, -leeway, leeway));
        double start_s = slot * BURST_SLOT_S + tw_dice_between(&dice, 0, BURST_SLOT_S - length_s);
        gain += tw_ease((time_s - start_s) / ramp_s + 0.5) -
                tw_ease((time_s - start_s - length_s) / ramp_s + 0.5);
    }
    return gain;
}

gboolean tw_layer_is_steady(const TwLayer *layer)
{
    return layer->waxing == 0 && layer->presence == 1 && layer->eyes_open == 0;
}

void tw_layer_course(const TwLayer *layer, double time_s, double gains[3])
{
    double gain =
        1 + layer->waxing * tw_dice_wander(tw_dice_branch(layer->dice, -3), time_s / layer->waxing_s);
    gain /= sqrt(1 + layer->waxing * layer->waxing * TW_WANDER_VARIANCE);
    if (layer->presence < 1)
        gain *= bursting(layer, time_s);
    if (layer->eyes_open > 0)
        gain *= unblocked(layer->eyes_open, time_s);
    double lean =
        0.3 * layer->waxing * tw_dice_wander(tw_dice_branch(layer->dice, -4), time_s / layer->waxing_s + 0.5);
    gains[TW_LEFT] = gain * (1 + lean);
    gains[TW_RIGHT] = gain * (1 - lean);
    gains[TW_MIDLINE] = gain;
}

double tw_sim_background_uv(const TwSimScene *scene)
{
    g_autofree TwLayer *layers = g_new(TwLayer, TW_MAX_LAYERS);
    guint n_layers = tw_layers_of(scene, layers);
    double variance = 0;
    for (const TwLayer *layer = layers; layer < layers + n_layers; layer++) {
        double share = layer->presence * (1 - layer->eyes_open * (1 - BLOCKED_GAIN * BLOCKED_GAIN));
        for (guint source = 0; source < TW_N_SCALP; source++) {
            double sum = 0, squares = 0;
            for (guint e = 0; e < TW_N_SCALP; e++) {
                sum += layer->mix[e][source];
                squares += (double)layer->mix[e][source] * layer->mix[e][source];
            }
            variance += share * (squares - sum * sum / TW_N_SCALP) / TW_N_SCALP;
        }
    }
    return sqrt(variance);
}
