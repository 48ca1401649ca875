#include "stats/elastic-net.h"

#include "runtime/parallel.h"

#include <cblas.h>
#include <math.h>

#define MOST_SWEEPS 20000
#define MOST_ENTERING 64 /* columns that join the working set at a time */
#define N_PENALTIES 16
#define LEAST_PENALTY 0.02 /* of the top one */
#define TUNING_TOLERANCE 1e-3

static const double mixings[] = {0.5, 0.8, 1.0};
#define N_MIXINGS G_N_ELEMENTS(mixings)

struct TwElasticNet {
    guint n_rows, n_columns;
    float *columns; /* [column * n_rows + row], standardised */
    double *means, *scales, *weights;
    float *centred, *residuals; /* the targets, and what the weights leave of them */
    float *gradients;           /* each column's covariance with the residuals */
    double intercept, spread, top_gradient;
    guint *working, n_working;
};

static void update_gradients(TwElasticNet *net)
{
    cblas_sgemv(CblasRowMajor, CblasNoTrans, (int)net->n_columns, (int)net->n_rows, 1.0F / (float)net->n_rows,
                net->columns, (int)net->n_rows, net->residuals, 1, 0, net->gradients, 1);
}

static void restart(TwElasticNet *net)
{
    memset(net->weights, 0, net->n_columns * sizeof *net->weights);
    memcpy(net->residuals, net->centred, net->n_rows * sizeof *net->residuals);
    net->n_working = 0;
    update_gradients(net);
}

static void copy_columns(TwElasticNet *net, const TwSample *sample)
{
    const guint tile = 16; /* one cache line of each row at a time */
    for (guint first = 0; first < net->n_columns; first += tile)
        for (guint r = 0; r < net->n_rows; r++) {
            const float *row = tw_sample_row(sample, r);
            for (guint c = first; c < MIN(first + tile, net->n_columns); c++)
                net->columns[(gsize)c * net->n_rows + r] = (float)((row[c] - net->means[c]) * net->scales[c]);
        }
}

TwElasticNet *tw_elastic_net_new(const TwSample *sample)
{
    guint n = sample->n_rows, p = sample->n_columns;
    TwElasticNet *net = g_new(TwElasticNet, 1);
    *net = (TwElasticNet){n,
                          p,
                          g_new(float, (gsize)n *p),
                          g_new(double, p),
                          g_new(double, p),
                          g_new(double, p),
                          g_new(float, n),
                          g_new(float, n),
                          g_new0(float, p),
                          .working = g_new(guint, p)};
    tw_sample_moments(sample, net->means, net->scales);
    copy_columns(net, sample);
    for (guint r = 0; r < n; r++)
        net->intercept += tw_sample_target(sample, r) / n;
    for (guint r = 0; r < n; r++)
        net->centred[r] = (float)(tw_sample_target(sample, r) - net->intercept);
    net->spread = cblas_snrm2((int)n, net->centred, 1) / sqrt(n);
    restart(net);
    net->top_gradient = fabsf(net->gradients[cblas_isamax((int)p, net->gradients, 1)]);
    return net;
}

void tw_elastic_net_free(TwElasticNet *net)
{
    gpointer parts[] = {net->columns,   net->means,     net->scales,  net->weights, net->centred,
                        net->residuals, net->gradients, net->working, net};
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        g_free(parts[i]);
}

double tw_elastic_net_top_penalty(const TwElasticNet *net, double mixing)
{
    return net->top_gradient / mixing;
}
const double *tw_elastic_net_weights(const TwElasticNet *net)
{
    return net->weights;
}

static int by_falling_gradient(gconstpointer a, gconstpointer b, gpointer gradients)
{
    float x = fabsf(((float *)gradients)[*(const guint *)a]),
          y = fabsf(((float *)gradients)[*(const guint *)b]);
    return (x < y) - (x > y);
}

/* Adds the columns whose weight of 0 is most clearly wrong. Returns how many there are. */
static guint admit_columns(TwElasticNet *net, double limit)
{
    guint *entering = net->working + net->n_working, count = 0;
    for (guint c = 0; c < net->n_columns; c++)
        if (fabsf(net->gradients[c]) > limit && net->weights[c] == 0)
            entering[count++] = c;
    g_qsort_with_data(entering, (int)count, sizeof *entering, by_falling_gradient, net->gradients);
    net->n_working += MIN(count, MOST_ENTERING);
    return count;
}

/* One pass over the working set, which then loses its zeros. Returns the largest move. */
static double sweep(TwElasticNet *net, double lasso, double ridge)
{
    double largest = 0;
    guint kept = 0;
    for (guint i = 0; i < net->n_working; i++) {
        guint c = net->working[i];
        const float *column = net->columns + (gsize)c * net->n_rows;
        double free_weight = net->weights[c] +
                             cblas_sdot((int)net->n_rows, column, 1, net->residuals, 1) / (double)net->n_rows;
        double weight = copysign(MAX(fabs(free_weight) - lasso, 0), free_weight) / (1 + ridge);
        if (weight != net->weights[c])
            cblas_saxpy((int)net->n_rows, (float)(net->weights[c] - weight), column, 1, net->residuals, 1);
        largest = MAX(largest, fabs(weight - net->weights[c]));
        net->weights[c] = weight;
        if (weight != 0)
            net->working[kept++] = c;
    }
    net->n_working = kept;
    return largest;
}

guint tw_elastic_net_solve(TwElasticNet *net, double penalty, double mixing, double tolerance)
{
    double lasso = penalty * mixing, ridge = penalty * (1 - mixing), enough = tolerance * net->spread;
    guint sweeps = 0;
    admit_columns(net, lasso + enough);
    do {
        while (sweeps++ < MOST_SWEEPS && sweep(net, lasso, ridge) > enough) {
        }
        update_gradients(net);
    } while (sweeps < MOST_SWEEPS && admit_columns(net, lasso + enough));
    return net->n_working;
}

double tw_elastic_net_predict(const TwElasticNet *net, const float *row)
{
    double sum = net->intercept;
    for (guint i = 0; i < net->n_working; i++) {
        guint c = net->working[i];
        sum += net->weights[c] * (row[c] - net->means[c]) * net->scales[c];
    }
    return sum;
}

typedef struct {
    const TwElasticNet *whole;
    const TwSplits *splits;
    guint most;
    double errors[TW_INNER_FOLDS][N_MIXINGS][N_PENALTIES];
} Tuning;

static double penalty_at(const TwElasticNet *whole, double mixing, guint step)
{
    return tw_elastic_net_top_penalty(whole, mixing) * pow(LEAST_PENALTY, step / (N_PENALTIES - 1.0));
}

static gboolean try_fold(gsize fold, guint worker, gpointer data, GError **error)
{
    Tuning *tuning = data;
    const TwSample *held_out = &tuning->splits->at[fold].held_out;
    g_autoptr(TwElasticNet) net = tw_elastic_net_new(&tuning->splits->at[fold].training);
    for (guint m = 0; m < N_MIXINGS; m++) {
        gboolean too_many = FALSE;
        restart(net);
        for (guint step = 0; step < N_PENALTIES; step++) {
            too_many = too_many || tw_elastic_net_solve(net, penalty_at(tuning->whole, mixings[m], step),
                                                        mixings[m], TUNING_TOLERANCE) > tuning->most;
            double sum = too_many ? INFINITY : 0;
            for (guint r = 0; r < held_out->n_rows && !too_many; r++)
                sum += pow(tw_elastic_net_predict(net, tw_sample_row(held_out, r)) -
                               tw_sample_target(held_out, r),
                           2);
            tuning->errors[fold][m][step] = sum;
        }
    }
    return TRUE;
}

TwElasticNet *tw_elastic_net_tune(const TwSample *sample, guint most, guint32 seed, double *mixing,
                                  const TwProgress *progress, GError **error)
{
    g_autoptr(TwElasticNet) net = tw_elastic_net_new(sample);
    g_autoptr(TwSplits) splits = tw_sample_split(sample, TW_INNER_FOLDS, seed);
    Tuning tuning = {net, splits, most};
    if (!tw_parallel_for(splits->count, try_fold, &tuning, progress, error))
        return NULL;

    double least = INFINITY;
    guint best_step = 0;
    *mixing = mixings[N_MIXINGS - 1];
    for (guint m = 0; m < N_MIXINGS; m++)
        for (guint step = 0; step < N_PENALTIES; step++) {
            double sum = 0;
            for (guint fold = 0; fold < splits->count; fold++)
                sum += tuning.errors[fold][m][step];
            if (sum < least) {
                least = sum;
                best_step = step;
                *mixing = mixings[m];
            }
        }
    for (guint step = 0; step <= best_step; step++)
        tw_elastic_net_solve(net, penalty_at(net, *mixing, step), *mixing, TUNING_TOLERANCE);
    return g_steal_pointer(&net);
}
