#include "render/raters/cohort-figures.h"

#include "render/raters/profile-figures.h"

#include <glib/gi18n.h>

/* Beyond this, raters cannot be told apart by their markers, and are drawn as one swarm. */
#define MOST_NAMED 5
#define MOST_IN_COLUMNS 6

/* Turned so that more is more, as in a rater's own profile. */
static TwEstimate weight_of(const TwProfile *profile, guint cue, gboolean of_standard)
{
    TwEstimate weight = of_standard ? profile->cues[cue].standard : profile->cues[cue].rater;
    if (!of_standard && profile->n_items < TW_FEWEST_CASES)
        return TW_NO_ESTIMATE;
    if (tw_scale_info(profile->scale)->cues[cue].sign > 0)
        return weight;
    return (TwEstimate){
        .value = -weight.value, .se = weight.se, .ci_low = -weight.ci_high, .ci_high = -weight.ci_low};
}

static void add_weights(TwChart *chart, const char *name, const TwProfile *profile, gboolean of_standard)
{
    guint n_cues = tw_scale_info(profile->scale)->n_cues;
    TwEstimate weights[TW_MAX_TERMS];
    for (guint cue = 0; cue < n_cues; cue++)
        weights[cue] = weight_of(profile, cue, of_standard);
    tw_chart_add_estimates(
        chart, (TwSeries){.kind = TW_SERIES_POINTS, .name = name, .count = n_cues, .reference = of_standard},
        weights, sizeof *weights);
}

static void add_swarm(TwChart *chart, const TwCohort *cohort, guint n_cues, gboolean advised)
{
    guint n = cohort->raters->len;
    g_autofree double *x = g_new(double, (gsize)n *n_cues);
    g_autofree double *y = g_new(double, (gsize)n *n_cues);
    for (guint i = 0; i < n * n_cues; i++) {
        const TwProfile *profile = &tw_cohort_rater(cohort, i % n)->profile;
        guint cue = i / n;
        TwCueVerdict verdict = profile->cues[cue].verdict;
        x[i] = cue + 0.64 * (i % n / (n - 1.0) - 0.5);
        y[i] = advised == (verdict == TW_CUE_UNDER || verdict == TW_CUE_OVER)
                   ? weight_of(profile, cue, FALSE).value
                   : NAN;
    }
    tw_chart_add(chart, &(TwSeries){.kind = TW_SERIES_POINTS,
                                    .name = advised ? _("Misjudges the cue") : _("A rater"),
                                    .x = x,
                                    .y = y,
                                    .count = (gsize)n * n_cues});
}

TwChart *tw_cohort_weights_chart(const TwCohort *cohort)
{
    const TwScaleInfo *info = tw_scale_info(cohort->standard.scale);
    const char *names[TW_MAX_TERMS] = {0};
    for (guint cue = 0; cue < info->n_cues; cue++)
        names[cue] = _(info->cues[cue].title);
    TwChart *chart = tw_chart_new(_("Weight of each cue"), NULL, _("Points for one step of the cue"));
    tw_chart_set_categories(chart, names, info->n_cues);
    tw_chart_set_sideways(chart);
    tw_chart_add_guide(chart, 0, 0, NULL);
    if (cohort->raters->len > MOST_NAMED) {
        add_swarm(chart, cohort, info->n_cues, FALSE);
        add_swarm(chart, cohort, info->n_cues, TRUE);
    }
    for (guint i = 0; cohort->raters->len <= MOST_NAMED && i < cohort->raters->len; i++)
        add_weights(chart, tw_cohort_rater(cohort, i)->name, &tw_cohort_rater(cohort, i)->profile, FALSE);
    add_weights(chart, _("Standard"), &cohort->standard, TRUE);
    return chart;
}

TwChart *tw_cohort_bias_chart(const TwCohort *cohort)
{
    guint n = cohort->raters->len;
    g_autofree double *agreement = g_new(double, n);
    g_autofree double *bias = g_new(double, n);
    g_autofree const char **names = g_new(const char *, n);
    TwChart *chart = tw_chart_new(_("Bias and agreement"), _("Agreement (AC2)"), _("Bias"));
    double lowest = 0.5, widest = 0.25;
    for (guint i = 0; i < n; i++) {
        const TwCohortRater *rater = tw_cohort_rater(cohort, i);
        agreement[i] = rater->profile.concord.ac2_linear.value;
        bias[i] = rater->profile.concord.bias.value;
        names[i] = rater->name;
        lowest = fmin(lowest, agreement[i]);
        widest = fmax(widest, fabs(bias[i]));
        if (n <= MOST_NAMED)
            tw_chart_add(chart, &(TwSeries){.kind = TW_SERIES_POINTS,
                                            .labels = names + i,
                                            .name = rater->name,
                                            .x = agreement + i,
                                            .y = bias + i,
                                            .count = 1});
    }
    if (n > MOST_NAMED)
        tw_chart_add(
            chart,
            &(TwSeries){.kind = TW_SERIES_POINTS, .labels = names, .x = agreement, .y = bias, .count = n});
    tw_chart_set_range(chart, TW_AXIS_X, lowest - 0.05, 1);
    tw_chart_set_range(chart, TW_AXIS_Y, -1.15 * widest, 1.15 * widest);
    tw_chart_add_guide(chart, 0, 0, NULL);
    return chart;
}

static char *list_findings(const TwProfile *profile)
{
    GString *text = g_string_new(NULL);
    for (const TwAdvice *advice = profile->advice; advice < profile->advice + profile->n_advice; advice++) {
        g_string_append(text, text->len ? "; " : "");
        if (advice->cue == TW_CUE_BIAS)
            g_string_append(text, advice->over ? _("Scores high") : _("Scores low"));
        else
            g_string_append_printf(text, advice->over ? _("%s: too much weight") : _("%s: too little weight"),
                                   _(tw_scale_info(profile->scale)->cues[advice->cue].title));
    }
    if (profile->n_advice == 0 && profile->cases_needed > 0 && profile->n_items > 0)
        g_string_append(text, _("More cases needed"));
    return g_string_free(text, FALSE);
}

TwSheet *tw_cohort_sheet(const TwCohort *cohort)
{
    TwSheet *sheet = tw_sheet_new(_("Raters"), _("Rater"), _("Cases"), _("AC2"), _("Bias"),
                                  _("Typical error"), _("Findings"), NULL);
    for (guint i = 0; i < cohort->raters->len; i++) {
        const TwCohortRater *rater = tw_cohort_rater(cohort, i);
        g_autofree char *findings = list_findings(&rater->profile);
        tw_sheet_text(sheet, rater->name);
        tw_sheet_number(sheet, rater->profile.concord.count, 0);
        tw_sheet_number(sheet, rater->profile.concord.ac2_linear.value, 2);
        tw_sheet_number(sheet, rater->profile.concord.bias.value, 2);
        tw_sheet_number(sheet, rater->profile.concord.rmse, 2);
        tw_sheet_text(sheet, findings);
    }
    return sheet;
}

TwSheet *tw_cohort_coefficients_sheet(const TwCohort *cohort)
{
    const TwScaleInfo *info = tw_scale_info(cohort->standard.scale);
    TwSheet *sheet = tw_sheet_new(_("Regression coefficients"), _("Rater"), _("Intercept"), NULL);
    for (guint term = 0; term < info->n_terms; term++)
        tw_sheet_add_column(sheet, _(info->terms[term].title));
    for (guint i = 0; i <= cohort->raters->len; i++) {
        const TwEstimate *coefficients =
            i ? tw_cohort_rater(cohort, i - 1)->profile.coefficients : cohort->standard.standard;
        tw_sheet_text(sheet, i ? tw_cohort_rater(cohort, i - 1)->name : _("Standard"));
        for (guint j = 0; j <= info->n_terms; j++)
            tw_sheet_number(sheet, coefficients[j].value, 2);
    }
    return sheet;
}

/* A row of scores for each item, NAN where a rater gave none. */
static double *tabulate_scores(const TwScores *scores)
{
    gsize width = scores->raters->len, count = width * scores->items->len;
    double *table = g_new(double, count + 1);
    for (gsize i = 0; i < count; i++)
        table[i] = NAN;
    for (guint i = 0; i < scores->entries->len; i++) {
        const TwScoresEntry *entry = tw_scores_entry(scores, i);
        table[entry->item * width + entry->rater] = entry->score;
    }
    return table;
}

TwSheet *tw_disputes_sheet(const TwScores *scores, TwScale scale, const GArray *disputes)
{
    /* A small panel is shown by name, and a large one by its votes. */
    g_autofree double *by_name = scores->raters->len <= MOST_IN_COLUMNS ? tabulate_scores(scores) : NULL;
    guint n_points = by_name ? 0 : tw_scale_info(scale)->n_points;
    gsize n_names = by_name ? scores->raters->len : 0;
    TwSheet *sheet = tw_sheet_new(_("Disputed cases"), _("Case"), _("Raters"), _("Mean"), _("SD"), NULL);
    for (guint point = 1; point <= n_points; point++) {
        g_autofree char *heading = g_strdup_printf(_("Gave %u"), point);
        tw_sheet_add_column(sheet, heading);
    }
    for (guint rater = 0; rater < n_names; rater++)
        tw_sheet_add_column(sheet, tw_scores_rater(scores, rater)->name);
    tw_sheet_add_column(sheet, _("Engine"));
    for (guint i = 0; i < disputes->len; i++) {
        const TwDispute *dispute = &g_array_index(disputes, TwDispute, i);
        const TwScoresItem *item = tw_scores_item(scores, dispute->item);
        tw_sheet_text(sheet, item->name);
        tw_sheet_number(sheet, dispute->count, 0);
        tw_sheet_number(sheet, dispute->mean, 1);
        tw_sheet_number(sheet, dispute->sd, 2);
        for (guint k = 0; k < n_points; k++)
            tw_sheet_number(sheet, dispute->votes[k], 0);
        for (guint rater = 0; rater < n_names; rater++) {
            double score = by_name[dispute->item * n_names + rater];
            tw_sheet_number(sheet, score, score != floor(score));
        }
        tw_sheet_number(
            sheet, item->measured ? tw_standard_from_engine(scale, item->measure.opinion).score : NAN, 1);
    }
    return sheet;
}
