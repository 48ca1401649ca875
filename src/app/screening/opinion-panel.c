#include "app/screening/opinion-panel.h"

#include "app/detections/reminder.h"
#include "app/screening/finding-row.h"
#include "app/shell/file-dialog.h"
#include "app/shell/job.h"
#include "app/shell/settings.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>
#include <math.h>

#define FINDINGS_SHOWN 5

#define TW_TYPE_OPINION_PANEL (tw_opinion_panel_get_type())
G_DECLARE_FINAL_TYPE(TwOpinionPanel, tw_opinion_panel, TW, OPINION_PANEL, AdwBin)

struct _TwOpinionPanel {
    AdwBin parent_instance;
    TwDocument *document;
    GCancellable *job;
    gboolean stale;
    GtkStack *states;
    GtkSpinner *spinner;
    GtkLabel *verdict, *sureness, *cautions, *problem, *negative_label, *positive_label, *method, *trained_on,
        *notice;
    GtkWidget *findings_section, *age_row, *builtin_button;
    GtkBox *findings;
    GtkSpinButton *age;
};

G_DEFINE_FINAL_TYPE(TwOpinionPanel, tw_opinion_panel, ADW_TYPE_BIN)

typedef struct {
    TwRecording *recording;
    char *model_path;
    double age_years;
    TwScreenModel *model;
    TwOpinion *opinion;
} Question;

void tw_opinion_use_model(const char *path)
{
    g_autofree char *uri = path ? g_filename_to_uri(path, NULL, NULL) : NULL;
    g_settings_set_string(tw_settings("screening"), "model", uri ? uri : "");
}

static void question_free(gpointer data)
{
    Question *question = data;
    tw_recording_unref(question->recording);
    g_free(question->model_path);
    g_clear_pointer(&question->model, tw_screen_model_unref);
    tw_opinion_free(question->opinion);
    g_free(question);
}

static gboolean answer(gpointer data, const TwProgress *progress, GError **error)
{
    Question *question = data;
    question->model = tw_screen_model_load(question->model_path, error);
    if (question->model)
        question->opinion =
            tw_screen_predict(question->model, question->recording, question->age_years, progress, error);
    return question->opinion != NULL;
}

static void show_text(GtkLabel *label, const char *text)
{
    gtk_label_set_text(label, text);
    gtk_widget_set_visible(GTK_WIDGET(label), *text != '\0');
}

static void show_findings(TwOpinionPanel *self, const TwOpinion *opinion)
{
    for (GtkWidget *row; (row = gtk_widget_get_first_child(GTK_WIDGET(self->findings)));)
        gtk_box_remove(self->findings, row);
    for (guint i = 0; i < MIN(opinion->findings->len, FINDINGS_SHOWN); i++)
        gtk_box_append(self->findings, tw_finding_row_new(opinion, i));
    gtk_widget_set_visible(self->findings_section, opinion->findings->len > 0);
    char *const *labels = opinion->model->levels[0].labels;
    g_autofree char *negative = g_strconcat("← ", tw_label_title(labels[0]), NULL);
    g_autofree char *positive = g_strconcat(tw_label_title(labels[1]), " →", NULL);
    gtk_label_set_text(self->negative_label, negative);
    gtk_label_set_text(self->positive_label, positive);
}

static void show_opinion(TwOpinionPanel *self, const TwOpinion *opinion)
{
    g_autoptr(GString) path = g_string_new(NULL);
    for (guint i = 0; i < opinion->n_levels; i++)
        g_string_append_printf(path, "%s%s", i ? " › " : "",
                               tw_label_title(opinion->model->levels[i].labels[tw_opinion_side(opinion, i)]));
    gtk_label_set_text(self->verdict, path->str);
    g_autofree char *sureness = tw_opinion_sureness(opinion);
    gtk_label_set_text(self->sureness, sureness);
    g_autoptr(GString) cautions = g_string_new(NULL);
    for (guint i = 0; i < opinion->warnings->len; i++)
        g_string_append_printf(cautions, "%s%s", i ? "\n" : "", (char *)opinion->warnings->pdata[i]);
    show_text(self->cautions, cautions->str);
    show_findings(self, opinion);
}

static void answered(gpointer owner, gpointer data, const GError *error)
{
    TwOpinionPanel *self = owner;
    const Question *question = data;
    const TwScreenModel *model = question->model;
    g_autofree char *description = model ? tw_screen_model_describe(model) : g_strdup("");
    show_text(self->method, !model           ? ""
                            : model->builtin ? _("Built-in model")
                                             : tw_method_title(model->recipe.method));
    show_text(self->trained_on, description);
    gtk_widget_set_visible(self->age_row, model && model->recipe.uses_ages);
    gtk_widget_set_visible(self->builtin_button, question->model_path != NULL);
    if (error)
        gtk_label_set_text(self->problem, error->message);
    else
        show_opinion(self, question->opinion);
    gtk_spinner_stop(self->spinner);
    gtk_stack_set_visible_child_name(self->states, error ? "refused" : "opinion");
}

static void refresh(TwOpinionPanel *self)
{
    static const TwJob job = {answer, answered, NULL, question_free};
    TwRecording *recording = self->document ? tw_document_get_recording(self->document) : NULL;
    if (!self->stale || !recording || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->stale = FALSE;
    g_autofree char *uri = g_settings_get_string(tw_settings("screening"), "model");
    double age_years = gtk_spin_button_get_value(self->age);
    Question question = {tw_recording_ref(recording), *uri ? g_filename_from_uri(uri, NULL, NULL) : NULL,
                         age_years > 0 ? age_years : NAN};
    tw_job_start(&job, self, &self->job, g_memdup2(&question, sizeof question));
}

/* The opinion so far stays on screen until the next is ready. */
static void update(TwOpinionPanel *self)
{
    self->stale |= self->job == NULL;
    refresh(self);
}

static void start_over(TwOpinionPanel *self)
{
    tw_job_cancel(&self->job);
    gtk_spinner_start(self->spinner);
    gtk_stack_set_visible_child_name(self->states, "busy");
    update(self);
}

static void on_recording_changed(TwOpinionPanel *self)
{
    gtk_spin_button_set_value(self->age, 0);
    start_over(self);
}

static gboolean on_age_output(GtkSpinButton *age)
{
    if (gtk_spin_button_get_value(age) == 0)
        gtk_editable_set_text(GTK_EDITABLE(age), "");
    return gtk_spin_button_get_value(age) == 0;
}

static void model_chosen(gpointer owner, const char *const *paths)
{
    tw_opinion_use_model(paths[0]);
    start_over(owner); /* the same file may hold a new model */
}

static void choose_model(GtkWidget *widget, const char *action, GVariant *parameter)
{
    tw_choose_files(widget, &(TwFileRequest){TW_CHOOSE_FILE, _("Choose a Model")}, model_chosen);
}

static void use_builtin(GtkWidget *widget, const char *action, GVariant *parameter)
{
    tw_opinion_use_model(NULL);
}

static void dispose(GObject *object)
{
    TwOpinionPanel *self = TW_OPINION_PANEL(object);
    tw_job_cancel(&self->job);
    g_clear_object(&self->document);
    G_OBJECT_CLASS(tw_opinion_panel_parent_class)->dispose(object);
}

static void tw_opinion_panel_class_init(TwOpinionPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/opinion-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, states);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, spinner);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, verdict);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, sureness);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, cautions);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, problem);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, negative_label);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, positive_label);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, method);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, trained_on);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, notice);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, findings_section);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, age_row);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, builtin_button);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, findings);
    gtk_widget_class_bind_template_child(widget_class, TwOpinionPanel, age);
    gtk_widget_class_install_action(widget_class, "opinion.choose-model", NULL, choose_model);
    gtk_widget_class_install_action(widget_class, "opinion.use-builtin", NULL, use_builtin);
}

static void tw_opinion_panel_init(TwOpinionPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_label_set_text(self->notice, tw_screen_disclaimer());
}

GtkWidget *tw_opinion_panel_new(TwDocument *document)
{
    TwOpinionPanel *self = g_object_new(TW_TYPE_OPINION_PANEL, NULL);
    self->document = g_object_ref(document);
    gtk_box_insert_child_after(GTK_BOX(gtk_widget_get_parent(GTK_WIDGET(self->sureness))),
                               tw_detections_reminder_new(document), GTK_WIDGET(self->sureness));
    g_signal_connect(self, "map", G_CALLBACK(refresh), NULL);
    g_signal_connect(self->age, "output", G_CALLBACK(on_age_output), NULL);
    g_signal_connect_object(self->age, "value-changed", G_CALLBACK(start_over), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "recording-changed", G_CALLBACK(on_recording_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "grown", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(tw_settings("screening"), "changed::model", G_CALLBACK(start_over), self,
                            G_CONNECT_SWAPPED);
    start_over(self);
    return GTK_WIDGET(self);
}
