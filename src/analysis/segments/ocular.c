/* The eye is a dipole just under the frontal poles. Moved up or down, its field falls by more than half from
 * Fp to F, which that of the cortex seldom does; moved sideways, it has opposite signs at F7 and F8. */
#include "analysis/segments/ocular.h"

#include "analysis/segments/segment.h"
#include "dsp/filter.h"

#include <math.h>

#define SLOW_FROM_HZ 0.3
#define SLOW_TO_HZ 7.0
#define AROUND_PEAK_S 0.3
#define VERTICAL_UV 22.0    /* from Fp to F */
#define HORIZONTAL_UV 35.0  /* from F7 to F8 */
#define TIMES_POSTERIOR 4.0 /* the peak, over the RMS of the slow waves at the back */
#define STEEP_FALL 0.55     /* the most that F shows of what Fp does */
#define BLINK_WIDTH_S 0.4   /* at half its height */

typedef struct {
    const TwEpoch *epoch;
    TwElectrodeSet good;
    float *ground; /* the mean of the centro-parietal electrodes, so that the reference does not matter */
} Field;

typedef struct {
    gsize from, to, peak;
} Window;

static void keep_slow(const TwEpoch *epoch, float *values)
{
    TwFilter filter = {0};
    tw_filter_add_highpass(&filter, SLOW_FROM_HZ, 1, epoch->rate_hz);
    tw_filter_add_lowpass(&filter, SLOW_TO_HZ, 2, epoch->rate_hz);
    tw_filter_run_zero_phase(&filter, values, epoch->count);
}

/* The slow part of the mean of some electrodes, against the ground. NULL when none of them is good. */
static float *slow_mean(const Field *field, TwElectrodeSet electrodes)
{
    const TwEpoch *epoch = field->epoch;
    guint n_electrodes = tw_electrode_count(electrodes & field->good);
    if (n_electrodes == 0)
        return NULL;
    float *mean = g_new0(float, epoch->count);
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        if (electrodes & field->good & TW_ELECTRODE_BIT(electrode))
            for (gsize i = 0; i < epoch->count; i++)
                mean[i] += epoch->values[electrode][i] / n_electrodes;
    keep_slow(epoch, mean);
    for (gsize i = 0; field->ground && i < epoch->count; i++)
        mean[i] -= field->ground[i];
    return mean;
}

static float *difference(const float *a, const float *b, gsize count)
{
    float *values = g_new(float, count);
    for (gsize i = 0; i < count; i++)
        values[i] = a[i] - b[i];
    return values;
}

static Window around_peak(const TwEpoch *epoch, const float *values)
{
    gsize peak = 0, reach = AROUND_PEAK_S * epoch->rate_hz;
    for (gsize i = 0; i < epoch->count; i++)
        if (fabsf(values[i]) > fabsf(values[peak]))
            peak = i;
    return (Window){peak - MIN(peak, reach), MIN(peak + reach, epoch->count), peak};
}

/* How much of `source` there is in `values`, by least squares. */
static double share_of(const float *source, const float *values, Window window)
{
    double product = 0, energy = 0;
    for (gsize i = window.from; i < window.to; i++) {
        product += (double)source[i] * values[i];
        energy += (double)source[i] * source[i];
    }
    return energy > 0 ? product / energy : 0;
}

/* Behind a steep high-pass filter, the dip after a blink is deeper than the blink is high. */
static gboolean is_blink(const TwEpoch *epoch, const float *values, Window window)
{
    gsize peak = window.peak;
    for (gsize i = window.from; i < window.peak; i++)
        if (values[i] > values[peak])
            peak = i;
    gsize from = peak, to = peak;
    while (from > 0 && values[from] > values[peak] / 2)
        from--;
    while (to + 1 < epoch->count && values[to] > values[peak] / 2)
        to++;
    return values[peak] > fabsf(values[window.peak]) / 2 && (to - from) / epoch->rate_hz < BLINK_WIDTH_S;
}

/* Amid large slow waves over the whole head, some wave has the field of the eyes by chance. */
static gboolean stands_out(const Field *field, float peak_uv)
{
    double least_uv2 = INFINITY;
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++) {
        double side_uv2 = 0;
        const TwElectrode behind[] = {TW_O1 + side, TW_T5 + side};
        for (guint i = 0; i < G_N_ELEMENTS(behind); i++) {
            g_autofree float *slow = slow_mean(field, TW_ELECTRODE_BIT(behind[i]));
            for (gsize j = 0; slow && j < field->epoch->count; j++)
                side_uv2 += (double)slow[j] * slow[j] / (2 * field->epoch->count);
        }
        least_uv2 = MIN(least_uv2, side_uv2);
    }
    return fabsf(peak_uv) >= TIMES_POSTERIOR * sqrt(least_uv2);
}

/* Each of these gives the time course of its kind of movement, or NULL when there is none. */
static float *find_vertical(const Field *field, guint *artifacts)
{
    const TwEpoch *epoch = field->epoch;
    g_autofree float *poles = slow_mean(field, TW_PAIR_SET(TW_FP1));
    g_autofree float *frontal =
        slow_mean(field, TW_PAIR_SET(field->good & TW_PAIR_SET(TW_F3) ? TW_F3 : TW_F7));
    if (!poles || !frontal)
        return NULL;
    g_autofree float *fall = difference(poles, frontal, epoch->count);
    Window window = around_peak(epoch, fall);
    if (fabsf(fall[window.peak]) < VERTICAL_UV || fabs(share_of(poles, frontal, window)) > STEEP_FALL)
        return NULL;
    /* Both eyes move together. */
    g_autofree float *left = slow_mean(field, TW_ELECTRODE_BIT(TW_FP1));
    if ((left && fabs(share_of(poles, left, window) - 1) > 0.5) || !stands_out(field, fall[window.peak]))
        return NULL;
    *artifacts |= is_blink(epoch, fall, window) ? TW_ARTIFACT_BLINK : TW_ARTIFACT_EYE_MOVEMENT;
    return g_steal_pointer(&fall);
}

static float *find_horizontal(const Field *field, guint *artifacts)
{
    const TwEpoch *epoch = field->epoch;
    g_autofree float *left = slow_mean(field, TW_ELECTRODE_BIT(TW_F7));
    g_autofree float *right = slow_mean(field, TW_ELECTRODE_BIT(TW_F8));
    if (!left || !right)
        return NULL;
    g_autofree float *across = difference(left, right, epoch->count);
    Window window = around_peak(epoch, across);
    if (fabsf(across[window.peak]) < HORIZONTAL_UV || fabs(share_of(across, left, window) - 0.5) > 0.25 ||
        !stands_out(field, across[window.peak] / 2))
        return NULL;
    /* Slow waves of one hemisphere differ between the sides further back too. */
    for (const TwElectrode *pair = (const TwElectrode[]){TW_F3, TW_T3, TW_T5, TW_NO_ELECTRODE};
         *pair != TW_NO_ELECTRODE; pair++) {
        g_autofree float *one = slow_mean(field, TW_ELECTRODE_BIT(*pair));
        g_autofree float *other = slow_mean(field, TW_ELECTRODE_BIT(*pair + 1));
        if (one && other &&
            fabs(share_of(across, one, window) - share_of(across, other, window)) > STEEP_FALL)
            return NULL;
    }
    *artifacts |= TW_ARTIFACT_EYE_MOVEMENT;
    return g_steal_pointer(&across);
}

typedef float *(*Finder)(const Field *field, guint *artifacts);
static const Finder finders[] = {find_vertical, find_horizontal};

static float *find(const TwEpoch *epoch, TwElectrodeSet spoiled, Finder finder, guint *artifacts)
{
    Field field = {epoch, epoch->scalp->electrodes & ~spoiled};
    g_autofree float *ground = slow_mean(&field, TW_PAIR_SET(TW_C3) | TW_PAIR_SET(TW_P3));
    field.ground = ground;
    return finder(&field, artifacts);
}

guint tw_ocular_find(const TwEpoch *epoch, TwElectrodeSet spoiled)
{
    guint artifacts = 0;
    for (guint i = 0; i < G_N_ELEMENTS(finders); i++)
        g_free(find(epoch, spoiled, finders[i], &artifacts));
    return artifacts;
}

void tw_ocular_remove(TwEpoch *epoch, TwElectrodeSet spoiled)
{
    for (guint kind = 0; kind < G_N_ELEMENTS(finders); kind++) {
        guint artifacts = 0;
        g_autofree float *source = find(epoch, spoiled, finders[kind], &artifacts);
        for (TwElectrode electrode = 0; source && electrode < TW_N_LATERAL; electrode++) {
            float *values = epoch->values[electrode];
            if (!values)
                continue;
            g_autofree float *slow = g_memdup2(values, epoch->count * sizeof *values);
            keep_slow(epoch, slow);
            float share = share_of(source, slow, (Window){0, epoch->count});
            for (gsize i = 0; i < epoch->count; i++)
                values[i] -= share * source[i];
        }
    }
}
