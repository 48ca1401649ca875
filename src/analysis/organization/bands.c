#include "analysis/organization/bands.h"

#include <glib/gi18n.h>
#include <math.h>

#define TIME_CONSTANT_S 0.3
#define PARAMETERS_PER_BAND 4

static const struct {
    const char *name;
    TwBins bins;
} band_table[TW_N_BANDS] = {
    {"delta", {3, 19}},
    {"theta", {20, 39}},
    {"alpha", {40, 65}},
    {"beta", {66, 124}},
};

static const struct {
    const char *name, *title;
} parameter_table[TW_N_PARAMETERS] = {
    {"delta_power", N_("Delta power")},         {"delta_share", N_("Delta share")},
    {"delta_mean", N_("Delta mean frequency")}, {"delta_spread", N_("Delta spread")},
    {"theta_power", N_("Theta power")},         {"theta_share", N_("Theta share")},
    {"theta_mean", N_("Theta mean frequency")}, {"theta_spread", N_("Theta spread")},
    {"alpha_power", N_("Alpha power")},         {"alpha_share", N_("Alpha share")},
    {"alpha_mean", N_("Alpha mean frequency")}, {"alpha_spread", N_("Alpha spread")},
    {"beta_power", N_("Beta power")},           {"beta_share", N_("Beta share")},
    {"beta_mean", N_("Beta mean frequency")},   {"beta_spread", N_("Beta spread")},
};

const char *tw_band_name(TwBand band)
{
    return band_table[band].name;
}

TwBins tw_band_bins(TwBand band)
{
    return band_table[band].bins;
}

double tw_bins_power(const double *power_uv2, TwBins bins)
{
    double sum = 0;
    for (guint bin = bins.first; bin <= bins.last; bin++)
        sum += power_uv2[bin];
    return sum;
}

void tw_segment_spectrum(TwPeriodogram *periodogram, const float *values, double power_uv2[TW_N_BINS])
{
    const double corner_hz = 1 / (2 * G_PI * TIME_CONSTANT_S);
    gsize n_bins = tw_periodogram_bins(periodogram);
    g_autofree double *power = g_new(double, n_bins);
    tw_periodogram_run(periodogram, values, power);
    for (guint bin = 0; bin < TW_N_BINS; bin++) {
        double squared_hz = bin * TW_BIN_HZ * bin * TW_BIN_HZ;
        power_uv2[bin] = bin < n_bins ? power[bin] * squared_hz / (squared_hz + corner_hz * corner_hz) : 0;
    }
}

static TwBandParameters measure_band(const double *power_uv2, TwBins bins)
{
    TwBandParameters band = {tw_bins_power(power_uv2, bins), 0, NAN, NAN};
    if (!(band.power_uv2 > 0))
        return band;

    double moment = 0;
    for (guint bin = bins.first; bin <= bins.last; bin++)
        moment += power_uv2[bin] * bin * TW_BIN_HZ;
    band.mean_hz = moment / band.power_uv2;

    double scatter = 0;
    for (guint bin = bins.first; bin <= bins.last; bin++)
        scatter += power_uv2[bin] * pow(bin * TW_BIN_HZ - band.mean_hz, 2);
    band.spread_hz = sqrt(scatter / band.power_uv2);
    return band;
}

void tw_bands_measure(const double power_uv2[TW_N_BINS], TwBandParameters bands[TW_N_BANDS])
{
    double total_uv2 = 0;
    for (TwBand band = 0; band < TW_N_BANDS; band++) {
        bands[band] = measure_band(power_uv2, band_table[band].bins);
        total_uv2 += bands[band].power_uv2;
    }
    for (TwBand band = 0; band < TW_N_BANDS; band++)
        bands[band].share = total_uv2 == 0 ? 0 : bands[band].power_uv2 / total_uv2;
}

double tw_parameter_value(const TwBandParameters bands[TW_N_BANDS], guint parameter)
{
    const TwBandParameters *band = &bands[parameter / PARAMETERS_PER_BAND];
    const double values[PARAMETERS_PER_BAND] = {band->power_uv2, band->share, band->mean_hz, band->spread_hz};
    return values[parameter % PARAMETERS_PER_BAND];
}

const char *tw_parameter_name(guint parameter)
{
    return parameter_table[parameter].name;
}

const char *tw_parameter_title(guint parameter)
{
    return _(parameter_table[parameter].title);
}
