/* Symmetric FIR filters, which shift no phase. A kernel holds the centre tap and the `reach` taps of one
 * side. */
#pragma once

#include <glib.h>

/* A Hamming-windowed sinc that passes a constant unchanged. `cutoff` is in cycles a sample. */
void tw_fir_lowpass(float *kernel, int reach, double cutoff);

/* Taps lie `step` values apart, so `in` is read from -reach * step to `count` + reach * step. With a step of
 * TW_LANES it filters that many interleaved signals. */
void tw_fir_run(const float *kernel, int reach, int step, const float *in, float *out, gsize count);

/* The index, below `count`, that `index` stands for when a signal is mirrored about both ends: 1 0 | 0 1 2.
 */
static inline int tw_fir_mirrored(int index, int count)
{
    while (index < 0 || index >= count)
        index = index < 0 ? -1 - index : 2 * count - 1 - index;
    return index;
}

/* Fills the `pad` values before and after a signal with its mirror image. */
void tw_fir_mirror(float *values, int count, int pad);

float tw_dot(const float *a, const float *b, gsize count);
void tw_add_scaled(float *restrict sum, const float *restrict values, float weight, gsize count);
