#include "app/train/score-bar.h"

#include "app/traces/view-keys.h"

#include <glib/gi18n.h>

typedef struct {
    GtkWidget *button;
    GtkLabel *word, *tag;
} Point;

struct _TwScoreBar {
    GtkBox parent_instance;
    Point points[TW_MAX_POINTS];
    int n_points;
    gboolean asking;
};

G_DEFINE_FINAL_TYPE(TwScoreBar, tw_score_bar, GTK_TYPE_BOX)

static guint scored_signal;

static const TwViewKey keys[] = {
    {"1|KP_1", "score.give(1)"}, {"2|KP_2", "score.give(2)"}, {"3|KP_3", "score.give(3)"},
    {"4|KP_4", "score.give(4)"}, {"5|KP_5", "score.give(5)"},
};

static void give(GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *parameter)
{
    TwScoreBar *self = TW_SCORE_BAR(widget);
    int point = g_variant_get_int32(parameter);
    if (self->asking && gtk_widget_is_sensitive(widget) && point >= 1 && point <= self->n_points)
        g_signal_emit(self, scored_signal, 0, point);
}

static void set_class(GtkWidget *widget, const char *name, gboolean on)
{
    if (on)
        gtk_widget_add_css_class(widget, name);
    else
        gtk_widget_remove_css_class(widget, name);
}

static const char *tag_text(gboolean given, gboolean standard)
{
    if (given)
        return standard ? _("You · Standard") : _("You");
    return standard ? _("Standard") : "";
}

static void show_points(TwScoreBar *self, int given, int standard)
{
    for (int i = 0; i < self->n_points; i++) {
        Point *point = &self->points[i];
        const char *tag = tag_text(i + 1 == given, i + 1 == standard);
        gtk_label_set_text(point->tag, tag);
        gtk_widget_set_visible(GTK_WIDGET(point->tag), *tag != '\0');
        set_class(point->button, "given", i + 1 == given);
        set_class(point->button, "standard", i + 1 == standard);
        gtk_widget_set_can_target(point->button, self->asking);
        g_autofree char *name = g_strdup_printf("%d %s %s", i + 1, gtk_label_get_text(point->word), tag);
        gtk_accessible_update_property(GTK_ACCESSIBLE(point->button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                       g_strchomp(name), -1);
    }
    set_class(GTK_WIDGET(self), "answered", !self->asking);
}

void tw_score_bar_ask(TwScoreBar *self, int earlier)
{
    self->asking = TRUE;
    show_points(self, earlier, 0);
}

void tw_score_bar_reveal(TwScoreBar *self, int given, int standard)
{
    self->asking = FALSE;
    show_points(self, given, standard);
}

void tw_score_bar_set_words(TwScoreBar *self, const char *const *words)
{
    self->n_points = (int)MIN(g_strv_length((char **)words), TW_MAX_POINTS);
    for (int i = 0; i < TW_MAX_POINTS; i++) {
        gtk_widget_set_visible(self->points[i].button, i < self->n_points);
        gtk_label_set_text(self->points[i].word, i < self->n_points ? words[i] : "");
    }
    tw_score_bar_ask(self, 0);
}

void tw_score_bar_set_scale(TwScoreBar *self, TwScale scale)
{
    const char *words[TW_MAX_POINTS + 1] = {NULL};
    for (guint i = 0; i < tw_scale_info(scale)->n_points; i++)
        words[i] = tw_scale_word(scale, i + 1);
    tw_score_bar_set_words(self, words);
}

static GtkLabel *add_label(GtkWidget *box, const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0F, NULL);
    gtk_widget_add_css_class(label, style);
    gtk_box_append(GTK_BOX(box), label);
    return GTK_LABEL(label);
}

static Point new_point(int number)
{
    GtkWidget *row = g_object_new(GTK_TYPE_BOX, "spacing", 10, "halign", GTK_ALIGN_CENTER, NULL);
    GtkWidget *lines =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign", GTK_ALIGN_CENTER, NULL);
    char digit[] = {(char)('0' + number), '\0'};
    GtkLabel *key = add_label(row, digit, "key");
    gtk_label_set_xalign(key, 0.5F);
    gtk_widget_set_valign(GTK_WIDGET(key), GTK_ALIGN_CENTER);
    gtk_box_append(GTK_BOX(row), lines);

    Point point = {.button = g_object_new(GTK_TYPE_BUTTON, "child", row, "focus-on-click", FALSE, NULL)};
    point.word = add_label(lines, "", "word");
    point.tag = add_label(lines, "", "caption");
    gtk_label_set_ellipsize(point.word, PANGO_ELLIPSIZE_END);
    gtk_label_set_ellipsize(point.tag, PANGO_ELLIPSIZE_END);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(point.button), "score.give");
    gtk_actionable_set_action_target(GTK_ACTIONABLE(point.button), "i", number);
    return point;
}

static void tw_score_bar_init(TwScoreBar *self)
{
    g_object_set(self, "homogeneous", TRUE, "spacing", 8, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "score-bar");
    for (int i = 0; i < TW_MAX_POINTS; i++) {
        self->points[i] = new_point(i + 1);
        gtk_box_append(GTK_BOX(self), self->points[i].button);
    }
    tw_view_keys_add(GTK_WIDGET(self), keys, G_N_ELEMENTS(keys));
}

static void tw_score_bar_class_init(TwScoreBarClass *class)
{
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "score.give", "i", give);
    scored_signal = g_signal_new("scored", TW_TYPE_SCORE_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_INT);
}

GtkWidget *tw_score_bar_new(TwScale scale)
{
    TwScoreBar *self = g_object_new(TW_TYPE_SCORE_BAR, NULL);
    tw_score_bar_set_scale(self, scale);
    return GTK_WIDGET(self);
}
