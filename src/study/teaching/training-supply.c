/* Finds, opens and stores the next case of a session. The slow steps run without the lock. */
#include "study/teaching/training-private.h"

#include "runtime/warnings.h"
#include "study/teaching/builtin.h"

#include <math.h>

static gboolean make_builtin(TwTraining *self, GError **error)
{
    g_mutex_lock(&self->lock);
    guint first = self->n_made, count = tw_chooser_appetite(self->chooser);
    self->n_made += count;
    g_mutex_unlock(&self->lock);
    for (guint i = 0; i < count; i++) {
        g_autoptr(TwCase) made =
            tw_builtin_case(self->engine, self->plan.scale, self->plan.seed, first + i, error);
        if (!made)
            return FALSE;
        G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
        tw_chooser_offer(self->chooser, made, made->engine_score);
    }
    return TRUE;
}

static void enqueue(TwTraining *self, const TwCase *eeg_case, TwShowing showing)
{
    TwQueued queued = {tw_case_copy(eeg_case), showing};
    g_array_append_val(self->queue, queued);
}

static void enqueue_builtin_record(TwTraining *self, const TwCase *first)
{
    double starts_s[TW_RECORD_SEGMENTS];
    tw_builtin_segments(starts_s);
    for (guint i = 0; i < TW_RECORD_SEGMENTS; i++) {
        g_autoptr(TwCase) segment = tw_case_copy(first);
        segment->time_s = starts_s[i];
        tw_case_identify(segment);
        enqueue(self, segment, TW_SHOWING_FIRST);
    }
}

/* FALSE when too few of the record's segments are left. */
static gboolean enqueue_stored_record(TwTraining *self, const TwCase *first)
{
    g_autoptr(GPtrArray) others = tw_chooser_siblings(self->chooser, first);
    if (others->len < TW_RECORD_SEGMENTS - 1)
        return FALSE;
    enqueue(self, first, TW_SHOWING_FIRST);
    for (guint i = 0; i < TW_RECORD_SEGMENTS - 1; i++) {
        const TwCase *segment = others->pdata[i];
        tw_chooser_note_shown(self->chooser, segment->id);
        enqueue(self, segment, TW_SHOWING_FIRST);
    }
    return TRUE;
}

static void choose(TwTraining *self)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    gboolean allow_repeats = !self->plan.by_record && !tw_study_is_blind(self->study);
    while (self->queue->len == self->n_handed) {
        TwShowing showing;
        g_autoptr(TwCase) chosen = tw_chooser_next(self->chooser, allow_repeats, &showing);
        if (!chosen)
            return;
        if (!self->plan.by_record)
            enqueue(self, chosen, showing);
        else if (tw_training_uses_builtin(self))
            enqueue_builtin_record(self, chosen);
        else if (!enqueue_stored_record(self, chosen))
            tw_chooser_withdraw(self->chooser, chosen->id);
    }
}

/* The first case that is not handed out, and how many come before it in the session. */
static TwCase *peek(TwTraining *self, TwShowing *showing, guint *place)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    *place = self->results->len + self->n_handed;
    if (self->n_handed == self->queue->len)
        return NULL;
    const TwQueued *queued = &g_array_index(self->queue, TwQueued, self->n_handed);
    *showing = queued->showing;
    return tw_case_copy(queued->eeg_case);
}

static void pass_over(TwTraining *self, const TwCase *eeg_case, const GError *failure, GPtrArray *warnings)
{
    if (failure) {
        tw_warn(warnings, "%s", failure->message);
        if (eeg_case->recording && g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
            g_hash_table_add(self->lost, g_strdup(eeg_case->recording));
    }
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    tw_chooser_withdraw(self->chooser, eeg_case->id);
    g_array_remove_index(self->queue, self->n_handed);
}

/* After a restart, the record in hand lacks the segments that were scored before it. */
static void reopen_record(TwTraining *self, guint n_before)
{
    for (guint back = n_before; back > 0; back--) {
        g_mutex_lock(&self->lock);
        const TwResult *result = &g_array_index(self->results, TwResult, self->results->len - back);
        g_autoptr(TwCase) eeg_case = tw_case_copy(result->eeg_case);
        g_mutex_unlock(&self->lock);
        TwShownCase *shown =
            tw_shown_case_open(self->study, self->engine, eeg_case, self->session->rater, NULL);
        if (shown)
            g_ptr_array_add(self->record, shown);
    }
}

static void add_to_record(TwTraining *self, TwShownCase *shown, guint place)
{
    guint n_before = place % TW_RECORD_SEGMENTS;
    if (self->record->len == 0)
        reopen_record(self, n_before);
    g_ptr_array_add(self->record, tw_shown_case_ref(shown));
    if (n_before == TW_RECORD_SEGMENTS - 1) {
        tw_shown_case_close_record(self->engine, (TwShownCase **)self->record->pdata, self->record->len);
        g_ptr_array_set_size(self->record, 0);
    }
}

/* The cases of the queue are stored with it, so that a restart finds them. */
static gboolean hand_out(TwTraining *self, TwShownCase *shown, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    if (self->session->finished)
        return TRUE;
    g_autoptr(TwTransaction) transaction = tw_study_begin(self->study, error);
    if (!transaction || !tw_study_put_case(self->study, shown->eeg_case, error))
        return FALSE;
    for (guint i = self->n_handed + 1; i < self->queue->len; i++)
        if (!tw_study_put_case(self->study, g_array_index(self->queue, TwQueued, i).eeg_case, error))
            return FALSE;
    if (!tw_training_save(self, error) || !tw_transaction_commit(transaction, error))
        return FALSE;
    self->n_handed++;
    return TRUE;
}

TwShownCase *tw_training_next(TwTraining *training, GPtrArray *warnings, GError **error)
{
    for (;;) {
        TwShowing showing = TW_SHOWING_FIRST;
        guint place = 0;
        g_autoptr(TwCase) eeg_case = peek(training, &showing, &place);
        if (training->length > 0 && place >= training->length)
            return NULL;
        if (!eeg_case) {
            if (tw_training_uses_builtin(training) && !make_builtin(training, error))
                return NULL;
            choose(training);
            eeg_case = peek(training, &showing, &place);
        }
        if (!eeg_case)
            return NULL;

        g_autoptr(GError) failure = NULL;
        g_autoptr(TwShownCase) shown = NULL;
        if (!eeg_case->recording || !g_hash_table_contains(training->lost, eeg_case->recording))
            shown = tw_shown_case_open(training->study, training->engine, eeg_case, training->session->rater,
                                       &failure);
        if (shown) {
            shown->showing = showing;
            if (training->plan.by_record)
                add_to_record(training, shown, place);
            return hand_out(training, shown, error) ? g_steal_pointer(&shown) : NULL;
        }
        pass_over(training, eeg_case, failure, warnings);
        /* Built-in cases never run out, so passing over them would never end. */
        if (failure && tw_training_uses_builtin(training)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return NULL;
        }
    }
}
