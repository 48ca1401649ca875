#include "app/train/intake-bar.h"

#include "app/shell/file-dialog.h"
#include "app/shell/job.h"
#include "runtime/runtime.h"
#include "study/teaching/intake.h"

#include <glib/gi18n.h>

#define MAX_PROBLEMS_SHOWN 200

struct _TwIntakeBar {
    AdwBin parent_instance;
    GtkStack *stack;
    GtkProgressBar *progress;
    GtkLabel *report, *problems;
    GtkExpander *problems_expander;

    TwWorkspace *workspace;
    TwScale scale;
    GCancellable *adding;
};

G_DEFINE_FINAL_TYPE(TwIntakeBar, tw_intake_bar, ADW_TYPE_BIN)

static guint added_signal;

typedef struct {
    TwStudy *study;
    GStrv paths;
    TwScale scale;
    TwIntake *intake;
} Adding;

static void adding_free(gpointer data)
{
    Adding *adding = data;
    tw_study_unref(adding->study);
    g_strfreev(adding->paths);
    g_clear_pointer(&adding->intake, tw_intake_free);
    g_free(adding);
}

static gboolean add(gpointer data, const TwProgress *progress, GError **error)
{
    Adding *adding = data;
    adding->intake =
        tw_intake_run(adding->study, (const char *const *)adding->paths, adding->scale, progress, error);
    return adding->intake != NULL;
}

static void on_progress(gpointer owner, double fraction)
{
    gtk_progress_bar_set_fraction(TW_INTAKE_BAR(owner)->progress, fraction);
}

static char *describe(const TwIntake *intake)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, ngettext("Read %u recording.", "Read %u recordings.", intake->n_recordings),
                    intake->n_recordings);
    g_string_append_c(text, ' ');
    g_string_append_printf(text, _("Organization cases: %u. IED cases: %u."),
                           intake->n_cases[TW_SCALE_ORGANIZATION], intake->n_cases[TW_SCALE_IED]);
    for (guint i = 0; i < intake->tables->len; i++) {
        g_string_append_c(text, ' ');
        g_string_append_printf(text, _("Used the table %s."), (char *)intake->tables->pdata[i]);
    }
    for (TwScale scale = 0; scale < TW_N_SCALES; scale++) {
        guint count = intake->n_imported[scale];
        if (count == 0)
            continue;
        g_string_append_c(text, ' ');
        g_string_append_printf(text,
                               ngettext("Imported scores are the standard for %u case (%s).",
                                        "Imported scores are the standard for %u cases (%s).", count),
                               count, _(tw_scale_info(scale)->title));
    }
    if (intake->n_contradicted > 0) {
        g_string_append_c(text, ' ');
        g_string_append_printf(
            text,
            ngettext(
                "Left out %u case whose standard would mislead, as with open eyes or healthy low voltage.",
                "Left out %u cases whose standard would mislead, as with open eyes or healthy low voltage.",
                intake->n_contradicted),
            intake->n_contradicted);
    }
    return g_string_free(text, FALSE);
}

static void show_problems(TwIntakeBar *self, const GPtrArray *problems)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < MIN(problems->len, MAX_PROBLEMS_SHOWN); i++)
        g_string_append_printf(text, "%s%s", i ? "\n" : "", (char *)problems->pdata[i]);
    if (problems->len > MAX_PROBLEMS_SHOWN)
        g_string_append(text, "\n…");
    g_autofree char *title =
        g_strdup_printf(ngettext("%u problem", "%u problems", problems->len), problems->len);
    gtk_label_set_text(self->problems, text->str);
    gtk_expander_set_label(self->problems_expander, title);
    gtk_expander_set_expanded(self->problems_expander, problems->len <= 3);
    gtk_widget_set_visible(GTK_WIDGET(self->problems_expander), problems->len > 0);
}

static void stop_showing_progress(TwIntakeBar *self)
{
    gtk_stack_set_visible_child_name(self->stack, "buttons");
    tw_workspace_study_changed(self->workspace);
}

static void on_added(gpointer owner, gpointer data, const GError *error)
{
    TwIntakeBar *self = owner;
    const TwIntake *intake = ((Adding *)data)->intake;
    stop_showing_progress(self);
    if (error) {
        tw_workspace_show_error(self->workspace, _("Could Not Add the Recordings"), error);
        return;
    }
    g_autofree char *report = describe(intake);
    gtk_label_set_text(self->report, report);
    gtk_widget_show(GTK_WIDGET(self->report));
    show_problems(self, intake->problems);
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        tw_workspace_toast(self->workspace, _("Your recordings have been added."));
    if (intake->n_recordings > 0)
        g_signal_emit(self, added_signal, 0, intake->collection);
}

static void on_chosen(gpointer owner, const char *const *paths)
{
    static const TwJob job = {add, on_added, on_progress, .free_data = adding_free};
    TwIntakeBar *self = owner;
    TwStudy *study = tw_workspace_get_study(self->workspace);
    if (!study)
        return;
    Adding *adding = g_new(Adding, 1);
    *adding = (Adding){tw_study_ref(study), g_strdupv((char **)paths), .scale = self->scale};
    gtk_progress_bar_set_fraction(self->progress, 0);
    gtk_stack_set_visible_child_name(self->stack, "progress");
    gtk_widget_hide(GTK_WIDGET(self->report));
    gtk_widget_hide(GTK_WIDGET(self->problems_expander));
    tw_job_start(&job, self, &self->adding, adding);
}

void tw_intake_bar_choose_folder(TwIntakeBar *self)
{
    TwFileRequest request = {.choice = TW_CHOOSE_FOLDER, .title = _("Add a Folder of Recordings")};
    if (self->adding)
        tw_workspace_toast(self->workspace, _("The cases are still being made."));
    else
        tw_choose_files(GTK_WIDGET(self), &request, on_chosen);
}

static void on_action(GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
    TwIntakeBar *self = TW_INTAKE_BAR(widget);
    TwFileRequest files = {TW_CHOOSE_FILES, _("Add Recordings"), _("Recordings and tables"),
                           .extensions = "edf bdf csv tsv txt"};
    if (g_str_equal(name, "intake.folder")) {
        tw_intake_bar_choose_folder(self);
    } else if (g_str_equal(name, "intake.files")) {
        tw_choose_files(widget, &files, on_chosen);
    } else {
        tw_job_cancel(&self->adding);
        stop_showing_progress(self);
    }
}

void tw_intake_bar_set_scale(TwIntakeBar *self, TwScale scale)
{
    self->scale = scale;
}

static void tw_intake_bar_init(TwIntakeBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

static void tw_intake_bar_dispose(GObject *object)
{
    TwIntakeBar *self = TW_INTAKE_BAR(object);
    tw_job_cancel(&self->adding);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(tw_intake_bar_parent_class)->dispose(object);
}

static void tw_intake_bar_class_init(TwIntakeBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = tw_intake_bar_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/intake-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, TwIntakeBar, stack);
    gtk_widget_class_bind_template_child(widget_class, TwIntakeBar, progress);
    gtk_widget_class_bind_template_child(widget_class, TwIntakeBar, report);
    gtk_widget_class_bind_template_child(widget_class, TwIntakeBar, problems);
    gtk_widget_class_bind_template_child(widget_class, TwIntakeBar, problems_expander);
    gtk_widget_class_install_action(widget_class, "intake.folder", NULL, on_action);
    gtk_widget_class_install_action(widget_class, "intake.files", NULL, on_action);
    gtk_widget_class_install_action(widget_class, "intake.stop", NULL, on_action);
    added_signal = g_signal_new("added", TW_TYPE_INTAKE_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_STRING);
}

GtkWidget *tw_intake_bar_new(TwWorkspace *workspace)
{
    TwIntakeBar *self = g_object_new(TW_TYPE_INTAKE_BAR, NULL);
    self->workspace = g_object_ref(workspace);
    return GTK_WIDGET(self);
}
