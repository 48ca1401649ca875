#include "stats/agreement.h"

#include "stats/rating-index.h"

#include <glib/gi18n.h>

/* Chance agreement closer to 1 than this leaves a coefficient undefined. */
#define LEAST_ROOM 1e-12

typedef enum { IDENTITY, LINEAR, QUADRATIC } Weighting;
typedef enum { NO_CHANCE, GWET, FLEISS, CONGER, KRIPPENDORFF } Chance;

static const struct {
    const char *id, *title;
    Weighting weighting;
    Chance chance;
} COEFFICIENTS[TW_N_COEFFICIENTS] = {
    {"percent", N_("Exact agreement"), IDENTITY, NO_CHANCE},
    {"ac1", N_("Gwet’s AC1"), IDENTITY, GWET},
    {"ac2_linear", N_("Gwet’s AC2, linear"), LINEAR, GWET},
    {"ac2_quadratic", N_("Gwet’s AC2, quadratic"), QUADRATIC, GWET},
    {"fleiss_kappa", N_("Fleiss’ kappa"), IDENTITY, FLEISS},
    {"conger_kappa", N_("Conger’s kappa"), IDENTITY, CONGER},
    {"conger_kappa_linear", N_("Conger’s kappa, linear"), LINEAR, CONGER},
    {"krippendorff_alpha_nominal", N_("Krippendorff’s alpha, nominal"), IDENTITY, KRIPPENDORFF},
    {"krippendorff_alpha_interval", N_("Krippendorff’s alpha, interval"), QUADRATIC, KRIPPENDORFF},
};

typedef struct {
    const TwRating *ratings;
    guint count;
    double agreeing; /* the weights of all ordered pairs of its ratings */
    double chance;
} Item;

typedef struct {
    Item *items; /* those with a rating */
    guint n, n_shared, q;
    double *weights; /* q by q */
} Tally;

const char *tw_coefficient_id(TwCoefficient coefficient)
{
    return COEFFICIENTS[coefficient].id;
}

const char *tw_coefficient_title(TwCoefficient coefficient)
{
    return _(COEFFICIENTS[coefficient].title);
}

static double *make_weights(Weighting weighting, guint q)
{
    double *weights = g_new(double, (gsize)q *q);
    for (guint k = 0; k < q; k++) {
        for (guint l = 0; l < q; l++) {
            double apart = k == l ? 0 : weighting == IDENTITY ? 1 : fabs((double)k - l) / (q - 1);
            weights[k * q + l] = 1 - (weighting == QUADRATIC ? apart * apart : apart);
        }
    }
    return weights;
}

static double weigh(const Tally *tally, guint category, const double *shares)
{
    double sum = 0;
    for (guint l = 0; l < tally->q; l++)
        sum += tally->weights[category * tally->q + l] * shares[l];
    return sum;
}

static void tally_items(Tally *tally, const TwRatingIndex *index, guint n_items)
{
    guint counts[TW_MAX_CATEGORIES] = {0}, used[TW_MAX_CATEGORIES];
    for (guint i = 0; i < n_items; i++) {
        Item item = {index->ratings + index->starts[i], index->starts[i + 1] - index->starts[i], 0, 0};
        guint n_used = 0;
        for (guint r = 0; r < item.count; r++) {
            if (counts[item.ratings[r].category]++ == 0)
                used[n_used++] = item.ratings[r].category;
        }
        for (guint k = 0; k < n_used; k++) {
            for (guint l = 0; l < n_used; l++)
                item.agreeing +=
                    tally->weights[used[k] * tally->q + used[l]] * counts[used[k]] * counts[used[l]];
        }
        item.agreeing -= item.count;
        for (guint k = 0; k < n_used; k++)
            counts[used[k]] = 0;
        tally->n_shared += item.count > 1;
        if (item.count > 0)
            tally->items[tally->n++] = item;
    }
}

/* Gwet's and Fleiss' chance agreement depend on the shares of the categories over all raters. */
static void pooled_chance(Tally *tally, Chance chance)
{
    guint q = tally->q;
    double shares[TW_MAX_CATEGORIES] = {0}, by_category[TW_MAX_CATEGORIES], total_weight = 0;
    for (const Item *item = tally->items; item < tally->items + tally->n; item++) {
        for (guint r = 0; r < item->count; r++)
            shares[item->ratings[r].category] += 1.0 / item->count;
    }
    for (guint k = 0; k < q; k++)
        shares[k] /= tally->n;
    for (guint k = 0; k < q * q; k++)
        total_weight += tally->weights[k];
    for (guint k = 0; k < q; k++)
        by_category[k] =
            chance == GWET ? total_weight / (q * (q - 1.0)) * (1 - shares[k]) : weigh(tally, k, shares);
    for (Item *item = tally->items; item < tally->items + tally->n; item++) {
        for (guint r = 0; r < item->count; r++)
            item->chance += by_category[item->ratings[r].category] / item->count;
    }
}

/* Conger's depends on each rater's own shares. */
static void conger_chance(Tally *tally, const TwRatings *ratings)
{
    guint q = tally->q, active = 0;
    g_autofree double *shares = g_new0(double, (gsize)ratings->n_raters *q);
    g_autofree double *others = g_new0(double, (gsize)ratings->n_raters *q);
    g_autofree double *means = g_new0(double, ratings->n_raters);
    g_autofree guint *rated = g_new0(guint, ratings->n_raters);
    double totals[TW_MAX_CATEGORIES] = {0}, sum = 0;
    for (const TwRating *r = ratings->ratings; r < ratings->ratings + ratings->count; r++) {
        active += rated[r->rater]++ == 0;
        shares[r->rater * q + r->category]++;
    }
    for (guint i = 0; i < ratings->n_raters * q; i++) {
        shares[i] /= MAX(rated[i / q], 1);
        totals[i % q] += shares[i];
    }
    for (guint i = 0; i < ratings->n_raters * q; i++) {
        others[i] = weigh(tally, i % q, totals) - weigh(tally, i % q, shares + (i - i % q));
        means[i / q] += shares[i] * others[i];
        sum += shares[i] * others[i];
    }
    for (Item *item = tally->items; item < tally->items + tally->n; item++) {
        double own = 0;
        for (const TwRating *r = item->ratings; r < item->ratings + item->count; r++)
            own +=
                (double)tally->n / rated[r->rater] * (others[r->rater * q + r->category] - means[r->rater]);
        item->chance = (sum + own) / (active * (active - 1.0));
    }
}

static TwEstimate conclude(double value, double squares, double n, double df)
{
    TwEstimate estimate = tw_estimate(value, n > 1 ? sqrt(squares / (n * (n - 1))) : NAN, df);
    if (estimate.ci_high > 1)
        estimate.ci_high = 1;
    return estimate;
}

static double observed_in(const Item *item)
{
    return item->count > 1 ? item->agreeing / (item->count * (item->count - 1.0)) : 0;
}

static TwEstimate chance_corrected(const Tally *tally)
{
    double observed = 0, chance = 0, squares = 0;
    for (const Item *item = tally->items; item < tally->items + tally->n; item++) {
        observed += observed_in(item);
        chance += item->chance;
    }
    observed /= tally->n_shared;
    chance /= tally->n;
    if (!(1 - chance >= LEAST_ROOM))
        return TW_NO_ESTIMATE;
    double value = (observed - chance) / (1 - chance);
    for (const Item *item = tally->items; item < tally->items + tally->n; item++) {
        double own = (double)tally->n / tally->n_shared * (observed_in(item) - chance * (item->count > 1));
        double influence = (own - 2 * (1 - value) * (item->chance - chance)) / (1 - chance) - value;
        squares += influence * influence;
    }
    return conclude(value, squares, tally->n, tally->n - 1.0);
}

static TwEstimate krippendorff(const Tally *tally)
{
    double shares[TW_MAX_CATEGORIES] = {0}, by_category[TW_MAX_CATEGORIES];
    double total = 0, observed = 0, chance = 0, squares = 0;
    for (const Item *item = tally->items; item < tally->items + tally->n; item++) {
        for (guint r = 0; item->count > 1 && r < item->count; r++)
            shares[item->ratings[r].category]++;
        total += item->count > 1 ? item->count : 0;
        observed += observed_in(item) * item->count;
    }
    observed /= total;
    for (guint k = 0; k < tally->q; k++) {
        by_category[k] = weigh(tally, k, shares) / total;
        chance += shares[k] / total * by_category[k];
    }
    if (!(1 - chance >= LEAST_ROOM))
        return TW_NO_ESTIMATE;
    double mean_count = total / tally->n_shared, plain = (observed - chance) / (1 - chance);
    for (const Item *item = tally->items; item < tally->items + tally->n; item++) {
        if (item->count < 2)
            continue;
        double excess = item->count / mean_count - 1, item_chance = -chance * excess;
        for (guint r = 0; r < item->count; r++)
            item_chance += by_category[item->ratings[r].category] / mean_count;
        double own = observed_in(item) * item->count / mean_count - observed * excess - chance;
        double influence = (own - 2 * (1 - plain) * (item_chance - chance)) / (1 - chance) - plain;
        squares += influence * influence;
    }
    double value = (observed + (1 - observed) / total - chance) / (1 - chance);
    return conclude(value, squares, tally->n_shared, tally->n - 1.0);
}

static TwEstimate estimate_one(const TwRatings *ratings, const TwRatingIndex *index,
                               TwCoefficient coefficient)
{
    Chance chance = COEFFICIENTS[coefficient].chance;
    guint q = ratings->n_categories;
    g_return_val_if_fail(q <= TW_MAX_CATEGORIES, TW_NO_ESTIMATE);
    if (q == 0 || (q == 1 && chance != NO_CHANCE))
        return TW_NO_ESTIMATE;
    g_autofree Item *items = g_new(Item, ratings->n_items);
    g_autofree double *weights = make_weights(COEFFICIENTS[coefficient].weighting, q);
    Tally tally = {.items = items, .q = q, .weights = weights};
    tally_items(&tally, index, ratings->n_items);
    if (tally.n_shared == 0)
        return TW_NO_ESTIMATE;
    if (chance == KRIPPENDORFF)
        return krippendorff(&tally);
    if (chance == CONGER)
        conger_chance(&tally, ratings);
    else if (chance != NO_CHANCE)
        pooled_chance(&tally, chance);
    return chance_corrected(&tally);
}

TwEstimate tw_agreement(const TwRatings *ratings, TwCoefficient coefficient)
{
    g_auto(TwRatingIndex) index = tw_rating_index(ratings, TW_INDEX_BY_ITEM);
    return estimate_one(ratings, &index, coefficient);
}

void tw_agreement_all(const TwRatings *ratings, TwEstimate *estimates)
{
    g_auto(TwRatingIndex) index = tw_rating_index(ratings, TW_INDEX_BY_ITEM);
    for (TwCoefficient coefficient = 0; coefficient < TW_N_COEFFICIENTS; coefficient++)
        estimates[coefficient] = estimate_one(ratings, &index, coefficient);
}

TwEstimate tw_agreement_of_two(const guint *a, const guint *b, gsize count, guint n_categories,
                               TwCoefficient coefficient)
{
    g_autofree TwRating *both = g_new(TwRating, 2 * count);
    for (gsize i = 0; i < count; i++) {
        both[2 * i] = (TwRating){i, 0, a[i]};
        both[2 * i + 1] = (TwRating){i, 1, b[i]};
    }
    return tw_agreement(&(TwRatings){both, 2 * count, count, 2, n_categories}, coefficient);
}

double tw_ac2_linear(double observed, const double *shares, guint n_categories)
{
    double q = n_categories, spread = 0;
    for (guint k = 0; k < n_categories; k++)
        spread += shares[k] * (1 - shares[k]);
    /* The linear weights sum to q(2q - 1)/3. */
    double chance = spread * (2 * q - 1) / (3 * (q - 1));
    return (observed - chance) / (1 - chance);
}

const char *tw_agreement_band(double value)
{
    static const char *const bands[] = {NC_("agreement", "slight"), NC_("agreement", "fair"),
                                        NC_("agreement", "moderate"), NC_("agreement", "substantial"),
                                        NC_("agreement", "almost perfect")};
    if (!isfinite(value))
        return "";
    if (value < 0)
        return C_("agreement", "poor");
    guint band = (value > 0.2) + (value > 0.4) + (value > 0.6) + (value > 0.8);
    return g_dpgettext2(NULL, "agreement", bands[band]);
}
