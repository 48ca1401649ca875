#include "simulate/ied-corpus/graft.h"

#include "dsp/fir.h"
#include "montage/stretch.h"

#include <gsl/gsl_randist.h>
#include <math.h>

#define COUNT (TW_GRAFT_HOST_S * TW_GRAFT_RATE_HZ)
#define PEAK 64
#define LENGTH 256
#define RING_RADIUS 0.8

TwGraftHost *tw_graft_host_read(TwRecording *recording, double start_s, GError **error)
{
    g_autoptr(GPtrArray) lines = tw_derivations_new();
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++) {
        TwDerivation *line = tw_derivation_new(recording, tw_electrode_name(electrode), error);
        if (!line)
            return NULL;
        g_ptr_array_add(lines, line);
    }
    TwFilterSettings settings = {.highpass_hz = 0.3, .zero_phase = TRUE, .rate_hz = TW_GRAFT_RATE_HZ};
    g_autoptr(TwStretch) stretch =
        tw_stretch_read(recording, lines, start_s, TW_GRAFT_HOST_S, &settings, error);
    if (!stretch)
        return NULL;
    TwGraftHost *host = g_new(TwGraftHost, 1);
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++)
        for (int i = 0; i < COUNT; i++)
            host->uv[electrode][i] =
                isnan(stretch->traces[electrode].values[i]) ? 0 : stretch->traces[electrode].values[i];
    return host;
}

TwRecording *tw_graft_host_recording(const TwGraftHost *host)
{
    const char *labels[TW_N_SCALP];
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++)
        labels[electrode] = tw_electrode_name(electrode);
    return tw_recording_new(labels, TW_N_SCALP, TW_GRAFT_RATE_HZ, (const float *)host->uv, (gsize)COUNT,
                            NULL);
}

static double any_factor(gsl_rng *random, double least, double most)
{
    return exp(gsl_ran_flat(random, log(least), log(most)));
}

static double sometimes(gsl_rng *random, double share, double least, double most)
{
    return gsl_rng_uniform(random) < share ? gsl_ran_flat(random, least, most) : 0;
}

static double time_of(int index)
{
    return (double)(index - PEAK) / TW_GRAFT_RATE_HZ;
}

static void add_wave(TwGraftHost *host, double time_s, const float *wave, const double *field,
                     double amplitude_uv)
{
    int first = (int)lround(time_s * TW_GRAFT_RATE_HZ) - PEAK, from = MAX(0, -first),
        to = MIN(LENGTH, COUNT - first);
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP && from < to; electrode++)
        tw_add_scaled(host->uv[electrode] + first + from, wave + from,
                      (float)(amplitude_uv * field[electrode]), to - from);
}

/* One phase of height 1, with straight limbs, bell-shaped ones, or a blend. */
static double phase(double time_s, double rise_s, double fall_s, double straightness)
{
    double x = time_s < 0 ? -time_s / rise_s : time_s / fall_s;
    return straightness * MAX(0, 1 - x) + (1 - straightness) * exp(-3 * x * x);
}

static void draw_outline(float *wave, double duration_s, double slow_wave, double room_s, gsl_rng *random)
{
    double rise_s = duration_s * gsl_ran_flat(random, 0.28, 0.58), fall_s = duration_s - rise_s;
    double straightness = CLAMP(gsl_ran_flat(random, -0.3, 1.3), 0, 1),
           slow_s = fmin(gsl_ran_flat(random, 0.08, 0.22), room_s / 3);
    double before = sometimes(random, 0.4, 0, 0.35), after = sometimes(random, 0.65, 0, 0.8);
    double recovery_s = fall_s * gsl_ran_flat(random, 0.8, 2),
           slow_at_s = fall_s + slow_s * gsl_ran_flat(random, 0.7, 1.4);
    for (int i = 0; i < LENGTH; i++) {
        double t = time_of(i);
        wave[i] =
            (float)(phase(t, rise_s, fall_s, straightness) - before * phase(t + rise_s, rise_s, rise_s, 0.3) -
                    after * phase(t - fall_s, fall_s, recovery_s, 0.3) +
                    slow_wave * phase(t - slow_at_s, slow_s, slow_s, 0));
    }
}

static void add_pole(double *field, TwPoint centre, double width, double height)
{
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++) {
        TwPoint at = tw_electrode_map_position(electrode);
        field[electrode] +=
            height * exp(-0.5 * pow(hypot(at.x - centre.x, at.y - centre.y) / RING_RADIUS / width, 2));
    }
}

TwElectrode tw_graft_discharge(TwGraftHost *host, double time_s, double every_s, double amplitude_uv,
                               gsl_rng *random)
{
    TwElectrode site = (TwElectrode)gsl_rng_uniform_int(random, TW_N_SCALP);
    TwPoint centre = tw_electrode_map_position(site);
    double field[TW_N_SCALP] = {0}, width = any_factor(random, 0.3, 0.9),
           angle = gsl_ran_flat(random, 0, 2 * G_PI);
    add_pole(field,
             (TwPoint){centre.x + gsl_ran_gaussian(random, 0.05), centre.y + gsl_ran_gaussian(random, 0.05)},
             width, 1);
    add_pole(field, (TwPoint){centre.x + cos(angle), centre.y + sin(angle)}, 0.5,
             -sometimes(random, 0.3, 0.2, 0.6));

    /* Positive waves at the poles are blinks, lambda and POSTS, and a broad wave at the vertex is sleep. */
    gboolean positive = fabs(centre.y) < 0.7 * RING_RADIUS && gsl_rng_uniform(random) < 0.12;
    double room_s = every_s > 0 ? every_s : 1;
    double duration_s = any_factor(random, 0.04, site == TW_CZ ? 0.09 : 0.19);
    double slow_wave = sometimes(random, 0.75, 0.1, 0.8) * (gsl_rng_uniform(random) < 0.25 ? -1 : 1);
    if (every_s > 0 && every_s < 0.5)
        slow_wave = gsl_ran_flat(random, 0.4, 1);
    float wave[LENGTH];
    draw_outline(wave, fmin(duration_s, room_s / 4), slow_wave, room_s, random);
    amplitude_uv *= positive ? 1 : -1;
    add_wave(host, time_s, wave, field, amplitude_uv);
    double jitter = sometimes(random, 0.5, 0, 0.15);
    for (int direction = -1; direction <= 1 && every_s > 0; direction += 2)
        for (double at_s = time_s; at_s > 0 && at_s < TW_GRAFT_HOST_S;) {
            at_s += direction * every_s * (1 + gsl_ran_flat(random, -jitter, jitter));
            add_wave(host, at_s, wave, field, amplitude_uv * gsl_ran_flat(random, 0.75, 1.2));
        }
    return site;
}

void tw_graft_copy(TwGraftHost *host, double time_s, const TwGraftHost *donor, double donor_s, double gain)
{
    int to = (int)lround(time_s * TW_GRAFT_RATE_HZ) - PEAK,
        from = (int)lround(donor_s * TW_GRAFT_RATE_HZ) - PEAK;
    for (int i = MAX(0, -MIN(from, to)); i < MIN(LENGTH, COUNT - MAX(from, to)); i++) {
        double t = time_of(i), taper = CLAMP(MIN((t + 0.25) / 0.13, (0.5 - t) / 0.2), 0, 1);
        for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++)
            host->uv[electrode][to + i] += (float)(gain * taper * donor->uv[electrode][from + i]);
    }
}

void tw_graft_pulse(TwGraftHost *host, double amplitude_uv, gsl_rng *random)
{
    /* A distant source tilts the whole head, and poor contacts make the tilt uneven. */
    double field[TW_N_SCALP], angle = gsl_ran_flat(random, 0, 2 * G_PI),
                              uneven = gsl_ran_flat(random, 0.05, 0.5);
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++) {
        TwPoint at = tw_electrode_map_position(electrode);
        field[electrode] =
            (at.x * cos(angle) + at.y * sin(angle)) / RING_RADIUS + gsl_ran_gaussian(random, uneven);
    }
    float wave[LENGTH];
    draw_outline(wave, gsl_ran_flat(random, 0.03, 0.075), gsl_ran_flat(random, -0.25, 0.25), 1, random);
    gboolean heart = gsl_rng_uniform(random) < 0.6;
    double every_s = heart ? any_factor(random, 0.45, 1.2) : any_factor(random, 0.17, 1.2);
    double jitter = heart ? gsl_ran_flat(random, 0, 0.04) : 0, at_s = gsl_ran_flat(random, 0, every_s);
    while (at_s < TW_GRAFT_HOST_S) {
        add_wave(host, at_s, wave, field, amplitude_uv);
        at_s += every_s * (1 + gsl_ran_flat(random, -jitter, jitter));
    }
}

void tw_graft_jolt(TwGraftHost *host, double time_s, gsl_rng *random)
{
    gboolean electric = gsl_rng_uniform(random) < 0.5;
    double ring_hz = electric ? gsl_ran_flat(random, 25, 80) : gsl_ran_flat(random, 2, 12);
    double decay_s = electric ? gsl_ran_flat(random, 0.006, 0.04) : gsl_ran_flat(random, 0.03, 0.2);
    double rebound = sometimes(random, 0.6, -0.3, 0.3), start = sometimes(random, 0.5, 0, G_PI);
    double field[TW_N_SCALP], reach = gsl_ran_flat(random, 0.4, 1);
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++)
        field[electrode] = gsl_rng_uniform(random) < reach ? gsl_ran_gaussian(random, 1) : 0;
    if (electric)
        add_pole(field, tw_electrode_map_position((TwElectrode)gsl_rng_uniform_int(random, TW_N_SCALP)), 0.6,
                 gsl_ran_gaussian(random, 2));
    float wave[LENGTH] = {0};
    for (int i = PEAK; i < LENGTH; i++) {
        double t = time_of(i);
        wave[i] = (float)(exp(-t / decay_s) * sin(2 * G_PI * ring_hz * t + start) +
                          rebound * exp(-t / 0.2) * sin(4 * G_PI * t));
    }
    add_wave(host, time_s, wave, field, any_factor(random, 50, 600));
}

/* The lateral rectus twitches under F7 or F8, and then the eyes' dipole turns. */
void tw_graft_glance(TwGraftHost *host, double time_s, gsl_rng *random)
{
    TwElectrode side = gsl_rng_uniform(random) < 0.5 ? TW_F7 : TW_F8;
    double twitch[TW_N_SCALP] = {0}, turn[TW_N_SCALP] = {0};
    add_pole(twitch, tw_electrode_map_position(side), gsl_ran_flat(random, 0.2, 0.36), 1);
    add_pole(turn, tw_electrode_map_position(side), 0.42, 1);
    add_pole(turn, tw_electrode_map_position(tw_electrode_mirror(side)), 0.42, -gsl_ran_flat(random, 0.3, 1));
    float spike[LENGTH], step[LENGTH];
    double held_s = gsl_ran_flat(random, 0.15, 0.5), amplitude_uv = any_factor(random, 30, 120);
    draw_outline(spike, gsl_ran_flat(random, 0.02, 0.04), 0, 1, random);
    for (int i = 0; i < LENGTH; i++)
        step[i] = (float)phase(time_of(i) - 0.06, 0.06, held_s, 0.3);
    add_wave(host, time_s, spike, twitch, amplitude_uv * (gsl_rng_uniform(random) < 0.5 ? -1 : 1));
    add_wave(host, time_s, step, turn,
             amplitude_uv * gsl_ran_flat(random, 0.4, 1.3) * (gsl_rng_uniform(random) < 0.5 ? -1 : 1));
}

void tw_graft_loose_electrode(TwGraftHost *host, TwElectrode electrode, gsl_rng *random)
{
    double value = 0, size_uv = any_factor(random, 1.5, 10), kept = gsl_ran_flat(random, 0.85, 0.99);
    for (int i = 0; i < COUNT; i++) {
        double step = gsl_ran_tdist(random, 1.7);
        value = kept * value + size_uv * CLAMP(step, -60, 60);
        host->uv[electrode][i] += (float)value;
    }
}
