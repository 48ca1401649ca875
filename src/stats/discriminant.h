/* Fisher's linear discriminant on a few columns of a wide table, and the stepwise choice of those columns. */
#pragma once

#include <glib.h>

#define TW_DISCRIMINANT_MAX_FEATURES 40

/* Two classes' rows, summarised. */
typedef struct TwScatter TwScatter;

/* Each class needs a row. See tw_whitening_new() for `shrinkage`. */
TwScatter *tw_scatter_new(const float *rows, const gboolean *positive, gsize count, guint width,
                          double shrinkage);
void tw_scatter_free(TwScatter *scatter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwScatter, tw_scatter_free)

typedef struct {
    guint n_features;
    guint features[TW_DISCRIMINANT_MAX_FEATURES];
    double weights[TW_DISCRIMINANT_MAX_FEATURES];
    double midpoints[TW_DISCRIMINANT_MAX_FEATURES]; /* between the class means */
    double separation;                              /* their Mahalanobis distance */
} TwDiscriminant;

/* Sets all else from `features`. */
void tw_discriminant_fit(TwDiscriminant *discriminant, const TwScatter *scatter);

/* Adds up to `n_more` features, each the one that most widens the separation, and fits. It picks among the
 * columns that `available` marks, and unmarks those picked. */
void tw_discriminant_extend(TwDiscriminant *discriminant, const TwScatter *scatter, gboolean *available,
                            guint n_more);

/* Drops the one among the first `n_droppable` features whose loss narrows the separation least, and fits. */
void tw_discriminant_drop(TwDiscriminant *discriminant, const TwScatter *scatter, guint n_droppable);

/* The log odds of the positive class, at equal priors. */
double tw_discriminant_score(const TwDiscriminant *discriminant, const float *row);
