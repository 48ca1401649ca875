#include "render/raters/learning-curves.h"

#include "study/profile/history.h"

#include <glib/gi18n.h>

typedef struct {
    const TwPeriod *periods;
    guint count;
    double *ends;
} Course;

static TwChart *new_curve(const char *title, const char *y_label)
{
    TwChart *chart = tw_chart_new(title, _("Cases scored"), y_label);
    tw_chart_set_whole(chart, TW_AXIS_X);
    return chart;
}

/* `first` is a member of the first period. */
static void add_line(TwChart *chart, const Course *course, const char *name, const double *first)
{
    g_autofree double *values = g_new(double, course->count);
    for (guint i = 0; i < course->count; i++)
        values[i] = G_STRUCT_MEMBER(double, first, i * sizeof(TwPeriod));
    tw_chart_add(chart, &(TwSeries){.name = name, .x = course->ends, .y = values, .count = course->count});
}

static void add_band(TwChart *chart, const Course *course, const char *name, const TwEstimate *first)
{
    tw_chart_add_estimates(chart, (TwSeries){.name = name, .x = course->ends, .count = course->count}, first,
                           sizeof(TwPeriod));
}

static void add_agreement(const Course *course, GArray *figures)
{
    guint length = course->periods->concord.count;
    g_autofree char *first = tw_chart_number(course->periods->concord.ac2_linear.value, 2);
    g_autofree char *last = tw_chart_number(course->periods[course->count - 1].concord.ac2_linear.value, 2);
    g_autofree char *caption = g_strdup_printf(
        _("From %s in the first %u cases to %s in the latest. The band is the 95%% interval."), first, length,
        last);
    TwChart *chart = new_curve(_("Agreement over time"), _("AC2"));
    add_band(chart, course, NULL, &course->periods->concord.ac2_linear);
    tw_chart_set_range(chart, TW_AXIS_Y, NAN, 1);
    tw_chart_add_guide(chart, 0, 0, _("Chance"));
    tw_figures_add(figures, chart, caption);

    chart = new_curve(_("Bias and error over time"), _("Points"));
    add_band(chart, course, _("Bias"), &course->periods->concord.bias);
    add_line(chart, course, _("Typical error"), &course->periods->concord.rmse);
    tw_chart_add_guide(chart, 0, 0, NULL);
    tw_figures_add(figures, chart, _("Nearer to zero is better."));
}

static void add_detection(const Course *course, GArray *figures)
{
    TwChart *chart = new_curve(_("Detection over time"), NULL);
    add_line(chart, course, _("Accuracy"), &course->periods->detection.accuracy);
    add_line(chart, course, _("Sensitivity"), &course->periods->detection.sensitivity);
    add_line(chart, course, _("False positives"), &course->periods->detection.false_positive_rate);
    tw_chart_set_range(chart, TW_AXIS_Y, 0, 1);
    tw_figures_add(
        figures, chart,
        _("A score of 4 or 5 calls a discharge. Cases that the standard is unsure of are left out."));
}

static void add_cues(const Course *course, const TwScaleInfo *info, GArray *figures)
{
    if (course->periods[course->count - 2].end < TW_HISTORY_CUE_CASES)
        return;
    TwChart *chart = new_curve(_("Cues over time"), _("Points"));
    g_autofree double *values = g_new(double, course->count);
    for (guint cue = 0; cue < info->n_cues; cue++) {
        for (guint i = 0; i < course->count; i++)
            values[i] = info->cues[cue].sign * course->periods[i].differences[cue].value;
        tw_chart_add(chart, &(TwSeries){.name = _(info->cues[cue].title),
                                        .x = course->ends,
                                        .y = values,
                                        .count = course->count});
    }
    tw_chart_add_guide(chart, 0, 0, NULL);
    tw_figures_add(figures, chart,
                   _("Above the line a cue gets more weight than the standard gives it, and below it less."));
}

static TwSheet *tabulate(const Course *course, TwScale scale)
{
    TwSheet *sheet = tw_sheet_new(_("Progress"), _("Cases scored"), _("Date"), _("AC2"), _("Bias"),
                                  _("Typical error"), NULL);
    if (scale == TW_SCALE_IED) {
        tw_sheet_add_column(sheet, _("Accuracy"));
        tw_sheet_add_column(sheet, _("Sensitivity"));
        tw_sheet_add_column(sheet, _("False positives"));
    }
    for (const TwPeriod *period = course->periods; period < course->periods + course->count; period++) {
        g_autoptr(GDateTime) time =
            period->time_us ? g_date_time_new_from_unix_local(period->time_us / G_USEC_PER_SEC) : NULL;
        g_autofree char *date = time ? g_date_time_format(time, "%F") : NULL;
        tw_sheet_number(sheet, period->end, 0);
        tw_sheet_text(sheet, date);
        tw_sheet_number(sheet, period->concord.ac2_linear.value, 2);
        tw_sheet_number(sheet, period->concord.bias.value, 2);
        tw_sheet_number(sheet, period->concord.rmse, 2);
        if (scale == TW_SCALE_IED) {
            tw_sheet_number(sheet, period->detection.accuracy, 2);
            tw_sheet_number(sheet, period->detection.sensitivity, 2);
            tw_sheet_number(sheet, period->detection.false_positive_rate, 2);
        }
    }
    return sheet;
}

TwSheet *tw_learning_curves(TwScale scale, const GArray *observations, GArray *figures)
{
    g_autoptr(GArray) periods =
        tw_history(scale, (const TwObservation *)observations->data, observations->len, 0);
    if (periods->len < 2)
        return NULL;
    g_autofree double *ends = g_new(double, periods->len);
    Course course = {(const TwPeriod *)periods->data, periods->len, ends};
    for (guint i = 0; i < periods->len; i++)
        ends[i] = course.periods[i].end;
    add_agreement(&course, figures);
    add_cues(&course, tw_scale_info(scale), figures);
    if (scale == TW_SCALE_IED)
        add_detection(&course, figures);
    return tabulate(&course, scale);
}
