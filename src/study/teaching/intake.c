#include "study/teaching/intake-private.h"

#include "runtime/parallel.h"
#include "runtime/warnings.h"
#include "study/store/recordings.h"
#include "study/teaching/collections.h"

#include <math.h>

typedef struct {
    TwStudy *study;
    const TwEngine *engine;
    const TwIncomingSet *set;
    TwProgress inner;
    GMutex lock; /* for the report */
    TwIntake *report;
} Run;

void tw_intake_free(TwIntake *intake)
{
    g_ptr_array_unref(intake->tables);
    g_ptr_array_unref(intake->problems);
    g_free(intake->collection);
    g_free(intake);
}

static gboolean store(const TwHarvest *harvest, GError **error)
{
    const TwKnown *known = harvest->incoming->known;
    const char *notes[][2] = {
        {"label", known->label}, {"findings", known->findings}, {"eyes", known->eyes}, {"age", known->age}};
    g_autoptr(TwTransaction) transaction = tw_study_begin(harvest->study, error);
    if (!transaction ||
        !tw_collection_add(harvest->study, harvest->incoming->collection, harvest->digest, error))
        return FALSE;
    for (guint i = 0; i < G_N_ELEMENTS(notes); i++)
        if (notes[i][1] &&
            !tw_study_set_note(harvest->study, harvest->digest, notes[i][0], notes[i][1], error))
            return FALSE;
    for (guint i = 0; i < harvest->cases->len; i++)
        if (!tw_study_put_case(harvest->study, harvest->cases->pdata[i], error))
            return FALSE;
    return tw_transaction_commit(transaction, error);
}

static void count(Run *run, const TwHarvest *harvest)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&run->lock);
    TwIntake *report = run->report;
    report->n_recordings += harvest->recording != NULL;
    if (harvest->recording && !report->collection)
        report->collection = g_strdup(harvest->incoming->collection);
    report->n_contradicted += harvest->n_contradicted;
    for (guint i = 0; i < harvest->cases->len; i++) {
        const TwCase *made = harvest->cases->pdata[i];
        if (made->origin == TW_ORIGIN_PLANTED)
            report->n_planted++;
        else
            report->n_cases[made->task]++;
        report->n_imported[made->task] += isfinite(made->label) != 0;
    }
    for (guint i = 0; i < harvest->problems->len; i++)
        tw_warn(report->problems, "%s", (char *)harvest->problems->pdata[i]);
}

/* What the reader has corrected in a recording that the study knows holds for its cases too. */
static gboolean add_opened(Run *run, TwHarvest *harvest, TwRecording *opened, GError **error)
{
    g_autofree char *digest = tw_study_add_recording(run->study, opened, error);
    g_autoptr(TwKnownRecording) known = digest ? tw_study_get_recording(run->study, digest, error) : NULL;
    if (!known)
        return FALSE;
    g_autoptr(TwRecording) corrected = tw_recording_corrected(opened, known->correction);
    harvest->recording = corrected;
    harvest->digest = digest;

    g_autoptr(GError) failure = NULL;
    if (!tw_harvest(harvest, &run->inner, &failure)) {
        if (!tw_progress_step(&run->inner, 0, error))
            return FALSE;
        tw_warn(harvest->problems, "%s: %s", harvest->name, failure->message);
    }
    if (!store(harvest, error))
        return FALSE;
    count(run, harvest);
    return TRUE;
}

static gboolean add_one(gsize index, guint worker G_GNUC_UNUSED, gpointer data, GError **error)
{
    Run *run = data;
    const TwIncoming *incoming = run->set->recordings->pdata[index];
    g_autofree char *name = g_filename_display_basename(incoming->path);
    g_autoptr(GPtrArray) cases = g_ptr_array_new_with_free_func((GDestroyNotify)tw_case_free);
    g_autoptr(GPtrArray) problems = tw_warnings_new();
    TwHarvest harvest = {run->study,   run->engine,    incoming,
                         .name = name, .cases = cases, .problems = problems};

    g_autoptr(GError) failure = NULL;
    g_autoptr(TwRecording) opened = tw_recording_open(incoming->path, &failure);
    g_autofree char *readable = opened ? tw_recording_digest(opened, &failure) : NULL;
    if (readable)
        return add_opened(run, &harvest, opened, error);
    tw_warn(problems, "%s", failure->message);
    count(run, &harvest);
    return TRUE;
}

TwIntake *tw_intake_run(TwStudy *study, const char *const *paths, TwScale scale, const TwProgress *progress,
                        GError **error)
{
    g_autoptr(TwEngine) engine = tw_engine_for_study(study, error);
    if (!engine)
        return NULL;
    g_autoptr(TwIntake) report = g_new0(TwIntake, 1);
    report->tables = g_ptr_array_new_with_free_func(g_free);
    report->problems = tw_warnings_new();
    g_autoptr(TwIncomingSet) set = tw_incoming_gather(paths, scale, report);

    Run run = {study, engine, set, tw_progress_silent(progress), .report = report};
    g_mutex_init(&run.lock);
    gboolean done = tw_parallel_for(set->recordings->len, add_one, &run, progress, error);
    g_mutex_clear(&run.lock);
    return done ? g_steal_pointer(&report) : NULL;
}
