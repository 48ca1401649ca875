#include "app/progress/progress-view.h"

#include "app/charts/card-page.h"
#include "app/progress/calls-page.h"
#include "app/progress/profile-export.h"
#include "app/progress/profile-page.h"
#include "app/progress/standing.h"
#include "app/report/report-progress.h"
#include "app/shell/job.h"
#include "app/traces/view-keys.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>

/* In the order of TwTask. */
static const char *const SECTIONS[] = {N_("Organization"), N_("IEDs"), N_("Reports"),
                                       N_("Normal or Abnormal")};

/* In the order of the template's list. */
static const guint SPANS[] = {50, 100, 0};

#define TW_TYPE_PROGRESS_VIEW (tw_progress_view_get_type())
G_DECLARE_FINAL_TYPE(TwProgressView, tw_progress_view, TW, PROGRESS_VIEW, GtkBox)

struct _TwProgressView {
    GtkBox parent;
    GtkDropDown *trainees, *span;
    GtkBox *sections;
    GtkCheckButton *by_record;
    AdwBin *content;
    TwWorkspace *workspace;
    GSimpleAction *section;
    TwStanding *standing;
    GCancellable *loading;
    gboolean filling; /* the list of trainees */
};

G_DEFINE_FINAL_TYPE(TwProgressView, tw_progress_view, GTK_TYPE_BOX)

static guint current_section(TwProgressView *self)
{
    g_autoptr(GVariant) state = g_action_get_state(G_ACTION(self->section));
    return MIN(g_variant_get_uint32(state), G_N_ELEMENTS(SECTIONS) - 1);
}

static TwProfileFigures *current_figures(TwProgressView *self)
{
    guint section = current_section(self);
    return self->standing && section < TW_N_SCALES ? self->standing->figures[section] : NULL;
}

static GtkWidget *new_empty_page(guint n_withheld, gboolean blind)
{
    const char *title = _("No Scores Yet");
    const char *description =
        _("Score some cases, and this page shows which cues you weigh differently from the standard.");
    if (n_withheld > 0) {
        title = _("Results Are Withheld");
        description = blind ? _("This pack has no answers. Return it to your educator for your results.")
                            : _("They appear when you finish your test.");
    }
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", _("Go to Train"), "action-name",
                                     "progress.train", "halign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(button, "pill");
    gtk_widget_add_css_class(button, "suggested-action");
    return g_object_new(ADW_TYPE_STATUS_PAGE, "icon-name", "tw-view-progress-symbolic", "title", title,
                        "description", description, "child", button, NULL);
}

static GtkWidget *new_section(TwProgressView *self, guint section)
{
    if (section == TW_TASK_REPORT) {
        GtkBox *column = NULL;
        GtkWidget *page = tw_card_page_new(&column);
        gtk_box_append(column, tw_report_progress_new(self->workspace));
        return page;
    }
    if (!self->standing)
        return NULL;
    if (section == TW_TASK_SCREENING)
        return self->standing->calls->len > 0
                   ? tw_calls_page_new(self->standing->rater, self->standing->calls)
                   : new_empty_page(0, FALSE);
    const TwTrainee *trainee = self->standing->trainees[section];
    if (!current_figures(self))
        return new_empty_page(trainee->n_withheld, tw_study_is_blind(self->standing->study));
    g_autofree const char **case_ids = g_new(const char *, trainee->cases->len);
    for (guint i = 0; i < trainee->cases->len; i++)
        case_ids[i] = ((TwCase *)trainee->cases->pdata[i])->id;
    return tw_profile_page_new(self->workspace, current_figures(self), self->standing->profiled[section],
                               case_ids);
}

static void show_section(TwProgressView *self)
{
    guint section = current_section(self);
    adw_bin_set_child(self->content, new_section(self, section));
    gtk_widget_set_visible(GTK_WIDGET(self->by_record),
                           section == TW_SCALE_ORGANIZATION && current_figures(self));
    gtk_widget_set_visible(GTK_WIDGET(self->span),
                           current_figures(self) && self->standing->trainees[section]->cases->len > SPANS[0]);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "progress.save", current_figures(self) != NULL);
}

static void list_trainees(TwProgressView *self, const TwStanding *standing, const TwStanding *before)
{
    self->filling = TRUE;
    if (!before || !g_strv_equal((const char **)before->raters, (const char **)standing->raters)) {
        g_autoptr(GtkStringList) names = gtk_string_list_new((const char **)standing->raters);
        gtk_drop_down_set_model(self->trainees, G_LIST_MODEL(names));
    }
    for (guint i = 0; standing->raters[i]; i++) {
        if (g_str_equal(standing->raters[i], standing->rater))
            gtk_drop_down_set_selected(self->trainees, i);
    }
    gtk_widget_set_visible(GTK_WIDGET(self->trainees), standing->raters[0] != NULL);
    self->filling = FALSE;
}

static gboolean load(gpointer data, const TwProgress *progress G_GNUC_UNUSED, GError **error)
{
    return tw_standing_load(data, error);
}

static void on_loaded(gpointer owner, gpointer data, const GError *error)
{
    TwProgressView *self = owner;
    TwStanding *standing = data, *before = self->standing;
    if (error) {
        tw_workspace_show_error(self->workspace, _("Could Not Read the Study"), error);
        return;
    }
    list_trainees(self, standing, before);
    self->standing = tw_standing_ref(standing);
    /* Someone who has just scored wants to see that exercise. */
    gboolean same_rater = before && g_str_equal(before->rater, standing->rater);
    gboolean news =
        same_rater ? standing->latest_us > before->latest_us : !before || current_section(self) < TW_N_SCALES;
    g_clear_pointer(&before, tw_standing_unref);
    if (news && standing->latest_us > 0 && current_section(self) != (guint)standing->latest_task)
        g_simple_action_set_state(self->section, g_variant_new_uint32(standing->latest_task));
    else
        show_section(self);
}

static void refresh(TwProgressView *self)
{
    static const TwJob job = {
        .work = load, .done = on_loaded, .free_data = (GDestroyNotify)tw_standing_unref};
    TwStudy *study = gtk_widget_get_mapped(GTK_WIDGET(self)) ? tw_workspace_get_study(self->workspace) : NULL;
    TwProfileBy by = gtk_check_button_get_active(self->by_record) ? TW_BY_RECORD : TW_BY_SEGMENT;
    if (study)
        tw_job_start(&job, self, &self->loading,
                     tw_standing_new(study, tw_workspace_get_rater(self->workspace), by,
                                     SPANS[gtk_drop_down_get_selected(self->span)]));
}

static void on_trainee_chosen(TwProgressView *self)
{
    GtkStringObject *name = gtk_drop_down_get_selected_item(self->trainees);
    if (name && !self->filling)
        tw_workspace_set_rater(self->workspace, gtk_string_object_get_string(name));
}

static void save(GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED)
{
    TwProgressView *self = TW_PROGRESS_VIEW(widget);
    TwProfileFigures *figures = current_figures(self);
    g_autofree char *name =
        g_strdup_printf("%s – %s", figures->rater, _(tw_scale_info(figures->profile.scale)->title));
    tw_profiles_export(widget, self->workspace, &figures, 1, name);
}

static void train(GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED)
{
    tw_workspace_show_view(TW_PROGRESS_VIEW(widget)->workspace, "train");
}

/* The page scrolls wherever the focus is. */
static void scroll(GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *pages)
{
    GtkWidget *page = adw_bin_get_child(TW_PROGRESS_VIEW(widget)->content);
    if (!GTK_IS_SCROLLED_WINDOW(page))
        return;
    GtkAdjustment *place = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(page));
    gtk_adjustment_set_value(place,
                             gtk_adjustment_get_value(place) +
                                 g_variant_get_double(pages) * gtk_adjustment_get_page_increment(place));
}

static void dispose(GObject *object)
{
    TwProgressView *self = TW_PROGRESS_VIEW(object);
    tw_job_cancel(&self->loading);
    self->filling = TRUE;
    g_clear_pointer(&self->standing, tw_standing_unref);
    g_clear_object(&self->section);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(tw_progress_view_parent_class)->dispose(object);
}

static void tw_progress_view_class_init(TwProgressViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/progress-view.ui");
    gtk_widget_class_bind_template_child(widget_class, TwProgressView, trainees);
    gtk_widget_class_bind_template_child(widget_class, TwProgressView, sections);
    gtk_widget_class_bind_template_child(widget_class, TwProgressView, span);
    gtk_widget_class_bind_template_child(widget_class, TwProgressView, by_record);
    gtk_widget_class_bind_template_child(widget_class, TwProgressView, content);
    gtk_widget_class_install_action(widget_class, "progress.save", NULL, save);
    gtk_widget_class_install_action(widget_class, "progress.train", NULL, train);
    gtk_widget_class_install_action(widget_class, "progress.scroll", "d", scroll);
}

static void tw_progress_view_init(TwProgressView *self)
{
    static const TwViewKey keys[] = {{"Page_Down", "progress.scroll(1.0)"},
                                     {"Page_Up", "progress.scroll(-1.0)"},
                                     {"Down", "progress.scroll(0.15)"},
                                     {"Up", "progress.scroll(-0.15)"},
                                     {"<Control>s", "progress.save"}};
    gtk_widget_init_template(GTK_WIDGET(self));
    tw_view_keys_add(GTK_WIDGET(self), keys, G_N_ELEMENTS(keys));
    self->section = g_simple_action_new_stateful("section", G_VARIANT_TYPE_UINT32, g_variant_new_uint32(0));
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(self->section));
    gtk_widget_insert_action_group(GTK_WIDGET(self), "progress", G_ACTION_GROUP(actions));
    for (guint i = 0; i < G_N_ELEMENTS(SECTIONS); i++)
        gtk_box_append(self->sections,
                       g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _(SECTIONS[i]), "action-target",
                                    g_variant_new_uint32(i), "action-name", "progress.section", NULL));
    g_signal_connect_swapped(self->section, "notify::state", G_CALLBACK(show_section), self);
    g_signal_connect_swapped(self->trainees, "notify::selected", G_CALLBACK(on_trainee_chosen), self);
    g_signal_connect_swapped(self->by_record, "toggled", G_CALLBACK(refresh), self);
    g_signal_connect_swapped(self->span, "notify::selected", G_CALLBACK(refresh), self);
    g_signal_connect(self, "map", G_CALLBACK(refresh), NULL);
    show_section(self);
}

GtkWidget *tw_progress_view_new(TwWorkspace *workspace)
{
    TwProgressView *self = g_object_new(TW_TYPE_PROGRESS_VIEW, NULL);
    self->workspace = g_object_ref(workspace);
    g_signal_connect_object(workspace, "study-changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(workspace, "notify::rater", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
