#include "app/screening/classifier-page.h"

#include "app/charts/card-grid.h"
#include "app/charts/chart-card.h"
#include "app/charts/sheet-card.h"
#include "app/screening/opinion-panel.h"
#include "app/shell/file-dialog.h"
#include "app/shell/job.h"
#include "render/screening/figures.h"
#include "runtime/runtime.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

#define CARD_WIDTH 380
#define NOTES_SHOWN 200

#define TW_TYPE_CLASSIFIER_PAGE (tw_classifier_page_get_type())
G_DECLARE_FINAL_TYPE(TwClassifierPage, tw_classifier_page, TW, CLASSIFIER_PAGE, AdwBin)

struct _TwClassifierPage {
    AdwBin parent_instance;
    TwWorkspace *workspace;
    GCancellable *job;
    char *source; /* a folder or a labels table */
    TwScreenModel *model;
    GtkStack *states;
    GtkDropDown *method;
    GtkEditable *channel;
    GtkCheckButton *tuning;
    GtkProgressBar *progress_bar;
    GtkLabel *source_label, *problem, *notes;
    GtkExpander *notes_expander;
    AdwBin *summary_slot, *charts_slot;
};

G_DEFINE_FINAL_TYPE(TwClassifierPage, tw_classifier_page, ADW_TYPE_BIN)

typedef struct {
    char *source;
    TwScreenRequest request;
    GPtrArray *warnings;
    TwScreenTraining *training;
} Course;

static void course_free(gpointer data)
{
    Course *course = data;
    g_free(course->source);
    g_ptr_array_unref(course->warnings);
    tw_screen_training_free(course->training);
    g_free(course);
}

static gboolean run_course(gpointer data, const TwProgress *progress, GError **error)
{
    Course *course = data;
    g_autoptr(TwLabels) labels = tw_labels_load(course->source, course->warnings, error);
    if (labels)
        course->training = tw_screen_train(labels, &course->request, course->warnings, progress, error);
    return course->training != NULL;
}

static void show_state(TwClassifierPage *self, const char *state)
{
    gtk_stack_set_visible_child_name(self->states, state);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "classifier.train", self->source && !self->job);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "classifier.save", g_str_equal(state, "results"));
}

static void add_chart(GtkWidget *grid, TwChart *new_chart)
{
    g_autoptr(TwChart) chart = new_chart;
    tw_card_grid_append(TW_CARD_GRID(grid), tw_chart_card_new(chart));
}

static void show_figures(TwClassifierPage *self, const TwScreenTraining *training)
{
    g_autoptr(TwSheet) sheet = tw_screen_summary_sheet(training);
    GtkWidget *summary = tw_sheet_card_new(sheet), *grid = tw_card_grid_new(CARD_WIDTH, 3);
    g_autofree char *caption =
        g_strjoin(" ", _("If the classes differ in site or equipment, a model may learn that instead."),
                  tw_screen_disclaimer(), NULL);
    tw_sheet_card_set_caption(TW_SHEET_CARD(summary), caption);
    for (guint level = 0; level < training->model->n_levels; level++) {
        add_chart(grid, tw_screen_roc_chart(training, level));
        add_chart(grid, tw_screen_confusion_chart(training, level));
    }
    for (guint i = 0; i < training->tuning->len; i++)
        add_chart(grid, tw_screen_tuning_chart(training->tuning->pdata[i]));
    adw_bin_set_child(self->summary_slot, summary);
    adw_bin_set_child(self->charts_slot, grid);
}

static void show_notes(TwClassifierPage *self, const GPtrArray *warnings, guint n_refused)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < MIN(warnings->len, NOTES_SHOWN + 1); i++)
        g_string_append_printf(text, "%s%s", i ? "\n" : "",
                               i < NOTES_SHOWN ? (char *)warnings->pdata[i] : "…");
    g_autofree char *title =
        n_refused
            ? g_strdup_printf(ngettext("%u recording was left out", "%u recordings were left out", n_refused),
                              n_refused)
            : g_strdup_printf(ngettext("%u note", "%u notes", warnings->len), warnings->len);
    gtk_label_set_text(self->notes, text->str);
    gtk_expander_set_label(self->notes_expander, title);
    gtk_widget_set_visible(GTK_WIDGET(self->notes_expander), warnings->len > 0);
}

static void course_done(gpointer owner, gpointer data, const GError *error)
{
    TwClassifierPage *self = owner;
    const Course *course = data;
    if (error) {
        gtk_label_set_text(self->problem, error->message);
    } else {
        g_clear_pointer(&self->model, tw_screen_model_unref);
        self->model = tw_screen_model_ref(course->training->model);
        show_figures(self, course->training);
        show_notes(self, course->warnings, course->training->refused->len);
    }
    show_state(self, error ? "failed" : "results");
}

static void course_progress(gpointer owner, double fraction)
{
    gtk_progress_bar_set_fraction(TW_CLASSIFIER_PAGE(owner)->progress_bar, fraction);
}

static void train(GtkWidget *widget, const char *action, GVariant *parameter)
{
    static const TwJob job = {run_course, course_done, course_progress, course_free, .idle = TRUE};
    TwClassifierPage *self = TW_CLASSIFIER_PAGE(widget);
    TwScreenRequest request = {tw_recipe_default(gtk_drop_down_get_selected(self->method)), NULL,
                               gtk_check_button_get_active(self->tuning)};
    g_autofree char *channel = g_strstrip(g_strdup(gtk_editable_get_text(self->channel)));
    if (*request.recipe.channel && *channel)
        g_strlcpy(request.recipe.channel, channel, sizeof request.recipe.channel);
    Course course = {g_strdup(self->source), request, tw_warnings_new()};
    gtk_progress_bar_set_fraction(self->progress_bar, 0);
    tw_job_start(&job, self, &self->job, g_memdup2(&course, sizeof course));
    show_state(self, "busy");
}

static void stop(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwClassifierPage *self = TW_CLASSIFIER_PAGE(widget);
    tw_job_cancel(&self->job);
    show_state(self, self->model ? "results" : "empty");
}

static void source_chosen(gpointer owner, const char *const *paths)
{
    TwClassifierPage *self = owner;
    g_free(self->source);
    self->source = g_strdup(paths[0]);
    g_autofree char *name = g_filename_display_basename(paths[0]);
    gtk_label_set_text(self->source_label, name);
    train(owner, NULL, NULL);
}

static void choose_source(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwFileRequest folder = {TW_CHOOSE_FOLDER, _("Choose Labelled Recordings")};
    TwFileRequest table = {TW_CHOOSE_FILE, _("Choose Labelled Recordings"), _("Tables"), "csv tsv txt"};
    tw_choose_files(widget, g_str_has_suffix(action, "folder") ? &folder : &table, source_chosen);
}

static void save_chosen(gpointer owner, const char *const *paths)
{
    TwClassifierPage *self = owner;
    g_autoptr(GError) error = NULL;
    if (!tw_screen_model_save(self->model, paths[0], &error)) {
        tw_workspace_show_error(self->workspace, _("The model cannot be saved"), error);
        return;
    }
    tw_opinion_use_model(NULL); /* so that saving over the model in use is a change too */
    tw_opinion_use_model(paths[0]);
    tw_workspace_toast(self->workspace, _("Saved. Review now takes its second opinion from this model."));
}

static void save(GtkWidget *widget, const char *action, GVariant *parameter)
{
    g_autofree char *name =
        g_strconcat(tw_method_name(TW_CLASSIFIER_PAGE(widget)->model->recipe.method), "-model.json", NULL);
    tw_choose_files(widget, &(TwFileRequest){TW_CHOOSE_SAVE, _("Save the Model"), _("Models"), "json", name},
                    save_chosen);
}

static void on_method(TwClassifierPage *self)
{
    TwRecipe recipe = tw_recipe_default(gtk_drop_down_get_selected(self->method));
    gtk_widget_set_visible(GTK_WIDGET(self->channel), *recipe.channel != '\0');
}

static void dispose(GObject *object)
{
    TwClassifierPage *self = TW_CLASSIFIER_PAGE(object);
    tw_job_cancel(&self->job);
    g_clear_object(&self->workspace);
    g_clear_pointer(&self->source, g_free);
    g_clear_pointer(&self->model, tw_screen_model_unref);
    G_OBJECT_CLASS(tw_classifier_page_parent_class)->dispose(object);
}

static void tw_classifier_page_class_init(TwClassifierPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/classifier-page.ui");
    gtk_widget_class_bind_template_child(widget_class, TwClassifierPage, states);
    gtk_widget_class_bind_template_child(widget_class, TwClassifierPage, method);
    gtk_widget_class_bind_template_child(widget_class, TwClassifierPage, channel);
    gtk_widget_class_bind_template_child(widget_class, TwClassifierPage, tuning);
    gtk_widget_class_bind_template_child(widget_class, TwClassifierPage, progress_bar);
    gtk_widget_class_bind_template_child(widget_class, TwClassifierPage, source_label);
    gtk_widget_class_bind_template_child(widget_class, TwClassifierPage, problem);
    gtk_widget_class_bind_template_child(widget_class, TwClassifierPage, notes);
    gtk_widget_class_bind_template_child(widget_class, TwClassifierPage, notes_expander);
    gtk_widget_class_bind_template_child(widget_class, TwClassifierPage, summary_slot);
    gtk_widget_class_bind_template_child(widget_class, TwClassifierPage, charts_slot);
    gtk_widget_class_install_action(widget_class, "classifier.choose-folder", NULL, choose_source);
    gtk_widget_class_install_action(widget_class, "classifier.choose-table", NULL, choose_source);
    gtk_widget_class_install_action(widget_class, "classifier.train", NULL, train);
    gtk_widget_class_install_action(widget_class, "classifier.stop", NULL, stop);
    gtk_widget_class_install_action(widget_class, "classifier.save", NULL, save);
}

static void tw_classifier_page_init(TwClassifierPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    for (TwMethodId method = 0; method < TW_N_METHODS; method++)
        gtk_string_list_append(titles, tw_method_title(method));
    gtk_drop_down_set_model(self->method, G_LIST_MODEL(titles));
    g_signal_connect_object(self->method, "notify::selected", G_CALLBACK(on_method), self, G_CONNECT_SWAPPED);
    show_state(self, "empty");
}

GtkWidget *tw_classifier_page_new(TwWorkspace *workspace)
{
    TwClassifierPage *self = g_object_new(TW_TYPE_CLASSIFIER_PAGE, NULL);
    self->workspace = g_object_ref(workspace);
    return GTK_WIDGET(self);
}
