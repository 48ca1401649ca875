#include "app/charts/sheet-card.h"

#include "app/charts/card.h"
#include "app/shell/file-dialog.h"

#include <glib/gi18n.h>

#define MOST_HEIGHT 400

struct _TwSheetCard {
    AdwBin parent;
    TwCard *card;
    GtkScrolledWindow *scroller;
    TwSheet *sheet;
    gboolean activatable;
};

G_DEFINE_FINAL_TYPE(TwSheetCard, tw_sheet_card, ADW_TYPE_BIN)

static guint row_activated;

/* What a column's cells and sorter need; it outlives the card's own reference to the sheet. */
typedef struct {
    TwSheet *sheet;
    guint index;
    gboolean numeric, wraps;
} Column;

static void free_column(gpointer data)
{
    tw_sheet_unref(((Column *)data)->sheet);
    g_free(data);
}

/* The model's items are the rows' numbers, as text. */
static guint row_of(gconstpointer item)
{
    return (guint)g_ascii_strtoull(gtk_string_object_get_string(GTK_STRING_OBJECT((gpointer)item)), NULL, 10);
}

static void set_up_cell(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item, const Column *column)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", column->numeric ? 1.0 : 0.0, NULL);
    /* The margin matches the room that a heading keeps for its sort arrow. */
    if (column->numeric)
        g_object_set(label, "css-classes", (const char *[]){"numeric", NULL}, "margin-end", 22, NULL);
    if (column->wraps)
        g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", 16, "max-width-chars", 36, NULL);
    gtk_list_item_set_child(item, label);
}

static void bind_cell(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item, const Column *column)
{
    const char *text = tw_sheet_cell(column->sheet, row_of(gtk_list_item_get_item(item)), column->index);
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)), text);
    gtk_widget_set_tooltip_text(gtk_list_item_get_child(item), column->wraps && *text ? text : NULL);
}

static int compare_rows(gconstpointer a, gconstpointer b, gpointer data)
{
    const Column *column = data;
    return tw_sheet_compare(column->sheet, column->index, row_of(a), row_of(b));
}

static gboolean has_long_text(const TwSheet *sheet, guint column)
{
    for (guint row = 0; row < tw_sheet_rows(sheet); row++) {
        if (g_utf8_strlen(tw_sheet_cell(sheet, row, column), -1) > 32)
            return TRUE;
    }
    return FALSE;
}

/* Headings stand to the left unless told otherwise, and GTK 4.8 has no call for it. */
static void align_heading(GtkColumnView *view)
{
    GtkWidget *title = gtk_widget_get_last_child(gtk_widget_get_first_child(GTK_WIDGET(view)));
    if (title && gtk_widget_get_first_child(title))
        gtk_widget_set_halign(gtk_widget_get_first_child(title), GTK_ALIGN_END);
}

static void add_column(GtkColumnView *view, TwSheet *sheet, guint index, gboolean any_long)
{
    Column *column = g_new(Column, 1);
    *column =
        (Column){tw_sheet_ref(sheet), index, tw_sheet_is_numeric(sheet, index), has_long_text(sheet, index)};
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_object_set_data_full(G_OBJECT(factory), "column", column, free_column);
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_cell), column);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_cell), column);
    Column *sorted = g_memdup2(column, sizeof *column);
    tw_sheet_ref(sheet);
    g_autoptr(GtkSorter) sorter = GTK_SORTER(gtk_custom_sorter_new(compare_rows, sorted, free_column));
    g_autoptr(GtkColumnViewColumn) shown =
        gtk_column_view_column_new(tw_sheet_heading(sheet, index), factory);
    gtk_column_view_column_set_sorter(shown, sorter);
    gtk_column_view_column_set_expand(shown, column->wraps || !any_long);
    gtk_column_view_append_column(view, shown);
    if (column->numeric)
        align_heading(view);
}

static void activate_row(TwSheetCard *self, guint position, GtkColumnView *view)
{
    g_autoptr(GObject) item = g_list_model_get_item(G_LIST_MODEL(gtk_column_view_get_model(view)), position);
    if (self->activatable)
        g_signal_emit(self, row_activated, 0, row_of(item));
}

static GtkWidget *new_view(TwSheetCard *self)
{
    GtkColumnView *view = GTK_COLUMN_VIEW(gtk_column_view_new(NULL));
    gboolean any_long = FALSE;
    for (guint column = 0; column < tw_sheet_columns(self->sheet); column++)
        any_long = any_long || has_long_text(self->sheet, column);
    for (guint column = 0; column < tw_sheet_columns(self->sheet); column++)
        add_column(view, self->sheet, column, any_long);
    GtkStringList *rows = gtk_string_list_new(NULL);
    for (guint row = 0; row < tw_sheet_rows(self->sheet); row++)
        gtk_string_list_take(rows, g_strdup_printf("%u", row));
    GtkSortListModel *sorted =
        gtk_sort_list_model_new(G_LIST_MODEL(rows), g_object_ref(gtk_column_view_get_sorter(view)));
    g_autoptr(GtkNoSelection) model = gtk_no_selection_new(G_LIST_MODEL(sorted));
    g_object_set(view, "model", model, "reorderable", FALSE, "show-row-separators", TRUE,
                 "single-click-activate", self->activatable, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(view), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   tw_sheet_title(self->sheet), -1);
    g_signal_connect_swapped(view, "activate", G_CALLBACK(activate_row), self);
    return GTK_WIDGET(view);
}

static void save_to(gpointer owner, const char *const *paths)
{
    TwSheetCard *self = owner;
    g_autoptr(GError) error = NULL;
    if (!self->sheet)
        return;
    tw_sheet_save(self->sheet, paths[0], &error);
    tw_card_report_saved(self->card, paths[0], error);
}

static void save(GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED)
{
    g_autofree char *name = tw_card_file_name(TW_SHEET_CARD(widget)->card, "csv");
    tw_choose_files(widget, &(TwFileRequest){TW_CHOOSE_SAVE, _("Save as CSV"), "CSV", "csv", name}, save_to);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&TW_SHEET_CARD(object)->sheet, tw_sheet_unref);
    G_OBJECT_CLASS(tw_sheet_card_parent_class)->finalize(object);
}

static void tw_sheet_card_class_init(TwSheetCardClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "card.save", NULL, save);
    row_activated = g_signal_new("row-activated", TW_TYPE_SHEET_CARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void tw_sheet_card_init(TwSheetCard *self)
{
    self->scroller = GTK_SCROLLED_WINDOW(gtk_scrolled_window_new());
    self->card = tw_card_new(GTK_WIDGET(self->scroller), _("Save as CSV"));
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->card));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "card.save", FALSE);
}

GtkWidget *tw_sheet_card_new(TwSheet *sheet)
{
    TwSheetCard *self = g_object_new(TW_TYPE_SHEET_CARD, NULL);
    tw_sheet_card_set_sheet(self, sheet);
    return GTK_WIDGET(self);
}

void tw_sheet_card_set_sheet(TwSheetCard *self, TwSheet *sheet)
{
    G_GNUC_UNUSED g_autoptr(TwSheet) before = self->sheet;
    self->sheet = sheet ? tw_sheet_ref(sheet) : NULL;
    gboolean scrolls = sheet && tw_sheet_rows(sheet) > TW_MOST_UNSCROLLED_ROWS;
    tw_card_set_title(self->card, sheet ? tw_sheet_title(sheet) : "");
    gtk_scrolled_window_set_policy(self->scroller, GTK_POLICY_AUTOMATIC,
                                   scrolls ? GTK_POLICY_AUTOMATIC : GTK_POLICY_NEVER);
    gtk_scrolled_window_set_min_content_height(self->scroller, scrolls ? MOST_HEIGHT : -1);
    gtk_scrolled_window_set_child(self->scroller, sheet ? new_view(self) : NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "card.save", sheet != NULL);
}

void tw_sheet_card_set_caption(TwSheetCard *self, const char *caption)
{
    tw_card_set_caption(self->card, caption);
}

void tw_sheet_card_set_activatable(TwSheetCard *self)
{
    self->activatable = TRUE;
    if (self->sheet)
        gtk_column_view_set_single_click_activate(
            GTK_COLUMN_VIEW(gtk_scrolled_window_get_child(self->scroller)), TRUE);
}
