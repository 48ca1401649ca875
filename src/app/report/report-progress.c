#include "app/report/report-progress.h"

#include "app/report/item-row.h"
#include "app/shell/job.h"
#include "runtime/runtime.h"
#include "stats/agreement.h"
#include "study/report/report-agreement.h"

#include <glib/gi18n.h>
#include <math.h>

#define LEAST_REPORTS_FOR_AC2 5U

struct _TwReportProgress {
    AdwBin parent_instance;
    TwWorkspace *workspace;
    GCancellable *job;
    GtkLevelBar *bars[TW_N_ITEMS];
    GtkLabel *counts[TW_N_ITEMS], *errors[TW_N_ITEMS];
    GtkStack *stack;
    GtkLabel *grade_figure, *findings_figure, *ac2_figure, *ac2_caption, *advice;
    GtkListBox *list;
};

G_DEFINE_FINAL_TYPE(TwReportProgress, tw_report_progress, ADW_TYPE_BIN)

typedef struct {
    TwStudy *study;
    char *rater;
    TwReportAgreement agreement;
} Tally;

static void tally_free(gpointer data)
{
    Tally *tally = data;
    tw_study_unref(tally->study);
    g_free(tally->rater);
    g_free(tally);
}

static gboolean count(gpointer data, const TwProgress *progress, GError **error)
{
    Tally *tally = data;
    return tw_report_agreement_load(tally->study, tally->rater, &tally->agreement, error);
}

static void show_fraction(GtkLabel *label, guint part, guint whole)
{
    g_autofree char *text = whole ? g_strdup_printf("%u / %u", part, whole) : g_strdup("–");
    gtk_label_set_text(label, text);
}

static void show_item(TwReportProgress *self, TwItem item, const guint *counts)
{
    static const char *const words[TW_N_MATCHES] = {[TW_MATCH_HIGHER] = N_("too high"),
                                                    [TW_MATCH_LOWER] = N_("too low"),
                                                    [TW_MATCH_ELSEWHERE] = N_("misplaced")};
    guint n_compared = counts[TW_MATCH_SAME];
    g_autoptr(GString) errors = g_string_new(NULL);
    for (TwMatch match = TW_MATCH_HIGHER; match < TW_N_MATCHES; match++) {
        n_compared += counts[match];
        if (counts[match])
            g_string_append_printf(errors, "%s%s × %u", errors->len ? ",  " : "", _(words[match]),
                                   counts[match]);
    }
    gtk_level_bar_set_value(self->bars[item], n_compared ? (double)counts[TW_MATCH_SAME] / n_compared : 0);
    show_fraction(self->counts[item], counts[TW_MATCH_SAME], n_compared);
    gtk_label_set_text(self->errors[item], errors->str);
}

static void show_advice(TwReportProgress *self, const TwReportAgreement *agreement)
{
    g_autoptr(GString) advice = g_string_new(NULL);
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        TwMatch habit = tw_report_agreement_habit(agreement, item);
        if (habit == TW_MATCH_NONE)
            continue;
        g_string_append(advice, advice->len ? "\n" : "");
        g_string_append_printf(advice,
                               habit == TW_MATCH_HIGHER
                                   ? _("%s: you see more abnormality than the engine does.")
                                   : _("%s: you see less abnormality than the engine does."),
                               _(tw_item_info(item)->title));
    }
    gtk_label_set_text(self->advice, advice->len
                                         ? advice->str
                                         : _("No item shows a habit of grading too high or too low so far."));
}

static void on_counted(gpointer owner, gpointer data, const GError *error)
{
    TwReportProgress *self = owner;
    const TwReportAgreement *agreement = &((const Tally *)data)->agreement;
    if (error)
        tw_workspace_toast(self->workspace, error->message);
    gtk_stack_set_visible_child_name(self->stack, agreement->n_reports ? "results" : "empty");
    show_fraction(self->grade_figure, agreement->n_same_grade, agreement->n_reports);
    show_fraction(self->findings_figure, agreement->n_found, agreement->n_findings);
    TwEstimate ac2 = agreement->grade_ac2;
    if (agreement->n_reports < LEAST_REPORTS_FOR_AC2)
        ac2.value = ac2.ci_low = NAN;
    g_autofree char *figure = isnan(ac2.value) ? g_strdup("–") : g_strdup_printf("%.2f", ac2.value);
    g_autofree char *caption =
        isnan(ac2.ci_low)
            ? g_strdup_printf(_("Agreement on the grade (AC2), from %u records on"), LEAST_REPORTS_FOR_AC2)
            : g_strdup_printf(_("Agreement on the grade (AC2): %s, %.2f to %.2f"),
                              tw_agreement_band(ac2.value), MAX(ac2.ci_low, -1), MIN(ac2.ci_high, 1));
    gtk_label_set_text(self->ac2_figure, figure);
    gtk_label_set_text(self->ac2_caption, caption);
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        show_item(self, item, agreement->counts[item]);
    show_advice(self, agreement);
}

static void refresh(TwReportProgress *self)
{
    static const TwJob job = {count, on_counted, NULL, tally_free};
    TwStudy *study = gtk_widget_get_mapped(GTK_WIDGET(self)) ? tw_workspace_get_study(self->workspace) : NULL;
    if (!study)
        return;
    Tally *tally = g_new(Tally, 1);
    *tally = (Tally){tw_study_ref(study), g_strdup(tw_workspace_get_rater(self->workspace))};
    tw_job_start(&job, self, &self->job, tally);
}

GtkWidget *tw_report_progress_new(TwWorkspace *workspace)
{
    TwReportProgress *self = g_object_new(TW_TYPE_REPORT_PROGRESS, NULL);
    self->workspace = g_object_ref(workspace);
    g_signal_connect_object(workspace, "study-changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(workspace, "notify::rater", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(refresh), NULL);
    return GTK_WIDGET(self);
}

static void tw_report_progress_dispose(GObject *object)
{
    TwReportProgress *self = TW_REPORT_PROGRESS(object);
    tw_job_cancel(&self->job);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(tw_report_progress_parent_class)->dispose(object);
}

static void tw_report_progress_class_init(TwReportProgressClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = tw_report_progress_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/report-progress.ui");
    gtk_widget_class_bind_template_child(widget_class, TwReportProgress, stack);
    gtk_widget_class_bind_template_child(widget_class, TwReportProgress, grade_figure);
    gtk_widget_class_bind_template_child(widget_class, TwReportProgress, findings_figure);
    gtk_widget_class_bind_template_child(widget_class, TwReportProgress, ac2_figure);
    gtk_widget_class_bind_template_child(widget_class, TwReportProgress, ac2_caption);
    gtk_widget_class_bind_template_child(widget_class, TwReportProgress, advice);
    gtk_widget_class_bind_template_child(widget_class, TwReportProgress, list);
}

static void tw_report_progress_init(TwReportProgress *self)
{
    static const char *const offsets[] = {GTK_LEVEL_BAR_OFFSET_LOW, GTK_LEVEL_BAR_OFFSET_HIGH,
                                          GTK_LEVEL_BAR_OFFSET_FULL};
    gtk_widget_init_template(GTK_WIDGET(self));
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        GtkBox *row = tw_item_row_append(self->list, item);
        gtk_list_box_row_set_activatable(gtk_list_box_get_row_at_index(self->list, item), FALSE);
        self->bars[item] =
            g_object_new(GTK_TYPE_LEVEL_BAR, "width-request", 240, "valign", GTK_ALIGN_CENTER, NULL);
        for (guint i = 0; i < G_N_ELEMENTS(offsets); i++)
            gtk_level_bar_remove_offset_value(self->bars[item], offsets[i]);
        gtk_accessible_update_property(GTK_ACCESSIBLE(self->bars[item]), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                       _(tw_item_info(item)->title), -1);
        gtk_box_append(row, GTK_WIDGET(self->bars[item]));
        self->counts[item] = tw_item_row_add_label(row, 9, 0.5F, "numeric");
        self->errors[item] = tw_item_row_add_label(row, 36, 0, "dim-label");
    }
}
