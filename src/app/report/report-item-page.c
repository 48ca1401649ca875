#include "app/report/report-item-page.h"

#include "analysis/report/text.h"
#include "app/report/grade-editor.h"
#include "app/report/item-row.h"
#include "app/traces/canvas.h"
#include "render/report-evidence.h"
#include "runtime/runtime.h"

struct _TwReportItemPage {
    GtkBox parent_instance;
    TwReportModel *model;
    TwItem item;
    TwCriteria *criteria; /* that the editors were made for */
    TwGradeEditor *score_editor, *site_editor;
    GtkLabel *title, *value, *finding, *scale, *meaning, *sides;
    GtkBox *editors;
    GtkWidget *restore_button, *evidence;
    GtkDrawingArea *spectrum, *map;
};

G_DEFINE_FINAL_TYPE(TwReportItemPage, tw_report_item_page, GTK_TYPE_BOX)

static void draw_spectrum(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data)
{
    TwReportItemPage *self = data;
    const TwReport *report = tw_report_model_get_report(self->model);
    if (report && report->measured)
        tw_report_draw_spectrum(cr, theme, report, self->item, 0, 0, width, height);
}

static void draw_map(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data)
{
    TwReportItemPage *self = data;
    const TwReport *report = tw_report_model_get_report(self->model);
    if (report && report->measured)
        tw_report_draw_map(cr, theme, report, self->item, 0, 0, width, height);
}

static void on_graded(TwReportItemPage *self)
{
    TwItemGrade grade = *tw_grade_editor_get_grade(self->score_editor);
    if (self->site_editor)
        grade.electrodes = tw_grade_editor_get_grade(self->site_editor)->electrodes;
    tw_report_model_overrule(self->model, self->item, &grade);
}

static TwGradeEditor *add_editor(TwReportItemPage *self, TwItem item)
{
    GtkWidget *editor = tw_grade_editor_new(item, self->criteria);
    g_signal_connect_swapped(editor, "changed", G_CALLBACK(on_graded), self);
    gtk_box_append(self->editors, editor);
    return TW_GRADE_EDITOR(editor);
}

static void make_editors(TwReportItemPage *self, TwCriteria *criteria)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self->editors)));)
        gtk_box_remove(self->editors, child);
    g_clear_pointer(&self->criteria, tw_criteria_unref);
    self->criteria = tw_criteria_ref(criteria);
    self->score_editor = add_editor(self, self->item);
    self->site_editor =
        tw_item_info(self->item)->kind == TW_KIND_DURATION ? add_editor(self, self->item + 1) : NULL;
}

/* A growing file brings new criteria with each report; the buttons stay unless they would differ. */
static gboolean editors_fit(TwReportItemPage *self, const TwCriteria *criteria)
{
    if (!self->criteria)
        return FALSE;
    g_autofree char *before = tw_item_scale_text(self->item, self->criteria, " "),
                    *now = tw_item_scale_text(self->item, criteria, " ");
    return g_str_equal(before, now) &&
           self->criteria->items[self->item].broken == criteria->items[self->item].broken;
}

/* An asymmetry shows the two values of the item before it. */
static void show_sides(TwReportItemPage *self, const TwReport *report)
{
    TwItem item = self->item - (tw_item_info(self->item)->kind == TW_KIND_ASYMMETRY);
    g_autofree char *left = tw_item_side_text(report, item, TW_LEFT),
                    *right = tw_item_side_text(report, item, TW_RIGHT);
    g_autofree char *text =
        g_strdup_printf(_("Left %s  ·  Right %s"), *left ? left : "–", *right ? right : "–");
    gtk_label_set_text(self->sides, text);
    gtk_widget_set_visible(GTK_WIDGET(self->sides), *left || *right);
}

static void update(TwReportItemPage *self)
{
    const TwReport *report = tw_report_model_get_report(self->model);
    if (!report)
        return;
    const TwItemGrade *grade = &report->grades.items[self->item];
    TwLanguage language = tw_language_default();
    g_autofree char *title = g_strdup_printf("%u. %s", self->item + 1, _(tw_item_info(self->item)->title));
    g_autofree char *value = tw_item_value_text(&report->grades, self->item, language);
    g_autofree char *finding = tw_item_finding(&report->grades, self->item, report->criteria, language);
    g_autofree char *scale = tw_item_scale_text(self->item, report->criteria, "  ·  ");
    gtk_label_set_text(self->title, title);
    gtk_label_set_text(self->value, value);
    gtk_label_set_text(self->finding, finding ? finding : grade->reason ? _(grade->reason) : _("Normal"));
    tw_label_show_severity(self->finding, grade->status == TW_ASSESSED ? grade->score : -1);
    gtk_label_set_text(self->scale, scale);
    gtk_label_set_text(self->meaning, tw_item_meaning(self->item));
    show_sides(self, report);

    if (!editors_fit(self, report->criteria))
        make_editors(self, report->criteria);
    tw_grade_editor_set_grade(self->score_editor, grade);
    if (self->site_editor) {
        tw_grade_editor_set_grade(self->site_editor, grade);
        gtk_widget_set_sensitive(GTK_WIDGET(self->site_editor), grade->score > 0);
    }
    gtk_widget_set_sensitive(GTK_WIDGET(self->editors), !report->criteria->items[self->item].broken &&
                                                            !(tw_item_needs_rhythm(self->item) &&
                                                              tw_grades_lack_rhythm(&report->grades)));
    gtk_widget_set_visible(self->restore_button, grade->overruled);
    gtk_widget_set_visible(self->evidence, report->measured != NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self->spectrum));
    gtk_widget_queue_draw(GTK_WIDGET(self->map));
}

static void show_segment(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwReportItemPage *self = TW_REPORT_ITEM_PAGE(widget);
    const TwReport *report = tw_report_model_get_report(self->model);
    if (report && report->measured)
        tw_document_go_to(tw_report_model_get_document(self->model), tw_report_evidence_s(report, self->item),
                          TW_SEGMENT_S, NULL);
}

static void restore(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwReportItemPage *self = TW_REPORT_ITEM_PAGE(widget);
    gtk_widget_child_focus(GTK_WIDGET(self->editors), GTK_DIR_TAB_FORWARD);
    tw_report_model_overrule(self->model, self->item, NULL);
}

void tw_report_item_page_show(TwReportItemPage *self, TwItem item)
{
    self->item = item - (tw_item_info(item)->kind == TW_KIND_ELECTRODES);
    g_clear_pointer(&self->criteria, tw_criteria_unref);
    update(self);
    show_segment(GTK_WIDGET(self), NULL, NULL);
}

GtkWidget *tw_report_item_page_new(TwReportModel *model)
{
    TwReportItemPage *self = g_object_new(TW_TYPE_REPORT_ITEM_PAGE, NULL);
    self->model = g_object_ref(model);
    g_signal_connect_object(model, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void tw_report_item_page_dispose(GObject *object)
{
    TwReportItemPage *self = TW_REPORT_ITEM_PAGE(object);
    g_clear_object(&self->model);
    g_clear_pointer(&self->criteria, tw_criteria_unref);
    G_OBJECT_CLASS(tw_report_item_page_parent_class)->dispose(object);
}

static void tw_report_item_page_class_init(TwReportItemPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = tw_report_item_page_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/report-item-page.ui");
    gtk_widget_class_bind_template_child(widget_class, TwReportItemPage, title);
    gtk_widget_class_bind_template_child(widget_class, TwReportItemPage, value);
    gtk_widget_class_bind_template_child(widget_class, TwReportItemPage, finding);
    gtk_widget_class_bind_template_child(widget_class, TwReportItemPage, scale);
    gtk_widget_class_bind_template_child(widget_class, TwReportItemPage, meaning);
    gtk_widget_class_bind_template_child(widget_class, TwReportItemPage, sides);

    gtk_widget_class_bind_template_child(widget_class, TwReportItemPage, editors);
    gtk_widget_class_bind_template_child(widget_class, TwReportItemPage, restore_button);
    gtk_widget_class_bind_template_child(widget_class, TwReportItemPage, evidence);
    gtk_widget_class_bind_template_child(widget_class, TwReportItemPage, spectrum);
    gtk_widget_class_bind_template_child(widget_class, TwReportItemPage, map);
    gtk_widget_class_install_action(widget_class, "item.show-segment", NULL, show_segment);
    gtk_widget_class_install_action(widget_class, "item.restore", NULL, restore);
}

static void tw_report_item_page_init(TwReportItemPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    tw_canvas_attach(self->spectrum, draw_spectrum, self);
    tw_canvas_attach(self->map, draw_map, self);
}
