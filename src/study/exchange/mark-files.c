#include "study/exchange/mark-files.h"

#include "formats/file.h"
#include "recording/folder.h"
#include "runtime/warnings.h"
#include "study/exchange/mark-table.h"
#include "study/exchange/signal-files.h"

#include <glib/gi18n.h>
#include <math.h>

#define CHANNEL_SIGN "@@" /* as EDFbrowser and MNE tie an annotation to a signal */
#define SCORE_OPENING "[score "
#define NO_TEXT "-" /* an empty annotation would be read as a time stamp */

GPtrArray *tw_marks_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)tw_mark_free);
}

static char *annotation_text(const TwMark *mark)
{
    GString *text = g_string_new(mark->text);
    if (mark->score > 0)
        g_string_append_printf(text, "%s" SCORE_OPENING "%d]", text->len > 0 ? " " : "", mark->score);
    if (text->len == 0)
        g_string_append(text, NO_TEXT);
    /* A bare sign at the end keeps one within the text from being read as a channel. */
    if (mark->channel || strstr(text->str, CHANNEL_SIGN))
        g_string_append_printf(text, CHANNEL_SIGN "%s", mark->channel ? mark->channel : "");
    return g_string_free(text, FALSE);
}

GArray *tw_marks_to_annotations(const GPtrArray *marks)
{
    GArray *annotations = tw_annotations_new();
    for (guint i = 0; i < marks->len; i++) {
        const TwMark *mark = marks->pdata[i];
        g_autofree char *text = annotation_text(mark);
        tw_annotations_add(annotations, mark->onset_s, mark->duration_s, text);
    }
    return annotations;
}

TwMark *tw_mark_from_annotation(const TwAnnotation *annotation)
{
    TwMark *mark = g_new(TwMark, 1);
    *mark = (TwMark){.onset_s = annotation->onset_s,
                     .duration_s = annotation->duration_s,
                     .text = g_strdup(annotation->text)};
    char *sign = g_strrstr(mark->text, CHANNEL_SIGN);
    if (sign) {
        const char *channel = sign + strlen(CHANNEL_SIGN);
        mark->channel = *channel ? g_strdup(channel) : NULL;
        *sign = '\0';
    }
    char *opening = g_strrstr(mark->text, SCORE_OPENING);
    const char *digit = opening ? opening + strlen(SCORE_OPENING) : "";
    if (opening && *digit >= '1' && *digit <= '0' + TW_MARK_MAX_SCORE && g_str_equal(digit + 1, "]")) {
        mark->score = *digit - '0';
        *opening = '\0';
        g_strchomp(mark->text);
    }
    if (!*mark->text || g_str_equal(mark->text, NO_TEXT))
        g_clear_pointer(&mark->text, g_free);
    return mark;
}

gboolean tw_marks_save(const GPtrArray *marks, TwRecording *recording, const char *path, GPtrArray *warnings,
                       const TwProgress *progress, GError **error)
{
    if (!tw_is_recording_name(path))
        return tw_mark_table_save(marks, tw_recording_path(recording), path, error);
    g_autoptr(GArray) annotations = tw_marks_to_annotations(marks);
    return tw_signals_save(recording, NULL, path, (TwEdfOptions){.more = annotations}, warnings, progress,
                           error);
}

/* An excerpt counts from its own start. Clocks that do not overlap say nothing: one file is anonymized. */
static double clock_offset_s(TwRecording *source, TwRecording *recording, GPtrArray *warnings)
{
    GDateTime *from = tw_recording_start(source), *to = tw_recording_start(recording);
    double offset_s = from && to ? (double)g_date_time_difference(from, to) / G_USEC_PER_SEC : 0;
    if (offset_s >= -tw_recording_duration_s(source) && offset_s <= tw_recording_duration_s(recording))
        return offset_s;
    tw_warn(warnings,
            _("The file was recorded at another time. Its marks were placed by their time from the start."));
    return 0;
}

static GPtrArray *marks_of(TwRecording *recording, double offset_s, const TwProgress *progress,
                           GError **error)
{
    g_autoptr(GArray) annotations = tw_recording_annotations(recording, NULL, progress, error);
    GPtrArray *marks = annotations ? tw_marks_new() : NULL;
    for (guint i = 0; marks && i < annotations->len; i++) {
        TwMark *mark = tw_mark_from_annotation(&g_array_index(annotations, TwAnnotation, i));
        mark->onset_s += offset_s;
        g_ptr_array_add(marks, mark);
    }
    return marks;
}

static GPtrArray *load_any(const char *path, TwRecording *recording, GPtrArray *warnings,
                           const TwProgress *progress, GError **error)
{
    if (!tw_is_recording_name(path))
        return tw_mark_table_load(path, tw_recording_path(recording), warnings, error);
    g_autoptr(TwRecording) source = tw_recording_open(path, error);
    return source ? marks_of(source, clock_offset_s(source, recording, warnings), progress, error) : NULL;
}

/* Times count to the millisecond, since each format rounds them in its own way. */
static char *content_key(const TwMark *mark)
{
    g_autofree char *text = annotation_text(mark);
    return g_strdup_printf("%.0f %.0f %s", floor(1000 * mark->onset_s + 0.4321),
                           floor(1000 * mark->duration_s + 0.4321), text);
}

static void note_contents(GHashTable *seen, const GPtrArray *marks)
{
    for (guint i = 0; marks && i < marks->len; i++)
        g_hash_table_add(seen, content_key(marks->pdata[i]));
}

GPtrArray *tw_marks_load(const char *path, TwRecording *recording, const GPtrArray *present,
                         GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    g_autoptr(GPtrArray) found = load_any(path, recording, warnings, progress, error);
    g_autoptr(GPtrArray) own = found ? marks_of(recording, 0, progress, error) : NULL;
    if (!own)
        return NULL;
    if (found->len > TW_MAX_IMPORTED_MARKS) {
        g_autofree char *name = g_filename_display_name(path);
        tw_refuse(error, _("%s holds more than %d marks."), name, TW_MAX_IMPORTED_MARKS);
        return NULL;
    }
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    note_contents(seen, present);
    note_contents(seen, own);
    GPtrArray *fresh = tw_marks_new();
    for (guint i = 0; i < found->len; i++) {
        const TwMark *mark = found->pdata[i];
        g_autofree char *key = content_key(mark);
        if (g_hash_table_contains(seen, key))
            continue;
        g_ptr_array_add(fresh, tw_mark_copy(mark));
        if (mark->onset_s + mark->duration_s < 0 || mark->onset_s > tw_recording_duration_s(recording))
            tw_warn(warnings, _("Some marks lie outside the recording."));
    }
    return fresh;
}
