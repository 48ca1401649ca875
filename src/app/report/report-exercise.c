#include "app/report/report-exercise.h"

#include "app/report/report-comparison.h"
#include "app/report/report-form.h"
#include "app/shell/job.h"
#include "app/traces/canvas.h"
#include "app/traces/trace-controls.h"
#include "app/traces/trace-view.h"
#include "render/report-evidence.h"
#include "render/text.h"
#include "runtime/runtime.h"
#include "study/report/report-session.h"

#include <glib/gi18n.h>
#include <math.h>

struct _TwReportExercise {
    AdwBin parent_instance;
    TwWorkspace *workspace;
    TwStudy *study;
    TwCriteria *criteria;
    TwStoredSession *session;
    gboolean own_recordings;
    GPtrArray *answers; /* TwScore, of this session */
    guint reviewed;     /* once a test is finished, the answer being shown */
    TwReportCase *current;
    gboolean answered;
    TwItem evidence_item;
    gint64 shown_us;
    GCancellable *job;

    TwReportForm *form;
    TwTraceView *traces;
    TwTraceControls *controls;
    TwReportComparison *comparison;
    GtkStack *stack, *sides;
    AdwBin *form_bin;
    GtkLabel *position, *failure;
    GtkButton *next_button;
    GtkWidget *evidence;
    GtkDrawingArea *spectrum, *map;
};

G_DEFINE_FINAL_TYPE(TwReportExercise, tw_report_exercise, ADW_TYPE_BIN)

static gboolean is_test(const TwReportExercise *self)
{
    return self->session->mode == TW_MODE_TEST;
}

static void fail(TwReportExercise *self, const GError *error)
{
    gtk_label_set_text(self->failure, error->message);
    gtk_stack_set_visible_child_name(self->stack, "failure");
}

static void draw_spectrum(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data)
{
    TwReportExercise *self = data;
    if (self->answered && self->current->report->measured)
        tw_report_draw_spectrum(cr, theme, self->current->report, self->evidence_item, 0, 0, width, height);
}

static void draw_map(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data)
{
    TwReportExercise *self = data;
    if (self->answered && self->current->report->measured)
        tw_report_draw_map(cr, theme, self->current->report, self->evidence_item, 0, 0, width, height);
}

static void on_item_selected(TwReportExercise *self, guint item)
{
    if (!self->answered || !self->current->report->measured)
        return;
    self->evidence_item = item;
    gtk_widget_queue_draw(GTK_WIDGET(self->spectrum));
    gtk_widget_queue_draw(GTK_WIDGET(self->map));
    tw_trace_view_set_start(self->traces, tw_report_evidence_s(self->current->report, item));
}

static void show_comparison(TwReportExercise *self, const TwGrades *grades)
{
    g_autoptr(TwReport) own = tw_report_new_from_grades(grades, self->criteria);
    self->answered = TRUE;
    tw_report_comparison_show(self->comparison, own, self->current->report);
    gtk_stack_set_visible_child_name(self->sides, "comparison");
    gtk_widget_set_visible(self->evidence, TRUE);
    gtk_button_set_label(
        self->next_button,
        self->session->finished && self->reviewed + 1 == self->answers->len ? _("Finish") : _("Next Record"));
    gtk_widget_grab_focus(GTK_WIDGET(self->next_button));
}

static void show_traces(TwReportExercise *self)
{
    const GArray *starts_s = self->current->report->starts_s;
    g_autoptr(GArray) highlights = tw_highlights_new();
    /* A simulated record is all to be graded; in a real one, the segments say what is. */
    for (guint i = 0; self->current->eeg_case->origin == TW_ORIGIN_REAL && i < starts_s->len; i++)
        tw_highlights_add(highlights, &(TwHighlight){g_array_index(starts_s, double, i), TW_SEGMENT_S,
                                                     .label = _("Measured"), .kind = TW_HIGHLIGHT_ENGINE});
    TwTraceSettings *settings = tw_trace_view_get_settings(self->traces);
    tw_trace_settings_fit(settings, self->current->recording);
    tw_trace_view_show(self->traces, self->current->recording,
                       starts_s->len ? g_array_index(starts_s, double, 0) : 0);
    tw_trace_view_set_highlights(self->traces, highlights);
}

static void show_position(TwReportExercise *self)
{
    guint number = 1 + (self->session->finished ? self->reviewed : self->answers->len);
    g_autofree char *count = is_test(self)
                                 ? g_strdup_printf(_("Record %u of %u"), number, TW_REPORT_TEST_CASES)
                                 : g_strdup_printf(_("Record %u"), number);
    g_autofree char *elapsed = tw_format_elapsed(tw_recording_duration_s(self->current->recording), 0);
    g_autofree char *length =
        tw_phrase_fill(tw_language_default(), N_("Length {length}"), "length", elapsed, NULL);
    g_autofree char *text =
        g_strconcat(count, " · ", length, self->current->eeg_case->origin == TW_ORIGIN_REAL ? NULL : " · ",
                    _("Simulated"), NULL);
    gtk_label_set_text(self->position, text);
}

typedef struct {
    TwStudy *study;
    TwStoredSession session;
    guint n_done;
    gboolean own_recordings;
    char *case_id; /* of an answer to review; else NULL */
    TwReportCase *loaded;
} Loading;

static void loading_free(gpointer data)
{
    Loading *loading = data;
    tw_study_unref(loading->study);
    g_clear_pointer(&loading->loaded, tw_report_case_free);
    g_free(loading->session.rater);
    g_free(loading->case_id);
    g_free(loading);
}

static gboolean load(gpointer data, const TwProgress *progress, GError **error)
{
    Loading *loading = data;
    loading->loaded = loading->case_id
                          ? tw_report_case_open(loading->study, loading->case_id, progress, error)
                          : tw_report_case_next(loading->study, &loading->session, loading->n_done,
                                                loading->own_recordings, progress, error);
    return loading->loaded != NULL;
}

static void on_loaded(gpointer owner, gpointer data, const GError *error)
{
    TwReportExercise *self = owner;
    if (error) {
        fail(self, error);
        return;
    }
    self->answered = FALSE;
    g_clear_pointer(&self->current, tw_report_case_free);
    self->current = g_steal_pointer(&((Loading *)data)->loaded);
    self->shown_us = g_get_monotonic_time();
    gtk_stack_set_visible_child_name(self->stack, "case");
    show_traces(self);
    show_position(self);
    if (self->session->finished) {
        TwGrades grades = tw_grades_normal();
        tw_report_stored_grades(((const TwScore *)self->answers->pdata[self->reviewed])->answer,
                                self->criteria, &grades);
        show_comparison(self, &grades);
        return;
    }
    gtk_widget_set_visible(self->evidence, FALSE);
    gtk_stack_set_visible_child_name(self->sides, "form");
    gtk_button_set_label(self->next_button, is_test(self) ? _("Submit") : _("Compare"));
    tw_report_form_clear(self->form);
}

static gboolean catch_up(TwReportExercise *self, GError **error)
{
    g_clear_pointer(&self->answers, g_ptr_array_unref);
    self->answers = tw_study_list_session_scores(self->study, self->session->id, error);
    if (!self->answers)
        return FALSE;
    if (!is_test(self) || self->session->finished || self->answers->len < TW_REPORT_TEST_CASES)
        return TRUE;
    self->session->finished = TRUE;
    return tw_study_put_session(self->study, self->session, error);
}

static void load_next(TwReportExercise *self)
{
    static const TwJob job = {load, on_loaded, NULL, loading_free};
    g_autoptr(GError) error = NULL;
    if (!catch_up(self, &error)) {
        fail(self, error);
        return;
    }
    Loading *loading = g_new(Loading, 1);
    *loading = (Loading){tw_study_ref(self->study), *self->session, self->answers->len, self->own_recordings};
    loading->session.rater = g_strdup(self->session->rater);
    if (self->session->finished)
        loading->case_id = g_strdup(((const TwScore *)self->answers->pdata[self->reviewed])->case_id);
    tw_job_start(&job, self, &self->job, loading);
}

static void submit(TwReportExercise *self)
{
    TwGrades grades = tw_report_form_get_grades(self->form);
    g_autoptr(TwReport) own = tw_report_new_from_grades(&grades, self->criteria);
    g_autoptr(GError) error = NULL;
    double response_s = (double)(g_get_monotonic_time() - self->shown_us) / G_USEC_PER_SEC;
    if (!tw_report_session_answer(self->study, self->session, self->current, own, response_s, &error)) {
        tw_workspace_show_error(self->workspace, _("The report could not be saved"), error);
        return;
    }
    if (is_test(self))
        load_next(self);
    else
        show_comparison(self, &grades);
    tw_workspace_study_changed(self->workspace);
}

static void advance(TwReportExercise *self)
{
    if (self->job || !self->current || !self->answers)
        return;
    if (!self->answered) {
        if (tw_report_form_check(self->form))
            submit(self);
    } else if (self->session->finished && ++self->reviewed >= self->answers->len) {
        gtk_widget_activate_action(GTK_WIDGET(self), "train.leave", NULL);
    } else {
        load_next(self);
    }
}

static void advance_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    advance(TW_REPORT_EXERCISE(widget));
}

static GtkWidget *create(TwWorkspace *workspace, TwSessionMode mode, gboolean own_recordings)
{
    TwReportExercise *self = g_object_new(TW_TYPE_REPORT_EXERCISE, NULL);
    g_autoptr(GError) error = NULL;
    self->workspace = g_object_ref(workspace);
    self->study = tw_study_ref(tw_workspace_get_study(workspace));
    self->own_recordings = own_recordings;
    self->session = tw_report_session_resume(self->study, tw_workspace_get_rater(workspace), mode, &error);
    if (self->session)
        load_next(self);
    else
        fail(self, error);
    return GTK_WIDGET(self);
}

const TwExercise tw_exercise_report = {
    "report", N_("Background Report"), N_("Grade the 16 items of a whole record"), "tw-report-symbolic",
    create,
};

static void tw_report_exercise_dispose(GObject *object)
{
    TwReportExercise *self = TW_REPORT_EXERCISE(object);
    tw_job_cancel(&self->job);
    self->answered = FALSE;
    g_clear_object(&self->workspace);
    g_clear_pointer(&self->study, tw_study_unref);
    g_clear_pointer(&self->criteria, tw_criteria_unref);
    g_clear_pointer(&self->session, tw_stored_session_free);
    g_clear_pointer(&self->answers, g_ptr_array_unref);
    g_clear_pointer(&self->current, tw_report_case_free);
    G_OBJECT_CLASS(tw_report_exercise_parent_class)->dispose(object);
}

static void tw_report_exercise_class_init(TwReportExerciseClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = tw_report_exercise_dispose;
    g_type_ensure(TW_TYPE_TRACE_VIEW);
    g_type_ensure(TW_TYPE_TRACE_CONTROLS);
    g_type_ensure(TW_TYPE_REPORT_COMPARISON);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/report-exercise.ui");
    gtk_widget_class_bind_template_child(widget_class, TwReportExercise, traces);
    gtk_widget_class_bind_template_child(widget_class, TwReportExercise, controls);
    gtk_widget_class_bind_template_child(widget_class, TwReportExercise, comparison);
    gtk_widget_class_bind_template_child(widget_class, TwReportExercise, stack);
    gtk_widget_class_bind_template_child(widget_class, TwReportExercise, sides);
    gtk_widget_class_bind_template_child(widget_class, TwReportExercise, form_bin);
    gtk_widget_class_bind_template_child(widget_class, TwReportExercise, position);
    gtk_widget_class_bind_template_child(widget_class, TwReportExercise, failure);
    gtk_widget_class_bind_template_child(widget_class, TwReportExercise, next_button);
    gtk_widget_class_bind_template_child(widget_class, TwReportExercise, evidence);
    gtk_widget_class_bind_template_child(widget_class, TwReportExercise, spectrum);
    gtk_widget_class_bind_template_child(widget_class, TwReportExercise, map);
    gtk_widget_class_install_action(widget_class, "exercise.advance", NULL, advance_action);
}

static void tw_report_exercise_init(TwReportExercise *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->criteria = tw_criteria_load(NULL, NAN, NULL);
    self->form = TW_REPORT_FORM(tw_report_form_new(self->criteria));
    adw_bin_set_child(self->form_bin, GTK_WIDGET(self->form));
    g_signal_connect_swapped(self->form, "submitted", G_CALLBACK(advance), self);
    g_signal_connect_swapped(self->comparison, "item-selected", G_CALLBACK(on_item_selected), self);

    /* The criteria's amplitudes are against the ear. */
    TwTraceSettings *settings = tw_trace_view_get_settings(self->traces);
    g_object_set(settings, "montage", "ear", "sensitivity", 10.0, NULL);
    g_object_set(self->controls, "settings", settings, NULL);
    tw_trace_view_set_blind(self->traces, TRUE);
    tw_trace_view_add_keys(self->traces, GTK_WIDGET(self));
    tw_canvas_attach(self->spectrum, draw_spectrum, self);
    tw_canvas_attach(self->map, draw_map, self);
}
