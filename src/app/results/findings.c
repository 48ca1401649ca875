#include "app/results/findings.h"

#include "runtime/warnings.h"
#include "study/scores/scores-measure.h"
#include "study/scores/scores-study.h"

TwFindings *tw_findings_new(const TwFindings *request)
{
    TwFindings *findings = g_atomic_rc_box_new(TwFindings);
    *findings =
        (TwFindings){.study = tw_study_ref(request->study),
                     .scale = request->scale,
                     .any_scale = request->any_scale,
                     .against = request->against,
                     .by = request->by,
                     .figures = g_ptr_array_new_with_free_func((GDestroyNotify)tw_profile_figures_unref),
                     .warnings = tw_warnings_new()};
    return findings;
}

static gboolean read_scores(TwFindings *self, GError **error)
{
    self->scores = tw_scores_from_study(self->study, (TwTask)self->scale, error);
    if (!self->scores || self->scores->entries->len > 0 || !self->any_scale)
        return self->scores != NULL;
    TwScale other = self->scale == TW_SCALE_IED ? TW_SCALE_ORGANIZATION : TW_SCALE_IED;
    g_autoptr(TwScores) scores = tw_scores_from_study(self->study, (TwTask)other, error);
    if (!scores)
        return FALSE;
    if (scores->entries->len > 0) {
        tw_scores_free(self->scores);
        self->scores = g_steal_pointer(&scores);
        self->scale = other;
    }
    return TRUE;
}

gboolean tw_findings_compute(TwFindings *findings, const TwProgress *progress, GError **error)
{
    if (!read_scores(findings, error) ||
        !tw_scores_measure(findings->scores, findings->scale, findings->study, NULL, findings->warnings,
                           progress, error))
        return FALSE;
    findings->ratings = tw_scores_ratings(findings->scores);
    findings->cohort = tw_cohort_new(findings->scores, findings->scale, findings->against,
                                     findings->scale == TW_SCALE_ORGANIZATION ? findings->by : TW_BY_SEGMENT);
    for (guint i = 0; i < findings->cohort->raters->len; i++) {
        const TwCohortRater *rater = tw_cohort_rater(findings->cohort, i);
        g_ptr_array_add(findings->figures,
                        tw_profile_figures_new(rater->name, &rater->profile, rater->observations, NULL));
    }
    tw_agreement_all(findings->ratings, findings->coefficients);
    if (findings->ratings->n_raters <= TW_MAX_COMPARED_RATERS)
        findings->pairs = tw_agreement_pairs(findings->ratings);
    findings->disputes = tw_disputes(findings->scores, findings->scale);
    return TRUE;
}

TwFindings *tw_findings_ref(TwFindings *findings)
{
    return g_atomic_rc_box_acquire(findings);
}

static void clear(gpointer data)
{
    TwFindings *findings = data;
    tw_study_unref(findings->study);
    g_clear_pointer(&findings->scores, tw_scores_free);
    g_clear_pointer(&findings->cohort, tw_cohort_free);
    g_clear_pointer(&findings->pairs, g_array_unref);
    g_clear_pointer(&findings->disputes, g_array_unref);
    g_free(findings->ratings);
    g_ptr_array_unref(findings->figures);
    g_ptr_array_unref(findings->warnings);
}

void tw_findings_unref(TwFindings *findings)
{
    g_atomic_rc_box_release_full(findings, clear);
}
