#include "app/educator/standard-page.h"

#include "app/charts/card-grid.h"
#include "app/charts/chart-card.h"
#include "app/charts/sheet-card.h"
#include "app/shell/file-dialog.h"
#include "formats/file.h"
#include "render/panel-figures.h"
#include "runtime/runtime.h"
#include "study/panel/adoption.h"

#include <glib/gi18n.h>

#define TW_TYPE_STANDARD_PAGE (tw_standard_page_get_type())
G_DECLARE_FINAL_TYPE(TwStandardPage, tw_standard_page, TW, STANDARD_PAGE, AdwBin)

struct _TwStandardPage {
    AdwBin parent_instance;
    TwWorkspace *workspace;
    TwChoreBar *chores;
    char *study_path; /* that `built` belongs to */
    TwPanelStandard *built[TW_N_SCALES];

    GtkWidget *content, *revert_button, *verdict_card, *use_button;
    GtkDropDown *scale_choice;
    GtkCheckButton *thorough_check;
    GtkLabel *in_use_label, *verdict_label;
    AdwBin *figures_slot;
};

G_DEFINE_FINAL_TYPE(TwStandardPage, tw_standard_page, ADW_TYPE_BIN)

typedef struct {
    TwScale scale;
    TwBuildOptions options;
    TwPanelStandard *built;
    GBytes *model; /* to adopt */
} Request;

static void free_request(gpointer data)
{
    g_autofree Request *request = data;
    g_clear_pointer(&request->built, tw_panel_standard_free);
    g_clear_pointer(&request->model, g_bytes_unref);
}

static TwScale chosen_scale(TwStandardPage *self)
{
    return (TwScale)gtk_drop_down_get_selected(self->scale_choice);
}

static void show_state(TwStandardPage *self)
{
    TwStudy *study = tw_workspace_get_study(self->workspace);
    g_autoptr(GBytes) in_use = study ? tw_study_get_model(study, (TwTask)chosen_scale(self)) : NULL;
    const TwPanelStandard *built = self->built[chosen_scale(self)];
    gtk_label_set_text(self->in_use_label,
                       in_use ? _("This study and its practice packs use a standard built from its panel.")
                              : _("This study uses the built-in standard wherever no expert has scored."));
    gtk_widget_set_visible(self->revert_button, in_use != NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "standard.use",
                                  built && !(in_use && g_bytes_equal(in_use, built->model)));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "standard.save", built != NULL);
}

static GtkWidget *figure_card(const TwPanelFigure *figure)
{
    GtkWidget *card = figure->sheet ? tw_sheet_card_new(figure->sheet) : tw_chart_card_new(figure->chart);
    if (figure->caption && figure->sheet)
        tw_sheet_card_set_caption(TW_SHEET_CARD(card), figure->caption);
    else if (figure->caption)
        tw_chart_card_set_caption(TW_CHART_CARD(card), figure->caption);
    return card;
}

static void show_built(TwStandardPage *self)
{
    GtkWidget *grid = tw_card_grid_new(480, 2);
    adw_bin_set_child(self->figures_slot, grid);
    const TwPanelStandard *built = self->built[chosen_scale(self)];
    gtk_widget_set_visible(self->verdict_card, built != NULL);
    show_state(self);
    if (!built)
        return;
    g_autofree char *verdict = tw_panel_standard_verdict(built);
    gtk_label_set_text(self->verdict_label, verdict);
    (tw_panel_standard_is_better(built) ? gtk_widget_add_css_class
                                        : gtk_widget_remove_css_class)(self->use_button, "suggested-action");
    g_autoptr(GArray) figures = tw_panel_standard_figures(built);
    for (guint i = 0; i < figures->len; i++)
        tw_card_grid_append(TW_CARD_GRID(grid), figure_card(&g_array_index(figures, TwPanelFigure, i)));
}

static void forget_built(TwStandardPage *self)
{
    for (TwScale scale = 0; scale < TW_N_SCALES; scale++)
        g_clear_pointer(&self->built[scale], tw_panel_standard_free);
    g_clear_pointer(&self->study_path, g_free);
}

static void follow_study(TwStandardPage *self)
{
    TwStudy *study = self->workspace ? tw_workspace_get_study(self->workspace) : NULL;
    if (!study)
        return;
    if (g_strcmp0(self->study_path, tw_study_path(study)) == 0) {
        show_state(self);
        return;
    }
    forget_built(self);
    self->study_path = g_strdup(tw_study_path(study));
    gboolean events =
        tw_study_count_cases(study, TW_TASK_IED) > tw_study_count_cases(study, TW_TASK_ORGANIZATION);
    gtk_drop_down_set_selected(self->scale_choice, events ? TW_SCALE_IED : TW_SCALE_ORGANIZATION);
    show_built(self);
}

static gboolean build_standard(TwChoreRun *run, const TwProgress *progress, GError **error)
{
    Request *request = run->data;
    request->built = tw_panel_standard_build(run->study, request->scale, &request->options, run->warnings,
                                             progress, error);
    return request->built != NULL;
}

static void keep_built(gpointer owner, TwChoreRun *run)
{
    TwStandardPage *self = owner;
    Request *request = run->data;
    if (g_strcmp0(self->study_path, tw_study_path(run->study)) != 0)
        return;
    g_clear_pointer(&self->built[request->scale], tw_panel_standard_free);
    self->built[request->scale] = g_steal_pointer(&request->built);
    show_built(self);
}

static void build(GtkWidget *page, const char *action, GVariant *parameter)
{
    static const TwChore chore = {N_("Building the standard…"), N_("No standard could be built"),
                                  build_standard, keep_built, free_request};
    TwStandardPage *self = TW_STANDARD_PAGE(page);
    Request request = {chosen_scale(self), {1, gtk_check_button_get_active(self->thorough_check)}};
    tw_chore_bar_start(self->chores, &chore, self, NULL, g_memdup2(&request, sizeof request));
}

static gboolean adopt_standard(TwChoreRun *run, const TwProgress *progress, GError **error)
{
    const Request *request = run->data;
    if (request->model)
        run->outcome = g_strdup(_("Save a practice pack to give this standard to trainees."));
    return tw_study_adopt_standard(run->study, request->scale, request->model, run->warnings, progress,
                                   error);
}

static void adopt(GtkWidget *page, const char *action, GVariant *parameter)
{
    static const TwChore chore = {N_("Scoring the cases anew…"), N_("The standard was not changed"),
                                  adopt_standard, NULL, free_request};
    TwStandardPage *self = TW_STANDARD_PAGE(page);
    Request request = {chosen_scale(self)};
    if (g_str_equal(action, "standard.use"))
        request.model = g_bytes_ref(self->built[request.scale]->model);
    tw_chore_bar_start(self->chores, &chore, self, NULL, g_memdup2(&request, sizeof request));
}

static void write_model(gpointer owner, const char *const *paths)
{
    TwStandardPage *self = owner;
    const TwPanelStandard *built = self->built[chosen_scale(self)];
    g_autoptr(GError) error = NULL;
    if (built && !tw_file_write(paths[0], g_bytes_get_data(built->model, NULL),
                                g_bytes_get_size(built->model), &error))
        tw_workspace_show_error(self->workspace, _("This was not saved"), error);
}

static void save(GtkWidget *page, const char *action, GVariant *parameter)
{
    g_autofree char *name =
        g_strconcat(tw_scale_info(chosen_scale(TW_STANDARD_PAGE(page)))->id, "-standard.json", NULL);
    tw_choose_files(page, &(TwFileRequest){TW_CHOOSE_SAVE, _("Save Model"), _("Models"), "json", name},
                    write_model);
}

static void dispose(GObject *object)
{
    TwStandardPage *self = TW_STANDARD_PAGE(object);
    forget_built(self);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(tw_standard_page_parent_class)->dispose(object);
}

static void tw_standard_page_class_init(TwStandardPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/standard-page.ui");
    gtk_widget_class_bind_template_child(widget_class, TwStandardPage, content);
    gtk_widget_class_bind_template_child(widget_class, TwStandardPage, revert_button);
    gtk_widget_class_bind_template_child(widget_class, TwStandardPage, verdict_card);
    gtk_widget_class_bind_template_child(widget_class, TwStandardPage, use_button);
    gtk_widget_class_bind_template_child(widget_class, TwStandardPage, scale_choice);
    gtk_widget_class_bind_template_child(widget_class, TwStandardPage, thorough_check);
    gtk_widget_class_bind_template_child(widget_class, TwStandardPage, in_use_label);
    gtk_widget_class_bind_template_child(widget_class, TwStandardPage, verdict_label);
    gtk_widget_class_bind_template_child(widget_class, TwStandardPage, figures_slot);
    gtk_widget_class_install_action(widget_class, "standard.build", NULL, build);
    gtk_widget_class_install_action(widget_class, "standard.use", NULL, adopt);
    gtk_widget_class_install_action(widget_class, "standard.revert", NULL, adopt);
    gtk_widget_class_install_action(widget_class, "standard.save", NULL, save);
}

static void tw_standard_page_init(TwStandardPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    for (TwScale scale = 0; scale < TW_N_SCALES; scale++)
        gtk_string_list_append(titles, _(tw_scale_info(scale)->title));
    gtk_drop_down_set_model(self->scale_choice, G_LIST_MODEL(titles));
}

GtkWidget *tw_standard_page_new(TwWorkspace *workspace, TwChoreBar *chores)
{
    TwStandardPage *self = g_object_new(TW_TYPE_STANDARD_PAGE, NULL);
    self->workspace = g_object_ref(workspace);
    self->chores = chores;
    tw_chore_bar_guard(chores, self->content);
    follow_study(self);
    g_signal_connect_swapped(self->scale_choice, "notify::selected", G_CALLBACK(show_built), self);
    g_signal_connect_object(workspace, "study-changed", G_CALLBACK(follow_study), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
