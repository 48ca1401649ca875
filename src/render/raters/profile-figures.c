#include "render/raters/profile-figures.h"

#include "render/raters/learning-curves.h"
#include "render/raters/profile-facts.h"

#include <glib/gi18n.h>

static void clear_figure(gpointer data)
{
    tw_chart_unref(((TwFigure *)data)->chart);
    g_free(((TwFigure *)data)->caption);
}

GArray *tw_figures_new(void)
{
    GArray *figures = g_array_new(FALSE, FALSE, sizeof(TwFigure));
    g_array_set_clear_func(figures, clear_figure);
    return figures;
}

void tw_figures_add(GArray *figures, TwChart *chart, const char *caption)
{
    TwFigure figure = {chart, g_strdup(caption)};
    g_array_append_val(figures, figure);
}

void tw_chart_add_estimates(TwChart *chart, TwSeries series, const TwEstimate *estimates, gsize stride)
{
    gsize count = series.count;
    g_autofree double *numbers = g_new(double, 3 * count + 1);
    for (gsize i = 0; i < count; i++) {
        TwEstimate estimate = G_STRUCT_MEMBER(TwEstimate, estimates, i * stride);
        numbers[i] = estimate.value;
        numbers[count + i] = series.reference ? NAN : estimate.ci_low;
        numbers[2 * count + i] = estimate.ci_high;
    }
    series.y = numbers;
    series.low = numbers + count;
    series.high = numbers + 2 * count;
    tw_chart_add(chart, &series);
}

static TwChart *plot_weights(const char *title, const char *rater, const char *const *names, guint count,
                             const TwEstimate *own, const TwEstimate *standard, gsize stride)
{
    TwChart *chart = tw_chart_new(title, NULL, _("Change in score, in points"));
    tw_chart_set_categories(chart, names, count);
    tw_chart_set_sideways(chart);
    tw_chart_add_estimates(chart, (TwSeries){.kind = TW_SERIES_POINTS, .name = rater, .count = count}, own,
                           stride);
    tw_chart_add_estimates(
        chart, (TwSeries){.kind = TW_SERIES_POINTS, .name = _("Standard"), .count = count, .reference = TRUE},
        standard, stride);
    tw_chart_add_guide(chart, 0, 0, NULL);
    return chart;
}

static void add_cues(TwProfileFigures *self)
{
    const TwScaleInfo *info = tw_scale_info(self->profile.scale);
    const char *names[TW_MAX_TERMS] = {0};
    for (guint cue = 0; cue < info->n_cues; cue++)
        names[cue] = _(info->cues[cue].title);
    TwChart *chart =
        plot_weights(_("Weight of each cue"), self->rater, names, info->n_cues, &self->profile.cues->rater,
                     &self->profile.cues->standard, sizeof(TwCueWeight));
    tw_figures_add(
        self->figures, chart,
        self->profile.fitted
            ? _("How far one standard step of a cue moves the score, with its 95% interval. At zero, the cue is ignored.")
            : _("The weights appear after a few more cases."));
}

static void add_terms(TwProfileFigures *self)
{
    const TwScaleInfo *info = tw_scale_info(self->profile.scale);
    const char *names[TW_MAX_TERMS] = {0};
    if (!self->profile.fitted)
        return;
    for (guint term = 0; term < info->n_terms; term++)
        names[term] = _(info->terms[term].title);
    tw_figures_add(
        self->figures,
        plot_weights(_("Regression coefficients"), self->rater, names, info->n_terms,
                     self->profile.coefficients + 1, self->profile.standard + 1, sizeof(TwEstimate)),
        _("Least squares of the scores themselves, with 95% intervals. The ends of the scale flatten both alike."));
}

static void add_confusion(TwProfileFigures *self)
{
    const TwConcord *concord = &self->profile.concord;
    guint n = tw_scale_info(self->profile.scale)->n_points;
    static const char *const numbers[] = {"1", "2", "3", "4", "5"};
    g_auto(GStrv) names = g_new0(char *, n + 1);
    double counts[TW_MAX_POINTS * TW_MAX_POINTS];
    for (guint i = 0; i < n * n; i++)
        counts[i] = concord->confusion[i];
    for (guint k = 0; k < n; k++)
        names[k] = g_strdup_printf("%s  %u", tw_scale_word(self->profile.scale, k + 1), k + 1);
    TwMatrixSpec matrix = {(const char *const *)names, numbers, n, n, counts, .mark_diagonal = TRUE};
    g_autoptr(GString) caption = g_string_new(_("The outlined cells agree with the standard."));
    double p = concord->stuart_maxwell.p;
    if (isfinite(p)) {
        g_autofree char *figure =
            p < 0.001 ? g_strdup_printf("p < %.3f", 0.001) : g_strdup_printf("p = %.3f", p);
        g_string_append_c(caption, ' ');
        g_string_append_printf(caption,
                               p < 0.05
                                   ? _("The scale is used differently (Stuart-Maxwell, %s).")
                                   : _("No sign that the scale is used differently (Stuart-Maxwell, %s)."),
                               figure);
    }
    tw_figures_add(self->figures,
                   tw_chart_new_matrix(_("Confusion matrix"), self->rater, _("Standard"), &matrix),
                   caption->str);
}

static void add_detection(TwProfileFigures *self, const TwDetection *detection)
{
    TwChart *chart = tw_chart_new(_("Calibration"), _("Score given"), _("Mean standard"));
    static const double points[] = {1, 2, 3, 4, 5};
    tw_chart_add_estimates(chart, (TwSeries){.kind = TW_SERIES_POINTS, .x = points, .count = TW_MAX_POINTS},
                           detection->calibration, sizeof(TwEstimate));
    tw_chart_add_guide(chart, 0, 1, NULL);
    for (TwAxis axis = TW_AXIS_X; axis <= TW_AXIS_Y; axis++) {
        tw_chart_set_range(chart, axis, 0.8, 5.2);
        tw_chart_set_whole(chart, axis);
    }
    tw_figures_add(self->figures, chart,
                   _("What the standard made of the cases given each score. Below the line is overcalling."));
    if (detection->n_roc == 0)
        return;
    chart = tw_chart_new(_("ROC curve"), _("False positives"), _("Sensitivity"));
    tw_chart_add(chart, &(TwSeries){.x = detection->roc_x, .y = detection->roc_y, .count = detection->n_roc});
    tw_chart_add_guide(chart, 0, 1, NULL);
    tw_chart_set_range(chart, TW_AXIS_X, 0, 1);
    tw_chart_set_range(chart, TW_AXIS_Y, 0, 1);
    g_autofree char *caption = g_strdup_printf(
        _("The area under the curve is %.2f, where 0.5 is chance and 1 is perfect."), detection->roc_auc);
    tw_figures_add(self->figures, chart, caption);
}

static TwSheet *tabulate_coefficients(const TwProfile *profile)
{
    const TwScaleInfo *info = tw_scale_info(profile->scale);
    TwSheet *sheet = tw_sheet_new(_("Regression coefficients"), _("Term"), _("Value"), _("95% from"),
                                  _("95% to"), _("Standard"), NULL);
    for (guint j = 0; j <= info->n_terms; j++) {
        tw_sheet_text(sheet, j ? _(info->terms[j - 1].title) : _("Intercept"));
        tw_sheet_number(sheet, profile->coefficients[j].value, 2);
        tw_sheet_number(sheet, profile->coefficients[j].ci_low, 2);
        tw_sheet_number(sheet, profile->coefficients[j].ci_high, 2);
        tw_sheet_number(sheet, profile->standard[j].value, 2);
    }
    return sheet;
}

TwProfileFigures *tw_profile_figures_new(const char *rater, const TwProfile *profile,
                                         const GArray *observations)
{
    TwProfileFigures *self = g_atomic_rc_box_new(TwProfileFigures);
    *self = (TwProfileFigures){.rater = g_strdup(rater),
                               .profile = *profile,
                               .figures = tw_figures_new(),
                               .progress = tw_figures_new(),
                               .coefficients = tabulate_coefficients(profile)};
    add_cues(self);
    add_confusion(self);
    add_terms(self);
    if (profile->scale == TW_SCALE_IED) {
        TwDetection detection = tw_detection((const TwObservation *)observations->data, observations->len);
        self->facts = tw_profile_facts(profile, &detection);
        add_detection(self, &detection);
    } else {
        self->facts = tw_profile_facts(profile, NULL);
    }
    self->periods = tw_learning_curves(profile->scale, observations, self->progress);
    return self;
}

TwProfileFigures *tw_profile_figures_ref(TwProfileFigures *figures)
{
    return g_atomic_rc_box_acquire(figures);
}

static void clear_figures(gpointer data)
{
    TwProfileFigures *figures = data;
    g_free(figures->rater);
    g_array_unref(figures->facts);
    g_array_unref(figures->figures);
    g_array_unref(figures->progress);
    tw_sheet_unref(figures->coefficients);
    g_clear_pointer(&figures->periods, tw_sheet_unref);
}

void tw_profile_figures_unref(TwProfileFigures *figures)
{
    g_atomic_rc_box_release_full(figures, clear_figures);
}
