#include "dsp/fir.h"

#include "dsp/lanes.h"
#include "runtime/runtime.h"

#include <math.h>

#define UNROLL 4

void tw_fir_lowpass(float *kernel, int reach, double cutoff)
{
    double sum = 0;
    for (int i = 0; i <= reach; i++) {
        double sinc = i ? sin(2 * G_PI * cutoff * i) / (G_PI * i) : 2 * cutoff;
        kernel[i] = (float)(sinc * (0.54 + 0.46 * cos(G_PI * i / reach)));
        sum += (i ? 2.0 : 1.0) * kernel[i];
    }
    for (int i = 0; i <= reach; i++)
        kernel[i] = (float)(kernel[i] / sum);
}

TW_VECTORIZED void tw_fir_run(const float *kernel, int reach, int step, const float *in, float *out,
                              gsize count)
{
    const gsize chunk = (gsize)UNROLL * TW_LANES;
    gsize i = 0;
    for (; i + chunk <= count; i += chunk) {
        TwLanes sums[UNROLL];
        for (int u = 0; u < UNROLL; u++)
            sums[u] = kernel[0] * ((const TwLanes *)(in + i))[u];
        for (gssize tap = 1; tap <= reach; tap++) {
            const TwLanes *before = (const TwLanes *)(in + i - tap * step),
                          *after = (const TwLanes *)(in + i + tap * step);
            for (int u = 0; u < UNROLL; u++)
                sums[u] += kernel[tap] * (before[u] + after[u]);
        }
        for (int u = 0; u < UNROLL; u++)
            ((TwLanes *)(out + i))[u] = sums[u];
    }
    for (; i < count; i++) {
        const float *centre = in + i;
        out[i] = kernel[0] * *centre;
        for (gssize tap = 1; tap <= reach; tap++)
            out[i] += kernel[tap] * (centre[-tap * step] + centre[tap * step]);
    }
}

void tw_fir_mirror(float *values, int count, int pad)
{
    for (int i = 0; i < pad; i++) {
        values[-1 - i] = values[tw_fir_mirrored(-1 - i, count)];
        values[count + i] = values[tw_fir_mirrored(count + i, count)];
    }
}

TW_VECTORIZED float tw_dot(const float *a, const float *b, gsize count)
{
    const gsize chunk = (gsize)UNROLL * TW_LANES;
    TwLanes sums[UNROLL] = {0};
    gsize i = 0;
    for (; i + chunk <= count; i += chunk)
        for (int u = 0; u < UNROLL; u++)
            sums[u] += ((const TwLanes *)(a + i))[u] * ((const TwLanes *)(b + i))[u];
    TwLanes all = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    for (; i + TW_LANES <= count; i += TW_LANES)
        all += *(const TwLanes *)(a + i) * *(const TwLanes *)(b + i);
    float sum = TW_LANES_SUM(all);
    for (; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

TW_VECTORIZED void tw_add_scaled(float *restrict sum, const float *restrict values, float weight, gsize count)
{
    for (gsize i = 0; i < count; i++)
        sum[i] += weight * values[i];
}
