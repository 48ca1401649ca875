#include "app/progress/calls-page.h"

#include "analysis/screening/labels.h"
#include "app/charts/card-page.h"
#include "app/charts/chart-card.h"
#include "study/screening/drill-calls.h"

#include <glib/gi18n.h>

#define MOST_PERIODS 12

static GtkWidget *new_matrix(const char *rater, TwConfusion tally)
{
    const char *names[] = {tw_label_title(TW_LABEL_NORMAL), tw_label_title(TW_LABEL_ABNORMAL)};
    const double counts[] = {tally.true_negatives, tally.false_positives, tally.false_negatives,
                             tally.true_positives};
    g_autoptr(TwChart) chart =
        tw_chart_new_matrix(_("Confusion matrix"), rater, _("Standard"),
                            &(TwMatrixSpec){names, names, 2, 2, counts, .mark_diagonal = TRUE});
    GtkWidget *card = tw_chart_card_new(chart);
    tw_chart_card_set_caption(TW_CHART_CARD(card), _("The outlined cells agree with the standard."));
    return card;
}

/* Over equal periods, each at least a round long. NULL until there are two. */
static GtkWidget *new_curve(const TwDrillCall *calls, guint count)
{
    guint n_periods = MIN(count / TW_DRILL_LENGTH, MOST_PERIODS);
    if (n_periods < 2)
        return NULL;
    double ends[MOST_PERIODS], accuracy[MOST_PERIODS];
    for (guint i = 0; i < n_periods; i++) {
        guint start = i * count / n_periods, end = (i + 1) * count / n_periods;
        ends[i] = end;
        accuracy[i] = 1 - tw_confusion_error(tw_drill_tally_calls(calls + start, end - start));
    }
    g_autoptr(TwChart) chart = tw_chart_new(_("Agreement over time"), _("Cases scored"), _("Accuracy"));
    tw_chart_add(chart, &(TwSeries){.x = ends, .y = accuracy, .count = n_periods});
    tw_chart_add_guide(chart, 0.5, 0, _("Chance"));
    tw_chart_set_whole(chart, TW_AXIS_X);
    tw_chart_set_range(chart, TW_AXIS_Y, 0, 1);
    return tw_chart_card_new(chart);
}

GtkWidget *tw_calls_page_new(const char *rater, const GArray *calls)
{
    TwConfusion tally = tw_drill_tally_calls((const TwDrillCall *)calls->data, calls->len);
    g_autofree char *total = tw_drill_describe_total(tally), *errors = tw_drill_describe_errors(tally);
    GtkBox *column = NULL;
    GtkWidget *page = tw_card_page_new(&column);
    GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", total, "xalign", 0.0, NULL);
    gtk_widget_add_css_class(heading, "title-1");
    gtk_box_append(column, heading);
    gtk_box_append(column, g_object_new(GTK_TYPE_LABEL, "label", errors, "xalign", 0.0, "wrap", TRUE, NULL));
    GtkWidget *curve = new_curve((const TwDrillCall *)calls->data, calls->len);
    tw_card_page_add_pair(column, new_matrix(rater, tally), curve);
    if (!curve)
        tw_card_page_add_note(column, _("Learning curves appear after a few more cases."));
    return page;
}
