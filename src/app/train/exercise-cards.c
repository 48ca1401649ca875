#include "app/train/exercise-cards.h"

#include <glib/gi18n.h>

#define PANEL_EXERCISE "panel"

typedef struct {
    GtkToggleButton *button;
    TwExerciseChoice choice;
} Card;

struct _TwExerciseCards {
    AdwBin parent_instance;
    GtkFlowBox *box;
    GArray *cards;
};

G_DEFINE_FINAL_TYPE(TwExerciseCards, tw_exercise_cards, ADW_TYPE_BIN)

static guint changed_signal;

static void on_toggled(TwExerciseCards *self, GtkToggleButton *button)
{
    if (gtk_toggle_button_get_active(button))
        g_signal_emit(self, changed_signal, 0);
}

static GtkWidget *card_content(const char *title, const char *summary, const char *icon_name,
                               GtkWidget *button)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    GtkWidget *lines = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", title, "use-underline", TRUE,
                                      "mnemonic-widget", button, "xalign", 0.0F, NULL);
    GtkWidget *text = g_object_new(GTK_TYPE_LABEL, "label", summary, "xalign", 0.0F, "wrap", TRUE,
                                   "max-width-chars", 24, "hexpand", TRUE, NULL);
    gtk_widget_add_css_class(heading, "heading");
    gtk_widget_add_css_class(text, "summary");
    gtk_box_append(GTK_BOX(lines), heading);
    gtk_box_append(GTK_BOX(lines), text);
    gtk_box_append(GTK_BOX(row), g_object_new(GTK_TYPE_IMAGE, "icon-name", icon_name, "pixel-size", 32,
                                              "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
    gtk_box_append(GTK_BOX(row), lines);
    return row;
}

static void add_card(TwExerciseCards *self, TwExerciseChoice choice, const char *title, const char *summary,
                     const char *icon_name)
{
    GtkWidget *button = gtk_toggle_button_new();
    Card card = {GTK_TOGGLE_BUTTON(button), choice};
    gtk_button_set_child(GTK_BUTTON(button), card_content(title, summary, icon_name, button));
    gtk_widget_add_css_class(button, "exercise");
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, summary, -1);
    if (self->cards->len > 0)
        gtk_toggle_button_set_group(card.button, g_array_index(self->cards, Card, 0).button);
    else
        gtk_toggle_button_set_active(card.button, TRUE);
    g_array_append_val(self->cards, card);
    g_signal_connect_swapped(button, "toggled", G_CALLBACK(on_toggled), self);
    gtk_flow_box_append(self->box, button);
    gtk_widget_set_focusable(gtk_widget_get_parent(button), FALSE);
}

TwExerciseChoice tw_exercise_cards_get_choice(TwExerciseCards *self)
{
    for (guint i = 0; i < self->cards->len; i++)
        if (gtk_toggle_button_get_active(g_array_index(self->cards, Card, i).button))
            return g_array_index(self->cards, Card, i).choice;
    return (TwExerciseChoice){0};
}

static gboolean suits(const TwExerciseChoice *choice, TwStudy *study)
{
    TwPurpose purpose = tw_study_purpose(study);
    gboolean is_panel = choice->guest && g_str_equal(choice->guest->id, PANEL_EXERCISE);
    if (is_panel || purpose == TW_PURPOSE_PANEL)
        return is_panel && purpose == TW_PURPOSE_PANEL;
    if (purpose == TW_PURPOSE_OWN)
        return TRUE;
    return !choice->guest && !choice->by_record && tw_study_count_cases(study, (TwTask)choice->scale) > 0;
}

void tw_exercise_cards_fit(TwExerciseCards *self, TwStudy *study)
{
    GtkToggleButton *first = NULL;
    gboolean kept = FALSE;
    for (guint i = 0; i < self->cards->len; i++) {
        const Card *card = &g_array_index(self->cards, Card, i);
        gboolean shown = suits(&card->choice, study);
        gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(card->button)), shown);
        kept |= shown && gtk_toggle_button_get_active(card->button);
        if (shown && !first)
            first = card->button;
    }
    if (first && !kept)
        gtk_toggle_button_set_active(first, TRUE);
}

static void tw_exercise_cards_init(TwExerciseCards *self)
{
    self->cards = g_array_new(FALSE, FALSE, sizeof(Card));
    self->box = g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                             "min-children-per-line", 2, "max-children-per-line", 3, "row-spacing", 10,
                             "column-spacing", 10, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->box), "bare");
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->box));
    add_card(self, (TwExerciseChoice){.scale = TW_SCALE_ORGANIZATION}, _("_Organization"),
             _("Score five seconds of background from 1 to 4."), "tw-organization-symbolic");
    add_card(self, (TwExerciseChoice){.scale = TW_SCALE_IED}, _("_IEDs"),
             _("Is this wave epileptiform? Score it from 1 to 5."), "tw-ied-symbolic");
    add_card(self, (TwExerciseChoice){.scale = TW_SCALE_ORGANIZATION, .by_record = TRUE}, _("Fi_ve Segments"),
             _("Judge a record by the mean of five segments."), "tw-segments-symbolic");
    for (const TwExercise *const *guest = tw_exercises; *guest; guest++)
        add_card(self, (TwExerciseChoice){.guest = *guest}, _((*guest)->title), _((*guest)->summary),
                 (*guest)->icon_name);
}

static void tw_exercise_cards_finalize(GObject *object)
{
    g_array_unref(TW_EXERCISE_CARDS(object)->cards);
    G_OBJECT_CLASS(tw_exercise_cards_parent_class)->finalize(object);
}

static void tw_exercise_cards_class_init(TwExerciseCardsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = tw_exercise_cards_finalize;
    changed_signal = g_signal_new("changed", TW_TYPE_EXERCISE_CARDS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}
