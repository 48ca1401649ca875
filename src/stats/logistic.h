/* Logistic regression under an elastic-net penalty, with bounds on the weights. */
#pragma once

#include <glib.h>

typedef enum { TW_WEIGHT_FREE, TW_WEIGHT_NOT_NEGATIVE, TW_WEIGHT_ZERO } TwWeightBound;

typedef struct {
    const double *rows;
    const gboolean *positive; /* both classes occur; they count equally, whatever their sizes */
    gsize count;
    guint width;
    const TwWeightBound *bounds; /* for each column; NULL leaves all free */
    double lasso_share;
} TwLogisticProblem;

/* Minimises the mean log loss + penalty * (lasso_share * sum|w| + (1 - lasso_share) * sum(w²) / 2).
 * `weights` holds `width` values and then the intercept, and is also where the search starts. */
void tw_logistic_fit(const TwLogisticProblem *problem, double penalty, double *weights);

double tw_logistic_odds(const double *weights, const double *row, guint width); /* log odds */
double tw_logistic(double log_odds);                                            /* the probability */
double tw_log_loss(double log_odds, gboolean positive);
