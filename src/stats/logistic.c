/* Proximal Newton steps, each solved by coordinate descent on the Hessian. */
#include "stats/logistic.h"

#include <gsl/gsl_cblas.h>
#include <math.h>

#define MAX_STEPS 50
#define MAX_SWEEPS 300
#define MAX_HALVINGS 20
#define WEIGHT_TOLERANCE 1e-5
#define COST_TOLERANCE 1e-8

double tw_logistic(double log_odds)
{
    return 1 / (1 + exp(-log_odds));
}

double tw_log_loss(double log_odds, gboolean positive)
{
    double against = positive ? -log_odds : log_odds;
    return fmax(against, 0) + log1p(exp(-fabs(against)));
}

double tw_logistic_odds(const double *weights, const double *row, guint width)
{
    return weights[width] + cblas_ddot(width, weights, 1, row, 1);
}

typedef struct {
    const TwLogisticProblem *problem;
    double lasso, ridge;
    double row_weights[2]; /* by class */
    double *scaled;        /* each row and a 1, times the root of its curvature */
    double *hessian, *gradient;
} Solver;

static double cost_of(const Solver *solver, const double *weights)
{
    const TwLogisticProblem *problem = solver->problem;
    double cost = 0;
    for (gsize i = 0; i < problem->count; i++) {
        double odds = tw_logistic_odds(weights, problem->rows + i * problem->width, problem->width);
        cost += solver->row_weights[problem->positive[i] != FALSE] * tw_log_loss(odds, problem->positive[i]);
    }
    for (guint j = 0; j < problem->width; j++)
        cost += solver->lasso * fabs(weights[j]) + solver->ridge * weights[j] * weights[j] / 2;
    return cost;
}

static void expand_at(Solver *solver, const double *weights)
{
    const TwLogisticProblem *problem = solver->problem;
    guint width = problem->width, size = width + 1;
    memset(solver->gradient, 0, size * sizeof *solver->gradient);
    for (gsize i = 0; i < problem->count; i++) {
        const double *row = problem->rows + i * width;
        guint side = problem->positive[i] != FALSE;
        double probability = tw_logistic(tw_logistic_odds(weights, row, width));
        double slope = solver->row_weights[side] * (probability - side);
        double root = sqrt(solver->row_weights[side] * fmax(probability * (1 - probability), 1e-6));
        for (guint j = 0; j < size; j++) {
            double value = j < width ? row[j] : 1;
            solver->gradient[j] += slope * value;
            solver->scaled[i * size + j] = root * value;
        }
    }
    cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, size, problem->count, 1, solver->scaled, size, 0,
                solver->hessian, size);
    for (guint j = 0; j < size; j++) {
        for (guint k = 0; k < j; k++)
            solver->hessian[k * size + j] = solver->hessian[j * size + k];
    }
}

static double best_weight(const Solver *solver, guint j, double now)
{
    const TwLogisticProblem *problem = solver->problem;
    double curvature = solver->hessian[j * (problem->width + 1) + j];
    double pull = curvature * now - solver->gradient[j];
    if (j == problem->width)
        return pull / curvature;
    TwWeightBound bound = problem->bounds ? problem->bounds[j] : TW_WEIGHT_FREE;
    if (bound == TW_WEIGHT_ZERO || (bound == TW_WEIGHT_NOT_NEGATIVE && pull < 0) ||
        fabs(pull) <= solver->lasso)
        return 0;
    return copysign(fabs(pull) - solver->lasso, pull) / (curvature + solver->ridge);
}

static void descend(Solver *solver, double *weights)
{
    guint size = solver->problem->width + 1;
    double largest = INFINITY;
    for (guint sweep = 0; sweep < MAX_SWEEPS && largest > WEIGHT_TOLERANCE; sweep++) {
        largest = 0;
        for (guint j = 0; j < size; j++) {
            double change = best_weight(solver, j, weights[j]) - weights[j];
            if (change == 0)
                continue;
            weights[j] += change;
            cblas_daxpy(size, change, solver->hessian + j * size, 1, solver->gradient, 1);
            largest = fmax(largest, fabs(change));
        }
    }
}

void tw_logistic_fit(const TwLogisticProblem *problem, double penalty, double *weights)
{
    gsize size = problem->width + 1, n_positive = 0;
    for (gsize i = 0; i < problem->count; i++)
        n_positive += problem->positive[i] != FALSE;
    g_autofree double *scaled = g_new(double, problem->count *size);
    g_autofree double *hessian = g_new0(double, size *size);
    g_autofree double *gradient = g_new(double, size);
    g_autofree double *next = g_new(double, size);
    Solver solver = {problem,
                     penalty * problem->lasso_share,
                     penalty * (1 - problem->lasso_share),
                     {0.5 / (problem->count - n_positive), 0.5 / n_positive},
                     scaled,
                     hessian,
                     gradient};

    double cost = cost_of(&solver, weights), gain = INFINITY;
    for (guint step = 0; step < MAX_STEPS && gain > COST_TOLERANCE; step++) {
        expand_at(&solver, weights);
        descend(&solver, memcpy(next, weights, size * sizeof *next));
        double next_cost = cost_of(&solver, next);
        for (guint halving = 0; halving < MAX_HALVINGS && next_cost > cost + COST_TOLERANCE; halving++) {
            for (gsize j = 0; j < size; j++)
                next[j] = (next[j] + weights[j]) / 2;
            next_cost = cost_of(&solver, next);
        }
        memcpy(weights, next, size * sizeof *next);
        gain = cost - next_cost;
        cost = next_cost;
    }
}
