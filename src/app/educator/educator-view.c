#include "app/educator/educator-view.h"

#include "app/educator/cases-page.h"
#include "app/educator/standard-page.h"
#include "app/educator/study-page.h"
#include "app/results/results.h"
#include "app/screening/classifier-page.h"
#include "app/shell/file-dialog.h"
#include "app/shell/recent.h"
#include "runtime/runtime.h"
#include "study/store/study.h"

#include <glib/gi18n.h>

#define TW_TYPE_EDUCATOR_VIEW (tw_educator_view_get_type())
G_DECLARE_FINAL_TYPE(TwEducatorView, tw_educator_view, TW, EDUCATOR_VIEW, AdwBin)

struct _TwEducatorView {
    AdwBin parent_instance;
    TwWorkspace *workspace;
    TwChoreBar *chores;
    GtkStack *states, *pages, *study_states;
    AdwBin *chore_slot, *study_slot;
    GtkWidget *new_button;
};

G_DEFINE_FINAL_TYPE(TwEducatorView, tw_educator_view, ADW_TYPE_BIN)

/* The pages after the first. Each scrolls by itself, and is made when it is first shown. */
static const struct {
    const char *name, *title;
    GtkWidget *(*create)(TwWorkspace *workspace);
} later_pages[] = {
    {"cases", N_("Cases"), tw_cases_page_new},
    {"results", N_("Results"), tw_results_new},
    {"standard", N_("Standard"), NULL},
    {"classifier", N_("Classifier"), tw_classifier_page_new},
};

static void fill_visible_page(TwEducatorView *self)
{
    GtkWidget *page = gtk_stack_get_visible_child(self->pages);
    if (!self->workspace || !ADW_IS_BIN(page) || adw_bin_get_child(ADW_BIN(page)))
        return;
    const char *name = gtk_stack_get_visible_child_name(self->pages);
    for (gsize i = 0; i < G_N_ELEMENTS(later_pages); i++)
        if (g_str_equal(name, later_pages[i].name))
            adw_bin_set_child(ADW_BIN(page), later_pages[i].create
                                                 ? later_pages[i].create(self->workspace)
                                                 : tw_standard_page_new(self->workspace, self->chores));
}

static void follow_study(TwEducatorView *self)
{
    if (!self->workspace)
        return;
    TwStudy *study = tw_workspace_get_study(self->workspace);
    g_autofree char *title = tw_workspace_study_title(self->workspace);
    gtk_stack_set_visible_child_name(self->states,
                                     study && tw_study_purpose(study) != TW_PURPOSE_OWN ? "pack" : "own");
    gtk_stack_set_visible_child_name(self->study_states, title ? "named" : "default");
    gtk_widget_set_visible(self->new_button, title != NULL);
}

static void create_study(gpointer owner, const char *const *paths)
{
    TwEducatorView *self = owner;
    g_autoptr(GError) error = NULL;
    g_autoptr(TwStudy) study = tw_study_create(paths[0], &error);
    if (!study || !tw_workspace_open_study(self->workspace, paths[0], &error)) {
        tw_workspace_show_error(self->workspace, _("The study cannot be made"), error);
        return;
    }
    tw_recent_add(paths[0]);
    gtk_stack_set_visible_child_name(self->pages, "study");
}

static void new_study(GtkWidget *widget, const char *action, GVariant *parameter)
{
    g_autofree char *name = g_strconcat(_("Study"), TW_STUDY_EXTENSION, NULL);
    TwFileRequest request = {TW_CHOOSE_SAVE, _("New Study"), _("Studies"), "tracewise", name};
    tw_choose_files(widget, &request, create_study);
}

static void dispose(GObject *object)
{
    g_clear_object(&TW_EDUCATOR_VIEW(object)->workspace);
    G_OBJECT_CLASS(tw_educator_view_parent_class)->dispose(object);
}

static void tw_educator_view_class_init(TwEducatorViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/educator-view.ui");
    gtk_widget_class_bind_template_child(widget_class, TwEducatorView, states);
    gtk_widget_class_bind_template_child(widget_class, TwEducatorView, pages);
    gtk_widget_class_bind_template_child(widget_class, TwEducatorView, study_states);
    gtk_widget_class_bind_template_child(widget_class, TwEducatorView, chore_slot);
    gtk_widget_class_bind_template_child(widget_class, TwEducatorView, study_slot);
    gtk_widget_class_bind_template_child(widget_class, TwEducatorView, new_button);
    gtk_widget_class_install_action(widget_class, "educator.new-study", NULL, new_study);
}

static void tw_educator_view_init(TwEducatorView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *tw_educator_view_new(TwWorkspace *workspace)
{
    TwEducatorView *self = g_object_new(TW_TYPE_EDUCATOR_VIEW, NULL);
    self->workspace = g_object_ref(workspace);
    self->chores = tw_chore_bar_new(workspace);
    adw_bin_set_child(self->chore_slot, GTK_WIDGET(self->chores));
    adw_bin_set_child(self->study_slot, tw_study_page_new(workspace, self->chores));
    for (gsize i = 0; i < G_N_ELEMENTS(later_pages); i++) {
        gtk_stack_add_titled(self->pages, adw_bin_new(), later_pages[i].name, _(later_pages[i].title));
    }
    g_signal_connect_swapped(self->pages, "notify::visible-child", G_CALLBACK(fill_visible_page), self);
    g_signal_connect_object(workspace, "study-changed", G_CALLBACK(follow_study), self, G_CONNECT_SWAPPED);
    follow_study(self);
    return GTK_WIDGET(self);
}
