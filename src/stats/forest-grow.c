/* Growing a forest is mostly sorting. Each feature is ranked once, so a node sorts small integers by radix.
 */
#include "stats/forest.h"

#include "runtime/parallel.h"
#include "stats/descriptive.h"
#include "stats/random.h"

#include <math.h>

/* A sample is a row number, how often the bootstrap drew it, and its class, in one word. A key is the same
 * with a rank in place of the row number. */
#define TAG_BITS 8
#define TAG_MASK ((1u << TAG_BITS) - 1)
#define MAX_DRAWS (TAG_MASK >> 1)
#define MAX_DIGIT_BITS 10
#define INSERTION_SORT_BELOW 28

typedef struct {
    const float *rows;
    const gboolean *positive;
    gsize count;
    guint width, digit_bits;
    guint32 seed;
    guint32 *ranks; /* `count` for each feature; equal values share a rank */
    float *values;  /* `count` for each feature, by rank */
    TwForest *forest;
} Nursery;

typedef struct {
    const Nursery *nursery;
    gsl_rng *random;
    guint32 *samples, *keys, *spare;
    guint *features;
} Grower;

typedef struct {
    guint node, first, count;
} Branch;

typedef struct {
    double purity;
    guint feature, last_left_rank, first_right_rank;
} Split;

static gboolean rank_feature(gsize feature, guint worker, gpointer data, GError **error)
{
    Nursery *nursery = data;
    gsize count = nursery->count;
    g_autofree double *column = g_new(double, count);
    for (gsize i = 0; i < count; i++)
        column[i] = nursery->rows[i * nursery->width + feature];
    g_autofree guint *order = tw_sort_order(column, count);
    guint rank = 0;
    for (gsize i = 0; i < count; i++) {
        rank += i > 0 && column[order[i]] != column[order[i - 1]];
        nursery->ranks[feature * count + order[i]] = rank;
        nursery->values[feature * count + rank] = column[order[i]];
    }
    return TRUE;
}

static void sort_by_digit(const guint32 *from, guint32 *to, guint count, guint shift, guint bits)
{
    guint starts[1 << MAX_DIGIT_BITS], mask = (1u << bits) - 1;
    memset(starts, 0, sizeof *starts << bits);
    for (guint i = 0; i < count; i++)
        starts[from[i] >> shift & mask]++;
    for (guint digit = 0, sum = 0; digit <= mask; digit++) {
        guint size = starts[digit];
        starts[digit] = sum;
        sum += size;
    }
    for (guint i = 0; i < count; i++)
        to[starts[from[i] >> shift & mask]++] = from[i];
}

static void sort_keys(guint32 *keys, guint32 *spare, guint count, guint digit_bits)
{
    if (count >= INSERTION_SORT_BELOW) {
        sort_by_digit(keys, spare, count, TAG_BITS, digit_bits);
        sort_by_digit(spare, keys, count, TAG_BITS + digit_bits, digit_bits);
        return;
    }
    for (guint i = 1; i < count; i++) {
        guint32 key = keys[i];
        guint j = i;
        for (; j > 0 && keys[j - 1] > key; j--)
            keys[j] = keys[j - 1];
        keys[j] = key;
    }
}

static guint draws_of(guint32 sample)
{
    return (sample & TAG_MASK) >> 1;
}

/* With n draws on a side, p of them positive, the Gini index is least where the sum of p²/n is greatest.
 * FALSE when the feature does not vary in this branch. */
static gboolean try_feature(Grower *grower, Branch branch, guint feature, guint total, guint total_positive,
                            Split *best)
{
    const guint32 *ranks = grower->nursery->ranks + feature * grower->nursery->count;
    const guint32 *samples = grower->samples + branch.first;
    guint32 *keys = grower->keys;
    for (guint i = 0; i < branch.count; i++)
        keys[i] = ranks[samples[i] >> TAG_BITS] << TAG_BITS | (samples[i] & TAG_MASK);
    sort_keys(keys, grower->spare, branch.count, grower->nursery->digit_bits);

    guint left = 0, left_positive = 0;
    for (guint i = 0; i + 1 < branch.count; i++) {
        left += draws_of(keys[i]);
        left_positive += draws_of(keys[i]) * (keys[i] & 1);
        double n = left, m = total - left, p = left_positive, q = total_positive - left_positive;
        double scaled = p * p * m + q * q * n;
        if (scaled > best->purity * n * m && keys[i] >> TAG_BITS != keys[i + 1] >> TAG_BITS)
            *best = (Split){scaled / (n * m), feature, keys[i] >> TAG_BITS, keys[i + 1] >> TAG_BITS};
    }
    return keys[0] >> TAG_BITS != keys[branch.count - 1] >> TAG_BITS;
}

/* Features that do not vary in the branch are not counted among those tried. */
static Split find_split(Grower *grower, Branch branch, guint total, guint total_positive)
{
    guint width = grower->nursery->width, wanted = (guint)sqrt(width);
    Split best = {.purity = -1};
    for (guint i = 0, tried = 0; i < width && tried < wanted; i++) {
        guint pick = i + gsl_rng_uniform_int(grower->random, width - i);
        guint feature = grower->features[pick];
        grower->features[pick] = grower->features[i];
        grower->features[i] = feature;
        tried += try_feature(grower, branch, feature, total, total_positive, &best);
    }
    return best;
}

static guint partition(Grower *grower, Branch branch, Split split)
{
    const guint32 *ranks = grower->nursery->ranks + split.feature * grower->nursery->count;
    guint32 *samples = grower->samples + branch.first;
    guint n_left = 0, n_right = 0;
    for (guint i = 0; i < branch.count; i++) {
        guint32 sample = samples[i];
        gboolean goes_left = ranks[sample >> TAG_BITS] <= split.last_left_rank;
        samples[n_left] = grower->spare[n_right] = sample;
        n_left += goes_left;
        n_right += !goes_left;
    }
    memcpy(samples + n_left, grower->spare, n_right * sizeof *samples);
    return n_left;
}

static float threshold_of(const Nursery *nursery, Split split)
{
    const float *values = nursery->values + split.feature * nursery->count;
    float low = values[split.last_left_rank], high = values[split.first_right_rank];
    float middle = low / 2 + high / 2;
    return middle < high ? middle : low;
}

static void grow_branch(Grower *grower, Branch branch, GArray *tree, GArray *pending)
{
    guint total = 0, positive = 0;
    for (guint i = branch.first; i < branch.first + branch.count; i++) {
        total += draws_of(grower->samples[i]);
        positive += draws_of(grower->samples[i]) * (grower->samples[i] & 1);
    }
    Split split = positive > 0 && positive < total ? find_split(grower, branch, total, positive)
                                                   : (Split){.purity = -1};
    TwTreeNode *node = &g_array_index(tree, TwTreeNode, branch.node);
    if (split.purity < 0) {
        *node = (TwTreeNode){.threshold = 2 * positive == total ? 0.5f : 2 * positive > total};
        return;
    }
    *node = (TwTreeNode){split.feature, threshold_of(grower->nursery, split), tree->len};
    guint n_left = partition(grower, branch, split);
    Branch children[] = {{tree->len, branch.first, n_left},
                         {tree->len + 1, branch.first + n_left, branch.count - n_left}};
    g_array_append_vals(pending, children, 2);
    g_array_set_size(tree, tree->len + 2);
}

static guint draw_bootstrap(Grower *grower)
{
    gsize count = grower->nursery->count;
    guint32 *draws = memset(grower->spare, 0, count * sizeof *draws);
    for (gsize i = 0; i < count; i++)
        draws[gsl_rng_uniform_int(grower->random, count)]++;
    guint n_samples = 0;
    for (gsize i = 0; i < count; i++) {
        if (draws[i] > 0)
            grower->samples[n_samples++] =
                i << TAG_BITS | MIN(draws[i], MAX_DRAWS) << 1 | (grower->nursery->positive[i] != FALSE);
    }
    return n_samples;
}

static gboolean grow_tree(gsize index, guint worker, gpointer data, GError **error)
{
    Nursery *nursery = data;
    g_autoptr(gsl_rng) random = tw_random_new(nursery->seed, index);
    g_autofree guint32 *buffers = g_new(guint32, 3 * nursery->count);
    g_autofree guint *features = g_new(guint, nursery->width);
    for (guint j = 0; j < nursery->width; j++)
        features[j] = j;
    Grower grower = {nursery, random, buffers, buffers + nursery->count, buffers + 2 * nursery->count,
                     features};

    GArray *tree = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(TwTreeNode)), 1);
    g_autoptr(GArray) pending = g_array_new(FALSE, FALSE, sizeof(Branch));
    Branch root = {0, 0, draw_bootstrap(&grower)};
    g_array_append_val(pending, root);
    for (guint next = 0; next < pending->len; next++)
        grow_branch(&grower, g_array_index(pending, Branch, next), tree, pending);
    nursery->forest->trees->pdata[index] = tree;
    return TRUE;
}

TwForest *tw_forest_grow(const float *rows, const gboolean *positive, gsize count, guint width, guint n_trees,
                         guint32 seed, const TwProgress *progress, GError **error)
{
    g_return_val_if_fail(count > 0 && count < TW_FOREST_MAX_ROWS && width > 0 && n_trees > 0, NULL);
    g_autoptr(TwForest) forest = tw_forest_new(width);
    g_ptr_array_set_size(forest->trees, n_trees);
    g_autofree guint32 *ranks = g_new(guint32, count * width);
    g_autofree float *values = g_new(float, count *width);
    Nursery nursery = {rows, positive, count,  width, (g_bit_storage(count) + 1) / 2,
                       seed, ranks,    values, forest};
    TwProgress silent = tw_progress_silent(progress);
    if (!tw_parallel_for(width, rank_feature, &nursery, &silent, error) ||
        !tw_parallel_for(n_trees, grow_tree, &nursery, progress, error))
        return NULL;
    return g_steal_pointer(&forest);
}
