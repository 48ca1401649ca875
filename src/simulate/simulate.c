#include "simulate/simulate.h"

#include "simulate/noise.h"
#include "simulate/occurrence.h"
#include "simulate/scene-json.h"
#include "simulate/sources.h"

#include <string.h>

#define N_EEG (TW_A2 + 1)
#define N_SIGNALS (N_EEG + 1)
#define PIECE_S 10 /* made at once and kept, since filters and overlapping pages read a stretch again */
#define N_KEPT 12

typedef struct {
    TwSimScene scene;
    gint64 n_samples, piece_length;
    guint n_layers;
    TwLayer *layers;
    GMutex lock;
    struct {
        gint64 index;
        float *samples; /* reference counted */
    } kept[N_KEPT];
} Simulation;

static void simulation_free(gpointer data)
{
    Simulation *simulation = data;
    for (guint i = 0; i < N_KEPT; i++)
        g_clear_pointer(&simulation->kept[i].samples, g_atomic_rc_box_release);
    g_mutex_clear(&simulation->lock);
    g_free(simulation->layers);
    g_free(simulation);
}

static float *make_piece(const Simulation *simulation, gint64 index)
{
    const TwSimScene *scene = &simulation->scene;
    gint64 length = simulation->piece_length;
    float *samples = g_atomic_rc_box_alloc0(N_SIGNALS * length * sizeof(float));
    TwSheet sheet = {scene->rate_hz, index * length, MIN(length, simulation->n_samples - index * length)};
    for (TwElectrode e = 0; e < N_EEG; e++)
        sheet.rows[e] = samples + e * length;

    double start_s = tw_sheet_time(&sheet, 0);
    g_autoptr(GArray) occurrences = tw_occurrences_of_scene(scene, start_s, start_s + PIECE_S, INFINITY);
    tw_noise_add(&sheet, simulation->layers, simulation->n_layers);
    for (guint i = 0; i < occurrences->len; i++)
        tw_occurrence_flatten(&sheet, &g_array_index(occurrences, TwSimTransient, i));
    tw_sources_add(&sheet, scene, samples + N_EEG * length);
    for (guint i = 0; i < occurrences->len; i++)
        tw_occurrence_add(&sheet, &g_array_index(occurrences, TwSimTransient, i));
    tw_sheet_refer_to_ears(&sheet);
    return samples;
}

static float *acquire_piece(Simulation *simulation, gint64 index)
{
    guint slot = index % N_KEPT;
    float *samples = NULL;
    g_mutex_lock(&simulation->lock);
    if (simulation->kept[slot].samples && simulation->kept[slot].index == index)
        samples = g_atomic_rc_box_acquire(simulation->kept[slot].samples);
    g_mutex_unlock(&simulation->lock);
    if (samples)
        return samples;

    samples = make_piece(simulation, index);
    g_mutex_lock(&simulation->lock);
    g_clear_pointer(&simulation->kept[slot].samples, g_atomic_rc_box_release);
    simulation->kept[slot].samples = g_atomic_rc_box_acquire(samples);
    simulation->kept[slot].index = index;
    g_mutex_unlock(&simulation->lock);
    return samples;
}

static void fill(gpointer data, gint64 first, gsize count, float *samples)
{
    Simulation *simulation = data;
    gint64 length = simulation->piece_length;
    for (gsize done = 0; done < count;) {
        gint64 at = first + (gint64)done;
        gsize part = MIN(count - done, (gsize)(length - at % length));
        float *piece = acquire_piece(simulation, at / length);
        for (guint signal = 0; signal < N_SIGNALS; signal++)
            memcpy(samples + signal * count + done, piece + signal * length + at % length,
                   part * sizeof(float));
        g_atomic_rc_box_release(piece);
        done += part;
    }
}

TwRecording *tw_simulate(const TwSimScene *scene, GError **error)
{
    if (!tw_sim_scene_check(scene, error))
        return NULL;
    Simulation *simulation = g_new0(Simulation, 1);
    simulation->scene = *scene;
    simulation->n_samples = llround(scene->duration_s * scene->rate_hz);
    simulation->piece_length = (gint64)scene->rate_hz * PIECE_S;
    simulation->layers = g_new(TwLayer, TW_MAX_LAYERS);
    simulation->n_layers = tw_layers_of(scene, simulation->layers);
    g_mutex_init(&simulation->lock);

    const char *labels[N_SIGNALS] = {[N_EEG] = "ECG"};
    for (TwElectrode e = 0; e < N_EEG; e++)
        labels[e] = tw_electrode_name(e);
    return tw_recording_new_computed(labels, N_SIGNALS, scene->rate_hz, simulation->n_samples, NULL, fill,
                                     simulation, simulation_free);
}

static void list_lasting(GArray *planted, const TwSimScene *scene, TwSimKind kind, TwElectrodeSet electrodes,
                         double amplitude_uv, double frequency_hz)
{
    TwSimPlanted lasting = {
        kind, 0, scene->duration_s, NAN, TW_NO_ELECTRODE, electrodes, amplitude_uv, frequency_hz, NAN};
    if (amplitude_uv > 0)
        g_array_append_val(planted, lasting);
}

GArray *tw_sim_planted(const TwSimScene *scene)
{
    GArray *planted = g_array_new(FALSE, FALSE, sizeof(TwSimPlanted));
    const TwSimArtifacts *artifacts = &scene->artifacts;
    if (scene->eyes_open < 1 && scene->drowsiness <= 0.75)
        list_lasting(planted, scene, TW_SIM_POSTERIOR_RHYTHM, tw_sim_region("posterior"),
                     scene->dominant.amplitude_uv, scene->dominant.frequency_hz);
    list_lasting(planted, scene, TW_SIM_BETA, TW_SIM_ALL_SCALP, scene->beta_uv, scene->beta_hz);
    list_lasting(planted, scene, TW_SIM_MU, TW_ELECTRODE_BIT(TW_C3) | TW_ELECTRODE_BIT(TW_C4), scene->mu_uv,
                 NAN);
    for (const TwSimActivity *a = scene->activities; a < scene->activities + scene->n_activities; a++) {
        TwSimKind kind = a->frequency_hz < 4     ? TW_SIM_DELTA
                         : a->frequency_hz < 8   ? TW_SIM_THETA
                         : a->frequency_hz <= 13 ? TW_SIM_ALPHA
                                                 : TW_SIM_BETA;
        list_lasting(planted, scene, kind, a->electrodes, a->presence > 0 ? a->amplitude_uv : 0,
                     a->frequency_hz);
    }
    TwElectrodeSet front = tw_sim_region("frontal") | tw_sim_region("temporal");
    list_lasting(planted, scene, TW_SIM_MUSCLE, front, artifacts->muscle_uv, NAN);
    list_lasting(planted, scene, TW_SIM_SWEAT, front, artifacts->sweat_uv, NAN);
    list_lasting(planted, scene, TW_SIM_ECG, TW_SIM_ALL_SCALP, artifacts->ecg_uv, scene->heart_rate_bpm / 60);
    list_lasting(planted, scene, TW_SIM_MAINS, TW_SIM_ALL_SCALP, artifacts->mains_uv, artifacts->mains_hz);

    double background_uv = tw_sim_background_uv(scene);
    g_autoptr(GArray) occurrences = tw_occurrences_of_scene(scene, 0, scene->duration_s, scene->duration_s);
    for (guint i = 0; i < occurrences->len; i++) {
        TwSimPlanted one =
            tw_occurrence_describe(&g_array_index(occurrences, TwSimTransient, i), background_uv);
        one.end_s = fmin(one.end_s, scene->duration_s);
        g_array_append_val(planted, one);
    }
    tw_planted_sort(planted);
    return planted;
}
