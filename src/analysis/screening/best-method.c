/* An elastic-net logistic regression on clinical traits. Its weights keep to their clinical directions, which
 * is what carries it to other sites, unless validation within the training set clearly favours free ones. */
#include "analysis/screening/method.h"
#include "analysis/screening/sign-detail.h"
#include "analysis/screening/tone.h"
#include "analysis/screening/trait-measure.h"
#include "analysis/segments/caution.h"
#include "runtime/warnings.h"
#include "stats/descriptive.h"
#include "stats/logistic.h"

#include <math.h>

/* Each trait gives three terms: how much worse than typical it is, its excess beyond the healthy range, and
 * how much better than typical. Bounded weights leave the last out, so that a fine rhythm excuses no other
 * finding. One more term joins the excesses of all outlying traits: the ways to be abnormal are many, and a
 * small training set shows only some of them. */
enum { WORSE = 0, EXCESS = TW_N_TRAITS, BETTER = 2 * TW_N_TRAITS, ANY_EXCESS = 3 * TW_N_TRAITS, N_TERMS };
#define HEALTHY_QUANTILE 0.85
#define GREATEST_TERM 3.0
/* The penalty falls less on a term of greater scale. */
#define GRADED_EXCESS_SCALE 0.3
#define ANY_EXCESS_SCALE 1.5
#define LEAST_SCALE 0.1
#define LASSO_SHARE 0.03
#define CLEAR_GAIN 3  /* standard errors of the loss */
#define POOR_LOSS 0.5 /* guessing loses 0.69 */

static const double penalties[] = {0.3, 0.1, 0.03, 0.01, 0.003};
#define N_PENALTIES G_N_ELEMENTS(penalties)
#define USUAL_PENALTY 1 /* its index */

enum { TYPICAL, SCALE, KNOT, EXCESS_SCALE, N_COLUMNS };
static const char *const column_keys[N_COLUMNS] = {"typical", "scales", "knots", "excess_scales"};

typedef struct {
    gboolean reversed; /* the positive class is the healthier one */
    float columns[N_COLUMNS][TW_N_TRAITS];
    float weights[N_TERMS];
    float centres[N_TERMS]; /* a point of even odds, so that the findings add up to the log odds */
} Fitted;

static void values_of(const TwExamples *examples, TwTrait trait, int side, double *values)
{
    for (guint i = 0; i < examples->count; i++)
        values[i] = side < 0 || examples->positive[i] == side ? tw_examples_row(examples, i)[trait] : NAN;
}

static gboolean positive_is_healthier(const TwExamples *examples)
{
    g_autofree double *values = g_new(double, examples->count);
    double lean = 0;
    for (TwTrait trait = 0; trait < TW_N_TRAITS; trait++) {
        double means[2];
        for (int side = 0; side < 2; side++) {
            values_of(examples, trait, side, values);
            means[side] = tw_mean(values, examples->count);
        }
        values_of(examples, trait, -1, values);
        double shift =
            (means[1] - means[0]) / fmax(tw_standard_deviation(values, examples->count), LEAST_SCALE);
        if (tw_trait_info(trait).role != TW_NEUTRAL && isfinite(shift))
            lean += tw_trait_info(trait).direction * shift;
    }
    return lean < 0;
}

static void fit_scaling(Fitted *fitted, const TwExamples *examples)
{
    g_autofree double *values = g_new(double, examples->count);
    guint count = examples->count;
    fitted->reversed = positive_is_healthier(examples);
    for (TwTrait trait = 0; trait < TW_N_TRAITS; trait++) {
        values_of(examples, trait, fitted->reversed, values);
        double typical = tw_median(values, count);
        if (isnan(typical))
            continue; /* a scale of 0 silences it */
        fitted->columns[TYPICAL][trait] = typical;
        fitted->columns[KNOT][trait] = tw_quantile(
            values, count, tw_trait_info(trait).direction > 0 ? HEALTHY_QUANTILE : 1 - HEALTHY_QUANTILE);
        fitted->columns[EXCESS_SCALE][trait] = 1 / fmax(tw_standard_deviation(values, count), LEAST_SCALE);
        values_of(examples, trait, -1, values);
        fitted->columns[SCALE][trait] = 1 / fmax(tw_standard_deviation(values, count), LEAST_SCALE);
    }
}

/* Beyond the healthy range, in its SDs; 0 within it, and for what was not measured. */
static double excess_of(const Fitted *fitted, const float *traits, TwTrait trait)
{
    double beyond = (traits[trait] - fitted->columns[KNOT][trait]) * tw_trait_info(trait).direction;
    return fmax(beyond * fitted->columns[EXCESS_SCALE][trait], 0);
}

/* A trait that was not measured counts as typical of the healthier class. */
static void terms_of(const Fitted *fitted, const float *traits, double *terms)
{
    double squares = 0;
    for (TwTrait trait = 0; trait < TW_N_TRAITS; trait++) {
        TwTraitInfo info = tw_trait_info(trait);
        double typical = fitted->columns[TYPICAL][trait],
               value = isnan(traits[trait]) ? typical : traits[trait];
        double score = (value - typical) * fitted->columns[SCALE][trait] * info.direction;
        double excess = fmin(excess_of(fitted, traits, trait), GREATEST_TERM);
        terms[WORSE + trait] = CLAMP(score, 0, GREATEST_TERM);
        terms[BETTER + trait] = CLAMP(score, -GREATEST_TERM, 0);
        terms[EXCESS + trait] = info.role == TW_OUTLYING ? excess : GRADED_EXCESS_SCALE * excess;
        squares += info.role == TW_OUTLYING ? excess * excess : 0;
    }
    terms[ANY_EXCESS] = ANY_EXCESS_SCALE * sqrt(squares);
}

typedef struct {
    TwLogisticProblem problem;
    double *rows;
    gboolean *ill;
    TwWeightBound bounds[N_TERMS];
} Design;

static void design_init(Design *design, const Fitted *fitted, const TwExamples *examples)
{
    design->rows = g_new(double, (gsize)examples->count *N_TERMS);
    design->ill = g_new(gboolean, examples->count);
    for (guint i = 0; i < examples->count; i++) {
        terms_of(fitted, tw_examples_row(examples, i), design->rows + (gsize)i * N_TERMS);
        design->ill[i] = examples->positive[i] != fitted->reversed;
    }
    for (TwTrait trait = 0; trait < TW_N_TRAITS; trait++) {
        TwTraitRole role = tw_trait_info(trait).role;
        design->bounds[BETTER + trait] = TW_WEIGHT_ZERO;
        design->bounds[WORSE + trait] = role == TW_GRADED ? TW_WEIGHT_NOT_NEGATIVE : TW_WEIGHT_ZERO;
        design->bounds[EXCESS + trait] = role == TW_NEUTRAL ? TW_WEIGHT_ZERO : TW_WEIGHT_NOT_NEGATIVE;
    }
    design->bounds[ANY_EXCESS] = TW_WEIGHT_NOT_NEGATIVE;
    design->problem =
        (TwLogisticProblem){design->rows, design->ill, examples->count, N_TERMS, design->bounds, LASSO_SHARE};
}

static void design_clear(Design *design)
{
    g_free(design->rows);
    g_free(design->ill);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Design, design_clear)

/* Each penalty with bounded weights, and then each with free ones. */
#define N_CANDIDATES (2 * N_PENALTIES)

static void add_fold_losses(const TwExamples *examples, const guint *folds, guint fold, double *losses)
{
    g_autoptr(TwExamples) training = tw_examples_without(examples, folds, fold);
    Fitted scaling = {0};
    fit_scaling(&scaling, training);
    g_auto(Design) design = {0};
    g_auto(Design) all = {0};
    design_init(&design, &scaling, training);
    design_init(&all, &scaling, examples);
    double shares[] = {0.5 * examples->count / tw_examples_count_class(examples, FALSE),
                       0.5 * examples->count / tw_examples_count_class(examples, TRUE)};
    double weights[2][N_TERMS + 1] = {{0}};
    for (guint candidate = 0; candidate < N_CANDIDATES; candidate++) {
        guint is_free = candidate / N_PENALTIES;
        design.problem.bounds = is_free ? NULL : design.bounds;
        tw_logistic_fit(&design.problem, penalties[candidate % N_PENALTIES], weights[is_free]);
        for (gsize i = 0; i < examples->count; i++) {
            if (folds[i] == fold)
                losses[candidate * examples->count + i] =
                    shares[examples->positive[i]] *
                    tw_log_loss(tw_logistic_odds(weights[is_free], all.rows + i * N_TERMS, N_TERMS),
                                all.ill[i]);
        }
    }
}

/* The best of N_PENALTIES candidates from `first`, if it beats `holder`: clearly, unless that does poorly. */
static guint challenge(const double *losses, gsize count, guint holder, guint first)
{
    guint best = first;
    for (guint candidate = first + 1; candidate < first + N_PENALTIES; candidate++) {
        if (tw_mean(losses + candidate * count, count) < tw_mean(losses + best * count, count))
            best = candidate;
    }
    double held = tw_mean(losses + holder * count, count),
           gain = held - tw_mean(losses + best * count, count);
    double noise = tw_standard_deviation(losses + holder * count, count) / sqrt(count);
    return gain > (held < POOR_LOSS ? CLEAR_GAIN : 1) * noise ? best : holder;
}

/* On a few dozen recordings the least loss is mostly luck, so the usual choice stands unless it is clearly
 * beaten. */
static guint choose_candidate(const TwExamples *examples, guint32 seed)
{
    guint n_folds = TW_SCREEN_FOLDS, count = examples->count;
    g_autofree guint *folds = tw_examples_folds(examples, &n_folds, seed);
    if (!folds)
        return USUAL_PENALTY;
    g_autofree double *losses = g_new(double, N_CANDIDATES *count);
    for (guint fold = 0; fold < n_folds; fold++)
        add_fold_losses(examples, folds, fold, losses);
    return challenge(losses, count, challenge(losses, count, USUAL_PENALTY, 0), N_PENALTIES);
}

/* On the line through the class means. Without any weight, the odds are even everywhere. */
static void set_centres(Fitted *fitted, const Design *design, const double *weights)
{
    double means[2][N_TERMS] = {{0}}, sizes[2] = {0};
    for (gsize i = 0; i < design->problem.count; i++)
        sizes[design->ill[i]]++;
    for (gsize i = 0; i < design->problem.count * N_TERMS; i++)
        means[design->ill[i / N_TERMS]][i % N_TERMS] += design->rows[i] / sizes[design->ill[i / N_TERMS]];
    double healthy = tw_logistic_odds(weights, means[0], N_TERMS),
           ill = tw_logistic_odds(weights, means[1], N_TERMS);
    double along = ill > healthy ? -healthy / (ill - healthy) : 0.5;
    for (guint term = 0; term < N_TERMS; term++) {
        fitted->centres[term] = means[0][term] + along * (means[1][term] - means[0][term]);
        fitted->weights[term] = fitted->reversed ? -weights[term] : weights[term];
    }
}

static gpointer fit(const TwExamples *examples, const TwRecipe *recipe, double *threshold,
                    const TwProgress *progress, GError **error)
{
    guint candidate = recipe->penalty > 0 ? 0 : choose_candidate(examples, recipe->seed);
    if (!tw_progress_step(progress, 0.9, error))
        return NULL;
    Fitted *fitted = g_new0(Fitted, 1);
    fit_scaling(fitted, examples);
    g_auto(Design) design = {0};
    design_init(&design, fitted, examples);
    if (candidate >= N_PENALTIES)
        design.problem.bounds = NULL;
    double weights[N_TERMS + 1] = {0};
    tw_logistic_fit(&design.problem,
                    recipe->penalty > 0 ? recipe->penalty : penalties[candidate % N_PENALTIES], weights);
    set_centres(fitted, &design, weights);
    return fitted;
}

/* Each trait answers for its part of the joint excess, and for an equal part of the allowance. */
static void add_any_excess(const Fitted *fitted, const double *terms, double *by_sign)
{
    guint n_outlying = 0;
    for (TwTrait trait = 0; trait < TW_N_TRAITS; trait++)
        n_outlying += tw_trait_info(trait).role == TW_OUTLYING;
    for (TwTrait trait = 0; trait < TW_N_TRAITS; trait++) {
        double own =
            terms[ANY_EXCESS] > 0 ? pow(ANY_EXCESS_SCALE * terms[EXCESS + trait], 2) / terms[ANY_EXCESS] : 0;
        if (tw_trait_info(trait).role == TW_OUTLYING)
            by_sign[tw_trait_info(trait).sign] +=
                fitted->weights[ANY_EXCESS] * (own - (double)fitted->centres[ANY_EXCESS] / n_outlying);
    }
}

static double probability(gconstpointer data, const float *row, double age_years, GArray *findings)
{
    const Fitted *fitted = data;
    double terms[N_TERMS], by_sign[TW_N_SIGNS] = {0}, excesses[TW_N_TRAITS], log_odds = 0;
    for (TwTrait trait = 0; trait < TW_N_TRAITS; trait++)
        excesses[trait] = excess_of(fitted, row, trait);
    terms_of(fitted, row, terms);
    add_any_excess(fitted, terms, by_sign);
    for (guint term = 0; term < ANY_EXCESS; term++)
        by_sign[tw_trait_info(term % TW_N_TRAITS).sign] +=
            fitted->weights[term] * (terms[term] - fitted->centres[term]);
    for (TwSign sign = 0; sign < TW_N_SIGNS; sign++) {
        log_odds += by_sign[sign];
        if (!findings || by_sign[sign] == 0)
            continue;
        TwScreenFinding finding = {g_strdup(tw_sign_name(sign)), g_strdup(tw_sign_title(sign)),
                                   tw_sign_detail(sign, row, fitted->columns[TYPICAL], excesses),
                                   by_sign[sign]};
        g_array_append_val(findings, finding);
    }
    return tw_logistic(log_odds);
}

static gsize width(const TwRecipe *recipe)
{
    return TW_TRAITS_WIDTH;
}

static gboolean measure(TwRecording *recording, const TwRecipe *recipe, float *row, GPtrArray *warnings,
                        const TwProgress *progress, GError **error)
{
    g_autoptr(TwHemispheres) hemispheres = tw_hemispheres_read(recording, warnings, progress, error);
    if (hemispheres && tw_tone_remove(hemispheres))
        tw_cautions_warn(TW_CAUTION_STEADY_LINE, warnings);
    return hemispheres && tw_traits_measure(hemispheres, row, warnings, error);
}

static void write_fitted(gconstpointer data, JsonBuilder *json)
{
    const Fitted *fitted = data;
    for (guint column = 0; column < N_COLUMNS; column++)
        tw_json_add_packed(json, column_keys[column], fitted->columns[column], TW_N_TRAITS);
    tw_json_add_packed(json, "weights", fitted->weights, N_TERMS);
    tw_json_add_packed(json, "centres", fitted->centres, N_TERMS);
}

static gboolean read_into(JsonObject *object, const char *key, float *values, gsize count, GError **error)
{
    g_autofree float *read = tw_json_get_packed(object, key, count, error);
    if (read)
        memcpy(values, read, count * sizeof *values);
    return read != NULL;
}

static gpointer read_fitted(JsonObject *object, const TwRecipe *recipe, GError **error)
{
    Fitted fitted = {0};
    for (guint column = 0; column < N_COLUMNS; column++) {
        if (!read_into(object, column_keys[column], fitted.columns[column], TW_N_TRAITS, error))
            return NULL;
    }
    if (!read_into(object, "weights", fitted.weights, N_TERMS, error) ||
        !read_into(object, "centres", fitted.centres, N_TERMS, error))
        return NULL;
    return g_memdup2(&fitted, sizeof fitted);
}

const TwMethod tw_best_method = {NULL, width, measure, fit, probability, write_fitted, read_fitted, g_free};
