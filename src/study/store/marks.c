#include "study/store/marks.h"

#include "study/store/database.h"
#include "study/store/raters.h"

TwMark *tw_mark_copy(const TwMark *mark)
{
    TwMark *copy = g_memdup2(mark, sizeof *mark);
    copy->recording = g_strdup(mark->recording);
    copy->channel = g_strdup(mark->channel);
    copy->text = g_strdup(mark->text);
    copy->rater = g_strdup(mark->rater);
    return copy;
}

void tw_mark_free(TwMark *mark)
{
    if (!mark)
        return;
    g_free(mark->recording);
    g_free(mark->channel);
    g_free(mark->text);
    g_free(mark->rater);
    g_free(mark);
}

gboolean tw_study_put_mark(TwStudy *study, TwMark *mark, GError **error)
{
    if (!mark->id[0])
        tw_id_random(mark->id);
    g_autofree char *key = tw_rater_key(mark->rater);
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    return transaction && (!*key || tw_study_add_rater(study, mark->rater, error)) &&
           tw_db_run(study, error,
                     "REPLACE INTO marks VALUES (?, ?, ?, ?, ?, ?, ?, ?, nullif(?, ''), 0,"
                     " max(?, (SELECT coalesce(max(written_us), 0) + 1 FROM marks WHERE id = ?1)))",
                     "ssiddssisl", mark->id, mark->recording, mark->kind, mark->onset_s, mark->duration_s,
                     mark->channel, mark->text, mark->score, key, g_get_real_time()) &&
           tw_transaction_commit(transaction, error);
}

/* The row stays, so that merging an older copy cannot bring the mark back. */
gboolean tw_study_remove_mark(TwStudy *study, const char *id, GError **error)
{
    return tw_db_run(study, error,
                     "UPDATE marks SET removed = 1, written_us = max(?, written_us + 1) WHERE id = ?", "ls",
                     g_get_real_time(), id);
}

static gpointer read_mark(TwRow *row)
{
    TwMark *mark = g_new0(TwMark, 1);
    tw_row_id(row, 0, mark->id);
    mark->recording = tw_row_text(row, 1);
    mark->kind = sqlite3_column_int(row, 2);
    mark->onset_s = tw_row_number(row, 3);
    mark->duration_s = tw_row_number(row, 4);
    mark->channel = tw_row_text(row, 5);
    mark->text = tw_row_text(row, 6);
    mark->score = sqlite3_column_int(row, 7);
    mark->rater = tw_row_text(row, 8);
    return mark;
}

GPtrArray *tw_study_list_marks(TwStudy *study, const char *digest, TwMarkKind kind, GError **error)
{
    return tw_db_list(study, read_mark, (GDestroyNotify)tw_mark_free, error,
                      "SELECT id, recording, kind, onset_s, duration_s, channel, text, score, name FROM marks"
                      " LEFT JOIN raters ON key = rater WHERE NOT removed AND (?1 IS NULL OR recording = ?1)"
                      " AND ?2 IN (-1, kind) ORDER BY recording, onset_s, id",
                      "si", digest, kind);
}
