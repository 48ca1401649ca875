#include "analysis/segments/reference.h"

#include "analysis/organization/bands.h"

#define UNIFORM_POWER 0.3 /* of an electrode's, in its difference from the far one; usually 1 to 2 */
#define BINS_PER_HZ 5
#define TO_HZ 8
#define LEAST_UNIFORM_HZ 5
#define LEAST_OWN_UV2                                                                                        \
    2.0 /* with less the electrodes are copies, and nothing is left without what they share */

static gboolean pair_agrees(const TwEpoch *epoch, TwElectrode front, TwElectrode back)
{
    g_autoptr(TwPeriodogram) periodogram = tw_periodogram_new(epoch->count);
    g_autofree float *across = g_new(float, epoch->count);
    for (gsize i = 0; i < epoch->count; i++)
        across[i] = epoch->values[front][i] - epoch->values[back][i];
    double across_uv2[TW_N_BINS], back_uv2[TW_N_BINS];
    tw_segment_spectrum(periodogram, across, across_uv2);
    tw_segment_spectrum(periodogram, epoch->values[back], back_uv2);
    guint n_uniform = 0;
    for (guint hz = 1; hz < TO_HZ; hz++) {
        TwBins bins = {hz * BINS_PER_HZ, (hz + 1) * BINS_PER_HZ - 1};
        n_uniform += tw_bins_power(across_uv2, bins) < UNIFORM_POWER * tw_bins_power(back_uv2, bins);
    }
    return n_uniform >= LEAST_UNIFORM_HZ &&
           tw_bins_power(across_uv2, (TwBins){BINS_PER_HZ, TO_HZ * BINS_PER_HZ}) >= LEAST_OWN_UV2;
}

gboolean tw_reference_is_noisy(const TwEpoch *epoch, TwElectrodeSet spoiled)
{
    static const TwElectrode diagonals[][2] = {{TW_F3, TW_T6}, {TW_F4, TW_T5}};
    TwElectrodeSet good = epoch->scalp->electrodes & ~spoiled;
    gboolean noisy = FALSE;
    for (guint i = 0; i < G_N_ELEMENTS(diagonals); i++) {
        if (~good & (TW_ELECTRODE_BIT(diagonals[i][0]) | TW_ELECTRODE_BIT(diagonals[i][1])))
            continue;
        noisy = pair_agrees(epoch, diagonals[i][0], diagonals[i][1]);
        if (!noisy)
            break;
    }
    return noisy;
}

gboolean tw_reference_replace(TwEpoch *epoch, TwElectrodeSet spoiled)
{
    TwElectrodeSet near = (TW_PAIR_SET(TW_F7) | TW_PAIR_SET(TW_T3)) & epoch->scalp->electrodes & ~spoiled;
    near &= tw_lateral_mirror(near);
    guint n_near = tw_electrode_count(near);
    for (gsize i = 0; near && i < epoch->count; i++) {
        float mean = 0;
        for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
            if (near & TW_ELECTRODE_BIT(electrode))
                mean += epoch->values[electrode][i] / n_near;
        for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
            if (epoch->values[electrode])
                epoch->values[electrode][i] -= mean;
    }
    return near != 0;
}
