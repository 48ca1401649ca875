#include "stats/rater-group.h"

#include "stats/rating-index.h"

/* Weights are the integers q - 1 - |k - l|, so the sums within a block are exact. */
typedef struct {
    guint n_items, n_seats, n_members;
    gint64 agreeing; /* over the unordered pairs of members */
    gint64 *counts;  /* members' ratings in each category */
    gint64 *pairs;   /* n_seats squared: each pair's sum; NULL in a block of one item */
    gint64 *links;   /* for each seat, its pairs with the members */
} Block;

/* A rater's part in a block. */
typedef struct {
    Block *block;
    guint place;
    guint category; /* in a block of one item */
    gint64 *counts; /* otherwise */
} Seat;

/* The running sums are an array of doubles: these, then each category's summed shares. */
enum { OBSERVED, N_RATED, N_SHARED, SHARES };

struct TwRaterGroup {
    guint q, n_raters;
    GPtrArray *memory;
    GArray **seats; /* for each rater */
    guint8 *members;
    double *stack, *sums;
    double *per_member, *per_pair; /* 1/m and 2/((q-1) m (m-1)), or 0 where undefined */
};

static gpointer allocate(TwRaterGroup *group, gsize count, gsize size)
{
    gpointer memory = g_malloc0_n(count, size);
    g_ptr_array_add(group->memory, memory);
    return memory;
}

static gint64 weight(guint q, guint k, guint l)
{
    return q - 1 - (k > l ? k - l : l - k);
}

static void add_block(TwRaterGroup *group, const TwRatingIndex *index, const guint *items, guint n_items)
{
    const TwRating *first = index->ratings + index->starts[items[0]];
    gsize n_seats = index->starts[items[0] + 1] - index->starts[items[0]];
    Block *block = allocate(group, 1, sizeof(Block) + group->q * sizeof(gint64));
    *block = (Block){.n_items = n_items, .n_seats = n_seats, .counts = (gint64 *)(block + 1)};
    if (n_items > 1) {
        block->pairs = allocate(group, n_seats * (n_seats + 1), sizeof(gint64));
        block->links = block->pairs + n_seats * n_seats;
    }
    for (guint place = 0; place < n_seats; place++) {
        Seat seat = {block, place, first[place].category, NULL};
        seat.counts = n_items > 1 ? allocate(group, group->q, sizeof(gint64)) : NULL;
        for (guint i = 0; n_items > 1 && i < n_items; i++) {
            const TwRating *row = index->ratings + index->starts[items[i]];
            seat.counts[row[place].category]++;
            for (guint other = 0; other < n_seats; other++)
                block->pairs[place * n_seats + other] +=
                    weight(group->q, row[place].category, row[other].category);
        }
        if (block->pairs)
            block->pairs[place * n_seats + place] = 0;
        g_array_append_val(group->seats[first[place].rater], seat);
    }
}

static int compare_raters_of(gconstpointer item, gconstpointer other, gpointer data)
{
    const TwRatingIndex *index = data;
    const gsize *a = index->starts + *(const guint *)item, *b = index->starts + *(const guint *)other;
    if (a[1] - a[0] != b[1] - b[0])
        return a[1] - a[0] < b[1] - b[0] ? -1 : 1;
    for (gsize i = 0; i < a[1] - a[0]; i++) {
        if (index->ratings[a[0] + i].rater != index->ratings[b[0] + i].rater)
            return index->ratings[a[0] + i].rater < index->ratings[b[0] + i].rater ? -1 : 1;
    }
    return 0;
}

static void add_blocks(TwRaterGroup *group, const TwRatings *ratings)
{
    g_auto(TwRatingIndex) by_rater = tw_rating_index(ratings, TW_INDEX_BY_RATER);
    TwRatings ordered = *ratings;
    ordered.ratings = by_rater.ratings;
    g_auto(TwRatingIndex) index = tw_rating_index(&ordered, TW_INDEX_BY_ITEM);
    g_autoptr(GArray) order = g_array_sized_new(FALSE, FALSE, sizeof(guint), ratings->n_items);
    for (guint i = 0; i < ratings->n_items; i++) {
        if (index.starts[i + 1] > index.starts[i])
            g_array_append_val(order, i);
    }
    g_array_sort_with_data(order, compare_raters_of, &index);
    const guint *items = (const guint *)order->data;
    for (guint from = 0, to = 0; from < order->len; from = to) {
        while (to < order->len && compare_raters_of(items + from, items + to, &index) == 0)
            to++;
        /* A table of pairs pays only where it is smaller than the items' own counts. */
        gboolean summed =
            (gsize)(to - from) * group->q >= index.starts[items[from] + 1] - index.starts[items[from]];
        for (guint i = from; i < (summed ? from + 1 : to); i++)
            add_block(group, &index, items + i, summed ? to - from : 1);
    }
}

TwRaterGroup *tw_rater_group_new(const TwRatings *ratings)
{
    TwRaterGroup *group = g_new0(TwRaterGroup, 1);
    guint n = group->n_raters = ratings->n_raters;
    group->q = ratings->n_categories;
    group->memory = g_ptr_array_new_with_free_func(g_free);
    group->seats = allocate(group, n, sizeof(GArray *));
    group->members = allocate(group, n, 1);
    group->sums = group->stack = allocate(group, (n + 1) * (gsize)(SHARES + group->q), sizeof(double));
    group->per_member = allocate(group, n + 1, sizeof(double));
    group->per_pair = allocate(group, n + 1, sizeof(double));
    for (guint m = 1; m <= n; m++) {
        group->seats[m - 1] = g_array_new(FALSE, FALSE, sizeof(Seat));
        group->per_member[m] = 1.0 / m;
        group->per_pair[m] = m > 1 ? 2 / ((group->q - 1.0) * m * (m - 1)) : 0;
    }
    add_blocks(group, ratings);
    return group;
}

void tw_rater_group_free(TwRaterGroup *group)
{
    for (guint rater = 0; rater < group->n_raters; rater++)
        g_array_unref(group->seats[rater]);
    g_ptr_array_unref(group->memory);
    g_free(group);
}

const guint8 *tw_rater_group_members(const TwRaterGroup *group)
{
    return group->members;
}

/* The seat's agreement with the block's other members. */
static inline gint64 link_of(const Seat *seat, guint q, gboolean member)
{
    if (seat->block->links)
        return seat->block->links[seat->place];
    gint64 link = member ? 1 - (gint64)q : 0;
    for (guint k = 0; k < q; k++)
        link += weight(q, seat->category, k) * seat->block->counts[k];
    return link;
}

static void change_sums(const TwRaterGroup *group, guint rater, double *sums)
{
    guint q = group->q;
    int sign = group->members[rater] ? -1 : 1;
    const Seat *seats = (const Seat *)group->seats[rater]->data;
    for (guint i = 0; i < group->seats[rater]->len; i++) {
        const Block *block = seats[i].block;
        guint before = block->n_members, after = before + sign;
        gint64 agreeing = block->agreeing + sign * link_of(&seats[i], q, sign < 0);
        sums[OBSERVED] += agreeing * group->per_pair[after] - block->agreeing * group->per_pair[before];
        sums[N_RATED] += ((after > 0) - (before > 0)) * (double)block->n_items;
        sums[N_SHARED] += ((after > 1) - (before > 1)) * (double)block->n_items;
        double dilution = group->per_member[after] - group->per_member[before];
        double own = sign * group->per_member[after];
        for (guint k = 0; k < q; k++)
            sums[SHARES + k] += block->counts[k] * dilution;
        for (guint k = 0; seats[i].counts && k < q; k++)
            sums[SHARES + k] += seats[i].counts[k] * own;
        if (!seats[i].counts)
            sums[SHARES + seats[i].category] += own;
    }
}

static void change_blocks(TwRaterGroup *group, guint rater)
{
    int sign = group->members[rater] ? -1 : 1;
    const Seat *seats = (const Seat *)group->seats[rater]->data;
    for (guint i = 0; i < group->seats[rater]->len; i++) {
        Block *block = seats[i].block;
        block->agreeing += sign * link_of(&seats[i], group->q, sign < 0);
        block->n_members += sign;
        if (!block->pairs) {
            block->counts[seats[i].category] += sign;
            continue;
        }
        for (guint k = 0; k < group->q; k++)
            block->counts[k] += sign * seats[i].counts[k];
        for (guint other = 0; other < block->n_seats; other++)
            block->links[other] += sign * block->pairs[seats[i].place * block->n_seats + other];
    }
    group->members[rater] = sign > 0;
}

static double ac2_of(const double *sums, guint q)
{
    if (sums[N_SHARED] < 1)
        return NAN;
    double shares[TW_MAX_CATEGORIES], per_item = 1 / sums[N_RATED];
    for (guint k = 0; k < q; k++)
        shares[k] = sums[SHARES + k] * per_item;
    return tw_ac2_linear(sums[OBSERVED] / sums[N_SHARED], shares, q);
}

double tw_rater_group_try(const TwRaterGroup *group, guint rater)
{
    double sums[SHARES + TW_MAX_CATEGORIES];
    memcpy(sums, group->sums, (SHARES + group->q) * sizeof *sums);
    change_sums(group, rater, sums);
    return ac2_of(sums, group->q);
}

void tw_rater_group_toggle(TwRaterGroup *group, guint rater)
{
    change_sums(group, rater, group->sums);
    change_blocks(group, rater);
}

double tw_rater_group_enter(TwRaterGroup *group, guint rater)
{
    gsize size = SHARES + group->q;
    group->sums = memcpy(group->sums + size, group->sums, size * sizeof(double));
    tw_rater_group_toggle(group, rater);
    return ac2_of(group->sums, group->q);
}

void tw_rater_group_leave(TwRaterGroup *group, guint rater)
{
    change_blocks(group, rater);
    group->sums -= SHARES + group->q;
}

double tw_rater_group_cost(const TwRaterGroup *group)
{
    double seats = 0;
    for (guint rater = 0; rater < group->n_raters; rater++)
        seats += group->seats[rater]->len;
    return seats * (group->q + 8);
}
