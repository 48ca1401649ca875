#include "app/results/results.h"

#include "app/progress/profile-export.h"
#include "app/progress/profile-page.h"
#include "app/results/result-pages.h"
#include "app/shell/job.h"
#include "app/train/case-window.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>

#define TW_TYPE_RESULTS (tw_results_get_type())
G_DECLARE_FINAL_TYPE(TwResults, tw_results, TW, RESULTS, GtkBox)

struct _TwResults {
    GtkBox parent;
    GtkWidget *back, *rater_name, *pages, *options;
    GtkSpinner *spinner;
    GtkDropDown *scale;
    AdwBin *content;
    TwWorkspace *workspace;
    GActionGroup *actions;
    TwFindings *findings;
    TwTopScorers *top;
    char *rater;      /* whose whole profile is shown, else NULL */
    gboolean filling; /* the scale is being set to match the findings */
    GCancellable *computing, *searching;
};

G_DEFINE_FINAL_TYPE(TwResults, tw_results, GTK_TYPE_BOX)

static void show_page(TwResults *self);

static gboolean state_is(TwResults *self, const char *action, const char *value)
{
    g_autoptr(GVariant) state = g_action_group_get_action_state(self->actions, action);
    return g_str_equal(g_variant_get_string(state, NULL), value);
}

static void enable(TwResults *self, const char *action, gboolean enabled)
{
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), action)), enabled);
}

static int shown_rater(TwResults *self)
{
    return self->rater && self->findings ? tw_scores_find_rater(self->findings->scores, self->rater) : -1;
}

typedef struct {
    TwFindings *findings;
    TwTopScorers *top;
} Search;

static void free_search(gpointer data)
{
    Search *search = data;
    tw_findings_unref(search->findings);
    g_clear_pointer(&search->top, tw_top_scorers_free);
    g_free(search);
}

static gboolean search_groups(gpointer data, const TwProgress *progress, GError **error)
{
    Search *search = data;
    search->top = tw_top_scorers(search->findings->ratings, TW_SEARCH_AUTOMATIC, progress, error);
    return search->top != NULL;
}

static void on_searched(gpointer owner, gpointer data, const GError *error)
{
    TwResults *self = owner;
    self->top = g_steal_pointer(&((Search *)data)->top);
    gtk_spinner_set_spinning(self->spinner, self->computing != NULL);
    if (!state_is(self, "page", "top-scorers"))
        return;
    if (error)
        adw_bin_set_child(self->content, tw_results_empty_page(_("Top scorers"), error->message));
    else
        show_page(self);
}

static void start_search(TwResults *self)
{
    static const TwJob job = {.work = search_groups, .done = on_searched, .free_data = free_search};
    Search *search = g_new0(Search, 1);
    search->findings = tw_findings_ref(self->findings);
    tw_job_start(&job, self, &self->searching, search);
}

static GtkWidget *new_rater_page(TwResults *self, guint rater)
{
    const TwScores *scores = self->findings->scores;
    g_autofree const char **case_ids = g_new(const char *, scores->items->len);
    for (guint i = 0; i < scores->items->len; i++)
        case_ids[i] = tw_scores_item(scores, i)->case_id;
    return tw_profile_page_new(self->workspace, self->findings->figures->pdata[rater],
                               tw_cohort_rater(self->findings->cohort, rater)->observations, case_ids);
}

static GtkWidget *new_page(TwResults *self)
{
    if (!self->findings)
        return NULL;
    if (self->findings->scores->entries->len == 0)
        return tw_results_empty_page(
            _("No Scores Yet"),
            _("Results appear once raters have scored cases on this scale, or their packs are merged."));
    if (shown_rater(self) >= 0)
        return new_rater_page(self, shown_rater(self));
    if (state_is(self, "page", "agreement"))
        return tw_results_agreement_page(self->findings);
    if (state_is(self, "page", "disputes"))
        return tw_results_disputes_page(self->findings);
    if (!state_is(self, "page", "top-scorers"))
        return tw_results_profiles_page(self->findings);
    if (!self->top && !self->searching)
        start_search(self);
    return self->top ? tw_results_top_scorers_page(self->findings, self->top) : NULL;
}

static void show_page(TwResults *self)
{
    gboolean one_rater = shown_rater(self) >= 0;
    adw_bin_set_child(self->content, new_page(self));
    gtk_label_set_text(GTK_LABEL(self->rater_name), one_rater ? self->rater : "");
    gtk_widget_set_visible(self->back, one_rater);
    gtk_widget_set_visible(self->rater_name, one_rater);
    gtk_widget_set_visible(self->pages, !one_rater);
    gtk_widget_set_sensitive(self->options, state_is(self, "page", "profiles"));
    gtk_spinner_set_spinning(self->spinner, self->computing || self->searching);
    enable(self, "save", self->findings && self->findings->figures->len > 0);
    enable(self, "by-record", self->findings && self->findings->scale == TW_SCALE_ORGANIZATION);
}

static void forget(TwResults *self)
{
    tw_job_cancel(&self->searching);
    g_clear_pointer(&self->top, tw_top_scorers_free);
    g_clear_pointer(&self->findings, tw_findings_unref);
}

static gboolean compute(gpointer data, const TwProgress *progress, GError **error)
{
    return tw_findings_compute(data, progress, error);
}

static void on_computed(gpointer owner, gpointer data, const GError *error)
{
    TwResults *self = owner;
    forget(self);
    if (error) {
        tw_workspace_show_error(self->workspace, _("Could Not Read the Study"), error);
    } else {
        self->findings = tw_findings_ref(data);
        self->filling = TRUE;
        gtk_drop_down_set_selected(self->scale, self->findings->scale);
        self->filling = FALSE;
    }
    show_page(self);
}

static void start_computing(TwResults *self, gboolean any_scale)
{
    static const TwJob job = {
        .work = compute, .done = on_computed, .free_data = (GDestroyNotify)tw_findings_unref};
    TwStudy *study = gtk_widget_get_mapped(GTK_WIDGET(self)) ? tw_workspace_get_study(self->workspace) : NULL;
    if (!study || self->filling)
        return;
    if (tw_study_is_blind(study)) {
        tw_job_cancel(&self->computing);
        forget(self);
        show_page(self);
        adw_bin_set_child(self->content,
                          tw_results_empty_page(
                              _("Results Are Withheld"),
                              _("This pack has no answers. Return it to your educator for your results.")));
        return;
    }
    g_autoptr(GVariant) by_record = g_action_group_get_action_state(self->actions, "by-record");
    TwFindings request = {.study = study,
                          .scale = gtk_drop_down_get_selected(self->scale),
                          .any_scale = any_scale,
                          .against = state_is(self, "standard", "engine")  ? TW_AGAINST_ENGINE
                                     : state_is(self, "standard", "panel") ? TW_AGAINST_PANEL
                                                                           : TW_AGAINST_BEST,
                          .by = g_variant_get_boolean(by_record) ? TW_BY_RECORD : TW_BY_SEGMENT};
    tw_job_start(&job, self, &self->computing, tw_findings_new(&request));
    gtk_spinner_start(self->spinner);
}

static void on_study_changed(TwResults *self)
{
    start_computing(self, TRUE);
}

static void on_choice_changed(TwResults *self)
{
    start_computing(self, FALSE);
}

static void open_rater(GSimpleAction *action G_GNUC_UNUSED, GVariant *index, gpointer data)
{
    TwResults *self = data;
    g_clear_pointer(&self->rater, g_free);
    if (index && self->findings && g_variant_get_uint32(index) < self->findings->scores->raters->len)
        self->rater = g_strdup(tw_scores_rater(self->findings->scores, g_variant_get_uint32(index))->name);
    show_page(self);
    gtk_widget_grab_focus(self->rater ? self->back : gtk_widget_get_first_child(self->pages));
}

static void open_case(GSimpleAction *action G_GNUC_UNUSED, GVariant *index, gpointer data)
{
    TwResults *self = data;
    if (self->findings && g_variant_get_uint32(index) < self->findings->scores->items->len)
        tw_case_window_show(data, self->workspace,
                            tw_scores_item(self->findings->scores, g_variant_get_uint32(index))->case_id);
}

static void save(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer data)
{
    TwResults *self = data;
    TwProfileFigures **all = (TwProfileFigures **)self->findings->figures->pdata;
    int rater = shown_rater(self);
    if (rater >= 0)
        tw_profiles_export(data, self->workspace, all + rater, 1, self->rater);
    else
        tw_profiles_export(data, self->workspace, all, self->findings->figures->len, _("Profiles"));
}

static void dispose(GObject *object)
{
    TwResults *self = TW_RESULTS(object);
    tw_job_cancel(&self->computing);
    forget(self);
    g_clear_pointer(&self->rater, g_free);
    g_clear_object(&self->actions);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(tw_results_parent_class)->dispose(object);
}

static void tw_results_class_init(TwResultsClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/results.ui");
    gtk_widget_class_bind_template_child(widget_class, TwResults, back);
    gtk_widget_class_bind_template_child(widget_class, TwResults, rater_name);
    gtk_widget_class_bind_template_child(widget_class, TwResults, pages);
    gtk_widget_class_bind_template_child(widget_class, TwResults, options);
    gtk_widget_class_bind_template_child(widget_class, TwResults, spinner);
    gtk_widget_class_bind_template_child(widget_class, TwResults, scale);
    gtk_widget_class_bind_template_child(widget_class, TwResults, content);
}

static void tw_results_init(TwResults *self)
{
    static const GActionEntry entries[] = {
        {.name = "page", .parameter_type = "s", .state = "'profiles'"},
        {.name = "standard", .parameter_type = "s", .state = "'best'"},
        {.name = "by-record", .state = "false"},
        {.name = "rater", .activate = open_rater, .parameter_type = "u"},
        {.name = "back", .activate = open_rater},
        {.name = "case", .activate = open_case, .parameter_type = "u"},
        {.name = "save", .activate = save},
    };
    gtk_widget_init_template(GTK_WIDGET(self));
    self->actions = G_ACTION_GROUP(g_simple_action_group_new());
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries), self);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "results", self->actions);
    g_signal_connect_swapped(self->actions, "action-state-changed::page", G_CALLBACK(show_page), self);
    g_signal_connect_swapped(self->actions, "action-state-changed::standard", G_CALLBACK(on_choice_changed),
                             self);
    g_signal_connect_swapped(self->actions, "action-state-changed::by-record", G_CALLBACK(on_choice_changed),
                             self);
    g_signal_connect_swapped(self->scale, "notify::selected", G_CALLBACK(on_choice_changed), self);
    g_signal_connect(self, "map", G_CALLBACK(on_study_changed), NULL);
    show_page(self);
}

GtkWidget *tw_results_new(TwWorkspace *workspace)
{
    TwResults *self = g_object_new(TW_TYPE_RESULTS, NULL);
    self->workspace = g_object_ref(workspace);
    g_signal_connect_object(workspace, "study-changed", G_CALLBACK(on_study_changed), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
