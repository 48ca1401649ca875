#include "analysis/report/rhythm.h"

#include "analysis/segments/epoch.h"

#include <math.h>

#define LINE_NARROWNESS 0.85
#define LINE_SHARE 0.1
#define CENTRE_REACH_HZ 0.5
#define RHYTHM_UV_PER_RMS 10.0 /* a reader measures the crests of its waxing and waning */
/* The logarithm of a smoothed bin scatters by about SCATTER over the root of the number of segments. A true
 * peak, and a clear one, rise over the trough below them by so many times that. */
#define SCATTER 0.66
#define TRUE_PEAK 1.25
#define SLOW_PEAK 2.5 /* below the alpha band, the 1/f background alone has the share of a rhythm */
#define CLEAR_PEAK 3.3
#define POSTERIOR_POWER 1.5 /* times the frontal power */
#define TROUGH_REACH_HZ 3.0
#define FASTER_PREFERENCE 0.3 /* a peak of this height, beside a slower one, is the dominant rhythm */
#define BACKGROUND_OFFSET 3   /* half-widths */
#define FUNDAMENTAL_HEIGHT 3.0
#define PEAKS_APART_HZ 1.6
#define SHARED_PEAK 0.5 /* a side with this much at the common peak has that rhythm, whatever else it has */

typedef struct {
    double raw[TW_N_BINS], smooth[TW_N_BINS];
    const TwMeasurements *measured;
} Spectrum;

double tw_counted_power(const double *power_uv2)
{
    return tw_bins_power(power_uv2, (TwBins){TW_FIRST_COUNTED_BIN, tw_band_bins(TW_BETA).last});
}

/* The Hann window puts a pure tone into three or four bins; living rhythms wander over more. */
gboolean tw_is_steady_line(const double *power_uv2, guint bin)
{
    double line_uv2 = tw_bins_power(power_uv2, (TwBins){bin - 1, bin + 2});
    return line_uv2 >= LINE_NARROWNESS * tw_bins_power(power_uv2, (TwBins){bin - 4, bin + 5}) &&
           line_uv2 >= LINE_SHARE * tw_counted_power(power_uv2);
}

static guint bin_at(double hz)
{
    return CLAMP(lround(hz / TW_BIN_HZ), 1, TW_N_BINS - 2);
}

static TwBins band_around(double hz, const TwGates *gates)
{
    return (TwBins){bin_at(hz - gates->half_width_hz), bin_at(hz + gates->half_width_hz)};
}

static Spectrum spectrum_of(const TwMeasurements *measured, TwElectrodeSet electrodes)
{
    static const double kernel[] = {1 / 9.0, 2 / 9.0, 3 / 9.0, 2 / 9.0, 1 / 9.0};
    Spectrum spectrum = {.measured = measured};
    electrodes &= measured->electrodes;
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        for (guint bin = 0; electrodes & TW_ELECTRODE_BIT(electrode) && bin < TW_N_BINS; bin++)
            spectrum.raw[bin] += measured->power_uv2[electrode][bin] / tw_electrode_count(electrodes);
    for (guint bin = 2; bin + 2 < TW_N_BINS; bin++)
        for (guint i = 0; i < G_N_ELEMENTS(kernel); i++)
            spectrum.smooth[bin] += kernel[i] * spectrum.raw[bin + i - 2];
    return spectrum;
}

static double share_around(const Spectrum *spectrum, double hz, const TwGates *gates)
{

    return tw_bins_power(spectrum->raw, band_around(hz, gates)) / tw_counted_power(spectrum->raw);
}

static double amplitude_around(const double *power_uv2, double hz, const TwGates *gates)
{
    return RHYTHM_UV_PER_RMS * sqrt(tw_bins_power(power_uv2, band_around(hz, gates)));
}

/* The background is taken from as wide a band just above the rhythm's, since slow waves may lie below it. */
static double amplitude_over_background(const double *power_uv2, double hz, const TwGates *gates)
{
    double whole_uv = amplitude_around(power_uv2, hz, gates);
    double background_uv = amplitude_around(power_uv2, hz + BACKGROUND_OFFSET * gates->half_width_hz, gates);
    return whole_uv < background_uv ? 0 : sqrt(whole_uv * whole_uv - background_uv * background_uv);
}

/* How far a bin rises over the trough below it. A ripple on the falling 1/f slope does not. */
static double prominence(const Spectrum *spectrum, guint bin)
{
    const double *smooth = spectrum->smooth;
    double trough = smooth[bin];
    for (guint below = MAX(bin_at(bin * TW_BIN_HZ - TROUGH_REACH_HZ), TW_FIRST_COUNTED_BIN); below < bin;
         below++)
        trough = MIN(trough, smooth[below]);
    return log(smooth[bin] / trough) * sqrt(spectrum->measured->n_segments) / SCATTER;
}

static gboolean is_posterior(const Spectrum *spectrum, double hz, const TwGates *gates)
{
    Spectrum frontal = spectrum_of(spectrum->measured, TW_PAIR_SET(TW_F3));
    TwBins band = band_around(hz, gates);
    return tw_bins_power(spectrum->raw, band) >= POSTERIOR_POWER * tw_bins_power(frontal.raw, band);
}

/* In a drowsy person the alpha rhythm shows only in bursts: a small share, but a clear peak. */
static gboolean is_rhythm(const Spectrum *spectrum, double hz, const TwGates *gates)
{
    if (isnan(hz))
        return FALSE;
    gboolean is_clear = bin_at(hz) >= tw_band_bins(TW_ALPHA).first &&
                        prominence(spectrum, bin_at(hz)) >= CLEAR_PEAK && is_posterior(spectrum, hz, gates);
    return share_around(spectrum, hz, gates) >= gates->rhythm_share / (is_clear ? 2 : 1) &&
           amplitude_around(spectrum->raw, hz, gates) >= gates->rhythm_uv;
}

/* Rhythmic delta is no sine wave, and so has a smaller peak at twice its frequency. */
static gboolean is_harmonic_of_delta(const Spectrum *spectrum, guint bin)
{
    const double *smooth = spectrum->smooth;
    guint half = bin / 2, reach = bin_at(1);
    return half > reach && half <= tw_band_bins(TW_DELTA).last &&
           smooth[half] >=
               FUNDAMENTAL_HEIGHT * MAX(smooth[bin], MAX(smooth[half - reach], smooth[half + reach]));
}

static gboolean is_peak(const Spectrum *spectrum, guint bin)
{
    const double *smooth = spectrum->smooth;
    return smooth[bin] >= smooth[bin - 1] && smooth[bin] > smooth[bin + 1] &&
           !is_harmonic_of_delta(spectrum, bin) &&
           prominence(spectrum, bin) >= (bin < tw_band_bins(TW_ALPHA).first ? SLOW_PEAK : TRUE_PEAK);
}

/* NAN for none. */
static double highest_peak_hz(const Spectrum *spectrum, double from_hz, double to_hz)
{
    guint best = 0;
    for (guint bin = bin_at(from_hz); bin <= bin_at(to_hz); bin++)
        if (is_peak(spectrum, bin) && (!best || spectrum->smooth[bin] > spectrum->smooth[best]))
            best = bin;
    return best ? best * TW_BIN_HZ : NAN;
}

/* Theta beside a faster rhythm is slowing, to be reported as such. A harmonic is too weak to pass for one.
 */
static double dominant_peak_hz(const Spectrum *spectrum, const TwGates *gates)
{
    double highest_hz = highest_peak_hz(spectrum, gates->from_hz, gates->to_hz);
    double alpha_from_hz = tw_band_bins(TW_ALPHA).first * TW_BIN_HZ;
    if (!(highest_hz < alpha_from_hz))
        return highest_hz;
    double faster_hz = highest_peak_hz(spectrum, highest_hz + PEAKS_APART_HZ, gates->to_hz);
    if (!is_rhythm(spectrum, faster_hz, gates))
        return highest_hz;
    guint faster = bin_at(faster_hz), highest = bin_at(highest_hz);
    gboolean is_rival =
        spectrum->smooth[faster] >= FASTER_PREFERENCE * spectrum->smooth[highest] &&
        prominence(spectrum, faster) >= (is_posterior(spectrum, faster_hz, gates) ? TRUE_PEAK : CLEAR_PEAK);
    /* However high diffuse theta is, a rhythm of the back of the head is the dominant one. */
    gboolean is_only_posterior = prominence(spectrum, faster) >= SLOW_PEAK &&
                                 is_posterior(spectrum, faster_hz, gates) &&
                                 !is_posterior(spectrum, highest_hz, gates);
    return is_rival || is_only_posterior || tw_is_steady_line(spectrum->raw, highest) ? faster_hz
                                                                                      : highest_hz;
}

/* The centre of the peak, which is steadier than its summit. Squaring keeps the background from pulling it.
 */
static double centre_hz(const Spectrum *spectrum, double peak_hz, const TwGates *gates)
{
    double hz = peak_hz;
    for (guint round = 0; round < 3; round++) {
        TwBins band = band_around(hz, gates);
        double moment = 0, mass = 0;
        for (guint bin = band.first; bin <= band.last; bin++) {
            moment += pow(spectrum->smooth[bin], 2) * bin * TW_BIN_HZ;
            mass += pow(spectrum->smooth[bin], 2);
        }
        hz = CLAMP(moment / mass, MAX(peak_hz - CENTRE_REACH_HZ, gates->from_hz), peak_hz + CENTRE_REACH_HZ);
    }
    return hz;
}

/* Of a double peak, the sides may each favour another summit; that is no asymmetry. */
static double side_frequency_hz(const Spectrum *side, double common_hz, const TwGates *gates)
{
    double hz = dominant_peak_hz(side, gates);
    if (isnan(hz))
        return NAN;
    if (!isnan(common_hz) && side->smooth[bin_at(common_hz)] >= SHARED_PEAK * side->smooth[bin_at(hz)] &&
        !isnan(highest_peak_hz(side, common_hz - gates->half_width_hz, common_hz + gates->half_width_hz)))
        hz = common_hz;
    return is_rhythm(side, hz, gates) ? centre_hz(side, hz, gates) : NAN;
}

void tw_rhythm_measure(TwMeasurements *measured, const TwGates *gates, gboolean is_dominant[TW_N_BINS])
{
    Spectrum both = spectrum_of(measured, TW_PAIR_SET(TW_O1));
    measured->rhythm_hz = dominant_peak_hz(&both, gates);
    double *side_hz = measured->frequency_hz;
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++) {
        Spectrum own = spectrum_of(measured, TW_ELECTRODE_BIT(TW_O1 + side));
        side_hz[side] = side_frequency_hz(&own, measured->rhythm_hz, gates);
    }
    double either_hz = fmax(side_hz[TW_LEFT], side_hz[TW_RIGHT]);
    measured->has_rhythm = !isnan(either_hz);
    if (isnan(measured->rhythm_hz))
        measured->rhythm_hz = either_hz;
    measured->rhythm_share =
        isnan(measured->rhythm_hz) ? NAN : share_around(&both, measured->rhythm_hz, gates);

    memset(is_dominant, 0, TW_N_BINS * sizeof *is_dominant);
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        double hz = side_hz[tw_electrode_side(electrode)];
        hz = !isnan(hz) ? hz : measured->has_rhythm ? either_hz : measured->rhythm_hz;
        measured->rhythm_uv[electrode] =
            isnan(hz) ? NAN : amplitude_around(measured->power_uv2[electrode], hz, gates);
        measured->rhythm_alone_uv[electrode] =
            isnan(hz) ? NAN : amplitude_over_background(measured->power_uv2[electrode], hz, gates);
        if (!measured->has_rhythm)
            continue;
        for (guint bin = band_around(hz, gates).first; bin <= band_around(hz, gates).last; bin++)
            is_dominant[bin] = TRUE;
    }
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++)
        measured->amplitude_uv[side] = measured->rhythm_uv[TW_O1 + side];
}
