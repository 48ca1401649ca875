#include "study/panel/protocol.h"

#include "runtime/warnings.h"
#include "study/store/database.h"
#include "study/store/raters.h"

#include <glib/gi18n.h>
#include <math.h>

#define LIKELY 3.5

guint tw_panel_count_cases(TwStudy *study, TwTask task)
{
    return (guint)tw_db_integer(study, "SELECT count(*) FROM cases WHERE in_panel AND ?1 IN (-1, task)", "i",
                                task);
}

guint tw_panel_count_traced(TwStudy *study, TwTask task)
{
    return (guint)tw_db_integer(study,
                                "SELECT count(*) FROM cases WHERE in_panel AND task = ? AND origin <> ?",
                                "ii", task, TW_ORIGIN_ITEM);
}

gboolean tw_panel_has_phases(TwStudy *study)
{
    return tw_panel_count_cases(study, TW_TASK_MARKING) > 0;
}

TwPhase tw_panel_phase(TwStudy *study)
{
    g_autofree char *phase = tw_study_get_fact(study, "phase");
    if (phase && phase[0] >= '0' + TW_PHASE_MARKING && phase[0] <= '0' + TW_PHASE_TIE_BREAK)
        return (TwPhase)(phase[0] - '0');
    return tw_panel_has_phases(study) ? TW_PHASE_MARKING : TW_PHASE_SCORING;
}

gboolean tw_panel_set_phase(TwStudy *study, TwPhase phase, GError **error)
{
    if (study->purpose == TW_PURPOSE_OWN && phase != TW_PHASE_SCORING && !tw_panel_has_phases(study))
        return tw_refuse(error, _("%s has no stretches to mark, so its cases are only scored."), study->name);
    return tw_study_set_fact(study, "phase", (char[]){(char)('0' + phase), '\0'}, error);
}

const char *tw_phase_title(TwPhase phase)
{
    static const char *const titles[] = {N_("Marking"), N_("Scoring"), N_("Tie-breaks")};
    return _(titles[phase - TW_PHASE_MARKING]);
}

gboolean tw_panel_list_case(TwStudy *study, const char *id, gboolean listed, GError **error)
{
    if (!tw_study_check_own(study, error))
        return FALSE;
    if (!tw_db_integer(study, "SELECT 1 FROM cases WHERE id = ?", "s", id))
        return tw_refuse(error, _("%s has no item “%s”."), study->name, id);
    return tw_db_run(study, error, "UPDATE cases SET in_panel = ? WHERE id = ?", "is", listed != FALSE, id);
}

char *tw_panel_addressee(TwStudy *study)
{
    return tw_study_get_fact(study, "rater");
}

/* One rater's dealings with one case. */
typedef struct {
    double score, rescore; /* before and in the third phase */
    gboolean marked;
} Dealing;

/* The panel's list, and who has done what with it. */
typedef struct {
    GPtrArray *cases;
    GHashTable *raters;   /* name to a table of case id to Dealing */
    GHashTable *watchers; /* id of an event on the master list to the stretch that holds it */
} Ledger;

static void ledger_clear(Ledger *ledger)
{
    g_clear_pointer(&ledger->cases, g_ptr_array_unref);
    g_clear_pointer(&ledger->raters, g_hash_table_unref);
    g_clear_pointer(&ledger->watchers, g_hash_table_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Ledger, ledger_clear)

static Dealing *enter(Ledger *ledger, const char *rater, const char *case_id)
{
    GHashTable *dealings = g_hash_table_lookup(ledger->raters, rater);
    if (!dealings) {
        dealings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
        g_hash_table_insert(ledger->raters, g_strdup(rater), dealings);
    }
    Dealing *dealing = g_hash_table_lookup(dealings, case_id);
    if (!dealing) {
        dealing = g_memdup2(&(Dealing){NAN, NAN, FALSE}, sizeof *dealing);
        g_hash_table_insert(dealings, g_strdup(case_id), dealing);
    }
    return dealing;
}

static Dealing look_up(GHashTable *dealings, const TwCase *eeg_case)
{
    const Dealing *dealing = dealings && eeg_case ? g_hash_table_lookup(dealings, eeg_case->id) : NULL;
    return dealing ? *dealing : (Dealing){NAN, NAN, FALSE};
}

static gpointer read_pair(TwRow *row)
{
    char **pair = g_new0(char *, 3);
    pair[0] = tw_row_text(row, 0);
    pair[1] = tw_row_text(row, 1);
    return pair;
}

static gboolean enter_markers(Ledger *ledger, TwStudy *study, GError **error)
{
    g_autoptr(GPtrArray) markers =
        tw_db_list(study, read_pair, (GDestroyNotify)g_strfreev, error,
                   "SELECT name, case_id FROM markers JOIN raters ON key = rater", "");
    g_autoptr(GPtrArray) places =
        !markers ? NULL
                 : tw_db_list(study, read_pair, (GDestroyNotify)g_strfreev, error,
                              "SELECT e.id, s.id FROM cases e JOIN cases s ON s.recording = e.recording"
                              " WHERE e.id IN (SELECT case_id FROM markers) AND s.task = ?"
                              " AND e.time_s BETWEEN s.time_s AND s.time_s + s.duration_s ORDER BY s.id",
                              "i", TW_TASK_MARKING);
    if (!places)
        return FALSE;
    for (guint i = 0; i < markers->len; i++)
        enter(ledger, ((char **)markers->pdata[i])[0], ((char **)markers->pdata[i])[1])->marked = TRUE;
    g_autoptr(GHashTable) by_id = tw_cases_by_id(ledger->cases);
    for (guint i = 0; i < places->len; i++) {
        char **pair = places->pdata[i];
        g_hash_table_insert(ledger->watchers, g_strdup(pair[0]), g_hash_table_lookup(by_id, pair[1]));
    }
    return TRUE;
}

static gboolean ledger_load(Ledger *ledger, TwStudy *study, const char *rater, GError **error)
{
    ledger->raters =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_hash_table_unref);
    ledger->watchers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    ledger->cases = tw_study_list_cases(study, TW_ANY_TASK, error);
    g_autoptr(GPtrArray) scores =
        ledger->cases ? tw_study_list_scores(study, TW_ANY_TASK, rater, error) : NULL;
    if (!scores)
        return FALSE;
    for (guint i = 0; i < scores->len; i++) {
        const TwScore *score = scores->pdata[i];
        Dealing *dealing = enter(ledger, score->rater, score->case_id);
        double *value = score->phase == TW_PHASE_TIE_BREAK ? &dealing->rescore : &dealing->score;
        if (isnan(*value) || score->kind == TW_SCORE_CORRECTION)
            *value = score->value;
    }
    return enter_markers(ledger, study, error);
}

/* Someone who never went through the stretch has not declined to mark the event. */
static gboolean needs_tie_break(const Ledger *ledger, GHashTable *dealings, const TwCase *event)
{
    Dealing dealing = look_up(dealings, event);
    if (!isnan(dealing.rescore))
        return TRUE;
    if (dealing.marked)
        return dealing.score < LIKELY;
    return dealing.score >= LIKELY &&
           !isnan(look_up(dealings, g_hash_table_lookup(ledger->watchers, event->id)).score);
}

static void free_assignment(gpointer assignment)
{
    tw_case_free(((TwAssignment *)assignment)->eeg_case);
    g_free(assignment);
}

/* Ids are hashes, so their order hides which segments share a record, and is the same for everyone. */
static int by_showing_order(gconstpointer first, gconstpointer second)
{
    const TwCase *a = (*(TwAssignment *const *)first)->eeg_case,
                 *b = (*(TwAssignment *const *)second)->eeg_case;
    if (a->task != b->task)
        return a->task - b->task;
    return a->task == TW_TASK_ORGANIZATION ? strcmp(a->id, b->id) : 0;
}

static gboolean is_due(const TwCase *eeg_case, TwPhase phase)
{
    if (!eeg_case->in_panel || eeg_case->origin == TW_ORIGIN_ITEM)
        return FALSE;
    return eeg_case->task == TW_TASK_ORGANIZATION ||
           eeg_case->task == (phase == TW_PHASE_MARKING ? TW_TASK_MARKING : TW_TASK_IED);
}

GPtrArray *tw_panel_assignments(TwStudy *study, const char *rater, GError **error)
{
    g_auto(Ledger) ledger = {0};
    if (!ledger_load(&ledger, study, rater ? rater : "", error))
        return NULL;
    g_autofree char *key = tw_rater_key(rater);
    g_autofree char *name = tw_db_text(study, "SELECT name FROM raters WHERE key = ?", "s", key);
    GHashTable *dealings = name ? g_hash_table_lookup(ledger.raters, name) : NULL;
    TwPhase current = tw_panel_phase(study);

    GPtrArray *assignments = g_ptr_array_new_with_free_func(free_assignment);
    for (guint i = 0; i < ledger.cases->len; i++) {
        const TwCase *eeg_case = ledger.cases->pdata[i];
        TwPhase phase = eeg_case->task == TW_TASK_ORGANIZATION ? TW_PHASE_SCORING : current;
        /* A pack of tie-breaks holds nothing else, nor the scores that chose them. */
        if (!is_due(eeg_case, current) || (phase == TW_PHASE_TIE_BREAK && study->purpose == TW_PURPOSE_OWN &&
                                           !needs_tie_break(&ledger, dealings, eeg_case)))
            continue;
        Dealing dealing = look_up(dealings, eeg_case);
        TwAssignment assignment = {tw_case_copy(eeg_case), phase,
                                   phase == TW_PHASE_TIE_BREAK ? dealing.rescore : dealing.score};
        g_ptr_array_add(assignments, g_memdup2(&assignment, sizeof assignment));
    }
    g_ptr_array_sort(assignments, by_showing_order);
    return assignments;
}

gboolean tw_panel_answer(TwStudy *study, TwAssignment *assignment, const char *rater, double value,
                         double response_s, const char *montage, GError **error)
{
    g_autofree char *addressee = tw_panel_addressee(study);
    if (addressee && !tw_rater_equal(addressee, rater))
        return tw_refuse(error, _("This pack was made for %s."), addressee);
    /* The file is asked, since another window may have answered since the assignment was listed. */
    g_autofree char *key = tw_rater_key(rater);
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    if (!transaction)
        return FALSE;
    gboolean replaces = assignment->phase == TW_PHASE_TIE_BREAK ||
                        tw_db_integer(study, "SELECT 1 FROM scores WHERE case_id = ? AND rater = ?", "ss",
                                      assignment->eeg_case->id, key);
    gboolean for_panel = study->purpose == TW_PURPOSE_PANEL || study->purpose == TW_PURPOSE_OWN;
    TwScore score = {.rater = (char *)rater,
                     .kind = replaces ? TW_SCORE_CORRECTION : TW_SCORE_FIRST,
                     .value = value,
                     .response_s = response_s,
                     .montage = (char *)montage,
                     .phase = for_panel ? (int)assignment->phase : 0};
    g_strlcpy(score.case_id, assignment->eeg_case->id, TW_ID_SIZE);
    if (!tw_study_add_score(study, &score, error) || !tw_transaction_commit(transaction, error))
        return FALSE;
    assignment->given = value;
    return TRUE;
}

gboolean tw_stretch_holds_mark(const TwCase *stretch, const TwMark *mark)
{
    double into_s = mark->onset_s + mark->duration_s / 2 - stretch->time_s;
    return g_strcmp0(stretch->recording, mark->recording) == 0 && into_s >= 0 && into_s < stretch->duration_s;
}

GPtrArray *tw_panel_list_marks(TwStudy *study, const TwCase *stretch, const char *rater, GError **error)
{
    GPtrArray *marks = tw_study_list_marks(study, stretch->recording, TW_MARK_PANEL, error);
    for (guint i = marks ? marks->len : 0; i-- > 0;) {
        const TwMark *mark = marks->pdata[i];
        if (!tw_stretch_holds_mark(stretch, mark) || !tw_rater_equal(mark->rater, rater))
            g_ptr_array_remove_index(marks, i);
    }
    return marks;
}

static void count(TwTally *tally, double value)
{
    tally->of++;
    tally->done += !isnan(value);
}

static void tally_work(const Ledger *ledger, TwRaterWork *work)
{
    GHashTable *dealings = g_hash_table_lookup(ledger->raters, work->name);
    for (guint i = 0; i < ledger->cases->len; i++) {
        const TwCase *eeg_case = ledger->cases->pdata[i];
        Dealing dealing = look_up(dealings, eeg_case);
        gboolean packed = eeg_case->in_panel && eeg_case->origin != TW_ORIGIN_ITEM;
        if (packed && eeg_case->task == TW_TASK_ORGANIZATION) {
            count(&work->organization, dealing.score);
        } else if (packed && eeg_case->task == TW_TASK_MARKING) {
            count(&work->marking, dealing.score);
        } else if (packed && eeg_case->task == TW_TASK_IED) {
            count(&work->scoring, dealing.score);
            if (needs_tie_break(ledger, dealings, eeg_case))
                count(&work->tie_breaks, dealing.rescore);
        } else {
            work->n_other += !isnan(dealing.score);
        }
    }
}

static gpointer read_work(TwRow *row)
{
    TwRaterWork work = {.name = tw_row_text(row, 0),
                        .expert = sqlite3_column_int(row, 1) != 0,
                        .n_marks = (guint)sqlite3_column_int(row, 2),
                        .last_us = sqlite3_column_int64(row, 3)};
    return g_memdup2(&work, sizeof work);
}

static void free_work(gpointer work)
{
    g_free(((TwRaterWork *)work)->name);
    g_free(work);
}

GPtrArray *tw_panel_work(TwStudy *study, GError **error)
{
    g_auto(Ledger) ledger = {0};
    if (!ledger_load(&ledger, study, NULL, error))
        return NULL;
    GPtrArray *works = tw_db_list(
        study, read_work, free_work, error,
        "SELECT name, expert, m.n, s.last FROM raters"
        " LEFT JOIN (SELECT rater, count(*) n FROM marks WHERE kind = ? AND NOT removed GROUP BY rater) m"
        " ON m.rater = key LEFT JOIN (SELECT rater, max(time_us) last FROM scores GROUP BY rater) s"
        " ON s.rater = key ORDER BY key",
        "i", TW_MARK_PANEL);
    for (guint i = 0; works && i < works->len; i++)
        tally_work(&ledger, works->pdata[i]);
    return works;
}
