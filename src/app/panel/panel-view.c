#include "app/panel/panel-view.h"

#include "app/panel/case-traces.h"
#include "app/panel/mark-bar.h"
#include "app/traces/trace-controls.h"
#include "app/traces/view-keys.h"
#include "app/train/score-bar.h"
#include "runtime/runtime.h"
#include "study/panel/protocol.h"
#include "study/store/raters.h"

#include <glib/gi18n.h>
#include <math.h>

#define TW_TYPE_PANEL_VIEW (tw_panel_view_get_type())
G_DECLARE_FINAL_TYPE(TwPanelView, tw_panel_view, TW, PANEL_VIEW, AdwBin)

struct _TwPanelView {
    AdwBin parent_instance;
    TwWorkspace *workspace;
    TwStudy *study;
    char *rater;
    GPtrArray *assignments;
    guint current;   /* their number, once past the last */
    gint64 shown_us; /* 0 while no case is on screen */

    TwCaseTraces *stage;
    TwTraceView *traces;
    TwScoreBar *score_bar;
    TwMarkBar *mark_bar;
    GtkStack *states, *bars;
    GtkLabel *question_label, *place_label, *file_label;
    GtkProgressBar *progress_bar;
    AdwBin *controls_slot, *traces_slot;
    AdwStatusPage *end_page;
};

G_DEFINE_FINAL_TYPE(TwPanelView, tw_panel_view, ADW_TYPE_BIN)

static const TwViewKey keys[] = {{"<Alt>Left|p", "panel.previous"}, {"<Alt>Right|n", "panel.next"}};

static const char *question_for(const TwAssignment *assignment)
{
    if (assignment->eeg_case->task == TW_TASK_ORGANIZATION)
        return _("How well organized is the highlighted rhythm?");
    if (assignment->phase == TW_PHASE_MARKING)
        return _("Mark each IED on the channel that shows it best");
    return assignment->phase == TW_PHASE_SCORING ? _("Is the highlighted event epileptiform?")
                                                 : _("A second look: is this event epileptiform?");
}

static void on_shown(TwPanelView *self, double time_s)
{
    const TwAssignment *assignment = self->assignments->pdata[self->current];
    if (assignment->eeg_case->task == TW_TASK_MARKING) {
        tw_mark_bar_set_stretch(self->mark_bar, assignment->eeg_case, time_s);
    } else {
        TwScale scale = (TwScale)assignment->eeg_case->task;
        tw_score_bar_set_scale(self->score_bar, scale);
        tw_score_bar_ask(self->score_bar,
                         isnan(assignment->given) ? 0 : tw_scale_round(scale, assignment->given));
    }
    gtk_widget_grab_focus(GTK_WIDGET(self->traces));
    self->shown_us = g_get_monotonic_time();
}

static void on_failed(TwPanelView *self, const GError *error)
{
    tw_workspace_show_error(self->workspace, _("This case cannot be shown"), error);
}

static gboolean is_done(TwPanelView *self, guint index)
{
    return !isnan(((TwAssignment *)self->assignments->pdata[index])->given);
}

/* The first case from `from` on, going round, that is not done; their number when all are. */
static guint next_undone(TwPanelView *self, guint from)
{
    guint count = self->assignments->len;
    for (guint step = 0; step < count; step++)
        if (!is_done(self, (from + step) % count))
            return (from + step) % count;
    return count;
}

static void show_end(TwPanelView *self)
{
    gboolean pack = tw_study_purpose(self->study) != TW_PURPOSE_OWN;
    adw_status_page_set_title(self->end_page, self->assignments->len ? _("All Done") : _("Nothing to Score"));
    adw_status_page_set_description(
        self->end_page,
        !self->assignments->len ? _("Open a panel pack from whoever runs the study.")
        : pack ? _("Your answers are saved in this file. Send it back to whoever runs the study.")
               : _("Your answers are saved in the study."));
    g_autofree char *path = g_filename_display_name(tw_study_path(self->study));
    gtk_label_set_text(self->file_label, self->assignments->len ? path : "");
    gtk_stack_set_visible_child_name(self->states, "end");
    /* One press of Space too many must not press a button here. */
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
    if (root)
        gtk_root_set_focus(root, NULL);
}

static void show_place(TwPanelView *self)
{
    guint done = 0, count = self->assignments->len;
    for (guint i = 0; i < count; i++)
        done += is_done(self, i);
    g_autofree char *place = g_strdup_printf(_("%u of %u"), self->current + 1, count);
    g_autofree char *finished = g_strdup_printf(_("%u done"), done);
    g_autofree char *whose = g_strdup_printf(_("This pack was made for %s."), self->rater);
    gboolean other = !tw_rater_equal(self->rater, tw_workspace_get_rater(self->workspace));
    g_autofree char *text = g_strjoin(" · ", place, finished, other ? whose : NULL, NULL);
    gtk_label_set_text(self->place_label, text);
    gtk_progress_bar_set_fraction(self->progress_bar, count ? (double)done / count : 0);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "panel.previous", self->current > 0);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "panel.next",
                                  self->current + 1 < count || (done == count && self->current < count));
}

static void go_to(TwPanelView *self, guint index)
{
    self->current = index;
    self->shown_us = 0;
    tw_mark_bar_set_stretch(self->mark_bar, NULL, 0);
    show_place(self);
    if (index == self->assignments->len) {
        tw_case_traces_open(self->stage, NULL, NULL);
        show_end(self);
        return;
    }
    const TwAssignment *assignment = self->assignments->pdata[index];
    gtk_label_set_text(self->question_label, question_for(assignment));
    gtk_stack_set_visible_child(self->bars, assignment->eeg_case->task == TW_TASK_MARKING
                                                ? GTK_WIDGET(self->mark_bar)
                                                : GTK_WIDGET(self->score_bar));
    gtk_stack_set_visible_child_name(self->states, "case");
    tw_case_traces_open(self->stage, self->study, assignment->eeg_case);
}

static void answer(TwPanelView *self, double value)
{
    if (!self->shown_us)
        return;
    double response_s = (double)(g_get_monotonic_time() - self->shown_us) / G_USEC_PER_SEC;
    const TwMontage *montage = tw_trace_settings_get_montage(tw_trace_view_get_settings(self->traces));
    g_autoptr(GError) error = NULL;
    if (!tw_panel_answer(self->study, self->assignments->pdata[self->current], self->rater, value, response_s,
                         montage->id, &error)) {
        tw_workspace_show_error(self->workspace, _("This was not saved"), error);
        go_to(self, self->current);
        return;
    }
    go_to(self, next_undone(self, self->current + 1));
}

static void on_scored(TwPanelView *self, int point)
{
    answer(self, point);
}

static void on_finished(TwPanelView *self, guint n_marks)
{
    answer(self, n_marks);
}

static void step(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwPanelView *self = TW_PANEL_VIEW(widget);
    go_to(self, g_str_equal(action, "panel.next") ? self->current + 1 : self->current - 1);
}

static void show_folder(GtkWidget *widget, const char *action, GVariant *parameter)
{
    g_autofree char *folder = g_path_get_dirname(tw_study_path(TW_PANEL_VIEW(widget)->study));
    g_autofree char *uri = g_filename_to_uri(folder, NULL, NULL);
    gtk_show_uri(GTK_WINDOW(gtk_widget_get_root(widget)), uri, GDK_CURRENT_TIME);
}

static void dispose(GObject *object)
{
    TwPanelView *self = TW_PANEL_VIEW(object);
    G_OBJECT_CLASS(tw_panel_view_parent_class)->dispose(object);
    g_clear_pointer(&self->assignments, g_ptr_array_unref);
    g_clear_pointer(&self->study, tw_study_unref);
    g_clear_pointer(&self->rater, g_free);
    g_clear_object(&self->workspace);
}

static void tw_panel_view_class_init(TwPanelViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/panel-view.ui");
    gtk_widget_class_bind_template_child(widget_class, TwPanelView, states);
    gtk_widget_class_bind_template_child(widget_class, TwPanelView, bars);
    gtk_widget_class_bind_template_child(widget_class, TwPanelView, question_label);
    gtk_widget_class_bind_template_child(widget_class, TwPanelView, place_label);
    gtk_widget_class_bind_template_child(widget_class, TwPanelView, file_label);
    gtk_widget_class_bind_template_child(widget_class, TwPanelView, progress_bar);
    gtk_widget_class_bind_template_child(widget_class, TwPanelView, controls_slot);
    gtk_widget_class_bind_template_child(widget_class, TwPanelView, traces_slot);
    gtk_widget_class_bind_template_child(widget_class, TwPanelView, end_page);
    gtk_widget_class_install_action(widget_class, "panel.previous", NULL, step);
    gtk_widget_class_install_action(widget_class, "panel.next", NULL, step);
    gtk_widget_class_install_action(widget_class, "panel.show-folder", NULL, show_folder);
}

static void tw_panel_view_init(TwPanelView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->stage = tw_case_traces_new();
    self->traces = tw_case_traces_get_view(self->stage);
    adw_bin_set_child(self->traces_slot, GTK_WIDGET(self->stage));
    g_signal_connect_swapped(self->stage, "shown", G_CALLBACK(on_shown), self);
    g_signal_connect_swapped(self->stage, "failed", G_CALLBACK(on_failed), self);
    adw_bin_set_child(self->controls_slot, tw_trace_controls_new(tw_trace_view_get_settings(self->traces)));
    tw_trace_view_add_keys(self->traces, GTK_WIDGET(self));
    tw_view_keys_add(GTK_WIDGET(self), keys, G_N_ELEMENTS(keys));
    self->score_bar = TW_SCORE_BAR(tw_score_bar_new(TW_SCALE_IED));
    gtk_stack_add_child(self->bars, GTK_WIDGET(self->score_bar));
    g_signal_connect_swapped(self->score_bar, "scored", G_CALLBACK(on_scored), self);
}

static GtkWidget *create(TwWorkspace *workspace, TwSessionMode mode, gboolean own_recordings)
{
    TwPanelView *self = g_object_new(TW_TYPE_PANEL_VIEW, NULL);
    self->workspace = g_object_ref(workspace);
    self->study = tw_study_ref(tw_workspace_get_study(workspace));
    if (!(self->rater = tw_panel_addressee(self->study)))
        self->rater = g_strdup(tw_workspace_get_rater(workspace));
    self->mark_bar = tw_mark_bar_new(workspace, self->study, self->rater, self->traces);
    gtk_stack_add_child(self->bars, GTK_WIDGET(self->mark_bar));
    g_signal_connect_swapped(self->mark_bar, "finished", G_CALLBACK(on_finished), self);

    g_autoptr(GError) error = NULL;
    if (!(self->assignments = tw_panel_assignments(self->study, self->rater, &error))) {
        tw_workspace_show_error(workspace, _("The study cannot be read"), error);
        self->assignments = g_ptr_array_new();
    }
    go_to(self, next_undone(self, 0));
    return GTK_WIDGET(self);
}

const TwExercise tw_panel_exercise = {
    "panel",
    N_("Panel study"),
    N_("Mark and score cases, blind to the other raters."),
    "system-users-symbolic",
    create,
};
