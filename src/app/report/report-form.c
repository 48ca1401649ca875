#include "app/report/report-form.h"

#include "app/report/grade-editor.h"
#include "app/report/item-row.h"

#include <glib/gi18n.h>

struct _TwReportForm {
    GtkBox parent_instance;
    TwCriteria *criteria;
    GtkListBox *list;
    GtkLabel *hint;
    TwGradeEditor *editors[TW_N_ITEMS];
    GtkSizeGroup *editor_widths;
};

G_DEFINE_FINAL_TYPE(TwReportForm, tw_report_form, GTK_TYPE_BOX)

static guint submitted_signal;

static GtkWidget *row_of(TwReportForm *self, TwItem item)
{
    return GTK_WIDGET(gtk_list_box_get_row_at_index(self->list, item));
}

static void select_item(TwReportForm *self, TwItem item)
{
    gtk_list_box_select_row(self->list, GTK_LIST_BOX_ROW(row_of(self, item)));
    gtk_widget_grab_focus(row_of(self, item));
}

TwGrades tw_report_form_get_grades(TwReportForm *self)
{
    TwGrades grades;
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        TwItemGrade *grade = &grades.items[item];
        *grade = *tw_grade_editor_get_grade(self->editors[item]);
        grade->side = grade->score ? grade->side : TW_MIDLINE;
        if (tw_item_info(item)->kind == TW_KIND_ELECTRODES)
            grade[-1].electrodes = grade->electrodes;
    }
    tw_grades_settle(&grades);
    return grades;
}

static void update_rows(TwReportForm *self)
{
    TwGrades grades = tw_report_form_get_grades(self);
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        gtk_widget_set_sensitive(row_of(self, item), tw_item_info(item)->kind == TW_KIND_ELECTRODES
                                                         ? grades.items[item].score > 0
                                                         : grades.items[item].status == TW_ASSESSED);
}

static void on_row_selected(TwReportForm *self, GtkListBoxRow *row)
{
    if (!row || !self->criteria)
        return;
    TwItem item = gtk_list_box_row_get_index(row);
    g_autofree char *scale = tw_item_scale_text(item, self->criteria, "  ·  ");
    g_autofree char *hint = g_strconcat(
        tw_item_info(item)->kind == TW_KIND_ELECTRODES ? "" : tw_item_meaning(item), "\n", scale, NULL);
    gtk_label_set_text(self->hint, hint);
    gtk_widget_remove_css_class(GTK_WIDGET(self->hint), "error");
}

static void on_graded(TwReportForm *self, GtkWidget *editor)
{
    GtkListBoxRow *row = GTK_LIST_BOX_ROW(gtk_widget_get_ancestor(editor, GTK_TYPE_LIST_BOX_ROW));
    update_rows(self);
    gtk_list_box_select_row(self->list, row);
    on_row_selected(self, row);
}

static gboolean lacks_place(const TwItemGrade *grade, TwItem item)
{
    TwItemKind kind = tw_item_info(item)->kind;
    return grade->score > 0 && ((kind == TW_KIND_ASYMMETRY && grade->side == TW_MIDLINE) ||
                                (kind == TW_KIND_ELECTRODES && !grade->electrodes));
}

gboolean tw_report_form_check(TwReportForm *self)
{
    TwGrades grades = tw_report_form_get_grades(self);
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        if (lacks_place(&grades.items[item], item)) {
            select_item(self, item);
            gtk_label_set_text(self->hint, _("Say where this finding is."));
            gtk_widget_add_css_class(GTK_WIDGET(self->hint), "error");
            return FALSE;
        }
    }
    return TRUE;
}

/* A key grades the selected item and goes on to the next, once the item is whole. */
static gboolean on_key(TwReportForm *self, guint keyval, guint keycode, GdkModifierType state)
{
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self)));
    if (!row || state & (GDK_CONTROL_MASK | GDK_ALT_MASK) ||
        (focus && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER)))
        return FALSE;
    if ((keyval == GDK_KEY_Return || keyval == GDK_KEY_KP_Enter) && GTK_IS_LIST_BOX_ROW(focus)) {
        g_signal_emit(self, submitted_signal, 0);
        return TRUE;
    }
    if (keyval == GDK_KEY_Page_Down || keyval == GDK_KEY_Page_Up)
        return gtk_widget_activate_action(GTK_WIDGET(self), "traces.page", "i",
                                          keyval == GDK_KEY_Page_Down ? 1 : -1);
    TwItem item = gtk_list_box_row_get_index(row);
    if (!tw_grade_editor_press(self->editors[item], keyval))
        return FALSE;
    if (tw_item_info(item)->kind == TW_KIND_ELECTRODES ||
        lacks_place(tw_grade_editor_get_grade(self->editors[item]), item))
        return TRUE;
    for (item++; item < TW_N_ITEMS; item++) {
        if (gtk_widget_get_sensitive(row_of(self, item))) {
            select_item(self, item);
            break;
        }
    }
    return TRUE;
}

void tw_report_form_clear(TwReportForm *self)
{
    TwGrades normal = tw_grades_normal();
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        tw_grade_editor_set_grade(self->editors[item], &normal.items[item]);
    update_rows(self);
    select_item(self, 0);
}

GtkWidget *tw_report_form_new(TwCriteria *criteria)
{
    TwReportForm *self =
        g_object_new(TW_TYPE_REPORT_FORM, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    self->criteria = tw_criteria_ref(criteria);
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        GtkWidget *editor = tw_grade_editor_new(item, criteria);
        self->editors[item] = TW_GRADE_EDITOR(editor);
        gtk_size_group_add_widget(self->editor_widths, editor);
        gtk_box_append(tw_item_row_append(self->list, item), editor);
        g_signal_connect_swapped(editor, "changed", G_CALLBACK(on_graded), self);
    }
    return GTK_WIDGET(self);
}

static void tw_report_form_dispose(GObject *object)
{
    TwReportForm *self = TW_REPORT_FORM(object);
    g_clear_pointer(&self->criteria, tw_criteria_unref);
    g_clear_object(&self->editor_widths);
    G_OBJECT_CLASS(tw_report_form_parent_class)->dispose(object);
}

static void tw_report_form_class_init(TwReportFormClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = tw_report_form_dispose;
    submitted_signal = g_signal_new("submitted", TW_TYPE_REPORT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                    G_TYPE_NONE, 0);
}

static void tw_report_form_init(TwReportForm *self)
{
    self->editor_widths = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    self->list = g_object_new(GTK_TYPE_LIST_BOX, "valign", GTK_ALIGN_START, "css-classes",
                              (const char *[]){"report-items", NULL}, NULL);
    self->hint = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "xalign", 0.0F, "yalign", 0.0F, "max-width-chars",
                              1, "css-classes", (const char *[]){"report-hint", NULL}, NULL);
    gtk_box_append(GTK_BOX(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->list, "vexpand", TRUE,
                                               "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
    gtk_viewport_set_scroll_to_focus(GTK_VIEWPORT(gtk_widget_get_parent(GTK_WIDGET(self->list))), TRUE);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->hint));
    gtk_box_append(GTK_BOX(self),
                   g_object_new(GTK_TYPE_LABEL, "label",
                                _("Keys: 0–3 grade, L or R side, Space electrodes, Enter when done"), "wrap",
                                TRUE, "xalign", 0.0F, "max-width-chars", 1, "css-classes",
                                (const char *[]){"report-heading", "caption", "dim-label", NULL}, NULL));
    g_signal_connect_swapped(self->list, "row-selected", G_CALLBACK(on_row_selected), self);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
}
