/* The words around the case. None of them depends on which case it is until that is scored. */
#include "app/train/session-page-private.h"

#include "app/lessons/lessons.h"
#include "app/train/plan-words.h"
#include "study/teaching/builtin.h"

#include <glib/gi18n.h>

static void add_cue(GtkBox *box, const TwCue *cue)
{
    GtkWidget *title =
        g_object_new(GTK_TYPE_LABEL, "label", _(cue->title), "xalign", 0.0F, "margin-top", 8, NULL);
    GtkWidget *meaning = g_object_new(GTK_TYPE_LABEL, "label", _(cue->meaning), "xalign", 0.0F, "wrap", TRUE,
                                      "max-width-chars", 20, NULL);
    gtk_widget_add_css_class(title, "heading");

    gtk_box_append(box, title);
    gtk_box_append(box, meaning);
}

static const char *provenance_of(const TwPlan *plan, const TwStudy *study)
{
    if (tw_study_purpose(study) != TW_PURPOSE_OWN)
        return _("Cases from your educator. Some may be simulated.");
    if (!plan->own_recordings)
        return _("Simulated EEG.");
    if (plan->planted && plan->scale == TW_SCALE_IED)
        return _("Your recordings. Some waves are simulated and planted.");
    return _("Your recordings.");
}

void tw_session_page_introduce(TwSessionPage *self)
{
    const TwPlan *plan = tw_training_plan(self->training);
    const TwScaleInfo *info = tw_scale_info(plan->scale);
    gboolean is_ied = plan->scale == TW_SCALE_IED;
    g_autofree char *title = tw_plan_title(plan);
    gtk_label_set_text(self->title, title);
    gtk_label_set_text(self->who, tw_training_rater(self->training));
    gtk_label_set_text(self->question, is_ied ? _("Is the highlighted wave an epileptiform discharge?")
                                              : _("How well organized is the highlighted rhythm?"));
    gtk_label_set_text(self->provenance, provenance_of(plan, tw_training_study(self->training)));
    for (guint cue = 0; cue < info->n_cues; cue++)
        add_cue(self->cues, &info->cues[cue]);
    tw_score_bar_set_scale(self->bar, plan->scale);
}

static void show_place(TwSessionPage *self)
{
    guint n_scored = tw_training_results(self->training)->len, length = tw_training_length(self->training);
    gboolean on_scored = self->step == TW_STEP_ANSWERED || self->step == TW_STEP_MENDING;
    guint index = n_scored - (on_scored && n_scored > 0);
    guint before = length ? 0 : index - index % TW_ROUND_LENGTH, of = length ? length : TW_ROUND_LENGTH;
    g_autofree char *place = g_strdup_printf(_("Case %u of %u"), MIN(index + 1, before + of), before + of);
    gtk_label_set_text(self->place, place);
    gtk_progress_bar_set_fraction(self->round, (double)(n_scored - before) / of);

    const TwPlan *plan = tw_training_plan(self->training);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, _("Press 1 to %u, or click a score below."), tw_scale_info(plan->scale)->n_points);
    if (plan->by_record) {
        g_string_append_c(text, '\n');
        g_string_append_printf(text, _("Segment %u of %u from one record."), index % TW_RECORD_SEGMENTS + 1,
                               TW_RECORD_SEGMENTS);
    }
    if (plan->mode == TW_MODE_TEST)
        g_string_append_printf(text, "\n%s", _("A test shows no answers until the end."));
    gtk_label_set_text(self->instruction, text->str);
}

static void show_lesson_title(TwSessionPage *self)
{
    const char *lesson = tw_feedback_lesson(self->feedback);
    g_autofree char *text = lesson ? g_strdup_printf(_("Lesson: %s"), tw_lesson_title(lesson)) : NULL;
    gtk_label_set_text(self->lesson_label, text ? text : _("Lesson on This Scale"));
}

void tw_session_page_set_step(TwSessionPage *self, TwSessionStep step)
{
    GtkWidget *widget = GTK_WIDGET(self);
    gboolean answered = step == TW_STEP_ANSWERED, at_work = step != TW_STEP_SUMMARY && step != TW_STEP_ENDED;
    gboolean may_mend = step == TW_STEP_ASKING && self->previous;
    self->step = step;
    gtk_stack_set_visible_child_name(self->stack, at_work ? "work" : "summary");
    if (at_work)
        adw_bin_set_child(self->summary, NULL);
    if (!answered)
        tw_feedback_clear(self->feedback);
    gtk_stack_set_visible_child_name(self->side, answered ? "feedback" : "question");

    gtk_widget_action_set_enabled(widget, "session.next", answered || step == TW_STEP_SUMMARY);
    gtk_widget_action_set_enabled(widget, "session.compare", answered && !self->current->record);
    gtk_widget_action_set_enabled(widget, "session.mend", may_mend);
    gtk_widget_action_set_enabled(widget, "session.finish", self->training && step != TW_STEP_ENDED);
    gtk_widget_set_visible(self->next, answered);
    gtk_widget_set_visible(self->compare, answered && !self->current->record);
    gtk_widget_set_visible(self->mend, may_mend);
    /* The focus goes to this button, so a screen reader speaks the feedback. */
    g_autofree char *spoken = tw_feedback_summarise(self->feedback);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->next), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, spoken,
                                   -1);
    show_lesson_title(self);
    if (self->training)
        show_place(self);
}
