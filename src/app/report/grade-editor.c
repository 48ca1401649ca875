#include "app/report/grade-editor.h"

#include "analysis/report/grading.h"
#include "analysis/segments/epoch.h"

#include <glib/gi18n.h>
#include <math.h>

struct _TwGradeEditor {
    GtkBox parent_instance;
    TwItem item;
    TwCriteria *criteria;
    TwItemGrade grade;
    GtkWidget *scores[TW_N_SCORES], *sides[2], *electrodes[TW_N_LATERAL]; /* NULL where the item has none */
    GtkWidget *site_button, *site_label;
};

G_DEFINE_FINAL_TYPE(TwGradeEditor, tw_grade_editor, GTK_TYPE_BOX)

static guint changed_signal;

static void show_grade(TwGradeEditor *self)
{
    const TwItemGrade *grade = &self->grade;
    for (int score = 0; score < TW_N_SCORES; score++)
        if (self->scores[score])
            gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->scores[score]),
                                         grade->status == TW_ASSESSED && grade->score == score);
    for (TwSide side = TW_LEFT; self->sides[0] && side <= TW_RIGHT; side++) {
        gtk_widget_set_sensitive(self->sides[side], grade->score > 0);
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->sides[side]),
                                     grade->score > 0 && grade->side == side);
    }
    if (!self->site_button)
        return;
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->electrodes[electrode]),
                                     (grade->electrodes & TW_ELECTRODE_BIT(electrode)) != 0);
    g_autofree char *names = tw_electrodes_join(grade->electrodes, " ");
    gtk_label_set_text(GTK_LABEL(self->site_label), grade->electrodes == TW_LATERAL_SET ? _("All 16")
                                                    : *names                            ? names
                                                                                        : _("Choose…"));
}

static void commit(TwGradeEditor *self)
{
    self->grade.status = TW_ASSESSED;
    show_grade(self);
    g_signal_emit(self, changed_signal, 0);
}

static guint choice_of(GtkWidget *button)
{
    return GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(button), "choice"));
}

static void on_score(TwGradeEditor *self, GtkWidget *button)
{
    self->grade.score = choice_of(button);
    commit(self);
}

static void on_side(TwGradeEditor *self, GtkWidget *button)
{
    self->grade.side = choice_of(button);
    commit(self);
}

/* A set that is all there goes out; any other comes in. */
static void on_electrodes(TwGradeEditor *self, GtkWidget *button)
{
    TwElectrodeSet chosen = choice_of(button), *active = &self->grade.electrodes;
    *active = (*active & chosen) == chosen ? *active & ~chosen : *active | chosen;
    commit(self);
}

static GtkWidget *connect_choice(TwGradeEditor *self, GtkWidget *button, guint choice, GCallback callback)
{
    g_object_set_data(G_OBJECT(button), "choice", GUINT_TO_POINTER(choice));
    g_signal_connect_swapped(button, "clicked", callback, self);
    return button;
}

static GtkWidget *add_toggle(TwGradeEditor *self, GtkWidget *group, const char *label, const char *meaning,
                             guint choice, GCallback callback)
{
    GtkWidget *button = connect_choice(self, gtk_toggle_button_new_with_label(label), choice, callback);
    g_autofree char *name = g_strdup_printf("item-%u-%s", self->item + 1,
                                            callback == G_CALLBACK(on_side) ? (choice ? "right" : "left")
                                                                            : (char[]){'0' + choice, 0});
    g_autofree char *spoken = g_strconcat(_(tw_item_info(self->item)->title), ": ", meaning, NULL);
    gtk_widget_set_name(button, name);
    gtk_widget_set_tooltip_text(button, meaning);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, spoken, -1);
    gtk_box_append(GTK_BOX(group), button);
    return button;
}

static GtkWidget *add_group(TwGradeEditor *self)
{
    GtkWidget *group = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(group, "linked");
    gtk_box_append(GTK_BOX(self), group);
    return group;
}

static char *score_meaning(TwItem item, const TwCriteria *criteria, int score)
{
    static const char *const signs[] = {
        [TW_BELOW] = "<", [TW_UP_TO] = "≤", [TW_FROM] = "≥", [TW_ABOVE] = ">"};
    static const char *const reaches[] = {NULL, N_("to the frontal electrodes"), N_("to the frontal poles"),
                                          N_("high at the frontal poles")};
    TwCondition when = criteria->items[item].when[score];
    const char *word = _(tw_score_phrase(score));
    if (item == TW_ITEM_EXISTENCE)
        return g_strdup(score ? _("Absent") : _("Present"));
    if (item == TW_ITEM_EXTENSION && score)
        return g_strconcat(word, ": ", _(reaches[score]), NULL);
    if (when.comparison == TW_NEVER)
        return g_strdup(word);
    return g_strchomp(g_strdup_printf("%s:\u00a0%s\u00a0%g%s%s", word, signs[when.comparison], when.threshold,
                                      *tw_item_info(item)->unit ? "\u00a0" : "", tw_item_info(item)->unit));
}

char *tw_item_scale_text(TwItem item, const TwCriteria *criteria, const char *separator)
{
    if (item == TW_ITEM_EXISTENCE)
        return g_strdup_printf(_("A posterior rhythm of %g to %g Hz and at least %g µV."),
                               criteria->gates.from_hz, criteria->gates.to_hz, criteria->gates.rhythm_uv);
    if (tw_item_info(item)->kind == TW_KIND_ELECTRODES)
        return g_strdup(_("The electrodes that show it clearly."));
    GString *text = g_string_new(NULL);
    for (int score = 1; score < TW_N_SCORES; score++) {
        if (item != TW_ITEM_EXTENSION && criteria->items[item].when[score].comparison == TW_NEVER)
            continue;
        g_autofree char *meaning = score_meaning(item, criteria, score);
        g_string_append_printf(text, "%s%s", text->len ? separator : "", meaning);
    }
    return g_string_free(text, FALSE);
}

static void add_scores(TwGradeEditor *self)
{
    GtkWidget *group = add_group(self);
    for (int score = 0; score < TW_N_SCORES; score++) {
        if (!tw_rule_has_score(&self->criteria->items[self->item], score))
            continue;
        g_autofree char *meaning = score_meaning(self->item, self->criteria, score);
        const char digit[] = {'0' + score, 0};
        self->scores[score] = add_toggle(self, group, self->item == TW_ITEM_EXISTENCE ? meaning : digit,
                                         meaning, score, G_CALLBACK(on_score));
        if (score)
            gtk_widget_add_css_class(self->scores[score], "abnormal");
    }
    if (tw_item_info(self->item)->kind != TW_KIND_ASYMMETRY)
        return;
    group = add_group(self);
    /* Translators: one letter for the left side, and one for the right. */
    self->sides[TW_LEFT] =
        add_toggle(self, group, C_("side", "L"), _("Worse on the left"), TW_LEFT, G_CALLBACK(on_side));
    self->sides[TW_RIGHT] =
        add_toggle(self, group, C_("side", "R"), _("Worse on the right"), TW_RIGHT, G_CALLBACK(on_side));
}

/* Laid out as on the head, seen from above. */
static GtkWidget *head_new(TwGradeEditor *self)
{
    static const struct {
        int column, row;
    } places[TW_N_LATERAL / 2] = {{1, 0}, {1, 1}, {1, 2}, {1, 3}, {1, 4}, {0, 1}, {0, 2}, {0, 3}};
    GtkGrid *grid =
        g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 4, "column-homogeneous", TRUE, NULL);
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        int column = places[electrode / 2].column;
        self->electrodes[electrode] =
            connect_choice(self, gtk_toggle_button_new_with_label(tw_electrode_name(electrode)),
                           TW_ELECTRODE_BIT(electrode), G_CALLBACK(on_electrodes));
        gtk_widget_add_css_class(self->electrodes[electrode], "abnormal");
        gtk_grid_attach(grid, self->electrodes[electrode],
                        tw_electrode_side(electrode) == TW_LEFT ? column : 3 - column,
                        places[electrode / 2].row, 1, 1);
    }
    const char *const labels[] = {_("Left"), _("All 16"), _("Right")};
    const TwElectrodeSet sets[] = {tw_lateral_side(TW_LEFT), TW_LATERAL_SET, tw_lateral_side(TW_RIGHT)};
    for (guint i = 0; i < G_N_ELEMENTS(sets); i++) {
        GtkWidget *button =
            connect_choice(self, gtk_button_new_with_label(labels[i]), sets[i], G_CALLBACK(on_electrodes));
        gtk_widget_add_css_class(button, "flat");
        gtk_grid_attach(grid, button, i + i / 2, 5, 1 + i % 2, 1);
    }
    return GTK_WIDGET(grid);
}

static void add_sites(TwGradeEditor *self)
{
    g_autofree char *name = g_strdup_printf("item-%u-electrodes", self->item + 1);
    self->site_label = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", 14,
                                    "max-width-chars", 14, NULL);
    self->site_button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "child", self->site_label, "always-show-arrow", TRUE, "name", name,
                     "tooltip-text", _(tw_item_info(self->item)->title), "direction", GTK_ARROW_UP, "popover",
                     g_object_new(GTK_TYPE_POPOVER, "child", head_new(self), NULL), NULL);
    gtk_box_append(GTK_BOX(self), self->site_button);
}

GtkWidget *tw_grade_editor_new(TwItem item, TwCriteria *criteria)
{
    TwGradeEditor *self = g_object_new(TW_TYPE_GRADE_EDITOR, "spacing", 8, "valign", GTK_ALIGN_CENTER, NULL);
    self->item = item;
    self->criteria = tw_criteria_ref(criteria);
    (tw_item_info(item)->kind == TW_KIND_ELECTRODES ? add_sites : add_scores)(self);
    show_grade(self);
    return GTK_WIDGET(self);
}

void tw_grade_editor_set_grade(TwGradeEditor *self, const TwItemGrade *grade)
{
    self->grade = *grade;
    show_grade(self);
}

const TwItemGrade *tw_grade_editor_get_grade(TwGradeEditor *self)
{
    return &self->grade;
}

gboolean tw_grade_editor_press(TwGradeEditor *self, guint keyval)
{
    gunichar key = g_unichar_tolower(gdk_keyval_to_unicode(keyval));
    if (!gtk_widget_is_sensitive(GTK_WIDGET(self)))
        return FALSE;
    /* Any abnormal score says that there is no rhythm. */
    if (self->item == TW_ITEM_EXISTENCE && (key == '1' || key == '2'))
        key = '3';
    if (key >= '0' && key < '0' + TW_N_SCORES && self->scores[key - '0'])
        on_score(self, self->scores[key - '0']);
    else if ((key == 'l' || key == 'r') && self->sides[0] && self->grade.score > 0)
        on_side(self, self->sides[key == 'r']);
    else if (key == ' ' && self->site_button)
        gtk_menu_button_popup(GTK_MENU_BUTTON(self->site_button));
    else
        return FALSE;
    return TRUE;
}

static void tw_grade_editor_finalize(GObject *object)
{
    tw_criteria_unref(TW_GRADE_EDITOR(object)->criteria);
    G_OBJECT_CLASS(tw_grade_editor_parent_class)->finalize(object);
}

static void tw_grade_editor_class_init(TwGradeEditorClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = tw_grade_editor_finalize;
    changed_signal =
        g_signal_new("changed", TW_TYPE_GRADE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void tw_grade_editor_init(TwGradeEditor *self)
{
    self->grade = (TwItemGrade){.value = NAN, .side = TW_MIDLINE};
    gtk_widget_add_css_class(GTK_WIDGET(self), "grade-editor");
}
