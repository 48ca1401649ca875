#include "app/report/report-comparison.h"

#include "analysis/report/text.h"
#include "app/report/item-row.h"
#include "runtime/runtime.h"
#include "study/report/report-agreement.h"

enum { OWN, STANDARD, VALUE, MARK, N_COLUMNS };

/* In pixels, since a width in characters grows with bold type. */
static const int column_widths[N_COLUMNS] = {124, 124, 58, 18};

struct _TwReportComparison {
    GtkBox parent_instance;
    GtkLabel *cells[TW_N_ITEMS][N_COLUMNS];
    GtkLabel *summary, *own_text, *standard_text;
    GtkBox *heading;
    GtkListBox *list;
};

G_DEFINE_FINAL_TYPE(TwReportComparison, tw_report_comparison, GTK_TYPE_BOX)

static guint selected_signal;

static void set_cell(GtkLabel *cell, char *text)
{
    gtk_label_set_text(cell, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(cell), text);
    g_free(text);
}

static void show_item(TwReportComparison *self, TwItem item, TwMatch match, const TwReport *const reports[2])
{
    static const struct {
        const char *sign, *meaning;
    } marks[TW_N_MATCHES] = {{"", NULL},
                             {"✓", N_("The same")},
                             {"↑", N_("You graded it higher")},
                             {"↓", N_("You graded it lower")},
                             {"≠", N_("You placed it elsewhere")}};
    GtkLabel **cells = self->cells[item];
    TwLanguage language = tw_language_default();
    gboolean is_site = tw_item_info(item)->kind == TW_KIND_ELECTRODES;
    for (guint i = OWN; i <= STANDARD; i++) {
        const TwGrades *grades = &reports[i]->grades;
        set_cell(cells[i], is_site && grades->items[item].electrodes
                               ? tw_item_brief_value(grades, item)
                               : tw_item_grade_text(grades, item, reports[i]->criteria, language));
        g_autofree char *names = tw_item_value_text(grades, item, language);
        if (is_site && *names)
            gtk_widget_set_tooltip_text(GTK_WIDGET(cells[i]), names);
        tw_label_show_severity(cells[i],
                               grades->items[item].score && !is_site ? grades->items[item].score : -1);
    }
    set_cell(cells[VALUE],
             is_site ? g_strdup("") : tw_item_value_text(&reports[STANDARD]->grades, item, language));
    gtk_label_set_text(cells[MARK], marks[match].sign);
    gtk_widget_set_tooltip_text(GTK_WIDGET(cells[MARK]),
                                match == TW_MATCH_NONE ? NULL : _(marks[match].meaning));
    tw_label_show_severity(cells[MARK], match == TW_MATCH_SAME ? 0 : 3);
}

void tw_report_comparison_show(TwReportComparison *self, const TwReport *own, const TwReport *standard)
{
    guint n_compared = 0, n_same = 0;
    TwItem first_different = TW_N_ITEMS;
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        TwMatch match = tw_item_match(&own->grades, &standard->grades, item, standard->criteria);
        show_item(self, item, match, (const TwReport *[]){own, standard});
        n_compared += match != TW_MATCH_NONE;
        n_same += match == TW_MATCH_SAME;
        if (match > TW_MATCH_SAME)
            first_different = MIN(first_different, item);
    }
    g_autofree char *summary = g_strdup_printf(_("Items that agree: %u of %u"), n_same, n_compared);
    g_autofree char *own_text = tw_report_display_text(own, tw_language_default()),
                    *standard_text = tw_report_display_text(standard, tw_language_default());
    gtk_label_set_text(self->summary, summary);
    gtk_label_set_text(self->own_text, own_text);
    gtk_label_set_text(self->standard_text, standard_text);
    gtk_list_box_unselect_all(self->list);
    gtk_list_box_select_row(self->list,
                            gtk_list_box_get_row_at_index(self->list, first_different % TW_N_ITEMS));
}

static void on_row_selected(TwReportComparison *self, GtkListBoxRow *row)
{
    if (row)
        g_signal_emit(self, selected_signal, 0, (guint)gtk_list_box_row_get_index(row));
}

static void tw_report_comparison_class_init(TwReportComparisonClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/report-comparison.ui");
    gtk_widget_class_bind_template_child(widget_class, TwReportComparison, summary);
    gtk_widget_class_bind_template_child(widget_class, TwReportComparison, own_text);
    gtk_widget_class_bind_template_child(widget_class, TwReportComparison, standard_text);
    gtk_widget_class_bind_template_child(widget_class, TwReportComparison, heading);
    gtk_widget_class_bind_template_child(widget_class, TwReportComparison, list);
    selected_signal = g_signal_new("item-selected", TW_TYPE_REPORT_COMPARISON, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static GtkLabel *add_cell(GtkBox *row, guint column, const char *style)
{
    GtkLabel *cell = tw_item_row_add_label(row, 1, column >= VALUE, style);
    gtk_widget_set_size_request(GTK_WIDGET(cell), column_widths[column], -1);
    return cell;
}

static void tw_report_comparison_init(TwReportComparison *self)
{
    const char *const titles[N_COLUMNS] = {_("You"), _("Engine"), _("Value"), ""};
    gtk_widget_init_template(GTK_WIDGET(self));
    for (guint column = 0; column < N_COLUMNS; column++)
        gtk_label_set_text(add_cell(self->heading, column, "dim-label"), titles[column]);
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        GtkBox *row = tw_item_row_append(self->list, item);
        for (guint column = 0; column < N_COLUMNS; column++)
            self->cells[item][column] = add_cell(row, column, column == VALUE ? "dim-label" : NULL);
    }
    g_signal_connect_swapped(self->list, "row-selected", G_CALLBACK(on_row_selected), self);
}
