/* Growing the paper's 50 trees on 172 columns, beside scikit-learn on the same matrix and cores. */
#include "runtime/parallel.h"
#include "stats/forest.h"
#include "stats/random.h"
#include "support/support.h"

#include <math.h>

enum { WIDTH = 2 * 86, N_TREES = 50, REPEATS = 5, TARGET = 2 };

/* Odd rows are positive. The classes overlap about as much as the paper's. */
static float *matrix_new(gsize count)
{
    g_autoptr(gsl_rng) random = tw_random_new(1, 0);
    float *rows = g_new(float, count *WIDTH);
    for (gsize i = 0; i < count; i++) {
        for (guint j = 0; j < WIDTH; j++)
            rows[i * WIDTH + j] = gsl_ran_gaussian(random, 1) + (i % 2 ? 0.8 / (1 + j) : 0);
    }
    return rows;
}

static double our_seconds(const float *rows, gsize count)
{
    g_autofree gboolean *positive = g_new(gboolean, count);
    for (gsize i = 0; i < count; i++)
        positive[i] = i % 2;
    double best_s = INFINITY;
    for (guint32 seed = 0; seed < REPEATS; seed++) {
        g_autoptr(GTimer) timer = g_timer_new();
        tw_forest_free(tw_forest_grow(rows, positive, count, WIDTH, N_TREES, seed, NULL, NULL));
        best_s = fmin(best_s, g_timer_elapsed(timer, NULL));
    }
    return best_s;
}

static double their_seconds(const float *rows, gsize count)
{
    g_autofree char *matrix = tw_test_scratch("matrix"), *peer = tw_test_source("bench/forest_peer.py"),
                    *out = NULL;
    g_assert_true(g_file_set_contents(matrix, (const char *)rows, count * WIDTH * sizeof *rows, NULL));
    int status;
    g_assert_true(g_spawn_sync(NULL, (char *[]){peer, matrix, NULL}, NULL, G_SPAWN_DEFAULT, NULL, NULL, &out,
                               NULL, &status, NULL));
    g_assert_true(g_spawn_check_wait_status(status, NULL));
    return g_ascii_strtod(out, NULL);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    gboolean missed = FALSE;
    for (guint count = 402; count <= 4020; count *= 10) {
        g_autofree float *rows = matrix_new(count);
        double ours_s = our_seconds(rows, count), theirs_s = their_seconds(rows, count);
        g_print("forest, %u rows, %u cores: %.3f s, scikit-learn %.3f s: %.1f times as fast (target %d)\n",
                count, tw_parallel_workers(), ours_s, theirs_s, theirs_s / ours_s, TARGET);
        missed |= theirs_s < TARGET * ours_s;
    }
    return missed;
}
