/* Reference values are scikit-learn's, from tests/reference/elastic_net.py. */
#include "stats/elastic-net.h"
#include "stats/svr.h"
#include "support/support.h"

#include <math.h>

enum { ROWS = 60, COLUMNS = 90 };

static float values[ROWS * COLUMNS];
static double targets[ROWS];
static guint rows[ROWS], groups[ROWS];

static double uniform(guint32 *state)
{
    *state = 1664525 * *state + 1013904223;
    return *state / 4294967296.0 - 0.5;
}

/* More columns than rows, all correlated; three matter. */
static TwSample problem(void)
{
    guint32 state = 7;
    for (gsize r = 0; r < ROWS; r++) {
        double shared = uniform(&state), noise = uniform(&state);
        float *x = values + r * COLUMNS;
        for (guint c = 0; c < COLUMNS; c++)
            x[c] = (float)(uniform(&state) + 0.7 * shared);
        targets[r] = 3 + 2.0 * x[0] - 3.0 * x[1] + x[2] + 0.5 * noise;
        rows[r] = r;
        groups[r] = r / 3;
    }
    return (TwSample){values, COLUMNS, targets, groups, rows, ROWS};
}

static void test_weights(void)
{
    static const struct {
        double penalty, mixing, weights[COLUMNS];
    } cases[] = {
        {0.1, 0.8, {[0] = 0.505763, [1] = -0.840158, [2] = 0.225182}},
        {0.04,
         1.0,
         {[0] = 0.571380,
          [1] = -0.957741,
          [2] = 0.287846,
          [28] = 0.008928,
          [40] = 0.003559,
          [53] = 0.013738,
          [88] = -0.001695}},
        {0.4,
         0.3,
         {[0] = 0.304046,
          [1] = -0.518505,
          [2] = 0.093028,
          [13] = -0.012475,
          [28] = 0.011923,
          [53] = 0.011805,
          [88] = -0.025716}},
    };
    TwSample sample = problem();
    g_autoptr(TwElasticNet) net = tw_elastic_net_new(&sample);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        tw_elastic_net_solve(net, cases[i].penalty, cases[i].mixing, 1e-7);
        for (guint c = 0; c < COLUMNS; c++)
            g_assert_cmpfloat_with_epsilon(tw_elastic_net_weights(net)[c], cases[i].weights[c], 1e-5);
    }
    double top = tw_elastic_net_top_penalty(net, 0.8);
    g_assert_cmpuint(tw_elastic_net_solve(net, 1.01 * top, 0.8, 1e-7), ==, 0);
    g_assert_cmpuint(tw_elastic_net_solve(net, 0.99 * top, 0.8, 1e-7), ==, 1);
}

static void test_tuning(void)
{
    TwSample sample = problem();
    for (gsize r = 0; r < ROWS; r++)
        values[r * COLUMNS + 5] = 0.1F;
    double mixing;
    g_autoptr(TwElasticNet) net = tw_elastic_net_tune(&sample, 20, 1, &mixing, NULL, NULL);
    const double *weights = tw_elastic_net_weights(net);
    g_assert_true(weights[0] > 0.5 && weights[1] < -0.8 && weights[2] > 0.2);
    g_assert_cmpfloat(weights[5], ==, 0);
    for (guint c = 3; c < COLUMNS; c++)
        g_assert_cmpfloat(fabs(weights[c]), <, 0.1);
}

static void test_splits_keep_groups(void)
{
    TwSample sample = problem();
    g_autoptr(TwSplits) splits = tw_sample_split(&sample, 10, 3);
    guint held_out = 0;
    for (guint fold = 0; fold < splits->count; fold++) {
        const TwSplit *split = &splits->at[fold];
        held_out += split->held_out.n_rows;
        for (guint i = 0; i < split->held_out.n_rows; i++)
            for (guint j = 0; j < split->training.n_rows; j++)
                g_assert_cmpuint(groups[split->held_out.rows[i]], !=, groups[split->training.rows[j]]);
    }
    g_assert_cmpuint(held_out, ==, ROWS);
}

static void test_svr(void)
{
    static const double expected[] = {2.0384, 2.5290, 1.7675, 2.4987, 3.9662, 3.8254,
                                      3.3321, 2.5392, 3.1847, 3.2228, 2.9949};
    TwSample sample = problem();
    g_autoptr(TwSvr) svr = tw_svr_fit(&sample, (TwSvrSettings){.nu = 0.5, .cost = 2, .width = 0.4});
    double predicted[G_N_ELEMENTS(expected)];
    tw_svr_predict(svr, values, G_N_ELEMENTS(expected), predicted);
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++)
        g_assert_cmpfloat_with_epsilon(predicted[i], expected[i], 0.01);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/elastic-net/weights", test_weights);
    g_test_add_func("/elastic-net/tuning", test_tuning);
    g_test_add_func("/sample/splits-keep-groups", test_splits_keep_groups);
    g_test_add_func("/svr/predictions", test_svr);
    return g_test_run();
}
