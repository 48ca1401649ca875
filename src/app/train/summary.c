#include "app/train/summary.h"

#include "app/lessons/lessons.h"
#include "app/shell/job.h"
#include "app/train/case-window.h"
#include "app/train/case-words.h"
#include "runtime/runtime.h"
#include "study/profile/history.h"
#include "study/profile/trainee.h"

#include <glib/gi18n.h>

#define LATEST_CASES 100 /* as Progress opens with */

#define TW_TYPE_SUMMARY (tw_summary_get_type())
G_DECLARE_FINAL_TYPE(TwSummary, tw_summary, TW, SUMMARY, AdwBin)

struct _TwSummary {
    AdwBin parent_instance;
    GtkLabel *heading, *tally, *advice_heading;
    GtkBox *advice;
    GtkWidget *findings, *go_on, *progress, *done;
    GtkFlowBox *cases;

    TwWorkspace *workspace;
    TwTraining *training;
    GCancellable *advising;
};

G_DEFINE_FINAL_TYPE(TwSummary, tw_summary, ADW_TYPE_BIN)

typedef struct {
    TwTraining *training;
    TwProfile profile;
} Advising;

static void advising_free(gpointer data)
{
    tw_training_unref(((Advising *)data)->training);
    g_free(data);
}

static gboolean advise(gpointer data, const TwProgress *progress G_GNUC_UNUSED, GError **error)
{
    Advising *advising = data;
    TwScale scale = tw_training_plan(advising->training)->scale;
    g_autoptr(TwTrainee) trainee = tw_trainee_load(tw_training_study(advising->training), scale,
                                                   tw_training_rater(advising->training), error);
    if (!trainee)
        return FALSE;
    g_autoptr(GArray) latest = tw_latest_cases(trainee->observations, LATEST_CASES);
    tw_profile_compute(scale, (TwObservation *)latest->data, latest->len, TW_BY_SEGMENT, &advising->profile);
    return TRUE;
}

/* `lesson` may be NULL. */
static void add_finding(TwSummary *self, const char *text, const char *lesson)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0F, "wrap", TRUE, "hexpand", TRUE, NULL);
    gtk_widget_add_css_class(label, "title-4");
    gtk_box_append(GTK_BOX(row), label);
    if (lesson)
        gtk_box_append(GTK_BOX(row),
                       g_object_new(GTK_TYPE_BUTTON, "label", _("Lesson"), "tooltip-text",
                                    tw_lesson_title(lesson), "valign", GTK_ALIGN_CENTER, "action-target",
                                    g_variant_new_string(lesson), "action-name", "summary.lesson", NULL));
    gtk_box_append(self->advice, row);
}

static const char *lesson_for(TwScale scale, const TwAdvice *advice)
{
    if (advice->cue != TW_CUE_BIAS)
        return tw_lesson_for_cue(tw_advice_cue_id(scale, advice));
    return scale == TW_SCALE_IED ? TW_LESSON_IED_SCALE : TW_LESSON_ORGANIZATION_SCALE;
}

static void show_lesson(GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *parameter)
{
    tw_lessons_show(widget, g_variant_get_string(parameter, NULL));
}

static void on_advised(gpointer owner, gpointer data, const GError *error)
{
    TwSummary *self = owner;
    const TwProfile *profile = &((Advising *)data)->profile;
    if (error) {
        add_finding(self, error->message, NULL);
        return;
    }
    g_autofree char *heading =
        g_strdup_printf(ngettext("From your latest %u case", "From your latest %u cases", profile->n_items),
                        profile->n_items);
    g_autofree char *shortfall = tw_profile_shortfall(profile);
    for (guint i = 0; i < profile->n_advice; i++)
        add_finding(self, profile->advice[i].text, lesson_for(profile->scale, &profile->advice[i]));
    if (profile->n_advice == 0)
        add_finding(self,
                    shortfall ? shortfall : _("No habit is clear yet. More cases make the advice sharper."),
                    NULL);
    gtk_label_set_text(self->advice_heading, heading);
}

static void show_case(GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *parameter)
{
    TwSummary *self = TW_SUMMARY(widget);
    const GArray *results = tw_training_results(self->training);
    guint index = g_variant_get_uint32(parameter);
    if (index < results->len) {
        const TwResult *result = &g_array_index(results, TwResult, index);
        tw_case_window_show_score(widget, self->workspace, result->eeg_case->id, result->score);
    }
}

static void show_progress(GtkWidget *widget, const char *action G_GNUC_UNUSED,
                          GVariant *parameter G_GNUC_UNUSED)
{
    tw_workspace_show_view(TW_SUMMARY(widget)->workspace, "progress");
}

static void add_case(TwSummary *self, guint index, const TwResult *result, TwVerdict verdict)
{
    g_autofree char *text =
        g_strdup_printf(_("You %d, standard %.1f"), result->score,
                        tw_score_to_print(tw_training_plan(self->training)->scale, result->standard.score));
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *icon = gtk_image_new_from_icon_name(tw_verdict_icon(verdict));
    gtk_widget_add_css_class(icon, tw_verdict_style(verdict));
    gtk_box_append(GTK_BOX(row), icon);
    gtk_box_append(GTK_BOX(row), gtk_label_new(text));
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "child", row, "tooltip-text", tw_verdict_title(verdict), NULL);
    gtk_widget_add_css_class(button, "result");
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "summary.case");
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", index);
    gtk_flow_box_append(self->cases, button);
    gtk_widget_set_focusable(gtk_widget_get_parent(button), FALSE);
}

static void show_results(TwSummary *self)
{
    static const TwJob job = {.work = advise, .done = on_advised, .free_data = advising_free};
    const GArray *results = tw_training_results(self->training);
    guint first = results->len - MIN(results->len, TW_ROUND_LENGTH), counts[TW_VERDICT_MISTAKE + 1] = {0};
    for (guint i = first; i < results->len; i++) {
        const TwResult *result = &g_array_index(results, TwResult, i);
        TwVerdict verdict =
            tw_verdict(tw_training_plan(self->training)->scale, result->score, &result->standard);
        counts[verdict]++;
        add_case(self, i, result, verdict);
    }
    g_autofree char *tally =
        counts[TW_VERDICT_CLOSE] > 0
            ? g_strdup_printf(_("You agreed with the standard on %u of %u, and nearly on %u more."),
                              counts[TW_VERDICT_AGREES], results->len - first, counts[TW_VERDICT_CLOSE])
            : g_strdup_printf(_("You agreed with the standard on %u of %u."), counts[TW_VERDICT_AGREES],
                              results->len - first);
    gtk_label_set_text(self->tally, tally);

    Advising *advising = g_new0(Advising, 1);
    advising->training = tw_training_ref(self->training);
    tw_job_start(&job, self, &self->advising, advising);
}

static const char *heading_for(const TwTraining *training, TwSummaryOccasion occasion)
{
    if (occasion == TW_AFTER_ROUND)
        return _("Round Complete");
    if (tw_training_plan(training)->mode == TW_MODE_TEST && tw_training_results(training)->len > 0)
        return _("Test Complete");
    return occasion == TW_AFTER_LAST_CASE ? _("No Cases Left") : _("Session Complete");
}

static void on_map(TwSummary *self)
{
    gtk_widget_grab_focus(gtk_widget_get_visible(self->go_on) ? self->go_on : self->done);
}

GtkWidget *tw_summary_new(TwWorkspace *workspace, TwTraining *training, TwSummaryOccasion occasion)
{
    TwSummary *self = g_object_new(TW_TYPE_SUMMARY, NULL);
    self->workspace = g_object_ref(workspace);
    self->training = tw_training_ref(training);
    TwStudy *study = tw_training_study(training);
    gboolean has_results = !tw_study_is_blind(study) && tw_training_results(training)->len > 0;

    gtk_label_set_text(self->heading, heading_for(training, occasion));
    gtk_widget_set_visible(self->go_on, occasion == TW_AFTER_ROUND);
    gtk_widget_set_visible(self->findings, has_results);
    gtk_widget_set_visible(self->progress, has_results);
    if (has_results) {
        show_results(self);
    } else if (tw_study_is_blind(study)) {
        g_autofree char *path = g_filename_display_name(tw_study_path(study));
        g_autofree char *text = g_strdup_printf(
            _("Your scores are saved in %s. Send that file back to your educator, who has the answers."),
            path);
        gtk_label_set_text(self->tally, text);
    } else {
        gtk_label_set_text(self->tally,
                           _("Add more recordings, or go on with the built-in cases, which never run out."));
    }
    return GTK_WIDGET(self);
}

static void tw_summary_init(TwSummary *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_after(self, "map", G_CALLBACK(on_map), NULL);
}

static void tw_summary_dispose(GObject *object)
{
    TwSummary *self = TW_SUMMARY(object);
    tw_job_cancel(&self->advising);
    g_clear_object(&self->workspace);
    g_clear_pointer(&self->training, tw_training_unref);
    G_OBJECT_CLASS(tw_summary_parent_class)->dispose(object);
}

static void tw_summary_class_init(TwSummaryClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = tw_summary_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/train-summary.ui");
    gtk_widget_class_bind_template_child(widget_class, TwSummary, heading);
    gtk_widget_class_bind_template_child(widget_class, TwSummary, tally);
    gtk_widget_class_bind_template_child(widget_class, TwSummary, advice_heading);
    gtk_widget_class_bind_template_child(widget_class, TwSummary, advice);
    gtk_widget_class_bind_template_child(widget_class, TwSummary, findings);
    gtk_widget_class_bind_template_child(widget_class, TwSummary, go_on);
    gtk_widget_class_bind_template_child(widget_class, TwSummary, progress);
    gtk_widget_class_bind_template_child(widget_class, TwSummary, done);
    gtk_widget_class_bind_template_child(widget_class, TwSummary, cases);
    gtk_widget_class_install_action(widget_class, "summary.lesson", "s", show_lesson);
    gtk_widget_class_install_action(widget_class, "summary.case", "u", show_case);
    gtk_widget_class_install_action(widget_class, "summary.progress", NULL, show_progress);
}
