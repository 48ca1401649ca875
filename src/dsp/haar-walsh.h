/* Haar-Walsh wavelet packets of a signal of 2^depth values, and the best orthonormal basis among them. */
#pragma once

#include <glib.h>

/* Packets are numbered level * length + band * (length >> level) + position, for levels 0 to `depth`. One of
 * level L covers the 2^L values from position * 2^L; band 0 is their sum. */
#define TW_WALSH_N_PACKETS(depth) (((depth) + 1u) << (depth))

void tw_walsh_packets(const float *values, guint depth, float *coefficients);
double tw_walsh_packet(const float *values, guint depth, guint packet); /* one of them */

/* The values that a packet covers. */
void tw_walsh_support(guint depth, guint packet, guint *first, guint *count);

/* The 2^depth packets of the basis with the greatest sum of `merits`, over every tiling of the time-frequency
 * plane by dyadic tiles (Thiele and Villemoes, 1996), which are far more than the usual tree's. */
void tw_walsh_best_basis(const double *merits, guint depth, guint *packets);
