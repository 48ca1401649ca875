#include "app/train/case-window.h"

#include "app/lessons/lessons.h"
#include "app/shell/job.h"
#include "app/traces/trace-controls.h"
#include "app/train/case-stage.h"
#include "app/train/feedback.h"
#include "runtime/runtime.h"
#include "study/store/scores.h"

#include <glib/gi18n.h>
#include <math.h>

#define TW_TYPE_CASE_WINDOW (tw_case_window_get_type())
G_DECLARE_FINAL_TYPE(TwCaseWindow, tw_case_window, TW, CASE_WINDOW, AdwWindow)

struct _TwCaseWindow {
    AdwWindow parent_instance;
    TwCaseStage *stage;
    TwFeedback *feedback;
    GtkWidget *controls;
    TwWorkspace *workspace;
    GCancellable *opening;
};

G_DEFINE_FINAL_TYPE(TwCaseWindow, tw_case_window, ADW_TYPE_WINDOW)

typedef struct {
    TwStudy *study;
    char *rater, *case_id;
    double score;
    TwShownCase *shown;
} Opening;

static void opening_free(gpointer data)
{
    Opening *opening = data;
    tw_study_unref(opening->study);
    g_free(opening->rater);
    g_free(opening->case_id);
    g_clear_pointer(&opening->shown, tw_shown_case_unref);
    g_free(opening);
}

static double standing_score(const Opening *opening, TwTask task)
{
    g_autoptr(GPtrArray) scores = tw_study_list_standing_scores(opening->study, task, opening->rater, NULL);
    for (guint i = 0; scores && i < scores->len; i++) {
        const TwScore *score = scores->pdata[i];
        if (g_str_equal(score->case_id, opening->case_id))
            return score->value;
    }
    return NAN;
}

static gboolean open_case(gpointer data, const TwProgress *progress G_GNUC_UNUSED, GError **error)
{
    Opening *opening = data;
    g_autoptr(TwCase) eeg_case = tw_study_get_case(opening->study, opening->case_id, error);
    g_autoptr(TwEngine) engine = eeg_case ? tw_engine_for_study(opening->study, error) : NULL;
    if (!engine)
        return FALSE;
    if (isnan(opening->score))
        opening->score = standing_score(opening, eeg_case->task);
    opening->shown = tw_shown_case_open(opening->study, engine, eeg_case, opening->rater, error);
    return opening->shown != NULL;
}

static void on_opened(gpointer owner, gpointer data, const GError *error)
{
    TwCaseWindow *self = owner;
    Opening *opening = data;
    if (error) {
        tw_workspace_show_error(self->workspace, _("Could Not Open the Case"), error);
        gtk_window_destroy(GTK_WINDOW(self));
        return;
    }
    tw_case_stage_show(self->stage, opening->shown);
    if (opening->shown->answer.standard.source == TW_STANDARD_NONE)
        return;
    tw_case_stage_reveal(self->stage);
    tw_feedback_show(self->feedback, opening->shown, opening->score, FALSE);
}

static void show_lesson(GtkWidget *widget, const char *action G_GNUC_UNUSED,
                        GVariant *parameter G_GNUC_UNUSED)
{
    tw_lessons_show(widget, tw_feedback_lesson(TW_CASE_WINDOW(widget)->feedback));
}

static void tw_case_window_init(TwCaseWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_object_set(self->controls, "settings", tw_case_stage_get_settings(self->stage), NULL);
    tw_case_stage_add_keys(self->stage, adw_window_get_content(ADW_WINDOW(self)));
    tw_feedback_clear(self->feedback);
}

static void tw_case_window_dispose(GObject *object)
{
    TwCaseWindow *self = TW_CASE_WINDOW(object);
    tw_job_cancel(&self->opening);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(tw_case_window_parent_class)->dispose(object);
}

static void tw_case_window_class_init(TwCaseWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = tw_case_window_dispose;
    g_type_ensure(TW_TYPE_CASE_STAGE);
    g_type_ensure(TW_TYPE_FEEDBACK);
    g_type_ensure(TW_TYPE_TRACE_CONTROLS);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/case-window.ui");
    gtk_widget_class_bind_template_child(widget_class, TwCaseWindow, stage);
    gtk_widget_class_bind_template_child(widget_class, TwCaseWindow, feedback);
    gtk_widget_class_bind_template_child(widget_class, TwCaseWindow, controls);
    gtk_widget_class_install_action(widget_class, "case.lesson", NULL, show_lesson);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_l, 0, "case.lesson", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

void tw_case_window_show_score(GtkWidget *parent, TwWorkspace *workspace, const char *case_id, double score)
{
    static const TwJob job = {.work = open_case, .done = on_opened, .free_data = opening_free};
    TwStudy *study = tw_workspace_get_study(workspace);
    if (!study)
        return;
    GtkWidget *root = GTK_WIDGET(gtk_widget_get_root(parent));
    TwCaseWindow *self = g_object_new(TW_TYPE_CASE_WINDOW, "transient-for", root, "default-width",
                                      MAX(gtk_widget_get_width(root) - 60, 1000), "default-height",
                                      MAX(gtk_widget_get_height(root) - 40, 600), NULL);
    gtk_widget_set_size_request(GTK_WIDGET(self->feedback), tw_feedback_width_in(gtk_widget_get_width(root)),
                                -1);
    self->workspace = g_object_ref(workspace);
    Opening *opening = g_new(Opening, 1);
    *opening = (Opening){tw_study_ref(study), g_strdup(tw_workspace_get_rater(workspace)), g_strdup(case_id),
                         .score = score};
    tw_job_start(&job, self, &self->opening, opening);
    gtk_window_present(GTK_WINDOW(self));
}

void tw_case_window_show(GtkWidget *parent, TwWorkspace *workspace, const char *case_id)
{
    tw_case_window_show_score(parent, workspace, case_id, NAN);
}
