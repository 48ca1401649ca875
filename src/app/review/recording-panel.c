#include "app/review/recording-panel.h"

#include "app/review/electrode-pad.h"
#include "render/text.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>
#include <math.h>

static const double scales[] = {1e-6, 0.001, 0.01, 0.1, 0.2, 0.5, 1, 2, 5, 10, 100, 1000, 1e6};

struct _TwRecordingPanel {
    AdwBin parent;
    GtkGrid *facts;
    GtkLabel *warnings_label;
    GtkSwitch *polarity_switch;
    AdwComboRow *scale_row;
    AdwBin *pad_bin;
    GtkWidget *electrode_buttons[TW_N_ELECTRODES];
    TwDocument *document;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(TwRecordingPanel, tw_recording_panel, ADW_TYPE_BIN)

static void add_fact(TwRecordingPanel *self, int *row, const char *title, const char *text)
{
    /* EDF+ writes an X for each thing unknown. */
    if (!text || text[strspn(text, "X ")] == '\0')
        return;
    GtkWidget *name = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "yalign", 0.0, NULL);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    gtk_widget_add_css_class(name, "dim-label");
    gtk_grid_attach(self->facts, name, 0, *row, 1, 1);
    gtk_grid_attach(self->facts,
                    g_object_new(GTK_TYPE_LABEL, "label", valid, "xalign", 0.0, "hexpand", TRUE, "wrap", TRUE,
                                 "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 20, NULL),
                    1, (*row)++, 1, 1);
}

static char *describe_signals(const TwRecording *recording)
{
    guint count = tw_recording_n_signals(recording);
    double slowest_hz = INFINITY, fastest_hz = 0;
    for (guint i = 0; i < count; i++) {
        slowest_hz = fmin(slowest_hz, tw_recording_signal(recording, i)->rate_hz);
        fastest_hz = fmax(fastest_hz, tw_recording_signal(recording, i)->rate_hz);
    }
    return slowest_hz < fastest_hz ? g_strdup_printf(_("%u at %g–%g Hz"), count, slowest_hz, fastest_hz)
                                   : g_strdup_printf(_("%u at %g Hz"), count, fastest_hz);
}

static void show_facts(TwRecordingPanel *self)
{
    const TwRecording *recording = tw_document_get_recording(self->document);
    const GPtrArray *warnings = tw_document_get_warnings(self->document);
    GDateTime *start = tw_recording_start(recording);
    guint n_gaps = 0;
    tw_recording_gaps(recording, &n_gaps);
    g_autofree char *started = start ? g_date_time_format(start, "%Y-%m-%d  %H:%M:%S") : NULL;
    g_autofree char *length = tw_format_elapsed(tw_recording_duration_s(recording), 0);
    g_autofree char *signals = describe_signals(recording);
    g_autofree char *gaps = n_gaps > 0 ? g_strdup_printf("%u", n_gaps) : NULL;
    while (gtk_widget_get_first_child(GTK_WIDGET(self->facts)))
        gtk_grid_remove_row(self->facts, 0);
    int row = 0;
    add_fact(self, &row, _("Patient"), tw_recording_patient(recording));
    add_fact(self, &row, _("Start"), started);
    add_fact(self, &row, _("Length"), length);
    add_fact(self, &row, _("Gaps"), gaps);
    add_fact(self, &row, _("Signals"), signals);
    add_fact(self, &row, _("Format"), tw_recording_format(recording));

    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < warnings->len; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? "\n\n" : "", (char *)warnings->pdata[i]);
    gtk_label_set_text(self->warnings_label, text->str);
    gtk_widget_set_visible(GTK_WIDGET(self->warnings_label), warnings->len > 0);
}

static void show_correction(TwRecordingPanel *self)
{
    const TwRecording *recording = tw_document_get_recording(self->document);
    TwCorrection correction = tw_recording_correction(recording);
    self->updating = TRUE;
    gtk_switch_set_active(self->polarity_switch, correction.gain < 0);
    guint nearest = 0;
    for (guint i = 0; i < G_N_ELEMENTS(scales); i++)
        if (fabs(log(scales[i] / fabs(correction.gain))) < fabs(log(scales[nearest] / fabs(correction.gain))))
            nearest = i;
    adw_combo_row_set_selected(self->scale_row, nearest);
    self->updating = FALSE;
    for (TwElectrode i = 0; i < TW_N_ELECTRODES; i++) {
        gtk_widget_set_visible(self->electrode_buttons[i],
                               (tw_recording_electrodes(recording) & TW_ELECTRODE_BIT(i)) != 0);
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->electrode_buttons[i]),
                                     (correction.bad & TW_ELECTRODE_BIT(i)) != 0);
    }
    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->pad_bin)),
                           tw_recording_electrodes(recording) != 0);
}

static void on_gain_chosen(TwRecordingPanel *self)
{
    if (self->updating)
        return;
    TwCorrection correction = tw_recording_correction(tw_document_get_recording(self->document));
    correction.gain = scales[adw_combo_row_get_selected(self->scale_row)] *
                      (gtk_switch_get_active(self->polarity_switch) ? -1 : 1);
    tw_document_set_correction(self->document, correction);
}

static void toggle_bad(GtkWidget *widget, const char *action, GVariant *electrode)
{
    TwDocument *document = TW_RECORDING_PANEL(widget)->document;
    TwCorrection correction = tw_recording_correction(tw_document_get_recording(document));
    correction.bad ^= TW_ELECTRODE_BIT(g_variant_get_int32(electrode));
    tw_document_set_correction(document, correction);
}

GtkWidget *tw_recording_panel_new(TwDocument *document)
{
    TwRecordingPanel *self = g_object_new(TW_TYPE_RECORDING_PANEL, NULL);
    self->document = g_object_ref(document);
    show_facts(self);
    show_correction(self);
    g_signal_connect_object(document, "recording-changed", G_CALLBACK(show_correction), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "notices-changed", G_CALLBACK(show_facts), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "grown", G_CALLBACK(show_facts), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->polarity_switch, "notify::active", G_CALLBACK(on_gain_chosen), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->scale_row, "notify::selected", G_CALLBACK(on_gain_chosen), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void dispose(GObject *object)
{
    TwRecordingPanel *self = TW_RECORDING_PANEL(object);
    self->updating = TRUE;
    G_OBJECT_CLASS(tw_recording_panel_parent_class)->dispose(object);
    g_clear_object(&self->document);
}

static void tw_recording_panel_class_init(TwRecordingPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_install_action(widget_class, "recording.toggle-bad", "i", toggle_bad);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/recording-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, TwRecordingPanel, facts);
    gtk_widget_class_bind_template_child(widget_class, TwRecordingPanel, warnings_label);
    gtk_widget_class_bind_template_child(widget_class, TwRecordingPanel, polarity_switch);
    gtk_widget_class_bind_template_child(widget_class, TwRecordingPanel, scale_row);
    gtk_widget_class_bind_template_child(widget_class, TwRecordingPanel, pad_bin);
}

static void tw_recording_panel_init(TwRecordingPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    adw_bin_set_child(self->pad_bin, tw_electrode_pad_new(GTK_TYPE_TOGGLE_BUTTON, "recording.toggle-bad",
                                                          self->electrode_buttons));
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(scales); i++)
        gtk_string_list_take(names, scales[i] < 1 ? g_strdup_printf("÷ %.0f", 1 / scales[i])
                                                  : g_strdup_printf("× %.0f", scales[i]));
    adw_combo_row_set_model(self->scale_row, G_LIST_MODEL(names));
}
