#include "app/panel/mark-bar.h"

#include "app/traces/view-keys.h"
#include "runtime/runtime.h"
#include "study/panel/protocol.h"

#include <glib/gi18n.h>
#include <math.h>

#define CLICK_MARK_S 0.2
#define SLACK_S 0.05

struct _TwMarkBar {
    AdwBin parent_instance;
    TwWorkspace *workspace;
    TwStudy *study;
    char *rater;
    TwTraceView *traces;

    TwCase *stretch;
    double shift_s; /* from the recording's time to the traces' */
    GPtrArray *marks;
    char chosen[TW_ID_SIZE];

    GtkLabel *count_label, *page_label;
    GtkButton *next_button;
};

G_DEFINE_FINAL_TYPE(TwMarkBar, tw_mark_bar, ADW_TYPE_BIN)

static guint finished_signal;

static const TwViewKey keys[] = {
    {"Return|KP_Enter|Insert", "marks.add"},
    {"Delete|KP_Delete|BackSpace", "marks.remove"},
    {"space", "marks.next"},
};

static gboolean is_on_last_page(TwMarkBar *self)
{
    double length_s = tw_trace_settings_get_style(tw_trace_view_get_settings(self->traces)).duration_s;
    return tw_trace_view_get_start(self->traces) + length_s >=
           self->stretch->time_s + self->stretch->duration_s + self->shift_s - SLACK_S;
}

static void show_place(TwMarkBar *self)
{
    if (!self->stretch)
        return;
    double length_s = tw_trace_settings_get_style(tw_trace_view_get_settings(self->traces)).duration_s;
    double into_s = tw_trace_view_get_start(self->traces) - self->shift_s - self->stretch->time_s;
    guint n_pages = (guint)fmax(ceil((self->stretch->duration_s - SLACK_S) / length_s), 1);
    guint page = is_on_last_page(self) ? n_pages : 1 + (guint)fmax((into_s + SLACK_S) / length_s, 0);
    g_autofree char *text = g_strdup_printf(_("Page %u of %u"), page, n_pages);
    gtk_label_set_text(self->page_label, text);
    gtk_button_set_label(self->next_button, is_on_last_page(self) ? _("Finish Stretch") : _("Next Page"));
}

static void show_marks(TwMarkBar *self)
{
    g_autoptr(GError) error = NULL;
    g_clear_pointer(&self->marks, g_ptr_array_unref);
    if (!(self->marks = tw_panel_list_marks(self->study, self->stretch, self->rater, &error))) {
        tw_workspace_show_error(self->workspace, _("The study cannot be read"), error);
        self->marks = g_ptr_array_new();
    }
    g_autoptr(GArray) highlights = tw_highlights_new();
    for (guint i = 0; i < self->marks->len; i++) {
        const TwMark *mark = self->marks->pdata[i];
        tw_highlights_add(highlights,
                          &(TwHighlight){mark->onset_s + self->shift_s, mark->duration_s, mark->channel, NULL,
                                         TW_HIGHLIGHT_MARK, g_str_equal(mark->id, self->chosen)});
    }
    tw_trace_view_set_selection(self->traces, NULL);
    tw_trace_view_set_highlights(self->traces, highlights);
    g_autofree char *count =
        g_strdup_printf(ngettext("%u mark", "%u marks", self->marks->len), self->marks->len);
    gtk_label_set_text(self->count_label, count);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "marks.remove", self->chosen[0] != '\0');
}

static const TwMark *mark_at(TwMarkBar *self, double time_s)
{
    for (guint i = 0; i < self->marks->len; i++) {
        const TwMark *mark = self->marks->pdata[i];
        if (time_s >= mark->onset_s && time_s <= mark->onset_s + mark->duration_s)
            return mark;
    }
    return NULL;
}

/* A discharge gets one mark, on its best channel: a click on a marked moment chooses that mark, and a drag
 * across it draws it anew. */
static void place_mark(TwMarkBar *self, const char *channel, double start_s, double duration_s)
{
    if (!self->stretch)
        return;
    gboolean dragged = duration_s >= TW_SHORTEST_MARK_S;
    double middle_s = start_s + duration_s / 2 - self->shift_s;
    duration_s = dragged ? duration_s : CLICK_MARK_S;
    TwMark mark = {.recording = self->stretch->recording,
                   .kind = TW_MARK_PANEL,
                   .onset_s = middle_s - duration_s / 2,
                   .duration_s = duration_s,
                   .channel = (char *)channel,
                   .rater = self->rater};
    if (!channel || duration_s > TW_LONGEST_MARK_S || !tw_stretch_holds_mark(self->stretch, &mark)) {
        tw_workspace_toast(self->workspace,
                           _("Mark one discharge at a time, on one channel, within the stretch."));
        return;
    }
    const TwMark *there = mark_at(self, middle_s);
    if (there)
        g_strlcpy(mark.id, there->id, TW_ID_SIZE);
    g_autoptr(GError) error = NULL;
    if ((there && !dragged) || tw_study_put_mark(self->study, &mark, &error))
        g_strlcpy(self->chosen, mark.id, TW_ID_SIZE);
    else
        tw_workspace_show_error(self->workspace, _("This was not saved"), error);
    show_marks(self);
}

static void on_clicked(TwMarkBar *self, const char *channel, double time_s)
{
    place_mark(self, channel, time_s, 0);
}

static void add_selection(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwMarkBar *self = TW_MARK_BAR(widget);
    const TwHighlight *selection = tw_trace_view_get_selection(self->traces);
    if (selection)
        place_mark(self, selection->channel, selection->start_s, selection->duration_s);
}

static void remove_chosen(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwMarkBar *self = TW_MARK_BAR(widget);
    if (!self->stretch)
        return;
    g_autoptr(GError) error = NULL;
    if (tw_study_remove_mark(self->study, self->chosen, &error))
        self->chosen[0] = '\0';
    else
        tw_workspace_show_error(self->workspace, _("This was not saved"), error);
    show_marks(self);
}

static void go_on(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwMarkBar *self = TW_MARK_BAR(widget);
    if (!self->stretch)
        return;
    double length_s = tw_trace_settings_get_style(tw_trace_view_get_settings(self->traces)).duration_s;
    if (is_on_last_page(self))
        g_signal_emit(self, finished_signal, 0, self->marks->len);
    else
        tw_trace_view_set_start(self->traces, tw_trace_view_get_start(self->traces) + length_s);
}

void tw_mark_bar_set_stretch(TwMarkBar *self, const TwCase *stretch, double start_s)
{
    g_clear_pointer(&self->stretch, tw_case_free);
    self->chosen[0] = '\0';
    if (!stretch)
        return;
    self->stretch = tw_case_copy(stretch);
    self->shift_s = start_s - stretch->time_s;
    show_marks(self);
    show_place(self);
}

static void dispose(GObject *object)
{
    TwMarkBar *self = TW_MARK_BAR(object);
    g_clear_pointer(&self->stretch, tw_case_free);
    g_clear_pointer(&self->marks, g_ptr_array_unref);
    g_clear_pointer(&self->study, tw_study_unref);
    g_clear_pointer(&self->rater, g_free);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(tw_mark_bar_parent_class)->dispose(object);
}

static void tw_mark_bar_class_init(TwMarkBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    finished_signal = g_signal_new("finished", TW_TYPE_MARK_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 1, G_TYPE_UINT);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/mark-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, TwMarkBar, count_label);
    gtk_widget_class_bind_template_child(widget_class, TwMarkBar, page_label);
    gtk_widget_class_bind_template_child(widget_class, TwMarkBar, next_button);
    gtk_widget_class_install_action(widget_class, "marks.add", NULL, add_selection);
    gtk_widget_class_install_action(widget_class, "marks.remove", NULL, remove_chosen);
    gtk_widget_class_install_action(widget_class, "marks.next", NULL, go_on);
}

static void tw_mark_bar_init(TwMarkBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    tw_view_keys_add(GTK_WIDGET(self), keys, G_N_ELEMENTS(keys));
}

TwMarkBar *tw_mark_bar_new(TwWorkspace *workspace, TwStudy *study, const char *rater, TwTraceView *traces)
{
    TwMarkBar *self = g_object_new(TW_TYPE_MARK_BAR, NULL);
    self->workspace = g_object_ref(workspace);
    self->study = tw_study_ref(study);
    self->rater = g_strdup(rater);
    self->traces = traces;
    g_signal_connect_object(traces, "channel-clicked", G_CALLBACK(on_clicked), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(traces, "span-selected", G_CALLBACK(place_mark), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(traces, "moved", G_CALLBACK(show_place), self, G_CONNECT_SWAPPED);
    return self;
}
