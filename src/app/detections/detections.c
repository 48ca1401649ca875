#include "app/detections/detections.h"

#include "app/shell/job.h"
#include "render/highlight.h"
#include "runtime/warnings.h"
#include "study/store/cases.h"

#include <glib/gi18n.h>

/* The search goes in steps, so that the list fills while it runs. */
#define STEP_S 1800.0
#define ONE_EVENT_S 0.25
#define START_DELAY_MS 400 /* the first pages are drawn and read ahead first */

struct _TwDetections {
    GObject parent_instance;
    TwDocument *document; /* owns this */
    GArray *found, *listed;
    TwVerdicts *verdicts;
    GBytes *model_file;
    TwIedModel *model;
    double threshold, searched_s, progress;
    char *notice;
    GCancellable *job;
    guint delay;
};

G_DEFINE_FINAL_TYPE(TwDetections, tw_detections, G_TYPE_OBJECT)

typedef struct {
    TwRecording *recording;
    TwIedModel *model;
    TwSpan span;
    GArray *found;
    GPtrArray *warnings;
} Step;

static void continue_search(TwDetections *self);

static void show_layer(TwDetections *self)
{
    static const char *const signs[] = {"", "✓ ", "✗ "};
    g_autoptr(GArray) layer = tw_highlights_new();
    for (guint i = 0; i < self->listed->len; i++) {
        const TwIedDetection *found = &g_array_index(self->listed, TwIedDetection, i);
        g_autofree char *label =
            g_strdup_printf("%s%.1f", signs[tw_detections_verdict(self, i)], found->score.score);
        tw_highlights_add(layer, &(TwHighlight){found->span.start_s, found->span.end_s - found->span.start_s,
                                                found->channel, label, TW_HIGHLIGHT_ENGINE, .id = i});
    }
    if (layer->len || tw_document_get_layer(self->document, TW_DETECTIONS_LAYER))
        tw_document_set_layer(self->document, TW_DETECTIONS_LAYER, layer->len ? layer : NULL);
}

static void relist(TwDetections *self)
{
    g_array_set_size(self->listed, 0);
    for (guint i = 0; i < self->found->len; i++)
        if (g_array_index(self->found, TwIedDetection, i).score.score >= self->threshold)
            g_array_append_val(self->listed, g_array_index(self->found, TwIedDetection, i));
    show_layer(self);
    g_signal_emit_by_name(self, "changed");
}

static gboolean search_step(gpointer data, const TwProgress *progress, GError **error)
{
    Step *step = data;
    step->found = tw_ied_detect(step->recording, step->model, &step->span, TW_DETECTIONS_LOWEST,
                                step->warnings, progress, error);
    return step->found != NULL;
}

/* A discharge at the seam of two steps is found by both. */
static void append_found(GArray *found, const GArray *more)
{
    for (guint i = 0; i < more->len; i++) {
        const TwIedDetection *next = &g_array_index(more, TwIedDetection, i);
        TwIedDetection *last = found->len ? &g_array_index(found, TwIedDetection, found->len - 1) : NULL;
        if (!last || next->time_s - last->time_s >= ONE_EVENT_S)
            g_array_append_val(found, *next);
        else if (next->score.unbounded > last->score.unbounded)
            *last = *next;
    }
}

static void set_notice(TwDetections *self, const char *notice)
{
    g_free(self->notice);
    self->notice = g_strdup(notice);
}

static void step_done(gpointer owner, gpointer data, const GError *error)
{
    TwDetections *self = owner;
    Step *step = data;
    if (error) {
        set_notice(self, error->message);
        self->progress = 1;
        g_signal_emit_by_name(self, "status");
        return;
    }
    if (step->warnings->len)
        set_notice(self, g_ptr_array_index(step->warnings, 0));
    self->searched_s = step->span.end_s;
    append_found(self->found, step->found);
    if (step->found->len)
        relist(self);
    continue_search(self);
}

static void free_step(gpointer data)
{
    Step *step = data;
    tw_recording_unref(step->recording);
    tw_ied_model_unref(step->model);
    g_clear_pointer(&step->found, g_array_unref);
    g_ptr_array_unref(step->warnings);
    g_free(step);
}

static void continue_search(TwDetections *self)
{
    static const TwJob job = {search_step, step_done, NULL, free_step, .alone = TRUE};
    TwRecording *recording = tw_document_get_recording(self->document);
    double end_s = recording ? tw_recording_duration_s(recording) - TW_IED_MARGIN_S : 0;
    self->progress = self->searched_s < end_s ? self->searched_s / end_s : 1;
    if (self->progress < 1 && !self->job) {
        Step step = {tw_recording_ref(recording),
                     tw_ied_model_ref(self->model),
                     {self->searched_s, MIN(self->searched_s + STEP_S, end_s)},
                     NULL,
                     tw_warnings_new()};
        tw_job_start(&job, self, &self->job, g_memdup2(&step, sizeof step));
    }
    g_signal_emit_by_name(self, "status");
}

/* Takes the study's model and verdicts. Returns whether the model is another. */
static gboolean read_study(TwDetections *self)
{
    TwRecording *recording = tw_document_get_recording(self->document);
    TwStudy *study = tw_workspace_get_study(tw_document_get_workspace(self->document));
    g_clear_pointer(&self->verdicts, tw_verdicts_free);
    self->verdicts = tw_verdicts_load(study, recording);

    g_autoptr(GBytes) file = study ? tw_study_get_model(study, TW_TASK_IED) : NULL;
    if (file && self->model_file ? g_bytes_equal(file, self->model_file) : file == self->model_file)
        return FALSE;
    g_autoptr(GError) error = NULL;
    g_clear_pointer(&self->model, tw_ied_model_unref);
    g_clear_pointer(&self->model_file, g_bytes_unref);
    if (file && !(self->model = tw_ied_model_parse(file, tw_study_path(study), &error)))
        set_notice(self, error->message);
    self->model_file = g_steal_pointer(&file);
    return TRUE;
}

static void begin_search(gpointer data)
{
    TwDetections *self = data;
    self->delay = 0;
    read_study(self);
    continue_search(self);
}

static void restart(TwDetections *self)
{
    gboolean open = tw_document_get_recording(self->document) != NULL;
    tw_job_cancel(&self->job);
    g_clear_handle_id(&self->delay, g_source_remove);
    g_array_set_size(self->found, 0);
    set_notice(self, "");
    self->searched_s = 0;
    self->progress = open ? 0 : 1;
    relist(self);
    if (open)
        self->delay = g_timeout_add_once(START_DELAY_MS, begin_search, self);
}

static void on_grown(TwDetections *self)
{
    if (!self->delay)
        continue_search(self);
}

static void on_study_changed(TwDetections *self)
{
    if (self->delay || !tw_document_get_recording(self->document))
        return;
    if (read_study(self)) {
        restart(self);
        return;
    }
    show_layer(self);
    g_signal_emit_by_name(self, "status");
}

const GArray *tw_detections_list(TwDetections *self)
{
    return self->listed;
}
TwIedModel *tw_detections_model(TwDetections *self)
{
    return self->model;
}
double tw_detections_progress(TwDetections *self)
{
    return self->progress;
}
const char *tw_detections_notice(TwDetections *self)
{
    return self->notice;
}

void tw_detections_set_threshold(TwDetections *self, double threshold)
{
    self->threshold = threshold;
    relist(self);
}

TwVerdict tw_detections_verdict(TwDetections *self, guint index)
{
    return tw_verdicts_get(self->verdicts, &g_array_index(self->listed, TwIedDetection, index));
}

static gboolean store_verdicts(TwDetections *self, const guint *indices, guint count, TwVerdict verdict,
                               GError **error)
{
    TwWorkspace *workspace = tw_document_get_workspace(self->document);
    TwStudy *study = tw_workspace_get_study(workspace);
    if (!study)
        return tw_refuse(error, _("No study is open."));
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    for (guint i = 0; transaction && i < count; i++)
        if (!tw_verdicts_set(self->verdicts, &g_array_index(self->listed, TwIedDetection, indices[i]),
                             verdict, tw_workspace_get_rater(workspace), error))
            return FALSE;
    return transaction && tw_transaction_commit(transaction, error);
}

gboolean tw_detections_judge(TwDetections *self, const guint *indices, guint count, TwVerdict verdict,
                             GError **error)
{
    gboolean stored = store_verdicts(self, indices, count, verdict, error);
    if (!stored)
        on_study_changed(self);
    show_layer(self);
    g_signal_emit_by_name(self, "status");
    return stored;
}

static void finalize(GObject *object)
{
    TwDetections *self = TW_DETECTIONS(object);
    tw_job_cancel(&self->job);
    g_clear_handle_id(&self->delay, g_source_remove);
    g_array_unref(self->found);
    g_array_unref(self->listed);
    g_clear_pointer(&self->verdicts, tw_verdicts_free);
    g_clear_pointer(&self->model_file, g_bytes_unref);
    tw_ied_model_unref(self->model);
    g_free(self->notice);
    G_OBJECT_CLASS(tw_detections_parent_class)->finalize(object);
}

static void tw_detections_class_init(TwDetectionsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", TW_TYPE_DETECTIONS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("status", TW_TYPE_DETECTIONS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void tw_detections_init(TwDetections *self)
{
    self->found = g_array_new(FALSE, FALSE, sizeof(TwIedDetection));
    self->listed = g_array_new(FALSE, FALSE, sizeof(TwIedDetection));
    self->threshold = TW_IED_THRESHOLD;
}

TwDetections *tw_detections_of(TwDocument *document)
{
    TwDetections *self = g_object_get_data(G_OBJECT(document), TW_DETECTIONS_LAYER);
    if (self)
        return self;
    self = g_object_new(TW_TYPE_DETECTIONS, NULL);
    self->document = document;
    g_object_set_data_full(G_OBJECT(document), TW_DETECTIONS_LAYER, self, g_object_unref);
    g_signal_connect_object(document, "recording-changed", G_CALLBACK(restart), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "grown", G_CALLBACK(on_grown), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(tw_document_get_workspace(document), "study-changed",
                            G_CALLBACK(on_study_changed), self, G_CONNECT_SWAPPED);
    restart(self);
    return self;
}
