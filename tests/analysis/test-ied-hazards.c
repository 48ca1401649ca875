/* Detection under what clinical recordings do to it. The waves here are drawn without the simulator. */
#include "analysis/ied/detect.h"
#include "simulate/ied-corpus/graft.h"
#include "simulate/simulate.h"
#include "support/support.h"

#include <math.h>

#define COUNT (TW_GRAFT_HOST_S * TW_GRAFT_RATE_HZ)
#define PEAK_S 7.0

static TwGraftHost *healthy(void)
{
    TwSimScene scene = tw_sim_scene_default(5, TW_GRAFT_HOST_S);
    g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
    return tw_graft_host_read(recording, 0, NULL);
}

static float bell(int index, double time_s, double width_s)
{
    return (float)exp(-0.5 * pow(((double)index / TW_GRAFT_RATE_HZ - time_s) / width_s, 2));
}

static void add_bell(TwGraftHost *host, TwElectrode site, double time_s, double width_s, double height_uv)
{
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++) {
        float share_uv = (float)(height_uv * exp(-pow(tw_electrode_distance(site, electrode) / 0.9, 2)));
        for (int i = 0; i < COUNT; i++)
            host->uv[electrode][i] += share_uv * bell(i, time_s, width_s);
    }
}

static guint count_in(TwRecording *recording, double threshold)
{
    g_autoptr(GArray) found = tw_ied_detect(recording, NULL, NULL, threshold, NULL, NULL, NULL);
    return found->len;
}

static guint count_detections(const TwGraftHost *host)
{
    g_autoptr(TwRecording) recording = tw_graft_host_recording(host);
    return count_in(recording, TW_IED_THRESHOLD);
}

static TwIedEvent measure(const TwGraftHost *host)
{
    g_autoptr(TwRecording) recording = tw_graft_host_recording(host);
    TwIedEvent event;
    g_assert_true(tw_ied_measure(recording, PEAK_S, "T3", &event, NULL));
    return event;
}

static double score(const TwGraftHost *host)
{
    TwIedEvent event = measure(host);
    return tw_ied_score(NULL, &event).unbounded;
}

static void test_outlines(void)
{
    for (int slow_wave = -1; slow_wave <= 1; slow_wave++) {
        g_autofree TwGraftHost *host = healthy();
        add_bell(host, TW_T3, PEAK_S, 0.014, -120);
        add_bell(host, TW_T3, PEAK_S + 0.18, 0.06, 50 * slow_wave);
        g_assert_cmpuint(count_detections(host), ==, 1);
    }
}

static void test_mains(void)
{
    static const double mains_hz[] = {50, 49.9, 60, 60.1};
    for (guint k = 0; k < G_N_ELEMENTS(mains_hz); k++) {
        g_autofree TwGraftHost *host = healthy();
        add_bell(host, TW_T3, PEAK_S, 0.02, -70);
        double clean = score(host);
        for (int i = 0; i < COUNT; i++)
            host->uv[TW_T3][i] += (float)(100 * sin(2 * G_PI * mains_hz[k] * i / TW_GRAFT_RATE_HZ));
        g_assert_cmpfloat_with_epsilon(score(host), clean, 0.15);
    }
}

/* Half a second of EEG between two stretches without signal towers over them. */
static void test_dropouts(void)
{
    g_autofree TwGraftHost *host = healthy();
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++)
        for (int i = 0; i < COUNT; i++)
            if (abs(i - COUNT / 2) > TW_GRAFT_RATE_HZ / 4)
                host->uv[electrode][i] = 5 * (float)electrode;
    g_autoptr(TwRecording) recording = tw_graft_host_recording(host);
    g_assert_cmpuint(count_in(recording, 1), ==, 0);
}

static void test_regular_spike_and_wave(void)
{
    g_autofree TwGraftHost *host = healthy();
    for (int i = 0; i < 24; i++) {
        add_bell(host, TW_FZ, 3 + i / 3.0, 0.015, -200);
        add_bell(host, TW_FZ, 3.16 + i / 3.0, 0.05, -150);
    }
    g_assert_cmpuint(count_detections(host), >=, 12);
}

static void test_rhythm_has_no_slow_wave(void)
{
    g_autofree TwGraftHost *host = healthy();
    for (int i = -4; i <= 4; i++)
        add_bell(host, TW_T3, PEAK_S + 0.11 * i, 0.018, -90);
    g_assert_cmpfloat(measure(host).cues[TW_IED_SLOW_WAVE], <, TW_IED_CUE_MET);
}

static guint count_with_ecg(const TwGraftHost *host, const double *beats_s, guint n_beats, float beat_uv)
{
    const char *labels[TW_N_SCALP + 1] = {[TW_N_SCALP] = "ECG"};
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++)
        labels[electrode] = tw_electrode_name(electrode);
    g_autofree float *samples = g_new0(float, G_N_ELEMENTS(labels) * (gsize)COUNT);
    memcpy(samples, host->uv, sizeof host->uv);
    for (guint beat = 0; beat < n_beats; beat++)
        for (int i = 0; i < COUNT; i++)
            samples[TW_N_SCALP * COUNT + i] += beat_uv * bell(i, beats_s[beat], 0.012);
    g_autoptr(TwRecording) recording =
        tw_recording_new(labels, G_N_ELEMENTS(labels), TW_GRAFT_RATE_HZ, samples, (gsize)COUNT, NULL);
    return count_in(recording, TW_IED_THRESHOLD);
}

/* The beats are irregular, so only the ECG can tell. */
static void test_heartbeat(void)
{
    static const double beats_s[] = {1.1, 1.8, 3, 3.6, 4.5, 5.8, PEAK_S, 7.6, 8.7, 9.4, 10.7, 11.3, 12.3};
    const guint n_beats = G_N_ELEMENTS(beats_s);
    g_autofree TwGraftHost *by_chance = healthy(), *on_each = healthy();
    add_bell(by_chance, TW_T3, PEAK_S, 0.014, -130);
    g_assert_cmpuint(count_with_ecg(by_chance, beats_s, n_beats, 900), ==, 1);
    for (guint beat = 0; beat < n_beats; beat++) {
        add_bell(on_each, TW_T3, beats_s[beat], 0.014, -130);
        add_bell(on_each, TW_T3, beats_s[beat] + 0.2, 0.06, -60);
    }
    g_assert_cmpuint(count_with_ecg(on_each, beats_s, n_beats, 900), ==, 0);
    /* A lead that has come off shows the discharges themselves. */
    g_assert_cmpuint(count_with_ecg(on_each, beats_s, n_beats, -130), >, n_beats / 2);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/ied/hazards/outlines", test_outlines);
    g_test_add_func("/ied/hazards/mains", test_mains);
    g_test_add_func("/ied/hazards/dropouts", test_dropouts);
    g_test_add_func("/ied/hazards/rhythm-has-no-slow-wave", test_rhythm_has_no_slow_wave);
    g_test_add_func("/ied/hazards/heartbeat", test_heartbeat);
    g_test_add_func("/ied/hazards/regular-spike-and-wave", test_regular_spike_and_wave);
    return g_test_run();
}
