#include "app/screening/drill-page.h"

#include "app/shell/job.h"
#include "app/traces/trace-controls.h"
#include "app/traces/trace-view.h"
#include "app/traces/view-keys.h"
#include "app/train/score-bar.h"
#include "runtime/runtime.h"
#include "study/screening/drill-calls.h"

#include <glib/gi18n.h>
#include <math.h>

#define TW_TYPE_DRILL_PAGE (tw_drill_page_get_type())
G_DECLARE_FINAL_TYPE(TwDrillPage, tw_drill_page, TW, DRILL_PAGE, AdwBin)

struct _TwDrillPage {
    AdwBin parent_instance;
    TwWorkspace *workspace;
    TwSessionMode mode;
    gboolean own_recordings;
    GCancellable *job;
    GPtrArray *cases; /* TwDrillCase */
    guint current;
    GtkStack *states;
    AdwBin *controls_slot;
    TwTraceView *traces;
    TwScoreBar *answers;
    GtkLabel *counter, *outcome, *explanation, *problem, *total, *errors;
    GtkWidget *next_button, *again_button;
    GtkListBox *results;
};

G_DEFINE_FINAL_TYPE(TwDrillPage, tw_drill_page, ADW_TYPE_BIN)

typedef struct {
    TwStudy *study;
    GPtrArray *cases;
} Order;

static const char *answer_title(gboolean abnormal)
{
    return tw_label_title(abnormal ? TW_LABEL_ABNORMAL : TW_LABEL_NORMAL);
}

static char *outcome_of(const TwDrillCase *drill_case)
{
    if (drill_case->answer == drill_case->abnormal)
        return g_strdup_printf("✓ %s", answer_title(drill_case->abnormal));
    return g_strdup_printf("✗ %s", drill_case->abnormal ? _("Abnormal: you missed it")
                                                        : _("Normal: you overcalled it"));
}

static void show_answer(TwDrillPage *self)
{
    const TwDrillCase *drill_case = self->cases->pdata[self->current];
    gboolean answered = drill_case->answer >= 0;
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "drill.next", answered);
    gtk_widget_set_visible(self->next_button, answered || self->mode != TW_MODE_TEST);
    if (!answered) {
        tw_score_bar_ask(self->answers, 0);
        gtk_label_set_text(self->outcome, _("Normal or abnormal?"));
        gtk_label_set_text(self->explanation, _("Page through the record as you need."));
        return;
    }
    g_autofree char *outcome = outcome_of(drill_case);
    g_autoptr(GString) text = g_string_new(drill_case->explanation);
    if (drill_case->opinion) {
        g_autofree char *sureness = tw_opinion_sureness(drill_case->opinion);
        g_string_append_printf(text, "\n%s — %s", _("Built-in model"), sureness);
    }
    tw_score_bar_reveal(self->answers, drill_case->answer + 1, drill_case->abnormal + 1);
    gtk_label_set_text(self->outcome, outcome);
    gtk_label_set_text(self->explanation, text->str);
    gtk_widget_grab_focus(self->next_button);
}

static void show_case(TwDrillPage *self, guint index)
{
    const TwDrillCase *drill_case = self->cases->pdata[index];
    self->current = index;
    g_autofree char *counter = isnan(drill_case->age_years)
                                   ? g_strdup_printf(_("Case %u of %u"), index + 1, self->cases->len)
                                   : g_strdup_printf(_("Case %u of %u, aged %.0f"), index + 1,
                                                     self->cases->len, drill_case->age_years);
    gtk_label_set_text(self->counter, counter);
    gtk_stack_set_visible_child_name(self->states, "case");
    tw_trace_settings_fit(tw_trace_view_get_settings(self->traces), drill_case->recording);
    tw_trace_view_set_selection(self->traces, NULL);
    tw_trace_view_show(self->traces, drill_case->recording, drill_case->start_s);
    if (index + 1 < self->cases->len) {
        const TwDrillCase *next = self->cases->pdata[index + 1];
        tw_trace_view_prepare(self->traces, next->recording, next->start_s);
    }
    show_answer(self);
}

static void show_summary(TwDrillPage *self)
{
    TwConfusion tally = tw_drill_tally(self->cases);
    g_autofree char *total = tw_drill_describe_total(tally), *errors = tw_drill_describe_errors(tally);
    gtk_label_set_text(self->total, total);
    gtk_label_set_text(self->errors, errors);
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->results, 0));)
        gtk_list_box_remove(self->results, GTK_WIDGET(row));
    for (guint i = 0; i < self->cases->len; i++) {
        const TwDrillCase *drill_case = self->cases->pdata[i];
        g_autofree char *outcome = outcome_of(drill_case);
        g_autofree char *title = g_markup_escape_text(outcome, -1);
        g_autofree char *subtitle = g_markup_escape_text(drill_case->explanation, -1);
        GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "subtitle", subtitle,
                                      "activatable", TRUE, NULL);
        adw_action_row_add_suffix(ADW_ACTION_ROW(row), gtk_image_new_from_icon_name("go-next-symbolic"));
        gtk_list_box_append(self->results, row);
    }
    gtk_stack_set_visible_child_name(self->states, "summary");
    gtk_widget_grab_focus(self->again_button);
}

/* To the first case without an answer; from a case that is looked at again, back to the summary. */
static void next(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwDrillPage *self = TW_DRILL_PAGE(widget);
    guint index = 0;
    while (index < self->cases->len && ((TwDrillCase *)self->cases->pdata[index])->answer >= 0)
        index++;
    gtk_widget_action_set_enabled(widget, "drill.next", FALSE);
    if (index < self->cases->len)
        show_case(self, index);
    else
        show_summary(self);
}

/* A test is saved at its end, or Progress would give its answers away. */
static void save_calls(TwDrillPage *self)
{
    guint first = self->mode == TW_MODE_TEST ? 0 : self->current;
    if (self->mode == TW_MODE_TEST && self->current + 1 < self->cases->len)
        return;
    g_autoptr(GError) error = NULL;
    if (tw_drill_save_calls(tw_workspace_get_study(self->workspace), tw_workspace_get_rater(self->workspace),
                            (TwDrillCase **)self->cases->pdata + first, self->current + 1 - first, &error))
        tw_workspace_study_changed(self->workspace);
    else
        tw_workspace_show_error(self->workspace, _("Could Not Save"), error);
}

static void on_scored(TwDrillPage *self, int point)
{
    ((TwDrillCase *)self->cases->pdata[self->current])->answer = point - 1;
    save_calls(self);
    if (self->mode == TW_MODE_TEST)
        next(GTK_WIDGET(self), NULL, NULL);
    else
        show_answer(self);
}

static void on_result_activated(TwDrillPage *self, GtkListBoxRow *row)
{
    show_case(self, gtk_list_box_row_get_index(row));
}

static void order_free(gpointer data)
{
    Order *order = data;
    g_clear_pointer(&order->study, tw_study_unref);
    g_clear_pointer(&order->cases, g_ptr_array_unref);
    g_free(order);
}

static gboolean make_cases(gpointer data, const TwProgress *progress, GError **error)
{
    Order *order = data;
    order->cases = tw_drill_new(order->study, g_random_int(), progress, error);
    return order->cases != NULL;
}

static void cases_made(gpointer owner, gpointer data, const GError *error)
{
    TwDrillPage *self = owner;
    if (error) {
        gtk_label_set_text(self->problem, error->message);
        gtk_stack_set_visible_child_name(self->states, "failed");
        return;
    }
    g_clear_pointer(&self->cases, g_ptr_array_unref);
    self->cases = g_steal_pointer(&((Order *)data)->cases);
    show_case(self, 0);
}

static void begin(GtkWidget *widget, const char *action, GVariant *parameter)
{
    static const TwJob job = {make_cases, cases_made, NULL, order_free};
    TwDrillPage *self = TW_DRILL_PAGE(widget);
    Order *order = g_new0(Order, 1);
    if (self->own_recordings)
        order->study = tw_study_ref(tw_workspace_get_study(self->workspace));
    gtk_widget_action_set_enabled(widget, "drill.next", FALSE);
    gtk_stack_set_visible_child_name(self->states, "busy");
    tw_job_start(&job, self, &self->job, order);
}

static void dispose(GObject *object)
{
    TwDrillPage *self = TW_DRILL_PAGE(object);
    tw_job_cancel(&self->job);
    g_clear_object(&self->workspace);
    g_clear_pointer(&self->cases, g_ptr_array_unref);
    G_OBJECT_CLASS(tw_drill_page_parent_class)->dispose(object);
}

static void tw_drill_page_class_init(TwDrillPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    g_type_ensure(TW_TYPE_TRACE_VIEW);
    g_type_ensure(TW_TYPE_SCORE_BAR);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/drill-page.ui");
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, states);
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, controls_slot);
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, traces);
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, answers);
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, counter);
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, outcome);
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, explanation);
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, problem);
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, total);
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, errors);
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, next_button);
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, again_button);
    gtk_widget_class_bind_template_child(widget_class, TwDrillPage, results);
    gtk_widget_class_install_action(widget_class, "drill.next", NULL, next);
    gtk_widget_class_install_action(widget_class, "drill.again", NULL, begin);
}

static void tw_drill_page_init(TwDrillPage *self)
{
    static const TwViewKey keys[] = {{"space|Return|KP_Enter", "drill.next"}};
    gtk_widget_init_template(GTK_WIDGET(self));
    GtkWidget *case_page = gtk_stack_get_child_by_name(self->states, "case");
    adw_bin_set_child(self->controls_slot, tw_trace_controls_new(tw_trace_view_get_settings(self->traces)));
    tw_trace_view_set_blind(self->traces, TRUE);
    tw_trace_view_add_keys(self->traces, case_page);
    tw_view_keys_add(case_page, keys, G_N_ELEMENTS(keys));
    tw_score_bar_set_words(self->answers, (const char *[]){answer_title(FALSE), answer_title(TRUE), NULL});
    g_signal_connect_swapped(self->answers, "scored", G_CALLBACK(on_scored), self);
    g_signal_connect_swapped(self->results, "row-activated", G_CALLBACK(on_result_activated), self);
}

static GtkWidget *drill_page_new(TwWorkspace *workspace, TwSessionMode mode, gboolean own_recordings)
{
    TwDrillPage *self = g_object_new(TW_TYPE_DRILL_PAGE, NULL);
    self->workspace = g_object_ref(workspace);
    self->mode = mode;
    self->own_recordings = own_recordings;
    begin(GTK_WIDGET(self), NULL, NULL);
    return GTK_WIDGET(self);
}

const TwExercise tw_drill_exercise = {
    "normal-or-abnormal",  N_("Normal or Abnormal"), N_("Ten records, one quick call each."),
    "tw-opinion-symbolic", drill_page_new,
};
