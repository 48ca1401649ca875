/* Splits for cross-validation. */
#pragma once

#include <glib.h>

/* The fold, below `n_folds`, of each of `count` items, newly allocated.
 * Items of one group (a subject, a recording) share a fold; with NULL `groups` each item stands alone.
 * Each class, numbered from 0, is spread as evenly as the groups allow; `classes` may be NULL.
 * No fold is empty when there are at least `n_folds` groups. */
guint *tw_folds_assign(gsize count, const guint *groups, const guint *classes, guint n_folds, guint32 seed);

/* How many distinct groups there are: among the items of `only_class`, or among all when `classes` is NULL.
 */
guint tw_folds_count_groups(gsize count, const guint *groups, const guint *classes, guint only_class);
