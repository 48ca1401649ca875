#include "study/screening/variations.h"

#include "analysis/screening/method.h"
#include "analysis/screening/traits.h"
#include "dsp/filter.h"
#include "montage/stretch.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_ORIGINAL_S 120.0
#define SHORTEST_S 5.0

static double rms_above_drift(const TwOriginal *original)
{
    TwFilter filter = {0};
    tw_filter_add_highpass(&filter, 1.5, 2, TW_ORIGINAL_RATE_HZ);
    tw_filter_add_lowpass(&filter, 20, 2, TW_ORIGINAL_RATE_HZ);
    g_autofree float *line = g_new(float, original->count);
    double squares = 0;
    for (gsize electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        memcpy(line, original->values + electrode * original->count, original->count * sizeof *line);
        tw_filter_run(&filter, line, original->count);
        for (gsize i = 0; i < original->count; i++)
            squares += (double)line[i] * line[i];
    }
    return sqrt(squares / original->count / TW_N_LATERAL);
}

static TwStretch *read_lateral(TwRecording *recording, GError **error)
{
    g_autoptr(GPtrArray) derivations = tw_derivations_new();
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        g_autofree char *name = g_strconcat(tw_electrode_name(electrode), "-AVG", NULL);
        TwDerivation *derivation = tw_derivation_new(recording, name, error);
        if (!derivation)
            return NULL;
        g_ptr_array_add(derivations, derivation);
    }
    double duration_s = fmin(tw_recording_duration_s(recording), MAX_ORIGINAL_S);
    if (duration_s < 2 * SHORTEST_S || !tw_recording_covers(recording, 0, duration_s)) {
        tw_refuse(error, _("The recording must begin with 10 s or more, and have no gap."));
        return NULL;
    }
    TwFilterSettings settings = {.highpass_hz = 0.3, .rate_hz = TW_ORIGINAL_RATE_HZ};
    return tw_stretch_read(recording, derivations, 0, duration_s, &settings, error);
}

TwOriginal *tw_original_load(const char *path, GError **error)
{
    g_autoptr(TwRecording) recording = tw_recording_open(path, error);
    if (!recording)
        return NULL;
    float traits[TW_TRAITS_WIDTH];
    g_autoptr(TwStretch) stretch = read_lateral(recording, error);
    if (!stretch || !tw_best_method.measure(recording, NULL, traits, NULL, NULL, error)) {
        g_prefix_error(error, "%s: ", path);
        return NULL;
    }
    gsize count = stretch->traces[0].count;
    TwOriginal *original = g_new(TwOriginal, 1);
    *original = (TwOriginal){count, g_new(float, count *TW_N_LATERAL), traits[TW_TRAIT_RHYTHM_HZ]};
    for (gsize i = 0; i < count * TW_N_LATERAL; i++) {
        float value = stretch->traces[i / count].values[i % count];
        original->values[i] = isnan(value) ? 0 : value;
    }
    original->rms_uv = rms_above_drift(original);
    return original;
}

void tw_original_free(TwOriginal *original)
{
    if (!original)
        return;
    g_free(original->values);
    g_free(original);
}

static void add_stretch(float *samples, gsize count, const TwOriginal *original, double gain, gsl_rng *random)
{
    gsize first = gsl_rng_uniform_int(random, original->count - count + 1);
    for (gsize i = 0; i < count * TW_N_LATERAL; i++)
        samples[i] += gain * original->values[i / count * original->count + first + i % count];
}

/* Drift from the skin, falling as 1/f² from 0.5 Hz, and a floor of muscle and amplifier noise. */
static void add_site_noise(float *samples, gsize count, double rms_uv, gsl_rng *random)
{
    const double memory = exp(-2 * G_PI * 0.5 / TW_ORIGINAL_RATE_HZ);
    double site_drift_uv = 1.2 * rms_uv * pow(gsl_rng_uniform(random), 2);
    double site_floor_uv = 0.7 * rms_uv * pow(gsl_rng_uniform(random), 3);
    for (gsize electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        double step_uv = site_drift_uv * gsl_ran_lognormal(random, 0, 0.4) * sqrt(1 - memory * memory);
        double floor_uv = site_floor_uv * gsl_ran_lognormal(random, 0, 0.4), drift_uv = 0;
        for (gsize i = 0; i < count; i++) {
            drift_uv = memory * drift_uv + gsl_ran_gaussian_ziggurat(random, step_uv);
            samples[electrode * count + i] += drift_uv + gsl_ran_gaussian_ziggurat(random, floor_uv);
        }
    }
}

TwRecording *tw_variation_new(const TwVariation *variation, gsl_rng *random)
{
    const TwOriginal *original = variation->original, *added = variation->added;
    double rate_hz = round(TW_ORIGINAL_RATE_HZ * variation->speed), gain = gsl_ran_lognormal(random, 0, 0.25);
    gsize count = MIN((gsize)(variation->duration_s * rate_hz), original->count);
    count = added ? MIN(count, added->count) : count;
    g_autofree float *samples = g_new0(float, count *TW_N_LATERAL);
    add_stretch(samples, count, original, gain, random);
    if (added)
        add_stretch(samples, count, added, gain * variation->added_share * original->rms_uv / added->rms_uv,
                    random);
    add_site_noise(samples, count, gain * original->rms_uv, random);

    const char *labels[TW_N_LATERAL];
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        labels[electrode] = tw_electrode_name(electrode);
    return tw_recording_new(labels, TW_N_LATERAL, rate_hz, samples, count, NULL);
}
