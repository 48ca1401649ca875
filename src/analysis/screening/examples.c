#include "analysis/screening/examples.h"

#include "stats/folds.h"

#define MIN_TRAINING_PER_CLASS 2
#define MIN_NORMALS 2

static TwExamples *examples_new(const TwDataset *dataset)
{
    TwExamples *examples = g_new(TwExamples, 1);
    guint room = dataset->count;
    *examples = (TwExamples){
        dataset, 0, g_new(guint, room), g_new(gboolean, room), g_new(guint, room), 0, g_new(guint, room)};
    return examples;
}

static void add_example(TwExamples *examples, guint item, gboolean positive)
{
    examples->items[examples->count] = item;
    examples->positive[examples->count] = positive;
    examples->subjects[examples->count++] = examples->dataset->items[item].subject;
}

static void ensure_normals(TwExamples *examples)
{
    if (examples->n_normals >= MIN_NORMALS)
        return;
    examples->n_normals = 0;
    for (guint i = 0; i < examples->count; i++) {
        if (!examples->positive[i])
            examples->normals[examples->n_normals++] = examples->items[i];
    }
}

TwExamples *tw_examples_new(const TwDataset *dataset, const TwLevel *level)
{
    TwExamples *examples = examples_new(dataset);
    for (guint item = 0; item < dataset->count; item++) {
        int side = tw_level_side(level, dataset->items[item].label);
        if (side >= 0)
            add_example(examples, item, side);
        if (tw_label_is_healthy(dataset->items[item].label))
            examples->normals[examples->n_normals++] = item;
    }
    ensure_normals(examples);
    return examples;
}

void tw_examples_free(TwExamples *examples)
{
    if (!examples)
        return;
    g_free(examples->items);
    g_free(examples->positive);
    g_free(examples->subjects);
    g_free(examples->normals);
    g_free(examples);
}

guint tw_examples_count_class(const TwExamples *examples, gboolean positive)
{
    guint count = 0;
    for (guint i = 0; i < examples->count; i++)
        count += examples->positive[i] == positive;
    return count;
}

guint tw_examples_count_subjects(const TwExamples *examples, gboolean positive)
{
    return tw_folds_count_groups(examples->count, examples->subjects, (const guint *)examples->positive,
                                 positive);
}

guint *tw_examples_folds(const TwExamples *examples, guint *n_folds, guint32 seed)
{
    guint fewest =
        MIN(tw_examples_count_subjects(examples, FALSE), tw_examples_count_subjects(examples, TRUE));
    *n_folds = MIN(*n_folds, fewest);
    if (*n_folds < 2)
        return NULL;
    g_autofree guint *folds = tw_folds_assign(examples->count, examples->subjects,
                                              (const guint *)examples->positive, *n_folds, seed);
    for (guint fold = 0; fold < *n_folds; fold++) {
        guint left[2] = {0};
        for (guint i = 0; i < examples->count; i++)
            left[examples->positive[i]] += folds[i] != fold;
        if (MIN(left[0], left[1]) < MIN_TRAINING_PER_CLASS)
            return NULL;
    }
    return g_steal_pointer(&folds);
}

TwExamples *tw_examples_without(const TwExamples *examples, const guint *folds, guint fold)
{
    TwExamples *training = examples_new(examples->dataset);
    g_autoptr(GHashTable) held_out = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < examples->count; i++) {
        if (folds[i] == fold)
            g_hash_table_add(held_out, GUINT_TO_POINTER(examples->subjects[i]));
        else
            add_example(training, examples->items[i], examples->positive[i]);
    }
    for (guint i = 0; i < examples->n_normals; i++) {
        guint item = examples->normals[i];
        if (!g_hash_table_contains(held_out, GUINT_TO_POINTER(examples->dataset->items[item].subject)))
            training->normals[training->n_normals++] = item;
    }
    ensure_normals(training);
    return training;
}
