#include "study/panel/panel-scores.h"

#include "runtime/warnings.h"
#include "study/store/raters.h"
#include "study/store/scores.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_CASES 50000

void tw_panel_scores_free(TwPanelScores *panel)
{
    g_ptr_array_unref(panel->cases);
    g_free(panel->scores);
    g_free(panel->recordings);
    g_free(panel->evidence);
    g_free(panel);
}

static const char *record_of(const TwCase *eeg_case)
{
    return eeg_case->record ? eeg_case->record : eeg_case->id;
}

static int compare_record_side(const TwCase *a, const TwCase *b)
{
    int order = strcmp(record_of(a), record_of(b));
    return order ? order : g_strcmp0(a->channel, b->channel);
}

int tw_cases_by_record_side(gconstpointer first, gconstpointer second)
{
    return compare_record_side(*(TwCase *const *)first, *(TwCase *const *)second);
}

guint tw_record_side_end(const GPtrArray *cases, guint first)
{
    guint end = first + 1;
    while (end < cases->len && compare_record_side(cases->pdata[first], cases->pdata[end]) == 0)
        end++;
    return end;
}

TwBackgroundEvidence tw_record_evidence(const TwEngine *engine, const TwEvidence *segments, guint count)
{
    g_autofree TwBackgroundEvidence *backgrounds = g_new(TwBackgroundEvidence, count);
    for (guint i = 0; i < count; i++)
        backgrounds[i] = segments[i].background;
    return tw_evidence_average(engine, backgrounds, count);
}

/* Keeps the experts' scores only, and numbers from 1 the experts who have any. */
static GHashTable *number_experts(const GPtrArray *raters, GPtrArray *scores)
{
    g_autoptr(GHashTable) active = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < scores->len; i++)
        g_hash_table_add(active, ((TwScore *)scores->pdata[i])->rater);
    GHashTable *numbers = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < raters->len; i++) {
        const TwRater *rater = raters->pdata[i];
        if (rater->expert && g_hash_table_contains(active, rater->name))
            g_hash_table_insert(numbers, rater->name, GUINT_TO_POINTER(g_hash_table_size(numbers) + 1));
    }
    for (guint i = scores->len; i-- > 0;)
        if (!g_hash_table_contains(numbers, ((TwScore *)scores->pdata[i])->rater))
            g_ptr_array_remove_index_fast(scores, i);
    return numbers;
}

static GPtrArray *list_scored(TwStudy *study, TwScale scale, const GPtrArray *scores, GError **error)
{
    GPtrArray *cases = tw_study_list_cases(study, (TwTask)scale, error);
    if (!cases)
        return NULL;
    g_autoptr(GHashTable) scored = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < scores->len; i++)
        g_hash_table_add(scored, ((TwScore *)scores->pdata[i])->case_id);
    for (guint i = cases->len; i-- > 0;) {
        const TwCase *eeg_case = cases->pdata[i];
        if (eeg_case->origin == TW_ORIGIN_ITEM ||
            (isnan(eeg_case->label) && !g_hash_table_contains(scored, eeg_case->id)))
            g_ptr_array_remove_index(cases, i);
    }
    g_ptr_array_sort(cases, tw_cases_by_record_side);
    return cases;
}

/* A missing recording stops the work, since leaving it out would change the standard unnoticed. */
static gboolean measure(TwPanelScores *panel, TwStudy *study, GPtrArray *warnings, const TwProgress *progress,
                        GError **error)
{
    g_auto(TwCaseReader) reader = {study};
    panel->evidence = g_new(TwEvidence, panel->cases->len);
    for (guint i = 0; i < panel->cases->len;) {
        TwCase *eeg_case = panel->cases->pdata[i];
        double time_s;
        g_autoptr(TwRecording) recording = tw_case_reader_open(&reader, eeg_case, &time_s, error);
        if (!recording || !tw_progress_step(progress, (double)i / panel->cases->len, error))
            return FALSE;
        g_autoptr(GError) failure = NULL;
        if (tw_evidence_of_case(NULL, eeg_case, recording, time_s, &panel->evidence[i], &failure)) {
            i++;
        } else {
            tw_warn(warnings, _("Passed over: %s"), failure->message);
            g_ptr_array_remove_index(panel->cases, i);
        }
    }
    return TRUE;
}

static void fill_matrix(TwPanelScores *panel, const GPtrArray *scores, GHashTable *experts)
{
    guint width = panel->n_experts + 1;
    panel->scores = g_new(double, (gsize)panel->cases->len *width);
    panel->recordings = g_new(guint, panel->cases->len);
    g_autoptr(GHashTable) rows = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < panel->cases->len; i++) {
        TwCase *eeg_case = panel->cases->pdata[i];
        double *row = panel->scores + (gsize)i * width;
        for (guint column = 0; column < width; column++)
            row[column] = column < panel->n_experts ? NAN : eeg_case->label;
        g_hash_table_insert(rows, eeg_case->id, row);
        panel->n_recordings +=
            i == 0 || !g_str_equal(record_of(eeg_case), record_of(panel->cases->pdata[i - 1]));
        panel->recordings[i] = panel->n_recordings - 1;
    }
    for (guint i = 0; i < scores->len; i++) {
        const TwScore *score = scores->pdata[i];
        double *row = g_hash_table_lookup(rows, score->case_id);
        if (row) {
            row[GPOINTER_TO_UINT(g_hash_table_lookup(experts, score->rater)) - 1] = score->value;
            row[panel->n_experts] = NAN;
        }
    }
}

TwPanelScores *tw_panel_scores_load(TwStudy *study, TwScale scale, GPtrArray *warnings,
                                    const TwProgress *progress, GError **error)
{
    g_autoptr(GPtrArray) scores = tw_study_list_standing_scores(study, (TwTask)scale, NULL, error);
    g_autoptr(GPtrArray) raters = scores ? tw_study_list_raters(study, error) : NULL;
    if (!raters)
        return NULL;
    g_autoptr(GHashTable) experts = number_experts(raters, scores);
    GPtrArray *cases = list_scored(study, scale, scores, error);
    if (!cases)
        return NULL;
    g_autoptr(TwPanelScores) panel = g_new(TwPanelScores, 1);
    *panel = (TwPanelScores){scale, cases, g_hash_table_size(experts)};
    if (cases->len == 0 || cases->len > MAX_CASES) {
        if (cases->len == 0)
            tw_refuse(
                error,
                _("No expert has scored a case with traces on this scale. Mark some raters as experts first."));
        else
            tw_refuse(error, _("A standard can be built from at most %d cases."), MAX_CASES);
        return NULL;
    }
    if (!measure(panel, study, warnings, progress, error))
        return NULL;
    fill_matrix(panel, scores, experts);
    return g_steal_pointer(&panel);
}
