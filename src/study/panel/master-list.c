#include "study/panel/master-list.h"

#include "runtime/warnings.h"
#include "study/panel/clusters.h"
#include "study/store/database.h"
#include "study/store/excerpts.h"
#include "study/store/raters.h"
#include "study/teaching/evidence.h"

#include <glib/gi18n.h>
#include <math.h>

/* A measured peak may lie this far outside the marks that led to it. */
#define PEAK_SLACK_S 0.05

typedef struct {
    TwCase *eeg_case;
    const TwCase *stretch;
    GPtrArray *cluster;
} Event;

typedef struct {
    TwCaseReader reader;
    TwEngine *engine;
    GPtrArray *stretches;
    GArray *events;
    GPtrArray *warnings;
} Builder;

static void clear_event(gpointer event)
{
    tw_case_free(((Event *)event)->eeg_case);
    g_ptr_array_unref(((Event *)event)->cluster);
}

static const TwCase *find_stretch(const Builder *builder, const GPtrArray *cluster)
{
    for (guint m = 0; m < cluster->len; m++)
        for (guint i = 0; i < builder->stretches->len; i++)
            if (tw_stretch_holds_mark(builder->stretches->pdata[i], cluster->pdata[m]))
                return builder->stretches->pdata[i];
    return NULL;
}

static gboolean is_taken(const Builder *builder, const char *id)
{
    for (guint i = 0; i < builder->events->len; i++)
        if (g_str_equal(g_array_index(builder->events, Event, i).eeg_case->id, id))
            return TRUE;
    return FALSE;
}

static TwCase *find_listed(const Builder *builder, const GPtrArray *cluster)
{
    for (guint i = 0; i < cluster->len; i++) {
        const TwMark *mark = cluster->pdata[i];
        g_autofree char *id =
            tw_db_text(builder->reader.study,
                       "SELECT id FROM cases WHERE id IN (SELECT case_id FROM markers) AND recording = ?1"
                       " AND abs(time_s - ?2) <= ?3 ORDER BY abs(time_s - ?2), id",
                       "sdd", mark->recording, mark->onset_s + mark->duration_s / 2,
                       mark->duration_s / 2 + PEAK_SLACK_S);
        if (id && !is_taken(builder, id))
            return tw_study_get_case(builder->reader.study, id, NULL);
    }
    return NULL;
}

static TwCase *make_event(Builder *builder, const GPtrArray *cluster, const TwCase *stretch, GError **error)
{
    double start_s, peak_s;
    g_autoptr(TwRecording) recording = tw_case_reader_open(&builder->reader, stretch, &start_s, error);
    double shift_s = start_s - stretch->time_s;
    const TwMark *mark =
        recording ? tw_cluster_representative(cluster, recording, shift_s, &peak_s, error) : NULL;
    if (!mark)
        return NULL;
    TwCase event = tw_case_blank(TW_TASK_IED, TW_ORIGIN_REAL);
    event.recording = stretch->recording;
    event.record = stretch->record;
    event.channel = mark->channel;
    event.duration_s = 0;
    event.in_panel = TRUE;
    TwEvidence evidence;
    g_autoptr(GError) unmeasured = NULL;
    if (tw_evidence_of_case(builder->engine, &event, recording, peak_s, &evidence, &unmeasured)) {
        peak_s = evidence.event.time_s;
        event.channel = evidence.event.channel;
    } else {
        tw_warn(builder->warnings, _("An event will be scored but cannot be measured: %s"),
                unmeasured->message);
    }
    event.time_s = peak_s - shift_s;
    tw_case_identify(&event);
    return tw_case_copy(&event);
}

static gboolean add_cluster(Builder *builder, GPtrArray *cluster, GError **error)
{
    const TwCase *stretch = tw_cluster_count_raters(cluster) >= 2 ? find_stretch(builder, cluster) : NULL;
    if (!stretch)
        return TRUE;
    TwCase *eeg_case = find_listed(builder, cluster);
    g_autoptr(GError) failure = NULL;
    if (!eeg_case && !(eeg_case = make_event(builder, cluster, stretch, &failure))) {
        if (!g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_INVALID_DATA)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        tw_warn(builder->warnings, _("A cluster was left out: %s"), failure->message);
        return TRUE;
    }
    Event event = {eeg_case, stretch, g_ptr_array_ref(cluster)};
    g_array_append_val(builder->events, event);
    return TRUE;
}

static gboolean find_events(Builder *builder, const GPtrArray *marks, TwMasterList *list,
                            const TwProgress *progress, GError **error)
{
    for (guint first = 0, end = 0; first < marks->len; first = end) {
        g_autoptr(GPtrArray) of_recording = g_ptr_array_new();
        const char *digest = ((TwMark *)marks->pdata[first])->recording;
        while (end < marks->len && g_str_equal(((TwMark *)marks->pdata[end])->recording, digest))
            g_ptr_array_add(of_recording, marks->pdata[end++]);
        g_autoptr(GPtrArray) clusters = tw_marks_cluster(of_recording);
        list->n_clusters += clusters->len;
        for (guint i = 0; i < clusters->len; i++)
            if (!tw_progress_step(progress, (double)first / marks->len, error) ||
                !add_cluster(builder, clusters->pdata[i], error))
                return FALSE;
    }
    return TRUE;
}

static gboolean store_event(TwStudy *study, const Event *event, GError **error)
{
    TwCase *eeg_case = event->eeg_case;
    if (!tw_study_put_case(study, eeg_case, error) ||
        !tw_study_share_excerpt(study, eeg_case->id, event->stretch->id,
                                eeg_case->time_s - event->stretch->time_s, error))
        return FALSE;
    for (guint i = 0; i < event->cluster->len; i++) {
        g_autofree char *key = tw_rater_key(((TwMark *)event->cluster->pdata[i])->rater);
        if (*key && !tw_db_run(study, error, "REPLACE INTO markers VALUES (?, ?)", "ss", eeg_case->id, key))
            return FALSE;
    }
    return TRUE;
}

static gboolean store_events(TwStudy *study, const GArray *events, TwPhase phase, GError **error)
{
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    gboolean stored = transaction != NULL;
    /* All go first, since two clusters can lead to one peak. */
    for (guint i = 0; stored && i < events->len; i++)
        stored = tw_db_run(study, error, "DELETE FROM markers WHERE case_id = ?", "s",
                           g_array_index(events, Event, i).eeg_case->id);
    for (guint i = 0; stored && i < events->len; i++)
        stored = store_event(study, &g_array_index(events, Event, i), error);
    if (stored && tw_panel_count_cases(study, TW_TASK_IED) == 0)
        return tw_refuse(error, _("No event has been marked by two raters yet. Merge their packs first."));
    return stored && tw_panel_set_phase(study, phase, error) && tw_transaction_commit(transaction, error);
}

gboolean tw_panel_enter_phase(TwStudy *study, TwPhase phase, TwMasterList *list, GPtrArray *warnings,
                              const TwProgress *progress, GError **error)
{
    *list = (TwMasterList){0};
    if (!tw_study_check_own(study, error))
        return FALSE;
    if (phase == TW_PHASE_MARKING || !tw_panel_has_phases(study))
        return tw_panel_set_phase(study, phase, error);
    g_autoptr(TwEngine) engine = tw_engine_for_study(study, error);
    g_autoptr(GPtrArray) stretches = engine ? tw_study_list_cases(study, TW_TASK_MARKING, error) : NULL;
    g_autoptr(GPtrArray) marks = stretches ? tw_study_list_marks(study, NULL, TW_MARK_PANEL, error) : NULL;
    if (!marks)
        return FALSE;
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(Event));
    g_array_set_clear_func(events, clear_event);
    Builder builder = {{study}, engine, stretches, events, warnings};
    gboolean found = find_events(&builder, marks, list, progress, error);
    tw_case_reader_clear(&builder.reader);
    list->n_marks = marks->len;
    list->n_events = events->len;
    return found && store_events(study, events, phase, error);
}
