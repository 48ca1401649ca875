#include "study/store/scores.h"

#include "runtime/warnings.h"
#include "study/store/database.h"
#include "study/store/raters.h"

#include <glib/gi18n.h>
#include <math.h>

#define SELECT_SCORES                                                                                          \
    "SELECT s.id, case_id, session, r.name, kind, value, answer, time_us, response_s, montage, standard_seen," \
    " phase FROM scores s JOIN raters r ON r.key = s.rater JOIN cases c ON c.id = case_id WHERE "
#define OF_TASK_AND_RATER "?1 IN (-1, c.task) AND (?2 IS NULL OR s.rater = ?2)"
#define OLDEST_FIRST " ORDER BY time_us, s.id"

/* A later phase outranks an earlier one whatever the raters' clocks said. */
#define STANDS                                                                                               \
    "s.id = (SELECT id FROM scores o WHERE o.case_id = s.case_id AND o.rater = s.rater"                      \
    " ORDER BY o.kind <> 2, iif(o.kind = 2, -o.phase, o.kind), iif(o.kind = 2, -o.time_us, o.time_us), o.id" \
    " LIMIT 1)"

#define OFF_SCALE                                                                                            \
    "(task = 0 AND value NOT BETWEEN 1 AND 4 OR task = 1 AND value NOT BETWEEN 1 AND 5 OR task < 2 AND value IS NULL)"

void tw_score_free(TwScore *score)
{
    if (!score)
        return;
    g_free(score->rater);
    g_free(score->answer);
    g_free(score->montage);
    g_free(score);
}

static gboolean refuse_off_scale(TwStudy *study, const char *rater, GError **error)
{
    return tw_refuse(error, _("%s: a score by %s is off the scale."), study->name, rater);
}

gboolean tw_study_check_scores(TwStudy *study, GError **error)
{
    g_autofree char *rater = tw_db_text(study,
                                        "SELECT name FROM scores JOIN cases c ON c.id = case_id"
                                        " JOIN raters ON key = rater WHERE " OFF_SCALE " LIMIT 1",
                                        "");
    return !rater || refuse_off_scale(study, rater, error);
}

gboolean tw_study_add_score(TwStudy *study, TwScore *score, GError **error)
{
    g_autofree char *key = tw_rater_key(score->rater);
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    if (!transaction || !tw_study_add_rater(study, score->rater, error))
        return FALSE;
    if (tw_db_integer(study, "SELECT " OFF_SCALE " FROM (SELECT task, ?2 AS value FROM cases WHERE id = ?1)",
                      "sd", score->case_id, score->value))
        return refuse_off_scale(study, score->rater, error);
    if (!score->id[0])
        tw_id_random(score->id);
    if (score->time_us == 0) {
        /* Keeps their order when the clock has been set back. */
        gint64 last_us =
            tw_db_integer(study, "SELECT max(time_us) FROM scores WHERE case_id = ? AND rater = ?", "ss",
                          score->case_id, key);
        score->time_us = MAX(g_get_real_time(), last_us + 1);
    }
    return tw_db_run(study, error,
                     "INSERT INTO scores VALUES (?, ?, nullif(?, ''), ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                     "ssssidsldsii", score->id, score->case_id, score->session_id, key, score->kind,
                     score->value, score->answer, score->time_us, score->response_s, score->montage,
                     score->standard_seen != FALSE, score->phase) &&
           tw_transaction_commit(transaction, error);
}

static gpointer read_score(TwRow *row)
{
    TwScore *score = g_new0(TwScore, 1);
    tw_row_id(row, 0, score->id);
    tw_row_id(row, 1, score->case_id);
    tw_row_id(row, 2, score->session_id);
    score->rater = tw_row_text(row, 3);
    score->kind = sqlite3_column_int(row, 4);
    score->value = tw_row_number(row, 5);
    score->answer = tw_row_text(row, 6);
    score->time_us = sqlite3_column_int64(row, 7);
    score->response_s = fmax(tw_row_number(row, 8), 0);
    score->montage = tw_row_text(row, 9);
    score->standard_seen = sqlite3_column_int(row, 10) != 0;
    score->phase = sqlite3_column_int(row, 11);
    return score;
}

static GPtrArray *list(TwStudy *study, const char *sql, TwTask task, const char *rater, GError **error)
{
    g_autofree char *key = rater ? tw_rater_key(rater) : NULL;
    return tw_db_list(study, read_score, (GDestroyNotify)tw_score_free, error, sql, "is", task, key);
}

GPtrArray *tw_study_list_scores(TwStudy *study, TwTask task, const char *rater, GError **error)
{
    return list(study, SELECT_SCORES OF_TASK_AND_RATER OLDEST_FIRST, task, rater, error);
}

GPtrArray *tw_study_list_standing_scores(TwStudy *study, TwTask task, const char *rater, GError **error)
{
    return list(study, SELECT_SCORES OF_TASK_AND_RATER " AND " STANDS OLDEST_FIRST, task, rater, error);
}

GPtrArray *tw_study_list_session_scores(TwStudy *study, const char *session_id, GError **error)
{
    return tw_db_list(study, read_score, (GDestroyNotify)tw_score_free, error,
                      SELECT_SCORES "session = ?" OLDEST_FIRST, "s", session_id);
}

typedef struct {
    TwPanelScore panel; /* first, so that the whole can be handed out as one */
    char case_id[TW_ID_SIZE];
} PanelRow;

#define SELECT_PANEL                                                                                          \
    "SELECT case_id, count(*), avg(value), sum(value * value) FROM scores s JOIN raters r ON r.key = s.rater" \
    " JOIN cases c ON c.id = case_id WHERE expert AND value IS NOT NULL AND s.rater IS NOT ?2 AND " STANDS

static gpointer read_panel(TwRow *row)
{
    PanelRow *found = g_new(PanelRow, 1);
    tw_row_id(row, 0, found->case_id);
    guint n = (guint)sqlite3_column_int(row, 1);
    double mean = tw_row_number(row, 2);
    double squares = fmax(tw_row_number(row, 3) - n * mean * mean, 0);
    found->panel = (TwPanelScore){n, mean, n > 1 ? sqrt(squares / (n - 1)) : NAN};
    return found;
}

GHashTable *tw_study_panel_scores(TwStudy *study, TwTask task, const char *without, GError **error)
{
    g_autofree char *key = without ? tw_rater_key(without) : NULL;
    g_autoptr(GPtrArray) rows =
        tw_db_list(study, read_panel, g_free, error, SELECT_PANEL " AND ?1 IN (-1, c.task) GROUP BY case_id",
                   "is", task, key);
    if (!rows)
        return NULL;
    GHashTable *by_case = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    for (guint i = 0; i < rows->len; i++) {
        PanelRow *row = g_steal_pointer(&rows->pdata[i]);
        g_hash_table_replace(by_case, row->case_id, row);
    }
    return by_case;
}

gboolean tw_study_panel_score(TwStudy *study, const char *case_id, const char *without, TwPanelScore *panel,
                              GError **error)
{
    g_autofree char *key = without ? tw_rater_key(without) : NULL;
    g_autoptr(GPtrArray) rows =
        tw_db_list(study, read_panel, g_free, error, SELECT_PANEL " AND case_id = ?1 GROUP BY case_id", "ss",
                   case_id, key);
    *panel = rows && rows->len > 0 ? ((PanelRow *)rows->pdata[0])->panel : (TwPanelScore){0, NAN, NAN};
    return rows != NULL;
}
