#include "app/report/report-segments.h"

#include "app/report/item-row.h"
#include "render/text.h"

#include <glib/gi18n.h>
#include <math.h>

struct _TwReportSegments {
    AdwBin parent_instance;
    TwReportModel *model;
    GtkListBox *list;
};

G_DEFINE_FINAL_TYPE(TwReportSegments, tw_report_segments, ADW_TYPE_BIN)

static char *describe(const TwReport *report, double start_s)
{
    for (guint i = 0; i < report->examined->len; i++) {
        const TwSegment *segment = &g_array_index(report->examined, TwSegment, i);
        if (fabs(segment->start_s - start_s) < 1e-6)
            return tw_artifacts_describe(segment->artifacts);
    }
    return g_strdup(_("Your choice"));
}

static void add_button(GtkBox *box, const char *icon_name, const char *label, const char *action, guint index)
{
    g_autofree char *name = g_strdup_printf("%s-%u", action, index);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon_name, "tooltip-text", label,
                                     "has-frame", FALSE, "name", name, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", index);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    gtk_box_append(box, button);
}

static GtkListBoxRow *append_row(TwReportSegments *self, guint index)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    tw_item_row_add_label(box, 7, 0, "numeric");
    gtk_widget_set_hexpand(GTK_WIDGET(tw_item_row_add_label(box, 0, 0, "dim-label")), TRUE);
    add_button(box, "view-refresh-symbolic", _("Swap for the next cleanest"), "segments.swap", index);
    add_button(box, "find-location-symbolic", _("Swap for the first 5 s of the page"), "segments.take-page",
               index);
    gtk_list_box_append(self->list, GTK_WIDGET(box));
    return gtk_list_box_get_row_at_index(self->list, index);
}

/* Rows are kept, so that the focus stays on a button that has just been used. */
static void update(TwReportSegments *self)
{
    const TwReport *report = tw_report_model_get_report(self->model);
    guint count = report ? report->starts_s->len : 0;
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, count));)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    for (guint i = 0; i < count; i++) {
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->list, i);
        GtkWidget *box = gtk_list_box_row_get_child(row ? row : append_row(self, i));
        double start_s = g_array_index(report->starts_s, double, i);
        g_autofree char *time = tw_format_elapsed(start_s, 0), *artifacts = describe(report, start_s);
        gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(box)), time);
        gtk_label_set_text(GTK_LABEL(gtk_widget_get_next_sibling(gtk_widget_get_first_child(box))),
                           artifacts);
        gtk_widget_set_tooltip_text(box, artifacts);
    }
}

static void on_row_activated(TwReportSegments *self, GtkListBoxRow *row)
{
    const GArray *starts_s = tw_report_model_get_report(self->model)->starts_s;
    tw_document_go_to(tw_report_model_get_document(self->model),
                      g_array_index(starts_s, double, gtk_list_box_row_get_index(row)), TW_SEGMENT_S, NULL);
}

static void swap(GtkWidget *widget, const char *action, GVariant *index)
{
    TwReportSegments *self = TW_REPORT_SEGMENTS(widget);
    TwDocument *document = tw_report_model_get_document(self->model);
    const TwReport *report = tw_report_model_get_report(self->model);
    g_autoptr(GError) error = NULL;
    if (report && g_variant_get_uint32(index) < report->starts_s->len &&
        !tw_report_model_swap(self->model, g_variant_get_uint32(index),
                              g_str_equal(action, "segments.swap") ? NAN : tw_document_get_start(document),
                              &error))
        tw_workspace_toast(tw_document_get_workspace(document), error->message);
}

GtkWidget *tw_report_segments_new(TwReportModel *model)
{
    TwReportSegments *self = g_object_new(TW_TYPE_REPORT_SEGMENTS, NULL);
    self->model = g_object_ref(model);
    g_signal_connect_object(model, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void tw_report_segments_dispose(GObject *object)
{
    g_clear_object(&TW_REPORT_SEGMENTS(object)->model);
    G_OBJECT_CLASS(tw_report_segments_parent_class)->dispose(object);
}

static void tw_report_segments_class_init(TwReportSegmentsClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = tw_report_segments_dispose;
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "segments.swap", "u", swap);
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "segments.take-page", "u", swap);
}

static void tw_report_segments_init(TwReportSegments *self)
{
    self->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "css-classes",
                              (const char *[]){"boxed-list", "report-items", NULL}, NULL);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(on_row_activated), self);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->list));
}
