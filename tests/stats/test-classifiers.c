#include "stats/discriminant.h"
#include "stats/forest.h"
#include "stats/logistic.h"
#include "stats/neighbours.h"
#include "stats/pca.h"
#include "support/reference.h"

#include <math.h>

enum { MAX_ROWS = 2400 };
static gboolean positive[MAX_ROWS];

/* As in tests/reference/classifiers.py. */
static float *two_classes(gsize count, gsize width)
{
    g_autofree float *draws = tw_test_uniform(count * (width + 1));
    float *rows = g_new0(float, count *width);
    for (gsize i = 0; i < count; i++) {
        positive[i] = i % 3 == 0;
        for (gsize j = 0; j < width; j++) {
            double value = draws[i * (width + 1) + j + 1] + 0.7 * draws[i * (width + 1)];
            rows[i * width + j] = !positive[i] || j > 4 ? value : j < 4 ? value + 0.1 * (j + 1) : 2 * value;
        }
    }
    return rows;
}

static void test_pca_matches_scikit_learn(void)
{
    enum { COUNT = 24, WIDTH = 120, WANTED = 5 };
    g_autofree float *rows = two_classes(COUNT, WIDTH);
    for (guint j = 0; j < WIDTH; j++) {
        double mean = 0;
        for (guint i = 0; i < COUNT; i++)
            mean += rows[i * WIDTH + j] / COUNT;
        for (guint i = 0; i < COUNT; i++)
            rows[i * WIDTH + j] -= mean;
    }
    g_autoptr(TwPca) pca = tw_pca_fit(rows, COUNT, WIDTH, WANTED);
    g_autofree double *variances = tw_test_reference("pca_variances", WANTED);
    g_autofree double *expected = tw_test_reference("pca_scores", (gsize)WANTED * COUNT);
    float scores[COUNT * WANTED];
    tw_pca_project(pca->axes, WANTED, rows, COUNT, WIDTH, scores);
    for (gsize k = 0; k < WANTED; k++) {
        g_assert_cmpfloat_with_epsilon(pca->variances[k] / variances[k], 1, 1e-5);
        double sign = scores[k] * expected[k * COUNT] > 0 ? 1 : -1;
        for (gsize i = 0; i < COUNT; i++)
            g_assert_cmpfloat_with_epsilon(sign * scores[i * WANTED + k], expected[k * COUNT + i], 1e-3);
    }
    g_autoptr(TwPca) all = tw_pca_fit(rows, COUNT, WIDTH, 86);
    g_assert_cmpuint(all->n_components, ==, COUNT - 1);
}

static void assert_votes(const char *key, float points[2][100 * 6], const gsize *counts, const float *queries)
{
    g_autofree double *expected = tw_test_reference(key, 20);
    g_autoptr(TwCloud) first = tw_cloud_new(points[0], counts[0], 6, 0);
    g_autoptr(TwCloud) second = tw_cloud_new(points[1], counts[1], 6, 0);
    for (gsize i = 0; i < 20; i++)
        g_assert_cmpfloat_with_epsilon(tw_neighbours_vote((TwCloud *[]){first, second}, queries + 6 * i, 20),
                                       expected[i], 1e-9);
}

static void test_neighbours_match_scikit_learn(void)
{
    const gsize width = 6, n_points = 150;
    g_autofree float *rows = two_classes(n_points + 20, width);
    float points[2][100 * 6] = {{0}};
    gsize counts[2] = {0};
    for (gsize i = 0; i < n_points; i++)
        memcpy(points[positive[i]] + width * counts[positive[i]]++, rows + width * i, width * sizeof *rows);
    assert_votes("own_metric_votes", points, counts, rows + width * n_points);

    counts[0] = counts[1];
    for (gsize i = 0; i < width * counts[1]; i++)
        points[0][i] = -points[1][i];
    assert_votes("shared_metric_votes", points, counts, rows + width * n_points);
}

static void test_discriminant_matches_scikit_learn(void)
{
    enum { COUNT = 90, WIDTH = 12, CHOSEN = 6 };
    g_autofree float *rows = two_classes(COUNT, WIDTH);
    g_autofree double *columns = tw_test_reference("discriminant_columns", CHOSEN + 1);
    g_autofree double *scores = tw_test_reference("discriminant_scores", 20);
    g_autoptr(TwScatter) scatter = tw_scatter_new(rows, positive, COUNT, WIDTH, 0);
    gboolean available[WIDTH];
    for (guint j = 0; j < WIDTH; j++)
        available[j] = TRUE;
    TwDiscriminant discriminant = {0};
    tw_discriminant_extend(&discriminant, scatter, available, CHOSEN);
    for (guint k = 0; k < CHOSEN; k++)
        g_assert_cmpuint(discriminant.features[k], ==, (guint)columns[k]);
    for (gsize i = 0; i < 20; i++)
        g_assert_cmpfloat_with_epsilon(tw_discriminant_score(&discriminant, rows + i * WIDTH), scores[i],
                                       1e-5);

    tw_discriminant_drop(&discriminant, scatter, 4);
    g_assert_cmpuint(discriminant.n_features, ==, CHOSEN - 1);
    for (guint k = 0; k < CHOSEN - 1; k++)
        g_assert_cmpuint(discriminant.features[k], !=, (guint)columns[CHOSEN]);
}

static void test_forest_errs_like_scikit_learn(void)
{
    enum { N_TRAINING = 400, WIDTH = 20, N_SEEDS = 10, N_THEIR_SEEDS = 30 };
    g_autofree float *rows = two_classes(MAX_ROWS, WIDTH);
    g_autofree double *theirs = tw_test_reference("forest_error", 2); /* mean and SD over seeds */
    double error = 0;
    for (guint32 seed = 0; seed < N_SEEDS; seed++) {
        g_autoptr(TwForest) forest = tw_forest_grow(rows, positive, N_TRAINING, WIDTH, 50, seed, NULL, NULL);
        for (gsize i = N_TRAINING; i < MAX_ROWS; i++)
            error += (tw_forest_vote(forest, rows + i * WIDTH) > 0.5) != positive[i];
    }
    error /= N_SEEDS * (MAX_ROWS - N_TRAINING);
    g_test_message("error %.4f; scikit-learn's %.4f, SD %.4f", error, theirs[0], theirs[1]);
    g_assert_cmpfloat_with_epsilon(error, theirs[0],
                                   3 * theirs[1] * sqrt(1.0 / N_SEEDS + 1.0 / N_THEIR_SEEDS));
}

static void test_logistic_matches_scikit_learn(void)
{
    enum { COUNT = 90, WIDTH = 12 };
    g_autofree float *single = two_classes(COUNT, WIDTH);
    g_autofree double *expected = tw_test_reference("logistic_weights", WIDTH + 1);
    double rows[COUNT * WIDTH], weights[WIDTH + 1] = {0};
    for (guint i = 0; i < COUNT * WIDTH; i++)
        rows[i] = single[i];
    TwLogisticProblem problem = {rows, positive, COUNT, WIDTH, NULL, 0.5};
    tw_logistic_fit(&problem, 0.02, weights);
    for (guint j = 0; j <= WIDTH; j++)
        g_assert_cmpfloat_with_epsilon(weights[j], expected[j], 2e-3);

    TwWeightBound bounds[WIDTH];
    for (guint j = 0; j < WIDTH; j++)
        bounds[j] = j == 3 ? TW_WEIGHT_ZERO : TW_WEIGHT_NOT_NEGATIVE;
    problem.bounds = bounds;
    double bounded[WIDTH + 1] = {0};
    tw_logistic_fit(&problem, 0.02, bounded);
    for (guint j = 0; j < WIDTH; j++)
        g_assert_cmpfloat(bounded[j], >=, 0);
    g_assert_cmpfloat(bounded[2], >, 0);
    g_assert_cmpfloat(bounded[3], ==, 0);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/classifiers/pca-matches-scikit-learn", test_pca_matches_scikit_learn);
    g_test_add_func("/classifiers/neighbours-match-scikit-learn", test_neighbours_match_scikit_learn);
    g_test_add_func("/classifiers/discriminant-matches-scikit-learn", test_discriminant_matches_scikit_learn);
    g_test_add_func("/classifiers/forest-errs-like-scikit-learn", test_forest_errs_like_scikit_learn);
    g_test_add_func("/classifiers/logistic-matches-scikit-learn", test_logistic_matches_scikit_learn);
    return g_test_run();
}
