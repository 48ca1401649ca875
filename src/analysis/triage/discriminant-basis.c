#include "analysis/triage/discriminant-basis.h"

#include "dsp/haar-walsh.h"
#include "runtime/runtime.h"
#include "stats/descriptive.h"

#include <math.h>

/* Each class's density on a packet is a smoothed histogram over the mean ± 3.5 SD of both. */
#define N_CELLS 32
#define CELLS_PER_SD (N_CELLS / 7.0)
#define LEAST_OVERLAP 1e-3

typedef struct {
    gsize n_packets;
    float *means, *scales;
    float (*cells)[2][N_CELLS];
} Densities;

static void fit_ranges(Densities *densities, const float *signals, gsize count, guint depth,
                       float *coefficients)
{
    g_autofree double *sums = g_new0(double, densities->n_packets);
    g_autofree double *squares = g_new0(double, densities->n_packets);
    for (gsize i = 0; i < count; i++) {
        tw_walsh_packets(signals + (i << depth), depth, coefficients);
        for (gsize p = 0; p < densities->n_packets; p++) {
            sums[p] += coefficients[p];
            squares[p] += (double)coefficients[p] * coefficients[p];
        }
    }
    for (gsize p = 0; p < densities->n_packets; p++) {
        double mean = sums[p] / count, variance = squares[p] / count - mean * mean;
        densities->means[p] = mean;
        densities->scales[p] = variance > 1e-10 ? CELLS_PER_SD / sqrt(variance) : 0;
    }
}

static void add_signal(Densities *densities, const float *coefficients, guint side)
{
    for (gsize p = 0; p < densities->n_packets; p++) {
        float place = (coefficients[p] - densities->means[p]) * densities->scales[p] + N_CELLS / 2.0f;
        densities->cells[p][side][(int)CLAMP(place, 0, N_CELLS - 1)]++;
    }
}

/* The squared Bhattacharyya distance. Unsquared, its sum over a basis is much the same for every basis;
 * squared, it is greatest where a few packets hold all the difference. */
TW_VECTORIZED static double merit_of(float cells[2][N_CELLS], float kernel[2 * N_CELLS])
{
    float smooth[2][N_CELLS] = {{0}}, totals[2] = {0}, overlap = 0;
    for (guint side = 0; side < 2; side++) {
        for (guint from = 0; from < N_CELLS; from++) {
            const float *around = kernel + N_CELLS - from;
            for (guint to = 0; to < N_CELLS; to++)
                smooth[side][to] += cells[side][from] * around[to];
        }
    }
    for (guint cell = 0; cell < N_CELLS; cell++) {
        totals[0] += smooth[0][cell];
        totals[1] += smooth[1][cell];
        overlap += sqrtf(smooth[0][cell] * smooth[1][cell]);
    }
    double distance = log(fmax(overlap / sqrt((double)totals[0] * totals[1]), LEAST_OVERLAP));
    return distance * distance;
}

/* Gaussian, as wide as Silverman's rule makes it for the smaller class. Its far tail is cut, to keep
 * subnormal numbers out of the sums. */
static void make_kernel(float kernel[2 * N_CELLS], gsize smaller)
{
    double width = 1.06 * pow(smaller, -0.2) * CELLS_PER_SD;
    for (int i = 0; i < 2 * N_CELLS; i++) {
        double distance = abs(i - N_CELLS) / width;
        kernel[i] = distance < 5 ? exp(-distance * distance / 2) : 0;
    }
}

void tw_discriminant_basis(const float *signals, const gboolean *positive, gsize count, guint depth,
                           guint n_wanted, guint *packets)
{
    gsize n_packets = TW_WALSH_N_PACKETS(depth), length = 1u << depth, n_positive = 0;
    g_autofree float *memory = g_new0(float, n_packets *(3 + 2 * N_CELLS));
    float *coefficients = memory, kernel[2 * N_CELLS];
    Densities densities = {n_packets, memory + n_packets, memory + 2 * n_packets,
                           (void *)(memory + 3 * n_packets)};
    fit_ranges(&densities, signals, count, depth, coefficients);
    for (gsize i = 0; i < count; i++) {
        tw_walsh_packets(signals + i * length, depth, coefficients);
        add_signal(&densities, coefficients, positive[i] != FALSE);
        n_positive += positive[i] != FALSE;
    }
    make_kernel(kernel, MIN(n_positive, count - n_positive));
    g_autofree double *merits = g_new(double, n_packets);
    for (gsize p = 0; p < n_packets; p++)
        merits[p] = merit_of(densities.cells[p], kernel);

    g_autofree guint *basis = g_new(guint, length);
    g_autofree double *basis_merits = g_new(double, length);
    tw_walsh_best_basis(merits, depth, basis);
    for (gsize i = 0; i < length; i++)
        basis_merits[i] = -merits[basis[i]];
    g_autofree guint *order = tw_sort_order(basis_merits, length);
    for (guint i = 0; i < n_wanted; i++)
        packets[i] = basis[order[i]];
}
