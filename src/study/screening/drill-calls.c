#include "study/screening/drill-calls.h"

#include "study/store/scores.h"

#include <math.h>

static gboolean save_call(TwStudy *study, const char *rater, const TwDrillCase *drill_case,
                          const GPtrArray *before, GError **error)
{
    TwCase eeg_case =
        tw_case_blank(TW_TASK_SCREENING, drill_case->recipe ? TW_ORIGIN_SIMULATED : TW_ORIGIN_REAL);
    eeg_case.recipe = drill_case->recipe;
    eeg_case.recording = drill_case->digest;
    eeg_case.time_s = 0;
    eeg_case.duration_s = tw_recording_duration_s(drill_case->recording);
    eeg_case.label = drill_case->abnormal;
    if (!tw_study_put_case(study, &eeg_case, error))
        return FALSE;
    TwScore score = {.rater = (char *)rater, .value = drill_case->answer};
    g_strlcpy(score.case_id, eeg_case.id, sizeof score.case_id);
    for (guint i = 0; i < before->len; i++)
        score.standard_seen |= g_str_equal(((const TwScore *)before->pdata[i])->case_id, eeg_case.id);
    score.kind = score.standard_seen ? TW_SCORE_REPEAT : TW_SCORE_FIRST;
    return tw_study_add_score(study, &score, error);
}

gboolean tw_drill_save_calls(TwStudy *study, const char *rater, TwDrillCase *const *cases, guint count,
                             GError **error)
{
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    g_autoptr(GPtrArray) before =
        transaction ? tw_study_list_scores(study, TW_TASK_SCREENING, rater, error) : NULL;
    if (!before)
        return FALSE;
    for (guint i = 0; i < count; i++) {
        if (!save_call(study, rater, cases[i], before, error))
            return FALSE;
    }
    return tw_transaction_commit(transaction, error);
}

GArray *tw_drill_load_calls(TwStudy *study, const char *rater, GError **error)
{
    g_autoptr(GPtrArray) scores = tw_study_list_standing_scores(study, TW_TASK_SCREENING, rater, error);
    g_autoptr(GPtrArray) cases = scores ? tw_study_list_cases(study, TW_TASK_SCREENING, error) : NULL;
    if (!cases)
        return NULL;
    g_autoptr(GHashTable) by_id = tw_cases_by_id(cases);
    GArray *calls = g_array_new(FALSE, FALSE, sizeof(TwDrillCall));
    for (guint i = 0; i < scores->len; i++) {
        const TwScore *score = scores->pdata[i];
        const TwCase *eeg_case = g_hash_table_lookup(by_id, score->case_id);
        if (eeg_case && isfinite(eeg_case->label) && isfinite(score->value))
            g_array_append_vals(calls, &(TwDrillCall){eeg_case->label > 0, score->value > 0, score->time_us},
                                1);
    }
    return calls;
}

TwConfusion tw_drill_tally_calls(const TwDrillCall *calls, guint count)
{
    TwConfusion tally = {0};
    for (guint i = 0; i < count; i++)
        tw_confusion_add(&tally, calls[i].abnormal, calls[i].called_abnormal);
    return tally;
}
