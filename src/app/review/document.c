/* The recording, and what the study remembers of it. */
#include "app/review/document-private.h"

#include "app/shell/job.h"
#include "app/shell/settings.h"
#include "runtime/warnings.h"
#include "study/store/recordings.h"

#include <glib/gi18n.h>

/* Saving waits for a pause, so that no page waits for the disk. */
#define SAVE_DELAY_MS 1500

G_DEFINE_FINAL_TYPE(TwDocument, tw_document, G_TYPE_OBJECT)

gboolean tw_document_enter_in_study(TwDocument *self, GError **error)
{
    if (!self->study)
        return tw_refuse(error, _("No study is open to keep it in."));
    g_autofree char *digest = tw_study_add_recording(self->study, self->recording, error);
    if (!digest)
        return FALSE;
    /* A file is known by its first minutes, so a young one changes its digest as it grows. */
    if (g_strcmp0(digest, self->digest) != 0) {
        if (self->marks && !tw_mark_book_move(self->marks, digest, error))
            return FALSE;
        g_free(self->digest);
        self->digest = g_steal_pointer(&digest);
        return tw_study_set_correction(self->study, self->digest, tw_recording_correction(self->recording),
                                       error);
    }
    return TRUE;
}

/* Losing the place is not worth an interruption, so failure is silent. */
static void save_position(TwDocument *self)
{
    if (!self->save_source)
        return;
    g_clear_handle_id(&self->save_source, g_source_remove);
    if (self->recording && tw_recording_path(self->recording) && tw_document_enter_in_study(self, NULL))
        tw_study_set_position(self->study, self->digest, self->start_s, NULL);
}

static gboolean on_save_due(gpointer self)
{
    save_position(self);
    return G_SOURCE_REMOVE;
}

static void save_soon(TwDocument *self)
{
    g_clear_handle_id(&self->save_source, g_source_remove);
    self->save_source = g_timeout_add(SAVE_DELAY_MS, on_save_due, self);
}

void tw_document_save(TwDocument *self)
{
    save_position(self);
    tw_trace_settings_save(self->settings);
}

static void take_recording(TwDocument *self, TwRecording *recording, TwCorrection correction)
{
    TwRecording *corrected = tw_recording_corrected(recording, correction);
    g_clear_pointer(&self->recording, tw_recording_unref);
    self->recording = corrected;
}

static void join_study(TwDocument *self)
{
    TwStudy *study = tw_workspace_get_study(self->workspace);
    if (study)
        tw_study_ref(study);
    g_clear_pointer(&self->study, tw_study_unref);
    self->study = study;
    tw_document_open_marks(self);
}

static void announce_recording(TwDocument *self)
{
    tw_document_clear_layers(self);
    g_signal_emit_by_name(self, "recording-changed");
    tw_document_show_marks(self);
    tw_document_read_annotations(self);
    g_signal_emit_by_name(self, "notices-changed");
}

void tw_document_set_recording(TwDocument *self, TwRecording *recording)
{
    save_position(self);
    g_free(self->digest);
    self->digest = tw_recording_digest(recording, NULL);
    join_study(self);
    g_autoptr(TwKnownRecording) known =
        self->study && self->digest ? tw_study_get_recording(self->study, self->digest, NULL) : NULL;
    take_recording(self, recording, known ? known->correction : tw_recording_correction(recording));
    self->start_s = known ? known->position_s : 0;
    g_ptr_array_set_size(self->warnings, 0);
    tw_warn_all(self->warnings, tw_recording_warnings(self->recording));
    tw_trace_settings_fit(self->settings, self->recording);
    tw_document_watch_file(self);
    announce_recording(self);
    save_soon(self);
}

void tw_document_set_correction(TwDocument *self, TwCorrection correction)
{
    g_autoptr(GError) error = NULL;
    take_recording(self, self->recording, correction);
    if (self->study && !(tw_document_enter_in_study(self, &error) &&
                         tw_study_set_correction(self->study, self->digest, correction, &error)))
        tw_workspace_show_error(self->workspace, _("The correction cannot be saved"), error);
    announce_recording(self);
}

void tw_document_grow(TwDocument *self, TwRecording *recording)
{
    TwCorrection correction = tw_recording_correction(self->recording);
    take_recording(self, recording, correction);
    if (correction.gain != 1 || correction.bad || (self->marks && tw_mark_book_list(self->marks)->len > 0))
        tw_document_enter_in_study(self, NULL);
    g_ptr_array_set_size(self->warnings, 0);
    tw_warn_all(self->warnings, tw_recording_warnings(self->recording));
    g_signal_emit_by_name(self, "grown");
    g_signal_emit_by_name(self, "notices-changed");
    if (!self->annotations_job)
        tw_document_read_annotations(self);
}

static void on_study_changed(TwDocument *self)
{
    if (!self->recording)
        return;
    if (self->study != tw_workspace_get_study(self->workspace)) {
        save_position(self);
        join_study(self);
    } else if (self->marks) {
        tw_mark_book_reload(self->marks, NULL);
    }
    tw_document_show_marks(self);
}

TwDocument *tw_document_new(TwWorkspace *workspace)
{
    TwDocument *self = g_object_new(TW_TYPE_DOCUMENT, NULL);
    self->workspace = g_object_ref(workspace);
    g_signal_connect_object(workspace, "study-changed", G_CALLBACK(on_study_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(tw_settings("review"), "changed::show-detections",
                            G_CALLBACK(tw_document_heed_preferences), self, G_CONNECT_SWAPPED);
    tw_document_heed_preferences(self);
    return self;
}

TwWorkspace *tw_document_get_workspace(TwDocument *self)
{
    return self->workspace;
}

TwTraceSettings *tw_document_get_settings(TwDocument *self)
{
    return self->settings;
}

TwRecording *tw_document_get_recording(TwDocument *self)
{
    return self->recording;
}

const GPtrArray *tw_document_get_warnings(TwDocument *self)
{
    return self->warnings;
}

double tw_document_get_start(TwDocument *self)
{
    return self->start_s;
}

void tw_document_set_start(TwDocument *self, double start_s)
{
    if (start_s == self->start_s)
        return;
    self->start_s = start_s;
    save_soon(self);
    g_signal_emit_by_name(self, "moved");
}

static void dispose(GObject *object)
{
    TwDocument *self = TW_DOCUMENT(object);
    tw_document_save(self);
    tw_document_stop_watching(self);
    tw_job_cancel(&self->annotations_job);
    G_OBJECT_CLASS(tw_document_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    TwDocument *self = TW_DOCUMENT(object);
    g_clear_handle_id(&self->save_source, g_source_remove);
    g_clear_pointer(&self->marks, tw_mark_book_free);
    g_clear_pointer(&self->study, tw_study_unref);
    g_clear_pointer(&self->recording, tw_recording_unref);
    g_free(self->digest);
    g_array_unref(self->layers);
    g_array_unref(self->pointed);
    g_ptr_array_unref(self->warnings);
    g_object_unref(self->settings);
    g_object_unref(self->workspace);
    G_OBJECT_CLASS(tw_document_parent_class)->finalize(object);
}

static void tw_document_class_init(TwDocumentClass *class)
{
    static const char *const plain[] = {"recording-changed", "grown", "moved", "layers-changed",
                                        "notices-changed"};
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    for (gsize i = 0; i < G_N_ELEMENTS(plain); i++)
        g_signal_new(plain[i], TW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("event-selected", TW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                 G_TYPE_STRING, G_TYPE_UINT);
    g_signal_new("highlights-changed", TW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

static void clear_layer(gpointer layer)
{
    g_array_unref(((TwLayer *)layer)->events);
}

static void tw_document_init(TwDocument *self)
{
    self->settings = tw_trace_settings_new_remembered();
    self->warnings = tw_warnings_new();
    self->pointed = tw_highlights_new();
    self->layers = g_array_new(FALSE, FALSE, sizeof(TwLayer));
    g_array_set_clear_func(self->layers, clear_layer);
}
