#include "study/measure.h"

#include "analysis/organization/organization.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

/* A cue runs from 0 to 1, and is standardised as if that were four SDs. */
#define CUE_MEAN 0.5
#define CUE_SD 0.25

TwMeasure tw_measure_from_bands(const TwOrganizationFunction *function,
                                const TwBandParameters bands[TW_N_BANDS])
{
    TwOrganizationScore published = tw_organization_score(NULL, bands);
    TwMeasure measure = {.opinion = function ? tw_organization_score(function, bands).unbounded
                                             : published.unbounded};
    memcpy(measure.terms, published.standardised, TW_N_PUBLISHED_TERMS * sizeof(double));
    return measure;
}

TwMeasure tw_measure_from_event(const TwIedModel *model, const TwIedEvent *event)
{
    TwMeasure measure = {.opinion = tw_ied_score(model, event).unbounded};
    for (guint cue = 0; cue < TW_IED_N_CUES; cue++)
        measure.terms[cue] = (event->cues[cue] - CUE_MEAN) / CUE_SD;
    return measure;
}

static gboolean measure_segment(TwRecording *recording, double start_s, const char *channel,
                                TwMeasure *measure, GPtrArray *warnings, GError **error)
{
    TwSide named = TW_LEFT;
    if (channel && !tw_organization_side_from_name(channel, &named))
        return tw_refuse(error, _("The channel “%s” names no side. Write O1, O2, left or right."), channel);
    TwOrganization organization;
    if (!tw_organization_measure(recording, &start_s, 1, &organization, warnings, error))
        return FALSE;
    *measure = (TwMeasure){0};
    guint count = 0;
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++) {
        if (!organization.sides[side].measured || (channel && side != named))
            continue;
        TwMeasure one = tw_measure_from_bands(NULL, organization.sides[side].bands);
        count++;
        measure->opinion += (one.opinion - measure->opinion) / count;
        for (guint term = 0; term < TW_N_PUBLISHED_TERMS; term++)
            measure->terms[term] += (one.terms[term] - measure->terms[term]) / count;
    }
    return count > 0 ||
           tw_refuse(error, _("The channel “%s” is absent or flat there."), channel ? channel : "");
}

gboolean tw_measure_case(TwScale scale, TwRecording *recording, double time_s, const char *channel,
                         TwMeasure *measure, GPtrArray *warnings, GError **error)
{
    if (scale == TW_SCALE_ORGANIZATION)
        return measure_segment(recording, time_s, channel, measure, warnings, error);
    TwIedEvent event;
    if (!tw_ied_measure(recording, time_s, channel, &event, error))
        return FALSE;
    *measure = tw_measure_from_event(NULL, &event);
    return TRUE;
}
