#include "render/raters/profile-figures.h"

#include "render/raters/learning-curves.h"
#include "render/raters/profile-facts.h"
#include "study/profile/sample.h"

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

/* Each weight is turned so that more is more, whichever way its cue moves the score. */
static TwGauge gauge_of(const TwProfile *profile, guint cue)
{
    static const struct {
        TwGaugeState state;
        const char *words;
    } verdicts[] = {[TW_CUE_UNSURE] = {TW_GAUGE_UNSURE, N_("Not certain yet")},
                    [TW_CUE_CLOSE] = {TW_GAUGE_GOOD, N_("Like the standard")},
                    [TW_CUE_UNDER] = {TW_GAUGE_LOW, N_("Too little weight")},
                    [TW_CUE_OVER] = {TW_GAUGE_HIGH, N_("Too much weight")}};
    const TwCue *info = &tw_scale_info(profile->scale)->cues[cue];
    const TwCueWeight *weight = &profile->cues[cue];
    double value = profile->n_items >= TW_FEWEST_CASES ? info->sign * weight->rater.value : NAN;
    double reach = weight->rater.ci_high - weight->rater.value;
    return (TwGauge){_(info->title),
                     _(verdicts[weight->verdict].words),
                     verdicts[weight->verdict].state,
                     value,
                     value - reach,
                     value + reach,
                     info->sign * weight->standard.value};
}

static void add_cues(TwProfileFigures *self)
{
    guint n_cues = tw_scale_info(self->profile.scale)->n_cues;
    TwGauge gauges[TW_MAX_TERMS];
    for (guint cue = 0; cue < n_cues; cue++)
        gauges[cue] = gauge_of(&self->profile, cue);
    tw_figures_add(self->figures,
                   tw_chart_new_gauges(_("Weight of each cue"), _("Points for one step of the cue"),
                                       self->rater, _("Standard"), gauges, n_cues),
                   self->profile.n_items >= TW_FEWEST_CASES
                       ? _("A bar should end at the standard’s mark. At zero, the cue is ignored.")
                       : _("The bars appear after a few more cases."));
}

static void add_terms(TwProfileFigures *self)
{
    const TwScaleInfo *info = tw_scale_info(self->profile.scale);
    const char *names[TW_MAX_TERMS] = {0};
    if (!self->profile.fitted)
        return;
    for (guint term = 0; term < info->n_terms; term++)
        names[term] = _(info->terms[term].title);
    TwChart *chart = tw_chart_new(_("Regression coefficients"), NULL, _("Change in score, in points"));
    tw_chart_set_categories(chart, names, info->n_terms);
    tw_chart_set_sideways(chart);
    tw_chart_add_estimates(chart,
                           (TwSeries){.kind = TW_SERIES_POINTS, .name = self->rater, .count = info->n_terms},
                           self->profile.coefficients + 1, sizeof(TwEstimate));
    tw_chart_add_estimates(
        chart,
        (TwSeries){
            .kind = TW_SERIES_POINTS, .name = _("Standard"), .count = info->n_terms, .reference = TRUE},
        self->profile.standard + 1, sizeof(TwEstimate));
    tw_chart_add_guide(chart, 0, 0, NULL);
    /* xgettext:no-c-format */
    tw_figures_add(self->figures, chart, _("Least squares of the scores on each term, with 95% intervals."));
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
        g_autofree char *figure = p < 0.001 ? g_strdup_printf("p\u00a0<\u00a0%.3f", 0.001)
                                            : g_strdup_printf("p\u00a0=\u00a0%.3f", p);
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
    TwSheet *sheet = tw_sheet_new(_("Regression coefficients"), _("Term"), _("Value"),
                                  /* xgettext:no-c-format */
                                  _("95% from"),
                                  /* xgettext:no-c-format */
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
                                         const GArray *observations, const GArray *history)
{
    TwProfileFigures *self = g_atomic_rc_box_new(TwProfileFigures);
    *self = (TwProfileFigures){.rater = g_strdup(rater),
                               .profile = *profile,
                               .figures = tw_figures_new(),
                               .progress = tw_figures_new(),
                               .coefficients = tabulate_coefficients(profile)};
    history = history ? history : observations;
    g_auto(TwSample) all =
        tw_sample_new(profile->scale, (const TwObservation *)history->data, history->len, TW_BY_SEGMENT);
    self->n_in_all = all.firsts->len;
    add_cues(self);
    add_terms(self);
    add_confusion(self);
    if (profile->scale == TW_SCALE_IED) {
        TwDetection detection = tw_detection((const TwObservation *)observations->data, observations->len);
        self->facts = tw_profile_facts(profile, self->n_in_all, &detection);
        add_detection(self, &detection);
    } else {
        self->facts = tw_profile_facts(profile, self->n_in_all, NULL);
    }
    self->periods = tw_learning_curves(profile->scale, history, self->progress);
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
