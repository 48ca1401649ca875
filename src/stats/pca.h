/* Principal components of a few long rows, from the eigenvectors of their Gram matrix. */
#pragma once

#include <glib.h>

typedef struct {
    guint n_components;
    gsize count, width;
    float *axes;        /* a unit vector of `width` values for each component, the greatest first */
    double *variances;  /* along each axis, divided by count - 1 */
    double *row_shares; /* `count` for each component: its axis as a weighted sum of the rows */
} TwPca;

/* `rows` are already centred. Gives fewer than `wanted` components when the rows span fewer dimensions. */
TwPca *tw_pca_fit(const float *rows, gsize count, gsize width, guint wanted);
void tw_pca_free(TwPca *pca);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwPca, tw_pca_free)

/* Writes `n_axes` scores for each of `count` centred rows. */
void tw_pca_project(const float *axes, guint n_axes, const float *rows, gsize count, gsize width,
                    float *scores);
