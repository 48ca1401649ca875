#include "app/review/measure-panel.h"

#include "app/traces/canvas.h"
#include "render/head-map.h"
#include "render/selection.h"
#include "render/spectrum-plot.h"
#include "render/text.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>
#include <math.h>

#define NO_VALUE "–"

struct _TwMeasurePanel {
    AdwBin parent;
    GtkDrawingArea *map_area, *spectrum_area;
    GtkLabel *span_label, *duration_label, *amplitude_label, *frequency_label;
    TwTraceView *traces;
    double pointer_s; /* NAN until the pointer has been on this page */
};

G_DEFINE_FINAL_TYPE(TwMeasurePanel, tw_measure_panel, ADW_TYPE_BIN)

static void draw_hint(cairo_t *cr, const TwTheme *theme, double width, double height, const char *text)
{
    TwTextStyle style = {.size = 13, .align_x = 0.5, .align_y = 0.5, .max_width = width - 24, .wrap = TRUE};
    tw_set_colour(cr, theme->dim);
    tw_text_draw(cr, style, width / 2, height / 2, text);
}

/* At the cursor, at the largest deflection of a span, or else under the pointer. */
static double map_time_s(TwMeasurePanel *self, const TwPage *page)
{
    const TwHighlight *selection = tw_trace_view_get_selection(self->traces);
    const TwCaliper *caliper = tw_trace_view_get_caliper(self->traces);
    double end_s = page->start_s + page->style.duration_s;
    if (selection && selection->start_s < end_s &&
        selection->start_s + selection->duration_s >= page->start_s)
        return caliper && selection->duration_s > 0 ? caliper->peak_s : selection->start_s;
    return self->pointer_s;
}

static void draw_map(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data)
{
    TwMeasurePanel *self = data;
    const TwPage *page = tw_trace_view_get_page(self->traces);
    double time_s = page ? map_time_s(self, page) : NAN;
    TwHeadMap map;
    if (isnan(time_s) || !tw_head_map_read(&map, page->recording, time_s, &page->style.filters, NULL)) {
        draw_hint(cr, theme, width, height, _("Point at the traces to map that moment."));
        return;
    }
    TwElectrode lowest = TW_NO_ELECTRODE;
    for (TwElectrode i = 0; i < TW_N_ELECTRODES; i++)
        if (!isnan(map.values[i]) && (lowest == TW_NO_ELECTRODE || map.values[i] < map.values[lowest]))
            lowest = i;
    if (lowest == TW_NO_ELECTRODE) {
        draw_hint(cr, theme, width, height, _("There are no scalp voltages to map here."));
        return;
    }
    map.marked = TW_ELECTRODE_BIT(lowest);
    tw_head_map_draw(cr, theme, &map, 0, 0, width, height - 22);
    g_autofree char *time = tw_format_elapsed(time_s, 2);
    g_autofree char *caption =
        g_strdup_printf(_("%s · most negative at %s"), time, tw_electrode_name(lowest));
    tw_set_colour(cr, theme->dim);
    tw_text_draw(cr, (TwTextStyle){.align_x = 0.5, .align_y = 1, .max_width = width}, width / 2, height,
                 caption);
}

static void draw_spectrum(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data)
{
    const TwCaliper *caliper = tw_trace_view_get_caliper(TW_MEASURE_PANEL(data)->traces);
    if (!caliper || !caliper->density) {
        draw_hint(cr, theme, width, height, _("Drag along a line to measure it and see its spectrum."));
        return;
    }
    TwSpectrumPlot plot = {.curves = {{NULL, caliper->density, caliper->n_bins, caliper->bin_hz}},
                           .n_curves = 1,
                           .unit = "µV²/Hz",
                           .max_hz = caliper->rhythm_hz > 28 ? 10 * ceil(caliper->rhythm_hz / 8) : 30,
                           .peak_hz = caliper->rhythm_hz};
    tw_spectrum_plot_draw(cr, theme, &plot, 0, 0, width, height);
}

static void show_selection(TwMeasurePanel *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    const TwHighlight *selection = tw_trace_view_get_selection(self->traces);
    const TwCaliper *caliper = tw_trace_view_get_caliper(self->traces);
    const TwPage *page = caliper ? tw_trace_view_get_page(self->traces) : NULL;
    int line = page ? tw_page_find_line(page, selection->channel) : -1;
    gboolean is_span = selection && selection->duration_s > 0, has_values = line >= 0 && !isnan(caliper->low);
    g_autofree char *duration = is_span ? tw_format_duration(selection->duration_s) : NULL;
    g_autofree char *amplitude =
        has_values
            ? tw_format_amplitude(caliper->high - (is_span ? caliper->low : 0), tw_page_unit(page, line))
            : NULL;
    g_autofree char *frequency = NULL;
    if (caliper && caliper->rhythm_hz > 0)
        frequency = g_strdup_printf(_("%.1f Hz"), caliper->rhythm_hz);
    else if (is_span && selection->duration_s < 2)
        frequency = g_strdup_printf(_("%.1f Hz as one wave"), 1 / selection->duration_s);
    gtk_label_set_text(self->span_label, line >= 0 ? selection->channel : "");
    gtk_label_set_text(self->duration_label, duration ? duration : NO_VALUE);
    gtk_label_set_text(self->amplitude_label, amplitude ? amplitude : NO_VALUE);
    gtk_label_set_text(self->frequency_label, frequency ? frequency : NO_VALUE);
    gtk_widget_queue_draw(GTK_WIDGET(self->map_area));
    gtk_widget_queue_draw(GTK_WIDGET(self->spectrum_area));
}

static void redraw_map(TwMeasurePanel *self)
{
    gtk_widget_queue_draw(GTK_WIDGET(self->map_area));
}

static void on_pointed(TwMeasurePanel *self, double time_s)
{
    self->pointer_s = time_s;
    redraw_map(self);
}

static void on_moved(TwMeasurePanel *self)
{
    if (!isnan(self->pointer_s) || tw_trace_view_get_selection(self->traces))
        on_pointed(self, NAN);
}

GtkWidget *tw_measure_panel_new(TwTraceView *traces)
{
    TwMeasurePanel *self = g_object_new(TW_TYPE_MEASURE_PANEL, NULL);
    self->traces = g_object_ref(traces);
    g_signal_connect_object(traces, "selection-changed", G_CALLBACK(show_selection), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(traces, "pointed", G_CALLBACK(on_pointed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(traces, "moved", G_CALLBACK(on_moved), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(tw_trace_view_get_settings(traces), "changed", G_CALLBACK(redraw_map), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect(self, "map", G_CALLBACK(show_selection), NULL);
    return GTK_WIDGET(self);
}

static void finalize(GObject *object)
{
    g_object_unref(TW_MEASURE_PANEL(object)->traces);
    G_OBJECT_CLASS(tw_measure_panel_parent_class)->finalize(object);
}

static void tw_measure_panel_class_init(TwMeasurePanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/measure-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, TwMeasurePanel, map_area);
    gtk_widget_class_bind_template_child(widget_class, TwMeasurePanel, spectrum_area);
    gtk_widget_class_bind_template_child(widget_class, TwMeasurePanel, span_label);
    gtk_widget_class_bind_template_child(widget_class, TwMeasurePanel, duration_label);
    gtk_widget_class_bind_template_child(widget_class, TwMeasurePanel, amplitude_label);
    gtk_widget_class_bind_template_child(widget_class, TwMeasurePanel, frequency_label);
}

static void tw_measure_panel_init(TwMeasurePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->pointer_s = NAN;
    tw_canvas_attach(self->map_area, draw_map, self);
    tw_canvas_attach(self->spectrum_area, draw_spectrum, self);
}
