#include "app/educator/chore-bar.h"

#include "app/shell/job.h"
#include "runtime/runtime.h"
#include "runtime/warnings.h"
#include "study/store/study.h"

#include <glib/gi18n.h>

#define WARNINGS_SHOWN 6

struct _TwChoreBar {
    AdwBin parent_instance;
    TwWorkspace *workspace;
    GCancellable *job;
    GtkRevealer *revealer;
    GtkLabel *label;
    GtkProgressBar *bar;
    GtkWidget *focus; /* weak: where the keyboard was when the chore began */
};

G_DEFINE_FINAL_TYPE(TwChoreBar, tw_chore_bar, ADW_TYPE_BIN)

typedef struct {
    TwChoreRun run;
    const TwChore *chore;
    gpointer owner;
    char *study_path;
} Running;

static gboolean work(gpointer data, const TwProgress *progress, GError **error)
{
    Running *running = data;
    running->run.study = tw_study_open(running->study_path, error);
    return running->run.study && running->chore->work(&running->run, progress, error);
}

static void show_warnings(TwChoreBar *self, const TwChoreRun *run)
{
    g_autoptr(GString) body = g_string_new(NULL);
    for (guint i = 0; i < MIN(run->warnings->len, WARNINGS_SHOWN); i++)
        g_string_append_printf(body, "%s%s", i ? "\n\n" : "", (char *)run->warnings->pdata[i]);
    if (run->warnings->len > WARNINGS_SHOWN)
        g_string_append_printf(g_string_append(body, "\n\n"), _("Further warnings: %u."),
                               run->warnings->len - WARNINGS_SHOWN);
    g_autoptr(GError) notice = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_FAILED, body->str);
    tw_workspace_show_error(self->workspace, run->outcome ? run->outcome : _("Warnings"), notice);
}

/* Guarded widgets lose the focus, which would send the next Tab back to the top of the window. */
static void hide(TwChoreBar *self)
{
    gtk_revealer_set_reveal_child(self->revealer, FALSE);
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
    GtkWidget *now = root ? gtk_root_get_focus(root) : NULL;
    if (self->focus && gtk_widget_get_mapped(self->focus) &&
        (!now || gtk_widget_is_ancestor(now, GTK_WIDGET(self))))
        gtk_widget_grab_focus(self->focus);
    g_clear_weak_pointer(&self->focus);
}

static void done(gpointer owner, gpointer data, const GError *error)
{
    TwChoreBar *self = owner;
    Running *running = data;
    hide(self);
    if (error)
        tw_workspace_show_error(self->workspace, _(running->chore->failed), error);
    else if (running->run.warnings->len > 0)
        show_warnings(self, &running->run);
    else if (running->run.outcome)
        tw_workspace_toast(self->workspace, running->run.outcome);
    if (!error && running->chore->done)
        running->chore->done(running->owner, &running->run);
    tw_workspace_study_changed(self->workspace);
}

static void show_progress(gpointer owner, double fraction)
{
    gtk_progress_bar_set_fraction(TW_CHORE_BAR(owner)->bar, fraction);
}

static void free_running(gpointer data)
{
    g_autofree Running *running = data;
    if (running->run.data && running->chore->free_data)
        running->chore->free_data(running->run.data);
    g_clear_pointer(&running->run.study, tw_study_unref);
    g_strfreev(running->run.paths);
    g_ptr_array_unref(running->run.warnings);
    g_free(running->run.outcome);
    g_free(running->study_path);
}

void tw_chore_bar_start(TwChoreBar *self, const TwChore *chore, gpointer owner, const char *const *paths,
                        gpointer data)
{
    static const TwJob job = {work, done, show_progress, free_running};
    TwStudy *study = tw_workspace_get_study(self->workspace);
    Running running = {{NULL, g_strdupv((char **)paths), data, tw_warnings_new()},
                       chore,
                       owner,
                       g_strdup(study ? tw_study_path(study) : "")};
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
    g_set_weak_pointer(&self->focus, root ? gtk_root_get_focus(root) : NULL);
    gtk_label_set_text(self->label, _(chore->doing));
    gtk_progress_bar_set_fraction(self->bar, 0);
    gtk_revealer_set_reveal_child(self->revealer, TRUE);
    tw_job_start(&job, self, &self->job, g_memdup2(&running, sizeof running));
}

void tw_chore_bar_guard(TwChoreBar *self, GtkWidget *widget)
{
    g_object_bind_property(self->revealer, "reveal-child", widget, "sensitive",
                           G_BINDING_SYNC_CREATE | G_BINDING_INVERT_BOOLEAN);
}

static void stop(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwChoreBar *self = TW_CHORE_BAR(widget);
    tw_job_cancel(&self->job);
    hide(self);
    tw_workspace_study_changed(self->workspace);
}

static void dispose(GObject *object)
{
    TwChoreBar *self = TW_CHORE_BAR(object);
    tw_job_cancel(&self->job);
    g_clear_weak_pointer(&self->focus);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(tw_chore_bar_parent_class)->dispose(object);
}

static void tw_chore_bar_class_init(TwChoreBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/chore-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, TwChoreBar, revealer);
    gtk_widget_class_bind_template_child(widget_class, TwChoreBar, label);
    gtk_widget_class_bind_template_child(widget_class, TwChoreBar, bar);
    gtk_widget_class_install_action(widget_class, "chore.stop", NULL, stop);
}

static void tw_chore_bar_init(TwChoreBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

TwChoreBar *tw_chore_bar_new(TwWorkspace *workspace)
{
    TwChoreBar *self = g_object_new(TW_TYPE_CHORE_BAR, NULL);
    self->workspace = g_object_ref(workspace);
    return self;
}
