#include "app/report/report-panel.h"

#include "analysis/report/text.h"
#include "app/detections/reminder.h"
#include "app/report/item-row.h"
#include "app/report/report-actions.h"
#include "app/report/report-item-page.h"
#include "app/report/report-segments.h"
#include "runtime/runtime.h"

#include <math.h>

#define LAYER "report"

struct _TwReportPanel {
    GtkBox parent_instance;
    TwReportModel *model;
    TwReportItemPage *item_page;
    GtkListBoxRow *opened_row;
    GtkLabel *values[TW_N_ITEMS], *grades[TW_N_ITEMS];
    GtkStack *stack;
    GtkLabel *headline, *text, *cautions, *notes, *failure, *total;
    GtkListBox *items;
    GtkEditable *age;
    AdwBin *segments_bin;
    GtkScrolledWindow *item_scroller;
    GtkWidget *segments_heading;
};

G_DEFINE_FINAL_TYPE(TwReportPanel, tw_report_panel, GTK_TYPE_BOX)

static void show_items(TwReportPanel *self, const TwReport *report)
{
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        const TwItemGrade *grade = &report->grades.items[item];
        gboolean is_site = tw_item_info(item)->kind == TW_KIND_ELECTRODES;
        g_autofree char *value = tw_item_brief_value(&report->grades, item);
        g_autofree char *words =
            tw_item_grade_text(&report->grades, item, report->criteria, tw_language_default());
        g_autofree char *score = g_strdup_printf("%d%s", grade->score, grade->overruled ? "✎" : "");
        g_autofree char *tip =
            grade->overruled ? g_strdup_printf(_("%s, by your grade"), words) : g_strdup(words);
        gtk_label_set_text(self->values[item], value);
        gtk_label_set_text(self->grades[item], grade->status == TW_NOT_ASSESSED ? "?"
                                               : is_site                        ? ""
                                               : grade->status == TW_ASSESSED   ? score
                                                                                : "–");
        tw_label_show_severity(self->grades[item], grade->score && !is_site ? grade->score : -1);
        gtk_widget_set_tooltip_text(gtk_widget_get_parent(GTK_WIDGET(self->values[item])),
                                    grade->reason ? _(grade->reason) : tip);
    }
    g_autofree char *total = g_strdup_printf(_("Total weight %g"), report->verdict.total_weight);
    gtk_label_set_text(self->total, total);
}

static void show_lines(GtkLabel *label, const GPtrArray *lines, guint from, guint to, const char *bullet)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = from; i < to; i++)
        g_string_append_printf(text, "%s%s%s", text->len ? "\n" : "", bullet, (const char *)lines->pdata[i]);
    gtk_label_set_text(label, text->str);
    gtk_widget_set_visible(GTK_WIDGET(label), text->len > 0);
}

static void show_notes(TwReportPanel *self, const TwReport *report, TwLanguage language)
{
    g_autoptr(GPtrArray) notes = tw_report_notes(report, language);
    const GPtrArray *problems = report->criteria->problems;
    for (guint i = 0; i < problems->len; i++)
        g_ptr_array_insert(notes, i, g_strdup(problems->pdata[i]));
    guint n_cautions = problems->len + __builtin_popcount(tw_report_cautions(report));
    show_lines(self->cautions, notes, 0, n_cautions, n_cautions > 1 ? "• " : "");
    show_lines(self->notes, notes, n_cautions, notes->len, "");
}

/* Each finding starts a line, and is a link to its item. */
static void show_text(TwReportPanel *self, const TwReport *report, TwLanguage language)
{
    g_autofree char *running = tw_report_display_text(report, language);
    g_autoptr(GRegex) numbers = g_regex_new(" ?((\\*\u00a0)?\\(\\d+\\)\u00a0)", 0, 0, NULL);
    g_autofree char *text = g_regex_replace(numbers, running, -1, 0, "\n\\1", 0, NULL);
    g_autoptr(GString) markup = g_string_new(NULL);
    const char *rest = text;
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        g_autofree char *finding = tw_item_finding(&report->grades, item, report->criteria, language);
        const char *at = finding ? strstr(rest, finding) : NULL;
        if (!at)
            continue;
        g_autofree char *before = g_markup_escape_text(rest, at - rest),
                        *words = g_markup_escape_text(finding, -1);
        g_string_append_printf(markup, "%s<a href='%u'>%s</a>", before, item, words);
        rest = at + strlen(finding);
    }
    g_autofree char *after = g_markup_escape_text(rest, -1);
    gtk_label_set_markup(self->text, g_string_append(markup, after)->str);
}

/* The segments are marked on the traces only while the panel is open. */
static void show_layer(TwReportPanel *self)
{
    const TwReport *report = self->model ? tw_report_model_get_report(self->model) : NULL;
    if (!report)
        return;
    g_autoptr(GArray) events = tw_highlights_new();
    for (guint i = 0; i < report->starts_s->len; i++)
        tw_highlights_add(events, &(TwHighlight){g_array_index(report->starts_s, double, i), TW_SEGMENT_S,
                                                 .label = _("Measured"), .kind = TW_HIGHLIGHT_ENGINE});
    tw_document_set_layer(tw_report_model_get_document(self->model), LAYER,
                          gtk_widget_get_mapped(GTK_WIDGET(self)) ? events : NULL);
}

static double typed_age(TwReportPanel *self)
{
    const char *text = gtk_editable_get_text(self->age);
    char *end = NULL;
    double age_years = g_strtod(text, &end);
    return end != text && !*end && age_years >= 0 && age_years <= TW_OLDEST_YEARS ? age_years : NAN;
}

static gboolean age_differs(TwReportPanel *self)
{
    double typed = typed_age(self), kept = tw_report_model_get_age(self->model);
    return typed != kept && !(isnan(typed) && isnan(kept));
}

static void on_age_changed(TwReportPanel *self)
{
    gboolean wrong = isnan(typed_age(self)) && *gtk_editable_get_text(self->age);
    (wrong ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(GTK_WIDGET(self->age), "error");
    if (age_differs(self))
        tw_report_model_set_age(self->model, typed_age(self));
}

static void show_age(TwReportPanel *self)
{
    double age_years = tw_report_model_get_age(self->model);
    g_autofree char *text = isnan(age_years) ? g_strdup("") : g_strdup_printf("%g", age_years);
    g_signal_handlers_block_by_func(self->age, on_age_changed, self);
    if (age_differs(self))
        gtk_editable_set_text(self->age, text);
    g_signal_handlers_unblock_by_func(self->age, on_age_changed, self);
}

static void update(TwReportPanel *self)
{
    const TwReport *report = tw_report_model_get_report(self->model);
    const char *failure = tw_report_model_get_failure(self->model);
    TwLanguage language = tw_report_model_get_language(self->model);
    gtk_label_set_text(self->headline, report    ? _(tw_verdict_phrase(&report->verdict))
                                       : failure ? _("No report")
                                                 : _("Measuring…"));
    tw_label_show_severity(self->headline, report && (report->verdict.grade || !report->verdict.incomplete)
                                               ? report->verdict.grade
                                               : -1);
    if (!report) {
        gtk_label_set_text(self->failure, failure ? failure : "");
        gtk_stack_set_visible_child_name(self->stack, failure ? "failure" : "waiting");
        return;
    }
    show_text(self, report, language);
    show_notes(self, report, language);
    show_items(self, report);
    show_age(self);
    show_layer(self);
    gtk_widget_set_visible(self->segments_heading, report->starts_s->len > 0);
    if (!g_str_equal(gtk_stack_get_visible_child_name(self->stack), "item"))
        gtk_stack_set_visible_child_name(self->stack, "report");
}

static void on_item_activated(TwReportPanel *self, GtkListBoxRow *row)
{
    self->opened_row = row;
    tw_report_item_page_show(self->item_page, gtk_list_box_row_get_index(row));
    gtk_stack_set_visible_child_name(self->stack, "item");
    gtk_widget_child_focus(GTK_WIDGET(self->item_page), GTK_DIR_TAB_FORWARD);
}

static gboolean on_finding_activated(TwReportPanel *self, const char *item)
{
    on_item_activated(self, gtk_list_box_get_row_at_index(self->items, g_ascii_strtoull(item, NULL, 10)));
    return TRUE;
}

static void go_back(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwReportPanel *self = TW_REPORT_PANEL(widget);
    gtk_stack_set_visible_child_name(self->stack, "report");
    gtk_widget_grab_focus(GTK_WIDGET(self->opened_row));
}

GtkWidget *tw_report_panel_new(TwDocument *document)
{
    TwReportPanel *self = g_object_new(TW_TYPE_REPORT_PANEL, NULL);
    self->model = tw_report_model_new(document);
    self->item_page = TW_REPORT_ITEM_PAGE(tw_report_item_page_new(self->model));
    gtk_scrolled_window_set_child(self->item_scroller, GTK_WIDGET(self->item_page));
    adw_bin_set_child(self->segments_bin, tw_report_segments_new(self->model));
    gtk_box_insert_child_after(GTK_BOX(gtk_widget_get_parent(GTK_WIDGET(self->text))),
                               tw_detections_reminder_new(document), GTK_WIDGET(self->text));
    tw_report_actions_add(GTK_WIDGET(self), self->model);
    g_signal_connect_object(self->model, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(show_layer), NULL);
    g_signal_connect_after(self, "unmap", G_CALLBACK(show_layer), NULL);
    update(self);
    return GTK_WIDGET(self);
}

static void tw_report_panel_dispose(GObject *object)
{
    g_clear_object(&TW_REPORT_PANEL(object)->model);
    G_OBJECT_CLASS(tw_report_panel_parent_class)->dispose(object);
}

static void tw_report_panel_class_init(TwReportPanelClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = tw_report_panel_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/report-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, TwReportPanel, stack);
    gtk_widget_class_bind_template_child(widget_class, TwReportPanel, headline);
    gtk_widget_class_bind_template_child(widget_class, TwReportPanel, text);
    gtk_widget_class_bind_template_child(widget_class, TwReportPanel, notes);
    gtk_widget_class_bind_template_child(widget_class, TwReportPanel, cautions);
    gtk_widget_class_bind_template_child(widget_class, TwReportPanel, failure);
    gtk_widget_class_bind_template_child(widget_class, TwReportPanel, total);
    gtk_widget_class_bind_template_child(widget_class, TwReportPanel, items);
    gtk_widget_class_bind_template_child(widget_class, TwReportPanel, age);
    gtk_widget_class_bind_template_child(widget_class, TwReportPanel, segments_bin);
    gtk_widget_class_bind_template_child(widget_class, TwReportPanel, segments_heading);
    gtk_widget_class_bind_template_child(widget_class, TwReportPanel, item_scroller);
    gtk_widget_class_install_action(widget_class, "report-panel.back", NULL, go_back);
}

static void tw_report_panel_init(TwReportPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        GtkBox *row = tw_item_row_append(self->items, item);
        self->values[item] = tw_item_row_add_label(row, 0, 1, "dim-label");
        gtk_label_set_max_width_chars(self->values[item], 9);
        self->grades[item] = tw_item_row_add_label(row, 0, 0.5F, "grade-chip");
        gtk_label_set_ellipsize(self->grades[item], PANGO_ELLIPSIZE_NONE);
    }
    g_signal_connect_swapped(self->items, "row-activated", G_CALLBACK(on_item_activated), self);
    g_signal_connect_swapped(self->text, "activate-link", G_CALLBACK(on_finding_activated), self);
    g_signal_connect_swapped(self->age, "changed", G_CALLBACK(on_age_changed), self);
}
