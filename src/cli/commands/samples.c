#include "cli/command.h"
#include "montage/stretch.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_SAMPLES 5e6

static char *channel;
static double start_s, duration_s = 10;
static TwFilterSettings filters;

static const GOptionEntry options[] = {
    {"channel", 0, 0, G_OPTION_ARG_STRING, &channel,
     N_("An electrode, a label, a pair such as O1-A1, or O1-AVG"), "NAME"},
    {"start", 0, 0, G_OPTION_ARG_DOUBLE, &start_s, N_("Seconds from the first sample"), "S"},
    {"duration", 0, 0, G_OPTION_ARG_DOUBLE, &duration_s, N_("Length in seconds (default 10)"), "S"},
    {"highpass", 0, 0, G_OPTION_ARG_DOUBLE, &filters.highpass_hz, N_("High-pass filter"), "HZ"},
    {"lowpass", 0, 0, G_OPTION_ARG_DOUBLE, &filters.lowpass_hz, N_("Low-pass filter"), "HZ"},
    {"notch", 0, 0, G_OPTION_ARG_DOUBLE, &filters.notch_hz, N_("Notch filter"), "HZ"},
    {NULL},
};

static gboolean check_options(GError **error)
{
    if (!channel)
        return tw_bad_usage(error, _("Name a signal with --channel."));
    if (start_s < 0 || duration_s <= 0 || filters.highpass_hz < 0 || filters.lowpass_hz < 0 ||
        filters.notch_hz < 0)
        return tw_bad_usage(error, _("Times and frequencies cannot be negative, nor the duration zero."));
    if (filters.lowpass_hz > 0 && filters.highpass_hz >= filters.lowpass_hz)
        return tw_bad_usage(error, _("The high-pass frequency must lie below the low-pass frequency."));
    return TRUE;
}

static gboolean fit_request(TwCall *call, const TwRecording *recording, const TwDerivation *derivation,
                            GError **error)
{
    double end_s = tw_recording_duration_s(recording), rate_hz = derivation->rate_hz;
    if (start_s >= end_s)
        return tw_refuse(error, _("The start lies beyond the recording’s end at %g s."), end_s);
    if (start_s + duration_s > end_s + 0.5 / rate_hz)
        tw_warn(call->warnings, _("The recording ends at %g s."), end_s);
    duration_s = fmin(duration_s, end_s - ceil(start_s * rate_hz - 1e-4) / rate_hz);
    duration_s = fmax(duration_s, 0);
    if (duration_s * rate_hz > MAX_SAMPLES)
        return tw_refuse(error, _("That is too much signal to hold at once; choose a shorter time."));
    double highest_hz = fmax(fmax(filters.highpass_hz, filters.lowpass_hz), filters.notch_hz);
    if (highest_hz > 0 && derivation->kind == TW_SIGNAL_OTHER)
        tw_warn(call->warnings, _("Only EEG, ECG, EOG and EMG are filtered."));
    else if (highest_hz >= rate_hz / 2)
        tw_warn(call->warnings, _("A filter at or above half the sampling rate of %g Hz was left out."),
                rate_hz);
    return TRUE;
}

static void show(TwCall *call, const TwDerivation *derivation, const TwTrace *trace)
{
    if (!call->json) {
        g_print("time_s\t%s\n", derivation->name);
        for (gsize i = 0; i < trace->count; i++)
            g_print("%.6f\t%.8g\n", trace->start_s + i / trace->rate_hz,
                    isnan(trace->values[i]) ? NAN : trace->values[i]);
        return;
    }
    tw_json_add_string(call->json, "channel", derivation->name);
    tw_json_add_number(call->json, "start_s", trace->start_s);
    tw_json_add_number(call->json, "rate_hz", trace->rate_hz);
    tw_json_begin_array(call->json, "values");
    for (gsize i = 0; i < trace->count; i++)
        tw_json_add_number(call->json, NULL, trace->values[i]);
    json_builder_end_array(call->json);
}

static gboolean run(TwCall *call, GError **error)
{
    g_autoptr(TwRecording) recording =
        check_options(error) ? tw_recording_open(call->arguments[0], error) : NULL;
    if (!recording)
        return FALSE;
    tw_warn_all(call->warnings, tw_recording_warnings(recording));
    g_autoptr(GPtrArray) derivations = tw_derivations_new();
    TwDerivation *derivation = tw_derivation_new(recording, channel, error);
    g_ptr_array_add(derivations, derivation);
    if (!derivation || !fit_request(call, recording, derivation, error)) {
        g_prefix_error(error, "%s: ", call->arguments[0]);
        return FALSE;
    }
    g_autoptr(TwStretch) stretch =
        tw_stretch_read(recording, derivations, start_s, duration_s, &filters, error);
    if (stretch)
        show(call, derivation, &stretch->traces[0]);
    return stretch != NULL;
}

const TwCommand tw_command_samples = {
    "samples", "FILE", N_("Print the values of one signal or derivation"), 1, 1, options, run};
