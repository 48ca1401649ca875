#include "stats/pairs.h"
#include "stats/random.h"
#include "stats/top-scorers.h"
#include "support/support.h"

static void assert_fit(const TwRegression *fit, const double *values, const double *errors)
{
    for (guint j = 0; j < 3; j++) {
        g_assert_cmpfloat_with_epsilon(fit->coefficients[j].value, values[j], 1e-9);
        g_assert_cmpfloat_with_epsilon(fit->coefficients[j].se, errors[j], 1e-9);
    }
}

/* The values are from reference/regression.py. */
static void test_regression(void)
{
    double x[15][2], y[15], weights[15];
    for (int i = 0; i < 15; i++) {
        x[i][0] = sin(i);
        x[i][1] = i * i / 10.0;
        y[i] = cos(3 * i) * (1 + i / 5.0) + i / 4.0;
        weights[i] = 1 + i % 3;
    }
    static const double values[] = {0.7958510656, -0.2877923129, 0.1401807714};
    g_autoptr(TwRegression) classic = tw_regression_fit(*x, y, 15, 2, TW_ERRORS_CLASSIC);
    assert_fit(classic, values, (double[]){0.4995774855, 0.4845821248, 0.0540357831});
    g_assert_cmpfloat_with_epsilon(classic->coefficients[1].ci_high, 0.7680214377, 1e-9);
    g_assert_cmpfloat_with_epsilon(classic->leverages[14], 0.4500440036, 1e-9);
    g_assert_cmpfloat_with_epsilon(tw_regression_leverage(classic, x[14]), classic->leverages[14], 1e-9);
    g_assert_cmpfloat_with_epsilon(tw_regression_predict(classic, x[3]), y[3] - classic->residuals[3], 1e-9);
    g_autoptr(TwRegression) robust = tw_regression_fit(*x, y, 15, 2, TW_ERRORS_HC3);
    assert_fit(robust, values, (double[]){0.6391788202, 0.6123088504, 0.0703650317});
    g_autoptr(TwRegression) weighted = tw_regression_fit_weighted(*x, y, weights, 15, 2, TW_ERRORS_HC3);
    assert_fit(weighted, (double[]){0.8987894264, -0.0757089685, 0.1245950479},
               (double[]){0.8015337911, 0.6866982261, 0.0970212589});

    g_assert_null(tw_regression_fit(*x, y, 2, 2, TW_ERRORS_CLASSIC));
    for (int i = 0; i < 15; i++)
        x[i][1] = 7 - 3 * x[i][0];
    g_assert_null(tw_regression_fit(*x, y, 15, 2, TW_ERRORS_CLASSIC));
}

static void test_by_hand(void)
{
    /* Both say yes 20 times and no 15 times; they split 5 one way and 10 the other. */
    guint a[50], b[50];
    for (guint i = 0; i < 50; i++) {
        a[i] = i < 25;
        b[i] = i < 20 || i >= 40;
    }
    g_assert_cmpfloat_with_epsilon(tw_agreement_of_two(a, b, 50, 2, TW_PERCENT).value, 0.7, 1e-12);
    g_assert_cmpfloat_with_epsilon(tw_agreement_of_two(a, b, 50, 2, TW_CONGER_KAPPA).value, 0.4, 1e-12);
    g_assert_cmpfloat_with_epsilon(tw_agreement_of_two(a, b, 50, 2, TW_FLEISS_KAPPA).value, 0.195 / 0.495,
                                   1e-12);
    g_assert_cmpfloat_with_epsilon(tw_agreement_of_two(a, b, 50, 2, TW_AC1).value, 0.205 / 0.505, 1e-12);
    TwStuartMaxwell mcnemar = tw_stuart_maxwell((guint[]){15, 10, 5, 20}, 2);
    g_assert_cmpuint(mcnemar.df, ==, 1);
    g_assert_cmpfloat_with_epsilon(mcnemar.chi2, 25.0 / 15, 1e-12);
    g_assert_cmpstr(tw_agreement_band(0.61), ==, "substantial");
}

static void test_degenerate(void)
{
    TwEstimate estimates[TW_N_COEFFICIENTS];
    tw_agreement_all(&(TwRatings){(TwRating[]){{0, 0, 0}, {1, 1, 1}}, 2, 2, 2, 2}, estimates);
    for (guint i = 0; i < TW_N_COEFFICIENTS; i++)
        g_assert_true(isnan(estimates[i].value));
    tw_agreement_all(&(TwRatings){(TwRating[]){{0, 0, 0}, {0, 1, 0}}, 2, 1, 2, 1}, estimates);
    g_assert_cmpfloat(estimates[TW_PERCENT].value, ==, 1);
    g_assert_true(isnan(estimates[TW_PERCENT].se) && isnan(estimates[TW_AC1].value));
    g_assert_true(isnan(tw_stuart_maxwell((guint[]){3, 0, 0, 4}, 2).p));
}

/* Release with g_free(). The ratings come in no order. */
static TwRatings *draw_panel(guint seed, guint n_raters, guint n_items, guint q, double missing)
{
    g_autoptr(gsl_rng) rng = tw_random_new(seed, 0);
    TwRatings *panel = g_malloc(sizeof *panel + (gsize)n_raters * n_items * sizeof(TwRating));
    TwRating *each = (TwRating *)(panel + 1);
    *panel = (TwRatings){each, 0, n_items, n_raters, q};
    for (guint item = 0; item < n_items; item++) {
        double truth = gsl_ran_flat(rng, 0, q);
        for (guint rater = 0; rater < n_raters; rater++) {
            double opinion = truth + 0.4 * sin(rater * seed) + gsl_ran_gaussian(rng, 0.8 + 0.3 * cos(rater));
            if (gsl_rng_uniform(rng) >= missing)
                each[panel->count++] = (TwRating){item, rater, (guint)CLAMP(opinion, 0, q - 1)};
        }
    }
    gsl_ran_shuffle(rng, each, panel->count, sizeof *each);
    return panel;
}

static double ac2_of(const TwRatings *panel, guint members)
{
    g_autofree TwRating *kept = g_new(TwRating, panel->count);
    TwRatings part = {kept, 0, panel->n_items, panel->n_raters, panel->n_categories};
    for (gsize i = 0; i < panel->count; i++) {
        if (members >> panel->ratings[i].rater & 1)
            kept[part.count++] = panel->ratings[i];
    }
    return tw_agreement(&part, TW_AC2_LINEAR).value;
}

static void test_groups_match_brute_force(void)
{
    static const double missing[] = {0, 0.03, 0.3, 0.8};
    for (guint seed = 1; seed <= 16; seed++) {
        g_autofree TwRatings *panel = draw_panel(seed, 7, 10 + 4 * seed, 2 + seed % 5, missing[seed % 4]);
        double best[8] = {NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
        for (guint members = 0; members < 128; members++)
            best[__builtin_popcount(members)] =
                fmax(best[__builtin_popcount(members)], ac2_of(panel, members));
        g_autoptr(TwTopScorers) top = tw_top_scorers(panel, TW_SEARCH_AUTOMATIC, NULL, NULL);
        g_assert_false(top->approximate);
        g_assert_cmpuint(top->groups_tried, ==, 128 - 9);
        g_assert_cmpuint(top->groups->len, ==, 5);
        for (guint i = 0; i < top->groups->len; i++)
            g_assert_cmpfloat_with_epsilon(g_array_index(top->groups, TwGroup, i).ac2_linear, best[2 + i],
                                           1e-10);
        g_autoptr(GArray) pairs = tw_agreement_pairs(panel);
        g_assert_cmpuint(pairs->len, ==, 21);
        for (guint i = 0; i < pairs->len; i++) {
            const TwPair *pair = &g_array_index(pairs, TwPair, i);
            double direct = ac2_of(panel, 1U << pair->a | 1U << pair->b);
            g_assert_true(pair->shared_items ? fabs(pair->ac2_linear - direct) < 1e-12 : isnan(direct));
        }
    }
}

static void test_ties_go_to_the_first(void)
{
    TwRating same[5 * 7];
    for (guint i = 0; i < G_N_ELEMENTS(same); i++)
        same[i] = (TwRating){i / 5, i % 5, i / 5 % 3};
    g_autoptr(TwTopScorers) top =
        tw_top_scorers(&(TwRatings){same, 35, 7, 5, 3}, TW_SEARCH_EXACT, NULL, NULL);
    const TwGroup *three = &g_array_index(top->groups, TwGroup, 1);
    g_assert_cmpmem(three->raters, 3 * sizeof(guint), ((guint[]){0, 1, 2}), 3 * sizeof(guint));
}

static void test_approximate_search(void)
{
    for (guint seed = 1; seed <= 4; seed++) {
        g_autofree TwRatings *panel = draw_panel(seed, 13, 40, 5, seed % 2 * 0.2);
        g_autoptr(TwTopScorers) exact = tw_top_scorers(panel, TW_SEARCH_EXACT, NULL, NULL);
        g_autoptr(TwTopScorers) quick = tw_top_scorers(panel, TW_SEARCH_APPROXIMATE, NULL, NULL);
        for (guint i = 0; i < exact->groups->len; i++)
            g_assert_cmpfloat_with_epsilon(g_array_index(quick->groups, TwGroup, i).ac2_linear,
                                           g_array_index(exact->groups, TwGroup, i).ac2_linear, 1e-10);
    }
    g_autofree TwRatings *crowd = draw_panel(5, 40, 60, 4, 0);
    g_autoptr(TwTopScorers) top = tw_top_scorers(crowd, TW_SEARCH_AUTOMATIC, NULL, NULL);
    g_assert_true(top->approximate);
    g_assert_cmpuint(top->groups->len, ==, 38);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_cancellable_cancel(cancellable);
    g_assert_null(tw_top_scorers(crowd, TW_SEARCH_EXACT, &(TwProgress){.cancellable = cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/regression/reference", test_regression);
    g_test_add_func("/agreement/by-hand", test_by_hand);
    g_test_add_func("/agreement/degenerate", test_degenerate);
    g_test_add_func("/top-scorers/brute-force", test_groups_match_brute_force);
    g_test_add_func("/top-scorers/ties", test_ties_go_to_the_first);
    g_test_add_func("/top-scorers/approximate", test_approximate_search);
    return g_test_run();
}
