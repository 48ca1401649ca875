#include "app/lessons/lessons.h"

#include "app/lessons/illustration.h"
#include "app/shell/job.h"
#include "app/traces/canvas.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>

#define TW_TYPE_LESSONS_WINDOW (tw_lessons_window_get_type())
G_DECLARE_FINAL_TYPE(TwLessonsWindow, tw_lessons_window, TW, LESSONS_WINDOW, AdwWindow)

struct _TwLessonsWindow {
    AdwWindow parent_instance;
    GtkListBox *contents;
    GtkLabel *title, *text;
    GtkGrid *figures;
    guint index;
    guint32 seed;
    GPtrArray *illustrations; /* those that the grid draws */
    GCancellable *job;
};

G_DEFINE_FINAL_TYPE(TwLessonsWindow, tw_lessons_window, ADW_TYPE_WINDOW)

static TwLessonsWindow *open_window;

typedef struct {
    const TwLesson *lesson;
    guint32 seed;
    GPtrArray *illustrations;
} Order;

static void order_free(gpointer data)
{
    g_clear_pointer(&((Order *)data)->illustrations, g_ptr_array_unref);
    g_free(data);
}

static gboolean illustrate(gpointer data, const TwProgress *progress, GError **error)
{
    Order *order = data;
    order->illustrations = tw_illustrations_new(order->lesson, order->seed, error);
    return order->illustrations != NULL;
}

static void add_figure(TwLessonsWindow *self, const TwLesson *lesson, int index)
{
    TwIllustration *illustration = self->illustrations->pdata[index];
    const char *words = tw_illustration_caption(illustration);
    gboolean in_rows = lesson->layout == TW_LAYOUT_SPECTRA, many = self->illustrations->len > 2;
    GtkWidget *caption = g_object_new(GTK_TYPE_LABEL, "label", words, "xalign", 0.0, "wrap", TRUE, NULL);
    GtkWidget *canvas = tw_canvas_new(words, 300, many ? 96 : 170, tw_illustration_draw, illustration);
    GtkWidget *frame = g_object_new(GTK_TYPE_FRAME, "child", canvas, "hexpand", TRUE, "vexpand", TRUE, NULL);
    gtk_widget_add_css_class(caption, "heading");
    if (in_rows && many) {
        gtk_label_set_max_width_chars(GTK_LABEL(caption), 12);
        gtk_grid_attach(self->figures, caption, 0, index, 1, 1);
        gtk_grid_attach(self->figures, frame, 1, index, 1, 1);
        return;
    }
    int column = in_rows ? 0 : index % 2, row = in_rows ? index : index / 2;
    gtk_grid_attach(self->figures, caption, column, 2 * row, 1, 1);
    gtk_grid_attach(self->figures, frame, column, 2 * row + 1, 1, 1);
}

/* Words and figures change together, so that they never disagree. */
static void show_lesson(gpointer owner, gpointer data, const GError *error)
{
    TwLessonsWindow *self = owner;
    Order *order = data;
    GtkWidget *child;
    while ((child = gtk_widget_get_first_child(GTK_WIDGET(self->figures))))
        gtk_grid_remove(self->figures, child);
    g_clear_pointer(&self->illustrations, g_ptr_array_unref);
    self->illustrations = g_steal_pointer(&order->illustrations);

    gtk_label_set_text(self->title, _(order->lesson->title));
    gtk_label_set_text(self->text, error ? error->message : _(order->lesson->text));
    gtk_grid_set_column_homogeneous(self->figures, order->lesson->layout != TW_LAYOUT_SPECTRA);
    for (guint i = 0; !error && i < self->illustrations->len; i++)
        add_figure(self, order->lesson, (int)i);
}

static void order_figures(TwLessonsWindow *self)
{
    static const TwJob job = {illustrate, show_lesson, .free_data = order_free};
    Order order = {tw_lesson(self->index), self->seed};
    tw_job_start(&job, self, &self->job, g_memdup2(&order, sizeof order));
}

static void on_row_selected(TwLessonsWindow *self, GtkListBoxRow *row)
{
    if (!row)
        return;
    self->index = (guint)gtk_list_box_row_get_index(row);
    self->seed = TW_LESSON_FIRST_SEED;
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "lessons.previous", self->index > 0);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "lessons.next", self->index + 1 < tw_n_lessons());
    order_figures(self);
}

/* The list knows where its rows are only once it is laid out. */
static gboolean reveal_selection(GtkWidget *contents, GdkFrameClock *clock, gpointer data)
{
    GtkWidget *row = GTK_WIDGET(gtk_list_box_get_selected_row(GTK_LIST_BOX(contents)));
    graphene_rect_t bounds;
    if (gtk_widget_get_height(row) == 0 || !gtk_widget_compute_bounds(row, contents, &bounds))
        return G_SOURCE_CONTINUE;
    double margin = 1.5 * bounds.size.height;
    gtk_adjustment_clamp_page(gtk_list_box_get_adjustment(GTK_LIST_BOX(contents)), bounds.origin.y - margin,
                              bounds.origin.y + bounds.size.height + margin);
    return G_SOURCE_REMOVE;
}

static void go_to(TwLessonsWindow *self, int index)
{
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->contents, index);
    gtk_list_box_select_row(self->contents, row);
    gtk_widget_grab_focus(GTK_WIDGET(row));
    gtk_widget_add_tick_callback(GTK_WIDGET(self->contents), reveal_selection, NULL, NULL);
}

static void turn_page(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwLessonsWindow *self = TW_LESSONS_WINDOW(widget);
    go_to(self, (int)self->index + (g_str_equal(action, "lessons.next") ? 1 : -1));
}

static void show_another(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TW_LESSONS_WINDOW(widget)->seed++;
    order_figures(TW_LESSONS_WINDOW(widget));
}

static void head_sections(GtkListBoxRow *row, GtkListBoxRow *before, gpointer data)
{
    guint index = (guint)gtk_list_box_row_get_index(row);
    const char *section = tw_lesson(index)->section;
    if (gtk_list_box_row_get_header(row) ||
        (index > 0 && g_str_equal(section, tw_lesson(index - 1)->section)))
        return;
    GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", _(section), "xalign", 0.0, NULL);
    gtk_widget_add_css_class(heading, "lesson-section");
    gtk_list_box_row_set_header(row, heading);
}

static void tw_lessons_window_dispose(GObject *object)
{
    TwLessonsWindow *self = TW_LESSONS_WINDOW(object);
    if (open_window == self)
        open_window = NULL;
    tw_job_cancel(&self->job);
    G_OBJECT_CLASS(tw_lessons_window_parent_class)->dispose(object);
    g_clear_pointer(&self->illustrations, g_ptr_array_unref);
}

static void tw_lessons_window_class_init(TwLessonsWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = tw_lessons_window_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/lessons.ui");
    gtk_widget_class_bind_template_child(widget_class, TwLessonsWindow, contents);
    gtk_widget_class_bind_template_child(widget_class, TwLessonsWindow, title);
    gtk_widget_class_bind_template_child(widget_class, TwLessonsWindow, text);
    gtk_widget_class_bind_template_child(widget_class, TwLessonsWindow, figures);
    gtk_widget_class_bind_template_callback(widget_class, on_row_selected);
    gtk_widget_class_install_action(widget_class, "lessons.previous", NULL, turn_page);
    gtk_widget_class_install_action(widget_class, "lessons.next", NULL, turn_page);
    gtk_widget_class_install_action(widget_class, "lessons.another", NULL, show_another);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_w, GDK_CONTROL_MASK, "window.close", NULL);
}

static void tw_lessons_window_init(TwLessonsWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (guint i = 0; i < tw_n_lessons(); i++)
        gtk_list_box_append(self->contents, g_object_new(GTK_TYPE_LABEL, "label", _(tw_lesson(i)->title),
                                                         "xalign", 0.0, NULL));
    gtk_list_box_set_header_func(self->contents, head_sections, NULL, NULL);
}

void tw_lessons_show(GtkWidget *parent, const char *lesson_id)
{
    gboolean is_new = !open_window;
    if (is_new)
        open_window = g_object_new(TW_TYPE_LESSONS_WINDOW, NULL);
    GtkWindow *over = GTK_WINDOW(gtk_widget_get_root(parent));
    gtk_window_set_transient_for(GTK_WINDOW(open_window), over);
    /* Over a modal window, one that is not would take no input. */
    gtk_window_set_modal(GTK_WINDOW(open_window), gtk_window_get_modal(over));
    int index = tw_lesson_find(lesson_id);
    if (is_new || index >= 0)
        go_to(open_window, MAX(index, 0));
    gtk_window_present(GTK_WINDOW(open_window));
}
