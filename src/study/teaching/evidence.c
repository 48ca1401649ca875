#include "study/teaching/evidence.h"

#include "runtime/warnings.h"
#include "study/measure.h"

#include <glib/gi18n.h>
#include <math.h>

TwEngine *tw_engine_for_study(TwStudy *study, GError **error)
{
    g_autoptr(TwEngine) engine = g_new0(TwEngine, 1);
    g_autoptr(GBytes) ied = tw_study_get_model(study, TW_TASK_IED);
    g_autoptr(GBytes) organization = tw_study_get_model(study, TW_TASK_ORGANIZATION);
    const char *name = tw_study_path(study);
    engine->ied = ied ? tw_ied_model_parse(ied, name, error) : NULL;
    if (ied && !engine->ied)
        return NULL;
    engine->own_organization = organization != NULL;
    if (organization && !tw_organization_function_parse(organization, name, &engine->organization, error))
        return NULL;
    return g_steal_pointer(&engine);
}

void tw_engine_free(TwEngine *engine)
{
    g_clear_pointer(&engine->ied, tw_ied_model_unref);
    g_free(engine);
}

static const TwOrganizationFunction *function_in_force(const TwEngine *engine)
{
    return engine && engine->own_organization ? &engine->organization : NULL;
}

static void add_side(TwBackgroundEvidence *sum, const TwEngine *engine, const TwOrganizationSide *side,
                     double weight)
{
    for (guint bin = 0; bin < TW_N_BINS; bin++)
        sum->power_uv2[bin] += weight * side->power_uv2[bin];
    for (guint term = 0; term < TW_N_PUBLISHED_TERMS; term++) {
        sum->published.standardised[term] += weight * side->score.standardised[term];
        sum->published.contributions[term] += weight * side->score.contributions[term];
    }
    sum->published.unbounded += weight * side->score.unbounded;
    sum->published.score += weight * side->score.score;
    sum->opinion += weight * tw_organization_score(function_in_force(engine), side->bands).unbounded;
}

gboolean tw_evidence_of_segments(const TwEngine *engine, TwRecording *recording, const char *channel,
                                 const double *starts_s, guint n_segments, TwBackgroundEvidence *evidence,
                                 GError **error)
{
    TwSide wanted = TW_MIDLINE;
    if (channel && !tw_organization_side_from_name(channel, &wanted))
        return tw_refuse(error, _("The channel “%s” names neither the left nor the right side."), channel);
    TwOrganization organization;
    if (!tw_organization_measure(recording, starts_s, n_segments, &organization, NULL, error))
        return FALSE;

    gboolean used[2];
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++)
        used[side] = organization.sides[side].measured && (!channel || side == wanted);
    if (!used[TW_LEFT] && !used[TW_RIGHT])
        return tw_refuse(error, _("The occipital channel of that side is missing or flat."));
    *evidence = (TwBackgroundEvidence){0};
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++)
        if (used[side])
            add_side(evidence, engine, &organization.sides[side], 1.0 / (used[TW_LEFT] + used[TW_RIGHT]));
    tw_bands_measure(evidence->power_uv2, evidence->bands);
    return TRUE;
}

TwBackgroundEvidence tw_evidence_average(const TwEngine *engine, const TwBackgroundEvidence *segments,
                                         guint count)
{
    TwBackgroundEvidence mean = {0};
    for (guint i = 0; i < count; i++)
        for (guint bin = 0; bin < TW_N_BINS; bin++)
            mean.power_uv2[bin] += segments[i].power_uv2[bin] / count;
    tw_bands_measure(mean.power_uv2, mean.bands);
    mean.published = tw_organization_score(NULL, mean.bands);
    mean.opinion = tw_organization_score(function_in_force(engine), mean.bands).unbounded;
    return mean;
}

static void set_measure(TwCase *eeg_case, const double *terms, double opinion)
{
    const TwScaleInfo *info = tw_scale_info((TwScale)eeg_case->task);
    eeg_case->n_terms = info->n_terms;
    memcpy(eeg_case->terms, terms, info->n_terms * sizeof *terms);
    eeg_case->engine_unbounded = opinion;
    eeg_case->engine_score = fmin(fmax(opinion, 1), info->n_points);
}

gboolean tw_evidence_of_case(const TwEngine *engine, TwCase *eeg_case, TwRecording *recording, double time_s,
                             TwEvidence *evidence, GError **error)
{
    TwEvidence unwanted;
    TwEvidence *found = evidence ? evidence : &unwanted;
    if (eeg_case->task == TW_TASK_ORGANIZATION) {
        if (!tw_evidence_of_segments(engine, recording, eeg_case->channel, &time_s, 1, &found->background,
                                     error))
            return FALSE;
        set_measure(eeg_case, found->background.published.standardised, found->background.opinion);
        return TRUE;
    }
    if (!tw_ied_measure(recording, time_s, eeg_case->channel, &found->event, error))
        return FALSE;
    TwMeasure measure = tw_measure_from_event(engine ? engine->ied : NULL, &found->event);
    set_measure(eeg_case, measure.terms, measure.opinion);
    return TRUE;
}

double tw_cue_contribution(const TwBackgroundEvidence *evidence, guint cue)
{
    const TwCue *info = &tw_scale_info(TW_SCALE_ORGANIZATION)->cues[cue];
    double points = 0;
    for (guint term = 0; term < info->n_terms; term++)
        points += evidence->published.contributions[info->first_term + term];
    return points;
}
