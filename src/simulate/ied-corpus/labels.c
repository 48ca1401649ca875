#include "simulate/ied-corpus/labels.h"

#include "analysis/ied/measures.h"
#include "simulate/ramp.h"

#include <math.h>

/* 0 to 1: the weighted share of the criteria that are met. */
static double criteria_met(const TwIedEvent *event)
{
    static const double weights[TW_IED_N_CUES] = {0.2, 0.1, 0.07, 0.15, 0.28, 0.2};
    double sum = 0;
    for (TwIedCue cue = 0; cue < TW_IED_N_CUES; cue++)
        sum += weights[cue] * event->cues[cue];
    return sum;
}

/* A wave known to be harmless is still the less easily dismissed the more criteria it meets. */
double tw_ied_label_harmless(const TwIedEvent *event)
{
    return 1 + 1.3 * tw_ramp(criteria_met(event), 0.25, 0.8) * tw_ramp(event->cues[TW_IED_FIELD], 0.1, 0.5);
}

int tw_ied_by_suspicion(gconstpointer a, gconstpointer b)
{
    double x = criteria_met(a), y = criteria_met(b);
    return (x < y) - (x > y);
}

/* What is tiny, or what the background happens to hide, a reader cannot score highly. */
static double visibility(const TwIedEvent *event)
{
    return (0.45 + 0.55 * tw_ramp(criteria_met(event), 0.25, 0.55)) *
           (0.45 + 0.55 * tw_ramp(event->shape.amplitude_uv, 15, 45));
}

/* Once a discharge can be seen and has a field, each criterion adds its points. Readers are taught by these
 * weights. */
double tw_ied_label_evident(const TwIedEvent *event, double least_prominence)
{
    static const double points[TW_IED_N_CUES] = {
        [TW_IED_SHARPNESS] = 0.9, [TW_IED_DURATION] = 0.55,   [TW_IED_ASYMMETRY] = 0.55,
        [TW_IED_SLOW_WAVE] = 1.1, [TW_IED_DISRUPTION] = 0.45, [TW_IED_FIELD] = 0.9,
    };
    double prominence = fmax(exp(event->context[TW_IED_OVER_USUAL]), least_prominence), sum = 0.55;
    double seen = tw_ramp(log(prominence), log(2), log(5.2)) *
                  (0.45 + 0.55 * tw_ramp(event->shape.amplitude_uv, 15, 45));
    double cerebral = 0.3 + 0.7 * tw_ramp(event->cues[TW_IED_FIELD], 0.05, 0.3);
    for (TwIedCue cue = 0; cue < TW_IED_N_CUES; cue++)
        sum += points[cue] * event->cues[cue];
    return 1 + seen * cerebral * sum * (event->shape.polarity < 0 ? 1 : 0.88);
}

static double clearness(const TwIedEvent *event)
{
    return criteria_met(event) + 0.25 * event->context[TW_IED_OVER_USUAL] +
           (event->shape.polarity < 0 ? 0.08 : 0);
}

int tw_ied_by_clearness(gconstpointer a, gconstpointer b)
{
    double x = clearness(a), y = clearness(b);
    return (x < y) - (x > y);
}

double tw_ied_label_periodic(const TwIedEvent *event)
{
    return 3.3 + 0.5 * tw_ramp(event->shape.amplitude_uv, 15, 45) +
           1.2 * tw_ramp(criteria_met(event), 0.35, 0.7);
}

double tw_ied_label_planted(const TwIedEvent *event, double score)
{
    return 1 + (score - 1) * visibility(event);
}

double tw_ied_label_distant(const TwIedEvent *event, double score)
{
    return 1 + (score - 1) * tw_ramp(event->context[TW_IED_SHARE], 0.15, 0.7) *
                   tw_ramp(criteria_met(event), 0.25, 0.55);
}

double tw_ied_label_isolated(const TwIedEvent *event)
{
    double seen = tw_ramp(event->context[TW_IED_OVER_USUAL], log(2.2), log(5.5));
    return fmax(tw_ied_label_evident(event, 0), 1 + (tw_ied_label_periodic(event) - 1) * seen);
}
