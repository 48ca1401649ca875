#include "stats/folds.h"

#include "stats/descriptive.h"
#include "stats/random.h"

/* Numbers the groups from 0 in order of appearance. */
static guint *number_groups(gsize count, const guint *groups, guint *n_groups)
{
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    guint *numbered = g_new(guint, count);
    *n_groups = 0;
    for (gsize i = 0; i < count; i++) {
        gpointer key = GUINT_TO_POINTER(groups ? groups[i] : i);
        if (!g_hash_table_contains(numbers, key))
            g_hash_table_insert(numbers, key, GUINT_TO_POINTER((*n_groups)++));
        numbered[i] = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, key));
    }
    return numbered;
}

/* The fold that so far holds least of the group's classes; of equals, the smallest. */
static guint neediest_fold(const double *fold_shares, const gsize *fold_sizes, guint n_folds,
                           const double *group_shares, guint n_classes)
{
    const double rounding = 1e-12;
    guint best = 0;
    double least = G_MAXDOUBLE;
    for (guint fold = 0; fold < n_folds; fold++) {
        double overlap = 0;
        for (guint c = 0; c < n_classes; c++)
            overlap += fold_shares[fold * n_classes + c] * group_shares[c];
        if (overlap < least * (1 - rounding) ||
            (overlap <= least * (1 + rounding) && fold_sizes[fold] < fold_sizes[best])) {
            best = fold;
            least = overlap;
        }
    }
    return best;
}

/* The share of each class that each group holds, a group to a row. */
static double *class_shares(gsize count, const guint *group_of, guint n_groups, const guint *classes,
                            guint n_classes)
{
    g_autofree gsize *class_sizes = g_new0(gsize, n_classes);
    double *shares = g_new0(double, (gsize)n_groups *n_classes);
    for (gsize i = 0; i < count; i++)
        class_sizes[classes ? classes[i] : 0]++;
    for (gsize i = 0; i < count; i++) {
        guint c = classes ? classes[i] : 0;
        shares[(gsize)group_of[i] * n_classes + c] += 1.0 / class_sizes[c];
    }
    return shares;
}

guint *tw_folds_assign(gsize count, const guint *groups, const guint *classes, guint n_folds, guint32 seed)
{
    g_return_val_if_fail(n_folds > 0, NULL);
    guint n_groups, n_classes = 1;
    guint *folds = number_groups(count, groups, &n_groups);
    for (gsize i = 0; classes && i < count; i++)
        n_classes = MAX(n_classes, classes[i] + 1);
    g_autofree double *shares = class_shares(count, folds, n_groups, classes, n_classes);
    g_autofree gsize *sizes = g_new0(gsize, n_groups);
    for (gsize i = 0; i < count; i++)
        sizes[folds[i]]++;

    /* Large groups go first, while there is room to even them out; the seed orders those of one size. */
    g_autoptr(gsl_rng) random = tw_random_new(seed, 0);
    g_autofree double *turns = g_new(double, n_groups);
    for (guint group = 0; group < n_groups; group++)
        turns[group] = gsl_rng_uniform(random) - (double)sizes[group];
    g_autofree guint *order = tw_sort_order(turns, n_groups);

    g_autofree double *fold_shares = g_new0(double, (gsize)n_folds *n_classes);
    g_autofree gsize *fold_sizes = g_new0(gsize, n_folds);
    g_autofree guint *fold_of = g_new(guint, n_groups);
    for (guint turn = 0; turn < n_groups; turn++) {
        guint group = order[turn];
        const double *own = shares + (gsize)group * n_classes;
        guint fold = neediest_fold(fold_shares, fold_sizes, n_folds, own, n_classes);
        fold_of[group] = fold;
        fold_sizes[fold] += sizes[group];
        for (guint c = 0; c < n_classes; c++)
            fold_shares[fold * n_classes + c] += own[c];
    }
    for (gsize i = 0; i < count; i++)
        folds[i] = fold_of[folds[i]];
    return folds;
}

guint tw_folds_count_groups(gsize count, const guint *groups, const guint *classes, guint only_class)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (gsize i = 0; i < count; i++) {
        if (!classes || classes[i] == only_class)
            g_hash_table_add(seen, GUINT_TO_POINTER(groups ? groups[i] : i));
    }
    return g_hash_table_size(seen);
}
