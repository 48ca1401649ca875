#include "study/panel/adoption.h"

#include "runtime/warnings.h"
#include "study/panel/panel-scores.h"

#include <glib/gi18n.h>

static TwEngine *parse_engine(TwScale scale, GBytes *model, GError **error)
{
    g_autoptr(TwEngine) engine = g_new0(TwEngine, 1);
    if (model && scale == TW_SCALE_IED && !(engine->ied = tw_ied_model_parse(model, _("Standard"), error)))
        return NULL;
    engine->own_organization = model && scale == TW_SCALE_ORGANIZATION;
    if (engine->own_organization &&
        !tw_organization_function_parse(model, _("Standard"), &engine->organization, error))
        return NULL;
    return g_steal_pointer(&engine);
}

static gboolean rescore(const TwEngine *engine, TwCaseReader *reader, TwCase *eeg_case, TwEvidence *evidence,
                        GPtrArray *warnings)
{
    if (eeg_case->origin == TW_ORIGIN_ITEM)
        return FALSE;
    double time_s;
    g_autoptr(GError) failure = NULL;
    g_autoptr(TwRecording) recording = tw_case_reader_open(reader, eeg_case, &time_s, &failure);
    if (recording && tw_evidence_of_case(engine, eeg_case, recording, time_s, evidence, &failure))
        return TRUE;
    tw_warn(warnings, _("Some cases keep their earlier standard: %s"), failure->message);
    return FALSE;
}

static void rescore_record(const TwEngine *engine, TwCaseReader *reader, TwCase **cases, guint count,
                           GPtrArray *warnings)
{
    g_autofree TwEvidence *evidence = g_new(TwEvidence, count);
    guint measured = 0;
    for (guint i = 0; i < count; i++)
        measured += rescore(engine, reader, cases[i], &evidence[measured], warnings);
    if (measured == 0 || cases[0]->task != TW_TASK_ORGANIZATION)
        return;
    double opinion = tw_record_evidence(engine, evidence, measured).opinion;
    for (guint i = 0; i < count; i++)
        cases[i]->record_score = CLAMP(opinion, TW_ORGANIZATION_LOWEST, TW_ORGANIZATION_HIGHEST);
}

gboolean tw_study_adopt_standard(TwStudy *study, TwScale scale, GBytes *model, GPtrArray *warnings,
                                 const TwProgress *progress, GError **error)
{
    g_autoptr(TwEngine) engine = tw_study_check_own(study, error) ? parse_engine(scale, model, error) : NULL;
    g_autoptr(GPtrArray) cases = engine ? tw_study_list_cases(study, (TwTask)scale, error) : NULL;
    if (!cases)
        return FALSE;
    g_ptr_array_sort(cases, tw_cases_by_record_side);
    g_auto(TwCaseReader) reader = {study};
    for (guint first = 0, end; first < cases->len; first = end) {
        if (!tw_progress_step(progress, (double)first / cases->len, error))
            return FALSE;
        end = tw_record_side_end(cases, first);
        rescore_record(engine, &reader, (TwCase **)cases->pdata + first, end - first, warnings);
    }
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    if (!transaction || !tw_study_set_model(study, (TwTask)scale, model, error))
        return FALSE;
    for (guint i = 0; i < cases->len; i++)
        if (!tw_study_put_case(study, cases->pdata[i], error))
            return FALSE;
    return tw_transaction_commit(transaction, error);
}
