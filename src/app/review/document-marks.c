/* The document's own two layers: the readers' marks and the file's annotations. */
#include "app/review/document-private.h"

#include "app/shell/job.h"
#include "render/annotations.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

typedef struct {
    TwRecording *recording;
    GPtrArray *warnings;
    GArray *highlights;
} Reading;

void tw_document_open_marks(TwDocument *self)
{
    g_autoptr(GError) error = NULL;
    g_clear_pointer(&self->marks, tw_mark_book_free);
    if (self->study && self->digest)
        self->marks = tw_mark_book_open(self->study, self->digest, &error);
    if (error)
        tw_workspace_show_error(self->workspace, _("The marks cannot be read"), error);
}

GPtrArray *tw_document_get_marks(TwDocument *self)
{
    return self->marks ? tw_mark_book_list(self->marks) : NULL;
}

void tw_document_show_marks(TwDocument *self)
{
    g_autoptr(GArray) layer = self->marks ? tw_highlights_from_marks(tw_mark_book_list(self->marks)) : NULL;
    tw_document_set_layer(self, TW_LAYER_MARKS, layer);
}

const TwMark *tw_document_get_selected_mark(TwDocument *self)
{
    int index = tw_document_get_selected(self, TW_LAYER_MARKS);
    GPtrArray *marks = tw_document_get_marks(self);
    return marks && index >= 0 && (guint)index < marks->len ? marks->pdata[index] : NULL;
}

static gboolean finish_change(TwDocument *self, const GError *error)
{
    tw_document_show_marks(self);
    if (error)
        tw_workspace_show_error(self->workspace, _("The marks cannot be saved"), error);
    return !error;
}

gboolean tw_document_put_marks(TwDocument *self, TwMark *const *marks, guint n_marks)
{
    g_autoptr(GError) error = NULL;
    if (!self->marks)
        tw_refuse(&error, _("No study is open to keep it in."));
    else if (tw_document_enter_in_study(self, &error))
        tw_mark_book_put(self->marks, marks, n_marks, &error);
    if (!finish_change(self, error))
        return FALSE;
    GPtrArray *all = tw_document_get_marks(self);
    for (guint i = 0; n_marks == 1 && i < all->len; i++) {
        if (g_str_equal(((TwMark *)all->pdata[i])->id, marks[0]->id)) {
            tw_document_select_in_place(self, TW_LAYER_MARKS, i);
            break;
        }
    }
    return TRUE;
}

void tw_document_remove_mark(TwDocument *self, const char *id)
{
    g_autoptr(GError) error = NULL;
    if (self->marks)
        tw_mark_book_remove(self->marks, id, &error);
    finish_change(self, error);
}

gboolean tw_document_can_undo(TwDocument *self, int direction)
{
    return self->marks && tw_mark_book_can_step(self->marks, direction);
}

void tw_document_undo(TwDocument *self, int direction)
{
    g_autoptr(GError) error = NULL;
    double onset_s = 0;
    if (tw_document_can_undo(self, direction) && tw_mark_book_step(self->marks, direction, &onset_s, &error))
        tw_document_reveal(self, onset_s, 0);
    finish_change(self, error);
}

static gboolean read_annotations(gpointer data, const TwProgress *progress, GError **error)
{
    Reading *reading = data;
    g_autoptr(GArray) annotations =
        tw_recording_annotations(reading->recording, reading->warnings, progress, error);
    reading->highlights = annotations ? tw_highlights_from_annotations(annotations) : NULL;
    return annotations != NULL;
}

static void on_annotations_read(gpointer owner, gpointer data, const GError *error)
{
    TwDocument *self = owner;
    const Reading *reading = data;
    guint n_warnings = self->warnings->len;
    tw_warn_all(self->warnings, reading->warnings);
    if (error)
        tw_warn(self->warnings, "%s", error->message);
    else if (reading->highlights->len > 0)
        tw_document_set_layer(self, TW_LAYER_ANNOTATIONS, reading->highlights);
    if (self->warnings->len > n_warnings)
        g_signal_emit_by_name(self, "notices-changed");
}

static void free_reading(gpointer data)
{
    Reading *reading = data;
    tw_recording_unref(reading->recording);
    g_ptr_array_unref(reading->warnings);
    g_clear_pointer(&reading->highlights, g_array_unref);
    g_free(reading);
}

void tw_document_read_annotations(TwDocument *self)
{
    static const TwJob job = {
        .work = read_annotations, .done = on_annotations_read, .free_data = free_reading, .idle = TRUE};
    Reading *reading = g_new(Reading, 1);
    *reading = (Reading){tw_recording_ref(self->recording), tw_warnings_new(), NULL};
    tw_job_start(&job, self, &self->annotations_job, reading);
}
