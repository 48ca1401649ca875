#include "app/detections/detections-panel.h"

#include "app/detections/detection-list.h"
#include "app/shell/file-dialog.h"
#include "app/traces/canvas.h"
#include "render/ied-cues.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>
#include <math.h>

#define TW_TYPE_DETECTIONS_PANEL (tw_detections_panel_get_type())
G_DECLARE_FINAL_TYPE(TwDetectionsPanel, tw_detections_panel, TW, DETECTIONS_PANEL, AdwBin)

struct _TwDetectionsPanel {
    AdwBin parent_instance;
    TwDocument *document;
    TwDetections *detections;
    TwIedEvent event; /* the selected one, while `details` shows */

    GtkLabel *count_label, *notice_label, *model_label, *score_label, *spread_label;
    GtkProgressBar *progress_bar;
    GtkStack *stack;
    GtkWidget *details, *hint_label, *doubtful_button;
    GtkMenuButton *detection_options;
    GtkSpinButton *threshold_spin;
    GtkDrawingArea *cues_area;
    TwDetectionList *list;
};

G_DEFINE_FINAL_TYPE(TwDetectionsPanel, tw_detections_panel, ADW_TYPE_BIN)

static void draw_cues(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data)
{
    tw_draw_ied_cues(cr, &TW_DETECTIONS_PANEL(data)->event, theme, width, height);
}

static void describe_event(TwDetectionsPanel *self, const TwIedDetection *found)
{
    g_autofree char *score = g_strdup_printf(_("Score %.1f of 5"), found->score.score);
    g_autofree char *spread = g_strdup_printf(_("Likely disagreement ±%.1f"), found->score.disagreement);
    gtk_label_set_text(self->score_label, score);
    gtk_label_set_text(self->spread_label, isnan(found->score.disagreement) ? "" : spread);

    g_autoptr(GString) cues = g_string_new(NULL);
    for (TwIedCue cue = 0; cue < TW_IED_N_CUES; cue++) {
        g_autofree char *measured = tw_ied_describe_cue(&self->event, cue);
        g_string_append_printf(cues, "%s%s: %s", cue ? "\n" : "", tw_ied_cue_title(cue), measured);
    }
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->cues_area), cues->str);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->cues_area), GTK_ACCESSIBLE_PROPERTY_LABEL, cues->str,
                                   -1);
    gtk_widget_queue_draw(GTK_WIDGET(self->cues_area));
}

static void show_selected(TwDetectionsPanel *self)
{
    static const char *const actions[] = {"detections.accept", "detections.reject", "detections.train",
                                          "detections.group-accept", "detections.group-reject"};
    int index = tw_detection_list_get_selected(self->list);
    const TwIedDetection *found =
        index < 0 ? NULL : &g_array_index(tw_detections_list(self->detections), TwIedDetection, index);
    gboolean shown = found && tw_ied_measure(tw_document_get_recording(self->document), found->time_s,
                                             found->channel, &self->event, NULL);
    if (shown)
        describe_event(self, found);
    gtk_widget_set_visible(self->details, shown);
    gtk_widget_set_visible(self->hint_label, !shown);
    for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_action_set_enabled(GTK_WIDGET(self), actions[i], shown);
}

static void show_status(TwDetectionsPanel *self)
{
    guint count = tw_detections_list(self->detections)->len;
    double progress = tw_detections_progress(self->detections);
    const char *notice = tw_detections_notice(self->detections);
    g_autofree char *total = g_strdup_printf(ngettext("%u detection", "%u detections", count), count);
    g_autofree char *model = tw_ied_model_describe(tw_detections_model(self->detections));
    gtk_label_set_text(self->count_label, progress < 1 && !count ? _("Searching…") : total);
    gtk_label_set_text(self->model_label, model);
    gtk_label_set_text(self->notice_label, notice);
    gtk_widget_set_visible(GTK_WIDGET(self->notice_label), *notice != '\0');
    gtk_progress_bar_set_fraction(self->progress_bar, progress);
    gtk_widget_set_visible(GTK_WIDGET(self->progress_bar), progress < 1);
    gtk_stack_set_visible_child_name(self->stack, count || progress < 1 ? "list" : "empty");
    gtk_widget_set_visible(self->doubtful_button,
                           gtk_spin_button_get_value(self->threshold_spin) > TW_DETECTIONS_LOWEST);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "detections.save", count > 0);
}

static void on_changed(TwDetectionsPanel *self)
{
    show_status(self);
    show_selected(self);
}

static void on_chosen(TwDetectionsPanel *self)
{
    tw_document_select_event(self->document, TW_DETECTIONS_LAYER, tw_detection_list_get_selected(self->list));
}

static void on_event_selected(TwDetectionsPanel *self, const char *layer, guint index)
{
    if (g_strcmp0(layer, TW_DETECTIONS_LAYER) != 0)
        return;
    tw_detection_list_select(self->list, index);
    show_selected(self);
}

static void on_threshold(TwDetectionsPanel *self, GtkSpinButton *spin)
{
    if (self->detections)
        tw_detections_set_threshold(self->detections, gtk_spin_button_get_value(spin));
}

static void on_order(TwDetectionsPanel *self, GParamSpec *property, GtkDropDown *choice)
{
    if (self->detections)
        tw_detection_list_set_order(self->list, gtk_drop_down_get_selected(choice));
}

/* Giving the same verdict again takes it back. */
static void judge(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwDetectionsPanel *self = TW_DETECTIONS_PANEL(widget);
    guint index = tw_detection_list_get_selected(self->list);
    TwVerdict verdict = g_str_has_suffix(action, "accept") ? TW_VERDICT_ACCEPTED : TW_VERDICT_REJECTED;
    gboolean taken_back = tw_detections_verdict(self->detections, index) == verdict;
    g_autoptr(GError) error = NULL;
    if (!tw_detections_judge(self->detections, &index, 1, taken_back ? TW_VERDICT_NONE : verdict, &error))
        tw_workspace_show_error(tw_document_get_workspace(self->document), _("Could Not Save"), error);
    else if (!taken_back)
        tw_detection_list_step(self->list);
}

static void judge_group(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwDetectionsPanel *self = TW_DETECTIONS_PANEL(widget);
    TwWorkspace *workspace = tw_document_get_workspace(self->document);
    gboolean accept = g_str_has_suffix(action, "accept");
    g_autoptr(GArray) alike = tw_detection_list_undecided_alike(self->list);
    g_autoptr(GError) error = NULL;
    gtk_menu_button_popdown(self->detection_options);
    if (!tw_detections_judge(self->detections, (guint *)alike->data, alike->len,
                             accept ? TW_VERDICT_ACCEPTED : TW_VERDICT_REJECTED, &error)) {
        tw_workspace_show_error(workspace, _("Could Not Save"), error);
        return;
    }
    g_autofree char *done =
        g_strdup_printf(accept ? ngettext("%u detection accepted", "%u detections accepted", alike->len)
                               : ngettext("%u detection rejected", "%u detections rejected", alike->len),
                        alike->len);
    tw_workspace_toast(workspace, done);
}

static void show_doubtful(GtkWidget *widget, const char *action, GVariant *parameter)
{
    gtk_spin_button_set_value(TW_DETECTIONS_PANEL(widget)->threshold_spin, TW_DETECTIONS_LOWEST);
}

static void send_to_training(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwDetectionsPanel *self = TW_DETECTIONS_PANEL(widget);
    TwWorkspace *workspace = tw_document_get_workspace(self->document);
    g_autoptr(GError) error = NULL;
    if (!tw_send_to_training(tw_workspace_get_study(workspace), tw_document_get_recording(self->document),
                             &self->event, tw_detections_model(self->detections), &error)) {
        tw_workspace_show_error(workspace, _("Could Not Save"), error);
        return;
    }
    tw_workspace_study_changed(workspace);
    tw_workspace_toast(workspace, _("Added to your cases in Train"));
}

static void save_to(gpointer owner, const char *const *paths)
{
    TwDetectionsPanel *self = owner;
    const GArray *list = tw_detections_list(self->detections);
    g_autofree TwVerdict *verdicts = g_new(TwVerdict, list->len);
    for (guint i = 0; i < list->len; i++)
        verdicts[i] = tw_detections_verdict(self->detections, i);
    g_autoptr(GError) error = NULL;
    if (!tw_detections_save(paths[0], tw_document_get_recording(self->document), list, verdicts, &error))
        tw_workspace_show_error(tw_document_get_workspace(self->document), _("Could Not Save"), error);
}

static void save(GtkWidget *widget, const char *action, GVariant *parameter)
{
    gtk_menu_button_popdown(TW_DETECTIONS_PANEL(widget)->detection_options);
    tw_choose_files(
        widget, &(TwFileRequest){TW_CHOOSE_SAVE, _("Save Detections"), _("Tables"), "csv", "detections.csv"},
        save_to);
}

static void finalize(GObject *object)
{
    g_object_unref(TW_DETECTIONS_PANEL(object)->document);
    G_OBJECT_CLASS(tw_detections_panel_parent_class)->finalize(object);
}

static void tw_detections_panel_class_init(TwDetectionsPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_type_ensure(TW_TYPE_DETECTION_LIST);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/detections-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, count_label);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, notice_label);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, model_label);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, score_label);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, spread_label);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, progress_bar);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, stack);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, details);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, hint_label);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, cues_area);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, list);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, doubtful_button);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, detection_options);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionsPanel, threshold_spin);
    gtk_widget_class_bind_template_callback(widget_class, on_threshold);
    gtk_widget_class_bind_template_callback(widget_class, on_order);
    gtk_widget_class_bind_template_callback(widget_class, on_chosen);
    gtk_widget_class_install_action(widget_class, "detections.accept", NULL, judge);
    gtk_widget_class_install_action(widget_class, "detections.reject", NULL, judge);
    gtk_widget_class_install_action(widget_class, "detections.group-accept", NULL, judge_group);
    gtk_widget_class_install_action(widget_class, "detections.group-reject", NULL, judge_group);
    gtk_widget_class_install_action(widget_class, "detections.doubtful", NULL, show_doubtful);
    gtk_widget_class_install_action(widget_class, "detections.train", NULL, send_to_training);
    gtk_widget_class_install_action(widget_class, "detections.save", NULL, save);
}

static void tw_detections_panel_init(TwDetectionsPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    tw_canvas_attach(self->cues_area, draw_cues, self);
}

GtkWidget *tw_detections_panel_new(TwDocument *document)
{
    TwDetectionsPanel *self = g_object_new(TW_TYPE_DETECTIONS_PANEL, NULL);
    self->document = g_object_ref(document);
    self->detections = tw_detections_of(document);
    tw_detection_list_follow(self->list, self->detections);
    g_signal_connect_object(self->detections, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->detections, "status", G_CALLBACK(show_status), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "event-selected", G_CALLBACK(on_event_selected), self,
                            G_CONNECT_SWAPPED);
    on_changed(self);
    return GTK_WIDGET(self);
}
