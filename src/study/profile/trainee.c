#include "study/profile/trainee.h"

#include "study/scores/scores-study.h"
#include "study/store/sessions.h"

TwStandard tw_standard_of_case(const TwCase *eeg_case, const TwPanelScore *panel)
{
    TwScale scale = (TwScale)eeg_case->task;
    if (panel && panel->n > 0)
        return tw_standard_from_summary(scale, panel->mean, panel->sd, panel->n);
    if (isfinite(eeg_case->label)) {
        TwStandard imported = tw_standard_from_panel(scale, &eeg_case->label, 1);
        if (eeg_case->label_source && isfinite(eeg_case->engine_spread))
            imported.spread = eeg_case->engine_spread;
        return imported;
    }
    double opinion =
        isfinite(eeg_case->engine_unbounded) ? eeg_case->engine_unbounded : eeg_case->engine_score;
    return isfinite(opinion) ? tw_standard_from_engine(scale, opinion)
                             : (TwStandard){.source = TW_STANDARD_NONE};
}

typedef struct {
    TwTrainee *trainee;
    GHashTable *cases, *panel;
    GHashTable *firsts;  /* case id to the index of its first observation, plus one */
    GHashTable *records; /* record and side to a number */
} Loading;

static TwObservation observe(Loading *self, const TwCase *eeg_case)
{
    TwObservation observation = {
        .item = self->trainee->cases->len,
        .standard = tw_standard_of_case(eeg_case, g_hash_table_lookup(self->panel, eeg_case->id))};
    for (guint term = 0; term < TW_MAX_TERMS; term++)
        observation.terms[term] = term < eeg_case->n_terms ? eeg_case->terms[term] : NAN;
    g_autofree char *record =
        g_strconcat(eeg_case->record ? eeg_case->record : eeg_case->id, "/",
                    eeg_case->task == TW_TASK_ORGANIZATION ? eeg_case->channel : NULL, NULL);
    if (!g_hash_table_contains(self->records, record))
        g_hash_table_insert(self->records, g_strdup(record),
                            GUINT_TO_POINTER(g_hash_table_size(self->records)));
    observation.record = GPOINTER_TO_UINT(g_hash_table_lookup(self->records, record));
    g_ptr_array_add(self->trainee->cases, tw_case_copy(eeg_case));
    return observation;
}

static void add_score(Loading *self, const TwScore *score)
{
    GArray *observations = self->trainee->observations;
    const TwCase *eeg_case = g_hash_table_lookup(self->cases, score->case_id);
    guint first = GPOINTER_TO_UINT(g_hash_table_lookup(self->firsts, score->case_id));
    if (!eeg_case || (first && tw_score_is_drilled(score)))
        return;
    if (first && score->kind == TW_SCORE_CORRECTION) {
        g_array_index(observations, TwObservation, first - 1).score = score->value;
        return;
    }
    TwObservation observation =
        first ? g_array_index(observations, TwObservation, first - 1) : observe(self, eeg_case);
    observation.score = score->value;
    observation.time_us = score->time_us;
    observation.standard_seen = score->standard_seen;
    g_array_append_val(observations, observation);
    if (!first)
        g_hash_table_insert(self->firsts, (gpointer)score->case_id, GUINT_TO_POINTER(observations->len));
}

TwTrainee *tw_trainee_load(TwStudy *study, TwScale scale, const char *rater, GError **error)
{
    TwTask task = (TwTask)scale;
    g_autoptr(GPtrArray) scores = tw_study_list_scores(study, task, rater, error);
    g_autoptr(GPtrArray) cases = scores ? tw_study_list_cases(study, task, error) : NULL;
    g_autoptr(GPtrArray) sessions = cases ? tw_study_list_sessions(study, task, rater, error) : NULL;
    g_autoptr(GHashTable) panel = sessions ? tw_study_panel_scores(study, task, rater, error) : NULL;
    if (!panel)
        return NULL;
    g_autoptr(GHashTable) open_tests = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < sessions->len; i++) {
        TwStoredSession *session = sessions->pdata[i];
        if (session->mode == TW_MODE_TEST && !session->finished)
            g_hash_table_add(open_tests, session->id);
    }

    TwTrainee *trainee = g_new0(TwTrainee, 1);
    trainee->observations = g_array_new(FALSE, FALSE, sizeof(TwObservation));
    trainee->cases = g_ptr_array_new_with_free_func((GDestroyNotify)tw_case_free);
    g_autoptr(GHashTable) by_id = tw_cases_by_id(cases);
    g_autoptr(GHashTable) firsts = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) records = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Loading loading = {trainee, by_id, panel, firsts, records};
    gboolean blind = tw_study_is_blind(study);
    for (guint i = 0; i < scores->len; i++) {
        const TwScore *score = scores->pdata[i];
        if (blind || g_hash_table_contains(open_tests, score->session_id))
            trainee->n_withheld++;
        else
            add_score(&loading, score);
    }
    return trainee;
}

void tw_trainee_free(TwTrainee *trainee)
{
    g_array_unref(trainee->observations);
    g_ptr_array_unref(trainee->cases);
    g_free(trainee);
}
