/* Reading and measuring single lines of a recording. */
#pragma once

#include "montage/stretch.h"
#include "simulate/simulate.h"
#include "support/support.h"

#include <math.h>

static inline TwRecording *simulated(const TwSimScene *scene)
{
    g_autoptr(GError) error = NULL;
    TwRecording *recording = tw_simulate(scene, &error);
    g_assert_no_error(error);
    return recording;
}

/* With no ongoing activity, so that what is added stands alone. */
static inline TwSimScene silent_scene(double duration_s)
{
    TwSimScene scene = tw_sim_scene_default(1, duration_s);
    scene.background_uv = scene.dominant.amplitude_uv = scene.beta_uv = 0;
    return scene;
}

static inline TwStretch *read_line(TwRecording *recording, const char *name, double start_s,
                                   double duration_s)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) lines = tw_derivations_new();
    g_ptr_array_add(lines, tw_derivation_new(recording, name, &error));
    g_assert_no_error(error);
    TwStretch *stretch = tw_stretch_read(recording, lines, start_s, duration_s, NULL, &error);
    g_assert_no_error(error);
    return stretch;
}

static inline double value_at(TwRecording *recording, const char *name, double time_s)
{
    g_autoptr(TwStretch) stretch = read_line(recording, name, time_s, 0.1);
    return stretch->traces[0].values[0];
}

static inline double rms_of(TwRecording *recording, const char *name, double start_s, double duration_s)
{
    g_autoptr(TwStretch) stretch = read_line(recording, name, start_s, duration_s);
    double squares = 0;
    for (gsize i = 0; i < stretch->traces[0].count; i++)
        squares += pow(stretch->traces[0].values[i], 2);
    return sqrt(squares / (double)stretch->traces[0].count);
}

static inline double largest_difference(TwRecording *a, TwRecording *b, const char *name, double start_s,
                                        double duration_s)
{
    g_autoptr(TwStretch) first = read_line(a, name, start_s, duration_s);
    g_autoptr(TwStretch) second = read_line(b, name, start_s, duration_s);
    double largest = 0;
    for (gsize i = 0; i < first->traces[0].count; i++) {
        double difference = fabsf(first->traces[0].values[i] - second->traces[0].values[i]);
        g_assert_true(isfinite(difference));
        largest = fmax(largest, difference);
    }
    return largest;
}
