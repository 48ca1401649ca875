#include "recording/edf-file.h"

#include "recording/edf-notes.h"
#include "runtime/warnings.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <math.h>
#include <unistd.h>

#define MAX_GAPS 100000
#define MAX_NOTE_BYTES (32 << 20)
/* A file that calls itself continuous is believed unless its clock jumps by more than this. */
#define CONTINUOUS_SLACK_S 0.05
/* Damaged stamps are stepped over, but not without end. */
#define MAX_STAMP_SEARCH 32

gboolean tw_edf_file_read(const TwEdfFile *file, gint64 offset, gsize length, void *bytes, GError **error)
{
    for (gsize done = 0; done < length;) {
        gssize got = pread(file->descriptor, (char *)bytes + done, length - done, offset + (gint64)done);
        if (got == 0)
            return tw_refuse(error, _("The file has been cut short since it was opened."));
        if (got < 0 && errno != EINTR)
            return tw_refuse(error, "%s.", g_strerror(errno));
        done += MAX(got, 0);
    }
    return TRUE;
}

static gint64 place_of(const TwEdfFile *file, gint64 record, const TwEdfChannel *channel)
{
    return file->data_offset + record * file->header.record_bytes + channel->offset;
}

gboolean tw_edf_file_read_notes(const TwEdfFile *file, gint64 record, GArray *annotations, guint *unreadable,
                                GError **error)
{
    for (guint i = 0; i < file->header.n_channels; i++) {
        const TwEdfChannel *channel = &file->header.channels[i];
        gsize length = channel->per_record * file->header.width;
        if (!channel->is_notes || length == 0)
            continue;
        if (length > MAX_NOTE_BYTES)
            return tw_refuse(error, _("A record holds more annotation text than the limit of 32 MiB."));
        g_autofree char *bytes = g_malloc(length);
        if (!tw_edf_file_read(file, place_of(file, record, channel), length, bytes, error))
            return FALSE;
        *unreadable += tw_edf_notes_parse(bytes, length, file->origin_s, annotations);
    }
    return TRUE;
}

static double read_stamp(const TwEdfFile *file, gint64 record)
{
    char bytes[64];
    gsize length = file->clock ? MIN(sizeof bytes, (gsize)file->clock->per_record * file->header.width) : 0;
    if (length == 0 || !tw_edf_file_read(file, place_of(file, record, file->clock), length, bytes, NULL))
        return NAN;
    return tw_edf_notes_stamp(bytes, length);
}

static void place_data(TwEdfFile *file, gint64 file_bytes, GPtrArray *warnings)
{
    const TwEdfHeader *header = &file->header;
    file->data_offset = TW_EDF_BLOCK * ((gint64)header->n_channels + 1);
    if (header->declared_bytes == file->data_offset)
        return;
    gint64 data_bytes = file_bytes - header->declared_bytes;
    if (header->declared_bytes > file->data_offset && data_bytes > 0 &&
        data_bytes % header->record_bytes == 0 &&
        data_bytes / header->record_bytes == header->declared_records)
        file->data_offset = header->declared_bytes;
    else
        tw_warn(warnings, _("The header states its own size wrongly; the number of signals was trusted."));
}

static gboolean count_records(TwEdfFile *file, gint64 file_bytes, GPtrArray *warnings, GError **error)
{
    gint64 declared = file->header.declared_records;
    gint64 present = (file_bytes - file->data_offset) / file->header.record_bytes;
    gint64 stray_bytes = (file_bytes - file->data_offset) % file->header.record_bytes;
    /* A recorder updates the count late, or never. */
    gboolean surplus_is_data =
        present > declared && (file->clock ? !isnan(read_stamp(file, present - 1)) : stray_bytes == 0);

    file->n_records = present;
    if (declared <= 0 || surplus_is_data) {
        tw_warn(warnings, _("The header does not give the full length, as when a file is still being "
                            "recorded. All whole records were read."));
    } else if (present == 0) {
        return tw_refuse(error, _("The file ends before its first whole record."));
    } else if (present < declared) {
        tw_warn(warnings, _("The file is cut short: it holds %ld of its %ld records."), (long)present,
                (long)declared);
    } else if (present > declared || stray_bytes > 0) {
        tw_warn(warnings, _("Stray bytes after the last record were ignored."));
        file->n_records = declared;
    }
    return TRUE;
}

typedef struct {
    gint64 record;
    double lag_s; /* its stamp, less the time that the records before it take */
} Probe;

typedef struct {
    TwEdfFile *file;
    double slack_s;
    gboolean runs_backwards, has_damage;
} Search;

/* The first record with a readable stamp, going from `record` towards `limit`; its lag is NAN if none is. */
static Probe probe(Search *search, gint64 record, gint64 limit)
{
    for (int tries = 0; record != limit && tries < MAX_STAMP_SEARCH; tries++) {
        double stamp_s = read_stamp(search->file, record);
        if (!isnan(stamp_s))
            return (Probe){record, stamp_s - record * search->file->header.record_s};
        search->has_damage = TRUE;
        record += limit > record ? 1 : -1;
    }
    return (Probe){record, NAN};
}

/* Two records with the same lag have no gap between them, so bisection finds each gap in a few reads. */
static void find_jumps(Search *search, Probe low, Probe high)
{
    GArray *runs = search->file->runs;
    if (!(fabs(high.lag_s - low.lag_s) > search->slack_s) || runs->len > MAX_GAPS)
        return;
    gint64 half = low.record + (high.record - low.record + 1) / 2;
    Probe middle = probe(search, half, high.record);
    if (isnan(middle.lag_s))
        middle = probe(search, half - 1, low.record);
    if (!isnan(middle.lag_s)) {
        find_jumps(search, low, middle);
        find_jumps(search, middle, high);
        return;
    }
    double record_s = search->file->header.record_s;
    TwEdfRun *last = &g_array_index(runs, TwEdfRun, runs->len - 1);
    TwEdfRun run = {high.record, search->file->n_records - high.record,
                    high.lag_s + high.record * record_s - search->file->origin_s};
    if (high.lag_s < low.lag_s) {
        search->runs_backwards = TRUE;
    } else if (run.start_s >
               last->start_s + (high.record - last->first_record) * record_s + search->slack_s) {
        last->n_records = high.record - last->first_record;
        g_array_append_val(runs, run);
    }
}

static gboolean find_runs(TwEdfFile *file, TwSource *source, GError **error)
{
    TwEdfRun whole = {0, file->n_records, 0};
    g_array_append_val(file->runs, whole);
    gboolean discontinuous = file->header.continuity == 'D';
    double fastest_hz = 0;
    for (guint i = 0; i < source->signals->len; i++)
        fastest_hz = fmax(fastest_hz, g_array_index(source->signals, TwSignal, i).rate_hz);

    Search search = {file, fmax(0.75 / fastest_hz, discontinuous ? 0 : CONTINUOUS_SLACK_S)};
    Probe first = probe(&search, 0, file->n_records);
    file->origin_s = isnan(first.lag_s) ? 0 : first.lag_s;
    if (fastest_hz > 0 && !isnan(first.lag_s))
        find_jumps(&search, first, probe(&search, file->n_records - 1, first.record));

    /* A jump at almost every record is a wrong clock, not a recording that was paused every second. */
    if (!discontinuous && file->runs->len > MIN(MAX_GAPS, MAX(2, file->n_records * 3 / 4))) {
        g_array_index(g_array_set_size(file->runs, 1), TwEdfRun, 0) = whole;
        search.runs_backwards = TRUE;
    }
    if (file->runs->len > MAX_GAPS)
        return tw_refuse(error, _("The file has more gaps than the limit of %d."), MAX_GAPS);
    if (search.runs_backwards || (search.has_damage && discontinuous))
        tw_warn(source->warnings, _("Some records have missing or impossible times. Each was taken to follow "
                                    "the record before it."));
    if (!discontinuous && file->runs->len > 1)
        tw_warn(source->warnings, _("The file is marked as continuous, but its times show gaps."));
    return TRUE;
}

static gboolean restore_padding(const TwAnnotation *note, TwSource *source)
{
    GArray *gaps = source->gaps;
    double clear_from_s = gaps->len > 0 ? g_array_index(gaps, TwSpan, gaps->len - 1).end_s : 0;
    TwSpan span = {note->onset_s, fmin(note->onset_s + note->duration_s, source->duration_s)};
    if (span.start_s < clear_from_s - 1e-6 || span.end_s <= span.start_s || gaps->len >= MAX_GAPS)
        return FALSE;
    if (g_str_equal(note->text, TW_EDF_GAP_TEXT))
        g_array_append_val(gaps, span);
    else if (g_str_equal(note->text, TW_EDF_END_TEXT))
        source->duration_s = span.start_s;
    else
        return FALSE;
    return TRUE;
}

static gboolean restore_padded_gaps(TwEdfFile *file, TwSource *source, GError **error)
{
    g_autoptr(GArray) notes = tw_annotations_new();
    guint unreadable = 0;
    for (gint64 record = 0; record < file->n_records; record++) {
        if (!tw_edf_file_read_notes(file, record, g_array_set_size(notes, 0), &unreadable, error))
            return FALSE;
        for (guint i = 0; i < notes->len; i++, file->n_padding_notes++) {
            if (!restore_padding(&g_array_index(notes, TwAnnotation, i), source))
                return TRUE;
        }
        if (notes->len == 0)
            break;
    }
    return TRUE;
}

gboolean tw_edf_file_find_timeline(TwEdfFile *file, gint64 file_bytes, TwSource *source, GError **error)
{
    place_data(file, file_bytes, source->warnings);
    if (!count_records(file, file_bytes, source->warnings, error) || !find_runs(file, source, error))
        return FALSE;
    for (guint i = 0; i < file->runs->len; i++) {
        const TwEdfRun *run = &g_array_index(file->runs, TwEdfRun, i);
        TwSpan gap = {source->duration_s, run->start_s};
        if (i > 0)
            g_array_append_val(source->gaps, gap);
        source->duration_s = round((run->start_s + run->n_records * file->header.record_s) * 1e9) / 1e9;
    }
    if (source->duration_s > TW_EDF_MAX_DAYS * 86400.0)
        return tw_refuse(error, _("The recording is longer than the limit of %d days."), TW_EDF_MAX_DAYS);
    gboolean padded = file->runs->len == 1 && strstr(file->header.description, TW_EDF_PADDED_WORD);
    return !padded || restore_padded_gaps(file, source, error);
}
