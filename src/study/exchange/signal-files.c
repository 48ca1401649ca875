#include "study/exchange/signal-files.h"

#include "formats/csv-writer.h"
#include "formats/file.h"
#include "montage/montage.h"
#include "montage/stretch.h"
#include "recording/derived.h"
#include "runtime/warnings.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <math.h>
#include <stdio.h>

#define PIECE_ROWS 4096

static gboolean read_lines(TwRecording *base, gpointer data, const guint *signals, guint n_signals,
                           gint64 first, gsize count, float *const *values, GError **error)
{
    const GPtrArray *all = data;
    g_autoptr(GPtrArray) wanted = g_ptr_array_new();
    for (guint s = 0; s < n_signals; s++)
        g_ptr_array_add(wanted, all->pdata[signals[s]]);
    double rate_hz = ((TwDerivation *)wanted->pdata[0])->rate_hz;
    g_autoptr(TwStretch) stretch =
        tw_stretch_read(base, wanted, (double)first / rate_hz, (double)count / rate_hz, NULL, error);
    for (guint s = 0; stretch && s < n_signals; s++)
        memcpy(values[s], stretch->traces[s].values, MIN(count, stretch->traces[s].count) * sizeof(float));
    return stretch != NULL;
}

static TwRecording *remontage(TwRecording *recording, GPtrArray *derivations)
{
    g_autofree TwSignal *signals = g_new(TwSignal, derivations->len);
    for (guint i = 0; i < derivations->len; i++) {
        const TwDerivation *line = derivations->pdata[i];
        signals[i] = *tw_recording_signal(recording, line->terms[0].signal);
        if (line->n_terms == 1 && line->terms[0].weight == 1)
            continue;
        /* A sum has no steps or limits of its own: the writer fits them to the values. */
        signals[i] = (TwSignal){line->name, signals[i].unit, line->rate_hz,
                                line->kind, TW_NO_ELECTRODE, {line->active, line->reference},
                                -INFINITY,  INFINITY,        0};
    }
    return tw_recording_new_derived(recording, signals, derivations->len, read_lines,
                                    g_ptr_array_ref(derivations), (GDestroyNotify)g_ptr_array_unref);
}

typedef struct {
    TwRecording *recording;
    GPtrArray *lines;
    double rate_hz;
    gint64 first, end; /* sample numbers */
    const char *path;
} Table;

static void append_rows(GString *csv, const TwStretch *stretch, gint64 first, double rate_hz)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    for (gsize row = 0; row < stretch->traces[0].count; row++) {
        g_string_append(csv,
                        g_ascii_formatd(number, sizeof number, "%.13g", (double)(first + row) / rate_hz));
        for (guint i = 0; i < stretch->n_traces; i++) {
            float value = stretch->traces[i].values[row];
            g_string_append_c(csv, ',');
            if (isfinite(value))
                g_string_append(csv, g_ascii_formatd(number, sizeof number, "%.7g", value));
        }
        g_string_append_c(csv, '\n');
    }
}

static gboolean write_table(const Table *table, FILE *stream, const TwProgress *progress, GError **error)
{
    g_autoptr(GString) csv = g_string_new(NULL);
    tw_csv_text(csv, "time_s");
    for (guint i = 0; i < table->lines->len; i++)
        tw_csv_text(csv, ((TwDerivation *)table->lines->pdata[i])->name);
    tw_csv_end_row(csv);
    TwFilterSettings common_rate = {.rate_hz = table->rate_hz};
    for (gint64 first = table->first; first < table->end; first += PIECE_ROWS) {
        g_autoptr(TwStretch) stretch = tw_stretch_read(
            table->recording, table->lines, (double)first / table->rate_hz,
            (double)MIN(PIECE_ROWS, table->end - first) / table->rate_hz, &common_rate, error);
        if (!stretch ||
            !tw_progress_step(progress, (double)(first - table->first) / (double)(table->end - table->first),
                              error))
            return FALSE;
        append_rows(csv, stretch, first, table->rate_hz);
        if (fwrite(csv->str, 1, csv->len, stream) != csv->len)
            return tw_file_fail(table->path, errno, error);
        g_string_truncate(csv, 0);
    }
    return TRUE;
}

static gboolean save_table(TwRecording *recording, GPtrArray *lines, const char *path,
                           const TwEdfOptions *options, GPtrArray *warnings, const TwProgress *progress,
                           GError **error)
{
    Table table = {recording, lines, .path = path};
    for (guint i = 0; i < lines->len; i++)
        table.rate_hz = fmax(table.rate_hz, ((TwDerivation *)lines->pdata[i])->rate_hz);
    for (guint i = 0; i < lines->len; i++)
        if (((TwDerivation *)lines->pdata[i])->rate_hz != table.rate_hz)
            tw_warn(warnings, _("Slower signals were resampled to %g Hz."), table.rate_hz);
    double end_s = tw_recording_duration_s(recording);
    table.first = (gint64)ceil(CLAMP(options->start_s, 0, end_s) * table.rate_hz - 1e-4);
    table.end = llround(end_s * table.rate_hz);
    if (options->duration_s > 0)
        table.end =
            MIN(table.end, table.first + MAX(llround(fmin(options->duration_s, end_s) * table.rate_hz), 1));
    if (table.first >= table.end)
        return tw_refuse(error, _("The start lies beyond the recording’s end at %g s."), end_s);

    g_autoptr(TwDraft) draft = tw_draft_new(path, error);
    if (!draft)
        return FALSE;
    FILE *stream = fopen(tw_draft_path(draft), "wbe");
    if (!stream)
        return tw_file_fail(path, errno, error);
    gboolean written = write_table(&table, stream, progress, error);
    if (fclose(stream) != 0 && written)
        return tw_file_fail(path, errno, error);
    return written && tw_draft_commit(draft, error);
}

gboolean tw_signals_save(TwRecording *recording, GPtrArray *derivations, const char *path,
                         TwEdfOptions options, GPtrArray *warnings, const TwProgress *progress,
                         GError **error)
{
    if (tw_recording_path(recording) && tw_file_is_same(path, tw_recording_path(recording)))
        return tw_refuse(error, _("A recording is never overwritten. Choose another name."));
    if (tw_file_has_extension(path, ".csv")) {
        g_autoptr(GPtrArray) lines =
            derivations ? g_ptr_array_ref(derivations)
                        : tw_montage_resolve(tw_montage_find(TW_MONTAGE_AS_RECORDED), recording, NULL);
        return save_table(recording, lines, path, &options, warnings, progress, error);
    }
    g_autoptr(TwRecording) source =
        derivations ? remontage(recording, derivations) : tw_recording_ref(recording);
    options.bdf = tw_file_has_extension(path, ".bdf");
    return tw_edf_write(source, path, &options, warnings, progress, error);
}
