#include "app/screening/finding-row.h"

#include "runtime/runtime.h"

#include <glib/gi18n.h>
#include <math.h>

/* Slight findings keep short bars, even when there is none weightier. */
#define LEAST_FULL_WEIGHT 1.5

GtkWidget *tw_finding_row_new(const TwOpinion *opinion, guint index)
{
    const TwScreenFinding *findings = &g_array_index(opinion->findings, TwScreenFinding, 0),
                          *own = findings + index;
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(TW_RESOURCE_ROOT "ui/finding-row.ui");
    gtk_label_set_text(GTK_LABEL(gtk_builder_get_object(builder, "title")), own->title);
    gtk_label_set_text(GTK_LABEL(gtk_builder_get_object(builder, "detail")), own->detail);
    gtk_progress_bar_set_fraction(
        GTK_PROGRESS_BAR(gtk_builder_get_object(builder, own->weight > 0 ? "positive" : "negative")),
        fabs(own->weight) / fmax(fabs(findings[0].weight), LEAST_FULL_WEIGHT));

    GtkWidget *row = GTK_WIDGET(g_object_ref(gtk_builder_get_object(builder, "row")));
    g_autofree char *lean = g_strdup_printf(
        _("Speaks for “%s”"), tw_label_title(opinion->model->levels[0].labels[own->weight > 0]));
    gtk_widget_set_tooltip_text(row, lean);
    g_object_force_floating(G_OBJECT(row));
    return row;
}
