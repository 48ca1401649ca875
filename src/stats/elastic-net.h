/* The elastic net by coordinate descent (Friedman, Hastie and Tibshirani, 2010). On standardised columns it
 * minimises |y - Xw|^2 / 2n + penalty * (mixing * |w|_1 + (1 - mixing) * |w|^2 / 2), as scikit-learn does. */
#pragma once

#include "runtime/progress.h"
#include "stats/sample.h"

typedef struct TwElasticNet TwElasticNet;

/* Standardises a copy of the sample. A constant column keeps a weight of 0. */
TwElasticNet *tw_elastic_net_new(const TwSample *sample);
void tw_elastic_net_free(TwElasticNet *net);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwElasticNet, tw_elastic_net_free)

/* The least penalty at which every weight is 0. `mixing` is above 0. */
double tw_elastic_net_top_penalty(const TwElasticNet *net, double mixing);

/* Starts from the last solution, so a falling series of penalties is quick. It stops when no weight moves by
 * more than `tolerance` standard deviations of the target. Returns how many weights are not 0. */
guint tw_elastic_net_solve(TwElasticNet *net, double penalty, double mixing, double tolerance);

const double *tw_elastic_net_weights(const TwElasticNet *net); /* for each standard deviation of a column */
double tw_elastic_net_predict(const TwElasticNet *net, const float *row);

/* Chooses mixing and penalty by grouped cross-validation, among those that keep at most `most` columns, and
 * returns the net solved for them. */
TwElasticNet *tw_elastic_net_tune(const TwSample *sample, guint most, guint32 seed, double *mixing,
                                  const TwProgress *progress, GError **error);
