/* Some rows of a table of numbers with a target to predict, and their splits for cross-validation. */
#pragma once

#include <glib.h>

#define TW_INNER_FOLDS 5

/* Everything is borrowed. */
typedef struct {
    const float *values; /* [row * n_columns + column] */
    guint n_columns;
    const double *targets; /* for each row of the table */
    const guint *groups;   /* likewise; a split never divides a group */
    const guint *rows;
    guint n_rows;
} TwSample;

typedef struct {
    TwSample training, held_out;
} TwSplit;

typedef struct {
    guint count;
    TwSplit *at;
    guint *rows;
} TwSplits;

static inline const float *tw_sample_row(const TwSample *sample, guint index)
{
    return sample->values + (gsize)sample->rows[index] * sample->n_columns;
}

static inline double tw_sample_target(const TwSample *sample, guint index)
{
    return sample->targets[sample->rows[index]];
}

/* `most` folds, or one for each group when there are fewer. The rows of a single group are split singly. */
TwSplits *tw_sample_split(const TwSample *sample, guint most, guint32 seed);
void tw_splits_free(TwSplits *splits);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwSplits, tw_splits_free)

/* At most `most` of the rows, drawn at random. The caller frees `*rows`. */
TwSample tw_sample_thin(const TwSample *sample, guint most, guint32 seed, guint **rows);

/* Each column's mean, and 1 over its standard deviation: 0 for a constant one. */
void tw_sample_moments(const TwSample *sample, double *means, double *scales);
