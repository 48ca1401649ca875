#include "study/store/sessions.h"

#include "study/store/database.h"
#include "study/store/raters.h"

void tw_stored_session_free(TwStoredSession *session)
{
    if (!session)
        return;
    g_free(session->rater);
    g_free(session->state);
    g_free(session);
}

gboolean tw_study_put_session(TwStudy *study, TwStoredSession *session, GError **error)
{
    if (!session->id[0])
        tw_id_random(session->id);
    if (session->started_us == 0)
        session->started_us = g_get_real_time();
    g_autofree char *key = tw_rater_key(session->rater);
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    return transaction && tw_study_add_rater(study, session->rater, error) &&
           tw_db_run(study, error,
                     "REPLACE INTO sessions VALUES (?, ?, ?, ?, ?, ?, ?,"
                     " max(?, (SELECT coalesce(max(written_us), 0) + 1 FROM sessions WHERE rater = ?2)))",
                     "ssiilisl", session->id, key, session->task, session->mode, session->started_us,
                     session->finished != FALSE, session->state, g_get_real_time()) &&
           tw_transaction_commit(transaction, error);
}

static gpointer read_session(TwRow *row)
{
    TwStoredSession *session = g_new0(TwStoredSession, 1);
    tw_row_id(row, 0, session->id);
    session->rater = tw_row_text(row, 1);
    session->task = sqlite3_column_int(row, 2);
    session->mode = sqlite3_column_int(row, 3);
    session->started_us = sqlite3_column_int64(row, 4);
    session->finished = sqlite3_column_int(row, 5) != 0;
    session->state = tw_row_text(row, 6);
    return session;
}

GPtrArray *tw_study_list_sessions(TwStudy *study, TwTask task, const char *rater, GError **error)
{
    g_autofree char *key = rater ? tw_rater_key(rater) : NULL;
    return tw_db_list(study, read_session, (GDestroyNotify)tw_stored_session_free, error,
                      "SELECT id, name, task, mode, started_us, finished, state FROM sessions"
                      " JOIN raters ON key = rater WHERE ?1 IN (-1, task) AND (?2 IS NULL OR rater = ?2)"
                      " ORDER BY written_us DESC, id",
                      "is", task, key);
}
