#include "study/teaching/training-private.h"

#include "study/store/scores.h"
#include "study/teaching/builtin.h"
#include "study/teaching/verdict.h"

static void result_clear(gpointer data)
{
    tw_case_free(((TwResult *)data)->eeg_case);
}

static void queued_clear(gpointer data)
{
    tw_case_free(((TwQueued *)data)->eeg_case);
}

static void training_clear(gpointer data)
{
    TwTraining *self = data;
    g_clear_pointer(&self->chooser, tw_chooser_free);
    g_clear_pointer(&self->engine, tw_engine_free);
    tw_stored_session_free(self->session);
    g_hash_table_unref(self->lost);
    g_ptr_array_unref(self->record);
    g_array_unref(self->results);
    g_array_unref(self->queue);
    g_ptr_array_unref(self->revealed);
    g_mutex_clear(&self->lock);
    tw_study_unref(self->study);
}

TwTraining *tw_training_ref(TwTraining *training)
{
    return g_atomic_rc_box_acquire(training);
}

void tw_training_unref(TwTraining *training)
{
    g_atomic_rc_box_release_full(training, training_clear);
}

static TwTraining *training_open(TwStudy *study, const TwStoredSession *session, const TwPlan *plan,
                                 GError **error)
{
    g_autoptr(TwTraining) self = g_atomic_rc_box_new0(TwTraining);
    g_mutex_init(&self->lock);
    self->study = tw_study_ref(study);
    self->plan = *plan;
    self->session = g_memdup2(session, sizeof *session);
    self->session->rater = g_strdup(session->rater);
    self->session->state = g_strdup(session->state);
    self->lost = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->record = g_ptr_array_new_with_free_func((GDestroyNotify)tw_shown_case_unref);
    self->revealed = g_ptr_array_new_with_free_func(g_free);
    self->results = g_array_new(FALSE, FALSE, sizeof(TwResult));
    self->queue = g_array_new(FALSE, FALSE, sizeof(TwQueued));
    g_array_set_clear_func(self->results, result_clear);
    g_array_set_clear_func(self->queue, queued_clear);
    self->engine = tw_engine_for_study(study, error);
    return self->engine && tw_training_load(self, error) ? g_steal_pointer(&self) : NULL;
}

static guint planned_length(const TwTraining *self)
{
    if (self->plan.mode != TW_MODE_TEST)
        return 0;
    if (tw_training_uses_builtin(self))
        return TW_ROUND_LENGTH;
    guint unseen = tw_chooser_count_unseen(self->chooser);
    return tw_study_is_blind(self->study) ? unseen : MIN(unseen, TW_ROUND_LENGTH);
}

/* A session that was left for another would keep its scores out of Progress for ever, if it was a test. */
static gboolean finish_abandoned(TwStudy *study, const char *rater, GError **error)
{
    g_autoptr(TwStoredSession) abandoned = tw_training_find_unfinished(study, rater, NULL);
    if (!abandoned)
        return TRUE;
    abandoned->finished = TRUE;
    return tw_study_put_session(study, abandoned, error);
}

TwTraining *tw_training_start(TwStudy *study, const char *rater, const TwPlan *plan, GError **error)
{
    TwPlan settled = *plan;
    if (tw_study_is_blind(study))
        settled.mode = TW_MODE_TEST;
    settled.by_record = plan->by_record && plan->scale == TW_SCALE_ORGANIZATION && !tw_study_is_blind(study);
    TwStoredSession session = {.rater = (char *)rater, .task = (TwTask)plan->scale, .mode = settled.mode};
    tw_id_random(session.id);
    g_autoptr(TwTraining) self = training_open(study, &session, &settled, error);
    if (!self || !finish_abandoned(study, rater, error))
        return NULL;
    self->length = planned_length(self);
    return g_steal_pointer(&self);
}

TwTraining *tw_training_resume(TwStudy *study, const TwStoredSession *session, GError **error)
{
    return training_open(study, session, &(TwPlan){0}, error);
}

const TwPlan *tw_training_plan(const TwTraining *training)
{
    return &training->plan;
}

const char *tw_training_rater(const TwTraining *training)
{
    return training->session->rater;
}

TwStudy *tw_training_study(const TwTraining *training)
{
    return training->study;
}

guint tw_training_length(const TwTraining *training)
{
    return training->length;
}

const GArray *tw_training_results(const TwTraining *training)
{
    return training->results;
}

static TwScore score_for(const TwTraining *self, const TwCase *eeg_case, int value, const char *montage)
{
    TwScore score = {.rater = self->session->rater, .value = value, .montage = (char *)montage};
    g_strlcpy(score.case_id, eeg_case->id, sizeof score.case_id);
    g_strlcpy(score.session_id, self->session->id, sizeof score.session_id);
    return score;
}

gboolean tw_training_score(TwTraining *training, const TwShownCase *shown, int score, double response_s,
                           const char *montage, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&training->lock);
    g_return_val_if_fail(training->n_handed > 0, FALSE);
    TwResult result = {
        .score = score, .standard = shown->answer.standard, .repeat = shown->showing != TW_SHOWING_FIRST};
    TwScore row = score_for(training, shown->eeg_case, score, montage);
    row.kind = result.repeat ? TW_SCORE_REPEAT : TW_SCORE_FIRST;
    row.answer = shown->showing == TW_SHOWING_SPACED ? TW_ANSWER_SPACED : NULL;
    row.response_s = response_s;
    row.standard_seen = result.repeat && training->plan.mode == TW_MODE_PRACTICE;
    if (!tw_study_add_score(training->study, &row, error))
        return FALSE;

    gboolean mistake = result.standard.source != TW_STANDARD_NONE &&
                       tw_verdict(shown->scale, score, &result.standard) == TW_VERDICT_MISTAKE;
    tw_chooser_note_score(training->chooser, shown->eeg_case->id, mistake);
    result.eeg_case = tw_case_copy(shown->eeg_case);
    g_array_append_val(training->results, result);
    g_array_remove_index(training->queue, 0);
    training->n_handed--;
    return TRUE;
}

gboolean tw_training_correct(TwTraining *training, int score, const char *montage, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&training->lock);
    g_return_val_if_fail(training->results->len > 0, FALSE);
    TwResult *last = &g_array_index(training->results, TwResult, training->results->len - 1);
    TwScore row = score_for(training, last->eeg_case, score, montage);
    /* A correction would displace the first showing's score, which is not the one that slipped. */
    row.kind = last->repeat ? TW_SCORE_REPEAT : TW_SCORE_CORRECTION;
    row.answer = last->repeat ? TW_ANSWER_MENDED : NULL;
    if (!tw_study_add_score(training->study, &row, error))
        return FALSE;
    last->score = score;
    return TRUE;
}

static TwCase *take_contrast(TwTraining *self, const TwShownCase *shown, int score, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    gboolean unseen = FALSE;
    g_autoptr(TwCase) other =
        tw_chooser_contrast(self->chooser, shown->eeg_case, shown->answer.standard.score, score, &unseen);
    if (!other || !unseen)
        return g_steal_pointer(&other);
    tw_chooser_withdraw(self->chooser, other->id);
    g_ptr_array_add(self->revealed, g_strdup(other->id));
    return tw_training_save(self, error) ? g_steal_pointer(&other) : NULL;
}

TwShownCase *tw_training_contrast(TwTraining *training, const TwShownCase *shown, int score, GError **error)
{
    g_autoptr(TwCase) other = NULL;
    if (shown->answer.standard.source == TW_STANDARD_ENGINE)
        other = tw_builtin_twin(training->engine, shown->eeg_case, score, NULL);
    gboolean is_twin = other != NULL;
    g_autoptr(GError) failure = NULL;
    if (!other)
        other = take_contrast(training, shown, score, &failure);
    if (failure) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return NULL;
    }
    const char *rater = training->session->rater;
    TwShownCase *opened =
        other ? tw_shown_case_open(training->study, training->engine, other, rater, NULL) : NULL;
    if (opened) {
        opened->is_twin = is_twin;
        return opened;
    }
    /* A folder of healthy people has no markedly abnormal case to show, and a file may have gone. */
    g_autoptr(TwCase) example =
        tw_builtin_example(training->engine, shown->scale, g_str_hash(shown->eeg_case->id), score, error);
    return example ? tw_shown_case_open(training->study, training->engine, example, rater, error) : NULL;
}

gboolean tw_training_finish(TwTraining *training, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&training->lock);
    training->session->finished = TRUE;
    return tw_training_save(training, error);
}
