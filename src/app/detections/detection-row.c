#include "app/detections/detection-row.h"

#include "app/traces/canvas.h"
#include "render/text.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>

struct _TwDetectionRow {
    GtkBox parent_instance;
    GtkDrawingArea *outline_area;
    GtkLabel *time_label, *channel_label, *group_label, *score_label;
    GtkImage *verdict_image;
    float outline[TW_IED_OUTLINE_LENGTH];
};

G_DEFINE_FINAL_TYPE(TwDetectionRow, tw_detection_row, GTK_TYPE_BOX)

static void draw_outline(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data)
{
    const float *outline = TW_DETECTION_ROW(data)->outline;
    double low = -1e-6, high = 1e-6;
    for (int i = 0; i < TW_IED_OUTLINE_LENGTH; i++) {
        low = MIN(low, outline[i]);
        high = MAX(high, outline[i]);
    }
    for (int i = 0; i < TW_IED_OUTLINE_LENGTH; i++)
        cairo_line_to(cr, width * i / (TW_IED_OUTLINE_LENGTH - 1),
                      1 + (height - 2) * (outline[i] - low) / (high - low));
    tw_set_colour(cr, theme->ink);
    cairo_set_line_width(cr, 1);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
}

void tw_detection_row_show(TwDetectionRow *self, const TwIedDetection *detection, guint group,
                           guint group_size, TwVerdict verdict)
{
    static const char *const icons[] = {NULL, "object-select-symbolic", "window-close-symbolic"};
    const char *const verdicts[] = {NULL, _("Accepted"), _("Rejected")};
    g_autofree char *time = tw_format_elapsed(detection->time_s, 1),
                    *score = g_strdup_printf("%.1f", detection->score.score);
    g_autofree char *kind = g_strdup_printf(_("Group %c (%u)"), 'A' + group, group_size);
    memcpy(self->outline, detection->outline, sizeof self->outline);
    gtk_widget_queue_draw(GTK_WIDGET(self->outline_area));
    gtk_label_set_text(self->time_label, time);
    gtk_label_set_text(self->channel_label, detection->channel);
    gtk_label_set_text(self->group_label, kind);
    gtk_label_set_text(self->score_label, score);
    gtk_image_set_from_icon_name(self->verdict_image, icons[verdict]);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->verdict_image), verdicts[verdict]);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->verdict_image), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   verdict ? verdicts[verdict] : "", -1);
    gtk_widget_set_opacity(GTK_WIDGET(self), verdict == TW_VERDICT_REJECTED ? 0.55 : 1);
}

static void tw_detection_row_class_init(TwDetectionRowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/detection-row.ui");
    gtk_widget_class_bind_template_child(widget_class, TwDetectionRow, outline_area);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionRow, time_label);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionRow, channel_label);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionRow, group_label);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionRow, score_label);
    gtk_widget_class_bind_template_child(widget_class, TwDetectionRow, verdict_image);
}

static void tw_detection_row_init(TwDetectionRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    tw_canvas_attach(self->outline_area, draw_outline, self);
}
