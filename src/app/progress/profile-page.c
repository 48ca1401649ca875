#include "app/progress/profile-page.h"

#include "app/charts/card-grid.h"
#include "app/charts/card-page.h"
#include "app/charts/chart-card.h"
#include "app/charts/sheet-card.h"
#include "app/lessons/lessons.h"
#include "app/progress/cue-picture.h"
#include "app/train/case-window.h"

#include <glib/gi18n.h>

#define FACT_WIDTH 150

typedef struct {
    TwWorkspace *workspace;
    const TwProfile *profile;
    const GArray *observations;
    const char *const *case_ids;
} Source;

static GtkBox *new_column(int spacing, const char *css_class)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, spacing);
    if (css_class) {
        gtk_widget_add_css_class(box, "card");
        gtk_widget_add_css_class(box, css_class);
    }
    return GTK_BOX(box);
}

static GtkWidget *new_label(const char *text, const char *css_class)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                    PANGO_WRAP_WORD_CHAR, NULL);
    gtk_widget_add_css_class(label, css_class);
    return label;
}

static GtkWidget *add_label(GtkBox *box, const char *text, const char *css_class)
{
    GtkWidget *label = new_label(text, css_class);
    gtk_box_append(box, label);
    return label;
}

static GtkWidget *new_facts(const GArray *facts)
{
    GtkWidget *grid = tw_card_grid_new(FACT_WIDTH, (int)facts->len);
    for (guint i = 0; i < facts->len; i++) {
        const TwFact *fact = &g_array_index(facts, TwFact, i);
        GtkBox *card = new_column(1, "fact-card");
        add_label(card, fact->title, "caption-heading");
        add_label(card, fact->value, "title-2");
        gtk_widget_add_css_class(add_label(card, fact->detail, "caption"), "dim-label");
        tw_card_grid_append(TW_CARD_GRID(grid), GTK_WIDGET(card));
    }
    return grid;
}

typedef struct {
    TwWorkspace *workspace;
    double score;
    char case_id[];
} Example;

static void show_example(GtkWidget *button, const Example *example)
{
    tw_case_window_show_score(button, example->workspace, example->case_id, example->score);
}

static GtkWidget *new_example(const Source *source, guint index)
{
    const TwObservation *observation = &g_array_index(source->observations, TwObservation, index);
    const char *case_id = source->case_ids[observation->item];
    Example *example = g_malloc(sizeof *example + strlen(case_id) + 1);
    *example = (Example){source->workspace, observation->score};
    memcpy(example->case_id, case_id, strlen(case_id) + 1);
    g_autofree char *label =
        g_strdup_printf(_("Scored %g, standard %.1f"), observation->score, observation->standard.score);
    g_autofree char *name = g_strdup_printf(_("See case %u"), (guint)observation->item + 1);
    GtkBox *lines = new_column(0, NULL);
    add_label(lines, name, "caption-heading");
    gtk_label_set_wrap(GTK_LABEL(add_label(lines, label, "caption")), FALSE);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", lines, NULL);
    gtk_widget_add_css_class(button, "example-case");

    g_object_set_data_full(G_OBJECT(button), "example", example, g_free);
    g_signal_connect(button, "clicked", G_CALLBACK(show_example), example);
    return button;
}

static void show_lesson(GtkWidget *button, const char *lesson)
{
    tw_lessons_show(button, lesson);
}

static GtkWidget *new_lesson_button(TwScale scale, const TwAdvice *advice)
{
    const char *lesson = scale == TW_SCALE_IED ? TW_LESSON_IED_SCALE : TW_LESSON_ORGANIZATION_SCALE;
    if (advice->cue != TW_CUE_BIAS)
        lesson = tw_lesson_for_cue(tw_advice_cue_id(scale, advice));
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", _("Lesson"), "valign", GTK_ALIGN_START, NULL);
    gtk_widget_add_css_class(button, "example-case");
    gtk_widget_add_css_class(button, "accent");
    g_signal_connect(button, "clicked", G_CALLBACK(show_lesson), (gpointer)lesson);
    return button;
}

static GtkWidget *new_finding(const Source *source, const TwAdvice *advice)
{
    GtkBox *finding = new_column(6, NULL);
    g_autofree char *reason = tw_advice_explain(source->profile, advice);
    GtkBox *headline = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
    gtk_widget_set_hexpand(
        add_label(headline, advice->text, advice == source->profile->advice ? "title-3" : "heading"), TRUE);
    gtk_box_append(headline, new_lesson_button(source->profile->scale, advice));
    gtk_box_append(finding, GTK_WIDGET(headline));
    add_label(finding, reason, "body");
    GtkWidget *examples = tw_card_grid_new(0, TW_MAX_EXAMPLES);
    for (guint i = 0; i < advice->n_examples; i++)
        tw_card_grid_append(TW_CARD_GRID(examples), new_example(source, advice->examples[i]));
    gtk_box_append(finding, examples);
    return GTK_WIDGET(finding);
}

static GtkWidget *new_meanings(const TwScaleInfo *info)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 10, "column-spacing", 12, NULL);
    for (guint cue = 0; cue < info->n_cues; cue++) {
        GtkWidget *title = new_label(_(info->cues[cue].title), "heading");
        g_object_set(title, "wrap", FALSE, "valign", GTK_ALIGN_START, NULL);
        gtk_grid_attach(grid, title, 0, (int)cue, 1, 1);
        gtk_grid_attach(grid, new_label(_(info->cues[cue].meaning), "body"), 1, (int)cue, 1, 1);
    }
    return GTK_WIDGET(grid);
}

static GtkWidget *new_advice(const Source *source, const TwProfileFigures *figures)
{
    const TwProfile *profile = source->profile;
    GtkBox *card = new_column(12, "advice-card");
    /* A picture takes the room that the advice leaves beside the chart, which is taller for IEDs. */
    guint most_with_picture = profile->scale == TW_SCALE_IED ? 2 : 1;
    gtk_widget_set_vexpand(GTK_WIDGET(card), FALSE);
    for (guint i = 0; i < profile->n_advice; i++) {
        if (i > 0)
            gtk_box_append(card, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
        gtk_box_append(card, new_finding(source, &profile->advice[i]));
        if (i == 0 && profile->advice->cue != TW_CUE_BIAS && profile->n_advice <= most_with_picture)
            gtk_box_append(card, tw_cue_picture_new(
                                     tw_lesson_for_cue(tw_advice_cue_id(profile->scale, profile->advice))));
    }
    if (profile->n_advice == 0)
        add_label(card, tw_profile_verdict(profile), "title-3");
    g_autofree char *shortfall = tw_profile_figures_shortfall(figures);
    if (shortfall)
        add_label(card, shortfall, profile->n_advice ? "dim-label" : "body");
    if (profile->n_advice == 0) {
        gtk_box_append(card, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
        gtk_box_append(card, new_meanings(tw_scale_info(profile->scale)));
    }
    return GTK_WIDGET(card);
}

static GtkWidget *new_figure(const GArray *figures, guint index)
{
    const TwFigure *figure = &g_array_index(figures, TwFigure, index);
    GtkWidget *card = tw_chart_card_new(figure->chart);
    tw_chart_card_set_caption(TW_CHART_CARD(card), figure->caption);
    return card;
}

/* The sheet, which may be NULL, follows the figures from `first` on. */
static void add_in_pairs(GtkBox *column, const GArray *figures, guint first, TwSheet *sheet)
{
    g_autoptr(GPtrArray) cards = g_ptr_array_new();
    for (guint i = first; i < figures->len; i++)
        g_ptr_array_add(cards, new_figure(figures, i));
    if (sheet)
        g_ptr_array_add(cards, tw_sheet_card_new(sheet));
    for (guint i = 0; i < cards->len; i += 2)
        tw_card_page_add_pair(column, cards->pdata[i], i + 1 < cards->len ? cards->pdata[i + 1] : NULL);
}

GtkWidget *tw_profile_page_new(TwWorkspace *workspace, const TwProfileFigures *figures,
                               const GArray *observations, const char *const *case_ids)
{
    GtkBox *column = NULL;
    GtkWidget *page = tw_card_page_new(&column);
    g_autofree char *standard = tw_profile_describe_standard(&figures->profile);
    tw_card_page_add_note(column, standard);
    tw_card_page_add_pair(
        column, new_advice(&(Source){workspace, &figures->profile, observations, case_ids}, figures),
        new_figure(figures->figures, 0));
    gtk_box_append(column, new_facts(figures->facts));

    gtk_widget_set_margin_top(add_label(column, _("In detail"), "title-3"), 12);
    add_in_pairs(column, figures->figures, 1, figures->profile.fitted ? figures->coefficients : NULL);

    gtk_widget_set_margin_top(add_label(column, _("Over time"), "title-3"), 12);
    add_in_pairs(column, figures->progress, 0, figures->periods);
    if (!figures->periods)
        tw_card_page_add_note(column, _("Learning curves appear after a few more cases."));
    return page;
}
