/* A recording read from an EDF or BDF file, a piece at a time. */
#include "formats/file.h"
#include "formats/text.h"
#include "recording/edf-file.h"
#include "recording/label.h"
#include "runtime/runtime.h"
#include "runtime/warnings.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

#define BLOCK_BYTES ((gint64)128 << 10) /* stays in the processor's cache */
#define HASHED_BYTES ((gint64)4 << 20)
#define MAX_ANNOTATIONS 2000000

typedef struct {
    double gain, offset;
} Scale;

typedef struct {
    TwEdfFile file;
    Scale *scales; /* from stored numbers to each signal's unit */
} Reader;

static gboolean name_file(const char *path, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    g_prefix_error(error, "%s: ", name);
    return FALSE;
}

TW_VECTORIZED static void decode(const guint8 *restrict bytes, guint width, gint64 count, Scale scale,
                                 float *restrict values)
{
    for (gint64 i = 0; width == 2 && i < count; i++) {
        gint16 stored;
        memcpy(&stored, bytes + 2 * i, 2);
        values[i] = GINT16_FROM_LE(stored) * scale.gain + scale.offset;
    }
    for (gint64 i = 0; width == 3 && i < count; i++) {
        gint32 stored = bytes[3 * i] | bytes[3 * i + 1] << 8 | bytes[3 * i + 2] << 16;
        values[i] = ((stored ^ 0x800000) - 0x800000) * scale.gain + scale.offset;
    }
}

typedef struct {
    const guint *signals;
    guint n_signals;
    float *const *values;
    guint8 *block;
} Request;

/* Samples `from` to `to`, counted through the file's records, go to index `at` of the values. */
static gboolean read_whole_records(const Reader *reader, const Request *request, gint64 from, gint64 to,
                                   gint64 at, GError **error)
{
    const TwEdfFile *file = &reader->file;
    gint64 size = file->header.record_bytes, width = file->header.width;
    gint64 per_record = ((const TwEdfChannel *)file->channels->pdata[request->signals[0]])->per_record;
    while (from < to) {
        gint64 record = from / per_record,
               n_records = MIN(BLOCK_BYTES / size, (to - 1) / per_record - record + 1);
        if (!tw_edf_file_read(file, file->data_offset + record * size, n_records * size, request->block,
                              error))
            return FALSE;
        for (gint64 r = 0; r < n_records; r++) {
            gint64 skip = from % per_record, count = MIN(per_record - skip, to - from);
            for (guint s = 0; s < request->n_signals; s++) {
                const TwEdfChannel *channel = file->channels->pdata[request->signals[s]];
                decode(request->block + r * size + channel->offset + skip * width, width, count,
                       reader->scales[request->signals[s]], request->values[s] + at);
            }
            from += count;
            at += count;
        }
    }
    return TRUE;
}

/* The same for large records, of which some files have only one. */
static gboolean read_parts_of_records(const Reader *reader, const Request *request, gint64 from, gint64 to,
                                      gint64 at, GError **error)
{
    const TwEdfFile *file = &reader->file;
    gint64 width = file->header.width;
    for (guint s = 0; s < request->n_signals; s++) {
        const TwEdfChannel *channel = file->channels->pdata[request->signals[s]];
        for (gint64 sample = from, count; sample < to; sample += count) {
            gint64 record = sample / channel->per_record, skip = sample % channel->per_record;
            count = MIN(MIN(channel->per_record - skip, to - sample), BLOCK_BYTES / width);
            gint64 offset = file->data_offset + record * file->header.record_bytes + channel->offset;
            if (!tw_edf_file_read(file, offset + skip * width, count * width, request->block, error))
                return FALSE;
            decode(request->block, width, count, reader->scales[request->signals[s]],
                   request->values[s] + at + (sample - from));
        }
    }
    return TRUE;
}

static void blank_gaps(const TwSource *source, const Request *request, double rate_hz, gint64 first,
                       gint64 end)
{
    for (guint g = 0; g < source->gaps->len; g++) {
        const TwSpan *gap = &g_array_index(source->gaps, TwSpan, g);
        gint64 to = MIN(llround(gap->end_s * rate_hz), end);
        for (gint64 i = MAX(llround(gap->start_s * rate_hz), first); i < to; i++) {
            for (guint s = 0; s < request->n_signals; s++)
                request->values[s][i - first] = NAN;
        }
    }
}

static gboolean read_samples(const TwSource *source, const guint *signals, guint n_signals, gint64 first,
                             gsize count, float *const *values, GError **error)
{
    const Reader *reader = source->state;
    const TwEdfFile *file = &reader->file;
    gint64 per_record = ((const TwEdfChannel *)file->channels->pdata[signals[0]])->per_record;
    for (guint s = 1; s < n_signals; s++)
        g_assert(((const TwEdfChannel *)file->channels->pdata[signals[s]])->per_record == per_record);
    double rate_hz = g_array_index(source->signals, TwSignal, signals[0]).rate_hz;
    g_autofree guint8 *block = g_malloc(BLOCK_BYTES);
    Request request = {signals, n_signals, values, block};

    gint64 end = first + (gint64)count;
    for (guint r = 0; r < file->runs->len; r++) {
        const TwEdfRun *run = &g_array_index(file->runs, TwEdfRun, r);
        gint64 begins = llround(run->start_s * rate_hz), shift = run->first_record * per_record - begins;
        if (begins >= end)
            break;
        gint64 from = MAX(first, begins), to = MIN(end, begins + run->n_records * per_record);
        gboolean small = file->header.record_bytes <= BLOCK_BYTES;
        if (from < to && !(small ? read_whole_records : read_parts_of_records)(
                             reader, &request, from + shift, to + shift, from - first, error))
            return name_file(source->path, error);
    }
    if (file->n_padding_notes > 0)
        blank_gaps(source, &request, rate_hz, first, end);
    return TRUE;
}

static GArray *read_annotations(const TwSource *source, GPtrArray *warnings, const TwProgress *progress,
                                GError **error)
{
    const TwEdfFile *file = &((const Reader *)source->state)->file;
    g_autoptr(GArray) annotations = tw_annotations_new();
    guint unreadable = 0;
    for (gint64 record = 0; file->clock && record < file->n_records; record++) {
        if (record % 1024 == 0 && !tw_progress_step(progress, (double)record / file->n_records, error))
            return NULL;
        if (!tw_edf_file_read_notes(file, record, annotations, &unreadable, error) ||
            (annotations->len > MAX_ANNOTATIONS &&
             !tw_refuse(error, _("The file has more annotations than the limit of %d."), MAX_ANNOTATIONS))) {
            name_file(source->path, error);
            return NULL;
        }
    }
    if (unreadable > 0)
        tw_warn(warnings, _("Damaged annotations were passed over: %u."), unreadable);
    g_array_remove_range(annotations, 0, MIN(file->n_padding_notes, annotations->len));
    tw_annotations_sort(annotations);
    return g_steal_pointer(&annotations);
}

static gboolean hash_file(const TwSource *source, double span_s, GChecksum *checksum, GError **error)
{
    /* The header's size, type and record count change as a file grows. */
    enum { LASTING_HEADER_BYTES = 184 };
    const TwEdfFile *file = &((const Reader *)source->state)->file;
    gint64 n_records = (gint64)fmin(file->n_records, ceil(span_s / file->header.record_s));
    gsize length = file->data_offset + MIN(n_records * file->header.record_bytes, HASHED_BYTES);
    g_autofree guchar *bytes = g_malloc(length);
    if (!tw_edf_file_read(file, 0, length, bytes, error))
        return name_file(source->path, error);
    g_checksum_update(checksum, bytes, LASTING_HEADER_BYTES);
    g_checksum_update(checksum, bytes + TW_EDF_BLOCK, length - TW_EDF_BLOCK);
    return TRUE;
}

static void free_reader(gpointer state)
{
    Reader *reader = state;
    close(reader->file.descriptor);
    tw_edf_header_clear(&reader->file.header);
    g_array_unref(reader->file.runs);
    g_ptr_array_unref(reader->file.channels);
    g_free(reader->scales);
    g_free(reader);
}

static Scale add_signal(TwSource *source, const TwEdfHeader *header, const TwEdfChannel *channel)
{
    double uv = tw_unit_in_uv(channel->unit), factor = uv > 0 ? uv : 1;
    double stored_limit = header->width == 2 ? 0x8000 : 0x800000;
    Scale scale = {1, 0};
    TwSignal signal = {
        .label = g_strdup(channel->label),
        .unit = uv > 0 ? g_strdup("uV") : tw_text_decode_field(channel->unit, strlen(channel->unit)),
        .rate_hz = channel->per_record / header->record_s,
        .low = -stored_limit,
        .high = stored_limit - 1,
    };
    if (fabs(signal.rate_hz - round(signal.rate_hz)) < 1e-12 * signal.rate_hz)
        signal.rate_hz = round(signal.rate_hz);
    if (channel->scaled) {
        signal.low = channel->physical_min * factor;
        signal.high = channel->physical_max * factor;
        scale.gain = (signal.high - signal.low) / (channel->digital_max - channel->digital_min);
        scale.offset = signal.low - scale.gain * channel->digital_min;
    }
    signal.step = fabs(scale.gain);
    g_array_append_val(source->signals, signal);
    return scale;
}

static void warn_about(GPtrArray *warnings, const char *sentence, const GString *labels)
{
    if (labels->len > 0)
        tw_warn(warnings, "%s %s", sentence, labels->str);
}

static void list_label(GString *labels, const char *label)
{
    if (labels->len < 60)
        g_string_append_printf(labels, "%s%s", labels->len ? ", " : "", label);
    else if (!g_str_has_suffix(labels->str, "…"))
        g_string_append(labels, "…");
}

static void check_signals(TwSource *source, const TwEdfFile *file)
{
    g_autoptr(GString) unitless = g_string_new(NULL);
    g_autoptr(GString) unscaled = g_string_new(NULL);
    g_autoptr(GString) repeated = g_string_new(NULL);
    TwElectrodeSet seen = 0;
    for (guint i = 0; i < source->signals->len; i++) {
        TwSignal *signal = &g_array_index(source->signals, TwSignal, i);
        if (signal->kind != TW_SIGNAL_OTHER && !g_str_equal(signal->unit, "uV")) {
            list_label(unitless, signal->label);
            g_free(signal->unit);
            signal->unit = g_strdup("uV");
        }
        if (!((const TwEdfChannel *)file->channels->pdata[i])->scaled)
            list_label(unscaled, signal->label);
        TwElectrodeSet bit = signal->electrode == TW_NO_ELECTRODE ? 0 : TW_ELECTRODE_BIT(signal->electrode);
        if (seen & bit)
            list_label(repeated, signal->label);
        seen |= bit;
    }
    warn_about(source->warnings, _("These signals have no known unit, so µV is a guess:"), unitless);
    warn_about(source->warnings, _("These signals have no valid range, so their size means nothing:"),
               unscaled);
    warn_about(source->warnings, _("These electrodes appear twice, and montages use the first:"), repeated);
}

static void find_signals(Reader *reader, TwSource *source)
{
    TwEdfFile *file = &reader->file;
    reader->scales = g_new(Scale, file->header.n_channels);
    for (guint i = 0; i < file->header.n_channels; i++) {
        TwEdfChannel *channel = &file->header.channels[i];
        if (channel->per_record == 0) {
            tw_warn(source->warnings, _("Signals without any samples were left out."));
        } else if (channel->is_notes) {
            file->clock = file->clock ? file->clock : channel;
        } else {
            reader->scales[file->channels->len] = add_signal(source, &file->header, channel);
            g_ptr_array_add(file->channels, channel);
        }
    }
    tw_labels_interpret((TwSignal *)source->signals->data, source->signals->len);
    check_signals(source, file);
}

static gboolean read_header(TwEdfFile *file, gint64 file_bytes, GPtrArray *warnings, GError **error)
{
    char first[TW_EDF_BLOCK];
    gsize length = MIN(file_bytes, TW_EDF_BLOCK);
    if (!tw_edf_file_read(file, 0, length, first, error))
        return FALSE;
    length = MIN((gsize)file_bytes, tw_edf_header_size(first, length));
    g_autofree char *bytes = g_malloc(length + 1);
    return tw_edf_file_read(file, 0, length, bytes, error) &&
           tw_edf_header_parse(&file->header, bytes, length, warnings, error);
}

static gboolean load(TwSource *source, GError **error)
{
    Reader *reader = source->state;
    TwEdfFile *file = &reader->file;
    struct stat status;
    if (fstat(file->descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        return tw_refuse(error, _("This is a folder or a device, not a recording."));
    if (!read_header(file, status.st_size, source->warnings, error))
        return FALSE;
    find_signals(reader, source);
    if (!tw_edf_file_find_timeline(file, status.st_size, source, error))
        return FALSE;

    const TwEdfHeader *header = &file->header;
    source->format = g_strdup_printf("%s%s", header->width == 2 ? "EDF" : "BDF",
                                     !header->continuity         ? ""
                                     : header->continuity == 'D' ? "+D"
                                                                 : "+C");
    source->patient = g_strdup(header->patient);
    source->description = g_strdup(header->description);
    source->start = header->start ? g_date_time_add_seconds(header->start, file->origin_s) : NULL;
    source->record_s = header->record_s;
    return TRUE;
}

TwRecording *tw_recording_open(const char *path, GError **error)
{
    static const TwSourceKind kind = {read_samples, read_annotations, hash_file, free_reader};
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); /* a named pipe must not hang us */
    if (descriptor < 0) {
        tw_file_fail(path, errno, error);
        return NULL;
    }
    Reader *reader = g_new0(Reader, 1);
    reader->file.descriptor = descriptor;
    reader->file.runs = g_array_new(FALSE, FALSE, sizeof(TwEdfRun));
    reader->file.channels = g_ptr_array_new();
    g_autoptr(TwSource) source = tw_source_new(&kind, reader);
    source->path = g_canonicalize_filename(path, NULL);
    if (!load(source, error)) {
        name_file(path, error);
        return NULL;
    }
    return tw_recording_new_from_source(source);
}
