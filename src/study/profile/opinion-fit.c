#include "study/profile/opinion-fit.h"

#define MOST_STEPS 12
#define SETTLED 0.005
/* Where all scores lie at an end of the scale the opinion runs away; these keep the steps finite. */
#define LONGEST_STEP 1.0
#define LEAST_SLOPE 0.03
/* Added to a score's variance, so that one slip of the finger on an obvious case does not decide a fit. */
#define SLIPS 0.03
#define NOISE_RANGE 2.5

struct TwOpinionModel {
    const TwSample *sample;
    const TwScaleInfo *info;
    const double *cues;
    guint count;
    gboolean all_engine;
    double *opinions; /* the standard's */
    double *targets;  /* the scores */
    double *working, *weights;
};

/* Of the score that follows from an opinion. */
typedef struct {
    double mean, variance, slope;
} Moments;

static Moments moments_of(const TwScaleInfo *info, double opinion, double noise)
{
    Moments moments = {1, 1, 0};
    for (guint point = 1; point < info->n_points; point++) {
        double z = (point + 0.5 - opinion) / noise, above = erfc(z / G_SQRT2) / 2;
        moments.mean += above;
        moments.variance += (2 * point + 1) * above;
        moments.slope += exp(-z * z / 2) / (noise * sqrt(2 * G_PI));
    }
    moments.variance -= moments.mean * moments.mean;
    return moments;
}

static double shift_of(const TwOpinionModel *self, const double *shifts, guint index)
{
    double shift = shifts[0];
    for (guint cue = 0; cue < self->info->n_cues; cue++)
        shift += shifts[1 + cue] * self->cues[index * self->info->n_cues + cue];
    return shift;
}

/* One step of iteratively reweighted least squares: what the shifts would be if the scale were straight here.
 */
static TwSampleFit linearise(const TwOpinionModel *self, const double *shifts, double noise, guint columns)
{
    for (guint i = 0; i < self->count; i++) {
        double shift = shift_of(self, shifts, i), opinion = self->opinions[i] + shift;
        /* With less noise than an expert's the mean is a staircase, whose slope is no guide. */
        Moments smooth = moments_of(self->info, opinion, fmax(noise, self->info->noise));
        double mean = noise < self->info->noise ? moments_of(self->info, opinion, noise).mean : smooth.mean;
        double slope = fmax(smooth.slope, LEAST_SLOPE);
        self->working[i] = shift + (self->targets[i] - mean) / slope;
        self->weights[i] = slope * slope / (smooth.variance + SLIPS);
    }
    return tw_sample_fit(self->sample, self->cues, self->info->n_cues, columns, self->working, self->weights,
                         TW_ERRORS_HC3);
}

static TwSampleFit settle(const TwOpinionModel *self, double *shifts, double noise, guint columns)
{
    TwSampleFit fit = {0};
    double moved = INFINITY;
    for (int step = 0; step < MOST_STEPS && moved > SETTLED; step++) {
        fit = linearise(self, shifts, noise, columns);
        double changes[1 + TW_MAX_TERMS];
        moved = 0;
        for (guint j = 0; j <= self->info->n_cues; j++) {
            changes[j] = (isfinite(fit.estimates[j].value) ? fit.estimates[j].value : 0) - shifts[j];
            moved = fmax(moved, fabs(changes[j]));
        }
        for (guint j = 0; j <= self->info->n_cues; j++)
            shifts[j] += changes[j] * LONGEST_STEP / fmax(moved, LONGEST_STEP);
    }
    return fit;
}

/* A panel's mean is noisy, and weights that followed its noise would bias the fit. So its opinion is what the
 * cues predict of it, and the rest of its mean is taken off the rater's score. */
static void smooth_panel(TwOpinionModel *self)
{
    double weights[1 + TW_MAX_TERMS] = {(1.0 + self->info->n_points) / 2};
    for (guint i = 0; i < self->count; i++)
        self->targets[i] = tw_sample_at(self->sample, i)->standard.expected;
    settle(self, weights, self->info->noise, TW_EVERY_COLUMN);
    for (guint i = 0; i < self->count; i++)
        self->opinions[i] = shift_of(self, weights, i);
}

TwOpinionModel *tw_opinion_model_new(const TwSample *sample, const double *cues)
{
    gsize count = sample->firsts->len;
    double *numbers = g_new0(double, 4 * count + 1);
    TwOpinionModel *self = g_new(TwOpinionModel, 1);
    *self = (TwOpinionModel){sample,
                             tw_scale_info(sample->scale),
                             cues,
                             count,
                             TRUE,
                             numbers,
                             numbers + count,
                             numbers + 2 * count,
                             numbers + 3 * count};
    for (guint i = 0; i < count; i++)
        self->all_engine = self->all_engine && tw_sample_at(sample, i)->standard.source == TW_STANDARD_ENGINE;
    if (!self->all_engine)
        smooth_panel(self);
    for (guint i = 0; i < count; i++) {
        const TwObservation *observation = tw_sample_at(sample, i);
        self->targets[i] = observation->score;
        if (observation->standard.source == TW_STANDARD_ENGINE)
            self->opinions[i] = observation->standard.opinion;
        else
            self->targets[i] += moments_of(self->info, self->opinions[i], self->info->noise).mean -
                                observation->standard.expected;
    }
    return self;
}

void tw_opinion_model_free(TwOpinionModel *model)
{
    g_free(model->opinions);
    g_free(model);
}

TwSampleFit tw_opinion_standard(const TwOpinionModel *model)
{
    static const double none[1 + TW_MAX_TERMS];
    linearise(model, none, model->info->noise, TW_EVERY_COLUMN);
    return tw_sample_fit(model->sample, model->cues, model->info->n_cues, TW_EVERY_COLUMN, model->opinions,
                         model->weights, TW_ERRORS_HC3);
}

/* The noise at which the scores scatter as they would be expected to, by bisection. */
static double own_noise(const TwOpinionModel *self, const double *shifts)
{
    double low = self->info->noise / NOISE_RANGE, high = self->info->noise * NOISE_RANGE;
    double freedom = 1 - (self->info->n_cues + 1.0) / self->count;
    for (int step = 0; step < 5; step++) {
        double noise = sqrt(low * high), excess = 0;
        for (guint i = 0; i < self->count; i++) {
            Moments moments = moments_of(self->info, self->opinions[i] + shift_of(self, shifts, i), noise);
            excess += pow(self->targets[i] - moments.mean, 2) - freedom * moments.variance;
        }
        *(excess > 0 ? &low : &high) = noise;
    }
    return sqrt(low * high);
}

TwOpinionFit tw_opinion_fit(const TwOpinionModel *model)
{
    double shifts[1 + TW_MAX_TERMS] = {0};
    TwOpinionFit result = {settle(model, shifts, model->info->noise, TW_EVERY_COLUMN), model->info->noise};
    /* A panel's noise cannot be told from the rater's. */
    if (model->all_engine && result.fit.df > 0) {
        result.noise = own_noise(model, shifts);
        result.fit = settle(model, shifts, result.noise, TW_EVERY_COLUMN);
    }
    return result;
}

TwSampleFit tw_opinion_fit_without(const TwOpinionModel *model, const TwOpinionFit *full, guint cue)
{
    double shifts[1 + TW_MAX_TERMS] = {0};
    settle(model, shifts, full->noise, ~(1U << cue));
    return linearise(model, shifts, full->noise, TW_EVERY_COLUMN);
}

double *tw_opinion_differences(const TwOpinionModel *model, double noise)
{
    double *differences = g_new(double, model->count);
    for (guint i = 0; i < model->count; i++)
        differences[i] = model->targets[i] - moments_of(model->info, model->opinions[i], noise).mean;
    return differences;
}
