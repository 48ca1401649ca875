#include "app/educator/cases-page.h"

#include "app/educator/case-entries.h"
#include "app/panel/case-traces.h"
#include "app/shell/job.h"
#include "app/traces/trace-controls.h"
#include "app/traces/view-keys.h"
#include "runtime/runtime.h"
#include "study/panel/protocol.h"

#include <glib/gi18n.h>

#define TW_TYPE_CASES_PAGE (tw_cases_page_get_type())
G_DECLARE_FINAL_TYPE(TwCasesPage, tw_cases_page, TW, CASES_PAGE, AdwBin)

struct _TwCasesPage {
    AdwBin parent_instance;
    TwWorkspace *workspace;
    GCancellable *loading;
    GPtrArray *entries;
    GtkStringList *rows; /* the cases' ids, one for each entry */
    GtkSingleSelection *selection;

    TwCaseTraces *traces;
    GtkStack *states;
    GtkListView *list;
    GtkLabel *count_label, *case_label;
    GtkButton *list_button;
    AdwBin *controls_slot, *traces_slot;
};

G_DEFINE_FINAL_TYPE(TwCasesPage, tw_cases_page, ADW_TYPE_BIN)

static TwCaseEntry *chosen_entry(TwCasesPage *self)
{
    guint position = gtk_single_selection_get_selected(self->selection);
    return self->entries && position < self->entries->len ? self->entries->pdata[position] : NULL;
}

static void show_listing(TwCasesPage *self)
{
    guint listed = 0;
    for (guint i = 0; i < self->entries->len; i++)
        listed += ((TwCaseEntry *)self->entries->pdata[i])->eeg_case->in_panel;
    g_autofree char *count = g_strdup_printf(_("In packs: %u of %u"), listed, self->entries->len);
    gtk_label_set_text(self->count_label, count);
    const TwCaseEntry *entry = chosen_entry(self);
    gtk_button_set_label(self->list_button,
                         entry && !entry->eeg_case->in_panel ? _("Put Back") : _("Leave Out"));
}

static void show_chosen(TwCasesPage *self)
{
    const TwCaseEntry *entry = chosen_entry(self);
    if (!self->workspace || !self->entries)
        return;
    gtk_label_set_text(self->case_label, entry ? entry->place : "");
    tw_case_traces_open(self->traces, tw_workspace_get_study(self->workspace),
                        entry ? entry->eeg_case : NULL);
    show_listing(self);
}

static void show_marks(TwCasesPage *self, double start_s)
{
    const TwCase *stretch = chosen_entry(self) ? chosen_entry(self)->eeg_case : NULL;
    if (!stretch || stretch->task != TW_TASK_MARKING)
        return;
    g_autoptr(GPtrArray) marks =
        tw_study_list_marks(tw_workspace_get_study(self->workspace), stretch->recording, TW_MARK_PANEL, NULL);
    g_autoptr(GArray) highlights = tw_highlights_new();
    for (guint i = 0; marks && i < marks->len; i++) {
        const TwMark *mark = marks->pdata[i];
        if (tw_stretch_holds_mark(stretch, mark))
            tw_highlights_add(highlights,
                              &(TwHighlight){mark->onset_s + start_s - stretch->time_s, mark->duration_s,
                                             mark->channel, mark->rater, TW_HIGHLIGHT_MARK});
    }
    tw_trace_view_set_highlights(tw_case_traces_get_view(self->traces), highlights);
}

/* Not a dialog, which would come back with each step down the list. */
static void show_failure(TwCasesPage *self, const GError *error)
{
    tw_workspace_toast(self->workspace, error->message);
}

static GtkWidget *new_label(const char *style, gboolean expand)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", expand, "ellipsize",
                                    expand ? PANGO_ELLIPSIZE_MIDDLE : PANGO_ELLIPSIZE_NONE, NULL);
    gtk_widget_add_css_class(label, style);
    return label;
}

static void bind_row(TwCasesPage *self, GtkListItem *item)
{
    const TwCaseEntry *entry = self->entries->pdata[gtk_list_item_get_position(item)];
    const char *texts[] = {entry->title, entry->eeg_case->in_panel ? entry->answer : _("Left out"),
                           entry->place};
    GtkWidget *labels[] = {new_label("body", TRUE), new_label("caption", FALSE), new_label("caption", TRUE)};
    GtkGrid *grid =
        g_object_new(GTK_TYPE_GRID, "column-spacing", 8, "margin-top", 4, "margin-bottom", 4, NULL);
    for (int i = 0; i < 3; i++) {
        gtk_label_set_text(GTK_LABEL(labels[i]), texts[i]);
        gtk_grid_attach(grid, labels[i], i % 2, i / 2, 1 + i / 2, 1);
    }
    gtk_widget_add_css_class(entry->eeg_case->in_panel ? labels[2] : GTK_WIDGET(grid), "dim-label");
    gtk_list_item_set_child(item, GTK_WIDGET(grid));
}

static void toggle_listing(GtkWidget *page, const char *action, GVariant *parameter)
{
    TwCasesPage *self = TW_CASES_PAGE(page);
    TwCase *eeg_case = chosen_entry(self) ? chosen_entry(self)->eeg_case : NULL;
    g_autoptr(GError) error = NULL;
    if (!eeg_case)
        return;
    if (!tw_panel_list_case(tw_workspace_get_study(self->workspace), eeg_case->id, !eeg_case->in_panel,
                            &error)) {
        tw_workspace_show_error(self->workspace, _("This was not saved"), error);
        return;
    }
    eeg_case->in_panel = !eeg_case->in_panel;
    guint position = gtk_single_selection_get_selected(self->selection);
    gtk_string_list_splice(self->rows, position, 1, (const char *[]){eeg_case->id, NULL});
    gtk_single_selection_set_selected(self->selection, position);
    show_listing(self);
}

static void step(GtkWidget *page, const char *action, GVariant *parameter)
{
    TwCasesPage *self = TW_CASES_PAGE(page);
    guint position =
        gtk_single_selection_get_selected(self->selection) + (g_str_equal(action, "cases.next") ? 1 : -1);
    if (!self->entries || position >= self->entries->len)
        return;
    gtk_single_selection_set_selected(self->selection, position);
    gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u", position);
}

typedef struct {
    TwStudy *study;
    GPtrArray *entries;
} Loading;

static gboolean load(gpointer data, const TwProgress *progress, GError **error)
{
    Loading *loading = data;
    loading->entries = tw_case_entries_load(loading->study, error);
    return loading->entries != NULL;
}

static void free_loading(gpointer data)
{
    g_autofree Loading *loading = data;
    tw_study_unref(loading->study);
    g_clear_pointer(&loading->entries, g_ptr_array_unref);
}

static void on_loaded(gpointer owner, gpointer data, const GError *error)
{
    TwCasesPage *self = owner;
    if (error) {
        tw_workspace_show_error(self->workspace, _("The study cannot be read"), error);
        return;
    }
    g_autofree char *chosen = chosen_entry(self) ? g_strdup(chosen_entry(self)->eeg_case->id) : NULL;
    gtk_string_list_splice(self->rows, 0, g_list_model_get_n_items(G_LIST_MODEL(self->rows)), NULL);
    g_clear_pointer(&self->entries, g_ptr_array_unref);
    self->entries = g_steal_pointer(&((Loading *)data)->entries);
    g_autofree const char **ids = g_new0(const char *, self->entries->len + 1);
    guint position = 0;
    for (guint i = 0; i < self->entries->len; i++) {
        ids[i] = ((TwCaseEntry *)self->entries->pdata[i])->eeg_case->id;
        position = g_strcmp0(ids[i], chosen) == 0 ? i : position;
    }
    gtk_string_list_splice(self->rows, 0, 0, ids);
    gtk_stack_set_visible_child_name(self->states, self->entries->len ? "cases" : "empty");
    gtk_single_selection_set_selected(self->selection, position);
    if (position > 0)
        gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u", position);
}

static void reload(TwCasesPage *self)
{
    static const TwJob job = {load, on_loaded, NULL, free_loading};
    TwStudy *study = gtk_widget_get_mapped(GTK_WIDGET(self)) ? tw_workspace_get_study(self->workspace) : NULL;
    if (study)
        tw_job_start(&job, self, &self->loading, g_memdup2(&(Loading){tw_study_ref(study)}, sizeof(Loading)));
}

static void dispose(GObject *object)
{
    TwCasesPage *self = TW_CASES_PAGE(object);
    tw_job_cancel(&self->loading);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(tw_cases_page_parent_class)->dispose(object);
    g_clear_object(&self->selection);
    g_clear_pointer(&self->entries, g_ptr_array_unref);
}

static void tw_cases_page_class_init(TwCasesPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/cases-page.ui");
    gtk_widget_class_bind_template_child(widget_class, TwCasesPage, states);
    gtk_widget_class_bind_template_child(widget_class, TwCasesPage, list);
    gtk_widget_class_bind_template_child(widget_class, TwCasesPage, count_label);
    gtk_widget_class_bind_template_child(widget_class, TwCasesPage, case_label);
    gtk_widget_class_bind_template_child(widget_class, TwCasesPage, list_button);
    gtk_widget_class_bind_template_child(widget_class, TwCasesPage, controls_slot);
    gtk_widget_class_bind_template_child(widget_class, TwCasesPage, traces_slot);
    gtk_widget_class_install_action(widget_class, "cases.toggle", NULL, toggle_listing);
    gtk_widget_class_install_action(widget_class, "cases.next", NULL, step);
    gtk_widget_class_install_action(widget_class, "cases.previous", NULL, step);
}

static void tw_cases_page_init(TwCasesPage *self)
{
    static const TwViewKey keys[] = {
        {"Delete|KP_Delete", "cases.toggle"}, {"n", "cases.next"}, {"p", "cases.previous"}};
    gtk_widget_init_template(GTK_WIDGET(self));
    self->traces = tw_case_traces_new();
    TwTraceView *view = tw_case_traces_get_view(self->traces);
    adw_bin_set_child(self->traces_slot, GTK_WIDGET(self->traces));
    adw_bin_set_child(self->controls_slot, tw_trace_controls_new(tw_trace_view_get_settings(view)));
    tw_trace_view_add_keys(view, GTK_WIDGET(self));
    tw_view_keys_add(GTK_WIDGET(self), keys, G_N_ELEMENTS(keys));
    g_signal_connect_swapped(self->traces, "shown", G_CALLBACK(show_marks), self);
    g_signal_connect_swapped(self->traces, "failed", G_CALLBACK(show_failure), self);

    self->rows = gtk_string_list_new(NULL);
    self->selection = gtk_single_selection_new(G_LIST_MODEL(self->rows));
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(bind_row), self);
    g_object_set(self->list, "factory", factory, "model", self->selection, NULL);
    g_signal_connect_swapped(self->selection, "notify::selected-item", G_CALLBACK(show_chosen), self);
    g_signal_connect(self, "map", G_CALLBACK(reload), NULL);
}

GtkWidget *tw_cases_page_new(TwWorkspace *workspace)
{
    TwCasesPage *self = g_object_new(TW_TYPE_CASES_PAGE, NULL);
    self->workspace = g_object_ref(workspace);
    g_signal_connect_object(workspace, "study-changed", G_CALLBACK(reload), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
