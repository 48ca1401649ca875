/* The part of a dataset that one fit may see. */
#pragma once

#include "analysis/screening/dataset.h"
#include "analysis/screening/levels.h"

#define TW_SCREEN_FOLDS 5

typedef struct {
    const TwDataset *dataset;
    guint count;
    guint *items; /* in the dataset */
    gboolean *positive;
    guint *subjects;
    /* The group that norms are taken from: the healthy, or for want of them the negative class. Below the top
     * of the tree they are none of `items`. */
    guint n_normals;
    guint *normals;
} TwExamples;

TwExamples *tw_examples_new(const TwDataset *dataset, const TwLevel *level);
void tw_examples_free(TwExamples *examples);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwExamples, tw_examples_free)

static inline const float *tw_examples_row(const TwExamples *examples, guint index)
{
    return tw_dataset_row(examples->dataset, examples->items[index]);
}

guint tw_examples_count_class(const TwExamples *examples, gboolean positive);
guint tw_examples_count_subjects(const TwExamples *examples, gboolean positive);

/* Each example's fold, by subject. `n_folds` comes in as the most wanted. NULL when the subjects are so few
 * that some fold would leave under two recordings of a class to train on. */
guint *tw_examples_folds(const TwExamples *examples, guint *n_folds, guint32 seed);

/* What is left for training without the subjects of one fold, who leave the normal group too. */
TwExamples *tw_examples_without(const TwExamples *examples, const guint *folds, guint fold);
