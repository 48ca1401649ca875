#include "render/raters/agreement-figures.h"

#include "render/raters/profile-figures.h"

#include <glib/gi18n.h>

TwSheet *tw_coefficients_sheet(const TwEstimate *estimates)
{
    TwSheet *sheet = tw_sheet_new(_("Agreement coefficients"), _("Coefficient"), _("Value"),
                                  /* xgettext:no-c-format */
                                  _("95% from"),
                                  /* xgettext:no-c-format */
                                  _("95% to"), _("Agreement"), NULL);
    for (TwCoefficient coefficient = 0; coefficient < TW_N_COEFFICIENTS; coefficient++) {
        tw_sheet_text(sheet, tw_coefficient_title(coefficient));
        tw_sheet_number(sheet, estimates[coefficient].value, 3);
        tw_sheet_number(sheet, estimates[coefficient].ci_low, 3);
        tw_sheet_number(sheet, estimates[coefficient].ci_high, 3);
        tw_sheet_text(sheet,
                      coefficient == TW_PERCENT ? "" : tw_agreement_band(estimates[coefficient].value));
    }
    return sheet;
}

TwChart *tw_coefficients_chart(const TwEstimate *estimates)
{
    const char *names[TW_N_COEFFICIENTS];
    for (TwCoefficient coefficient = 0; coefficient < TW_N_COEFFICIENTS; coefficient++)
        names[coefficient] = tw_coefficient_title(coefficient);
    TwChart *chart = tw_chart_new(_("Agreement among all raters"), NULL, NULL);
    tw_chart_set_categories(chart, names, TW_N_COEFFICIENTS);
    tw_chart_set_sideways(chart);
    tw_chart_set_range(chart, TW_AXIS_Y, NAN, 1);
    tw_chart_add_guide(chart, 0, 0, NULL);
    tw_chart_add_estimates(chart, (TwSeries){.kind = TW_SERIES_POINTS, .count = TW_N_COEFFICIENTS}, estimates,
                           sizeof *estimates);
    return chart;
}

TwSheet *tw_pairs_sheet(const TwScores *scores, const GArray *pairs)
{
    TwSheet *sheet = tw_sheet_new(_("Pairs of raters"), _("Rater"), _("Other rater"), _("Shared cases"),
                                  _("AC2"), "Stuart-Maxwell χ²", "df", "p", NULL);
    for (guint i = 0; i < pairs->len; i++) {
        const TwPair *pair = &g_array_index(pairs, TwPair, i);
        if (pair->shared_items == 0)
            continue;
        tw_sheet_text(sheet, tw_scores_rater(scores, pair->a)->name);
        tw_sheet_text(sheet, tw_scores_rater(scores, pair->b)->name);
        tw_sheet_number(sheet, pair->shared_items, 0);
        tw_sheet_number(sheet, pair->ac2_linear, 3);
        tw_sheet_number(sheet, pair->stuart_maxwell.chi2, 1);
        tw_sheet_number(sheet, pair->stuart_maxwell.df, 0);
        tw_sheet_number(sheet, pair->stuart_maxwell.p, 3);
    }
    return sheet;
}

TwChart *tw_pairs_chart(const TwScores *scores, const GArray *pairs)
{
    guint n = scores->raters->len;
    g_autofree const char **names = g_new(const char *, n);
    g_autofree double *values = g_new(double, (gsize)n *n);
    TwMatrixSpec matrix = {
        names, names, n, n, values, .decimals = 2, .low = n > 2 ? 1 : 0, .high = n > 2 ? -1 : 1};
    for (guint rater = 0; rater < n; rater++) {
        names[rater] = tw_scores_rater(scores, rater)->name;
        values[rater * n + rater] = NAN;
    }
    for (guint i = 0; i < pairs->len; i++) {
        const TwPair *pair = &g_array_index(pairs, TwPair, i);
        values[pair->a * n + pair->b] = values[pair->b * n + pair->a] = pair->ac2_linear;
        matrix.low = fmin(matrix.low, pair->ac2_linear - 0.05);
        matrix.high = fmax(matrix.high, pair->ac2_linear + 0.05);
    }
    return tw_chart_new_matrix(_("Agreement of each pair (AC2)"), NULL, NULL, &matrix);
}

TwSheet *tw_top_scorers_sheet(const TwScores *scores, const TwTopScorers *top)
{
    TwSheet *sheet = tw_sheet_new(top->approximate ? _("Top scorers (approximate)") : _("Top scorers"),
                                  _("Size"), _("AC2"), _("The rest"), _("Shared cases"), _("Raters"), NULL);
    for (guint i = 0; i < top->groups->len; i++) {
        const TwGroup *group = &g_array_index(top->groups, TwGroup, i);
        g_autoptr(GString) names = g_string_new(NULL);
        for (guint j = 0; j < group->size; j++)
            g_string_append_printf(names, "%s%s", j ? ", " : "",
                                   tw_scores_rater(scores, group->raters[j])->name);
        tw_sheet_number(sheet, group->size, 0);
        tw_sheet_number(sheet, group->ac2_linear, 3);
        tw_sheet_number(sheet, group->rest_ac2_linear, 3);
        tw_sheet_number(sheet, group->shared_items, 0);
        tw_sheet_text(sheet, names->str);
    }
    return sheet;
}

TwChart *tw_top_scorers_chart(const TwTopScorers *top)
{
    gsize n = top->groups->len;
    g_autofree double *sizes = g_new(double, 3 * n + 1);
    double *best = sizes + n, *rest = best + n;
    for (gsize i = 0; i < n; i++) {
        const TwGroup *group = &g_array_index(top->groups, TwGroup, i);
        sizes[i] = group->size;
        best[i] = group->ac2_linear;
        rest[i] = group->rest_ac2_linear;
    }
    TwChart *chart = tw_chart_new(_("Best-agreeing group of each size"), _("Raters in the group"), _("AC2"));
    tw_chart_set_whole(chart, TW_AXIS_X);
    tw_chart_add(chart, &(TwSeries){.name = _("Top scorers"), .x = sizes, .y = best, .count = n});
    tw_chart_add(chart, &(TwSeries){.name = _("The rest"), .x = sizes, .y = rest, .count = n});
    return chart;
}

char *tw_top_scorers_describe(const TwTopScorers *top)
{
    if (top->approximate)
        return g_strdup(_(
            "There are too many groups to try them all, so this search is approximate: a better group may exist."));
    return g_strdup_printf(_("All %u groups were tried."), (guint)top->groups_tried);
}
