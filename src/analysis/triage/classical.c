#include "analysis/triage/classical.h"

#include <glib/gi18n.h>
#include <math.h>

#define BIN_HZ ((double)TW_TRIAGE_RATE_HZ / TW_TRIAGE_EPOCH)
#define FLOOR_UV2 1e-6
#define FLOOR_SHARE 1e-4

enum { F7, FP1, FP2, F8, FZ, FP1_F7, FP2_F8, FP1_FZ, FP2_FZ, F7_FZ, F8_FZ };

static const TwTriageSite sites[TW_TRIAGE_N_SITES] = {
    {F7, -1},  {FP1, -1}, {FP2, -1}, {F8, -1},   {FZ, -1}, {FP1, F7}, {FP2, F8}, {FP1, FZ},
    {FP2, FZ}, {F7, FZ},  {F8, FZ},  {FP1, FP2}, {F7, F8}, {FP1, F8}, {FP2, F7},
};

/* Between the hemispheres, monopolar and bipolar; then within each. */
static const guint pairs[][2] = {{FP1, FP2}, {F7, F8},  {FP1_F7, FP2_F8}, {FP1_FZ, FP2_FZ}, {F7_FZ, F8_FZ},
                                 {FP1, F7},  {FP2, F8}, {FP1_FZ, F7_FZ},  {FP2_FZ, F8_FZ}};
#define N_PAIRS 9

/* The paper's Table I, with the four main bands first and their sum last. */
static const struct {
    const char *name;
    double low_hz, high_hz;
} bands[] = {
    {"delta", 1.5, 3.5}, {"theta", 3.5, 7.5},  {"alpha", 7.5, 12.5}, {"beta", 12.5, 25}, {"delta1", 0.5, 1.5},
    {"alpha1", 7.5, 10}, {"alpha2", 10, 12.5}, {"beta1", 25, 35},    {"gamma", 35, 50},  {"total", 1.5, 25},
};
#define N_BANDS 10
#define N_MAIN_BANDS 4
#define TOTAL_BAND (N_BANDS - 1)

typedef enum { ABSOLUTE, RELATIVE, FREQUENCY, ASYMMETRY, COHERENCE, N_MEASURES } Measure;

static const struct {
    const char *name, *title;
    guint n_places, n_bands;
} measures[N_MEASURES] = {
    {"absolute_power", N_("Absolute power"), TW_TRIAGE_N_SITES, N_BANDS},
    {"relative_power", N_("Relative power"), TW_TRIAGE_N_SITES, N_BANDS - 1},
    {"mean_frequency", N_("Mean frequency"), TW_TRIAGE_N_SITES, N_BANDS},
    {"asymmetry", N_("Asymmetry"), N_PAIRS, N_BANDS},
    {"coherence", N_("Coherence"), N_PAIRS, N_BANDS},
};
G_STATIC_ASSERT(TW_N_CLASSICAL == TW_TRIAGE_N_SITES * (3 * N_BANDS - 1) + 2 * N_PAIRS * N_BANDS);
G_STATIC_ASSERT(TW_N_COMPOSITES == 3 * TW_TRIAGE_N_SITES + 2 * N_PAIRS + N_MEASURES * N_BANDS - 1);

/* In a composite, the place or the band is ALL. */
typedef struct {
    Measure measure;
    guint place, band;
} Feature;
#define ALL G_MAXUINT

TwTriageSite tw_triage_site(guint site)
{
    return sites[site];
}

const char *tw_triage_channel_name(guint channel)
{
    return (const char *[]){"F7", "Fp1", "Fp2", "F8", "Fz"}[channel];
}

static Feature feature_at(guint index)
{
    Measure measure = 0;
    for (; index >= measures[measure].n_places * measures[measure].n_bands; measure++)
        index -= measures[measure].n_places * measures[measure].n_bands;
    return (Feature){measure, index / measures[measure].n_bands, index % measures[measure].n_bands};
}

static guint index_of(Feature feature)
{
    guint index = feature.place * measures[feature.measure].n_bands + feature.band;
    for (Measure measure = 0; measure < feature.measure; measure++)
        index += measures[measure].n_places * measures[measure].n_bands;
    return index;
}

static double complex cross_at(const TwCrossSpectra *spectra, guint bin, TwTriageSite a, TwTriageSite b)
{
    const double complex(*uv2)[TW_TRIAGE_N_CHANNELS] = spectra->uv2[bin];
    return uv2[a.first][b.first] - (b.second >= 0 ? uv2[a.first][b.second] : 0) -
           (a.second >= 0 ? uv2[a.second][b.first] : 0) +
           (a.second >= 0 && b.second >= 0 ? uv2[a.second][b.second] : 0);
}

/* With `moment`, each bin counts times its frequency. A band holds its lower limit but not its upper. */
static double complex band_sum(const TwCrossSpectra *spectra, guint band, guint a, guint b, gboolean moment)
{
    double complex sum = 0;
    for (guint bin = (guint)ceil(bands[band].low_hz / BIN_HZ); bin * BIN_HZ < bands[band].high_hz; bin++)
        sum += (cross_at(spectra, bin, sites[a], sites[b]) + (a == b ? FLOOR_UV2 : 0)) *
               (moment ? bin * BIN_HZ : 1);
    return sum;
}

static double power(const TwCrossSpectra *spectra, guint band, guint site)
{
    return creal(band_sum(spectra, band, site, site, FALSE));
}

static double measure_one(const TwCrossSpectra *spectra, Feature feature)
{
    guint band = feature.band, place = feature.place;
    if (feature.measure == ABSOLUTE)
        return power(spectra, band, place);
    if (feature.measure == RELATIVE)
        return power(spectra, band, place) / power(spectra, TOTAL_BAND, place);
    if (feature.measure == FREQUENCY)
        return creal(band_sum(spectra, band, place, place, TRUE)) / power(spectra, band, place);
    double first = power(spectra, band, pairs[place][0]), second = power(spectra, band, pairs[place][1]);
    if (feature.measure == ASYMMETRY)
        return (first - second) / (first + second);
    return pow(cabs(band_sum(spectra, band, pairs[place][0], pairs[place][1], FALSE)), 2) / (first * second);
}

void tw_classical_measure(const TwCrossSpectra *spectra, float features[TW_N_CLASSICAL])
{
    for (guint i = 0; i < TW_N_CLASSICAL; i++)
        features[i] = measure_one(spectra, feature_at(i));
}

static double logit(double share)
{
    share = fmin(fmax(share, FLOOR_SHARE), 1 - FLOOR_SHARE);
    return log(share / (1 - share));
}

double tw_classical_gaussian(guint feature, double value)
{
    Feature what = feature_at(feature);
    /* A band outside the total can exceed it, so its relative power is no share. */
    gboolean is_share = bands[what.band].low_hz >= bands[TOTAL_BAND].low_hz &&
                        bands[what.band].high_hz <= bands[TOTAL_BAND].high_hz;
    if (what.measure == ASYMMETRY)
        return logit((1 + value) / 2);
    if (what.measure == COHERENCE || (what.measure == RELATIVE && is_share))
        return logit(value);
    return log(fmax(value, FLOOR_UV2));
}

static void append_site(GString *text, guint site)
{
    g_string_append(text, tw_triage_channel_name(sites[site].first));
    if (sites[site].second >= 0)
        g_string_append_printf(text, "-%s", tw_triage_channel_name(sites[site].second));
}

static char *describe(Feature feature, const char *measure, const char *separator)
{
    GString *text = g_string_new(measure);
    if (feature.band != ALL)
        g_string_append_printf(text, "%s%s", separator, bands[feature.band].name);
    if (feature.place != ALL) {
        gboolean of_pair = feature.measure >= ASYMMETRY;
        append_site(g_string_append(text, separator), of_pair ? pairs[feature.place][0] : feature.place);
        if (of_pair)
            append_site(g_string_append_c(text, ':'), pairs[feature.place][1]);
    }
    return g_string_free(text, FALSE);
}

char *tw_classical_name(guint feature)
{
    return describe(feature_at(feature), measures[feature_at(feature).measure].name, "_");
}

char *tw_classical_title(guint feature)
{
    return describe(feature_at(feature), _(measures[feature_at(feature).measure].title), ", ");
}

static Feature composite_at(guint index)
{
    Measure measure = 0;
    for (; index >= measures[measure].n_places + measures[measure].n_bands; measure++)
        index -= measures[measure].n_places + measures[measure].n_bands;
    guint n_places = measures[measure].n_places;
    return index < n_places ? (Feature){measure, index, ALL} : (Feature){measure, ALL, index - n_places};
}

/* The first five places are the five channels, or the five pairs between the hemispheres. */
guint tw_composite_members(guint composite, guint members[TW_COMPOSITE_MAX_MEMBERS])
{
    Feature what = composite_at(composite);
    guint count = what.band == ALL ? N_MAIN_BANDS : TW_COMPOSITE_MAX_MEMBERS;
    for (guint i = 0; i < count; i++)
        members[i] = index_of(what.band == ALL ? (Feature){what.measure, what.place, i}
                                               : (Feature){what.measure, i, what.band});
    return count;
}

char *tw_composite_name(guint composite)
{
    g_autofree char *measure =
        g_strconcat("composite_", measures[composite_at(composite).measure].name, NULL);
    return describe(composite_at(composite), measure, "_");
}

char *tw_composite_title(guint composite)
{
    g_autofree char *measure =
        g_strdup_printf(_("%s (composite)"), _(measures[composite_at(composite).measure].title));
    return describe(composite_at(composite), measure, ", ");
}
