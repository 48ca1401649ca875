/* Labelled recordings, each measured as one row of numbers. */
#pragma once

#include "analysis/screening/labels.h"
#include "analysis/screening/recipe.h"
#include "runtime/progress.h"

#define TW_DATASET_MAX_VALUES ((gsize)1 << 29) /* 33,000 recordings of 60 s for the cepstral methods */

typedef struct {
    guint count;
    gsize width;
    float *rows;
    TwLabelled *items;
    GPtrArray *refused; /* a sentence, with name and reason, for each recording that was left out */
} TwDataset;

/* Room for `count` rows, with zeroed items that the dataset will own. */
TwDataset *tw_dataset_new(guint count, gsize width);
void tw_dataset_free(TwDataset *dataset);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwDataset, tw_dataset_free)

/* Measures on all cores. A recording that cannot be used is left out, with a warning; only if none is left is
 * that an error. */
TwDataset *tw_dataset_measure(const TwLabels *labels, const TwRecipe *recipe, GPtrArray *warnings,
                              const TwProgress *progress, GError **error);

static inline float *tw_dataset_row(const TwDataset *dataset, guint item)
{
    return dataset->rows + item * dataset->width;
}
