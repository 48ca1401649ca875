#include "recording/edf-plan.h"

#include "recording/source.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

/* libedflib's limits, less one signal and some room for annotations. */
#define MAX_SIGNALS 639
#define MAX_RECORD_BYTES 8e6
#define MAX_RECORDS 99999999
#define PIECE_VALUES (1 << 19)
#define USUAL_STEP_UV 0.1
#define NOTICEABLE_STEP_UV 0.5

typedef enum { NEAREST, DOWN, UP } Rounding;

/* A number in the header's eight characters. Returns the value as written, or NAN when it does not fit. */
static double spell(double value, Rounding rounding, char text[9])
{
    for (int decimals = 6; decimals >= 0; decimals--) {
        double scale = pow(10, decimals);
        double digits = (rounding == NEAREST ? round : rounding == DOWN ? floor : ceil)(value * scale);
        char format[] = "%.0f", buffer[G_ASCII_DTOSTR_BUF_SIZE + 24];
        format[2] = (char)('0' + decimals);
        g_ascii_formatd(buffer, sizeof buffer, format, digits / scale + 0.0);
        gsize length = strlen(buffer);
        while (decimals > 0 && buffer[length - 1] == '0')
            length--;
        buffer[length - (buffer[length - 1] == '.')] = '\0';
        if (g_strlcpy(text, buffer, 9) <= 8)
            return digits / scale;
    }
    return NAN;
}

static gboolean is_whole(double value)
{
    return value >= 0.5 && fabs(value - round(value)) < 1e-9 * value;
}

static gboolean suits(const TwRecording *recording, double record_s)
{
    char text[9];
    double n_samples = 0;
    for (guint s = 0; s < tw_recording_n_signals(recording); s++) {
        double per_record = tw_recording_signal(recording, s)->rate_hz * record_s;
        if (!is_whole(per_record))
            return FALSE;
        n_samples += per_record;
    }
    return 3 * n_samples <= MAX_RECORD_BYTES && fabs(spell(record_s, NEAREST, text) - record_s) < 1e-12;
}

/* A second is what other programs expect; another length serves where it spares padding or the rates need it.
 */
static double choose_record(const TwRecording *recording, double duration_s)
{
    double own_s = tw_recording_source(recording)->record_s;
    double lengths_s[] = {1, 0.5, 0.25, 0.2, 0.125, 0.1, own_s >= 0.01 ? own_s : 1, 2, 4, 5, 10};
    for (guint i = 0; i < G_N_ELEMENTS(lengths_s); i++) {
        if (suits(recording, lengths_s[i]) && is_whole(duration_s / lengths_s[i]))
            return lengths_s[i];
    }
    for (guint i = 0; i < G_N_ELEMENTS(lengths_s); i++) {
        if (suits(recording, lengths_s[i]))
            return lengths_s[i];
    }
    /* A part or a multiple of the source's own record. */
    for (int n = 1; own_s > 0 && n <= 100000; n++) {
        if (suits(recording, own_s / n) || suits(recording, own_s * n))
            return suits(recording, own_s / n) ? own_s / n : own_s * n;
    }
    return 0;
}

static gboolean choose_span(TwEdfPlan *plan, const TwRecording *recording, const TwEdfOptions *options,
                            GError **error)
{
    double end_s = tw_recording_duration_s(recording), fastest_hz = 0;
    for (guint s = 0; s < tw_recording_n_signals(recording); s++)
        fastest_hz = fmax(fastest_hz, tw_recording_signal(recording, s)->rate_hz);
    if (fastest_hz == 0) {
        plan->duration_s = 1; /* one record carries the annotations */
        return TRUE;
    }
    plan->start_s = ceil(fmax(options->start_s, 0) * fastest_hz - 1e-4) / fastest_hz + 0.0;
    double wanted_s = options->duration_s > 0 ? options->duration_s : INFINITY;
    plan->duration_s = round(fmin(wanted_s, end_s - plan->start_s) * fastest_hz) / fastest_hz;
    return plan->duration_s > 0 ||
           tw_refuse(error, _("The start lies beyond the recording’s end at %g s."), end_s);
}

typedef struct {
    const TwEdfPlan *plan;
    float *lowest, *highest;
} Extremes;

static gboolean note_extremes(gint64 first_record, gint64 n_records, float *const *values, gpointer data,
                              GError **error)
{
    Extremes *extremes = data;
    for (guint s = 0; s < extremes->plan->n_columns; s++) {
        float lowest = extremes->lowest[s], highest = extremes->highest[s];
        for (gint64 i = 0; i < n_records * extremes->plan->columns[s].per_record; i++) {
            lowest = values[s][i] < lowest ? values[s][i] : lowest;
            highest = values[s][i] > highest ? values[s][i] : highest;
        }
        extremes->lowest[s] = lowest;
        extremes->highest[s] = highest;
    }
    return TRUE;
}

/* Keeps the source's own steps where they fit, so that nothing is rounded twice. */
static gboolean choose_range(TwEdfColumn *column, const TwSignal *signal, double lowest, double highest,
                             gboolean bdf)
{
    double most_steps = bdf ? 0xffffff : 0xffff, step = signal->step, low = signal->low, high = signal->high;
    if (step == 0) {
        step = USUAL_STEP_UV / (bdf ? 100 : 1);
        low = -(most_steps + 1) / 2 * step;
        high = low + most_steps * step;
    }
    double n_steps = round((high - low) / step);
    gboolean keep =
        n_steps >= 1 && n_steps <= most_steps && !(lowest < low - step / 2 || highest > high + step / 2);
    if (!keep) {
        double margin = highest > lowest ? (highest - lowest) / 20 : 1;
        low = (lowest <= highest ? lowest : 0) - margin;
        high = (lowest <= highest ? highest : 0) + margin;
        n_steps = most_steps;
    }
    gboolean in_millivolts = g_str_equal(signal->unit, "uV") && fmax(-low, high) > 9999999;
    double factor = in_millivolts ? 1000 : 1;
    column->unit = in_millivolts ? "mV" : signal->unit;
    low = factor * spell(low / factor, keep ? NEAREST : DOWN, column->low);
    high = factor * spell(high / factor, keep ? NEAREST : UP, column->high);
    column->digital_min = -(gint32)ceil(n_steps / 2);
    column->digital_max = column->digital_min + (gint32)n_steps;
    column->low_value = low;
    column->steps_per_unit = n_steps / (high - low);
    return high > low;
}

static gboolean choose_ranges(TwEdfPlan *plan, TwRecording *recording, gboolean bdf, GPtrArray *warnings,
                              const TwProgress *progress, GError **error)
{
    g_autofree float *lowest = g_new(float, plan->n_columns);
    g_autofree float *highest = g_new(float, plan->n_columns);
    for (guint s = 0; s < plan->n_columns; s++) {
        lowest[s] = INFINITY;
        highest[s] = -INFINITY;
    }
    if (!tw_edf_plan_walk(plan, recording, note_extremes, &(Extremes){plan, lowest, highest}, progress,
                          error))
        return FALSE;
    for (guint s = 0; s < plan->n_columns; s++) {
        const TwSignal *signal = tw_recording_signal(recording, s);
        if (!choose_range(&plan->columns[s], signal, lowest[s], highest[s], bdf))
            return tw_refuse(error, _("The values of “%s” are too large or too small for EDF."),
                             signal->label);
        double noticeable = signal->kind == TW_SIGNAL_OTHER ? 1 : NOTICEABLE_STEP_UV;
        if (!bdf && 1 / plan->columns[s].steps_per_unit > fmax(2 * signal->step, noticeable))
            tw_warn(warnings, _("Some signals lose detail in EDF’s 16 bits. Save as BDF to keep it."));
    }
    return TRUE;
}

gboolean tw_edf_plan_make(TwEdfPlan *plan, TwRecording *recording, const TwEdfOptions *options,
                          GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    if (tw_recording_n_signals(recording) > MAX_SIGNALS)
        return tw_refuse(error, _("The file has more signals than the limit of %d."), MAX_SIGNALS);
    if (!choose_span(plan, recording, options, error))
        return FALSE;
    plan->record_s = choose_record(recording, plan->duration_s);
    if (plan->record_s == 0 || plan->duration_s / plan->record_s > MAX_RECORDS)
        return tw_refuse(error, _("EDF cannot hold these sampling rates together."));
    spell(plan->record_s, NEAREST, plan->record_text);
    plan->n_records = (gint64)fmax(1, ceil(plan->duration_s / plan->record_s - 1e-7));

    plan->n_columns = tw_recording_n_signals(recording);
    plan->columns = g_new0(TwEdfColumn, plan->n_columns);
    for (guint s = 0; s < plan->n_columns; s++) {
        double rate_hz = tw_recording_signal(recording, s)->rate_hz;
        plan->columns[s] =
            (TwEdfColumn){llround(plan->start_s * rate_hz), llround(plan->duration_s * rate_hz),
                          llround(plan->record_s * rate_hz)};
    }
    return choose_ranges(plan, recording, options->bdf, warnings, progress, error);
}

void tw_edf_plan_clear(TwEdfPlan *plan)
{
    g_free(plan->columns);
}

/* Reads all the signals that share the rate of `leader`, if it is the first of them. */
static gboolean read_rate(const TwEdfPlan *plan, TwRecording *recording, guint leader, gint64 record,
                          gint64 n_records, float *const *values, GError **error)
{
    const TwEdfColumn *column = &plan->columns[leader];
    guint signals[MAX_SIGNALS], n_signals = 0;
    float *lines[MAX_SIGNALS];
    for (guint s = 0; s < plan->n_columns; s++) {
        if (plan->columns[s].per_record != column->per_record)
            continue;
        if (s < leader)
            return TRUE;
        lines[n_signals] = values[s];
        signals[n_signals++] = s;
    }
    gint64 done = record * column->per_record, wanted = n_records * column->per_record;
    gint64 count = CLAMP(column->count - done, 0, wanted);
    for (guint s = 0; s < n_signals; s++) {
        for (gint64 i = count; i < wanted; i++)
            lines[s][i] = NAN;
    }
    return tw_recording_read(recording, signals, n_signals, column->first + done, count, lines, error);
}

gboolean tw_edf_plan_walk(const TwEdfPlan *plan, TwRecording *recording, TwEdfPieceFunc func, gpointer data,
                          const TwProgress *progress, GError **error)
{
    gint64 record_values = 1;
    for (guint s = 0; s < plan->n_columns; s++)
        record_values += plan->columns[s].per_record;
    gint64 piece = CLAMP(PIECE_VALUES / record_values, 1, plan->n_records);
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    for (guint s = 0; s < plan->n_columns; s++)
        g_ptr_array_add(lines, g_new(float, piece * plan->columns[s].per_record));
    float *const *values = (float *const *)lines->pdata;

    for (gint64 record = 0; record < plan->n_records; record += piece) {
        gint64 n_records = MIN(piece, plan->n_records - record);
        for (guint s = 0; s < plan->n_columns; s++) {
            if (!read_rate(plan, recording, s, record, n_records, values, error))
                return FALSE;
        }
        if (!func(record, n_records, values, data, error) ||
            !tw_progress_step(progress, (double)(record + n_records) / plan->n_records, error))
            return FALSE;
    }
    return TRUE;
}
