#include "study/panel/batch.h"

#include "study/panel/protocol.h"
#include "study/store/limits.h"
#include "study/store/recordings.h"

TwBatch *tw_batch_new(TwStudy *study, GError **error)
{
    TwEngine *engine = tw_study_check_own(study, error) ? tw_engine_for_study(study, error) : NULL;
    if (!engine)
        return NULL;
    TwBatch batch = {
        .study = study,
        .engine = engine,
        .cases = g_ptr_array_new_with_free_func((GDestroyNotify)tw_case_free),
        .files =
            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)tw_known_recording_free),
    };
    return g_memdup2(&batch, sizeof batch);
}

void tw_batch_free(TwBatch *batch)
{
    tw_engine_free(batch->engine);
    g_ptr_array_unref(batch->cases);
    g_clear_pointer(&batch->recording, tw_recording_unref);
    g_hash_table_unref(batch->files);
    g_free(batch);
}

static TwKnownRecording *describe(TwBatch *batch, TwRecording *recording, GError **error)
{
    char *digest = tw_recording_digest(recording, error);
    if (!digest)
        return NULL;
    g_autoptr(TwKnownRecording) known = tw_study_get_recording(batch->study, digest, NULL);
    TwKnownRecording file = {.digest = digest,
                             .path = g_strdup(tw_recording_path(recording)),
                             .duration_s = tw_recording_duration_s(recording),
                             .correction = known ? known->correction : (TwCorrection){1, 0}};
    return g_memdup2(&file, sizeof file);
}

gboolean tw_batch_open(TwBatch *batch, const char *path, GError **error)
{
    TwKnownRecording *file = g_hash_table_lookup(batch->files, path);
    if (file && file->digest == batch->digest)
        return TRUE;
    g_autoptr(TwRecording) recording = tw_recording_open(path, error);
    if (!recording)
        return FALSE;
    if (!file) {
        if (!(file = describe(batch, recording, error)))
            return FALSE;
        g_hash_table_insert(batch->files, g_strdup(path), file);
    }
    g_clear_pointer(&batch->recording, tw_recording_unref);
    batch->recording = tw_recording_corrected(recording, file->correction);
    batch->digest = file->digest;
    return TRUE;
}

TwCase *tw_batch_add(TwBatch *batch, const TwCase *eeg_case)
{
    TwCase *copy = tw_case_copy(eeg_case);
    copy->in_panel = TRUE;
    tw_case_identify(copy);
    g_ptr_array_add(batch->cases, copy);
    return copy;
}

TwCase *tw_batch_add_measured(TwBatch *batch, TwTask task, double time_s, const char *channel, GError **error)
{
    TwSide side;
    if (task == TW_TASK_ORGANIZATION && channel && tw_organization_side_from_name(channel, &side))
        channel = side == TW_LEFT ? "left" : "right";
    TwCase eeg_case = tw_case_blank(task, TW_ORIGIN_REAL);
    eeg_case.recording = (char *)batch->digest;
    eeg_case.time_s = time_s;
    eeg_case.channel = (char *)channel;
    eeg_case.duration_s = task == TW_TASK_ORGANIZATION ? TW_SEGMENT_S : 0;
    TwEvidence evidence;
    if (!tw_evidence_of_case(batch->engine, &eeg_case, batch->recording, time_s, &evidence, error))
        return NULL;
    if (task == TW_TASK_IED && !channel)
        eeg_case.channel = evidence.event.channel;
    return tw_batch_add(batch, &eeg_case);
}

gboolean tw_batch_store(TwBatch *batch, guint *n_new, GError **error)
{
    g_autoptr(TwTransaction) transaction = tw_study_begin(batch->study, error);
    if (!transaction)
        return FALSE;
    guint before = tw_panel_count_cases(batch->study, TW_ANY_TASK);
    GHashTableIter files;
    g_hash_table_iter_init(&files, batch->files);
    for (TwKnownRecording *file; g_hash_table_iter_next(&files, NULL, (gpointer *)&file);)
        if (!tw_study_place_recording(batch->study, file->digest, file->path, file->duration_s, error))
            return FALSE;
    for (guint i = 0; i < batch->cases->len; i++)
        if (!tw_study_put_case(batch->study, batch->cases->pdata[i], error))
            return FALSE;
    *n_new = tw_panel_count_cases(batch->study, TW_ANY_TASK) - before;
    return tw_study_check_room(batch->study, error) && tw_transaction_commit(transaction, error);
}
