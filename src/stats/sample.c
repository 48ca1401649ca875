#include "stats/sample.h"

#include "runtime/runtime.h"
#include "stats/folds.h"
#include "stats/random.h"

#include <math.h>

TwSplits *tw_sample_split(const TwSample *sample, guint most, guint32 seed)
{
    guint count = sample->n_rows;
    g_autofree guint *groups = g_new(guint, count);
    for (guint i = 0; i < count; i++)
        groups[i] = sample->groups[sample->rows[i]];
    guint n_groups = tw_folds_count_groups(count, groups, NULL, 0);

    TwSplits *splits = g_new(TwSplits, 1);
    splits->count = MIN(most, n_groups > 1 ? n_groups : count);
    splits->at = g_new(TwSplit, splits->count);
    splits->rows = g_new(guint, (gsize)splits->count * count);
    g_autofree guint *folds = tw_folds_assign(count, n_groups > 1 ? groups : NULL, NULL, splits->count, seed);
    for (guint fold = 0; fold < splits->count; fold++) {
        guint *rows = splits->rows + (gsize)fold * count, n_training = 0, end = count;
        for (guint i = 0; i < count; i++)
            rows[folds[i] == fold ? --end : n_training++] = sample->rows[i];
        TwSplit *split = &splits->at[fold];
        split->training = split->held_out = *sample;
        split->training.rows = rows;
        split->training.n_rows = n_training;
        split->held_out.rows = rows + n_training;
        split->held_out.n_rows = count - n_training;
    }
    return splits;
}

void tw_splits_free(TwSplits *splits)
{
    g_free(splits->at);
    g_free(splits->rows);
    g_free(splits);
}

TwSample tw_sample_thin(const TwSample *sample, guint most, guint32 seed, guint **rows)
{
    g_autoptr(gsl_rng) random = tw_random_new(seed, 0);
    TwSample thinned = *sample;
    thinned.n_rows = MIN(most, sample->n_rows);
    thinned.rows = *rows = g_new(guint, thinned.n_rows);
    gsl_ran_choose(random, *rows, thinned.n_rows, (void *)sample->rows, sample->n_rows, sizeof(guint));
    return thinned;
}

TW_VECTORIZED void tw_sample_moments(const TwSample *sample, double *means, double *scales)
{
    for (guint c = 0; c < sample->n_columns; c++)
        means[c] = scales[c] = 0;
    for (guint r = 0; r < sample->n_rows; r++) {
        const float *row = tw_sample_row(sample, r);
        for (gsize c = 0; c < sample->n_columns; c++)
            means[c] += row[c];
    }
    for (guint c = 0; c < sample->n_columns; c++)
        means[c] /= sample->n_rows;
    for (guint r = 0; r < sample->n_rows; r++) {
        const float *row = tw_sample_row(sample, r);
        for (gsize c = 0; c < sample->n_columns; c++)
            scales[c] += (row[c] - means[c]) * (row[c] - means[c]);
    }
    /* A spread as small as a float's rounding is no spread. */
    for (guint c = 0; c < sample->n_columns; c++) {
        double spread = sqrt(scales[c] / sample->n_rows);
        scales[c] = spread > 1e-5 * fabs(means[c]) + 1e-12 ? 1 / spread : 0;
    }
}
