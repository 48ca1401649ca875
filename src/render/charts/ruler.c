/* The range and the ticks of an axis. */
#include "render/charts/chart-private.h"

#include <math.h>

/* Beyond these, the span of an axis would overflow. */
#define LARGEST 1e100
#define SMALLEST_LOGARITHMIC 1e-100

static void include(TwRuler *ruler, double value)
{
    if (!isfinite(value) || (ruler->logarithmic && value <= 0))
        return;
    value = CLAMP(value, ruler->logarithmic ? SMALLEST_LOGARITHMIC : -LARGEST, LARGEST);
    ruler->low = fmin(ruler->low, value);
    ruler->high = fmax(ruler->high, value);
}

static void span_data(TwRuler *ruler, const TwChart *chart, TwAxis axis)
{
    for (guint s = 0; s < chart->series->len; s++) {
        const TwChartSeries *series = chart->series->pdata[s];
        for (const TwChartPoint *point = series->points; point < series->points + series->count; point++) {
            if (!isfinite(point->x) || !isfinite(point->y))
                continue;
            gboolean bars = series->kind == TW_SERIES_BARS;
            double half = bars && series->count > 1 ? fabs(series->points[1].x - series->points[0].x) / 2 : 0;
            include(ruler, axis == TW_AXIS_X ? point->x : point->y);
            include(ruler, axis == TW_AXIS_X ? point->x - half : point->low);
            include(ruler, axis == TW_AXIS_X ? point->x + half : point->high);
            if (axis == TW_AXIS_Y && bars)
                include(ruler, 0);
        }
    }
    for (guint i = 0; axis == TW_AXIS_Y && i < chart->guides->len; i++) {
        if (g_array_index(chart->guides, TwChartGuide, i).slope == 0)
            include(ruler, g_array_index(chart->guides, TwChartGuide, i).intercept);
    }
}

static void linear_ticks(TwRuler *ruler, const TwChartAxis *axis, double wanted)
{
    double rough = (ruler->high - ruler->low) / CLAMP(wanted, 2, 10);
    double power = pow(10, floor(log10(rough))), times = rough / power;
    double step = power * (times < 1.5 ? 1 : times < 3.5 ? 2 : times < 7.5 ? 5 : 10);
    if (axis->whole)
        step = fmax(step, 1);
    /* Free ends get a little air, except at the foot of bars and counts. */
    double air = 0.04 * (ruler->high - ruler->low);
    if (isnan(axis->low) && ruler->low != 0)
        ruler->low -= air;
    if (isnan(axis->high))
        ruler->high += air;
    ruler->decimals = (int)fmax(0, -floor(log10(step) + 1e-9));
    double first = ceil(ruler->low / step - 1e-9);
    while (ruler->n_ticks < TW_MAX_TICKS && first + ruler->n_ticks <= ruler->high / step + 1e-9) {
        ruler->ticks[ruler->n_ticks] = (first + ruler->n_ticks) * step;
        ruler->n_ticks++;
    }
}

static void logarithmic_ticks(TwRuler *ruler, const TwChartAxis *axis, double wanted)
{
    static const double multiples[] = {1, 2, 5};
    double decades = log10(ruler->high / ruler->low);
    ruler->low /= isnan(axis->low) ? pow(10, 0.03 * decades) : 1;
    ruler->high *= isnan(axis->high) ? pow(10, 0.03 * decades) : 1;
    int stride = (int)ceil(decades / CLAMP(wanted, 2, 10));
    for (int decade = (int)floor(log10(ruler->low)); pow(10, decade) <= ruler->high; decade += stride) {
        for (guint i = 0; i < (decades * 2 <= wanted ? 3 : 1); i++) {
            double tick = multiples[i] * pow(10, decade);
            if (tick >= ruler->low * 0.999 && tick <= ruler->high * 1.001 && ruler->n_ticks < TW_MAX_TICKS)
                ruler->ticks[ruler->n_ticks++] = tick;
        }
    }
}

TwRuler tw_ruler_new(const TwChart *chart, TwAxis axis, double wanted_ticks)
{
    const TwChartAxis *own = &chart->axes[axis];
    if (own->n_names)
        return (TwRuler){.low = -0.5, .high = own->n_names - 0.5};
    TwRuler ruler = {.low = NAN, .high = NAN, .logarithmic = own->logarithmic};
    span_data(&ruler, chart, axis);
    ruler.low = isnan(own->low) ? ruler.low : own->low;
    ruler.high = isnan(own->high) ? ruler.high : own->high;
    if (!isfinite(ruler.low) || (ruler.logarithmic && ruler.low <= 0))
        ruler.low = ruler.logarithmic;
    if (!(ruler.high - ruler.low > 1e-9 * fmax(fabs(ruler.low), 1e-9))) {
        ruler.high = ruler.logarithmic ? ruler.low * 10 : ruler.low + 1;
        ruler.low -= isnan(own->low) && !ruler.logarithmic && ruler.low != 0;
    }
    if (ruler.logarithmic)
        logarithmic_ticks(&ruler, own, wanted_ticks);
    else
        linear_ticks(&ruler, own, wanted_ticks);
    return ruler;
}

double tw_ruler_place(const TwRuler *ruler, double value)
{
    double share = ruler->logarithmic ? log(fmax(value, 1e-300) / ruler->low) / log(ruler->high / ruler->low)
                                      : (value - ruler->low) / (ruler->high - ruler->low);
    /* Cairo's coordinates are fixed-point, so what lies far outside must not run away. */
    return ruler->from + CLAMP(share, -20, 20) * (ruler->to - ruler->from);
}

char *tw_ruler_label(const TwRuler *ruler, guint tick)
{
    if (ruler->logarithmic || ruler->decimals > 5 || fabs(ruler->ticks[tick]) >= 1e7)
        return g_strdup_printf("%g", ruler->ticks[tick]);
    return tw_chart_number(ruler->ticks[tick], ruler->decimals);
}
