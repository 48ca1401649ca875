#include "study/exchange/import.h"

#include "runtime/warnings.h"
#include "study/panel/batch.h"
#include "study/scores/scores-table.h"
#include "study/store/joins.h"
#include "study/store/limits.h"
#include "study/store/raters.h"
#include "study/store/scores.h"

#include <glib/gi18n.h>
#include <math.h>

static const TwCase *add_item(TwBatch *batch, TwTask task, const TwScoresItem *item, GError **error)
{
    /* An exported table names a case by its id where no file can. */
    g_autoptr(TwCase) known = tw_study_get_case(batch->study, item->name, NULL);
    if (known && known->task == task)
        return tw_batch_add(batch, known);
    if (item->file && isfinite(item->time_s))
        return tw_batch_open(batch, item->file, error)
                   ? tw_batch_add_measured(batch, task, item->time_s, item->channel, error)
                   : NULL;
    TwCase plain = tw_case_blank(task, TW_ORIGIN_ITEM);
    plain.item = item->name;
    return tw_batch_add(batch, &plain);
}

/* The batch gets one case for each item, in their order. */
static gboolean add_items(TwBatch *batch, TwTask task, const TwScores *scores, const char *path,
                          const TwProgress *progress, GError **error)
{
    for (guint i = 0; i < scores->items->len; i++) {
        const TwScoresItem *item = tw_scores_item(scores, i);
        if (!tw_progress_step(progress, (double)i / scores->items->len, error))
            return FALSE;
        if (!add_item(batch, task, item, error)) {
            g_prefix_error(error, _("%s, line %u: "), path, item->line);
            return FALSE;
        }
    }
    return TRUE;
}

typedef struct {
    double value;
    int phase;
    gboolean in_table; /* two spellings of a place can lead to one case */
} Standing;

typedef struct {
    TwStudy *study;
    const char *path;
    const TwImportOptions *options;
    const TwScores *scores;
    const GPtrArray *cases;
    GPtrArray *names, *keys; /* of the table's raters */
    GHashTable *standing;    /* case id and rater's key to Standing */
    guint n_added;
} Import;

static void note_standing(Import *import, const char *case_id, const char *key, const TwScore *score,
                          gboolean in_table)
{
    Standing standing = {score->value, score->phase, in_table};
    g_hash_table_insert(import->standing, g_strconcat(case_id, key, NULL),
                        g_memdup2(&standing, sizeof standing));
}

static gboolean store_entry(Import *import, const TwScoresEntry *entry, GError **error)
{
    const TwCase *eeg_case = import->cases->pdata[entry->item];
    const TwScoresItem *item = tw_scores_item(import->scores, entry->item);
    const char *key = import->keys->pdata[entry->rater];
    g_autofree char *pair = g_strconcat(eeg_case->id, key, NULL);
    Standing *before = g_hash_table_lookup(import->standing, pair);
    if (before && fabs(before->value - entry->score) < 1e-9) {
        before->in_table = TRUE;
        return TRUE;
    }
    TwScore score = {.rater = import->names->pdata[entry->rater], .value = entry->score};
    if (before && (before->in_table || !import->options->correct)) {
        tw_refuse(error, _("%s scored “%s” %g before, and %g here."), score.rater, item->name, before->value,
                  score.value);
        g_prefix_error(error, _("%s, line %u: "), import->path, item->line);
        return FALSE;
    }
    g_strlcpy(score.case_id, eeg_case->id, TW_ID_SIZE);
    if (before) {
        score.kind = TW_SCORE_CORRECTION;
        score.phase = before->phase;
    } else {
        /* The same table imported into two studies then merges without duplicates. */
        g_autofree char *identity = g_strdup_printf("%s %lld", pair, llround(score.value * 1e6));
        tw_id_from_text(score.id, identity);
    }
    note_standing(import, eeg_case->id, key, &score, TRUE);
    import->n_added++;
    return tw_study_add_score(import->study, &score, error);
}

static gboolean store_entries(Import *import, const TwProgress *progress, GError **error)
{
    g_autoptr(GPtrArray) standing =
        tw_study_list_standing_scores(import->study, (TwTask)import->options->scale, NULL, error);
    if (!standing)
        return FALSE;
    for (guint i = 0; i < standing->len; i++) {
        const TwScore *score = standing->pdata[i];
        g_autofree char *key = tw_rater_key(score->rater);
        note_standing(import, score->case_id, key, score, FALSE);
    }
    for (guint i = 0; i < import->scores->raters->len; i++) {
        char *name = tw_study_joined_name(import->study, tw_scores_rater(import->scores, i)->name);
        g_ptr_array_add(import->names, name);
        g_ptr_array_add(import->keys, tw_rater_key(name));
        if (import->options->expert && !tw_study_set_expert(import->study, name, TRUE, error))
            return FALSE;
    }
    guint count = import->scores->entries->len;
    for (guint i = 0; i < count; i++)
        if (!tw_progress_step(progress, (double)i / count, error) ||
            !store_entry(import, tw_scores_entry(import->scores, i), error))
            return FALSE;
    return TRUE;
}

gboolean tw_study_import_scores(TwStudy *study, const char *path, const TwImportOptions *options,
                                TwImportSummary *summary, GPtrArray *warnings, const TwProgress *progress,
                                GError **error)
{
    const TwScoresRequest request = {.scale = tw_scale_info(options->scale), .means = options->expert};
    g_autoptr(TwBatch) batch = tw_batch_new(study, error);
    g_autoptr(TwScores) scores = batch ? tw_scores_load(path, &request, warnings, error) : NULL;
    TwProgress measuring = tw_progress_part(progress, 0, 0.7), storing = tw_progress_part(progress, 0.7, 1);
    if (!scores || !add_items(batch, (TwTask)options->scale, scores, path, &measuring, error))
        return FALSE;

    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) keys = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) standing = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Import import = {study, path, options, scores, batch->cases, names, keys, standing};
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    if (!transaction || !tw_batch_store(batch, &summary->n_cases, error) ||
        !store_entries(&import, &storing, error))
        return FALSE;
    summary->n_scores = import.n_added;
    return tw_study_check_room(study, error) && tw_transaction_commit(transaction, error);
}
