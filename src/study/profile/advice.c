#include "study/profile/advice.h"

#include <glib/gi18n.h>
#include <gsl/gsl_statistics_double.h>

#define SIGNIFICANCE 0.05
#define STILL_SIGNIFICANT 0.025
/* In points. With enough cases anything is significant; less than this is not worth a reader's attention. */
#define LEAST_BIAS 0.1
#define LEAST_EFFECT 0.04
#define FEWEST_CASES 12
#define USUAL_CASES 20
/* A cue can be judged once its standard error is this share of the noise: a 95% interval of 0.2 points on the
 * organization scale, which is about the weight of one cue. */
#define WANTED_ERROR 0.22
#define EVERY_CUE G_MAXUINT

typedef struct {
    const TwSample *sample;
    const TwScaleInfo *info;
    guint count;
    double *cues;        /* centred; n_cues for each score */
    double *differences; /* the score less what an expert would give */
    double spreads[TW_MAX_TERMS];
} Comparison;

static void centre_cues(Comparison *self)
{
    guint width = self->info->n_cues, n_rows = self->sample->n_rows;
    for (guint i = 0; i < self->count * width; i++)
        self->cues[i] =
            tw_cue_value(self->sample->scale, i % width, tw_sample_at(self->sample, i / width)->terms);
    g_autofree double *rows = tw_sample_average(self->sample, self->cues, width);
    for (guint cue = 0; n_rows > 1 && cue < width; cue++) {
        double mean = gsl_stats_mean(rows + cue, width, n_rows);
        self->spreads[cue] = gsl_stats_sd_m(rows + cue, width, n_rows, mean);
        for (guint i = 0; i < self->count; i++) {
            double *value = &self->cues[i * width + cue];
            *value = isfinite(*value) && self->spreads[cue] > 1e-9 ? *value - mean : 0;
        }
    }
}

static double regress(const Comparison *self, guint wanted, const double *y, TwEstimate *estimates,
                      double *variances)
{
    return tw_sample_fit(self->sample, self->cues, self->info->n_cues, wanted, y, TW_ERRORS_HC3, estimates,
                         variances);
}

/* A rater who is only lenient runs into the top of the scale, which flattens every slope; one who ignores a
 * cue bends the other slopes likewise. So give the standard the rater's own strictness and their weights for
 * the cues in `granted`, before its noise and rounding, and see whether this cue still differs. */
static gboolean stands_alone(const Comparison *self, guint granted, const TwAdvice *advice)
{
    guint width = self->info->n_cues;
    TwScale scale = self->sample->scale;
    double shifts[1 + TW_MAX_TERMS] = {0}, moved = 1;
    TwEstimate fitted[1 + TW_MAX_TERMS];
    g_autofree double *left = g_memdup2(self->differences, self->count * sizeof(double));
    for (int round = 0; round < 40 && moved > 0.002; round++) {
        regress(self, granted, left, fitted, NULL);
        moved = 0;
        for (guint j = 0; j <= width; j++) {
            double step = isfinite(fitted[j].value) ? fitted[j].value : 0;
            shifts[j] += step;
            moved += fabs(step);
        }
        for (guint i = 0; i < self->count; i++) {
            double before = tw_sample_at(self->sample, i)->standard.opinion, after = before + shifts[0];
            for (guint cue = 0; cue < width; cue++)
                after += shifts[1 + cue] * self->cues[i * width + cue];
            left[i] = self->differences[i] + tw_scale_expected(scale, before, self->info->noise) -
                      tw_scale_expected(scale, after, self->info->noise);
        }
    }
    double df = regress(self, EVERY_CUE, left, fitted, NULL);
    TwEstimate difference = fitted[1 + advice->cue];
    return tw_estimate_p(difference, df) < STILL_SIGNIFICANT &&
           (difference.value * self->info->cues[advice->cue].sign > 0) == advice->over;
}

/* The cases that were misjudged in the way that the advice describes, the clearest first. */
static void find_examples(const Comparison *self, TwAdvice *advice)
{
    double best[TW_MAX_EXAMPLES];
    for (guint i = 0; i < self->count; i++) {
        const TwObservation *observation = tw_sample_at(self->sample, i);
        double miss = observation->score - observation->standard.score, pull = advice->over ? 1 : -1;
        if (advice->cue != TW_CUE_BIAS)
            pull *= self->info->cues[advice->cue].sign * self->cues[i * self->info->n_cues + advice->cue];
        if (fabs(miss) <= 0.5 || !(miss * pull > 0))
            continue;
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

/* Holm's method, over the cues and the bias. */
static void test_differences(const Comparison *self, const TwEstimate *differences, double df,
                             TwProfile *profile)
{
    guint n_tests = self->info->n_cues + 1, granted = 0;
    TwAdvice tests[1 + TW_MAX_TERMS];
    for (guint j = 0; j < n_tests; j++) {
        double p = tw_estimate_p(differences[j], df), sign = j ? self->info->cues[j - 1].sign : 1;
        gboolean matters = j ? fabs(differences[j].value) * self->spreads[j - 1] >= LEAST_EFFECT
                             : fabs(differences[j].value) >= LEAST_BIAS;
        tests[j] = (TwAdvice){
            .cue = (int)j - 1, .over = differences[j].value * sign > 0, .p = matters && p >= 0 ? p : 1};
    }
    qsort(tests, n_tests, sizeof *tests, compare_p);
    for (guint rank = 0; rank < n_tests; rank++) {
        TwAdvice advice = tests[rank];
        advice.p = tests[rank].p = fmax(advice.p * (n_tests - rank), rank ? tests[rank - 1].p : 0);
        if (advice.p >= SIGNIFICANCE)
            break;
        if (advice.cue == TW_CUE_BIAS) {
            advice.text = _(advice.over ? self->info->too_high : self->info->too_low);
        } else if (rank == 0 || stands_alone(self, granted, &advice)) {
            const TwCue *cue = &self->info->cues[advice.cue];
            advice.text = _(advice.over ? cue->overweight : cue->underweight);
            granted |= 1U << advice.cue;
        } else {
            continue;
        }
        find_examples(self, &advice);
        profile->advice[profile->n_advice++] = advice;
    }
}

/* Standard errors fall with the root of the count, if the cases to come are like those so far. */
static void count_needed(const Comparison *self, const double *variances, TwProfile *profile)
{
    guint n = self->sample->n_rows;
    double worst = 0;
    for (guint cue = 0; n >= USUAL_CASES && cue < self->info->n_cues; cue++)
        worst = fmax(worst, variances[1 + cue]);
    double needed = fmax(n * worst / (WANTED_ERROR * WANTED_ERROR), USUAL_CASES) - n;
    profile->too_alike = needed > 300;
    if (profile->too_alike)
        needed = USUAL_CASES; /* of another kind */
    profile->cases_needed = needed <= 0 ? 0 : n < USUAL_CASES ? (guint)needed : 5 * (guint)ceil(needed / 5);
}

void tw_advise(const TwSample *sample, TwProfile *profile)
{
    const TwScaleInfo *info = tw_scale_info(sample->scale);
    guint count = sample->firsts->len;
    g_autofree double *cues = g_new0(double, (gsize)count * info->n_cues + 1);
    g_autofree double *scores = g_new(double, 3 * (gsize)count + 1);
    double *expected = scores + count;
    Comparison self = {sample, info, count, cues, expected + count, {0}};
    for (guint i = 0; i < count; i++) {
        scores[i] = tw_sample_at(sample, i)->score;
        expected[i] = tw_sample_at(sample, i)->standard.expected;
        self.differences[i] = scores[i] - expected[i];
    }
    centre_cues(&self);

    TwEstimate own[1 + TW_MAX_TERMS], standard[1 + TW_MAX_TERMS], differences[1 + TW_MAX_TERMS];
    double variances[1 + TW_MAX_TERMS] = {0};
    regress(&self, EVERY_CUE, scores, own, NULL);
    regress(&self, EVERY_CUE, expected, standard, NULL);
    double df = regress(&self, EVERY_CUE, self.differences, differences, variances);
    for (guint cue = 0; cue < info->n_cues; cue++)
        profile->cues[cue] = (TwCueWeight){own[1 + cue], standard[1 + cue], differences[1 + cue]};
    count_needed(&self, variances, profile);

    /* Scores of cases without signals can still show a bias. */
    if (sample->n_rows == 0 && count >= FEWEST_CASES) {
        differences[0] = tw_estimate_mean(self.differences, count);
        test_differences(&self, differences, count - 1.0, profile);
    } else if (sample->n_rows >= FEWEST_CASES) {
        test_differences(&self, differences, df, profile);
    }
}
