#include "stats/neighbours.h"

#include "stats/mahalanobis.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define LEAST_RADIUS 1e-6

struct TwCloud {
    gsize count;
    guint width;
    double *mean, *whitening;
    double *white; /* the points, whitened */
};

/* `deviations` has room for `width` more rows of zeros, which add the sphere to the covariance. */
static double *unit_volume_whitening(double *deviations, gsize count, guint width, double shrinkage)
{
    double squares = 0, log_volume = 0;
    for (gsize i = 0; i < count * width; i++)
        squares += deviations[i] * deviations[i];
    for (guint j = 0; j < width; j++)
        deviations[(count + j) * width + j] =
            sqrt(squares / width * shrinkage / (1 - shrinkage)) + LEAST_RADIUS;
    double *whitening = tw_whitening_new(deviations, count + width, width, 1, 0);
    for (guint j = 0; j < width; j++)
        log_volume += log(whitening[j * width + j]);
    for (gsize i = 0; i < (gsize)width * width; i++)
        whitening[i] *= exp(-log_volume / width);
    return whitening;
}

TwCloud *tw_cloud_new(const float *points, gsize count, guint width, double shrinkage)
{
    TwCloud *cloud = g_new(TwCloud, 1);
    *cloud = (TwCloud){count, width, g_new0(double, width), NULL, g_new(double, count *width)};
    g_autofree double *deviations = g_new0(double, (count + width) * width);
    for (gsize i = 0; i < count * width; i++)
        cloud->mean[i % width] += (double)points[i] / count;
    for (gsize i = 0; i < count * width; i++)
        deviations[i] = points[i] - cloud->mean[i % width];
    cloud->whitening = unit_volume_whitening(deviations, count, width, shrinkage);
    for (gsize i = 0; i < count; i++)
        tw_whiten(cloud->whitening, width, deviations + i * width, cloud->white + i * width);
    return cloud;
}

void tw_cloud_free(TwCloud *cloud)
{
    if (!cloud)
        return;
    g_free(cloud->mean);
    g_free(cloud->whitening);
    g_free(cloud->white);
    g_free(cloud);
}

static void squared_distances(const TwCloud *cloud, const float *query, double *distances)
{
    g_autofree double *deviation = g_new(double, cloud->width);
    g_autofree double *white = g_new(double, cloud->width);
    for (guint j = 0; j < cloud->width; j++)
        deviation[j] = query[j] - cloud->mean[j];
    tw_whiten(cloud->whitening, cloud->width, deviation, white);
    for (gsize i = 0; i < cloud->count; i++) {
        const double *point = cloud->white + i * cloud->width;
        double sum = 0;
        for (guint j = 0; j < cloud->width; j++)
            sum += (white[j] - point[j]) * (white[j] - point[j]);
        distances[i] = sum < G_MAXDOUBLE ? sum : G_MAXDOUBLE;
    }
}

double tw_neighbours_vote(TwCloud *const clouds[2], const float *query, guint k)
{
    gsize n_first = clouds[0]->count, count = n_first + clouds[1]->count;
    g_autofree double *distances = g_new(double, count);
    squared_distances(clouds[0], query, distances);
    squared_distances(clouds[1], query, distances + n_first);

    k = CLAMP(k, 1, count);
    g_autofree double *shuffled = g_memdup2(distances, count * sizeof *distances);
    double last = gsl_stats_select(shuffled, 1, count, k - 1);
    double nearer[2] = {0}, tied[2] = {0};
    for (gsize i = 0; i < count; i++) {
        nearer[i >= n_first] += distances[i] < last;
        tied[i >= n_first] += distances[i] == last;
    }
    return (nearer[1] + (k - nearer[0] - nearer[1]) * tied[1] / (tied[0] + tied[1])) / k;
}
