#include "study/profile/advice.h"

#include "study/profile/opinion-fit.h"

#include <glib/gi18n.h>
#include <gsl/gsl_statistics_double.h>

#define SIGNIFICANCE 0.05
/* A cue whose interval is this far from significant is not worth the fit that its score test takes. */
#define WORTH_RETESTING 0.3
/* In points. With enough cases anything is significant; less than this is not worth a reader's attention. */
#define LEAST_BIAS 0.1
#define LEAST_EFFECT 0.04
/* Overlooking a cue is the usual fault of a learner, so that tail gets this share of a cue's risk of error.
 */
#define UNDER_SHARE 0.75
/* A weight is close to the standard's within this share of the noise. */
#define CLOSE 0.2
/* In points. A smaller bias is often the mere result of a misjudged cue, and is told after it. */
#define LEADING_BIAS 0.75
/* The weight, in cases, of an expert's noise in the interval of a cue's weight. */
#define PRIOR_CASES 5
#define MOST_NEEDED 300
/* A cue can be judged once its standard error is this share of the noise: a 95% interval of 0.23 points on
 * the organization scale, which is the weight of slow activity. */
#define WANTED_ERROR 0.25

typedef struct {
    const TwSample *sample;
    const TwScaleInfo *info;
    guint count;
    double *cues; /* centred; n_cues for each score */
    double spreads[TW_MAX_TERMS];
} Comparison;

static void centre_cues(Comparison *self)
{
    guint width = self->info->n_cues, n_rows = self->sample->n_rows;
    for (guint i = 0; i < self->count * width; i++)
        self->cues[i] =
            tw_cue_value(self->sample->scale, i % width, tw_sample_at(self->sample, i / width)->terms);
    g_autofree double *rows = tw_sample_average(self->sample, self->cues, width);
    for (guint cue = 0; cue < width; cue++) {
        double mean = gsl_stats_mean(rows + cue, width, n_rows);
        self->spreads[cue] = n_rows > 1 ? gsl_stats_sd_m(rows + cue, width, n_rows, mean) : 0;
        for (guint i = 0; i < self->count; i++) {
            double *value = &self->cues[i * width + cue];
            *value = isfinite(*value) && self->spreads[cue] > 1e-9 ? *value - mean : 0;
        }
    }
}

static gboolean is_example(const TwProfile *profile, guint observation)
{
    for (const TwAdvice *advice = profile->advice; advice < profile->advice + profile->n_advice; advice++) {
        for (guint i = 0; i < advice->n_examples; i++) {
            if (advice->examples[i] == observation)
                return TRUE;
        }
    }
    return FALSE;
}

/* The cases that were misjudged in the way that the advice describes, the clearest first. One that
 * illustrates earlier advice serves again only for want of others. */
static void find_examples(const Comparison *self, const TwProfile *profile, TwAdvice *advice)
{
    double best[TW_MAX_EXAMPLES];
    for (guint i = 0; i < self->count; i++) {
        const TwObservation *observation = tw_sample_at(self->sample, i);
        double miss = observation->score - observation->standard.score, pull = advice->over ? 1 : -1;
        if (advice->cue != TW_CUE_BIAS)
            pull *= self->info->cues[advice->cue].sign * self->cues[i * self->info->n_cues + advice->cue];
        if (fabs(miss) <= 0.5 || !(miss * pull > 0))
            continue;
        if (is_example(profile, g_array_index(self->sample->firsts, guint, i)))
            pull /= 100;
        guint place = advice->n_examples;
        advice->n_examples = MIN(advice->n_examples + 1, TW_MAX_EXAMPLES);
        for (; place > 0 && best[place - 1] < miss * pull; place--) {
            if (place < TW_MAX_EXAMPLES) {
                best[place] = best[place - 1];
                advice->examples[place] = advice->examples[place - 1];
            }
        }
        if (place < TW_MAX_EXAMPLES) {
            best[place] = miss * pull;
            advice->examples[place] = g_array_index(self->sample->firsts, guint, i);
        }
    }
}

static int compare_p(gconstpointer a, gconstpointer b)
{
    double p = ((const TwAdvice *)a)->p, q = ((const TwAdvice *)b)->p;
    return (p > q) - (p < q);
}

/* Holm's method, over the cues and the bias. Returns how many are significant; those come first. */
static guint keep_significant(TwAdvice *tests, guint n_tests)
{
    qsort(tests, n_tests, sizeof *tests, compare_p);
    for (guint rank = 0; rank < n_tests; rank++) {
        tests[rank].p = fmax(tests[rank].p * (n_tests - rank), rank ? tests[rank - 1].p : 0);
        if (tests[rank].p >= SIGNIFICANCE)
            return rank;
    }
    return n_tests;
}

static void add_advice(const Comparison *self, TwAdvice advice, TwProfile *profile)
{
    const TwCue *cue = advice.cue == TW_CUE_BIAS ? NULL : &self->info->cues[advice.cue];
    if (cue)
        advice.text = _(advice.over ? cue->overweight : cue->underweight);
    else
        advice.text = _(advice.over ? self->info->too_high : self->info->too_low);
    find_examples(self, profile, &advice);
    profile->advice[profile->n_advice++] = advice;
}

static void give_advice(const Comparison *self, TwAdvice *tests, gboolean bias_leads, TwProfile *profile)
{
    guint count = keep_significant(tests, self->info->n_cues + 1);
    for (int pass = 0; pass < 2; pass++) {
        gboolean bias_now = (pass == 0) == bias_leads;
        for (guint i = 0; i < count; i++) {
            if ((tests[i].cue == TW_CUE_BIAS) == bias_now)
                add_advice(self, tests[i], profile);
        }
    }
}

static TwAdvice test_bias(const Comparison *self, const double *differences)
{
    TwSampleFit fit = tw_sample_fit(self->sample, self->cues, self->info->n_cues, TW_EVERY_COLUMN,
                                    differences, NULL, TW_ERRORS_HC3);
    /* Scores of cases without signals can still show a bias. */
    if (self->sample->n_rows == 0)
        fit =
            (TwSampleFit){.estimates = {tw_estimate_mean(differences, self->count)}, .df = self->count - 1.0};
    double p = tw_estimate_p(fit.estimates[0], fit.df), bias = fit.estimates[0].value;
    return (TwAdvice){.cue = TW_CUE_BIAS, .over = bias > 0, .p = fabs(bias) >= LEAST_BIAS && p >= 0 ? p : 1};
}

/* A score test: let the other cues explain what they can, and see whether this one still has to differ. */
static TwAdvice test_cue(const Comparison *self, const TwOpinionModel *model, const TwOpinionFit *full,
                         guint cue)
{
    TwEstimate difference = full->fit.estimates[1 + cue];
    TwAdvice advice = {.cue = (int)cue, .over = difference.value * self->info->cues[cue].sign > 0, .p = 1};
    if (!(tw_estimate_p(difference, full->fit.df) < WORTH_RETESTING) ||
        fabs(difference.value) * self->spreads[cue] < LEAST_EFFECT)
        return advice;
    TwSampleFit without = tw_opinion_fit_without(model, full, cue);
    double p = tw_estimate_p(without.estimates[1 + cue], without.df);
    if (p >= 0 && without.estimates[1 + cue].value * difference.value > 0)
        advice.p = fmin(p / 2 / (advice.over ? 1 - UNDER_SHARE : UNDER_SHARE), 1);
    return advice;
}

static void give_verdicts(const TwScaleInfo *info, TwProfile *profile)
{
    for (TwCueWeight *cue = profile->cues; cue < profile->cues + info->n_cues; cue++) {
        TwEstimate difference = cue->difference;
        if (difference.ci_low <= 0 && difference.ci_high >= 0 &&
            fabs(difference.value) <= CLOSE * info->noise && difference.se <= WANTED_ERROR * info->noise)
            cue->verdict = TW_CUE_CLOSE;
    }
    for (const TwAdvice *advice = profile->advice; advice < profile->advice + profile->n_advice; advice++) {
        if (advice->cue != TW_CUE_BIAS)
            profile->cues[advice->cue].verdict = advice->over ? TW_CUE_OVER : TW_CUE_UNDER;
    }
    gboolean all_judged = TRUE;
    for (guint cue = 0; cue < info->n_cues; cue++)
        all_judged = all_judged && profile->cues[cue].verdict != TW_CUE_UNSURE;
    if (all_judged && profile->n_items >= TW_USUAL_CASES)
        profile->cases_needed = 0;
}

/* Standard errors fall with the root of the count, if the cases to come are like those so far. */
static void count_needed(const Comparison *self, const double *variances, TwProfile *profile)
{
    guint n = self->sample->n_rows;
    double worst = 0, wanted = WANTED_ERROR * self->info->noise;
    for (guint cue = 0; n >= TW_USUAL_CASES && cue < self->info->n_cues; cue++)
        worst = fmax(worst, variances[1 + cue]);
    double needed = fmax(n * worst / (wanted * wanted), TW_USUAL_CASES) - n;
    profile->too_alike = needed > MOST_NEEDED;
    if (profile->too_alike)
        needed = 2 * TW_USUAL_CASES; /* of other kinds */
    profile->cases_needed = needed <= 0          ? 0
                            : n < TW_USUAL_CASES ? (guint)needed
                                                 : 5 * (guint)ceil(needed / 5);
}

/* A few whole scores can fit almost perfectly by luck, and the robust error then collapses. */
static TwEstimate steadied(const TwSampleFit *fit, guint cue)
{
    TwEstimate estimate = fit->estimates[1 + cue];
    double robust = estimate.se * estimate.se,
           pooled = (fit->df * robust + PRIOR_CASES * fit->variances[1 + cue]) / (fit->df + PRIOR_CASES);
    return pooled > robust ? tw_estimate(estimate.value, sqrt(pooled), fit->df) : estimate;
}

void tw_advise(const TwSample *sample, TwProfile *profile)
{
    const TwScaleInfo *info = tw_scale_info(sample->scale);
    guint count = sample->firsts->len;
    g_autofree double *cues = g_new0(double, (gsize)count * info->n_cues + 1);
    Comparison self = {sample, info, count, cues, {0}};
    centre_cues(&self);
    g_autoptr(TwOpinionModel) model = tw_opinion_model_new(sample, cues);
    TwSampleFit standard = tw_opinion_standard(model);
    TwOpinionFit full = tw_opinion_fit(model);
    for (guint cue = 0; cue < info->n_cues; cue++) {
        TwEstimate theirs = standard.estimates[1 + cue], difference = steadied(&full.fit, cue);
        profile->cues[cue] =
            (TwCueWeight){tw_estimate(theirs.value + difference.value, difference.se, full.fit.df), theirs,
                          difference, TW_CUE_UNSURE};
    }
    count_needed(&self, standard.variances, profile);
    if ((sample->n_rows ? sample->n_rows : count) < TW_FEWEST_CASES)
        return;
    g_autofree double *differences = tw_opinion_differences(model, full.noise);
    TwAdvice tests[1 + TW_MAX_TERMS] = {test_bias(&self, differences)};
    for (guint cue = 0; cue < info->n_cues; cue++)
        tests[1 + cue] = test_cue(&self, model, &full, cue);
    give_advice(&self, tests, fabs(gsl_stats_mean(differences, 1, count)) >= LEADING_BIAS, profile);
    give_verdicts(info, profile);
}
