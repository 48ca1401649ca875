#include "analysis/segments/inspect.h"

#include "analysis/organization/bands.h"
#include "analysis/segments/ocular.h"
#include "analysis/segments/reference.h"

#include <math.h>

#define FLAT_RANGE_UV 1.0 /* less than the noise of any amplifier on a scalp */
#define STUCK_S 0.5
#define AT_LIMIT_S 0.02
#define PLATEAU_S 0.1
#define PLATEAU_RANGE_UV 100.0
#define POP_RISE_S 0.02
#define POP_HOLD_S 0.08
#define POP_UV 45.0
#define POP_TIMES_USUAL 5.0
#define POP_SPREAD 0.3 /* the most that a neighbour shows of a pop; a spike has a field */
#define GLITCH_RISE_S 0.004
#define GLITCH_UV_PER_S 40000.0
#define GLITCH_TIMES_USUAL 20.0
#define LOOSE_RANGE_UV 200.0
#define LOOSE_TIMES_NEIGHBOURS 5.0
#define MOVEMENT_RANGE_UV 400.0
#define IMPOSSIBLE_RANGE_UV 1500.0
#define MUSCLE_RMS_UV 4.5
#define TENSE_RMS_UV 14.0
#define MUSCLE_TO_BETA 0.25 /* in power a bin: the brain's fast activity falls off above 30 Hz */
#define MAINS_RMS_UV 10.0

typedef struct {
    float low, high;
} Extent;

static Extent extent_of(const float *values, gsize count)
{
    Extent extent = {values[0], values[0]};
    for (gsize i = 1; i < count; i++) {
        extent.low = MIN(extent.low, values[i]);
        extent.high = MAX(extent.high, values[i]);
    }
    return extent;
}

static gboolean is_at_limit(const TwEpoch *epoch, TwElectrode electrode, float value)
{
    const TwDerivation *line = epoch->scalp->derivations->pdata[epoch->scalp->line[electrode]];
    const TwSignal *signal = tw_recording_signal(epoch->scalp->recording, line->terms[0].signal);
    return line->n_terms == 1 && signal->step > 0 &&
           (fabs(value - signal->high) < signal->step || fabs(value - signal->low) < signal->step);
}

/* Both faults show as a run of one value. */
static guint find_flat_or_clipped(const TwEpoch *epoch, TwElectrode electrode, Extent extent)
{
    const float *values = epoch->recorded[electrode];
    float range_uv = extent.high - extent.low;
    if (range_uv < FLAT_RANGE_UV)
        return TW_ARTIFACT_FLAT;
    for (gsize from = 0, to = 1; to <= epoch->count; to++) {
        if (to < epoch->count && values[to] == values[from])
            continue;
        if (to - from >= 3) {
            double run_s = (to - from) / epoch->rate_hz;
            gboolean extreme = values[from] == extent.low || values[from] == extent.high;
            if (extreme && ((run_s >= AT_LIMIT_S && is_at_limit(epoch, electrode, values[from])) ||
                            (run_s >= PLATEAU_S && range_uv >= PLATEAU_RANGE_UV)))
                return TW_ARTIFACT_CLIPPED;
            if (run_s >= STUCK_S)
                return TW_ARTIFACT_FLAT;
        }
        from = to;
    }
    return 0;
}

static TwElectrodeSet neighbours_of(const TwEpoch *epoch, TwElectrode electrode)
{
    TwElectrodeSet near = electrode < TW_N_LATERAL ? tw_electrode_neighbours(electrode) |
                                                         TW_ELECTRODE_BIT(tw_electrode_mirror(electrode))
                                                   : TW_ELECTRODE_BIT(TW_T3 + tw_electrode_side(electrode));
    return near & epoch->scalp->electrodes;
}

static double mean_of(const float *values, gsize count)
{
    double sum = 0;
    for (gsize i = 0; i < count; i++)
        sum += values[i];
    return sum / count;
}

static gboolean is_confined(const TwEpoch *epoch, TwElectrode electrode, gsize from, gsize to)
{
    float jump = epoch->recorded[electrode][to] - epoch->recorded[electrode][from];
    TwElectrodeSet near = neighbours_of(epoch, electrode);

    for (TwElectrode other = 0; other < TW_N_LATERAL; other++)
        if (near & TW_ELECTRODE_BIT(other) &&
            (epoch->recorded[other][to] - epoch->recorded[other][from]) / jump > POP_SPREAD)
            return FALSE;
    return near != 0;
}

/* A sudden step that holds, on this electrode alone. */
static gboolean has_pop(const TwEpoch *epoch, TwElectrode electrode)
{
    const float *values = epoch->recorded[electrode];
    gsize rise = ceil(POP_RISE_S * epoch->rate_hz), hold = ceil(POP_HOLD_S * epoch->rate_hz);
    double usual_uv = 0;
    for (gsize i = rise; i < epoch->count; i++)
        usual_uv += fabsf(values[i] - values[i - rise]);
    float least_uv = MAX(POP_UV, POP_TIMES_USUAL * usual_uv / epoch->count);
    for (gsize i = hold; i + rise + hold <= epoch->count; i++) {
        float jump = values[i + rise] - values[i];
        if (fabsf(jump) < least_uv)
            continue;
        double held = mean_of(values + i + rise, hold) - mean_of(values + i - hold, hold);
        if (held / jump > 0.5 && is_confined(epoch, electrode, i, i + rise))
            return TRUE;
    }
    return FALSE;
}

/* Static and switching give slopes that no spike has, on any number of electrodes. */
static gboolean has_glitch(const TwEpoch *epoch, TwElectrode electrode)
{
    const float *values = epoch->recorded[electrode];
    gsize rise = MAX(1, lround(GLITCH_RISE_S * epoch->rate_hz));
    float steepest_uv = 0, sum_uv = 0;
    for (gsize i = rise; i < epoch->count; i++) {
        float step_uv = fabsf(values[i] - values[i - rise]);
        steepest_uv = MAX(steepest_uv, step_uv);
        sum_uv += step_uv;
    }
    return steepest_uv * epoch->rate_hz / rise >= GLITCH_UV_PER_S &&
           steepest_uv >= GLITCH_TIMES_USUAL * sum_uv / epoch->count;
}

/* Swings far beyond all its neighbours': no source under the skull does that. */
static gboolean is_loose(const TwEpoch *epoch, TwElectrode electrode, const float *range_uv)
{
    TwElectrodeSet near = neighbours_of(epoch, electrode);
    for (TwElectrode other = 0; other < TW_N_LATERAL; other++)
        if (near & TW_ELECTRODE_BIT(other) && range_uv[electrode] < LOOSE_TIMES_NEIGHBOURS * range_uv[other])
            return FALSE;
    return near && range_uv[electrode] >= LOOSE_RANGE_UV;
}

static void inspect_contacts(const TwEpoch *epoch, TwInspection *found, float *range_uv)
{
    guint faults[TW_N_ELECTRODES] = {0};
    for (TwElectrode electrode = 0; electrode < TW_N_ELECTRODES; electrode++) {
        if (!epoch->recorded[electrode])
            continue;
        Extent extent = extent_of(epoch->recorded[electrode], epoch->count);
        range_uv[electrode] = extent.high - extent.low;
        faults[electrode] = find_flat_or_clipped(epoch, electrode, extent);
    }
    for (TwElectrode electrode = 0; electrode < TW_N_ELECTRODES; electrode++) {
        gboolean is_ear = electrode >= TW_N_LATERAL;
        /* A flat ear is the recording's reference. */
        if (!epoch->recorded[electrode] || (is_ear && faults[electrode] == TW_ARTIFACT_FLAT))
            continue;
        if (!faults[electrode] && (has_pop(epoch, electrode) || has_glitch(epoch, electrode) ||
                                   is_loose(epoch, electrode, range_uv)))
            faults[electrode] = TW_ARTIFACT_POP;
        found->segment.artifacts |= faults[electrode];
        found->faulty_ear |= is_ear && faults[electrode];
        if (faults[electrode])
            found->segment.spoiled |=
                is_ear ? tw_lateral_side(tw_electrode_side(electrode)) & epoch->scalp->electrodes
                       : TW_ELECTRODE_BIT(electrode);
    }
}

static double power_between(const double *power, gsize n_bins, double from_hz, double to_hz)
{
    double sum = 0;
    for (gsize bin = lround(from_hz / TW_BIN_HZ); bin < MIN(n_bins, (gsize)lround(to_hz / TW_BIN_HZ)); bin++)
        sum += power[bin];
    return sum;
}

static void inspect_noise(const double *power, gsize n_bins, TwElectrode electrode, TwInspection *found)
{
    double low_uv2 = power_between(power, n_bins, 32, 48);
    double muscle_uv2 = low_uv2 + power_between(power, n_bins, 52, 58) + power_between(power, n_bins, 62, 90);
    double mains_uv2 = MAX(power_between(power, n_bins, 49, 51), power_between(power, n_bins, 59, 61));
    if (sqrt(muscle_uv2) >= MUSCLE_RMS_UV &&
        low_uv2 >= MUSCLE_TO_BETA * power_between(power, n_bins, 14, 30)) {
        found->segment.artifacts |= TW_ARTIFACT_MUSCLE;
        found->segment.noisy |= TW_ELECTRODE_BIT(electrode);
        if (sqrt(muscle_uv2) >= TENSE_RMS_UV)
            found->tense |= TW_ELECTRODE_BIT(electrode);
    }
    if (sqrt(mains_uv2) >= MAINS_RMS_UV && mains_uv2 > muscle_uv2)
        found->segment.artifacts |= TW_ARTIFACT_MAINS;
}

static void inspect_spectra(const TwEpoch *epoch, TwInspection *found)
{
    g_autoptr(TwPeriodogram) periodogram = tw_periodogram_new(epoch->count);
    gsize n_bins = tw_periodogram_bins(periodogram);
    g_autofree double *power = g_new(double, n_bins);
    double alpha_uv2 = 0, slow_uv2 = 0;
    guint n_occipital = 0;
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        if (!epoch->values[electrode])
            continue;
        tw_periodogram_run(periodogram, epoch->values[electrode], power);
        inspect_noise(power, n_bins, electrode, found);
        if (TW_ELECTRODE_BIT(electrode) & TW_PAIR_SET(TW_O1) & ~found->segment.spoiled) {
            alpha_uv2 += power_between(power, n_bins, 7.6, 13.2);
            slow_uv2 += power_between(power, n_bins, 1, 7.6);
            n_occipital++;
        }
    }
    if (n_occipital) {
        found->alpha_uv2 = alpha_uv2 / n_occipital;
        found->slow_uv2 = slow_uv2 / n_occipital;
    }
}

/* Large swings alone may be disease: they are movement only with muscle, or beyond what a brain gives. */
static gboolean has_movement(const TwInspection *found, const float *range_uv)
{
    guint n_straining = 0, n_impossible = 0;
    for (TwElectrode electrode = TW_F3; electrode < TW_N_LATERAL; electrode++) {
        n_straining += range_uv[electrode] >= MOVEMENT_RANGE_UV && found->tense & TW_ELECTRODE_BIT(electrode);
        n_impossible += range_uv[electrode] >= IMPOSSIBLE_RANGE_UV;
    }
    return n_straining >= 3 || n_impossible >= 2;
}

TwInspection tw_epoch_inspect(const TwEpoch *epoch)
{
    TwInspection found = {.segment.start_s = epoch->start_s, .alpha_uv2 = NAN, .slow_uv2 = NAN};
    if (!epoch->whole) {
        found.segment.artifacts = TW_ARTIFACT_GAP;
        found.segment.spoiled = epoch->scalp->electrodes;
        return found;
    }
    float range_uv[TW_N_ELECTRODES] = {0};
    inspect_contacts(epoch, &found, range_uv);
    inspect_spectra(epoch, &found);
    if (has_movement(&found, range_uv))
        found.segment.artifacts |= TW_ARTIFACT_MOVEMENT;
    if (tw_reference_is_noisy(epoch, found.segment.spoiled))
        found.segment.artifacts |= TW_ARTIFACT_REFERENCE;
    found.segment.artifacts |= tw_ocular_find(epoch, found.segment.spoiled);
    return found;
}
