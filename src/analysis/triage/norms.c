#include "analysis/triage/norms.h"

#include "analysis/triage/discriminant-basis.h"
#include "dsp/haar-walsh.h"
#include "runtime/warnings.h"
#include "stats/descriptive.h"
#include "stats/mahalanobis.h"

#include <glib/gi18n.h>
#include <math.h>

#define DEPTH TW_TRIAGE_SPECTRUM_DEPTH
#define LENGTH TW_TRIAGE_SPECTRUM_LENGTH
#define MEMBERS TW_COMPOSITE_MAX_MEMBERS
#define N_NUMBERS (sizeof(TwNorms) / sizeof(float))
#define MIN_NORMALS_FOR_SLOPE 5
#define LEAST_SPREAD 1e-5
/* A small normal group underestimates some spreads badly; no score may then swamp the others. */
#define GREATEST_SCORE 20

static const TwTriageFeatures *features_of(const TwDataset *dataset, guint item)
{
    return (const TwTriageFeatures *)tw_dataset_row(dataset, item);
}

/* A channel's log spectrum, or the log ratio of two. */
static void site_signal(const TwTriageFeatures *features, guint site, float *signal)
{
    TwTriageSite which = tw_triage_site(site);
    for (guint i = 0; i < LENGTH; i++)
        signal[i] = features->log_spectra[which.first][i] -
                    (which.second >= 0 ? features->log_spectra[which.second][i] : 0);
}

static void choose_packets(TwNorms *norms, const TwExamples *examples)
{
    g_autofree float *signals = g_new(float, (gsize)examples->count *LENGTH);
    for (guint site = 0; site < TW_TRIAGE_N_SITES; site++) {
        guint packets[TW_PACKETS_PER_SITE];
        for (gsize i = 0; i < examples->count; i++)
            site_signal(features_of(examples->dataset, examples->items[i]), site, signals + i * LENGTH);
        tw_discriminant_basis(signals, examples->positive, examples->count, DEPTH, TW_PACKETS_PER_SITE,
                              packets);
        for (guint i = 0; i < TW_PACKETS_PER_SITE; i++)
            norms->packets[site * TW_PACKETS_PER_SITE + i] = packets[i];
    }
}

/* All but the composites, which need the others' scores first. */
static void gaussian_values(const TwNorms *norms, const TwTriageFeatures *features, float *values)
{
    float signal[LENGTH];
    for (guint i = 0; i < TW_N_CLASSICAL; i++)
        values[i] = tw_classical_gaussian(i, features->classical[i]);
    for (guint i = 0; i < TW_N_PACKET_FEATURES; i++) {
        if (i % TW_PACKETS_PER_SITE == 0)
            site_signal(features, i / TW_PACKETS_PER_SITE, signal);
        values[TW_FIRST_NEW_SCORE + i] = tw_walsh_packet(signal, DEPTH, (guint)norms->packets[i]);
    }
    memcpy(values + TW_FIRST_MICROSTATE_SCORE, features->microstates, sizeof features->microstates);
}

static double years_from_mean(const TwNorms *norms, double age_years)
{
    return isnan(age_years)
               ? 0
               : CLAMP(age_years, norms->youngest_years, norms->oldest_years) - norms->mean_years;
}

static void standardise(const TwNorms *norms, guint first, guint end, double years, float *values)
{
    for (guint i = first; i < end; i++) {
        double score = (values[i] - norms->means[i] - norms->slopes[i] * years) * norms->scales[i];
        values[i] = CLAMP(score, -GREATEST_SCORE, GREATEST_SCORE);
    }
}

/* The cube root of a squared Mahalanobis distance is about Gaussian (Wilson and Hilferty). */
static void composite_values(const TwNorms *norms, float *values)
{
    for (guint composite = 0; composite < TW_N_COMPOSITES; composite++) {
        guint members[MEMBERS], count = tw_composite_members(composite, members);
        double squares = 0;
        for (guint i = 0; i < count; i++) {
            double white = 0;
            for (guint j = 0; j <= i; j++)
                white += (double)norms->whitenings[composite][i * count + j] * values[members[j]];
            squares += white * white;
        }
        values[TW_FIRST_COMPOSITE_SCORE + composite] = cbrt(squares);
    }
}

void tw_norms_scores(const TwNorms *norms, const TwTriageFeatures *features, double age_years,
                     float scores[TW_N_SCORES])
{
    double years = years_from_mean(norms, age_years);
    gaussian_values(norms, features, scores);
    standardise(norms, 0, TW_FIRST_COMPOSITE_SCORE, years, scores);
    standardise(norms, TW_FIRST_NEW_SCORE, TW_N_SCORES, years, scores);
    composite_values(norms, scores);
    standardise(norms, TW_FIRST_COMPOSITE_SCORE, TW_FIRST_NEW_SCORE, years, scores);
}

typedef struct {
    guint count;
    double *years; /* from the mean */
    float (*values)[TW_N_SCORES];
} Group;

/* Fits a range of features, and turns the group's values of them into scores. */
static void regress(TwNorms *norms, guint first, guint end, const Group *group)
{
    double sums[TW_N_SCORES] = {0}, squares[TW_N_SCORES] = {0}, products[TW_N_SCORES] = {0},
           spread_years2 = 0;
    for (guint n = 0; n < group->count; n++) {
        spread_years2 += group->years[n] * group->years[n];
        for (guint i = first; i < end; i++) {
            double value = group->values[n][i];
            sums[i] += value;
            squares[i] += value * value;
            products[i] += value * group->years[n];
        }
    }
    gboolean has_slope = group->count >= MIN_NORMALS_FOR_SLOPE && spread_years2 > group->count;
    for (guint i = first; i < end; i++) {
        double slope = has_slope ? products[i] / spread_years2 : 0;
        double residual = squares[i] - sums[i] * sums[i] / group->count - slope * products[i];
        double spread = sqrt(fmax(residual, 0) / (group->count - 1 - has_slope));
        norms->means[i] = sums[i] / group->count;
        norms->slopes[i] = slope;
        norms->scales[i] = spread > LEAST_SPREAD ? 1 / spread : 0;
    }
    for (guint n = 0; n < group->count; n++)
        standardise(norms, first, end, group->years[n], group->values[n]);
}

static void fit_composites(TwNorms *norms, const Group *group)
{
    g_autofree double *deviations = g_new(double, (gsize)group->count *MEMBERS);
    for (guint composite = 0; composite < TW_N_COMPOSITES; composite++) {
        guint members[MEMBERS], count = tw_composite_members(composite, members);
        for (guint i = 0; i < group->count * count; i++)
            deviations[i] = group->values[i / count][members[i % count]];
        g_autofree double *whitening = tw_whitening_new(deviations, group->count, count, group->count - 1.0,
                                                        (double)count / (count + group->count));
        for (guint i = 0; i < count * count; i++)
            norms->whitenings[composite][i] = whitening[i];
    }
    for (guint n = 0; n < group->count; n++)
        composite_values(norms, group->values[n]);
}

void tw_norms_fit(TwNorms *norms, const TwExamples *examples, gboolean uses_ages, gboolean with_basis)
{
    guint count = examples->n_normals;
    g_autofree double *years = g_new(double, count);
    g_autofree float *values = g_new0(float, (gsize)count *TW_N_SCORES);
    Group group = {count, years, (void *)values};
    memset(norms, 0, sizeof *norms);
    if (with_basis)
        choose_packets(norms, examples);
    for (guint n = 0; n < count; n++) {
        years[n] = uses_ages ? examples->dataset->items[examples->normals[n]].age_years : NAN;
        gaussian_values(norms, features_of(examples->dataset, examples->normals[n]), group.values[n]);
    }
    if (!isnan(tw_mean(years, count))) {
        norms->mean_years = tw_mean(years, count);
        norms->youngest_years = tw_quantile(years, count, 0);
        norms->oldest_years = tw_quantile(years, count, 1);
    }
    for (guint n = 0; n < count; n++)
        years[n] = years_from_mean(norms, years[n]);
    regress(norms, 0, TW_FIRST_COMPOSITE_SCORE, &group);
    regress(norms, TW_FIRST_NEW_SCORE, TW_N_SCORES, &group);
    fit_composites(norms, &group);
    regress(norms, TW_FIRST_COMPOSITE_SCORE, TW_FIRST_NEW_SCORE, &group);
}

static char *site_name(guint packet_feature)
{
    TwTriageSite site = tw_triage_site(packet_feature / TW_PACKETS_PER_SITE);
    return g_strjoin("/", tw_triage_channel_name(site.first),
                     site.second >= 0 ? tw_triage_channel_name(site.second) : NULL, NULL);
}

char *tw_norms_name(const TwNorms *norms, guint score)
{
    if (score < TW_FIRST_COMPOSITE_SCORE)
        return tw_classical_name(score);
    if (score < TW_FIRST_NEW_SCORE)
        return tw_composite_name(score - TW_FIRST_COMPOSITE_SCORE);
    if (score >= TW_FIRST_MICROSTATE_SCORE)
        return tw_microstate_name(score - TW_FIRST_MICROSTATE_SCORE);
    g_autofree char *site = site_name(score - TW_FIRST_NEW_SCORE);
    return g_strdup_printf("packet_%u_%s", (guint)norms->packets[score - TW_FIRST_NEW_SCORE], site);
}

char *tw_norms_title(const TwNorms *norms, guint score)
{
    if (score < TW_FIRST_COMPOSITE_SCORE)
        return tw_classical_title(score);
    if (score < TW_FIRST_NEW_SCORE)
        return tw_composite_title(score - TW_FIRST_COMPOSITE_SCORE);
    if (score >= TW_FIRST_MICROSTATE_SCORE)
        return g_strdup_printf(_("Microstate feature %u"), score - TW_FIRST_MICROSTATE_SCORE + 1);
    const double bin_hz = (double)TW_TRIAGE_RATE_HZ / TW_TRIAGE_EPOCH;
    g_autofree char *site = site_name(score - TW_FIRST_NEW_SCORE);
    guint first, count;
    tw_walsh_support(DEPTH, (guint)norms->packets[score - TW_FIRST_NEW_SCORE], &first, &count);
    return g_strdup_printf(_("Spectrum of %s, %.1f–%.1f Hz"), site, (first + 0.5) * bin_hz,
                           fmin((first + count + 0.5) * bin_hz, TW_TRIAGE_RATE_HZ / 2.0));
}

void tw_norms_write(const TwNorms *norms, JsonBuilder *json)
{
    tw_json_add_packed(json, "norms", (const float *)norms, N_NUMBERS);
}

gboolean tw_norms_read(TwNorms *norms, JsonObject *object, GError **error)
{
    g_autofree float *numbers = tw_json_get_packed(object, "norms", N_NUMBERS, error);
    if (!numbers)
        return FALSE;
    memcpy(norms, numbers, sizeof *norms);
    for (guint i = 0; i < TW_N_PACKET_FEATURES; i++) {
        if (norms->packets[i] < 0 || norms->packets[i] >= TW_WALSH_N_PACKETS(DEPTH))
            return tw_refuse(error, _("“%s” is not valid."), "norms");
    }
    return TRUE;
}
