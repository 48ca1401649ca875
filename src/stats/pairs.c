#include "stats/pairs.h"

#include "stats/rating-index.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>

static guint root_of(const guint *parents, guint category)
{
    while (parents[category] != category)
        category = parents[category];
    return category;
}

/* Categories that were ever exchanged form connected sets. Without one of each set the covariance is positive
 * definite, and gives the statistic that its pseudo-inverse would. */
static guint free_categories(const guint *table, guint q, guint *kept)
{
    guint parents[TW_MAX_CATEGORIES], count = 0;
    for (guint k = 0; k < q; k++)
        parents[k] = k;
    for (guint k = 0; k < q; k++) {
        for (guint l = k + 1; l < q; l++) {
            if (table[k * q + l] || table[l * q + k])
                parents[root_of(parents, l)] = root_of(parents, k);
        }
    }
    for (guint k = 0; k < q; k++) {
        if (parents[k] != k)
            kept[count++] = k;
    }
    return count;
}

TwStuartMaxwell tw_stuart_maxwell(const guint *table, guint n_categories)
{
    guint q = n_categories, kept[TW_MAX_CATEGORIES], df = free_categories(table, q, kept);
    if (df == 0)
        return (TwStuartMaxwell){0, 0, NAN};
    g_autofree double *covariance = g_new0(double, (gsize)df *df);
    double shifts[TW_MAX_CATEGORIES] = {0}, solution[TW_MAX_CATEGORIES], chi2 = 0;
    for (guint i = 0; i < df; i++) {
        guint k = kept[i];
        for (guint l = 0; l < q; l++) {
            shifts[i] += (double)table[k * q + l] - table[l * q + k];
            covariance[i * df + i] += (double)table[k * q + l] + table[l * q + k];
        }
        for (guint j = 0; j < df; j++)
            covariance[i * df + j] -= (double)table[k * q + kept[j]] + table[kept[j] * q + k];
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(covariance, df, df);
    gsl_vector_view d = gsl_vector_view_array(shifts, df), x = gsl_vector_view_array(solution, df);
    gsl_linalg_cholesky_decomp1(&matrix.matrix);
    gsl_linalg_cholesky_solve(&matrix.matrix, &d.vector, &x.vector);
    for (guint i = 0; i < df; i++)
        chi2 += shifts[i] * solution[i];
    return (TwStuartMaxwell){chi2, df, gsl_cdf_chisq_Q(chi2, df)};
}

/* An item that only one of the two rated still counts towards the categories' shares. */
static double pair_ac2(const guint *table, const guint *counts_a, const guint *counts_b, guint q,
                       guint shared)
{
    double shares[TW_MAX_CATEGORIES] = {0}, observed = 0, n_items = 0;
    for (guint k = 0; k < q; k++) {
        shares[k] = (double)counts_a[k] + counts_b[k];
        for (guint l = 0; l < q; l++) {
            shares[k] -= 0.5 * table[k * q + l] + 0.5 * table[l * q + k];
            observed += table[k * q + l] * (1 - fabs((double)k - l) / (q - 1));
        }
        n_items += shares[k];
    }
    for (guint k = 0; k < q; k++)
        shares[k] /= n_items;
    return tw_ac2_linear(observed / shared, shares, q);
}

GArray *tw_agreement_pairs(const TwRatings *ratings)
{
    gsize q = ratings->n_categories;
    guint n_raters = ratings->n_raters;
    g_auto(TwRatingIndex) by_item = tw_rating_index(ratings, TW_INDEX_BY_ITEM);
    g_auto(TwRatingIndex) by_rater = tw_rating_index(ratings, TW_INDEX_BY_RATER);
    g_autofree guint *counts = g_new0(guint, n_raters * q);
    g_autofree guint *tables = g_new0(guint, n_raters * q * q);
    g_autofree guint *shared = g_new0(guint, n_raters);
    for (gsize i = 0; i < ratings->count; i++)
        counts[ratings->ratings[i].rater * q + ratings->ratings[i].category]++;

    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(TwPair));
    for (guint a = 0; a < n_raters; a++) {
        for (gsize i = by_rater.starts[a]; i < by_rater.starts[a + 1]; i++) {
            TwRating own = by_rater.ratings[i];
            for (gsize j = by_item.starts[own.item]; j < by_item.starts[own.item + 1]; j++) {
                TwRating other = by_item.ratings[j];
                if (other.rater > a) {
                    tables[(other.rater * q + own.category) * q + other.category]++;
                    shared[other.rater]++;
                }
            }
        }
        for (guint b = a + 1; b < n_raters; b++) {
            TwPair pair = {a, b, shared[b], NAN, {0, 0, NAN}};
            guint *table = tables + b * q * q;
            if (shared[b] > 0 && q > 1) {
                pair.ac2_linear = pair_ac2(table, counts + a * q, counts + b * q, q, shared[b]);
                pair.stuart_maxwell = tw_stuart_maxwell(table, q);
                memset(table, 0, q * q * sizeof *table);
            }
            shared[b] = 0;
            g_array_append_val(pairs, pair);
        }
    }
    return pairs;
}
