#include "app/results/result-pages.h"

#include "app/charts/card-page.h"
#include "app/charts/chart-card.h"
#include "app/charts/sheet-card.h"
#include "render/raters/agreement-figures.h"
#include "render/raters/cohort-figures.h"

#include <glib/gi18n.h>

#define MOST_IN_MATRIX 130
#define MOST_IN_SMALL_MATRIX 8

/* These two take over what they show. */
static GtkWidget *chart_card(TwChart *chart, const char *caption)
{
    GtkWidget *card = tw_chart_card_new(chart);
    tw_chart_card_set_caption(TW_CHART_CARD(card), caption);
    tw_chart_unref(chart);
    return card;
}

static GtkWidget *sheet_card(TwSheet *sheet, const char *caption)
{
    GtkWidget *card = tw_sheet_card_new(sheet);
    tw_sheet_card_set_caption(TW_SHEET_CARD(card), caption);
    tw_sheet_unref(sheet);
    return card;
}

GtkWidget *tw_results_empty_page(const char *title, const char *description)
{
    g_autofree char *markup = g_markup_escape_text(description, -1);
    return g_object_new(ADW_TYPE_STATUS_PAGE, "icon-name", "tw-view-progress-symbolic", "title", title,
                        "description", markup, NULL);
}

static GtkWidget *unshared_page(void)
{
    return tw_results_empty_page(_("Nothing to Compare Yet"),
                                 _("This page needs cases that two or more raters have scored."));
}

static void open_rater(GtkWidget *card, guint row)
{
    gtk_widget_activate_action(card, "results.rater", "u", row);
}

GtkWidget *tw_results_profiles_page(const TwFindings *findings)
{
    const TwCohort *cohort = findings->cohort;
    if (cohort->standard.concord.count == 0)
        return tw_results_empty_page(_("No Standard for These Cases"),
                                     _("Mark some raters as experts, or compare with the panel."));
    GtkBox *column = NULL;
    GtkWidget *page = tw_card_page_new(&column);
    g_autofree char *standard = tw_profile_describe_standard(&cohort->standard);
    tw_card_page_add_note(column, standard);
    if (findings->warnings->len > 0)
        tw_card_page_add_note(column, findings->warnings->pdata[0]);
    GtkWidget *bias = chart_card(tw_cohort_bias_chart(cohort),
                                 _("Above the line, a rater scores higher than the standard."));
    if (cohort->standard.fitted)
        tw_card_page_add_pair(
            column,
            chart_card(tw_cohort_weights_chart(cohort),
                       _("Left of the standard is too little weight. At zero, the cue is ignored.")),
            bias);
    else
        gtk_box_append(column, bias);
    GtkWidget *raters = sheet_card(tw_cohort_sheet(cohort), _("Choose a rater to see the whole profile."));
    tw_sheet_card_set_activatable(TW_SHEET_CARD(raters));
    g_signal_connect(raters, "row-activated", G_CALLBACK(open_rater), NULL);
    gtk_box_append(column, raters);
    if (cohort->standard.fitted)
        gtk_box_append(column, sheet_card(tw_cohort_coefficients_sheet(cohort), NULL));
    return page;
}

GtkWidget *tw_results_agreement_page(const TwFindings *findings)
{
    if (isnan(findings->coefficients[TW_PERCENT].value))
        return unshared_page();
    GtkBox *column = NULL;
    GtkWidget *page = tw_card_page_new(&column);
    tw_card_page_add_pair(column,
                          chart_card(tw_coefficients_chart(findings->coefficients),
                                     /* xgettext:no-c-format */
                                     _("With 95% intervals. Zero is chance, except for exact agreement.")),
                          sheet_card(tw_coefficients_sheet(findings->coefficients), NULL));
    if (!findings->pairs)
        return page;
    guint n_raters = findings->ratings->n_raters;
    GtkWidget *pairs = sheet_card(tw_pairs_sheet(findings->scores, findings->pairs),
                                  _("A p below 0.05 means that the two use the scale differently."));
    GtkWidget *matrix = n_raters <= MOST_IN_MATRIX
                            ? chart_card(tw_pairs_chart(findings->scores, findings->pairs), NULL)
                            : NULL;
    if (n_raters > MOST_IN_SMALL_MATRIX && matrix)
        gtk_box_append(column, g_steal_pointer(&matrix));
    tw_card_page_add_pair(column, matrix ? matrix : pairs, matrix ? pairs : NULL);
    return page;
}

GtkWidget *tw_results_top_scorers_page(const TwFindings *findings, const TwTopScorers *top)
{
    if (top->groups->len == 0)
        return tw_results_empty_page(
            _("Nothing to Compare Yet"),
            _("This page needs three or more raters who have scored the same cases."));
    GtkBox *column = NULL;
    GtkWidget *page = tw_card_page_new(&column);
    g_autofree char *search = tw_top_scorers_describe(top);
    gtk_box_append(column, chart_card(tw_top_scorers_chart(top), search));
    gtk_box_append(column, sheet_card(tw_top_scorers_sheet(findings->scores, top), NULL));
    return page;
}

static void open_dispute(GtkWidget *card, guint row, const GArray *disputes)
{
    gtk_widget_activate_action(card, "results.case", "u", g_array_index(disputes, TwDispute, row).item);
}

GtkWidget *tw_results_disputes_page(const TwFindings *findings)
{
    if (isnan(findings->coefficients[TW_PERCENT].value))
        return unshared_page();
    if (findings->disputes->len == 0)
        return tw_results_empty_page(_("No Disputed Cases"), _("The raters agree on every case."));
    GtkBox *column = NULL;
    GtkWidget *page = tw_card_page_new(&column);
    GtkWidget *card = sheet_card(tw_disputes_sheet(findings->scores, findings->scale, findings->disputes),
                                 _("The widest disagreement comes first. Choose a case to see its traces."));
    tw_sheet_card_set_activatable(TW_SHEET_CARD(card));
    g_object_set_data_full(G_OBJECT(card), "disputes", g_array_ref(findings->disputes),
                           (GDestroyNotify)g_array_unref);
    g_signal_connect(card, "row-activated", G_CALLBACK(open_dispute), findings->disputes);
    if (findings->disputes->len > TW_MOST_UNSCROLLED_ROWS) {
        gtk_widget_set_vexpand(card, TRUE);
        gtk_widget_set_valign(GTK_WIDGET(column), GTK_ALIGN_FILL);
    }
    gtk_box_append(column, card);
    return page;
}
