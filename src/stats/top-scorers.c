#include "stats/top-scorers.h"

#include "runtime/warnings.h"
#include "stats/pairs.h"
#include "stats/rater-group.h"

#include <glib/gi18n.h>

#define MAX_EXACT_RATERS 26
/* Both in the operations of tw_rater_group_cost(), of which about 10^9 take a second. */
#define EXACT_BUDGET 1e10
#define BEAM_BUDGET 3e8
#define MAX_BEAM 64
/* Groups closer than this differ by rounding alone. */
#define TIE 1e-11

typedef struct {
    double ac2;
    gboolean expanded;
    guint8 members[];
} Candidate;

typedef struct {
    TwRaterGroup *group;
    guint n_raters, width;
    GPtrArray **beams;  /* for each size, up to `width` candidates, the best first */
    double *thresholds; /* for each size, what a group must beat to get in */
    guint64 tried;
    const TwProgress *progress;
    GError **error;
} Search;

/* Offers the present group, with `toggled` joining or leaving it unless that is -1. */
static void admit(Search *search, guint size, double ac2, int toggled)
{
    GPtrArray *beam = search->beams[size];
    g_autofree Candidate *candidate = g_malloc0(sizeof(Candidate) + search->n_raters);
    candidate->ac2 = ac2;
    memcpy(candidate->members, tw_rater_group_members(search->group), search->n_raters);
    if (toggled >= 0)
        candidate->members[toggled] ^= 1;
    guint place = 0;
    for (guint i = 0; i < beam->len; i++) {
        const Candidate *other = beam->pdata[i];
        if (memcmp(other->members, candidate->members, search->n_raters) == 0)
            return;
        place += other->ac2 + TIE >= ac2;
    }
    g_ptr_array_insert(beam, (int)place, g_steal_pointer(&candidate));
    if (beam->len >= search->width) {
        g_ptr_array_set_size(beam, (int)search->width);
        search->thresholds[size] = ((Candidate *)beam->pdata[beam->len - 1])->ac2 + TIE;
    }
}

static inline void offer(Search *search, guint size, double ac2, int toggled)
{
    if (size < 2 || size >= search->n_raters)
        return;
    search->tried++;
    if (ac2 > search->thresholds[size])
        admit(search, size, ac2, toggled);
}

/* Depth first, adding only raters after the last one added, which meets the groups in order of name. */
static gboolean walk(Search *search, guint size, guint first)
{
    guint last = search->n_raters - 1;
    for (guint rater = first; rater < last; rater++) {
        if (last - rater == 10 &&
            !tw_progress_step(search->progress, ldexp(search->tried, -(int)search->n_raters), search->error))
            return FALSE;
        offer(search, size + 1, tw_rater_group_enter(search->group, rater), -1);
        if (!walk(search, size + 1, rater + 1))
            return FALSE;
        tw_rater_group_leave(search->group, rater);
    }
    offer(search, size + 1, tw_rater_group_try(search->group, last), (int)last);
    return TRUE;
}

static void offer_neighbours(Search *search, guint size)
{
    const guint8 *members = tw_rater_group_members(search->group);
    for (guint rater = 0; rater < search->n_raters; rater++)
        offer(search, members[rater] ? size - 1 : size + 1, tw_rater_group_try(search->group, rater),
              (int)rater);
}

static guint expand_beam(Search *search, guint size)
{
    guint expanded = 0;
    for (guint i = 0; i < search->beams[size]->len; i++) {
        Candidate *candidate = search->beams[size]->pdata[i];
        if (candidate->expanded)
            continue;
        for (guint rater = 0; rater < search->n_raters; rater++) {
            if (candidate->members[rater] != tw_rater_group_members(search->group)[rater])
                tw_rater_group_toggle(search->group, rater);
        }
        candidate->expanded = TRUE;
        offer_neighbours(search, size);
        expanded++;
    }
    return expanded;
}

/* Starts from every pair and every group of all but one. The best few of each size then gain or lose a rater,
 * up and down the sizes, until none improves. */
static gboolean search_beams(Search *search)
{
    guint n = search->n_raters;
    for (guint rater = 0; rater < n; rater++) {
        tw_rater_group_enter(search->group, rater);
        for (guint other = rater + 1; other < n; other++)
            offer(search, 2, tw_rater_group_try(search->group, other), (int)other);
        tw_rater_group_leave(search->group, rater);
    }
    for (guint rater = 0; rater < n; rater++)
        tw_rater_group_toggle(search->group, rater);
    offer_neighbours(search, n);
    for (guint pass = 0, expanded = 2; expanded > 0 && pass < 40; pass++) {
        expanded = 0;
        for (guint step = 2; step < n; step++) {
            if (!tw_progress_step(search->progress, 1 - pow(0.6, pass + (double)step / n), search->error))
                return FALSE;
            expanded += expand_beam(search, pass % 2 ? step : n + 1 - step);
        }
    }
    return TRUE;
}

static double ac2_among(const TwRatings *ratings, const guint8 *members, guint8 wanted, guint *shared_items)
{
    g_autofree TwRating *kept = g_new(TwRating, ratings->count);
    g_autofree guint *counts = g_new0(guint, ratings->n_items);
    TwRatings part = {kept, 0, ratings->n_items, ratings->n_raters, ratings->n_categories};
    for (const TwRating *rating = ratings->ratings; rating < ratings->ratings + ratings->count; rating++) {
        if (members[rating->rater] != wanted)
            continue;
        kept[part.count++] = *rating;
        if (shared_items && ++counts[rating->item] == 2)
            ++*shared_items;
    }
    return tw_agreement(&part, TW_AC2_LINEAR).value;
}

static void add_winner(GArray *groups, const TwRatings *ratings, const Candidate *best, guint size)
{
    TwGroup group = {.raters = g_new(guint, size)};
    for (guint rater = 0; rater < ratings->n_raters; rater++) {
        if (best->members[rater])
            group.raters[group.size++] = rater;
    }
    group.ac2_linear = ac2_among(ratings, best->members, 1, &group.shared_items);
    group.rest_ac2_linear = ac2_among(ratings, best->members, 0, NULL);
    g_array_append_val(groups, group);
}

TwTopScorers *tw_top_scorers(const TwRatings *ratings, TwSearch search, const TwProgress *progress,
                             GError **error)
{
    guint n = ratings->n_raters;
    if (n > TW_MAX_COMPARED_RATERS) {
        tw_refuse(error, _("Top scorers can be found among %u raters at most, and there are %u."),
                  TW_MAX_COMPARED_RATERS, n);
        return NULL;
    }
    g_autoptr(TwTopScorers) top = g_new0(TwTopScorers, 1);
    top->groups = g_array_new(FALSE, FALSE, sizeof(TwGroup));
    if (n < 3 || ratings->n_categories < 2)
        return g_steal_pointer(&top);

    g_autoptr(TwRaterGroup) group = tw_rater_group_new(ratings);
    double cost = tw_rater_group_cost(group);
    gboolean practical = n <= MAX_EXACT_RATERS && ldexp(cost / n, (int)n) <= EXACT_BUDGET;
    top->approximate = search == TW_SEARCH_APPROXIMATE || (search == TW_SEARCH_AUTOMATIC && !practical);
    g_autoptr(GPtrArray) beams = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autofree double *thresholds = g_new(double, n);
    for (guint size = 0; size < n; size++) {
        g_ptr_array_add(beams, g_ptr_array_new_with_free_func(g_free));
        thresholds[size] = -INFINITY;
    }
    guint width = top->approximate ? (guint)CLAMP(BEAM_BUDGET / (cost * n), 1, MAX_BEAM) : 1;
    Search state = {group, n, width, (GPtrArray **)beams->pdata, thresholds, 0, progress, error};
    if (!(top->approximate ? search_beams(&state) : walk(&state, 0, 0)))
        return NULL;
    top->groups_tried = state.tried;
    for (guint size = 2; size < n; size++) {
        if (state.beams[size]->len > 0)
            add_winner(top->groups, ratings, state.beams[size]->pdata[0], size);
    }
    return g_steal_pointer(&top);
}

void tw_top_scorers_free(TwTopScorers *top)
{
    for (guint i = 0; i < top->groups->len; i++)
        g_free(g_array_index(top->groups, TwGroup, i).raters);
    g_array_unref(top->groups);
    g_free(top);
}
