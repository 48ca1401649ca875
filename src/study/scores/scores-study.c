#include "study/scores/scores-study.h"

#include "study/store/raters.h"
#include "study/store/recordings.h"

#include <glib/gi18n.h>

gboolean tw_score_is_drilled(const TwScore *score)
{
    return score->kind == TW_SCORE_REPEAT && score->answer && strstr(score->answer, "\"spaced\"");
}

typedef struct {
    TwScores *scores;
    GHashTable *cases, *file_names;
    GHashTable *items, *raters; /* id or name to the index plus one */
} Gathering;

static char *name_case(const Gathering *self, const TwCase *eeg_case)
{
    if (eeg_case->item)
        return g_strdup(eeg_case->item);
    if (!eeg_case->recording)
        return g_strdup_printf(_("Simulated case %.6s"), eeg_case->id);
    const char *file = g_hash_table_lookup(self->file_names, eeg_case->recording);
    g_autofree char *unnamed = file ? NULL : g_strdup_printf(_("Recording %.6s"), eeg_case->recording);
    return g_strdup_printf("%s, %.*f s%s%s", file ? file : unnamed,
                           eeg_case->time_s == floor(eeg_case->time_s) ? 0 : 2, eeg_case->time_s,
                           eeg_case->channel ? ", " : "", eeg_case->channel ? eeg_case->channel : "");
}

static guint add_case(Gathering *self, const TwCase *eeg_case)
{
    g_autofree char *name = name_case(self, eeg_case);
    TwScoresItem item = {.name = name,
                         .file = eeg_case->record,
                         .time_s = eeg_case->time_s,
                         .channel = eeg_case->channel,
                         .case_id = (char *)eeg_case->id};
    if (eeg_case->task == TW_TASK_ORGANIZATION || eeg_case->task == TW_TASK_IED) {
        TwScale scale = (TwScale)eeg_case->task;
        item.measure.opinion =
            isfinite(eeg_case->engine_unbounded) ? eeg_case->engine_unbounded : eeg_case->engine_score;
        item.measured = eeg_case->n_terms >= tw_scale_info(scale)->n_terms && isfinite(item.measure.opinion);
        memcpy(item.measure.terms, eeg_case->terms, sizeof item.measure.terms);
        item.label = tw_standard_from_panel(scale, &eeg_case->label, isfinite(eeg_case->label) ? 1 : 0);
    }
    return tw_scores_add_item(self->scores, &item);
}

static void add_score(Gathering *self, const TwScore *score, GArray *entries)
{
    const TwCase *eeg_case = g_hash_table_lookup(self->cases, score->case_id);
    guint rater = GPOINTER_TO_UINT(g_hash_table_lookup(self->raters, score->rater));
    if (!eeg_case || !rater)
        return;
    if (!g_hash_table_contains(self->items, eeg_case->id))
        g_hash_table_insert(self->items, (gpointer)eeg_case->id,
                            GUINT_TO_POINTER(add_case(self, eeg_case) + 1));
    TwScoresEntry entry = {GPOINTER_TO_UINT(g_hash_table_lookup(self->items, eeg_case->id)) - 1, rater - 1,
                           score->value};
    g_array_append_val(entries, entry);
}

static void add_scores(Gathering *self, const GPtrArray *standing, const GPtrArray *all)
{
    g_autoptr(GHashTable) counted = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < standing->len; i++) {
        add_score(self, standing->pdata[i], self->scores->entries);
        g_hash_table_add(counted, ((TwScore *)standing->pdata[i])->id);
    }
    for (guint i = 0; i < all->len; i++) {
        const TwScore *score = all->pdata[i];
        if (score->kind == TW_SCORE_REPEAT && !tw_score_is_drilled(score) &&
            !g_hash_table_contains(counted, score->id))
            add_score(self, score, self->scores->repeats);
    }
}

TwScores *tw_scores_from_study(TwStudy *study, TwTask task, GError **error)
{
    g_autoptr(GPtrArray) all = tw_study_list_scores(study, task, NULL, error);
    g_autoptr(GPtrArray) standing = all ? tw_study_list_standing_scores(study, task, NULL, error) : NULL;
    g_autoptr(GPtrArray) cases = standing ? tw_study_list_cases(study, task, error) : NULL;
    g_autoptr(GPtrArray) raters = cases ? tw_study_list_raters(study, error) : NULL;
    g_autoptr(GPtrArray) recordings = raters ? tw_study_list_recordings(study, error) : NULL;
    if (!recordings)
        return NULL;
    TwScores *scores = tw_scores_new(task == TW_TASK_SCREENING ? 0 : tw_scale_info((TwScale)task)->n_points);
    if (task == TW_TASK_SCREENING)
        g_array_append_vals(scores->points, (double[]){0, 1}, 2);
    g_autoptr(GHashTable) by_id = tw_cases_by_id(cases);
    g_autoptr(GHashTable) file_names = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) items = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < recordings->len; i++) {
        const TwKnownRecording *known = recordings->pdata[i];
        g_hash_table_insert(file_names, known->digest, known->name);
    }
    for (guint i = 0; i < raters->len; i++) {
        const TwRater *rater = raters->pdata[i];
        g_hash_table_insert(by_name, rater->name,
                            GUINT_TO_POINTER(tw_scores_add_rater(scores, rater->name, rater->expert) + 1));
    }
    add_scores(&(Gathering){scores, by_id, file_names, items, by_name}, standing, all);
    tw_scores_finish(scores);
    return scores;
}
