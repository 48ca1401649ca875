#include "app/educator/study-page-private.h"

#include "app/educator/work-table.h"
#include "app/shell/job.h"
#include "render/panel-figures.h"
#include "runtime/runtime.h"
#include "study/exchange/pack.h"
#include "study/panel/enrol.h"
#include "study/store/recordings.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(TwStudyPage, tw_study_page, ADW_TYPE_BIN)

/* Both in the order of the template's lists. */
static const struct {
    TwTask task;
    guint count;
    const char *help;
} kinds[] = {
    {TW_TASK_ORGANIZATION, TW_ENROL_SEGMENTS,
     N_("Clean 5-second segments of the left occipital rhythm, scored from 1 to 4.")},
    {TW_TASK_IED, TW_ENROL_CANDIDATES,
     N_("Sharp transients that the engine proposes, or a table of events, scored from 1 to 5.")},
    {TW_TASK_MARKING, TW_ENROL_STRETCHES,
     N_("30-second stretches in which a panel marks IEDs, then scores them.")},
};

static const struct {
    TwPurpose purpose;
    const char *help;
} purposes[] = {
    {TW_PURPOSE_PRACTICE, N_("Trainees see the standard after each score.")},
    {TW_PURPOSE_TEST, N_("The pack holds no answers. You see the results when it comes back.")},
    {TW_PURPOSE_PANEL, N_("Experts work blind to one another. Their scores become the standard.")},
};

static const char *const phase_help[] = {
    N_("Hand out a panel pack and merge what comes back. Events that two raters marked go on to scoring."),
    N_("Hand out a new panel pack, in which everyone scores the same events, and merge what comes back."),
    N_("Each rater gets a pack of the events where their mark and their score disagree. That score stands."),
};

TwTask tw_study_page_kind(TwStudyPage *self)
{
    return kinds[gtk_drop_down_get_selected(self->kind_choice)].task;
}

TwPurpose tw_study_page_purpose(TwStudyPage *self)
{
    return purposes[gtk_drop_down_get_selected(self->purpose_choice)].purpose;
}

gboolean tw_study_page_hands_out_tie_breaks(TwStudyPage *self)
{
    return tw_study_page_purpose(self) == TW_PURPOSE_PANEL && self->phase == TW_PHASE_TIE_BREAK;
}

static void show_kind(TwStudyPage *self)
{
    guint chosen = gtk_drop_down_get_selected(self->kind_choice);
    gtk_label_set_text(self->kind_label, _(kinds[chosen].help));
    gtk_widget_set_visible(GTK_WIDGET(self->sides_check), kinds[chosen].task == TW_TASK_ORGANIZATION);
    gtk_spin_button_set_value(self->count_spin, kinds[chosen].count);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "study.add-simulated",
                                  kinds[chosen].task != TW_TASK_MARKING);
}

static void show_purpose(TwStudyPage *self)
{
    gtk_label_set_text(self->purpose_label,
                       _(purposes[gtk_drop_down_get_selected(self->purpose_choice)].help));
    gtk_button_set_label(self->pack_button, tw_study_page_hands_out_tie_breaks(self)
                                                ? _("Save Tie-Break Packs…")
                                                : _("Save Pack…"));
}

typedef struct {
    TwStudy *study;
    GPtrArray *works;
    guint counts[TW_N_TASKS];
    TwPhase phase;
    TwPurpose purpose;
    gboolean recordings_missing;
} Survey;

static gboolean take_survey(gpointer data, const TwProgress *progress, GError **error)
{
    Survey *survey = data;
    for (TwTask task = 0; task < TW_N_TASKS; task++)
        survey->counts[task] = tw_panel_count_traced(survey->study, task);
    survey->purpose = tw_pack_likely_purpose(survey->study);
    survey->phase = tw_panel_phase(survey->study);
    g_autoptr(GPtrArray) recordings = tw_study_list_recordings(survey->study, error);
    for (guint i = 0; recordings && !survey->recordings_missing && i < recordings->len; i++) {
        const char *path = ((TwKnownRecording *)recordings->pdata[i])->path;
        survey->recordings_missing = path && !g_file_test(path, G_FILE_TEST_EXISTS);
    }
    survey->works = recordings ? tw_panel_work(survey->study, error) : NULL;
    return survey->works != NULL;
}

static void free_survey(gpointer data)
{
    g_autofree Survey *survey = data;
    tw_study_unref(survey->study);
    g_clear_pointer(&survey->works, g_ptr_array_unref);
}

static void show_cases(TwStudyPage *self, const guint *counts)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new_null_terminated(3, g_free, TRUE);
    guint n = counts[TW_TASK_ORGANIZATION];
    if (n)
        g_ptr_array_add(parts, g_strdup_printf(ngettext("%u segment", "%u segments", n), n));
    if ((n = counts[TW_TASK_MARKING]))
        g_ptr_array_add(parts, g_strdup_printf(ngettext("%u stretch", "%u stretches", n), n));
    if ((n = counts[TW_TASK_IED]))
        g_ptr_array_add(parts, g_strdup_printf(ngettext("%u event", "%u events", n), n));
    g_autofree char *text = g_strjoinv(" · ", (char **)parts->pdata);
    gtk_label_set_text(self->cases_label, parts->len ? text : _("No cases yet"));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "study.save-pack", parts->len > 0);
}

static void show_phase(TwStudyPage *self, const Survey *survey)
{
    gboolean phased = survey->counts[TW_TASK_MARKING] > 0;
    if (phased && !gtk_widget_get_visible(self->phase_card))
        gtk_drop_down_set_selected(self->purpose_choice, G_N_ELEMENTS(purposes) - 1);
    self->phase = survey->phase;
    gtk_widget_set_visible(self->phase_card, phased);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "study.export-marks", phased);
    g_autofree char *title =
        g_strdup_printf(_("Phase %d of 3: %s"), self->phase, tw_phase_title(self->phase));
    gtk_label_set_text(self->phase_label, title);
    gtk_label_set_text(self->phase_help, _(phase_help[self->phase - TW_PHASE_MARKING]));
    gtk_button_set_label(self->next_phase_button,
                         self->phase == TW_PHASE_MARKING ? _("Go On to Scoring") : _("Go On to Tie-Breaks"));
    gtk_widget_set_visible(self->marks_button, self->phase == TW_PHASE_MARKING);
    gtk_widget_set_visible(self->previous_phase_button, self->phase != TW_PHASE_MARKING);
    gtk_widget_set_visible(GTK_WIDGET(self->next_phase_button), self->phase != TW_PHASE_TIE_BREAK);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "study.previous-phase", self->phase != TW_PHASE_MARKING);
    show_purpose(self);
}

static void show_work(TwStudyPage *self, const GPtrArray *works)
{
    g_clear_pointer(&self->work, tw_sheet_unref);
    self->work = tw_work_sheet(works);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (guint i = 0; i < works->len; i++)
        g_strv_builder_add(names, ((TwRaterWork *)works->pdata[i])->name);
    g_strfreev(self->raters);
    self->raters = g_strv_builder_end(names);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "study.join", works->len > 1);
    tw_work_table_show(self->work_grid, self->workspace, works);
    gtk_widget_set_visible(self->nobody_label, works->len == 0);
    gtk_widget_set_sensitive(self->export_button, works->len > 0);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "study.save-work", works->len > 0);
}

/* Once for each study; the educator's own choices then hold. */
static void suggest_choices(TwStudyPage *self, const Survey *survey)
{
    if (g_strcmp0(self->suggested_for, tw_study_path(survey->study)) == 0)
        return;
    g_free(self->suggested_for);
    self->suggested_for = g_strdup(tw_study_path(survey->study));
    guint kind = G_N_ELEMENTS(kinds) - 1;
    while (kind > 0 && survey->counts[kinds[kind].task] == 0)
        kind--;
    gtk_drop_down_set_selected(self->kind_choice, kind);
    for (guint i = 0; i < G_N_ELEMENTS(purposes); i++)
        if (purposes[i].purpose == survey->purpose)
            gtk_drop_down_set_selected(self->purpose_choice, i);
}

static void show_survey(gpointer owner, gpointer data, const GError *error)
{
    TwStudyPage *self = owner;
    const Survey *survey = data;
    if (error) {
        tw_workspace_show_error(self->workspace, _("The study cannot be read"), error);
        return;
    }
    gtk_widget_set_visible(self->missing_card, survey->recordings_missing);
    show_cases(self, survey->counts);
    show_phase(self, survey);
    suggest_choices(self, survey);
    show_work(self, survey->works);
}

static void reload(TwStudyPage *self)
{
    static const TwJob job = {take_survey, show_survey, NULL, free_survey};
    TwStudy *study = gtk_widget_get_mapped(GTK_WIDGET(self)) ? tw_workspace_get_study(self->workspace) : NULL;
    if (study)
        tw_job_start(&job, self, &self->loading, g_memdup2(&(Survey){tw_study_ref(study)}, sizeof(Survey)));
}

static void dispose(GObject *object)
{
    TwStudyPage *self = TW_STUDY_PAGE(object);
    tw_job_cancel(&self->loading);
    g_clear_pointer(&self->work, tw_sheet_unref);
    g_clear_pointer(&self->raters, g_strfreev);
    g_clear_pointer(&self->suggested_for, g_free);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(tw_study_page_parent_class)->dispose(object);
}

static void tw_study_page_class_init(TwStudyPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/study-page.ui");
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, kind_choice);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, purpose_choice);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, count_spin);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, cases_label);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, kind_label);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, purpose_label);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, phase_label);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, phase_help);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, content);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, missing_card);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, phase_card);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, nobody_label);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, pack_button);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, next_phase_button);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, work_grid);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, marks_button);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, previous_phase_button);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, export_button);
    gtk_widget_class_bind_template_child(widget_class, TwStudyPage, sides_check);
    tw_study_page_install_actions(widget_class);
}

static void tw_study_page_init(TwStudyPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_swapped(self->kind_choice, "notify::selected", G_CALLBACK(show_kind), self);
    g_signal_connect_swapped(self->purpose_choice, "notify::selected", G_CALLBACK(show_purpose), self);
    g_signal_connect(self, "map", G_CALLBACK(reload), NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "study.join", FALSE);
    tw_study_page_accept_packs(self);
    show_kind(self);
    show_purpose(self);
}

GtkWidget *tw_study_page_new(TwWorkspace *workspace, TwChoreBar *chores)
{
    TwStudyPage *self = g_object_new(TW_TYPE_STUDY_PAGE, NULL);
    self->workspace = g_object_ref(workspace);
    self->chores = chores;
    tw_chore_bar_guard(chores, self->content);
    g_signal_connect_object(workspace, "study-changed", G_CALLBACK(reload), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
