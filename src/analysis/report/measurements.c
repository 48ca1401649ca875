#include "analysis/report/measurements.h"

#include "analysis/report/rhythm.h"
#include "analysis/report/spectra.h"
#include "analysis/segments/caution.h"
#include "runtime/warnings.h"
#include "stats/descriptive.h"

#include <glib/gi18n.h>
#include <math.h>

#define BAND_UV_PER_RMS 6.0 /* from trough to crest of irregular waves */
#define BETA_RATE_HZ 50.0
#define ACTIVE_DURATION 0.5  /* of the overall duration */
#define ACTIVE_AMPLITUDE 0.6 /* of the highest electrodes': beyond that is the field's skirt */
#define DIFFUSE_SHARE 0.8    /* likewise of the highest */
#define DIFFUSE_AMPLITUDE 0.35
#define DIFFUSE_ELECTRODES 12
#define LOW_VOLTAGE_UV 40.0

/* A reference that is noisy most of the time is not trusted in between. */
static gboolean read_spectra(const TwScalp *scalp, const double *starts_s, guint n_segments,
                             TwSegmentSpectra *spectra, GError **error)
{
    guint n_rereferenced = 0;
    for (guint i = 0; i < n_segments; i++) {
        spectra[i].start_s = starts_s[i];
        if (!tw_segment_spectra_read(scalp, &spectra[i], error))
            return FALSE;
        n_rereferenced += spectra[i].rereferenced;
    }
    for (guint i = 0; 2 * n_rereferenced >= n_segments && i < n_segments; i++) {
        if (spectra[i].rereferenced)
            continue;
        spectra[i].rereferenced = TRUE;
        if (!tw_segment_spectra_read(scalp, &spectra[i], error))
            return FALSE;
    }
    return TRUE;
}

/* Likewise, an electrode that is spoiled most of the time is not trusted in between. */
static void average_spectra(TwMeasurements *measured, TwSegmentSpectra *spectra)
{
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        TwElectrodeSet bit = TW_ELECTRODE_BIT(electrode);
        guint count = 0;
        for (guint i = 0; i < measured->n_segments; i++)
            count += (spectra[i].good & bit) != 0;
        if (3 * count >= measured->n_segments)
            measured->electrodes |= bit;
        for (guint bin = 0; bin < TW_N_BINS; bin++) {
            double sum = 0;
            for (guint i = 0; i < measured->n_segments; i++)
                sum += spectra[i].power_uv2[electrode][bin];
            measured->power_uv2[electrode][bin] = measured->electrodes & bit ? sum / count : NAN;
        }
    }
    for (guint i = 0; i < measured->n_segments; i++)
        spectra[i].good &= measured->electrodes;
}

static double power_outside(const double *power_uv2, TwBand band, const gboolean *is_dominant)
{
    TwBins bins = tw_band_bins(band);
    double sum = 0;
    for (guint bin = MAX(bins.first, TW_FIRST_COUNTED_BIN); bin <= bins.last; bin++)
        sum += is_dominant[bin] ? 0 : power_uv2[bin];
    return sum;
}

static double four_bands_power(const double *power_uv2)
{
    return tw_bins_power(power_uv2, (TwBins){tw_band_bins(TW_DELTA).first, tw_band_bins(TW_BETA).last});
}

/* Both start as NAN. */
static void rank(double value, double *highest, double *second)
{
    if (!isnan(value) && !isnan(*highest))
        *second = fmax(*second, MIN(*highest, value));
    *highest = fmax(*highest, value);
}

/* A finding needs two electrodes, and the frontal poles see too much of the eyes. */
static double second_highest(const double values[TW_N_LATERAL])
{
    double highest = NAN, second = NAN;
    for (TwElectrode electrode = TW_F3; electrode < TW_N_LATERAL; electrode++)
        rank(values[electrode], &highest, &second);
    return second;
}

static void find_active(TwBandActivity *activity)
{
    activity->overall_percent = second_highest(activity->duration_percent);
    double amplitude_uv[TW_N_LATERAL];
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        double percent = activity->duration_percent[electrode];
        amplitude_uv[electrode] = percent > 0 && percent >= ACTIVE_DURATION * activity->overall_percent
                                      ? activity->amplitude_uv[electrode]
                                      : NAN;
    }
    double high_uv = second_highest(amplitude_uv);
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        if (amplitude_uv[electrode] >= ACTIVE_AMPLITUDE * high_uv)
            activity->active |= TW_ELECTRODE_BIT(electrode);

    /* Near the reference every wave is small, but a diffuse band takes the same share of it there. Under a
     * high alpha rhythm it has a small share, but the same amplitude. */
    TwElectrodeSet pervaded = activity->active;
    double high_share = second_highest(activity->share);
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        if (activity->amplitude_uv[electrode] >= DIFFUSE_SHARE * high_uv ||
            (activity->share[electrode] >= DIFFUSE_SHARE * high_share &&
             activity->amplitude_uv[electrode] >= DIFFUSE_AMPLITUDE * high_uv))
            pervaded |= TW_ELECTRODE_BIT(electrode);
    if (tw_electrode_count(pervaded) >= DIFFUSE_ELECTRODES)
        activity->active = pervaded;
}

static void measure_band(TwMeasurements *measured, const TwSegmentSpectra *spectra, TwBand band,
                         const TwGates *gates, const gboolean *is_dominant)
{
    TwBandActivity *activity = &measured->bands[band];
    double sums[TW_N_LATERAL] = {0}, counts[TW_N_LATERAL] = {0}, strongest_uv2 = -1;
    for (guint i = 0; i < measured->n_segments; i++) {
        double powers_uv2[TW_N_LATERAL] = {0};
        for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
            if (!(spectra[i].good & TW_ELECTRODE_BIT(electrode)))
                continue;
            powers_uv2[electrode] = power_outside(spectra[i].power_uv2[electrode], band, is_dominant);
            double share = powers_uv2[electrode] / four_bands_power(spectra[i].power_uv2[electrode]);
            counts[electrode]++;
            if (band != TW_BETA && BAND_UV_PER_RMS * sqrt(powers_uv2[electrode]) >= gates->least_uv[band] &&
                share >= gates->least_share[band])
                sums[electrode] += share;
        }
        if (second_highest(powers_uv2) > strongest_uv2) {
            strongest_uv2 = second_highest(powers_uv2);
            activity->strongest_s = spectra[i].start_s;
        }
    }
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        double power_uv2 = power_outside(measured->power_uv2[electrode], band, is_dominant);
        activity->amplitude_uv[electrode] = BAND_UV_PER_RMS * sqrt(power_uv2);
        activity->share[electrode] = power_uv2 / four_bands_power(measured->power_uv2[electrode]);
        activity->duration_percent[electrode] =
            counts[electrode] ? 100 * sums[electrode] / counts[electrode] : NAN;
    }
    find_active(activity);
}

/* The sides are compared on the same pairs and segments: those where neither electrode has muscle or, if
 * `lenient`, much of it. Beta is fronto-central, so a side's amplitude is that of its second-highest
 * electrode. */
static void measure_beta(TwMeasurements *measured, const TwSegmentSpectra *spectra,
                         const gboolean *is_dominant, gboolean lenient)
{
    TwElectrodeSet paired = measured->electrodes & tw_lateral_mirror(measured->electrodes);
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++) {
        double highest_uv = NAN, second_uv = NAN;
        for (TwElectrode left = 0; left < TW_N_LATERAL; left += 2) {
            TwElectrodeSet needed = paired ? TW_PAIR_SET(left) : TW_ELECTRODE_BIT(left + side);
            double sum_uv2 = 0;
            guint count = 0;
            for (guint i = 0; i < measured->n_segments; i++) {
                if (needed & (~spectra[i].good | (lenient ? spectra[i].tense : spectra[i].noisy)))
                    continue;
                sum_uv2 += power_outside(spectra[i].power_uv2[left + side], TW_BETA, is_dominant);
                count++;
            }
            if (count)
                rank(BAND_UV_PER_RMS * sqrt(sum_uv2 / count), &highest_uv, &second_uv);
        }
        measured->beta_uv[side] = isnan(second_uv) ? highest_uv : second_uv;
    }
}

static gboolean has_steady_line(const double *power_uv2)
{
    for (guint bin = 2 * TW_FIRST_COUNTED_BIN; bin < tw_band_bins(TW_ALPHA).first; bin++)
        if (tw_is_steady_line(power_uv2, bin))
            return TRUE;
    return FALSE;
}

static guint find_cautions(const TwMeasurements *measured, const TwSegmentSpectra *spectra,
                           const TwScalp *scalp)
{
    guint n_lines = 0, n_rereferenced = 0;
    for (guint i = 0; i < measured->n_segments; i++)
        n_rereferenced += spectra[i].rereferenced;
    double amplitude_uv[TW_N_LATERAL];
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        n_lines += has_steady_line(measured->power_uv2[electrode]);
        amplitude_uv[electrode] = BAND_UV_PER_RMS * sqrt(tw_counted_power(measured->power_uv2[electrode]));
    }
    return (scalp->reference == TW_REFERENCE_OWN ? TW_CAUTION_OWN_REFERENCE : 0) |
           (scalp->reference == TW_REFERENCE_TEMPORAL ? TW_CAUTION_BIPOLAR : 0) |
           (n_rereferenced ? TW_CAUTION_REREFERENCED : 0) |
           (measured->electrodes != TW_LATERAL_SET ? TW_CAUTION_ELECTRODES : 0) |
           (n_lines >= 2 && measured->n_segments >= 3 ? TW_CAUTION_STEADY_LINE : 0) |
           (second_highest(amplitude_uv) < LOW_VOLTAGE_UV ? TW_CAUTION_LOW_VOLTAGE : 0);
}

/* Each side on the segments where its electrode is good: as recorded, unless the signal had to be mended or
 * rebuilt from pairs. */
static void measure_organization(TwMeasurements *measured, TwRecording *recording,
                                 const TwSegmentSpectra *spectra)
{
    g_autofree double *starts_s = g_new(double, measured->n_segments);
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++) {
        if (measured->cautions & (TW_CAUTION_REREFERENCED | TW_CAUTION_LINE_REMOVED | TW_CAUTION_BIPOLAR)) {
            TwBandParameters bands[TW_N_BANDS];
            tw_bands_measure(measured->power_uv2[TW_O1 + side], bands);
            measured->organization[side] = tw_organization_score(NULL, bands).score;
            continue;
        }
        guint count = 0;
        for (guint i = 0; i < measured->n_segments; i++)
            if (spectra[i].good & TW_ELECTRODE_BIT(TW_O1 + side))
                starts_s[count++] = spectra[i].start_s;
        TwOrganization organization;
        measured->organization[side] =
            tw_organization_measure(recording, starts_s, count, &organization, NULL, NULL)
                ? organization.sides[side].score.score
                : NAN;
    }
}

TwMeasurements *tw_measurements_new(TwRecording *recording, const double *starts_s, guint n_segments,
                                    const TwCriteria *criteria, GPtrArray *warnings, GError **error)
{
    g_autoptr(TwScalp) scalp = tw_scalp_new(recording);
    if (n_segments == 0 || !scalp->electrodes) {
        tw_refuse(error, "%s",
                  n_segments ? _("The recording has none of the 16 electrodes at a rate that shows EEG.")
                             : _("There is no segment to score."));
        return NULL;
    }
    g_autoptr(TwCriteria) builtin = criteria ? NULL : tw_criteria_load(NULL, NAN, NULL);
    const TwGates *gates = criteria ? &criteria->gates : &builtin->gates;
    g_autofree TwSegmentSpectra *spectra = g_new0(TwSegmentSpectra, n_segments);
    if (!read_spectra(scalp, starts_s, n_segments, spectra, error))
        return NULL;

    TwMeasurements *measured = g_new0(TwMeasurements, 1);
    measured->n_segments = n_segments;
    measured->cautions = tw_segment_spectra_remove_line(spectra, n_segments) ? TW_CAUTION_LINE_REMOVED : 0;
    average_spectra(measured, spectra);
    gboolean is_dominant[TW_N_BINS];
    tw_rhythm_measure(measured, gates, is_dominant);
    for (TwBand band = 0; band < TW_N_BANDS; band++)
        measure_band(measured, spectra, band, gates, is_dominant);
    measured->beta_uv[TW_LEFT] = measured->beta_uv[TW_RIGHT] = NAN;
    if (scalp->rate_hz >= BETA_RATE_HZ)
        measure_beta(measured, spectra, is_dominant, FALSE);
    if (scalp->rate_hz >= BETA_RATE_HZ &&
        isnan(fmax(measured->beta_uv[TW_LEFT], measured->beta_uv[TW_RIGHT])))
        measure_beta(measured, spectra, is_dominant, TRUE);
    measured->cautions |= find_cautions(measured, spectra, scalp);
    measure_organization(measured, recording, spectra);
    tw_cautions_warn(measured->cautions, warnings);
    return measured;
}
