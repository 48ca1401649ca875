#include "render/panel-figures.h"

#include "formats/file.h"
#include "render/feature-titles.h"
#include "stats/roc.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <math.h>

static const struct {
    const char *heading;
    gsize offset;
} tallies[] = {
    {N_("Segments scored"), offsetof(TwRaterWork, organization)},
    {N_("Stretches read"), offsetof(TwRaterWork, marking)},
    {N_("Events scored"), offsetof(TwRaterWork, scoring)},
    {N_("Tie-breaks"), offsetof(TwRaterWork, tie_breaks)},
};

static TwTally tally_of(const TwRaterWork *work, gsize kind)
{
    return G_STRUCT_MEMBER(TwTally, work, tallies[kind].offset);
}

TwTally tw_work_sheet_tally(const TwSheet *sheet, const TwRaterWork *work, guint column)
{
    for (gsize kind = 0; kind < G_N_ELEMENTS(tallies); kind++)
        if (g_str_equal(tw_sheet_heading(sheet, column), _(tallies[kind].heading)))
            return tally_of(work, kind);
    return (TwTally){0};
}

/* Only the columns in which anyone has something. */
TwSheet *tw_work_sheet(const GPtrArray *works)
{
    gboolean shown[G_N_ELEMENTS(tallies)] = {0}, any_tally = FALSE, marks = FALSE, others = FALSE;
    for (guint i = 0; i < works->len; i++) {
        const TwRaterWork *work = works->pdata[i];
        for (gsize kind = 0; kind < G_N_ELEMENTS(tallies); kind++)
            any_tally |= shown[kind] |= tally_of(work, kind).of > 0;
        marks |= work->marking.of > 0;
        others |= work->n_other > 0;
    }
    TwSheet *sheet = tw_sheet_new(_("Who has done what"), _("Rater"), _("Expert"), NULL);
    for (gsize kind = 0; kind < G_N_ELEMENTS(tallies); kind++)
        if (shown[kind])
            tw_sheet_add_column(sheet, _(tallies[kind].heading));
    if (marks)
        tw_sheet_add_column(sheet, _("Marks"));
    if (others)
        tw_sheet_add_column(sheet, any_tally ? _("Other cases") : _("Cases"));
    tw_sheet_add_column(sheet, _("Last scored"));
    for (guint i = 0; i < works->len; i++) {
        const TwRaterWork *work = works->pdata[i];
        tw_sheet_text(sheet, work->name);
        tw_sheet_text(sheet, work->expert ? _("Yes") : _("No"));
        for (gsize kind = 0; kind < G_N_ELEMENTS(tallies); kind++) {
            TwTally tally = tally_of(work, kind);
            g_autofree char *text = g_strdup_printf(_("%u of %u"), tally.done, tally.of);
            if (shown[kind])
                tw_sheet_text(sheet, tally.of ? text : "–");
        }
        if (marks)
            tw_sheet_number(sheet, work->n_marks, 0);
        if (others)
            tw_sheet_number(sheet, work->n_other, 0);
        g_autoptr(GDateTime) last = g_date_time_new_from_unix_local(work->last_us / G_USEC_PER_SEC);
        g_autofree char *day = last && work->last_us ? g_date_time_format(last, "%Y-%m-%d") : NULL;
        tw_sheet_text(sheet, day ? day : "–");
    }
    return sheet;
}

static void clear_figure(gpointer data)
{
    TwPanelFigure *figure = data;
    g_clear_pointer(&figure->sheet, tw_sheet_unref);
    g_clear_pointer(&figure->chart, tw_chart_unref);
}

static void add(GArray *figures, TwPanelFigure figure)
{
    g_array_append_val(figures, figure);
}

static void add_row(TwSheet *sheet, const char *name, double value, int decimals)
{
    tw_sheet_text(sheet, name);
    tw_sheet_number(sheet, value, decimals);
}

static TwSheet *validation_sheet(const TwPanelStandard *standard)
{
    TwSheet *sheet = tw_sheet_new(_("Validation"), C_("statistic", "Measure"), _("Value"), NULL);
    add_row(sheet, _("Error of the new standard"), standard->rmse, 2);
    add_row(sheet, _("Error of the built-in standard"), standard->shipped_rmse, 2);
    add_row(sheet, _("Error of one score for all"), standard->constant_rmse, 2);
    add_row(sheet, _("Spread among the experts (SD)"), standard->rater_sd, 2);
    if (standard->ied) {
        add_row(sheet, _("Spearman’s correlation"), standard->ied->score.validation.spearman, 2);
        add_row(sheet, _("Area under the ROC curve"), standard->ied->score.validation.roc_auc, 2);
        add_row(sheet, _("Area under the precision-recall curve"), standard->ied->score.validation.pr_auc, 2);
        if (standard->ied->disagreement.selected)
            add_row(sheet, _("Correlation with the experts’ disagreement"),
                    standard->ied->disagreement.validation.spearman, 2);
    } else {
        add_row(sheet, _("Error on the records that chose the terms"), standard->organization.selection_rmse,
                2);
    }
    add_row(sheet, _("Experts"), standard->n_experts, 0);
    add_row(sheet, _("Cases"), standard->n_cases, 0);
    add_row(sheet, _("Recordings"), standard->n_recordings, 0);
    return sheet;
}

static TwChart *prediction_chart(const TwPanelStandard *standard)
{
    TwChart *chart =
        tw_chart_new(_("The new standard against the panel"), _("Panel’s mean"), _("New standard"));
    tw_chart_add(chart, &(TwSeries){TW_SERIES_POINTS, .x = standard->observed, .y = standard->predicted,
                                    .count = standard->n_rows});
    tw_chart_add_guide(chart, 0, 1, NULL);
    for (TwAxis axis = TW_AXIS_X; axis <= TW_AXIS_Y; axis++)
        tw_chart_set_range(chart, axis, 0.8, tw_scale_info(standard->scale)->n_points + 0.2);
    return chart;
}

static void add_organization(GArray *figures, const TwOrganizationFit *fit)
{
    TwSheet *terms = tw_sheet_new(_("The function"), _("Parameter"), _("Exponent"), _("Coefficient"),
                                  _("Mean"), _("SD"), NULL);
    tw_sheet_text(terms, _("Intercept"));
    tw_sheet_number(terms, NAN, 0);
    tw_sheet_number(terms, fit->function.intercept, 2);
    tw_sheet_number(terms, NAN, 0);
    tw_sheet_number(terms, NAN, 0);
    for (guint i = 0; i < fit->function.n_terms; i++) {
        const TwOrganizationTerm *term = &fit->function.terms[i];
        add_row(terms, tw_parameter_title(term->parameter), term->order, 0);
        tw_sheet_number(terms, term->coefficient, 2);
        tw_sheet_number(terms, term->mean, 2);
        tw_sheet_number(terms, term->sd, 2);
    }
    add(figures,
        (TwPanelFigure){"function", _("Coefficients are in points for each standard deviation."), terms});

    const char *names[TW_N_PARAMETERS];
    for (guint i = 0; i < TW_N_PARAMETERS; i++)
        names[i] = tw_parameter_title(i);
    TwChart *chart = tw_chart_new(_("What the panel’s scores follow"), NULL, _("Correlation"));
    tw_chart_add(chart, &(TwSeries){TW_SERIES_BARS, .y = fit->correlations, .count = TW_N_PARAMETERS});
    tw_chart_set_categories(chart, names, TW_N_PARAMETERS);
    tw_chart_set_range(chart, TW_AXIS_Y, -1, 1);
    tw_chart_set_sideways(chart);
    add(figures, (TwPanelFigure){"correlations", .chart = chart});
}

static TwChart *family_chart(const GArray *families)
{
    g_autofree const char **names = g_new(const char *, families->len);
    g_autofree double *score = g_new(double, families->len);
    g_autofree double *disagreement = g_new(double, families->len);
    for (guint i = 0; i < families->len; i++) {
        const TwIedCorrelation *family = &g_array_index(families, TwIedCorrelation, i);
        names[i] = family->title;
        score[i] = fabs(family->score_rho);
        disagreement[i] = fabs(family->disagreement_rho);
    }
    TwChart *chart = tw_chart_new(_("What the panel’s scores follow"), NULL, _("Spearman’s correlation"));
    tw_chart_add(chart, &(TwSeries){TW_SERIES_BARS, _("Panel’s mean"), .y = score, .count = families->len});
    tw_chart_add(chart,
                 &(TwSeries){TW_SERIES_BARS, _("Disagreement"), .y = disagreement, .count = families->len});
    tw_chart_set_categories(chart, names, families->len);
    tw_chart_set_range(chart, TW_AXIS_Y, 0, 1);
    tw_chart_set_sideways(chart);
    return chart;
}

/* Takes `points` and `chart`. */
static void add_curve(GArray *figures, const char *id, GArray *points, TwChart *chart)
{
    g_autofree double *x = g_new(double, points->len);
    g_autofree double *y = g_new(double, points->len);
    for (guint i = 0; i < points->len; i++) {
        x[i] = g_array_index(points, TwCurvePoint, i).x;
        y[i] = g_array_index(points, TwCurvePoint, i).y;
    }
    tw_chart_add(chart, &(TwSeries){TW_SERIES_LINE, .x = x, .y = y, .count = points->len});
    tw_chart_set_range(chart, TW_AXIS_X, 0, 1);
    tw_chart_set_range(chart, TW_AXIS_Y, 0, 1);
    if (points->len > 0)
        add(figures, (TwPanelFigure){id, _("An event counts as an IED when half the panel gave it 4 or 5."),
                                     .chart = chart});
    else
        tw_chart_unref(chart);
    g_array_unref(points);
}

static TwChart *comparison_chart(const TwIedComparison *comparison)
{
    TwChart *chart = tw_chart_new(_("Error by input and normalisation"), NULL, _("Error (points)"));
    const char *names[TW_IED_N_NORMALIZATIONS];
    for (TwIedInput input = 0; input < TW_IED_N_INPUTS; input++) {
        double rmse[TW_IED_N_NORMALIZATIONS];
        for (TwIedNormalization way = 0; way < TW_IED_N_NORMALIZATIONS; way++) {
            names[way] = tw_ied_normalization_title(way);
            rmse[way] = comparison->rmse[way][input];
        }
        tw_chart_add(chart, &(TwSeries){TW_SERIES_BARS, tw_ied_input_title(input), .y = rmse,
                                        .count = TW_IED_N_NORMALIZATIONS});
    }
    tw_chart_set_categories(chart, names, TW_IED_N_NORMALIZATIONS);
    return chart;
}

static void add_ied(GArray *figures, const TwPanelStandard *standard)
{
    const TwIedTraining *training = standard->ied;
    TwSheet *sheet = tw_sheet_new(_("Selected features"), _("Feature"), _("Weight"), _("Folds"), NULL);
    for (guint i = 0; i < training->score.selected->len; i++) {
        const TwIedSelected *selected = &g_array_index(training->score.selected, TwIedSelected, i);
        g_autofree char *title = tw_feature_title(selected->feature);
        add_row(sheet, title, selected->weight, 3);
        tw_sheet_number(sheet, selected->folds, 0);
    }
    add(figures,
        (TwPanelFigure){"features", _("A feature that few validation folds chose may be there by chance."),
                        sheet});
    add(figures,
        (TwPanelFigure){"correlations", _("The best feature of each family. A large family gains by chance."),
                        .chart = family_chart(standard->families)});
    add_curve(figures, "roc", tw_roc_curve(standard->predicted, training->is_ied, standard->n_rows),
              tw_chart_new(_("ROC curve"), _("False-positive rate"), _("Sensitivity")));
    add_curve(figures, "precision-recall",
              tw_pr_curve(standard->predicted, training->is_ied, standard->n_rows),
              tw_chart_new(_("Precision-recall curve"), _("Sensitivity"), _("Precision")));
    if (standard->comparison)
        add(figures, (TwPanelFigure){"inputs", .chart = comparison_chart(standard->comparison)});
}

static TwChart *size_chart(const GArray *by_size)
{
    guint count = by_size->len;
    g_autofree double *columns = g_new(double, 4 * (gsize)count);
    double *size = columns, *rmse = size + count, *low = rmse + count, *high = low + count;
    for (guint i = 0; i < count; i++) {
        TwGroupError group = g_array_index(by_size, TwGroupError, i);
        size[i] = group.size;
        rmse[i] = group.rmse;
        low[i] = group.rmse - group.spread;
        high[i] = group.rmse + group.spread;
    }
    TwChart *chart = tw_chart_new(_("Error by panel size"), _("Experts"), _("Error (points)"));
    tw_chart_add(chart, &(TwSeries){TW_SERIES_LINE, NULL, size, rmse, low, high, count});
    tw_chart_set_whole(chart, TW_AXIS_X);
    tw_chart_set_range(chart, TW_AXIS_Y, 0, NAN);
    return chart;
}

GArray *tw_panel_standard_figures(const TwPanelStandard *standard)
{
    GArray *figures = g_array_new(FALSE, FALSE, sizeof(TwPanelFigure));
    g_array_set_clear_func(figures, clear_figure);
    add(figures,
        (TwPanelFigure){"validation", _("Errors are root mean squares, in points, against the panel’s mean."),
                        validation_sheet(standard)});
    add(figures, (TwPanelFigure){"predictions", _("Each recording was left out of the fit that scored it."),
                                 .chart = prediction_chart(standard)});
    if (standard->ied)
        add_ied(figures, standard);
    else
        add_organization(figures, &standard->organization);
    if (standard->by_size->len > 0)
        add(figures, (TwPanelFigure){"panel-size",
                                     standard->sizes_approximate
                                         ? _("For well-agreeing groups, found by an approximate search.")
                                         : _("For the best-agreeing group of each size."),
                                     .chart = size_chart(standard->by_size)});
    return figures;
}

gboolean tw_panel_figures_save(const GArray *figures, const char *folder, GError **error)
{
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return tw_file_fail(folder, errno, error);
    for (guint i = 0; i < figures->len; i++) {
        const TwPanelFigure *figure = &g_array_index(figures, TwPanelFigure, i);
        g_autofree char *name = g_strconcat(figure->id, figure->sheet ? ".csv" : ".pdf", NULL);
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (figure->sheet ? !tw_sheet_save(figure->sheet, path, error)
                          : !tw_chart_save(figure->chart, path, error))
            return FALSE;
    }
    return TRUE;
}
