#include "app/train/train-view.h"

#include "app/traces/view-keys.h"
#include "app/train/plan-words.h"
#include "app/train/session-page.h"
#include "app/train/start-page.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>

#define TW_TYPE_TRAIN_VIEW (tw_train_view_get_type())
G_DECLARE_FINAL_TYPE(TwTrainView, tw_train_view, TW, TRAIN_VIEW, AdwBin)

struct _TwTrainView {
    AdwBin parent_instance;
    GtkStack *stack;
    AdwBin *start_slot, *session_slot, *guest_slot;
    GtkLabel *guest_title, *guest_who;

    TwWorkspace *workspace;
    TwStudy *study; /* of the session in hand; NULL on the start page */
    char *rater;
};

G_DEFINE_FINAL_TYPE(TwTrainView, tw_train_view, ADW_TYPE_BIN)

static gboolean release_page(gpointer page G_GNUC_UNUSED)
{
    return G_SOURCE_REMOVE;
}

/* A page asks to leave from within its own handlers, so it must outlive them. */
static void empty_slot(AdwBin *slot)
{
    GtkWidget *page = adw_bin_get_child(slot);
    if (page)
        g_idle_add_full(G_PRIORITY_HIGH, release_page, g_object_ref(page), g_object_unref);
    adw_bin_set_child(slot, NULL);
}

static void leave(TwTrainView *self)
{
    g_clear_pointer(&self->study, tw_study_unref);
    g_clear_pointer(&self->rater, g_free);
    /* Or the stack would hand the focus to the name, where a stray key replaces it. */
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    gtk_stack_set_visible_child_name(self->stack, "start");
    empty_slot(self->session_slot);
    empty_slot(self->guest_slot);
}

static gboolean enter(TwTrainView *self)
{
    TwStudy *study = tw_workspace_get_study(self->workspace);
    if (!study || self->study)
        return FALSE;
    self->study = tw_study_ref(study);
    self->rater = g_strdup(tw_workspace_get_rater(self->workspace));
    return TRUE;
}

static void run_session(TwTrainView *self, const TwPlan *plan)
{
    if (!enter(self))
        return;
    adw_bin_set_child(self->session_slot, tw_session_page_new(self->workspace, plan));
    gtk_stack_set_visible_child_name(self->stack, "session");
}

static void run_guest(TwTrainView *self, const TwExercise *guest, const TwPlan *plan)
{
    if (!enter(self))
        return;
    g_autofree char *title = tw_study_is_blind(self->study) ? g_strdup(_(guest->title))
                                                            : tw_session_title(_(guest->title), plan->mode);
    gtk_label_set_text(self->guest_title, title);
    gtk_label_set_text(self->guest_who, self->rater);
    adw_bin_set_child(self->guest_slot, guest->create(self->workspace, plan->mode, plan->own_recordings));
    gtk_stack_set_visible_child_name(self->stack, "guest");
}

static void on_action(GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
    TwTrainView *self = TW_TRAIN_VIEW(widget);
    TwStartPage *start = TW_START_PAGE(adw_bin_get_child(self->start_slot));
    TwPlan plan;
    const TwExercise *guest = NULL;
    if (g_str_equal(name, "train.leave")) {
        leave(self);
        return;
    }
    if (!tw_start_page_take_name(start))
        return;
    if (g_str_equal(name, "train.resume"))
        run_session(self, NULL);
    else if (!tw_start_page_take_plan(start, &plan, &guest))
        return;
    else if (guest)
        run_guest(self, guest, &plan);
    else
        run_session(self, &plan);
}

/* No score may go to another study or under another name than the screen shows. */
static void on_workspace_changed(TwTrainView *self)
{
    if (self->study && (self->study != tw_workspace_get_study(self->workspace) ||
                        !g_str_equal(self->rater, tw_workspace_get_rater(self->workspace))))
        leave(self);
}

static char *account_name(void)
{
    const char *name = g_get_real_name();
    return g_utf8_make_valid(*name && !g_str_equal(name, "Unknown") ? name : g_get_user_name(), -1);
}

void tw_train_view_start(GtkWidget *view)
{
    TwTrainView *self = TW_TRAIN_VIEW(view);
    TwStudy *study = tw_workspace_get_study(self->workspace);
    /* A pack goes back to an educator, so its start page first makes sure of the name. */
    if (!study || tw_study_purpose(study) != TW_PURPOSE_OWN)
        return;
    if (*tw_workspace_get_rater(self->workspace) == '\0') {
        g_autofree char *name = account_name();
        tw_workspace_set_rater(self->workspace, name);
    }
    run_session(self, NULL);
}

static void tw_train_view_init(TwTrainView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    tw_view_keys_add(GTK_WIDGET(self->guest_slot), &(TwViewKey){"Escape", "train.leave"}, 1);
}

static void tw_train_view_dispose(GObject *object)
{
    TwTrainView *self = TW_TRAIN_VIEW(object);
    g_clear_pointer(&self->study, tw_study_unref);
    g_clear_pointer(&self->rater, g_free);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(tw_train_view_parent_class)->dispose(object);
}

static void tw_train_view_class_init(TwTrainViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = tw_train_view_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/train-view.ui");
    gtk_widget_class_bind_template_child(widget_class, TwTrainView, stack);
    gtk_widget_class_bind_template_child(widget_class, TwTrainView, start_slot);
    gtk_widget_class_bind_template_child(widget_class, TwTrainView, session_slot);
    gtk_widget_class_bind_template_child(widget_class, TwTrainView, guest_slot);
    gtk_widget_class_bind_template_child(widget_class, TwTrainView, guest_title);
    gtk_widget_class_bind_template_child(widget_class, TwTrainView, guest_who);
    gtk_widget_class_install_action(widget_class, "train.begin", NULL, on_action);
    gtk_widget_class_install_action(widget_class, "train.resume", NULL, on_action);
    gtk_widget_class_install_action(widget_class, "train.leave", NULL, on_action);
}

GtkWidget *tw_train_view_new(TwWorkspace *workspace)
{
    TwTrainView *self = g_object_new(TW_TYPE_TRAIN_VIEW, NULL);
    self->workspace = g_object_ref(workspace);
    adw_bin_set_child(self->start_slot, tw_start_page_new(workspace));
    g_signal_connect_object(workspace, "study-changed", G_CALLBACK(on_workspace_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(workspace, "notify::rater", G_CALLBACK(on_workspace_changed), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
