#include "stats/discriminant.h"

#include "stats/mahalanobis.h"

#include <gsl/gsl_cblas.h>
#include <math.h>

/* A column with less of its variance left is a repeat of those already chosen. */
#define LEAST_NEW_VARIANCE 1e-6
#define LEAST_VARIANCE 1e-12

struct TwScatter {
    gsize count;
    guint width;
    double shrinkage, freedom;
    double *means[2];
    double *deviations; /* from each row's own class mean */
    double *variances;  /* pooled */
};

TwScatter *tw_scatter_new(const float *rows, const gboolean *positive, gsize count, guint width,
                          double shrinkage)
{
    TwScatter *scatter = g_new(TwScatter, 1);
    *scatter = (TwScatter){count,
                           width,
                           shrinkage,
                           fmax(count - 2.0, 1),
                           {g_new0(double, width), g_new0(double, width)},
                           g_new(double, count *width),
                           g_new0(double, width)};
    double sizes[2] = {0};
    for (gsize i = 0; i < count; i++)
        sizes[positive[i] != FALSE]++;
    for (gsize i = 0; i < count; i++) {
        guint side = positive[i] != FALSE;
        for (guint j = 0; j < width; j++)
            scatter->means[side][j] += rows[i * width + j] / sizes[side];
    }
    for (gsize i = 0; i < count; i++) {
        for (guint j = 0; j < width; j++) {
            double deviation = rows[i * width + j] - scatter->means[positive[i] != FALSE][j];
            scatter->deviations[i * width + j] = deviation;
            scatter->variances[j] += deviation * deviation / scatter->freedom;
        }
    }
    return scatter;
}

void tw_scatter_free(TwScatter *scatter)
{
    if (!scatter)
        return;
    g_free(scatter->means[0]);
    g_free(scatter->means[1]);
    g_free(scatter->deviations);
    g_free(scatter->variances);
    g_free(scatter);
}

void tw_discriminant_fit(TwDiscriminant *discriminant, const TwScatter *scatter)
{
    guint n = discriminant->n_features;
    discriminant->separation = 0;
    if (n == 0)
        return;
    g_autofree double *columns = g_new(double, scatter->count *n);
    double difference[TW_DISCRIMINANT_MAX_FEATURES], white[TW_DISCRIMINANT_MAX_FEATURES];
    for (guint k = 0; k < n; k++) {
        guint j = discriminant->features[k];
        for (gsize i = 0; i < scatter->count; i++)
            columns[i * n + k] = scatter->deviations[i * scatter->width + j];
        difference[k] = scatter->means[1][j] - scatter->means[0][j];
        discriminant->midpoints[k] = (scatter->means[1][j] + scatter->means[0][j]) / 2;
    }
    g_autofree double *whitening =
        tw_whitening_new(columns, scatter->count, n, scatter->freedom, scatter->shrinkage);
    tw_whiten(whitening, n, difference, white);
    cblas_dgemv(CblasRowMajor, CblasTrans, n, n, 1, whitening, n, white, 1, 0, discriminant->weights, 1);
    discriminant->separation = cblas_dnrm2(n, white, 1);
}

/* What each column still has to offer once the chosen ones are regressed out: a Cholesky factor, grown a
 * column at a time. */
typedef struct {
    double *factor; /* `width` for each chosen feature */
    double *differences, *variances;
} Remainder;

static void regress_out(Remainder *rest, const TwScatter *scatter, guint step, guint feature)
{
    guint width = scatter->width;
    double *column = rest->factor + (gsize)step * width;
    if (rest->variances[feature] <= LEAST_VARIANCE)
        return;
    cblas_dgemv(CblasRowMajor, CblasTrans, scatter->count, width, (1 - scatter->shrinkage) / scatter->freedom,
                scatter->deviations, width, scatter->deviations + feature, width, 0, column, 1);
    column[feature] = scatter->variances[feature];
    for (guint earlier = 0; earlier < step; earlier++) {
        const double *before = rest->factor + (gsize)earlier * width;
        cblas_daxpy(width, -before[feature], before, 1, column, 1);
    }
    double spread = sqrt(rest->variances[feature]), difference = rest->differences[feature] / spread;
    for (guint j = 0; j < width; j++) {
        column[j] /= spread;
        rest->differences[j] -= column[j] * difference;
        rest->variances[j] -= column[j] * column[j];
    }
}

static int most_separating(const Remainder *rest, const TwScatter *scatter, const gboolean *available)
{
    int best = -1;
    double most = -1;
    for (guint j = 0; j < scatter->width; j++) {
        if (!available[j] ||
            rest->variances[j] <= LEAST_NEW_VARIANCE * scatter->variances[j] + LEAST_VARIANCE)
            continue;
        double gain = rest->differences[j] * rest->differences[j] / rest->variances[j];
        if (gain > most) {
            most = gain;
            best = (int)j;
        }
    }
    return best;
}

void tw_discriminant_extend(TwDiscriminant *discriminant, const TwScatter *scatter, gboolean *available,
                            guint n_more)
{
    guint width = scatter->width,
          wanted = MIN(discriminant->n_features + n_more, TW_DISCRIMINANT_MAX_FEATURES);
    g_autofree double *memory = g_new0(double, (wanted + 2) * (gsize)width);
    Remainder rest = {memory + 2 * width, memory, memory + width};
    for (guint j = 0; j < width; j++) {
        rest.differences[j] = scatter->means[1][j] - scatter->means[0][j];
        rest.variances[j] = scatter->variances[j];
    }
    for (guint step = 0; step < wanted; step++) {
        if (step == discriminant->n_features) {
            int best = most_separating(&rest, scatter, available);
            if (best < 0)
                break;
            available[best] = FALSE;
            discriminant->features[discriminant->n_features++] = (guint)best;
        }
        regress_out(&rest, scatter, step, discriminant->features[step]);
    }
    tw_discriminant_fit(discriminant, scatter);
}

void tw_discriminant_drop(TwDiscriminant *discriminant, const TwScatter *scatter, guint n_droppable)
{
    TwDiscriminant best = *discriminant;
    for (guint k = 0; k < MIN(n_droppable, discriminant->n_features); k++) {
        TwDiscriminant without = *discriminant;
        without.n_features--;
        memmove(without.features + k, without.features + k + 1, (without.n_features - k) * sizeof(guint));
        tw_discriminant_fit(&without, scatter);
        if (k == 0 || without.separation > best.separation)
            best = without;
    }
    *discriminant = best;
}

double tw_discriminant_score(const TwDiscriminant *discriminant, const float *row)
{
    double score = 0;
    for (guint k = 0; k < discriminant->n_features; k++)
        score += discriminant->weights[k] * (row[discriminant->features[k]] - discriminant->midpoints[k]);
    return score;
}
