#include "app/report/item-row.h"

#include "analysis/report/text.h"
#include "analysis/segments/epoch.h"

#define MOST_NAMED 3

GtkLabel *tw_item_row_add_label(GtkBox *row, int chars, float xalign, const char *style)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "xalign", xalign, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars",
                     chars ? chars : -1, "max-width-chars", chars ? chars : -1, NULL);
    if (style)
        gtk_widget_add_css_class(label, style);
    gtk_box_append(row, label);
    return GTK_LABEL(label);
}

GtkBox *tw_item_row_append(GtkListBox *list, TwItem item)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    g_autofree char *number = g_strdup_printf("%u", item + 1), *name = g_strconcat("item-", number, NULL);
    gtk_label_set_text(tw_item_row_add_label(box, 2, 1, "dim-label"), number);
    GtkLabel *title = tw_item_row_add_label(box, 0, 0, NULL);
    gtk_label_set_text(title, _(tw_item_info(item)->title));
    gtk_widget_set_hexpand(GTK_WIDGET(title), TRUE);
    gtk_list_box_append(list, g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "name", name, NULL));
    return box;
}

const char *tw_item_meaning(TwItem item)
{
    static const char *const meanings[TW_N_ITEMS] = {
        N_("A rhythm at the back of the head, with the eyes closed."),
        N_("How irregular and mixed with slow waves the rhythm is, on the better side: 0 is well organized, 3 the worst."),
        N_("The difference in organization between the sides."),
        N_("The rhythm's frequency on the faster side."),
        N_("The difference in frequency between the sides."),
        N_("The rhythm's crests, peak to peak, on the higher side."),
        N_("How much lower the rhythm is on the lower side."),
        N_("How far forward the rhythm keeps most of its height. The value is its amplitude there."),
        N_("Activity of 13 to 25 Hz, peak to peak, on the higher side."),
        N_("How much lower the beta is on the lower side."),
        [TW_ITEM_THETA] =
            N_("How much of the record is clear activity of 4 to 8 Hz, other than the dominant rhythm."),
        [TW_ITEM_DELTA] =
            N_("How much of the record is clear activity of 1 to 4 Hz, other than eye movement."),
        [TW_ITEM_ALPHA] =
            N_("How much of the record is clear activity of 8 to 13 Hz, other than the dominant rhythm."),
    };
    return _(meanings[item - (tw_item_info(item)->kind == TW_KIND_ELECTRODES)]);
}

char *tw_item_brief_value(const TwGrades *grades, TwItem item)
{
    guint count = tw_electrode_count(grades->items[item].electrodes);
    if (tw_item_info(item)->kind == TW_KIND_ELECTRODES && count > MOST_NAMED && count < TW_N_LATERAL)
        return g_strdup_printf(_("%u of %u"), count, (guint)TW_N_LATERAL);
    return tw_item_value_text(grades, item, tw_language_default());
}

void tw_label_show_severity(GtkLabel *label, int score)
{
    static const char *const styles[TW_N_SCORES] = {"grade-normal", "grade-mild", "grade-moderate",
                                                    "grade-marked"};
    for (int i = 0; i < TW_N_SCORES; i++)
        (i == score ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(GTK_WIDGET(label), styles[i]);
}
