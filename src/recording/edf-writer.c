/* The bytes are our own work, because libedflib's writer cuts annotations at 40 bytes and drops those that do
 * not fit. Its strict reader then passes judgement on every file before it takes its place. */
#include "formats/file.h"
#include "recording/edf-header.h"
#include "recording/edf-notes.h"
#include "recording/edf-plan.h"
#include "runtime/warnings.h"

#include <edflib.h>
#include <errno.h>
#include <glib/gi18n.h>
#include <math.h>

#define STAMP_BYTES 24
#define SPARE_NOTE_BYTES 60 /* other programs add annotations in place */

typedef struct {
    TwRecording *recording;
    const TwEdfOptions *options;
    const TwEdfPlan *plan;
    const char *path;
    FILE *stream;
    guint width;
    GDateTime *start;   /* NULL when unknown or withheld */
    double subsecond_s; /* of the first sample, after the header's start time */
    GPtrArray *notes;   /* GString, one annotation list each */
    guint next_note;
    gsize note_bytes; /* in each record */
    gboolean padded;
} Writer;

static void add_note(Writer *writer, double onset_s, double duration_s, const char *text)
{
    GString *list = g_string_new(NULL);
    tw_edf_notes_append(list, onset_s - writer->plan->start_s + writer->subsecond_s, duration_s, text);
    g_ptr_array_add(writer->notes, list);
}

static void add_gap_notes(Writer *writer)
{
    const TwEdfPlan *plan = writer->plan;
    double end_s = plan->start_s + plan->duration_s,
           padded_end_s = plan->start_s + plan->n_records * plan->record_s;
    guint n_gaps;
    const TwSpan *gaps = tw_recording_gaps(writer->recording, &n_gaps);
    for (guint g = 0; g < n_gaps; g++) {
        double from_s = fmax(gaps[g].start_s, plan->start_s), to_s = fmin(gaps[g].end_s, end_s);
        if (to_s > from_s)
            add_note(writer, from_s, to_s - from_s, TW_EDF_GAP_TEXT);
    }
    if (padded_end_s > end_s + 1e-6)
        add_note(writer, end_s, padded_end_s - end_s, TW_EDF_END_TEXT);
    writer->padded = writer->notes->len > 0;
}

/* An excerpt takes the annotations that touch it; one that reaches an end also takes those beyond that end.
 */
static guint add_annotations(Writer *writer, const GArray *annotations)
{
    const TwEdfPlan *plan = writer->plan;
    double from_s = plan->start_s > 0 ? fmin(plan->start_s, writer->options->start_s) : -INFINITY;
    double to_s = plan->start_s + plan->duration_s;
    if (plan->n_columns == 0 || to_s > tw_recording_duration_s(writer->recording) - 1e-6)
        to_s = INFINITY;
    guint before = writer->notes->len;
    for (guint i = 0; annotations && i < annotations->len; i++) {
        const TwAnnotation *note = &g_array_index(annotations, TwAnnotation, i);
        if (note->onset_s < to_s && (note->onset_s >= from_s || note->onset_s + note->duration_s > from_s))
            add_note(writer, note->onset_s, note->duration_s, note->text && *note->text ? note->text : "-");
    }
    return writer->notes->len - before;
}

static gboolean gather_notes(Writer *writer, GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    g_autoptr(GArray) own = writer->options->drop_own
                                ? tw_annotations_new()
                                : tw_recording_annotations(writer->recording, warnings, progress, error);
    if (!own)
        return FALSE;
    add_gap_notes(writer);
    guint n_texts = add_annotations(writer, own);
    n_texts += add_annotations(writer, writer->options->more);
    if (writer->options->anonymize && n_texts > 0)
        tw_warn(warnings, _("Annotations are free text and were kept as they are. Check them for names."));

    /* Filling records in turn wastes less than the longest list in each. */
    gsize total = 0, longest = 0;
    for (guint i = 0; i < writer->notes->len; i++) {
        total += ((GString *)writer->notes->pdata[i])->len;
        longest = MAX(longest, ((GString *)writer->notes->pdata[i])->len);
    }
    gsize needed = STAMP_BYTES + total / writer->plan->n_records + MAX(longest + 1, SPARE_NOTE_BYTES);
    writer->note_bytes = (needed + 5) / 6 * 6;
    return TRUE;
}

static void put_field(GString *header, gsize width, const char *text)
{
    g_autofree char *ascii = g_str_to_ascii(text, "C");
    const char *c = ascii;
    for (gsize i = 0; i < width; i++, c += *c != '\0')
        g_string_append_c(header, g_ascii_isprint(*c) ? *c : ' ');
}

static void put_number(GString *header, gsize width, gint64 number)
{
    g_string_append_printf(header, "%-*" G_GINT64_FORMAT, (int)width, number);
}

/* EDF+ wants four words first; a free-form field is kept behind four unknowns. */
static char *patient_field(const char *patient)
{
    g_autofree char *ascii = g_str_to_ascii(patient, "C");
    const char *form =
        "^\\S+ [MFX] (X|(0[1-9]|[12]\\d|3[01])-(JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)-\\d{4}) \\S";
    gboolean conforms = g_regex_match_simple(form, ascii, 0, 0) && strcspn(ascii, " ") < 60;
    return g_strconcat(conforms ? "" : "X X X X ", ascii, NULL);
}

static char *recording_field(const Writer *writer)
{
    g_autoptr(GString) field = g_string_new("Startdate X");
    if (writer->start) {
        g_string_printf(field, "Startdate %02d-%s-%04d", g_date_time_get_day_of_month(writer->start),
                        tw_edf_months[g_date_time_get_month(writer->start) - 1],
                        g_date_time_get_year(writer->start));
    }
    g_autofree char *ascii =
        g_str_to_ascii(writer->options->anonymize ? "" : tw_recording_description(writer->recording), "C");
    g_auto(GStrv) words = g_regex_split_simple("[^!-~]+", ascii, 0, 0);
    gboolean conforms = g_strv_length(words) >= 5 && g_str_equal(words[0], "Startdate") &&
                        strlen(words[2]) + strlen(words[3]) + strlen(words[4]) <= 42;
    g_string_append_printf(field, " %s %s %s", conforms ? words[2] : "X", conforms ? words[3] : "X",
                           conforms ? words[4] : "X");
    if (writer->padded)
        g_string_append(field, " " TW_EDF_PADDED_WORD);
    for (char **word = words + (conforms ? 5 : 0); *word; word++) {
        if (!g_str_equal(*word, TW_EDF_PADDED_WORD))
            g_string_append_printf(field, " %s", *word);
    }
    return g_strdup(field->str);
}

static void put_signal_fields(GString *header, const Writer *writer, GPtrArray *warnings)
{
    const TwEdfPlan *plan = writer->plan;
    gint32 limit = writer->width == 2 ? 0x8000 : 0x800000;
    TwEdfColumn notes = {0, 0, writer->note_bytes / writer->width, "", "-1", "1", -limit, limit - 1};
    enum {
        LABEL,
        TRANSDUCER,
        UNIT,
        LOW,
        HIGH,
        DIGITAL_MIN,
        DIGITAL_MAX,
        FILTERS,
        PER_RECORD,
        RESERVED,
        N_FIELDS
    };
    static const gsize widths[N_FIELDS] = {16, 80, 8, 8, 8, 8, 8, 80, 8, 32};
    for (int field = 0; field < N_FIELDS; field++) {
        for (guint s = 0; s <= plan->n_columns; s++) {
            const TwEdfColumn *column = s < plan->n_columns ? &plan->columns[s] : &notes;
            const char *label = s < plan->n_columns  ? tw_recording_signal(writer->recording, s)->label
                                : writer->width == 2 ? "EDF Annotations"
                                                     : "BDF Annotations";
            const char *texts[N_FIELDS] = {label, "",   column->unit, column->low, column->high,
                                           NULL,  NULL, "",           NULL,        ""};
            gint64 numbers[N_FIELDS] = {
                [DIGITAL_MIN] = column->digital_min, column->digital_max, 0, column->per_record};
            if (texts[field])
                put_field(header, widths[field], texts[field]);
            else
                put_number(header, widths[field], numbers[field]);
            if (strlen(label) > widths[LABEL] || !g_str_is_ascii(label))
                tw_warn(warnings, _("Some labels were changed to fit EDF’s 16 plain letters."));
        }
    }
}

static gboolean put_bytes(Writer *writer, const GString *bytes, GError **error)
{
    return fwrite(bytes->str, 1, bytes->len, writer->stream) == bytes->len ||
           tw_file_fail(writer->path, errno, error);
}

static gboolean write_header(Writer *writer, GPtrArray *warnings, GError **error)
{
    const TwEdfPlan *plan = writer->plan;
    g_autoptr(GString) header = g_string_new(writer->width == 2 ? "0       " : "\377BIOSEMI");
    g_autofree char *patient =
        patient_field(writer->options->anonymize ? "" : tw_recording_patient(writer->recording));
    g_autofree char *description = recording_field(writer);
    g_autofree char *start = writer->start ? g_date_time_format(writer->start, "%d.%m.%y%H.%M.%S") : NULL;
    put_field(header, 80, patient);
    put_field(header, 80, description);
    put_field(header, 16, start ? start : "01.01.8500.00.00");
    put_number(header, 8, TW_EDF_BLOCK * (plan->n_columns + 2));
    put_field(header, 44, writer->width == 2 ? "EDF+C" : "BDF+C");
    put_number(header, 8, plan->n_records);
    put_field(header, 8, plan->record_text);
    put_number(header, 4, plan->n_columns + 1);
    put_signal_fields(header, writer, warnings);
    return put_bytes(writer, header, error);
}

static void put_samples(GString *record, const TwEdfColumn *column, const float *values, guint width)
{
    gsize at = record->len;
    char *bytes = g_string_set_size(record, at + column->per_record * width)->str + at;
    double n_steps = (double)column->digital_max - column->digital_min;
    for (gint64 i = 0; i < column->per_record; i++) {
        double steps = ((isnan(values[i]) ? 0 : values[i]) - column->low_value) * column->steps_per_unit;
        guint32 stored = (guint32)(column->digital_min + (gint32)(CLAMP(steps, 0, n_steps) + 0.5));
        for (guint byte = 0; byte < width; byte++)
            *bytes++ = (char)(stored >> (8 * byte));
    }
}

static void put_notes(GString *record, Writer *writer, gint64 index)
{
    gsize end = record->len + writer->note_bytes;
    tw_edf_notes_append(record, writer->subsecond_s + index * writer->plan->record_s, 0, "");
    for (; writer->next_note < writer->notes->len; writer->next_note++) {
        const GString *list = writer->notes->pdata[writer->next_note];
        if (record->len + list->len > end)
            break;
        g_string_append_len(record, list->str, list->len);
    }
    while (record->len < end)
        g_string_append_c(record, '\0');
}

static gboolean write_records(gint64 first_record, gint64 n_records, float *const *values, gpointer data,
                              GError **error)
{
    Writer *writer = data;
    g_autoptr(GString) records = g_string_new(NULL);
    for (gint64 r = 0; r < n_records; r++) {
        for (guint s = 0; s < writer->plan->n_columns; s++) {
            const TwEdfColumn *column = &writer->plan->columns[s];
            put_samples(records, column, values[s] + r * column->per_record, writer->width);
        }
        put_notes(records, writer, first_record + r);
    }
    return put_bytes(writer, records, error);
}

gboolean tw_edf_conforms(const char *path)
{
    static GMutex lock; /* libedflib keeps its open files in one table */
    g_autofree struct edf_hdr_struct *header = g_new(struct edf_hdr_struct, 1);
    g_mutex_lock(&lock);
    gboolean conforms = edfopen_file_readonly(path, header, EDFLIB_READ_ALL_ANNOTATIONS) == 0;
    if (conforms)
        edfclose_file(header->handle);
    g_mutex_unlock(&lock);
    return conforms;
}

static gboolean write_draft(Writer *writer, const char *draft, GPtrArray *warnings,
                            const TwProgress *progress, GError **error)
{
    writer->stream = fopen(draft, "wbe");
    if (!writer->stream)
        return tw_file_fail(writer->path, errno, error);
    gboolean written =
        write_header(writer, warnings, error) &&
        tw_edf_plan_walk(writer->plan, writer->recording, write_records, writer, progress, error);
    if (fclose(writer->stream) != 0 && written)
        return tw_file_fail(writer->path, errno, error);
    if (written && !tw_edf_conforms(draft))
        tw_warn(warnings, _("Strict EDF readers may refuse the saved file."));
    return written;
}

static GDateTime *start_of(const TwRecording *recording, const TwEdfOptions *options, double offset_s)
{
    GDateTime *origin = options->anonymize ? NULL : tw_recording_start(recording);
    g_autoptr(GDateTime) start = origin ? g_date_time_add_seconds(origin, offset_s) : NULL;
    int year = start ? g_date_time_get_year(start) : 0;
    return year >= 1985 && year <= 2084 ? g_steal_pointer(&start) : NULL; /* all that the header can spell */
}

static void free_note(gpointer note)
{
    g_string_free(note, TRUE);
}

gboolean tw_edf_write(TwRecording *recording, const char *path, const TwEdfOptions *options,
                      GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    static const TwEdfOptions defaults = {0};
    options = options ? options : &defaults;
    if (tw_recording_path(recording) && tw_file_is_same(path, tw_recording_path(recording)))
        return tw_refuse(error, _("A recording is never overwritten. Choose another name."));
    TwProgress surveying = tw_progress_part(progress, 0, 0.3), writing = tw_progress_part(progress, 0.3, 1);
    TwProgress silent = tw_progress_silent(progress);
    g_auto(TwEdfPlan) plan = {0};
    g_autoptr(TwDraft) draft = tw_draft_new(path, error);
    if (!draft || !tw_edf_plan_make(&plan, recording, options, warnings, &surveying, error))
        return FALSE;

    g_autoptr(GDateTime) start = start_of(recording, options, plan.start_s);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(free_note);
    Writer writer = {recording,
                     options,
                     &plan,
                     path,
                     .width = options->bdf ? 3 : 2,
                     .start = start,
                     .subsecond_s = start ? g_date_time_get_microsecond(start) * 1e-6 : 0,
                     .notes = notes};
    return gather_notes(&writer, warnings, &silent, error) &&
           write_draft(&writer, tw_draft_path(draft), warnings, &writing, error) &&
           tw_draft_commit(draft, error);
}
