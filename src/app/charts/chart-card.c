#include "app/charts/chart-card.h"

#include "app/charts/card.h"
#include "app/shell/file-dialog.h"
#include "app/traces/canvas.h"
#include "render/figure.h"

#include <glib/gi18n.h>

#define LEAST_WIDTH 260
/* The height is fixed at the one for a wide card, so that a page does not jump while the window is resized.
 */
#define USUAL_WIDTH 1000

struct _TwChartCard {
    AdwBin parent;
    TwCard *card;
    GtkWidget *canvas;
    TwChart *chart;
};

G_DEFINE_FINAL_TYPE(TwChartCard, tw_chart_card, ADW_TYPE_BIN)

static void draw(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data)
{
    TwChartCard *self = data;
    if (self->chart)
        tw_chart_draw(self->chart, cr, theme, width, height);
}

static void save_to(gpointer owner, const char *const *paths)
{
    TwChartCard *self = owner;
    g_autoptr(GError) error = NULL;
    if (!self->chart)
        return;
    tw_chart_save(self->chart, paths[0], &error);
    tw_card_report_saved(self->card, paths[0], error);
}

static void save(GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED)
{
    g_autofree char *name = tw_card_file_name(TW_CHART_CARD(widget)->card, "pdf");
    TwFileRequest request = {TW_CHOOSE_SAVE, _("Save as PDF, SVG or PNG"), "PDF, SVG, PNG",
                             TW_FIGURE_EXTENSIONS, name};
    tw_choose_files(widget, &request, save_to);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&TW_CHART_CARD(object)->chart, tw_chart_unref);
    G_OBJECT_CLASS(tw_chart_card_parent_class)->finalize(object);
}

static void tw_chart_card_class_init(TwChartCardClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "card.save", NULL, save);
}

static void tw_chart_card_init(TwChartCard *self)
{
    self->canvas = tw_canvas_new("", LEAST_WIDTH, 0, draw, self);
    self->card = tw_card_new(self->canvas, _("Save as PDF, SVG or PNG"));
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->card));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "card.save", FALSE);
}

GtkWidget *tw_chart_card_new(TwChart *chart)
{
    TwChartCard *self = g_object_new(TW_TYPE_CHART_CARD, NULL);
    tw_chart_card_set_chart(self, chart);
    return GTK_WIDGET(self);
}

void tw_chart_card_set_chart(TwChartCard *self, TwChart *chart)
{
    G_GNUC_UNUSED g_autoptr(TwChart) before = self->chart;
    self->chart = chart ? tw_chart_ref(chart) : NULL;
    const char *title = chart ? tw_chart_title(chart) : "";
    g_autofree char *description = chart ? tw_chart_describe(chart) : g_strdup("");
    tw_card_set_title(self->card, title);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->canvas), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, description, -1);
    gtk_widget_set_size_request(self->canvas, LEAST_WIDTH,
                                chart ? (int)tw_chart_height(chart, USUAL_WIDTH) : 0);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "card.save", chart != NULL);
    gtk_widget_queue_draw(self->canvas);
}

void tw_chart_card_set_caption(TwChartCard *self, const char *caption)
{
    tw_card_set_caption(self->card, caption);
}
