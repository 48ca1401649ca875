/* The fair comparison. A score is an unbounded opinion with noise, rounded and held within the scale. The
 * rater's opinion is taken as the standard's plus a shift for each cue, and the shifts are fitted by
 * quasi-likelihood. Cases beyond an end of the scale, which can show no difference, then count for little,
 * and one cue that is misjudged does not bend the others. */
#pragma once

#include "study/profile/sample.h"

typedef struct TwOpinionModel TwOpinionModel;

/* `cues` holds the centred cues of each of the sample's scores. Both must outlive the model. */
TwOpinionModel *tw_opinion_model_new(const TwSample *sample, const double *cues);
void tw_opinion_model_free(TwOpinionModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwOpinionModel, tw_opinion_model_free)

/* The standard's own weights. The variances are those that a rater's would have on these cases. */
TwSampleFit tw_opinion_standard(const TwOpinionModel *model);

typedef struct {
    TwSampleFit fit; /* the shifts, with HC3 errors */
    double noise;    /* the rater's own, in points */
} TwOpinionFit;

TwOpinionFit tw_opinion_fit(const TwOpinionModel *model);
/* Fits with no shift for one cue, and returns the first step away from there with all of them. */
TwSampleFit tw_opinion_fit_without(const TwOpinionModel *model, const TwOpinionFit *full, guint cue);

/* Each score less what a rater with the standard's opinion and this noise would give on average. */
double *tw_opinion_differences(const TwOpinionModel *model, double noise);
