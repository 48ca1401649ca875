#include "analysis/report/spectra.h"

#include "analysis/report/rhythm.h"
#include "analysis/segments/inspect.h"
#include "analysis/segments/ocular.h"
#include "analysis/segments/reference.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define LINE_SEGMENTS 5 /* a seizure may hold still for less */
#define LINE_VARIATION                                                                                       \
    0.25 /* of its power between segments, as SD over mean; a living rhythm's is about twice that */
#define LINE_MOST_UV2 400.0
#define LINE_REACH 2         /* bins to each side of its middle */
#define HARMONIC_HEIGHT 2.0  /* times its flanks */
#define HARMONIC_SHARE 0.2   /* of the line; a higher peak there is the alpha rhythm */
#define UNCOVERED_HEIGHT 3.5 /* with less, a harmonic lies on a rhythm that outweighs it */

gboolean tw_segment_spectra_read(const TwScalp *scalp, TwSegmentSpectra *spectra, GError **error)
{
    g_autoptr(TwEpoch) epoch = tw_epoch_read(scalp, spectra->start_s, error);
    if (!epoch)
        return FALSE;
    if (!epoch->whole)
        return tw_refuse(error, _("The 5 s segment at %g s runs into a gap or past an end of the recording."),
                         spectra->start_s);
    TwInspection found = tw_epoch_inspect(epoch);
    TwSegment segment = found.segment;
    if (spectra->rereferenced || segment.artifacts & TW_ARTIFACT_REFERENCE)
        spectra->rereferenced = tw_reference_replace(epoch, segment.spoiled);
    if (segment.artifacts & (TW_ARTIFACT_BLINK | TW_ARTIFACT_EYE_MOVEMENT))
        tw_ocular_remove(epoch, segment.spoiled);
    spectra->good = scalp->electrodes & ~segment.spoiled;
    spectra->noisy = segment.noisy;
    spectra->tense = found.tense;
    g_autoptr(TwPeriodogram) periodogram = tw_periodogram_new(epoch->count);
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        if (spectra->good & TW_ELECTRODE_BIT(electrode))
            tw_segment_spectrum(periodogram, epoch->values[electrode], spectra->power_uv2[electrode]);
    return TRUE;
}

static void average(const TwSegmentSpectra *spectra, guint n_segments, TwElectrodeSet electrodes,
                    double mean_uv2[TW_N_BINS])
{
    memset(mean_uv2, 0, TW_N_BINS * sizeof *mean_uv2);
    for (guint i = 0; i < n_segments; i++) {
        TwElectrodeSet good = spectra[i].good & electrodes;
        for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
            for (guint bin = 0; good & TW_ELECTRODE_BIT(electrode) && bin < TW_N_BINS; bin++)
                mean_uv2[bin] +=
                    spectra[i].power_uv2[electrode][bin] / (n_segments * tw_electrode_count(good));
    }
}

static double flanks_of(const double *power_uv2, guint bin)
{
    return (tw_bins_power(power_uv2, (TwBins){bin - LINE_REACH - 2, bin - LINE_REACH - 1}) +
            tw_bins_power(power_uv2, (TwBins){bin + LINE_REACH + 1, bin + LINE_REACH + 2})) /
           4;
}

static gboolean stands_over_flanks(const double *power_uv2, guint bin, double times)
{
    return tw_bins_power(power_uv2, (TwBins){bin - 1, bin + 1}) / 3 > times * flanks_of(power_uv2, bin);
}

static gboolean holds_still(const TwSegmentSpectra *spectra, guint n_segments, TwBins bins, double mean_uv2)
{
    double squares = 0, power_uv2[TW_N_BINS];
    for (guint i = 0; i < n_segments; i++) {
        average(&spectra[i], 1, TW_LATERAL_SET, power_uv2);
        squares += pow(tw_bins_power(power_uv2, bins) - mean_uv2, 2);
    }
    return sqrt(squares / n_segments) <= LINE_VARIATION * mean_uv2;
}

/* Where it lies, in bins; 0 for none. Theta waxes and wanes, and is too round to have a sharp third harmonic.
 */
static double find_line(const TwSegmentSpectra *spectra, guint n_segments)
{
    double mean_uv2[TW_N_BINS];
    average(spectra, n_segments, TW_LATERAL_SET, mean_uv2);
    for (guint bin = tw_band_bins(TW_THETA).first; bin < tw_band_bins(TW_THETA).last; bin++) {
        TwBins bins = {bin - 1, bin + 2};
        double line_uv2 = tw_bins_power(mean_uv2, bins), middle = 0;
        if (!(line_uv2 > 0) || line_uv2 > LINE_MOST_UV2 || !tw_is_steady_line(mean_uv2, bin))
            continue;
        for (guint i = bins.first; i <= bins.last; i++)
            middle += i * mean_uv2[i] / line_uv2;
        if (stands_over_flanks(mean_uv2, lround(3 * middle), HARMONIC_HEIGHT) &&
            holds_still(spectra, n_segments, bins, line_uv2))
            return middle;
    }
    return 0;
}

static void flatten(double *power_uv2, guint middle)
{
    double flanks_uv2 = flanks_of(power_uv2, middle);
    for (guint bin = middle - LINE_REACH; bin <= middle + LINE_REACH; bin++)
        power_uv2[bin] = flanks_uv2;
}

gboolean tw_segment_spectra_remove_line(TwSegmentSpectra *spectra, guint n_segments)
{
    double line = n_segments >= LINE_SEGMENTS ? find_line(spectra, n_segments) : 0;
    for (TwElectrode electrode = 0; line > 0 && electrode < TW_N_LATERAL; electrode++) {
        double mean_uv2[TW_N_BINS];
        average(spectra, n_segments, TW_ELECTRODE_BIT(electrode), mean_uv2);
        for (guint harmonic = 1; harmonic * line + LINE_REACH + 3 < TW_N_BINS; harmonic++) {
            guint middle = lround(harmonic * line);
            if (harmonic == 2 && (!stands_over_flanks(mean_uv2, middle, UNCOVERED_HEIGHT) ||
                                  mean_uv2[middle] > HARMONIC_SHARE * mean_uv2[lround(line)]))
                continue;
            for (guint i = 0; i < n_segments; i++)
                flatten(spectra[i].power_uv2[electrode], middle);
        }
    }
    return line > 0;
}
