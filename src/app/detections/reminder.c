#include "app/detections/reminder.h"

#include "app/detections/detections.h"

#include <glib/gi18n.h>

static void update(TwDetections *detections, GtkWidget *label)
{
    guint count = tw_detections_list(detections)->len, first = 0;
    while (first < count && tw_detections_verdict(detections, first) == TW_VERDICT_REJECTED)
        first++;
    gtk_widget_set_visible(label, first < count);
}

GtkWidget *tw_detections_reminder_new(TwDocument *document)
{
    GtkWidget *label = gtk_label_new(
        _("This judges the background only. The Spikes panel lists possible discharges in this recording."));
    g_object_set(label, "xalign", 0.0F, "wrap", TRUE, "max-width-chars", 1, "css-classes",
                 (const char *[]){"caption", "report-cautions", NULL}, NULL);
    TwDetections *detections = tw_detections_of(document);
    g_signal_connect_object(detections, "changed", G_CALLBACK(update), label, G_CONNECT_DEFAULT);
    g_signal_connect_object(detections, "status", G_CALLBACK(update), label, G_CONNECT_DEFAULT);
    update(detections, label);
    return label;
}
