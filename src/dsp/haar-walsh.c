#include "dsp/haar-walsh.h"

#include <math.h>

void tw_walsh_packets(const float *values, guint depth, float *coefficients)
{
    const float scale = (float)(1 / G_SQRT2);
    guint length = 1u << depth;
    memcpy(coefficients, values, length * sizeof *values);
    for (guint level = 0; level < depth; level++) {
        guint half = length >> (level + 1);
        for (guint band = 0; band < 1u << level; band++) {
            const float *from = coefficients + level * length + band * 2 * half;
            float *to = coefficients + (level + 1) * length + band * 2 * half;
            for (guint i = 0; i < half; i++) {
                to[i] = (from[2 * i] + from[2 * i + 1]) * scale;
                to[half + i] = (from[2 * i] - from[2 * i + 1]) * scale;
            }
        }
    }
}

void tw_walsh_support(guint depth, guint packet, guint *first, guint *count)
{
    guint level = packet >> depth;
    *count = 1u << level;
    *first = (packet & ((1u << (depth - level)) - 1)) << level;
}

double tw_walsh_packet(const float *values, guint depth, guint packet)
{
    guint first, count, level = packet >> depth;
    guint band = (packet & ((1u << depth) - 1)) >> (depth - level);
    tw_walsh_support(depth, packet, &first, &count);
    /* The band's highest bit is the first split, which tells neighbouring values apart. */
    guint differences = 0;
    for (guint split = 0; split < level; split++)
        differences |= (band >> (level - 1 - split) & 1) << split;
    double sum = 0;
    for (guint i = 0; i < count; i++)
        sum += __builtin_parity(i & differences) ? -values[first + i] : values[first + i];
    return sum / sqrt(count);
}

/* 2^size adjacent packets of one band. Halving it in time or in frequency gives two of the next smaller size.
 */
typedef struct {
    guint size, level, band, position;
} Block;

static gsize index_of(Block block, guint depth)
{
    guint within = (block.band << (depth - block.level - block.size)) + block.position;
    return (gsize)block.size * TW_WALSH_N_PACKETS(depth) + (block.level << depth) + within;
}

static Block half_of(Block block, gboolean in_time, guint which)
{
    if (in_time)
        return (Block){block.size - 1, block.level, block.band, 2 * block.position + which};
    return (Block){block.size - 1, block.level + 1, 2 * block.band + which, block.position};
}

static double merit_of_halves(const double *best, guint depth, Block block, gboolean in_time)
{
    return best[index_of(half_of(block, in_time, 0), depth)] +
           best[index_of(half_of(block, in_time, 1), depth)];
}

static guint *collect(const double *best, guint depth, Block block, guint *packets)
{
    if (block.size == 0) {
        *packets = index_of(block, depth);
        return packets + 1;
    }
    gboolean in_time = merit_of_halves(best, depth, block, TRUE) > merit_of_halves(best, depth, block, FALSE);
    packets = collect(best, depth, half_of(block, in_time, 0), packets);
    return collect(best, depth, half_of(block, in_time, 1), packets);
}

void tw_walsh_best_basis(const double *merits, guint depth, guint *packets)
{
    g_autofree double *best = g_new(double, (depth + 1) * TW_WALSH_N_PACKETS(depth));
    memcpy(best, merits, TW_WALSH_N_PACKETS(depth) * sizeof *best);
    for (guint size = 1; size <= depth; size++) {
        for (guint level = 0; level + size <= depth; level++) {
            guint n_positions = 1u << (depth - level - size);
            for (guint i = 0; i < 1u << (depth - size); i++) {
                Block block = {size, level, i / n_positions, i % n_positions};
                best[index_of(block, depth)] = fmax(merit_of_halves(best, depth, block, TRUE),
                                                    merit_of_halves(best, depth, block, FALSE));
            }
        }
    }
    collect(best, depth, (Block){.size = depth}, packets);
}
