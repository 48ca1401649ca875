#include "study/panel/enrol.h"

#include "analysis/ied/detect.h"
#include "analysis/ied/event-table.h"
#include "analysis/segments/choice.h"
#include "formats/file.h"
#include "recording/folder.h"
#include "recording/runs.h"
#include "runtime/warnings.h"
#include "study/panel/batch.h"
#include "study/panel/protocol.h"
#include "study/teaching/builtin.h"

#include <glib/gi18n.h>
#include <math.h>

#define STRETCH_S 30.0

static gboolean add_side(TwBatch *batch, const char *side, const GArray *starts_s, GError **error)
{
    TwBackgroundEvidence record;
    if (!tw_evidence_of_segments(batch->engine, batch->recording, side, (double *)(gpointer)starts_s->data,
                                 starts_s->len, &record, error))
        return FALSE;
    for (guint i = 0; i < starts_s->len; i++) {
        TwCase *added = tw_batch_add_measured(batch, TW_TASK_ORGANIZATION, g_array_index(starts_s, double, i),
                                              side, error);
        if (!added)
            return FALSE;
        added->record_score = fmin(fmax(record.opinion, TW_ORGANIZATION_LOWEST), TW_ORGANIZATION_HIGHEST);
    }
    return TRUE;
}

static gboolean add_segments(TwBatch *batch, const TwEnrolment *enrolment, const TwProgress *progress,
                             GError **error)
{
    const TwSegmentOptions options = {.wanted = enrolment->count ? enrolment->count : TW_ENROL_SEGMENTS,
                                      .electrodes = TW_ELECTRODE_BIT(TW_O1) | TW_ELECTRODE_BIT(TW_O2)};
    g_autoptr(TwSegmentChoice) choice = tw_segments_choose(batch->recording, &options, NULL, progress, error);
    if (!choice)
        return FALSE;
    if (choice->why_none)
        return tw_refuse(error, "%s", choice->why_none);
    return (enrolment->sides == TW_ENROL_RIGHT || add_side(batch, "left", choice->starts_s, error)) &&
           (enrolment->sides == TW_ENROL_LEFT || add_side(batch, "right", choice->starts_s, error));
}

static gboolean add_candidates(TwBatch *batch, const TwEnrolment *enrolment, const TwProgress *progress,
                               GError **error)
{
    g_autoptr(GArray) found =
        tw_ied_find_candidates(batch->recording, batch->engine->ied,
                               enrolment->count ? enrolment->count : TW_ENROL_CANDIDATES, progress, error);
    if (!found)
        return FALSE;
    for (guint i = 0; i < found->len; i++) {
        const TwIedDetection *candidate = &g_array_index(found, TwIedDetection, i);
        if (!tw_batch_add_measured(batch, TW_TASK_IED, candidate->time_s, candidate->channel, error))
            return FALSE;
    }
    return found->len > 0 || tw_refuse(error, _("No sharp transient was found."));
}

/* Cuts each unbroken run into stretches; the last of a run takes what is left over. */
static GArray *cut_stretches(const TwRecording *recording)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(TwSpan));
    g_autoptr(GArray) runs = tw_recording_runs(recording);
    for (guint run = 0; run < runs->len; run++) {
        double start_s = g_array_index(runs, TwSpan, run).start_s,
               end_s = g_array_index(runs, TwSpan, run).end_s;
        guint count = end_s - start_s < 1 ? 0 : (guint)fmax(round((end_s - start_s) / STRETCH_S), 1);
        for (guint i = 0; i < count; i++) {
            TwSpan span = {start_s + i * STRETCH_S, i + 1 < count ? start_s + (i + 1) * STRETCH_S : end_s};
            g_array_append_val(spans, span);
        }
    }
    return spans;
}

static gboolean add_stretches(TwBatch *batch, const TwEnrolment *enrolment, GPtrArray *warnings,
                              GError **error)
{
    g_autoptr(GArray) spans = cut_stretches(batch->recording);
    guint count = MIN(spans->len, enrolment->count ? enrolment->count : TW_ENROL_STRETCHES);
    if (count < spans->len)
        tw_warn(warnings, _("Long recordings are sampled evenly. Stretches from each: %u."), count);
    for (guint i = 0; i < count; i++) {
        TwSpan span = g_array_index(spans, TwSpan, (gsize)i * spans->len / count);
        TwCase stretch = tw_case_blank(TW_TASK_MARKING, TW_ORIGIN_REAL);
        stretch.recording = (char *)batch->digest;
        stretch.time_s = span.start_s;
        stretch.duration_s = span.end_s - span.start_s;
        tw_batch_add(batch, &stretch);
    }
    return count > 0 || tw_refuse(error, _("The recording is too short."));
}

static gboolean add_recording(TwBatch *batch, const char *path, const TwEnrolment *enrolment,
                              GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    if (!tw_batch_open(batch, path, error))
        return FALSE;
    guint before = batch->cases->len;
    if (enrolment->task == TW_TASK_ORGANIZATION ? add_segments(batch, enrolment, progress, error)
        : enrolment->task == TW_TASK_IED        ? add_candidates(batch, enrolment, progress, error)
                                                : add_stretches(batch, enrolment, warnings, error))
        return TRUE;
    g_ptr_array_set_size(batch->cases, (int)before);
    g_autofree char *name = g_filename_display_name(path);
    g_prefix_error(error, "%s: ", name);
    return FALSE;
}

static gboolean add_events(TwBatch *batch, const char *path, const TwProgress *progress, GError **error)
{
    g_autoptr(GArray) rows = tw_ied_rows_load(path, error);
    g_autoptr(GHashTable) labels = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; rows && i < rows->len; i++) {
        const TwIedRow *row = &g_array_index(rows, TwIedRow, i);
        if (!tw_progress_step(progress, (double)i / rows->len, error))
            return FALSE;
        TwCase *added = tw_batch_open(batch, row->path, error)
                            ? tw_batch_add_measured(batch, TW_TASK_IED, row->time_s, row->channel, error)
                            : NULL;
        const TwCase *earlier = added && isfinite(row->score) ? g_hash_table_lookup(labels, added->id) : NULL;
        if (earlier && earlier->label != row->score)
            tw_refuse(
                error,
                _("This event has two different labels. Import several raters’ scores as a scores table."));
        if (!added || (earlier && earlier->label != row->score)) {
            g_prefix_error(error, _("%s, line %u: "), path, row->line);
            return FALSE;
        }
        if (isfinite(row->score)) {
            added->label = row->score;
            added->label_source = g_filename_display_basename(path);
            g_hash_table_insert(labels, added->id, added);
        }
    }
    return rows != NULL;
}

static gboolean is_table(const char *path)
{
    return tw_file_has_extension(path, ".csv") || tw_file_has_extension(path, ".tsv") ||
           tw_file_has_extension(path, ".txt");
}

static gboolean gather(TwBatch *batch, const GPtrArray *files, const TwEnrolment *enrolment,
                       GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    g_autoptr(GError) last = NULL;
    for (guint i = 0; i < files->len; i++) {
        const char *path = files->pdata[i];
        TwProgress part = tw_progress_part(progress, (double)i / files->len, (i + 1.0) / files->len);
        if (is_table(path) && enrolment->task != TW_TASK_IED)
            return tw_refuse(error, _("%s: a table of events can only add IEDs to score."), path);
        if (!tw_progress_step(&part, 0, error) || (is_table(path) && !add_events(batch, path, &part, error)))
            return FALSE;
        g_autoptr(GError) failure = NULL;
        if (is_table(path) || add_recording(batch, path, enrolment, warnings, &part, &failure))
            continue;
        if (files->len > 1)
            tw_warn(warnings, _("Passed over: %s"), failure->message);
        g_clear_error(&last);
        last = g_steal_pointer(&failure);
    }
    if (batch->cases->len == 0 && last) {
        g_propagate_error(error, g_steal_pointer(&last));
        return FALSE;
    }
    return tw_progress_step(progress, 1, error);
}

gboolean tw_study_enrol(TwStudy *study, const char *const *paths, const TwEnrolment *enrolment, guint *n_new,
                        GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    g_autoptr(TwBatch) batch = tw_batch_new(study, error);
    g_autoptr(GPtrArray) files = batch ? tw_find_recordings(paths, error) : NULL;
    if (!files || !gather(batch, files, enrolment, warnings, progress, error))
        return FALSE;
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    if (!transaction || !tw_batch_store(batch, n_new, error))
        return FALSE;
    if (enrolment->task == TW_TASK_MARKING && *n_new > 0 &&
        !tw_panel_set_phase(study, TW_PHASE_MARKING, error))
        return FALSE;
    return tw_transaction_commit(transaction, error);
}

gboolean tw_study_enrol_simulated(TwStudy *study, TwTask task, guint count, guint32 seed, guint *n_new,
                                  const TwProgress *progress, GError **error)
{
    g_autoptr(TwBatch) batch = tw_batch_new(study, error);
    for (guint i = 0; batch && i < count; i++) {
        g_autoptr(TwCase) made = tw_progress_step(progress, (double)i / count, error)
                                     ? tw_builtin_case(batch->engine, (TwScale)task, seed, i, error)
                                     : NULL;
        if (!made)
            return FALSE;
        tw_batch_add(batch, made);
    }
    return batch && tw_batch_store(batch, n_new, error);
}
