#include "analysis/screening/trait-measure.h"

#include "analysis/report/rhythm.h"
#include "analysis/segments/caution.h"
#include "analysis/segments/epoch.h"
#include "dsp/filter.h"
#include "stats/descriptive.h"

#include <math.h>

#define LENGTH TW_HEMISPHERES_LENGTH
#define FLOOR_UV2 0.01
#define UV_PER_RMS 6.0
#define SUPPRESSED_UV 10.0
#define MIN_SEGMENTS_FOR_LINES 5
#define N_PIECES 10 /* of a segment, for its discontinuity */
#define BIN(hz) ((guint)((hz) / TW_BIN_HZ + 0.5))

/* From 1.6 Hz, above any amplifier's filter and most sweat and drift; to 20 Hz, below most muscle. */
static const TwBins bands[TW_N_BANDS] = {
    {BIN(1.6), BIN(3.8)}, {BIN(4), BIN(7.8)}, {BIN(8), BIN(13)}, {BIN(13.2), BIN(20)}};

static const TwElectrodeSet areas[TW_N_AREAS] = {
    TW_PAIR_SET(TW_O1) | TW_PAIR_SET(TW_P3) | TW_PAIR_SET(TW_T5),
    TW_PAIR_SET(TW_F7) | TW_PAIR_SET(TW_T3) | TW_PAIR_SET(TW_T5),
    TW_PAIR_SET(TW_F3) | TW_PAIR_SET(TW_C3),
};
#define AWAY_FROM_POLES (TW_LATERAL_SET & ~TW_PAIR_SET(TW_FP1))

/* What is measured on each electrode: a mean over its segments, of logarithms but for MEAN_HZ, so that an
 * artifact in one of them counts for little. The first four are by TwBand. */
enum { SLOW = TW_N_BANDS, FAST, BELOW_BETA, TOTAL, MEAN_HZ, KURTOSIS, DISCONTINUITY, N_MEASURES };

typedef struct {
    TwElectrodeSet electrodes;
    double measures[N_MEASURES][TW_N_LATERAL];
    double posterior_uv2[TW_N_BINS];
    gboolean has_line;
} Head;

static void measure_spectrum(const double *power_uv2, double *measures)
{
    double sums[TW_N_BANDS], moment = 0, mass = 0;
    for (TwBand band = 0; band < TW_N_BANDS; band++) {
        sums[band] = tw_bins_power(power_uv2, bands[band]) + FLOOR_UV2;
        measures[band] = log(sums[band]);
    }
    measures[SLOW] = log(sums[TW_DELTA] + sums[TW_THETA]);
    measures[FAST] = log(sums[TW_ALPHA] + sums[TW_BETA]);
    measures[BELOW_BETA] = log(sums[TW_DELTA] + sums[TW_THETA] + sums[TW_ALPHA]);
    measures[TOTAL] = log(sums[TW_DELTA] + sums[TW_THETA] + sums[TW_ALPHA] + sums[TW_BETA]);
    for (guint bin = bands[TW_THETA].first; bin <= bands[TW_ALPHA].last; bin++) {
        moment += (power_uv2[bin] + DBL_EPSILON) * bin * TW_BIN_HZ;
        mass += power_uv2[bin] + DBL_EPSILON;
    }
    measures[MEAN_HZ] = moment / mass;
}

static void measure_shape(const float *values, const TwFilter *filter, double *measures)
{
    float filtered[LENGTH];
    tw_filter_run(filter, memcpy(filtered, values, sizeof filtered), LENGTH);
    double pieces[N_PIECES] = {0}, squares = FLOOR_UV2 * LENGTH, fourths = 3 * FLOOR_UV2 * FLOOR_UV2 * LENGTH;
    for (guint i = 0; i < LENGTH; i++) {
        double square = (double)filtered[i] * filtered[i];
        pieces[i / (LENGTH / N_PIECES)] += square + FLOOR_UV2;
        squares += square;
        fourths += square * square;
    }
    for (guint piece = 0; piece < N_PIECES; piece++)
        pieces[piece] = log(pieces[piece]);
    measures[KURTOSIS] = log(fourths * LENGTH / (squares * squares));
    measures[DISCONTINUITY] = tw_standard_deviation(pieces, N_PIECES);
}

/* An instrument's tone that is too weak for tw_tone_remove() still shows in the mean of many spectra. */
static gboolean bridge_steady_lines(double (*spectra)[TW_N_BINS], guint count)
{
    double mean[TW_N_BINS] = {0};
    gboolean found = FALSE;
    for (guint i = 0; i < count * TW_N_BINS; i++)
        mean[i % TW_N_BINS] += spectra[i / TW_N_BINS][i % TW_N_BINS];
    for (guint bin = BIN(2); count >= MIN_SEGMENTS_FOR_LINES && bin < bands[TW_ALPHA].first; bin++) {
        if (!tw_is_steady_line(mean, bin))
            continue;
        found = TRUE;
        for (double(*power)[TW_N_BINS] = spectra; power < spectra + count; power++) {
            double beside =
                ((*power)[bin - 4] + (*power)[bin - 3] + (*power)[bin + 4] + (*power)[bin + 5]) / 4;
            for (guint inside = bin - 1; inside <= bin + 2; inside++)
                (*power)[inside] = beside;
        }
    }
    return found;
}

static void measure_electrode(Head *head, const TwHemispheres *hemispheres, TwElectrode electrode,
                              TwPeriodogram *periodogram, const TwFilter *filter)
{
    double spectra[TW_HEMISPHERES_MAX_SEGMENTS][TW_N_BINS], measures[TW_HEMISPHERES_MAX_SEGMENTS][N_MEASURES];
    guint count = 0;
    for (guint segment = 0; segment < hemispheres->n_segments; segment++) {
        if (!(hemispheres->good[segment] & TW_ELECTRODE_BIT(electrode)))
            continue;
        const float *values = tw_hemispheres_line(hemispheres, electrode, segment);
        tw_segment_spectrum(periodogram, values, spectra[count]);
        measure_shape(values, filter, measures[count++]);
    }
    head->electrodes |= count ? TW_ELECTRODE_BIT(electrode) : 0;
    head->has_line |= bridge_steady_lines(spectra, count);
    for (guint i = 0; i < count; i++) {
        measure_spectrum(spectra[i], measures[i]);
        for (guint m = 0; m < N_MEASURES; m++)
            head->measures[m][electrode] += measures[i][m] / count;
        for (guint bin = 0; areas[TW_AREA_POSTERIOR] & TW_ELECTRODE_BIT(electrode) && bin < TW_N_BINS; bin++)
            head->posterior_uv2[bin] += spectra[i][bin] / exp(measures[i][TOTAL]);
    }
}

/* NAN when none of the electrodes was measured. */
static double mean_over(const Head *head, guint measure, TwElectrodeSet electrodes)
{
    double sum = 0;
    electrodes &= head->electrodes;
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        sum += electrodes & TW_ELECTRODE_BIT(electrode) ? head->measures[measure][electrode] : 0;
    return electrodes ? sum / tw_electrode_count(electrodes) : NAN;
}

static double ratio_over(const Head *head, guint above, guint below, TwElectrodeSet electrodes)
{
    return mean_over(head, above, electrodes) - mean_over(head, below, electrodes);
}

/* Where the posterior spectrum stands highest above a 1/f slope. Unlike a peak it always exists, and it moves
 * smoothly as theta gains on alpha. */
static double soft_peak_hz(const double *power_uv2)
{
    double moment = 0, mass = DBL_MIN;
    for (guint bin = BIN(4); bin <= BIN(13); bin++) {
        double height = tw_bins_power(power_uv2, (TwBins){bin - 2, bin + 2}) * bin;
        moment += height * height * height * bin * TW_BIN_HZ;
        mass += height * height * height;
    }
    return moment / mass;
}

/* How far the best 2 Hz from 7 to 13 Hz rises over the higher of its flanks. Muscle and noise fill the alpha
 * band too, but make no peak in it. */
static double prominence(const double *power_uv2)
{
    double best = 1;
    for (guint bin = BIN(8); bin <= BIN(12); bin++) {
        double below = tw_bins_power(power_uv2, (TwBins){bin - BIN(4), bin - BIN(2)});
        double above = tw_bins_power(power_uv2, (TwBins){bin + BIN(2), bin + BIN(4)});
        best =
            fmax(best, tw_bins_power(power_uv2, (TwBins){bin - BIN(1), bin + BIN(1)}) / fmax(below, above));
    }
    return log(best);
}

static void add_area_traits(const Head *head, float *traits)
{
    for (TwArea area = 0; area < TW_N_AREAS; area++) {
        TwElectrodeSet where = areas[area] & head->electrodes ? areas[area] : AWAY_FROM_POLES;
        traits[TW_TRAIT_THETA_ALPHA + area] = ratio_over(head, TW_THETA, TW_ALPHA, where);
        traits[TW_TRAIT_THETA_FAST + area] = ratio_over(head, TW_THETA, FAST, where);
        traits[TW_TRAIT_THETA_BETA + area] = ratio_over(head, TW_THETA, TW_BETA, where);
        traits[TW_TRAIT_DELTA_FAST + area] = ratio_over(head, TW_DELTA, FAST, where);
        traits[TW_TRAIT_MEAN_HZ + area] = mean_over(head, MEAN_HZ, where);
        traits[TW_TRAIT_BETA_ALPHA + area] = ratio_over(head, TW_BETA, TW_ALPHA, where);
    }
    for (TwBand band = 0; band < TW_N_BANDS; band++)
        traits[TW_TRAIT_SHARE + band] = ratio_over(head, band, TOTAL, AWAY_FROM_POLES);
    traits[TW_TRAIT_PEAK_HZ] = soft_peak_hz(head->posterior_uv2);
    traits[TW_TRAIT_ALPHA_GRADIENT] =
        mean_over(head, TW_ALPHA, TW_PAIR_SET(TW_O1)) - mean_over(head, TW_ALPHA, TW_PAIR_SET(TW_C3));
    traits[TW_TRAIT_PROMINENCE] = prominence(head->posterior_uv2);
    traits[TW_TRAIT_AMPLITUDE] = log(UV_PER_RMS) + mean_over(head, BELOW_BETA, AWAY_FROM_POLES) / 2;
    /* At the back, where muscle hides it least. */
    double posterior = log(UV_PER_RMS) + mean_over(head, BELOW_BETA, areas[TW_AREA_POSTERIOR]) / 2;
    traits[TW_TRAIT_SUPPRESSION] = fmax(log(SUPPRESSED_UV) - posterior, 0);
    traits[TW_TRAIT_SLOW_AMPLITUDE] = log(UV_PER_RMS) + mean_over(head, SLOW, AWAY_FROM_POLES) / 2;
    traits[TW_TRAIT_KURTOSIS] = mean_over(head, KURTOSIS, AWAY_FROM_POLES);
    traits[TW_TRAIT_DISCONTINUITY] = mean_over(head, DISCONTINUITY, AWAY_FROM_POLES);
}

static double side_difference(const Head *head, guint measure, TwElectrodeSet where)
{
    where &= head->electrodes & tw_lateral_mirror(head->electrodes);
    return mean_over(head, measure, where & tw_lateral_side(TW_LEFT)) -
           mean_over(head, measure, where & tw_lateral_side(TW_RIGHT));
}

static double slowing_difference(const Head *head, TwElectrodeSet where)
{
    return side_difference(head, SLOW, where) - side_difference(head, FAST, where);
}

/* A focus must show on two neighbours: one electrode alone may be loose. */
static void add_side_traits(const Head *head, float *traits)
{
    static const TwElectrode neighbours[][2] = {{TW_F7, TW_T3}, {TW_T3, TW_T5}, {TW_T5, TW_O1},
                                                {TW_F7, TW_F3}, {TW_F3, TW_C3}, {TW_C3, TW_P3},
                                                {TW_P3, TW_O1}, {TW_FP1, TW_F3}};
    traits[TW_TRAIT_FOCAL_SLOWING] = NAN;
    traits[TW_TRAITS_FOCUS] = traits[TW_TRAITS_FOCUS + 1] = 0;
    for (guint i = 0; i < G_N_ELEMENTS(neighbours); i++) {
        double left_more =
            slowing_difference(head, TW_PAIR_SET(neighbours[i][0]) | TW_PAIR_SET(neighbours[i][1]));
        if (isnan(left_more) || fabs(left_more) <= traits[TW_TRAIT_FOCAL_SLOWING])
            continue;
        traits[TW_TRAIT_FOCAL_SLOWING] = fabs(left_more);
        for (guint end = 0; end < 2; end++)
            traits[TW_TRAITS_FOCUS + end] = neighbours[i][end] + (left_more > 0 ? TW_LEFT : TW_RIGHT);
    }
    traits[TW_TRAIT_SIDE_SLOWING] = fabs(slowing_difference(head, AWAY_FROM_POLES));
    traits[TW_TRAIT_SIDE_ALPHA] = fabs(side_difference(head, FAST, AWAY_FROM_POLES)) / 2;
}

static gboolean add_report_traits(const TwHemispheres *hemispheres, float *traits, GError **error)
{
    double starts_s[TW_HEMISPHERES_MAX_SEGMENTS];
    for (guint segment = 0; segment < hemispheres->n_segments; segment++)
        starts_s[segment] = segment * TW_SEGMENT_S;
    g_autoptr(TwRecording) recording = tw_hemispheres_recording(hemispheres);
    g_autofree TwMeasurements *report =
        tw_measurements_new(recording, starts_s, hemispheres->n_segments, NULL, NULL, error);
    if (!report)
        return FALSE;
    gboolean has_occiput = (report->electrodes & TW_PAIR_SET(TW_O1)) != 0;
    traits[TW_TRAIT_RHYTHM_HZ] = fmax(report->frequency_hz[TW_LEFT], report->frequency_hz[TW_RIGHT]);
    traits[TW_TRAIT_HAS_RHYTHM] = has_occiput ? (float)report->has_rhythm : NAN;
    traits[TW_TRAIT_ORGANIZATION] = fmax(report->organization[TW_LEFT], report->organization[TW_RIGHT]);
    traits[TW_TRAIT_SIDE_HZ] = fabs(report->frequency_hz[TW_LEFT] - report->frequency_hz[TW_RIGHT]);
    traits[TW_TRAIT_SIDE_RHYTHM] = fabs(log(report->amplitude_uv[TW_LEFT] / report->amplitude_uv[TW_RIGHT]));
    traits[TW_TRAIT_THETA_TIME] = sqrt(report->bands[TW_THETA].overall_percent / 100);
    traits[TW_TRAIT_DELTA_TIME] = sqrt(report->bands[TW_DELTA].overall_percent / 100);
    return TRUE;
}

gboolean tw_traits_measure(const TwHemispheres *hemispheres, float traits[TW_TRAITS_WIDTH],
                           GPtrArray *warnings, GError **error)
{
    g_autoptr(TwPeriodogram) periodogram = tw_periodogram_new(LENGTH);
    TwFilter filter = {0};
    tw_filter_add_highpass(&filter, 3, 2, TW_HEMISPHERES_RATE_HZ);
    tw_filter_add_lowpass(&filter, 20, 4, TW_HEMISPHERES_RATE_HZ);
    Head head = {0};
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        measure_electrode(&head, hemispheres, electrode, periodogram, &filter);
    add_area_traits(&head, traits);
    add_side_traits(&head, traits);
    if (!add_report_traits(hemispheres, traits, error))
        return FALSE;
    for (TwTrait trait = 0; trait < TW_N_TRAITS; trait++)
        traits[trait] = isfinite(traits[trait]) ? traits[trait] : NAN;
    tw_cautions_warn(head.has_line ? TW_CAUTION_STEADY_LINE : 0, warnings);
    return TRUE;
}
