#include "app/review/marks-panel.h"

#include "app/review/review-private.h"
#include "render/selection.h"
#include "render/text.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>

typedef struct {
    const char *layer;
    guint index;
} Row;

struct _TwMarksPanel {
    GtkBox parent;
    GtkEditable *search_entry;
    GtkStack *stack;
    GtkListView *list;
    GtkMenuButton *exchange_button;
    TwDocument *document;
    GArray *rows;      /* Row */
    GListStore *items; /* a placeholder for each row */
    GtkSingleSelection *selection;
    GArray *listed[2]; /* the layers that the rows come from */
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(TwMarksPanel, tw_marks_panel, GTK_TYPE_BOX)

static const char *const layers[] = {TW_LAYER_MARKS, TW_LAYER_ANNOTATIONS};

static const TwHighlight *event_of(TwMarksPanel *self, const Row *row)
{
    const GArray *events = tw_document_get_layer(self->document, row->layer);
    return events && row->index < events->len ? &g_array_index(events, TwHighlight, row->index) : NULL;
}

static int by_time(gconstpointer a, gconstpointer b, gpointer self)
{
    double first_s = event_of(self, a)->start_s, second_s = event_of(self, b)->start_s;
    return (first_s > second_s) - (first_s < second_s);
}

static char *fold(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    g_autofree char *normal = g_utf8_normalize(valid, -1, G_NORMALIZE_NFKC);
    return g_utf8_casefold(normal, -1);
}

static gboolean matches(const TwHighlight *event, char **words)
{
    if (!*words)
        return TRUE;
    g_autofree char *label = fold(event->label), *channel = fold(event->channel);
    while (*words && (strstr(label, *words) || strstr(channel, *words)))
        words++;
    return !*words;
}

static void show_selected(TwMarksPanel *self)
{
    guint position = GTK_INVALID_LIST_POSITION;
    int marked = tw_document_get_selected(self->document, TW_LAYER_MARKS);
    int annotated = tw_document_get_selected(self->document, TW_LAYER_ANNOTATIONS);
    for (guint i = 0; (marked >= 0 || annotated >= 0) && i < self->rows->len; i++) {
        const Row *row = &g_array_index(self->rows, Row, i);
        if ((int)row->index == (g_str_equal(row->layer, TW_LAYER_MARKS) ? marked : annotated))
            position = i;
    }
    if (position == gtk_single_selection_get_selected(self->selection))
        return;
    self->updating = TRUE;
    gtk_single_selection_set_selected(self->selection, position);
    self->updating = FALSE;
    if (position != GTK_INVALID_LIST_POSITION)
        gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u", position);
}

static void fill(TwMarksPanel *self)
{
    g_autofree char *query = fold(gtk_editable_get_text(self->search_entry));
    g_auto(GStrv) words = g_strsplit(g_strstrip(query), " ", -1);
    g_array_set_size(self->rows, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(layers); i++) {
        const GArray *events = tw_document_get_layer(self->document, layers[i]);
        g_clear_pointer(&self->listed[i], g_array_unref);
        self->listed[i] = events ? g_array_ref((GArray *)events) : NULL;
        for (Row row = {layers[i], 0}; events && row.index < events->len; row.index++)
            if (matches(&g_array_index(events, TwHighlight, row.index), words))
                g_array_append_val(self->rows, row);
    }
    g_array_sort_with_data(self->rows, by_time, self);

    g_autoptr(GPtrArray) items = g_ptr_array_new_full(self->rows->len, g_object_unref);
    for (guint i = 0; i < self->rows->len; i++)
        g_ptr_array_add(items, g_object_new(G_TYPE_OBJECT, NULL));
    self->updating = TRUE;
    g_list_store_splice(self->items, 0, g_list_model_get_n_items(G_LIST_MODEL(self->items)), items->pdata,
                        items->len);
    self->updating = FALSE;
    gtk_stack_set_visible_child_name(self->stack, self->rows->len > 0 ? "list"
                                                  : *query            ? "unmatched"
                                                                      : "empty");
    show_selected(self);
}

/* The engine's layer changes often, and must not cost the reader's place in the list. */
static void on_layers_changed(TwMarksPanel *self)
{
    for (gsize i = 0; i < G_N_ELEMENTS(layers); i++)
        if (self->listed[i] != tw_document_get_layer(self->document, layers[i]))
            fill(self);
}

static void go_to_row(TwMarksPanel *self, guint position)
{
    if (self->updating || position >= self->rows->len)
        return;
    Row row = g_array_index(self->rows, Row, position);
    tw_document_select_event(self->document, row.layer, row.index);
}

static void on_row_selected(TwMarksPanel *self)
{
    go_to_row(self, gtk_single_selection_get_selected(self->selection));
}

static void on_row_activated(TwMarksPanel *self, guint position)
{
    go_to_row(self, position);
    gtk_widget_activate_action(GTK_WIDGET(self), "review.edit-mark", NULL);
}

/* Enter in the search field steps through what it found. */
static void on_search_activated(TwMarksPanel *self)
{
    fill(self);
    guint next = gtk_single_selection_get_selected(self->selection) + 1;
    go_to_row(self, next < self->rows->len ? next : 0);
}

static void on_search_stopped(TwMarksPanel *self)
{
    gtk_editable_set_text(self->search_entry, "");
    gtk_widget_activate_action(GTK_WIDGET(self), "review.unselect", NULL);
}

static GtkWidget *row_label(GtkGrid *grid, int column, int line, const char *css_class)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "xalign", (double)column, "hexpand", column == 0, "single-line-mode",
                     TRUE, "ellipsize", column == 0 ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE, NULL);
    gtk_widget_add_css_class(label, css_class);
    if (line > 0)
        gtk_widget_add_css_class(label, "dim-label");
    gtk_grid_attach(grid, label, column, line, 1, 1);
    return label;
}

static void set_up_row(TwMarksPanel *self, GtkListItem *item)
{
    GtkGrid *grid =
        g_object_new(GTK_TYPE_GRID, "column-spacing", 8, "margin-top", 4, "margin-bottom", 4, NULL);
    row_label(grid, 0, 0, "body");
    row_label(grid, 1, 0, "numeric");
    row_label(grid, 0, 1, "caption");
    row_label(grid, 1, 1, "caption");
    gtk_list_item_set_child(item, GTK_WIDGET(grid));
}

static void bind_row(TwMarksPanel *self, GtkListItem *item)
{
    guint position = gtk_list_item_get_position(item);
    const Row *row = position < self->rows->len ? &g_array_index(self->rows, Row, position) : NULL;
    const TwHighlight *event = row ? event_of(self, row) : NULL;
    if (!event)
        return;
    const GPtrArray *marks = tw_document_get_marks(self->document);
    gboolean is_mark = event->kind == TW_HIGHLIGHT_MARK && marks && row->index < marks->len;
    const char *author = is_mark ? ((TwMark *)marks->pdata[row->index])->rater : _("From the file");
    g_autofree char *time = tw_format_elapsed(event->start_s, 1);
    g_autofree char *duration = event->duration_s > 0 ? tw_format_duration(event->duration_s) : NULL;
    g_autofree char *details =
        g_strjoin(" · ", event->channel ? event->channel : _("All channels"), author, NULL);
    const char *texts[2][2] = {{event->label ? event->label : _("Mark"), time}, {details, duration}};
    GtkGrid *grid = GTK_GRID(gtk_list_item_get_child(item));
    for (int i = 0; i < 4; i++)
        gtk_label_set_text(GTK_LABEL(gtk_grid_get_child_at(grid, i % 2, i / 2)), texts[i / 2][i % 2]);
    gtk_widget_set_tooltip_text(GTK_WIDGET(grid),
                                event->label && g_utf8_strlen(event->label, -1) > 28 ? event->label : NULL);
}

GtkWidget *tw_marks_panel_new(TwDocument *document)
{
    TwMarksPanel *self = g_object_new(TW_TYPE_MARKS_PANEL, NULL);
    self->document = g_object_ref(document);
    g_signal_connect_object(document, "layers-changed", G_CALLBACK(on_layers_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "highlights-changed", G_CALLBACK(show_selected), self,
                            G_CONNECT_SWAPPED);
    fill(self);
    return GTK_WIDGET(self);
}

void tw_marks_panel_start_search(TwMarksPanel *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->search_entry));
    gtk_editable_select_region(self->search_entry, 0, -1);
}

static void finalize(GObject *object)
{
    TwMarksPanel *self = TW_MARKS_PANEL(object);
    g_array_unref(self->rows);
    for (gsize i = 0; i < G_N_ELEMENTS(layers); i++)
        g_clear_pointer(&self->listed[i], g_array_unref);
    g_object_unref(self->selection);
    g_object_unref(self->document);
    G_OBJECT_CLASS(tw_marks_panel_parent_class)->finalize(object);
}

static void tw_marks_panel_class_init(TwMarksPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/marks-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, TwMarksPanel, search_entry);
    gtk_widget_class_bind_template_child(widget_class, TwMarksPanel, stack);
    gtk_widget_class_bind_template_child(widget_class, TwMarksPanel, list);
    gtk_widget_class_bind_template_child(widget_class, TwMarksPanel, exchange_button);
}

static void listen(TwMarksPanel *self, gpointer sender, const char *signal, GCallback handler)
{
    g_signal_connect_object(sender, signal, handler, self, G_CONNECT_SWAPPED);
}

static void tw_marks_panel_init(TwMarksPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
    self->items = g_list_store_new(G_TYPE_OBJECT);
    self->selection = gtk_single_selection_new(G_LIST_MODEL(self->items));
    g_object_set(self->selection, "autoselect", FALSE, "can-unselect", TRUE, NULL);
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_autoptr(GMenuModel) menu = tw_review_menu_load("exchange_menu");
    listen(self, factory, "setup", G_CALLBACK(set_up_row));
    listen(self, factory, "bind", G_CALLBACK(bind_row));
    listen(self, self->selection, "notify::selected", G_CALLBACK(on_row_selected));
    listen(self, self->list, "activate", G_CALLBACK(on_row_activated));
    listen(self, self->search_entry, "search-changed", G_CALLBACK(fill));
    listen(self, self->search_entry, "activate", G_CALLBACK(on_search_activated));
    listen(self, self->search_entry, "stop-search", G_CALLBACK(on_search_stopped));
    g_object_set(self->list, "model", self->selection, "factory", factory, NULL);
    gtk_menu_button_set_menu_model(self->exchange_button, menu);
}
