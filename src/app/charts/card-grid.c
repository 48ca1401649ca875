#include "app/charts/card-grid.h"

#define SPACING 12

struct _TwCardGrid {
    GtkWidget parent;
    int column_width, most_columns;
};

G_DEFINE_FINAL_TYPE(TwCardGrid, tw_card_grid, GTK_TYPE_WIDGET)

static int narrowest(GtkWidget *grid)
{
    int widest = 0;
    for (GtkWidget *card = gtk_widget_get_first_child(grid); card; card = gtk_widget_get_next_sibling(card)) {
        int minimum = 0;
        gtk_widget_measure(card, GTK_ORIENTATION_HORIZONTAL, -1, &minimum, NULL, NULL, NULL);
        widest = MAX(widest, minimum);
    }
    return widest;
}

/* Returns the height. */
static int lay_out(TwCardGrid *self, int width, gboolean allocate)
{
    int least = MAX(narrowest(GTK_WIDGET(self)), self->column_width), y = 0;
    int columns = CLAMP((width + SPACING) / (least + SPACING), 1, self->most_columns);
    GtkWidget *first = gtk_widget_get_first_child(GTK_WIDGET(self));
    while (first) {
        GtkWidget *next = first;
        int count = 0, height = 0;
        for (; next && count < columns; next = gtk_widget_get_next_sibling(next))
            count++;
        int each = (width + SPACING) / count - SPACING, x = 0;
        for (GtkWidget *card = first; card != next; card = gtk_widget_get_next_sibling(card)) {
            int natural = 0;
            gtk_widget_measure(card, GTK_ORIENTATION_VERTICAL, each, NULL, &natural, NULL, NULL);
            height = MAX(height, natural);
        }
        for (GtkWidget *card = first; allocate && card != next; card = gtk_widget_get_next_sibling(card)) {
            gtk_widget_size_allocate(card, &(GtkAllocation){x, y, each, height}, -1);
            x += each + SPACING;
        }
        y += height + SPACING;
        first = next;
    }
    return MAX(y - SPACING, 0);
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
                    int *minimum_baseline G_GNUC_UNUSED, int *natural_baseline G_GNUC_UNUSED)
{
    TwCardGrid *self = TW_CARD_GRID(widget);
    int least = narrowest(widget), roomy = self->most_columns * (MAX(least, self->column_width) + SPACING);
    if (orientation == GTK_ORIENTATION_HORIZONTAL) {
        *minimum = least;
        *natural = roomy;
    } else {
        /* Charts grow with their width, so without one there is no least height to promise. */
        *natural = lay_out(self, for_size < 0 ? roomy : MAX(for_size, least), FALSE);
        *minimum = for_size < 0 ? 0 : *natural;
    }
}

static void size_allocate(GtkWidget *widget, int width, int height G_GNUC_UNUSED, int baseline G_GNUC_UNUSED)
{
    lay_out(TW_CARD_GRID(widget), width, TRUE);
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget G_GNUC_UNUSED)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void dispose(GObject *object)
{
    while (gtk_widget_get_first_child(GTK_WIDGET(object)))
        gtk_widget_unparent(gtk_widget_get_first_child(GTK_WIDGET(object)));
    G_OBJECT_CLASS(tw_card_grid_parent_class)->dispose(object);
}

static void tw_card_grid_class_init(TwCardGridClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->measure = measure;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
    GTK_WIDGET_CLASS(class)->get_request_mode = get_request_mode;
}

static void tw_card_grid_init(TwCardGrid *self G_GNUC_UNUSED)
{
}

GtkWidget *tw_card_grid_new(int column_width, int most_columns)
{
    TwCardGrid *self = g_object_new(TW_TYPE_CARD_GRID, NULL);
    self->column_width = column_width;
    self->most_columns = most_columns;
    return GTK_WIDGET(self);
}

void tw_card_grid_append(TwCardGrid *self, GtkWidget *card)
{
    gtk_widget_set_parent(card, GTK_WIDGET(self));
}
