#include "study/store/excerpts.h"

#include "runtime/warnings.h"
#include "study/store/database.h"
#include "study/store/sample-codec.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_RATE_HZ 256.0
#define MAX_SIGNALS 512
#define MAX_LABEL_BYTES 64

/* Other signals, such as event markers, could name the patient or give the case away. */
static GPtrArray *choose_signals(TwRecording *recording, GString *labels, double *rate_hz)
{
    GPtrArray *lines = tw_derivations_new();
    *rate_hz = 1;
    for (guint i = 0; i < tw_recording_n_signals(recording) && lines->len < MAX_SIGNALS; i++) {
        const TwSignal *signal = tw_recording_signal(recording, i);
        if (signal->kind == TW_SIGNAL_OTHER)
            continue;
        g_autofree char *label = g_strdelimit(g_strdup(signal->label), "\n", ' ');
        g_string_append_printf(labels, "%s%s", lines->len ? "\n" : "", label);
        g_ptr_array_add(lines, tw_derivation_new_for_signal(recording, i));
        if (signal->kind == TW_SIGNAL_EEG)
            *rate_hz = MAX(*rate_hz, MIN(signal->rate_hz, MAX_RATE_HZ));
    }
    return lines;
}

gboolean tw_study_add_excerpt(TwStudy *study, TwRecording *recording, TwSpan *span, char id[TW_ID_SIZE],
                              GError **error)
{
    g_autoptr(GString) labels = g_string_new(NULL);
    TwFilterSettings settings = {0};
    g_autoptr(GPtrArray) lines = choose_signals(recording, labels, &settings.rate_hz);
    double duration_s = span->end_s - span->start_s;
    if (lines->len == 0 || !(duration_s * settings.rate_hz >= 1))
        return tw_refuse(error, _("A case lies where its recording holds no EEG."));
    if (duration_s > TW_EXCERPT_MAX_S || duration_s * settings.rate_hz * lines->len >= TW_CODEC_MAX_SAMPLES)
        return tw_refuse(error, _("A case of %.0f seconds is too long for a pack."), duration_s);
    g_autoptr(TwStretch) stretch =
        tw_stretch_read(recording, lines, span->start_s, duration_s, &settings, error);
    if (!stretch)
        return FALSE;
    span->start_s = stretch->traces[0].start_s;

    g_autoptr(GBytes) samples = tw_samples_encode(stretch);
    g_autofree char *digest = g_compute_checksum_for_bytes(G_CHECKSUM_MD5, samples);
    g_strlcpy(id, digest, TW_ID_SIZE);
    return tw_db_run(study, error, "INSERT INTO excerpts VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                     "ssdlb", id, labels->str, settings.rate_hz,
                     (gint64)tw_recording_correction(recording).bad, samples);
}

gboolean tw_study_link_excerpt(TwStudy *study, const char *case_id, const char *excerpt_id, double time_s,
                               GError **error)
{
    return tw_db_run(study, error, "REPLACE INTO case_excerpts VALUES (?, ?, ?)", "ssd", case_id, excerpt_id,
                     time_s);
}

gboolean tw_study_share_excerpt(TwStudy *study, const char *case_id, const char *other_id, double later_s,
                                GError **error)
{
    return tw_db_run(
        study, error,
        "REPLACE INTO case_excerpts SELECT ?, excerpt, time_s + ? FROM case_excerpts WHERE case_id = ?",
        "sds", case_id, later_s, other_id);
}

typedef struct {
    char id[TW_ID_SIZE];
    double time_s;
} Link;

static gpointer read_link(TwRow *row)
{
    Link *link = g_new(Link, 1);
    tw_row_id(row, 0, link->id);
    link->time_s = tw_row_number(row, 1);
    return link;
}

char *tw_study_find_excerpt(TwStudy *study, const char *case_id, double *time_s)
{
    g_autoptr(GPtrArray) links = tw_db_list(
        study, read_link, g_free, NULL,
        "SELECT excerpt, time_s FROM case_excerpts WHERE case_id = ? ORDER BY excerpt LIMIT 1", "s", case_id);
    const Link *link = links && links->len > 0 ? links->pdata[0] : NULL;
    if (link && time_s)
        *time_s = link->time_s;
    return link ? g_strdup(link->id) : NULL;
}

typedef struct {
    char *id, *labels;
    double rate_hz;
    TwElectrodeSet bad;
    GBytes *samples;
} Stored;

static gpointer read_stored(TwRow *row)
{
    Stored *stored = g_new(Stored, 1);
    *stored = (Stored){tw_row_text(row, 0), tw_row_text(row, 1), tw_row_number(row, 2),
                       (TwElectrodeSet)sqlite3_column_int64(row, 3), tw_row_bytes(row, 4)};
    return stored;
}

static void free_stored(gpointer data)
{
    Stored *stored = data;
    g_free(stored->id);
    g_free(stored->labels);
    g_bytes_unref(stored->samples);
    g_free(stored);
}

/* NULL when it is damaged. */
static TwRecording *decode(const Stored *stored)
{
    g_autofree char *digest = g_compute_checksum_for_bytes(G_CHECKSUM_MD5, stored->samples);
    if (!g_str_equal(digest, stored->id) || strlen(stored->labels) > MAX_SIGNALS * MAX_LABEL_BYTES)
        return NULL;
    g_auto(GStrv) labels = g_strsplit(stored->labels, "\n", -1);
    guint n_signals = g_strv_length(labels);
    gsize count;
    g_autofree float *values =
        n_signals <= MAX_SIGNALS ? tw_samples_decode(stored->samples, n_signals, &count) : NULL;
    if (!values)
        return NULL;
    g_autoptr(TwRecording) recording =
        tw_recording_new((const char *const *)labels, n_signals, stored->rate_hz, values, count, NULL);
    return tw_recording_corrected(recording, (TwCorrection){1, stored->bad});
}

TwRecording *tw_study_open_excerpt(TwStudy *study, const char *id, GError **error)
{
    g_autoptr(GPtrArray) found =
        tw_db_list(study, read_stored, free_stored, error, "SELECT * FROM excerpts WHERE id = ?", "s", id);
    TwRecording *recording = found && found->len > 0 ? decode(found->pdata[0]) : NULL;
    if (found && !recording)
        tw_db_damaged(study, error);
    return recording;
}
