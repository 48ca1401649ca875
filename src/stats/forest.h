/* Breiman's random forest for two classes: each tree is grown to purity on a bootstrap sample, by the Gini
 * index over the square root of the number of features at each node. */
#pragma once

#include "formats/json.h"
#include "runtime/progress.h"

#define TW_FOREST_MAX_ROWS (1u << 20)
#define TW_FOREST_MAX_TREES 1000

typedef struct {
    guint feature;
    float threshold; /* a greater value goes right; in a leaf, its vote from 0 to 1 */
    guint left;      /* the right child follows it; 0 in a leaf */
} TwTreeNode;

typedef struct {
    guint width;
    GPtrArray *trees; /* each a GArray of TwTreeNode, children after their parent */
} TwForest;

/* `rows` are finite. The result depends on the seed, and not on the number of cores. */
TwForest *tw_forest_grow(const float *rows, const gboolean *positive, gsize count, guint width, guint n_trees,
                         guint32 seed, const TwProgress *progress, GError **error);

TwForest *tw_forest_new(guint width); /* without trees */
void tw_forest_free(TwForest *forest);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwForest, tw_forest_free)

/* The share of trees that vote positive. */
double tw_forest_vote(const TwForest *forest, const float *row);

/* As the member "trees". */
void tw_forest_write(const TwForest *forest, JsonBuilder *json);
TwForest *tw_forest_read(JsonObject *object, guint width, GError **error);
