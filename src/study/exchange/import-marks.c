#include "study/exchange/import-marks.h"

#include "formats/table.h"
#include "montage/derivation.h"
#include "study/panel/batch.h"
#include "study/panel/protocol.h"
#include "study/store/database.h"
#include "study/store/joins.h"
#include "study/store/limits.h"
#include "study/store/raters.h"

#include <glib/gi18n.h>
#include <math.h>

#define SAME_S 0.001

enum { RATER, RECORDING, ONSET, DURATION, CHANNEL, N_COLUMNS };
static const char *const headings[] = {"rater", "file", "onset_s", "duration_s", "channel", NULL};

typedef struct {
    TwTable *table;
    int columns[N_COLUMNS];
    TwBatch *batch;
    GPtrArray *stretches;
} Reader;

static gboolean holds(gconstpointer stretch, gconstpointer mark)
{
    return tw_stretch_holds_mark(stretch, mark);
}

static gboolean read_mark(const Reader *reader, guint row, GPtrArray *marks, GError **error)
{
    const TwTable *table = reader->table;
    for (guint i = 0; i < N_COLUMNS; i++)
        if (!*tw_table_text(table, row, reader->columns[i]))
            return tw_table_refuse(table, row, error, _("The cell under “%s” is empty."), headings[i]);
    g_autofree char *rater =
        tw_study_joined_name(reader->batch->study, tw_table_text(table, row, reader->columns[RATER]));
    TwMark mark = {.kind = TW_MARK_PANEL,
                   .rater = rater,
                   .channel = (char *)tw_table_text(table, row, reader->columns[CHANNEL])};
    if (!tw_table_number(table, row, reader->columns[ONSET], &mark.onset_s, error) ||
        !tw_table_number(table, row, reader->columns[DURATION], &mark.duration_s, error))
        return FALSE;
    if (!(mark.duration_s >= TW_SHORTEST_MARK_S && mark.duration_s <= TW_LONGEST_MARK_S))
        return tw_table_refuse(table, row, error, _("A mark must last from %g to %g seconds."),
                               TW_SHORTEST_MARK_S, TW_LONGEST_MARK_S);
    g_autofree char *path = tw_table_path(table, row, reader->columns[RECORDING]);
    g_autoptr(GError) failure = NULL;
    g_autoptr(TwDerivation) line = tw_batch_open(reader->batch, path, &failure)
                                       ? tw_derivation_new(reader->batch->recording, mark.channel, &failure)
                                       : NULL;
    if (!line)
        return tw_table_refuse(table, row, error, "%s", failure->message);
    mark.channel = line->name;
    mark.recording = (char *)reader->batch->digest;
    if (!g_ptr_array_find_with_equal_func(reader->stretches, &mark, holds, NULL))
        return tw_table_refuse(table, row, error, _("This mark lies in none of the study’s stretches."));
    g_ptr_array_add(marks, tw_mark_copy(&mark));
    return TRUE;
}

static gboolean finish_stretches(TwStudy *study, const TwMark *mark, const char *key,
                                 const GPtrArray *stretches, GError **error)
{
    for (guint i = 0; i < stretches->len; i++) {
        TwAssignment assignment = {stretches->pdata[i], TW_PHASE_MARKING, NAN};
        if (g_strcmp0(assignment.eeg_case->recording, mark->recording) != 0 ||
            tw_db_integer(study, "SELECT 1 FROM scores WHERE case_id = ? AND rater = ?", "ss",
                          assignment.eeg_case->id, key))
            continue;
        g_autoptr(GPtrArray) own = tw_panel_list_marks(study, assignment.eeg_case, mark->rater, error);
        if (!own || !tw_panel_answer(study, &assignment, mark->rater, own->len, 0, NULL, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean store_marks(TwStudy *study, const GPtrArray *marks, const GPtrArray *stretches, guint *n_new,
                            GError **error)
{
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    *n_new = 0;
    for (guint i = 0; transaction && i < marks->len; i++) {
        TwMark *mark = marks->pdata[i];
        g_autofree char *key = tw_rater_key(mark->rater);
        if (tw_db_integer(study,
                          "SELECT 1 FROM marks WHERE recording = ? AND onset_s BETWEEN ? AND ? AND rater = ?"
                          " AND kind = ? AND NOT removed",
                          "sddsi", mark->recording, mark->onset_s - SAME_S, mark->onset_s + SAME_S, key,
                          TW_MARK_PANEL))
            continue;
        if (!tw_study_put_mark(study, mark, error))
            return FALSE;
        ++*n_new;
    }
    g_autoptr(GHashTable) finished = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; transaction && i < marks->len; i++) {
        const TwMark *mark = marks->pdata[i];
        g_autofree char *key = tw_rater_key(mark->rater);
        if (g_hash_table_add(finished, g_strconcat(mark->recording, key, NULL)) &&
            !finish_stretches(study, mark, key, stretches, error))
            return FALSE;
    }
    return transaction && tw_study_check_room(study, error) && tw_transaction_commit(transaction, error);
}

gboolean tw_study_import_marks(TwStudy *study, const char *path, guint *n_new, const TwProgress *progress,
                               GError **error)
{
    g_autoptr(TwBatch) batch = tw_batch_new(study, error);
    g_autoptr(GPtrArray) stretches = batch ? tw_study_list_cases(study, TW_TASK_MARKING, error) : NULL;
    g_autoptr(TwTable) table = stretches ? tw_table_load(path, headings, error) : NULL;
    if (!table)
        return FALSE;
    Reader reader = {table, .batch = batch, .stretches = stretches};
    for (guint i = 0; i < N_COLUMNS; i++)
        if ((reader.columns[i] = tw_table_require(table, headings[i], error)) < 0)
            return FALSE;
    g_autoptr(GPtrArray) marks = g_ptr_array_new_with_free_func((GDestroyNotify)tw_mark_free);
    for (guint row = 0; row < tw_table_rows(table); row++)
        if (!tw_progress_step(progress, (double)row / tw_table_rows(table), error) ||
            !read_mark(&reader, row, marks, error))
            return FALSE;
    return store_marks(study, marks, stretches, n_new, error);
}
