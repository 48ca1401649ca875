#include "simulate/plant.h"

#include "dsp/filter.h"
#include "montage/stretch.h"
#include "runtime/order.h"
#include "runtime/warnings.h"
#include "simulate/occurrence.h"
#include "simulate/scene-json.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_VALUES ((gsize)1 << 28)
#define MEASURED_S 8.0

static gboolean shows(const TwSignal *signal, TwElectrode electrode)
{
    return signal->electrode == electrode || signal->pair[0] == electrode || signal->pair[1] == electrode;
}

static gboolean is_placed(const TwSignal *signal)
{
    return signal->electrode != TW_NO_ELECTRODE ||
           (signal->pair[0] != TW_NO_ELECTRODE && signal->pair[1] != TW_NO_ELECTRODE);
}

/* The indices of the voltages that share the rate of the first electrode. */
static GArray *choose_signals(const TwRecording *recording, GError **error)
{
    guint n_signals = tw_recording_n_signals(recording), first = 0;
    while (first < n_signals && !is_placed(tw_recording_signal(recording, first)))
        first++;
    if (first == n_signals) {
        tw_refuse(error, _("The recording has no electrodes of the 10-20 system"));
        return NULL;
    }
    GArray *chosen = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < n_signals; i++) {
        const TwSignal *signal = tw_recording_signal(recording, i);
        if (signal->rate_hz == tw_recording_signal(recording, first)->rate_hz &&
            (is_placed(signal) || strcmp(signal->unit, "uV") == 0))
            g_array_append_val(chosen, i);
    }
    return chosen;
}

typedef struct {
    TwRecording *recording;
    const GArray *chosen;
    double rate_hz;
    gsize count;
    float *samples; /* a row for each chosen signal */
} Excerpt;

static const TwSignal *signal_of(const Excerpt *excerpt, guint row)
{
    return tw_recording_signal(excerpt->recording, g_array_index(excerpt->chosen, guint, row));
}

static gboolean check_transient(const Excerpt *excerpt, const TwSimTransient *transient, GError **error)
{
    if (!tw_sim_transient_check(transient, error))
        return FALSE;
    for (guint row = 0; row < excerpt->chosen->len; row++)
        if (shows(signal_of(excerpt, row), transient->electrode))
            return TRUE;
    return tw_refuse(error, _("The recording has no electrode %s to plant the wave at"),
                     tw_electrode_name(transient->electrode));
}

/* The rhythms that a discharge may flatten: all but offsets and drift, and what the reference adds. */
static float *rhythms_of(const Excerpt *excerpt)
{
    gsize count = excerpt->count;
    float *rhythms = g_memdup2(excerpt->samples, excerpt->chosen->len * count * sizeof(float));
    g_autofree float *common = g_new0(float, count);
    TwElectrodeSet bad = tw_recording_correction(excerpt->recording).bad;
    TwFilter filter = {0};
    tw_filter_add_highpass(&filter, 2, 2, excerpt->rate_hz);
    guint n_common = 0;
    for (guint row = 0; row < excerpt->chosen->len; row++) {
        TwElectrode electrode = signal_of(excerpt, row)->electrode;
        tw_filter_run_zero_phase(&filter, rhythms + row * count, count);
        if (electrode == TW_NO_ELECTRODE || bad & TW_ELECTRODE_BIT(electrode))
            continue;
        n_common++;
        for (gsize i = 0; i < count; i++)
            common[i] += rhythms[row * count + i];
    }
    for (guint row = 0; n_common > 2 && row < excerpt->chosen->len; row++)
        for (gsize i = 0; signal_of(excerpt, row)->electrode != TW_NO_ELECTRODE && i < count; i++)
            rhythms[row * count + i] -= common[i] / (float)n_common;
    return rhythms;
}

static TwSheet sheet_on(float *values, const Excerpt *excerpt)
{
    TwSheet sheet = {excerpt->rate_hz, 0, excerpt->count};
    for (TwElectrode e = 0; e < TW_N_ELECTRODES; e++)
        sheet.rows[e] = values + e * excerpt->count;
    return sheet;
}

static void flatten(Excerpt *excerpt, const GArray *occurrences)
{
    gsize count = excerpt->count;
    g_autofree float *rhythms = rhythms_of(excerpt);
    g_autofree float *gains = g_new(float, TW_N_ELECTRODES *count);
    for (gsize i = 0; i < TW_N_ELECTRODES * count; i++)
        gains[i] = 1;
    TwSheet left = sheet_on(gains, excerpt);
    for (guint i = 0; i < occurrences->len; i++)
        tw_occurrence_flatten(&left, &g_array_index(occurrences, TwSimTransient, i));
    for (guint row = 0; row < excerpt->chosen->len; row++) {
        const TwSignal *signal = signal_of(excerpt, row);
        if (!is_placed(signal))
            continue;
        gboolean pair = signal->electrode == TW_NO_ELECTRODE;
        const float *a = left.rows[pair ? signal->pair[0] : signal->electrode],
                    *b = pair ? left.rows[signal->pair[1]] : a;
        for (gsize i = 0; i < count; i++)
            if (a[i] + b[i] < 2)
                excerpt->samples[row * count + i] -= (1 - (a[i] + b[i]) / 2) * rhythms[row * count + i];
    }
}

static void add_waves(Excerpt *excerpt, const GArray *occurrences)
{
    gsize count = excerpt->count;
    g_autofree float *values = g_new0(float, TW_N_ELECTRODES *count);
    TwSheet waves = sheet_on(values, excerpt);
    for (guint i = 0; i < occurrences->len; i++)
        tw_occurrence_add(&waves, &g_array_index(occurrences, TwSimTransient, i));
    tw_sheet_refer_to_ears(&waves);
    for (guint row = 0; row < excerpt->chosen->len; row++) {
        const TwSignal *signal = signal_of(excerpt, row);
        for (gsize i = 0; is_placed(signal) && i < count; i++)
            excerpt->samples[row * count + i] +=
                signal->electrode != TW_NO_ELECTRODE
                    ? waves.rows[signal->electrode][i]
                    : waves.rows[signal->pair[0]][i] - waves.rows[signal->pair[1]][i];
    }
}

static void describe(const Excerpt *excerpt, double start_s, const GArray *occurrences, GArray *planted)
{
    for (guint i = 0; i < occurrences->len; i++) {
        const TwSimTransient *occurrence = &g_array_index(occurrences, TwSimTransient, i);
        double background_uv =
            tw_sim_measure_background_uv(excerpt->recording, start_s + occurrence->time_s, NULL);
        TwSimPlanted one = tw_occurrence_describe(occurrence, background_uv);
        if (tw_recording_covers(excerpt->recording, start_s + one.peak_s,
                                start_s + one.peak_s + 1 / excerpt->rate_hz))
            g_array_append_val(planted, one);
    }
    tw_planted_sort(planted);
}

TwRecording *tw_sim_plant(TwRecording *recording, double start_s, double duration_s,
                          const TwSimTransient *transients, guint n_transients, GArray *planted,
                          GError **error)
{
    g_autoptr(GArray) chosen = choose_signals(recording, error);
    if (!chosen)
        return NULL;
    Excerpt excerpt = {recording, chosen};
    excerpt.rate_hz = signal_of(&excerpt, 0)->rate_hz;
    double longest_s = fmin(TW_SIM_MAX_EXCERPT_S,
                            floor((double)MAX_VALUES / MAX(chosen->len, TW_N_ELECTRODES) / excerpt.rate_hz));
    if (!(duration_s * excerpt.rate_hz >= 1 && duration_s <= longest_s && fabs(start_s) < 1e9)) {
        tw_refuse(error, _("Waves can be planted in up to %g s of this recording at a time"), longest_s);
        return NULL;
    }
    g_autoptr(GArray) occurrences = g_array_new(FALSE, FALSE, sizeof(TwSimTransient));
    for (guint i = 0; i < n_transients; i++) {
        if (!check_transient(&excerpt, &transients[i], error))
            return NULL;
        tw_occurrences_of_transient(&transients[i], 0, duration_s, duration_s, occurrences);
    }

    excerpt.count = (gsize)llround(duration_s * excerpt.rate_hz);
    g_autofree float *samples = excerpt.samples = g_new(float, chosen->len *excerpt.count);
    g_autofree float **rows = g_new(float *, chosen->len);
    g_autofree const char **labels = g_new(const char *, chosen->len);
    for (guint row = 0; row < chosen->len; row++) {
        rows[row] = samples + row * excerpt.count;
        labels[row] = signal_of(&excerpt, row)->label;
    }
    if (!tw_recording_read(recording, &g_array_index(chosen, guint, 0), chosen->len,
                           llround(start_s * excerpt.rate_hz), excerpt.count, rows, error))
        return NULL;
    flatten(&excerpt, occurrences);
    add_waves(&excerpt, occurrences);
    if (planted)
        describe(&excerpt, start_s, occurrences, planted);
    g_autoptr(TwRecording) plain =
        tw_recording_new(labels, chosen->len, excerpt.rate_hz, samples, excerpt.count, NULL);
    return tw_recording_corrected(plain, (TwCorrection){1, tw_recording_correction(recording).bad});
}

/* Each electrode against the average, or the ready-made pairs of a file that has nothing else. */
static GPtrArray *lines_to_measure(const TwRecording *recording)
{
    GPtrArray *lines = tw_derivations_new();
    TwElectrodeSet good = tw_recording_electrodes(recording) & ~tw_recording_correction(recording).bad;
    for (TwElectrode e = 0; e < TW_N_SCALP; e++) {
        g_autofree char *name = g_strconcat(tw_electrode_name(e), "-AVG", NULL);
        TwDerivation *line = good & TW_ELECTRODE_BIT(e) ? tw_derivation_new(recording, name, NULL) : NULL;
        if (line)
            g_ptr_array_add(lines, line);
    }
    gboolean as_recorded = lines->len == 0;
    for (guint i = 0; as_recorded && i < tw_recording_n_signals(recording); i++)
        if (is_placed(tw_recording_signal(recording, i)))
            g_ptr_array_add(lines, tw_derivation_new_for_signal(recording, i));
    return lines;
}

double tw_sim_measure_background_uv(TwRecording *recording, double time_s, GError **error)
{
    g_autoptr(GPtrArray) lines = lines_to_measure(recording);
    TwFilterSettings filters = {.highpass_hz = 0.5, .lowpass_hz = 35};
    g_autoptr(TwStretch) stretch =
        tw_stretch_read(recording, lines, time_s - MEASURED_S / 2, MEASURED_S, &filters, error);
    if (!stretch)
        return NAN;
    g_autoptr(GArray) levels = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint line = 0; line < stretch->n_traces; line++) {
        const TwTrace *trace = &stretch->traces[line];
        double squares = 0, count = 0;
        for (gsize i = 0; i < trace->count; i++)
            if (isfinite(trace->values[i])) {
                squares += (double)trace->values[i] * trace->values[i];
                count++;
            }
        double rms_uv = count > 0 ? sqrt(squares / count) : 0;
        if (rms_uv > 0)
            g_array_append_val(levels, rms_uv);
    }
    if (levels->len == 0) {
        tw_refuse(error, _("The recording has no EEG at %.1f s"), time_s);
        return NAN;
    }
    /* The upper middle of the lines: near their RMS, yet deaf to blinks and a loose electrode. */
    g_array_sort(levels, tw_compare_doubles);
    return g_array_index(levels, double, levels->len * 2 / 3);
}
