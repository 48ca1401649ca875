#include "render/charts/chart-private.h"

#include "render/figure.h"

#include <glib/gi18n.h>
#include <math.h>

#define SAVED_WIDTH 720
#define SAVED_MARGIN 20
#define SAVED_TITLE_HEIGHT 30
#define MOST_DESCRIBED 30

static void free_series(gpointer data)
{
    g_free(((TwChartSeries *)data)->name);
    g_strfreev(((TwChartSeries *)data)->labels);
    g_free(data);
}

static void clear_guide(gpointer data)
{
    g_free(((TwChartGuide *)data)->label);
}

TwChart *tw_chart_new(const char *title, const char *x_label, const char *y_label)
{
    TwChart *chart = g_atomic_rc_box_new0(TwChart);
    chart->title = g_strdup(title ? title : "");
    chart->axes[TW_AXIS_X] = (TwChartAxis){.label = g_strdup(x_label), .low = NAN, .high = NAN};
    chart->axes[TW_AXIS_Y] = (TwChartAxis){.label = g_strdup(y_label), .low = NAN, .high = NAN};
    chart->series = g_ptr_array_new_with_free_func(free_series);
    chart->guides = g_array_new(FALSE, FALSE, sizeof(TwChartGuide));
    g_array_set_clear_func(chart->guides, clear_guide);
    return chart;
}

TwChart *tw_chart_ref(TwChart *chart)
{
    return g_atomic_rc_box_acquire(chart);
}

static void clear_chart(gpointer data)
{
    TwChart *chart = data;
    for (TwAxis axis = TW_AXIS_X; axis <= TW_AXIS_Y; axis++) {
        g_free(chart->axes[axis].label);
        g_strfreev(chart->axes[axis].names);
    }
    g_free(chart->title);
    g_free(chart->cells);
    g_clear_pointer(&chart->gauges, g_array_unref);
    g_strfreev(chart->keys);
    g_ptr_array_unref(chart->series);
    g_array_unref(chart->guides);
}

void tw_chart_unref(TwChart *chart)
{
    g_atomic_rc_box_release_full(chart, clear_chart);
}

void tw_chart_add(TwChart *chart, const TwSeries *series)
{
    TwChartSeries *copy = g_malloc(sizeof *copy + series->count * sizeof(TwChartPoint));
    *copy = (TwChartSeries){series->kind,      g_strdup(series->name),
                            series->reference, series->reference ? 0 : chart->n_styles++,
                            series->count,     series->labels ? g_new0(char *, series->count + 1) : NULL};
    for (gsize i = 0; series->labels && i < series->count; i++)
        copy->labels[i] = g_strdup(series->labels[i]);
    for (gsize i = 0; i < series->count; i++)
        copy->points[i] =
            (TwChartPoint){series->x ? series->x[i] : (double)i, series->y[i],
                           series->low ? series->low[i] : NAN, series->high ? series->high[i] : NAN};
    g_ptr_array_add(chart->series, copy);
}

void tw_chart_add_guide(TwChart *chart, double intercept, double slope, const char *label)
{
    TwChartGuide guide = {intercept, slope, g_strdup(label)};
    g_array_append_val(chart->guides, guide);
}

void tw_chart_set_range(TwChart *chart, TwAxis axis, double low, double high)
{
    chart->axes[axis].low = low;
    chart->axes[axis].high = high;
}

void tw_chart_set_logarithmic(TwChart *chart, TwAxis axis)
{
    chart->axes[axis].logarithmic = TRUE;
}

void tw_chart_set_whole(TwChart *chart, TwAxis axis)
{
    chart->axes[axis].whole = TRUE;
}

static void name_places(TwChartAxis *axis, const char *const *names, guint count)
{
    g_strfreev(axis->names);
    axis->names = g_new0(char *, count + 1);
    axis->n_names = count;
    for (guint i = 0; i < count; i++)
        axis->names[i] = g_strdup(names[i] ? names[i] : "");
}

void tw_chart_set_categories(TwChart *chart, const char *const *names, guint count)
{
    name_places(&chart->axes[TW_AXIS_X], names, count);
}

void tw_chart_set_sideways(TwChart *chart)
{
    chart->sideways = TRUE;
}

TwChart *tw_chart_new_matrix(const char *title, const char *x_label, const char *y_label,
                             const TwMatrixSpec *matrix)
{
    TwChart *chart = tw_chart_new(title, x_label, y_label);
    gsize count = (gsize)matrix->n_rows * matrix->n_columns;
    name_places(&chart->axes[TW_AXIS_X], matrix->column_names, matrix->n_columns);
    name_places(&chart->axes[TW_AXIS_Y], matrix->row_names, matrix->n_rows);
    chart->cells = g_memdup2(matrix->values, count * sizeof(double));
    chart->decimals = matrix->decimals;
    chart->mark_diagonal = matrix->mark_diagonal;
    chart->lightest = matrix->low;
    chart->darkest = matrix->high;
    for (gsize i = 0; matrix->low == matrix->high && i < count; i++)
        chart->darkest = fmax(chart->darkest, matrix->values[i]);
    return chart;
}

static void clear_gauge(gpointer data)
{
    g_free((char *)((TwGauge *)data)->name);
    g_free((char *)((TwGauge *)data)->verdict);
}

TwChart *tw_chart_new_gauges(const char *title, const char *label, const char *value_name,
                             const char *target_name, const TwGauge *gauges, guint count)
{
    TwChart *chart = tw_chart_new(title, NULL, label);
    /* xgettext:no-c-format */
    chart->keys = g_strdupv((char **)(const char *[]){value_name, target_name, _("95% interval"), NULL});
    chart->gauges = g_array_new(FALSE, FALSE, sizeof(TwGauge));
    g_array_set_clear_func(chart->gauges, clear_gauge);
    double lowest = 0, highest = 0, widest = 0;
    for (guint i = 0; i < count; i++) {
        TwGauge copy = gauges[i];
        copy.name = g_strdup(copy.name);
        copy.verdict = g_strdup(copy.verdict);
        g_array_append_val(chart->gauges, copy);
        lowest = fmin(lowest, fmin(copy.value, copy.target));
        highest = fmax(highest, fmax(copy.value, copy.target));
        widest = fmax(widest, copy.high - copy.value);
    }
    /* Wide intervals run off the axis rather than squeeze the bars. */
    double span = highest - lowest, air = CLAMP(widest, 0.1 * span, 0.3 * span);
    tw_chart_set_range(chart, TW_AXIS_Y, lowest - air, highest + air);
    return chart;
}

const char *tw_chart_title(const TwChart *chart)
{
    return chart->title;
}

char *tw_chart_number(double value, int decimals)
{
    if (!isfinite(value))
        return g_strdup("–");
    gboolean negative = value * pow(10, decimals) <= -0.5;
    return g_strdup_printf("%s%.*f", negative ? "−" : "", decimals, fabs(value));
}

static void describe_series(const TwChart *chart, const TwChartSeries *series, GString *text)
{
    const TwChartAxis *axis = &chart->axes[TW_AXIS_X];
    g_string_append_printf(text, "\n%s:", series->name ? series->name : chart->title);
    for (gsize i = 0; i < series->count; i += 1 + series->count / MOST_DESCRIBED) {
        TwChartPoint point = series->points[i];
        if (!isfinite(point.x) || !isfinite(point.y))
            continue;
        if (point.x > -0.5 && point.x + 0.5 < axis->n_names)
            g_string_append_printf(text, " %s %.3g;", axis->names[lround(point.x)], point.y);
        else
            g_string_append_printf(text, " %.4g → %.3g;", point.x, point.y);
    }
}

char *tw_chart_describe(const TwChart *chart)
{
    const TwChartAxis *x = &chart->axes[TW_AXIS_X], *y = &chart->axes[TW_AXIS_Y];
    GString *text = g_string_new(x->label);
    if (y->label)
        g_string_append_printf(text, "%s%s", text->len ? " → " : "", y->label);
    for (guint i = 0; i < chart->series->len; i++)
        describe_series(chart, chart->series->pdata[i], text);
    for (guint i = 0; chart->gauges && i < chart->gauges->len; i++) {
        const TwGauge *gauge = &g_array_index(chart->gauges, TwGauge, i);
        g_autofree char *value = tw_chart_number(gauge->value, 2);
        g_autofree char *target = tw_chart_number(gauge->target, 2);
        g_string_append_printf(text, "\n%s: %s; %s %s; %s %s", gauge->name, gauge->verdict, chart->keys[0],
                               value, chart->keys[1], target);
    }
    for (guint row = 0; chart->cells && row < MIN(y->n_names, MOST_DESCRIBED); row++) {
        g_string_append_printf(text, "\n%s:", y->names[row]);
        for (guint column = 0; column < MIN(x->n_names, MOST_DESCRIBED); column++) {
            double value = chart->cells[row * x->n_names + column];
            if (isfinite(value))
                g_string_append_printf(text, " %s %.*f;", x->names[column], chart->decimals, value);
        }
    }
    return g_string_free(text, FALSE);
}

static void draw_with_title(cairo_t *cr, double width, double height, gpointer data)
{
    const TwChart *chart = data;
    const TwTheme *theme = tw_theme(TW_THEME_PRINT);
    width -= 2 * SAVED_MARGIN;
    tw_set_colour(cr, theme->ink);
    tw_text_draw(cr, (TwTextStyle){.size = 15, .bold = TRUE, .max_width = width}, SAVED_MARGIN, SAVED_MARGIN,
                 chart->title);
    cairo_translate(cr, SAVED_MARGIN, SAVED_MARGIN + SAVED_TITLE_HEIGHT);
    tw_chart_draw(chart, cr, theme, width, height - 2 * SAVED_MARGIN - SAVED_TITLE_HEIGHT);
}

gboolean tw_chart_save(const TwChart *chart, const char *path, GError **error)
{
    double width =
        chart->cells ? CLAMP(200 + 32.0 * chart->axes[TW_AXIS_X].n_names, SAVED_WIDTH, 2400) : SAVED_WIDTH;
    double height = tw_chart_height(chart, width) * (chart->cells ? 1 : 1.25) + SAVED_TITLE_HEIGHT;
    return tw_figure_save(path, width + 2 * SAVED_MARGIN, height + 2 * SAVED_MARGIN, draw_with_title,
                          (gpointer)chart, error);
}
