#include "render/report-evidence.h"

#include "analysis/segments/epoch.h"
#include "render/head-map.h"
#include "render/spectrum-plot.h"

#include <math.h>

#define LEAST_WIDTH_FOR_MARKS 200
#define MOST_MARKED 11 /* more are diffuse, and their marks would hide the map */

static gboolean is_about_rhythm(TwItem item)
{
    return item <= TW_ITEM_EXTENSION;
}

/* The left electrode of the pair. */
static TwElectrode telling_pair(const TwMeasurements *measured, TwItem item)
{
    if (is_about_rhythm(item) && !isnan(fmax(measured->power_uv2[TW_O1][0], measured->power_uv2[TW_O2][0])))
        return TW_O1;
    const double *amplitude_uv = measured->bands[tw_item_info(item)->band].amplitude_uv;
    TwElectrode best = TW_F3;
    for (TwElectrode electrode = TW_F3; electrode < TW_N_LATERAL; electrode++)
        if (!isnan(amplitude_uv[electrode]) && !(amplitude_uv[electrode] <= amplitude_uv[best]))
            best = electrode;
    return best - tw_electrode_side(best);
}

void tw_report_draw_spectrum(cairo_t *cr, const TwTheme *theme, const TwReport *report, TwItem item, double x,
                             double y, double width, double height)
{
    const TwMeasurements *measured = report->measured;
    TwSpectrumPlot plot = {.unit = "µV²", .max_hz = 25};
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++) {
        TwElectrode electrode = telling_pair(measured, item) + side;
        if (measured->electrodes & TW_ELECTRODE_BIT(electrode))
            plot.curves[plot.n_curves++] =
                (TwSpectrumCurve){tw_electrode_name(electrode), measured->power_uv2[electrode], TW_N_BINS,
                                  TW_BIN_HZ, theme->sides[side]};
    }
    if (!is_about_rhythm(item)) {
        TwBins bins = tw_band_bins(tw_item_info(item)->band);
        plot.shade_from_hz = bins.first * TW_BIN_HZ;
        plot.shade_to_hz = bins.last * TW_BIN_HZ;
    } else if (measured->has_rhythm) {
        plot.peak_hz = fmax(measured->frequency_hz[TW_LEFT], measured->frequency_hz[TW_RIGHT]);
        plot.shade_from_hz = plot.peak_hz - report->criteria->gates.half_width_hz;
        plot.shade_to_hz = plot.peak_hz + report->criteria->gates.half_width_hz;
    }
    tw_spectrum_plot_draw(cr, theme, &plot, x, y, width, height);
}

void tw_report_draw_map(cairo_t *cr, const TwTheme *theme, const TwReport *report, TwItem item, double x,
                        double y, double width, double height)
{
    const TwMeasurements *measured = report->measured;
    TwBand band = is_about_rhythm(item) ? TW_ALPHA : tw_item_info(item)->band;
    gboolean of_rhythm = is_about_rhythm(item) && measured->has_rhythm;
    TwHeadMap map = tw_head_map_empty();
    map.unit = "µV";
    TwElectrodeSet active = report->grades.items[item].electrodes;
    map.marked = width >= LEAST_WIDTH_FOR_MARKS && tw_electrode_count(active) <= MOST_MARKED ? active : 0;
    /* A band below its gate stays pale, so that a normal map does not look like a focus. */
    map.limit = of_rhythm         ? 0
                : band == TW_BETA ? report->criteria->items[TW_ITEM_BETA_AMPLITUDE].when[1].threshold
                                  : report->criteria->gates.least_uv[band];
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        map.values[electrode] =
            of_rhythm ? measured->rhythm_uv[electrode] : measured->bands[band].amplitude_uv[electrode];
        map.limit = fmax(map.limit, map.values[electrode]);
    }
    tw_head_map_draw(cr, theme, &map, x, y, width, height);
}

double tw_report_evidence_s(const TwReport *report, TwItem item)
{
    return is_about_rhythm(item) ? g_array_index(report->starts_s, double, 0)
                                 : report->measured->bands[tw_item_info(item)->band].strongest_s;
}
