#include "app/train/session-page-private.h"

#include "app/lessons/lessons.h"
#include "app/shell/job.h"
#include "app/traces/trace-controls.h"
#include "app/traces/view-keys.h"
#include "app/train/summary.h"
#include "runtime/runtime.h"
#include "study/teaching/builtin.h"
#include "study/teaching/verdict.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(TwSessionPage, tw_session_page, ADW_TYPE_BIN)

static const TwViewKey work_keys[] = {
    {"space", "session.next"},
    {"c", "session.compare"},
    {"l", "session.lesson"},
    {"BackSpace", "session.mend"},
};

static const TwViewKey page_keys[] = {{"Escape", "train.leave"}, {"<Control>Return", "session.finish"}};

static const TwResult *last_result(TwSessionPage *self, guint back)
{
    const GArray *results = tw_training_results(self->training);
    return &g_array_index(results, TwResult, results->len - 1 - back);
}

/* Other views are told when they may come to be seen, not at each key press. */
static void announce_scores(TwSessionPage *self)
{
    if (self->unannounced_scores && self->workspace) {
        self->unannounced_scores = FALSE;
        tw_workspace_study_changed(self->workspace);
    }
}

static void drop_other(TwSessionPage *self)
{
    tw_job_cancel(&self->contrasting);
    g_clear_pointer(&self->other, tw_shown_case_unref);
}

static void summarise(TwSessionPage *self, TwSummaryOccasion occasion)
{
    drop_other(self);
    adw_bin_set_child(self->summary, tw_summary_new(self->workspace, self->training, occasion));
    tw_session_page_set_step(self, occasion == TW_AFTER_ROUND ? TW_STEP_SUMMARY : TW_STEP_ENDED);
    announce_scores(self);
}

static void finish(TwSessionPage *self, TwSummaryOccasion occasion)
{
    g_autoptr(GError) error = NULL;
    if (!tw_training_finish(self->training, &error)) {
        tw_workspace_show_error(self->workspace, _("Could Not Save"), error);
        return;
    }
    tw_job_cancel(&self->preparing);
    self->unannounced_scores = TRUE;
    if (occasion == TW_AFTER_SESSION && tw_training_results(self->training)->len == 0)
        gtk_widget_activate_action(GTK_WIDGET(self), "train.leave", NULL);
    else
        summarise(self, occasion);
}

static void ask(TwSessionPage *self, TwShownCase *shown, TwSessionStep step, int earlier)
{
    gboolean was_asking = self->step == TW_STEP_ASKING || self->step == TW_STEP_MENDING;
    tw_case_stage_show(self->stage, shown);
    tw_score_bar_ask(self->bar, earlier);
    tw_session_page_set_step(self, step);
    if (!was_asking)
        tw_case_stage_take_focus(self->stage);
    self->asked_us = g_get_monotonic_time();
}

void tw_session_page_advance(TwSessionPage *self)
{
    drop_other(self);
    g_clear_pointer(&self->current, tw_shown_case_unref);
    self->current = g_queue_pop_head(&self->ready);
    ask(self, self->current, self->current ? TW_STEP_ASKING : TW_STEP_WAITING, 0);
    if (!self->current && self->exhausted)
        finish(self, TW_AFTER_LAST_CASE);
    else
        tw_session_page_prepare_ahead(self);
}

void tw_session_page_begin(TwSessionPage *self)
{
    tw_session_page_introduce(self);
    tw_session_page_advance(self);
}

void tw_session_page_show_other(TwSessionPage *self, TwShownCase *other)
{
    if (!tw_case_stage_is_comparing(self->stage))
        return;
    if (!other) {
        tw_case_stage_stop_comparing(self->stage);

        return;
    }
    if (!self->other)
        self->other = tw_shown_case_ref(other);
    tw_case_stage_compare(self->stage, other);
    tw_feedback_set_other(self->feedback, other);
}

/* Beside a case scored rightly goes one from the other half of the scale. */
static int score_to_compare(TwSessionPage *self)
{
    int n_points = (int)tw_scale_info(self->current->scale)->n_points, score = last_result(self, 0)->score;
    if (score != tw_scale_round(self->current->scale, self->current->answer.standard.score))
        return score;
    return score > (n_points + 1) / 2 ? score - 2 : score + 2;
}

static void toggle_comparison(TwSessionPage *self)
{
    if (tw_case_stage_is_comparing(self->stage)) {
        tw_case_stage_stop_comparing(self->stage);
        tw_feedback_set_other(self->feedback, NULL);
        return;
    }
    tw_case_stage_compare(self->stage, NULL);
    if (self->other)
        tw_session_page_show_other(self, self->other);
    else if (!self->contrasting)
        tw_session_page_find_other(self, score_to_compare(self));
}

static void answer(TwSessionPage *self, int score)
{
    TwShownCase *shown = self->current;
    double judged = shown->record ? 0 : score;
    for (guint i = 0; shown->record && i < TW_RECORD_SEGMENTS; i++)
        judged += (double)last_result(self, i)->score / TW_RECORD_SEGMENTS;
    tw_feedback_show(self->feedback, shown, judged, shown->record != NULL);
    tw_score_bar_reveal(self->bar, score,
                        shown->record ? 0 : tw_scale_round(shown->scale, shown->answer.standard.score));
    tw_case_stage_reveal(self->stage);
    tw_session_page_set_step(self, TW_STEP_ANSWERED);
    gtk_widget_grab_focus(self->next);
    if (!shown->record && tw_verdict(shown->scale, score, &shown->answer.standard) == TW_VERDICT_MISTAKE)
        toggle_comparison(self);
}

static void on_scored(TwSessionPage *self, int score)
{
    if (self->step != TW_STEP_ASKING && self->step != TW_STEP_MENDING)
        return;
    const TwPlan *plan = tw_training_plan(self->training);
    const char *montage = tw_trace_settings_get_montage(tw_case_stage_get_settings(self->stage))->id;
    double response_s = (double)(g_get_monotonic_time() - self->asked_us) / G_USEC_PER_SEC;
    g_autoptr(GError) error = NULL;
    gboolean mending = self->step == TW_STEP_MENDING;
    if (mending ? !tw_training_correct(self->training, score, montage, &error)
                : !tw_training_score(self->training, self->current, score, response_s, montage, &error)) {
        tw_workspace_show_error(self->workspace, _("Could Not Save"), error);
        return;
    }
    self->unannounced_scores = TRUE;
    g_clear_pointer(&self->previous, tw_shown_case_unref);
    if (mending) {
        ask(self, self->current, TW_STEP_ASKING, 0);
    } else if (plan->mode == TW_MODE_TEST || (plan->by_record && !self->current->record)) {
        self->previous = tw_shown_case_ref(self->current);
        tw_session_page_advance(self);
    } else {
        answer(self, score);
    }
}

static void on_finish_confirmed(TwSessionPage *self)
{
    if (self->step != TW_STEP_ENDED)
        finish(self, TW_AFTER_SESSION);
}

static void ask_to_finish(TwSessionPage *self)
{
    if (tw_training_plan(self->training)->mode != TW_MODE_TEST ||
        tw_training_results(self->training)->len == 0) {
        finish(self, TW_AFTER_SESSION);
        return;
    }
    GtkWidget *dialog =
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), _("End the Test Early?"),
                               _("The scores that you have given are kept."));
    adw_message_dialog_add_responses(ADW_MESSAGE_DIALOG(dialog), "cancel", _("_Keep Going"), "end",
                                     _("_End Test"), NULL);
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "cancel");
    g_signal_connect_object(dialog, "response::end", G_CALLBACK(on_finish_confirmed), self,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void go_next(TwSessionPage *self)
{
    gboolean more = self->ready.length > 0 || !self->exhausted;
    if (self->step == TW_STEP_ANSWERED && more &&
        tw_training_results(self->training)->len % TW_ROUND_LENGTH == 0)
        summarise(self, TW_AFTER_ROUND);
    else
        tw_session_page_advance(self);
}

static void go_back(TwSessionPage *self)
{
    ask(self, self->previous, TW_STEP_MENDING, last_result(self, 0)->score);
}

static void show_lesson(TwSessionPage *self)
{
    const char *lesson = tw_feedback_lesson(self->feedback);
    if (!lesson && self->training)
        lesson = tw_training_plan(self->training)->scale == TW_SCALE_IED ? TW_LESSON_IED_SCALE
                                                                         : TW_LESSON_ORGANIZATION_SCALE;
    tw_lessons_show(GTK_WIDGET(self), lesson);
}

static const struct {
    const char *name;
    void (*run)(TwSessionPage *self);
} actions[] = {
    {"session.next", go_next},       {"session.compare", toggle_comparison}, {"session.mend", go_back},
    {"session.lesson", show_lesson}, {"session.finish", ask_to_finish},
};

static void on_action(GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
    for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
        if (g_str_equal(name, actions[i].name))
            actions[i].run(TW_SESSION_PAGE(widget));
}

static void on_map(TwSessionPage *self)
{
    int width = gtk_widget_get_width(GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(self))));
    gtk_widget_set_size_request(GTK_WIDGET(self->side), tw_feedback_width_in(width), -1);
    /* Time spent in another view is no part of a response. */
    self->asked_us = g_get_monotonic_time();
}

static void tw_session_page_init(TwSessionPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_object_set(self->controls, "settings", tw_case_stage_get_settings(self->stage), NULL);
    tw_case_stage_add_keys(self->stage, self->work);
    tw_view_keys_add(self->work, work_keys, G_N_ELEMENTS(work_keys));
    tw_view_keys_add(GTK_WIDGET(self), page_keys, G_N_ELEMENTS(page_keys));
    g_signal_connect_swapped(self->bar, "scored", G_CALLBACK(on_scored), self);
    g_signal_connect(self, "map", G_CALLBACK(on_map), NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(announce_scores), NULL);
    tw_session_page_set_step(self, TW_STEP_WAITING);
}

static void tw_session_page_dispose(GObject *object)
{
    TwSessionPage *self = TW_SESSION_PAGE(object);
    tw_job_cancel(&self->opening);
    tw_job_cancel(&self->preparing);
    drop_other(self);
    g_queue_clear_full(&self->ready, (GDestroyNotify)tw_shown_case_unref);
    g_clear_pointer(&self->current, tw_shown_case_unref);
    g_clear_pointer(&self->previous, tw_shown_case_unref);
    g_clear_pointer(&self->training, tw_training_unref);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(tw_session_page_parent_class)->dispose(object);
}

static void tw_session_page_class_init(TwSessionPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = tw_session_page_dispose;
    g_type_ensure(TW_TYPE_CASE_STAGE);
    g_type_ensure(TW_TYPE_FEEDBACK);
    g_type_ensure(TW_TYPE_SCORE_BAR);
    g_type_ensure(TW_TYPE_TRACE_CONTROLS);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/train-session.ui");
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, stack);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, side);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, summary);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, title);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, who);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, place);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, question);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, instruction);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, provenance);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, lesson_label);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, round);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, cues);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, work);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, controls);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, compare);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, next);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, mend);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, stage);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, bar);
    gtk_widget_class_bind_template_child(widget_class, TwSessionPage, feedback);
    for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i].name, NULL, on_action);
}

GtkWidget *tw_session_page_new(TwWorkspace *workspace, const TwPlan *plan)
{
    TwSessionPage *self = g_object_new(TW_TYPE_SESSION_PAGE, NULL);
    self->workspace = g_object_ref(workspace);
    tw_session_page_open(self, plan);
    return GTK_WIDGET(self);
}
