/* Signals are read, filtered and resampled once each, and only then combined: all three steps are linear. */
#include "montage/stretch.h"

#include "dsp/filter.h"
#include "dsp/fir.h"
#include "dsp/resample.h"
#include "runtime/runtime.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_VALUES ((double)(1 << 28))
#define MAX_SETTLING_S 30.0
#define MAX_TIME_S 1e10

/* Signals of one rate, on their way to another. */
typedef struct {
    double from_hz, to_hz;
    gboolean filtered;
    GArray *signals; /* guint */
    float *storage;
    float **ready; /* by signal: the values from the stretch's first sample on */
} Group;

static void free_group(gpointer data)
{
    Group *group = data;
    g_array_unref(group->signals);
    g_free(group->storage);
    g_free(group->ready);
    g_free(group);
}

static double output_rate(const TwDerivation *derivation, const TwFilterSettings *settings)
{
    return settings->rate_hz > 0 ? settings->rate_hz : derivation->rate_hz;
}

static Group *group_for(GPtrArray *groups, const TwRecording *recording, guint index, double to_hz)
{
    const TwSignal *signal = tw_recording_signal(recording, index);
    gboolean filtered = signal->kind != TW_SIGNAL_OTHER;
    for (guint g = 0; g < groups->len; g++) {
        Group *group = groups->pdata[g];
        if (group->from_hz == signal->rate_hz && group->to_hz == to_hz && group->filtered == filtered)
            return group;
    }
    Group *group = g_new(Group, 1);
    *group = (Group){signal->rate_hz,
                     to_hz,
                     filtered,
                     g_array_new(FALSE, FALSE, sizeof(guint)),
                     NULL,
                     g_new0(float *, tw_recording_n_signals(recording))};
    g_ptr_array_add(groups, group);
    return group;
}

static void join_group(Group *group, guint signal)
{
    for (guint i = 0; i < group->signals->len; i++) {
        if (g_array_index(group->signals, guint, i) == signal)
            return;
    }
    g_array_append_val(group->signals, signal);
}

static gint64 first_sample(double start_s, double rate_hz)
{
    return (gint64)ceil(start_s * rate_hz - 1e-4);
}

static gboolean check_size(double n_values, GError **error)
{
    return n_values <= MAX_VALUES ||
           tw_refuse(error, _("That is too much signal to hold at once; choose a shorter time."));
}

static gboolean prepare(Group *group, TwRecording *recording, double start_s, double duration_s,
                        const TwFilterSettings *settings, GError **error)
{
    TwFilter filter = {0};
    if (group->filtered) {
        tw_filter_add_highpass(&filter, settings->highpass_hz, 1, group->from_hz);
        tw_filter_add_lowpass(&filter, settings->lowpass_hz, 2, group->from_hz);
        tw_filter_add_notch(&filter, settings->notch_hz, group->from_hz);
    }
    g_autoptr(TwResampler) resampler =
        group->from_hz == group->to_hz ? NULL : tw_resampler_new(group->from_hz, group->to_hz);
    gint64 settling = (gint64)fmin(tw_filter_settling(&filter), MAX_SETTLING_S * group->from_hz);
    gint64 reach = resampler ? (gint64)tw_resampler_reach(resampler) + 2 : 0;

    guint n_signals = group->signals->len;
    double stride = group->from_hz / group->to_hz, position = first_sample(start_s, group->to_hz) * stride;
    gint64 n_out = llround(duration_s * group->to_hz), first = (gint64)floor(position) - settling - reach;
    double needed = ceil(n_out * stride) + 2 * reach + settling * (settings->zero_phase ? 2 : 1);
    if (!check_size(needed * n_signals, error) || !check_size((double)n_out * n_signals, error))
        return FALSE;
    gsize n_in = (gsize)needed;

    g_autofree float *input = g_new(float, n_in *n_signals + 1);
    g_autofree float **lines = g_new(float *, n_signals);
    for (guint i = 0; i < n_signals; i++)
        lines[i] = input + i * n_in;
    if (!tw_recording_read(recording, (guint *)group->signals->data, n_signals, first, n_in, lines, error))
        return FALSE;
    tw_filter_run_lines(&filter, settings->zero_phase, lines, n_signals, n_in);

    group->storage = resampler ? g_new(float, n_out *n_signals + 1) : g_steal_pointer(&input);
    for (guint i = 0; i < n_signals; i++) {
        float *ready = resampler ? group->storage + i * n_out : lines[i] + settling;
        if (resampler)
            tw_resampler_run(resampler, lines[i], n_in, position - first, ready, n_out);
        group->ready[g_array_index(group->signals, guint, i)] = ready;
    }
    return TRUE;
}

static void combine(TwTrace *trace, const TwDerivation *derivation, const TwRecording *recording,
                    GPtrArray *groups)
{
    enum {
        PIECE = 512
    }; /* an average reads every signal for every line: keep the sum in the fastest cache */
    g_autofree const float **inputs = g_new(const float *, derivation->n_terms);
    for (guint t = 0; t < derivation->n_terms; t++) {
        guint signal = derivation->terms[t].signal;
        inputs[t] = group_for(groups, recording, signal, trace->rate_hz)->ready[signal];
    }
    trace->values = g_new0(float, trace->count + 1);
    for (gsize done = 0; done < trace->count; done += PIECE) {
        for (guint t = 0; t < derivation->n_terms; t++)
            tw_add_scaled(trace->values + done, inputs[t] + done, derivation->terms[t].weight,
                          MIN(PIECE, trace->count - done));
    }
}

TwStretch *tw_stretch_read(TwRecording *recording, const GPtrArray *derivations, double start_s,
                           double duration_s, const TwFilterSettings *settings, GError **error)
{
    static const TwFilterSettings unfiltered = {0};
    settings = settings ? settings : &unfiltered;
    if (!(fabs(start_s) < MAX_TIME_S && duration_s >= 0 && duration_s < MAX_TIME_S)) {
        tw_refuse(error, _("That time lies outside any recording."));
        return NULL;
    }
    g_autoptr(GPtrArray) groups = g_ptr_array_new_with_free_func(free_group);
    double n_values = 0;
    for (guint d = 0; d < derivations->len; d++) {
        const TwDerivation *derivation = derivations->pdata[d];
        double rate_hz = output_rate(derivation, settings);
        n_values += duration_s * rate_hz;
        for (const TwTerm *term = derivation->terms; term < derivation->terms + derivation->n_terms; term++)
            join_group(group_for(groups, recording, term->signal, rate_hz), term->signal);
    }
    if (!check_size(n_values, error))
        return NULL;
    for (guint g = 0; g < groups->len; g++) {
        if (!prepare(groups->pdata[g], recording, start_s, duration_s, settings, error))
            return NULL;
    }

    TwStretch *stretch = g_new(TwStretch, 1);
    *stretch = (TwStretch){derivations->len, g_new(TwTrace, derivations->len)};
    for (guint d = 0; d < derivations->len; d++) {
        double rate_hz = output_rate(derivations->pdata[d], settings);
        stretch->traces[d] =
            (TwTrace){rate_hz, first_sample(start_s, rate_hz) / rate_hz, llround(duration_s * rate_hz)};
        combine(&stretch->traces[d], derivations->pdata[d], recording, groups);
    }
    return stretch;
}

void tw_stretch_free(TwStretch *stretch)
{
    if (!stretch)
        return;
    for (guint i = 0; i < stretch->n_traces; i++)
        g_free(stretch->traces[i].values);
    g_free(stretch->traces);
    g_free(stretch);
}
