#include "render/screening/figures.h"

#include <glib/gi18n.h>
#include <math.h>

/* A tree's charts say which level they show. */
static char *title_for(const TwScreenTraining *training, guint level, const char *title)
{
    char *const *labels = training->model->levels[level].labels;
    if (training->model->n_levels == 1)
        return g_strdup(title);
    return g_strdup_printf("%s: %s / %s", title, tw_label_title(labels[0]), tw_label_title(labels[1]));
}

static void add_roc(TwChart *chart, const TwScreenValidation *validation, const char *features,
                    gboolean reference)
{
    g_autoptr(GArray) curve =
        tw_roc_curve(validation->probabilities, validation->positive, validation->count);
    g_autofree double *x = g_new(double, curve->len);
    g_autofree double *y = g_new(double, curve->len);
    for (guint i = 0; i < curve->len; i++) {
        x[i] = g_array_index(curve, TwCurvePoint, i).x;
        y[i] = g_array_index(curve, TwCurvePoint, i).y;
    }
    g_autofree char *name = g_strdup_printf(_("%s, area %.2f"), features, validation->roc_auc);
    tw_chart_add(chart, &(TwSeries){TW_SERIES_LINE, name, x, y, .count = curve->len, .reference = reference});
}

TwChart *tw_screen_roc_chart(const TwScreenTraining *training, guint level)
{
    g_autofree char *title = title_for(training, level, _("ROC curve"));
    TwChart *chart = tw_chart_new(title, _("1 − specificity"), _("Sensitivity"));
    tw_chart_set_range(chart, TW_AXIS_X, 0, 1);
    tw_chart_set_range(chart, TW_AXIS_Y, 0, 1);
    tw_chart_add_guide(chart, 0, 1, _("Chance"));
    const TwScreenValidation *classical = training->classical[level];
    add_roc(chart, training->validations[level],
            classical ? _("All features") : tw_method_title(training->model->recipe.method), FALSE);
    if (classical)
        add_roc(chart, classical, _("Classical features"), TRUE);
    return chart;
}

TwChart *tw_screen_confusion_chart(const TwScreenTraining *training, guint level)
{
    char *const *labels = training->model->levels[level].labels;
    const char *names[] = {tw_label_title(labels[0]), tw_label_title(labels[1])};
    TwConfusion counts = training->validations[level]->confusion;
    double values[] = {counts.true_negatives, counts.false_positives, counts.false_negatives,
                       counts.true_positives};
    g_autofree char *title = title_for(training, level, _("Confusion matrix"));
    return tw_chart_new_matrix(title, _("Model"), _("Label"),
                               &(TwMatrixSpec){names, names, 2, 2, values, .mark_diagonal = TRUE});
}

TwChart *tw_screen_tuning_chart(const TwTuningCurve *curve)
{
    g_autofree char *title = g_strdup_printf(_("Tuning: %s"), curve->title);
    TwChart *chart = tw_chart_new(title, curve->title, _("Error (%)"));
    double percents[TW_TUNING_MAX_POINTS], highest = 10;
    for (guint i = 0; i < curve->count; i++) {
        percents[i] = 100 * curve->errors[i];
        highest = fmax(highest, 1.1 * percents[i]);
    }
    tw_chart_set_range(chart, TW_AXIS_Y, 0, highest);
    gboolean by_channel = curve->count > 0 && curve->channels[0];
    if (by_channel)
        tw_chart_set_categories(chart, curve->channels, curve->count);
    else if (g_str_equal(curve->name, "penalty"))
        tw_chart_set_logarithmic(chart, TW_AXIS_X);
    else
        tw_chart_set_whole(chart, TW_AXIS_X);
    tw_chart_add(chart, &(TwSeries){by_channel ? TW_SERIES_BARS : TW_SERIES_LINE, NULL,
                                    by_channel ? NULL : curve->values, percents, .count = curve->count});
    return chart;
}

static void add_row(TwSheet *sheet, const char *name, const TwScreenValidation *validation)
{
    tw_sheet_text(sheet, name);
    tw_sheet_number(sheet, validation->count, 0);
    tw_sheet_number(sheet, 100 * tw_confusion_error(validation->confusion), 1);
    tw_sheet_number(sheet, tw_confusion_sensitivity(validation->confusion), 2);
    tw_sheet_number(sheet, tw_confusion_specificity(validation->confusion), 2);
    tw_sheet_number(sheet, validation->roc_auc, 2);
}

TwSheet *tw_screen_summary_sheet(const TwScreenTraining *training)
{
    TwSheet *sheet = tw_sheet_new(_("Cross-validation by subject"), _("Negative / positive"), _("Recordings"),
                                  _("Error (%)"), _("Sensitivity"), _("Specificity"), _("ROC area"), NULL);
    for (guint level = 0; level < training->model->n_levels; level++) {
        char *const *labels = training->model->levels[level].labels;
        g_autofree char *name =
            g_strdup_printf("%s / %s", tw_label_title(labels[0]), tw_label_title(labels[1]));
        g_autofree char *classical = g_strdup_printf("%s (%s)", name, _("Classical features"));
        add_row(sheet, name, training->validations[level]);
        if (training->classical[level])
            add_row(sheet, classical, training->classical[level]);
    }
    return sheet;
}
