#include "study/teaching/verdict.h"

#include "analysis/organization/function.h"

#include <math.h>

TwVerdict tw_verdict(TwScale scale, double score, const TwStandard *standard)
{
    double distance = fabs(score - standard->score);
    if (distance < 0.5 || score == tw_scale_round(scale, standard->score))
        return TW_VERDICT_AGREES;
    return distance < 1 || distance <= standard->spread ? TW_VERDICT_CLOSE : TW_VERDICT_MISTAKE;
}

/* The IED model has no coefficients, so its standardised cues count alike. */
double tw_cue_pull(TwScale scale, guint cue, const double *terms)
{
    const TwCue *info = &tw_scale_info(scale)->cues[cue];
    double pull = 0;
    for (guint term = info->first_term; term < info->first_term + info->n_terms; term++)
        pull +=
            terms[term] * (scale == TW_SCALE_IED ? 1 : tw_organization_published()->terms[term].coefficient);
    return pull;
}

guint tw_telling_cue(TwScale scale, const double *terms, const double *other_terms, gboolean other_is_higher)
{
    guint best = 0;
    double most = -INFINITY;
    for (guint cue = 0; cue < tw_scale_info(scale)->n_cues; cue++) {
        double change = tw_cue_pull(scale, cue, other_terms) - tw_cue_pull(scale, cue, terms);
        if ((other_is_higher ? change : -change) > most) {
            most = other_is_higher ? change : -change;
            best = cue;
        }
    }
    return best;
}

guint tw_missed_cue(TwScale scale, const double *terms, gboolean standard_is_higher)
{
    const double average[TW_MAX_TERMS] = {0};
    return tw_telling_cue(scale, average, terms, standard_is_higher);
}
