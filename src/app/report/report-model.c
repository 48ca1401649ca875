#include "app/report/report-model.h"

#include "app/shell/job.h"
#include "app/shell/settings.h"
#include "runtime/order.h"
#include "runtime/warnings.h"
#include "study/report/report-edits.h"
#include "study/store/recordings.h"

#include <glib/gi18n.h>
#include <math.h>

struct _TwReportModel {
    GObject parent_instance;
    TwDocument *document;
    TwReport *report;
    char *failure;
    char *criteria_path;
    GFileMonitor *criteria_monitor;
    TwReportEdits edits;
    gboolean edits_loaded;
    gboolean keeps_edits; /* FALSE when the study's note could not be read, and so must not be replaced */
    GArray *swapped_out;  /* double */
    double assessed_s;    /* the recording's length when it was last assessed */
    GCancellable *job;
};

G_DEFINE_FINAL_TYPE(TwReportModel, tw_report_model, G_TYPE_OBJECT)

static guint changed_signal;

typedef struct {
    TwRecording *recording;
    TwStudy *study; /* when the edits are still to be loaded */
    char *criteria_path;
    TwReportEdits edits;
    GError *edits_error;
    TwReport *report;
} Assessment;

static void assessment_free(gpointer data)
{
    Assessment *assessment = data;
    tw_recording_unref(assessment->recording);
    g_clear_pointer(&assessment->study, tw_study_unref);
    g_clear_pointer(&assessment->report, tw_report_free);
    g_clear_error(&assessment->edits_error);
    g_free(assessment->criteria_path);
    g_free(assessment);
}

static gboolean assess(gpointer data, const TwProgress *progress, GError **error)
{
    Assessment *assessment = data;
    TwReportEdits *edits = &assessment->edits;
    g_autofree char *digest =
        assessment->study ? tw_recording_digest(assessment->recording, &assessment->edits_error) : NULL;
    if (digest)
        tw_report_edits_load(assessment->study, digest, edits, &assessment->edits_error);
    g_autoptr(GArray) starts_s = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < edits->n_segments; i++)
        if (tw_recording_covers(assessment->recording, edits->starts_s[i], edits->starts_s[i] + TW_SEGMENT_S))
            g_array_append_val(starts_s, edits->starts_s[i]);
    g_autoptr(TwCriteria) criteria = tw_criteria_load(assessment->criteria_path, edits->age_years, error);
    if (criteria)
        assessment->report = tw_report_new(assessment->recording, criteria, starts_s, progress, error);
    return assessment->report != NULL;
}

static void on_grown(TwReportModel *self);

static void on_assessed(gpointer owner, gpointer data, const GError *error)
{
    TwReportModel *self = owner;
    Assessment *assessment = data;
    if (!self->edits_loaded) {
        self->edits = assessment->edits;
        self->edits_loaded = TRUE;
        self->keeps_edits = !assessment->edits_error;
        if (assessment->edits_error)
            tw_workspace_show_error(tw_document_get_workspace(self->document),
                                    _("Your changes to this report could not be read"),
                                    assessment->edits_error);
    }
    g_clear_pointer(&self->report, tw_report_free);
    g_free(self->failure);
    self->failure = error ? g_strdup(error->message) : NULL;
    self->report = g_steal_pointer(&assessment->report);
    if (self->report)
        tw_report_overrule(self->report, &self->edits.grades);
    g_signal_emit(self, changed_signal, 0);
    on_grown(self);
}

static void reassess(TwReportModel *self)
{
    static const TwJob job = {assess, on_assessed, NULL, assessment_free, .idle = TRUE};
    TwRecording *recording = tw_document_get_recording(self->document);
    if (!recording) {
        tw_job_cancel(&self->job);
        return;
    }
    TwStudy *study =
        self->edits_loaded ? NULL : tw_workspace_get_study(tw_document_get_workspace(self->document));
    Assessment *assessment = g_new(Assessment, 1);
    *assessment = (Assessment){tw_recording_ref(recording), study ? tw_study_ref(study) : NULL,
                               g_strdup(self->criteria_path), self->edits};
    self->assessed_s = tw_recording_duration_s(recording);
    tw_job_start(&job, self, &self->job, assessment);
}

static void on_recording_changed(TwReportModel *self)
{
    g_clear_pointer(&self->report, tw_report_free);
    g_clear_pointer(&self->failure, g_free);
    g_array_set_size(self->swapped_out, 0);
    self->edits = tw_report_edits_none();
    self->edits_loaded = FALSE;
    reassess(self);
    g_signal_emit(self, changed_signal, 0);
}

/* A running job is left to finish, or a file that grows fast would never get a report. */
static void on_grown(TwReportModel *self)
{
    TwRecording *recording = tw_document_get_recording(self->document);
    if (!self->job && recording &&
        floor(tw_recording_duration_s(recording) / TW_SEGMENT_S) != floor(self->assessed_s / TW_SEGMENT_S))
        reassess(self);
}

static void save_edits(TwReportModel *self)
{
    TwWorkspace *workspace = tw_document_get_workspace(self->document);
    TwStudy *study = tw_workspace_get_study(workspace);
    if (!study || !self->keeps_edits)
        return;
    g_autoptr(GError) error = NULL;
    g_autofree char *digest =
        tw_study_add_recording(study, tw_document_get_recording(self->document), &error);
    if (!digest || !tw_report_edits_save(study, digest, &self->edits, &error))
        tw_workspace_show_error(workspace, _("Your change could not be saved"), error);
}

static void on_criteria_file_changed(TwReportModel *self, GFile *file, GFile *other, GFileMonitorEvent event)
{
    if (event == G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT)
        reassess(self);
}

static void watch_criteria(TwReportModel *self, const char *path)
{
    g_free(self->criteria_path);
    self->criteria_path = path && *path ? g_strdup(path) : NULL;
    g_clear_object(&self->criteria_monitor);
    g_autoptr(GFile) file = self->criteria_path ? g_file_new_for_path(path) : NULL;
    self->criteria_monitor = file ? g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL) : NULL;
    if (self->criteria_monitor)
        g_signal_connect_object(self->criteria_monitor, "changed", G_CALLBACK(on_criteria_file_changed), self,
                                G_CONNECT_SWAPPED);
}

TwReportModel *tw_report_model_new(TwDocument *document)
{
    TwReportModel *self = g_object_new(TW_TYPE_REPORT_MODEL, NULL);
    self->document = g_object_ref(document);
    g_autoptr(GVariant) path = g_settings_get_value(tw_settings("report"), "criteria");
    watch_criteria(self, g_variant_get_bytestring(path));
    g_signal_connect_object(document, "recording-changed", G_CALLBACK(on_recording_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "grown", G_CALLBACK(on_grown), self, G_CONNECT_SWAPPED);
    on_recording_changed(self);
    return self;
}

TwDocument *tw_report_model_get_document(TwReportModel *self)
{
    return self->document;
}

const TwReport *tw_report_model_get_report(TwReportModel *self)
{
    return self->report;
}

const char *tw_report_model_get_failure(TwReportModel *self)
{
    return self->failure;
}

TwLanguage tw_report_model_get_language(TwReportModel *self)
{
    TwLanguage language = tw_language_default();
    g_autofree char *code = g_settings_get_string(tw_settings("report"), "language");
    tw_language_from_code(code, &language);
    return language;
}

void tw_report_model_set_language(TwReportModel *self, TwLanguage language)
{
    g_settings_set_string(tw_settings("report"), "language", tw_language_code(language));
    g_signal_emit(self, changed_signal, 0);
}

const char *tw_report_model_get_criteria_path(TwReportModel *self)
{
    return self->criteria_path;
}

void tw_report_model_set_criteria_path(TwReportModel *self, const char *path)
{
    g_settings_set_value(tw_settings("report"), "criteria", g_variant_new_bytestring(path ? path : ""));
    watch_criteria(self, path);
    reassess(self);
}

double tw_report_model_get_age(TwReportModel *self)
{
    return self->edits.age_years;
}

void tw_report_model_set_age(TwReportModel *self, double age_years)
{
    if (!self->report)
        return;
    self->edits.age_years = age_years;
    save_edits(self);
    reassess(self);
}

void tw_report_model_overrule(TwReportModel *self, TwItem item, const TwItemGrade *grade)
{
    if (!self->report)
        return;
    const TwItemGrade *found = &self->report->found.items[item];
    gboolean differs =
        grade && (found->status != TW_ASSESSED || grade->score != found->score ||
                  (grade->score && (grade->side != found->side || grade->electrodes != found->electrodes)));
    self->edits.grades.items[item] =
        differs ? (TwItemGrade){TW_ASSESSED, grade->score, NAN, grade->side, grade->electrodes, NULL, TRUE}
                : tw_grades_normal().items[item];
    tw_report_overrule(self->report, &self->edits.grades);
    save_edits(self);
    g_signal_emit(self, changed_signal, 0);
}

static gboolean overlaps(const GArray *starts_s, double start_s, guint except)
{
    for (guint i = 0; i < starts_s->len; i++)
        if (i != except && fabs(g_array_index(starts_s, double, i) - start_s) < TW_SEGMENT_S - 1e-6)
            return TRUE;
    return FALSE;
}

static double next_cleanest_s(TwReportModel *self)
{
    const TwSegment *best = NULL;
    for (guint i = 0; i < self->report->examined->len; i++) {
        const TwSegment *segment = &g_array_index(self->report->examined, TwSegment, i);
        if (isfinite(segment->cost) && (!best || segment->cost < best->cost) &&
            !overlaps(self->report->starts_s, segment->start_s, G_MAXUINT) &&
            !overlaps(self->swapped_out, segment->start_s, G_MAXUINT))
            best = segment;
    }
    return best ? best->start_s : NAN;
}

gboolean tw_report_model_swap(TwReportModel *self, guint index, double start_s, GError **error)
{
    const GArray *starts_s = self->report->starts_s;
    start_s = isnan(start_s) ? next_cleanest_s(self) : start_s;
    if (isnan(start_s))
        return tw_refuse(error, _("There is no other segment left to try."));
    if (!tw_recording_covers(tw_document_get_recording(self->document), start_s, start_s + TW_SEGMENT_S))
        return tw_refuse(error, _("The page does not begin with 5 s of signal."));
    if (overlaps(starts_s, start_s, index))
        return tw_refuse(error, _("That would overlap another of the segments."));

    TwReportEdits *edits = &self->edits;
    edits->n_segments = MIN(starts_s->len, TW_EDITS_MAX_SEGMENTS);
    memcpy(edits->starts_s, starts_s->data, edits->n_segments * sizeof(double));
    g_array_append_val(self->swapped_out, edits->starts_s[index]);
    edits->starts_s[index] = start_s;
    qsort(edits->starts_s, edits->n_segments, sizeof(double), tw_compare_doubles);
    save_edits(self);
    reassess(self);
    tw_document_go_to(self->document, start_s, TW_SEGMENT_S, NULL);
    return TRUE;
}

gboolean tw_report_model_is_edited(TwReportModel *self)
{
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        if (self->edits.grades.items[item].overruled)
            return TRUE;
    return self->edits.n_segments > 0;
}

void tw_report_model_reset(TwReportModel *self)
{
    self->edits.n_segments = 0;
    self->edits.grades = tw_grades_normal();
    g_array_set_size(self->swapped_out, 0);
    save_edits(self);
    reassess(self);
}

static void tw_report_model_dispose(GObject *object)
{
    TwReportModel *self = TW_REPORT_MODEL(object);
    tw_job_cancel(&self->job);
    g_clear_object(&self->criteria_monitor);
    g_clear_object(&self->document);
    g_clear_pointer(&self->report, tw_report_free);
    g_clear_pointer(&self->failure, g_free);
    g_clear_pointer(&self->criteria_path, g_free);
    g_clear_pointer(&self->swapped_out, g_array_unref);
    G_OBJECT_CLASS(tw_report_model_parent_class)->dispose(object);
}

static void tw_report_model_class_init(TwReportModelClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = tw_report_model_dispose;
    changed_signal =
        g_signal_new("changed", TW_TYPE_REPORT_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void tw_report_model_init(TwReportModel *self)
{
    self->swapped_out = g_array_new(FALSE, FALSE, sizeof(double));
}
