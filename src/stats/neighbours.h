/* Nearest neighbours of two classes, each under the Mahalanobis distance of its own points. */
#pragma once

#include <glib.h>

typedef struct TwCloud TwCloud;

/* One class's points, which are copied. Their covariance is moved towards a sphere by `shrinkage`, below 1,
 * and scaled to a determinant of 1: otherwise the more scattered class would be nearer to everything. */
TwCloud *tw_cloud_new(const float *points, gsize count, guint width, double shrinkage);
void tw_cloud_free(TwCloud *cloud);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwCloud, tw_cloud_free)

/* The share of the `k` nearest points that belong to clouds[1].
 * Points tied for the last place share it. */
double tw_neighbours_vote(TwCloud *const clouds[2], const float *query, guint k);
