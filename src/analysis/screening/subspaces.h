/* Class-wise PCA: supervectors are scaled, and projected on the principal axes of each class in turn. */
#pragma once

#include "analysis/screening/examples.h"

typedef struct {
    gsize width;
    guint dimensions;        /* for each class */
    float *offsets, *scales; /* for each of a frame's values */
    float *axes;             /* the negative class's, then the positive's */
} TwSubspaces;

/* `scores` gets, newly allocated, 2 * dimensions values for each example. */
TwSubspaces *tw_subspaces_fit(const TwExamples *examples, guint wanted, float **scores);
void tw_subspaces_free(TwSubspaces *subspaces);

float *tw_subspaces_project(const TwSubspaces *subspaces, const float *row); /* newly allocated */

void tw_subspaces_write(const TwSubspaces *subspaces, JsonBuilder *json);
TwSubspaces *tw_subspaces_read(JsonObject *object, gsize width, guint max_dimensions, GError **error);
