#include "app/detections/verdicts.h"

#include "formats/csv-writer.h"
#include "formats/file.h"
#include "runtime/warnings.h"
#include "study/measure.h"
#include "study/store/cases.h"
#include "study/store/marks.h"
#include "study/store/recordings.h"

#include <glib/gi18n.h>
#include <math.h>

/* Another model may prefer another phase of the same discharge. */
#define SAME_EVENT_S 0.12

struct TwVerdicts {
    TwStudy *study;
    TwRecording *recording;
    GPtrArray *marks; /* TwMark, by their middles */
};

static double middle_s(const TwMark *mark)
{
    return mark->onset_s + mark->duration_s / 2;
}

static int by_middle(gconstpointer a, gconstpointer b)
{
    double x = middle_s(*(TwMark *const *)a), y = middle_s(*(TwMark *const *)b);
    return (x > y) - (x < y);
}

TwVerdicts *tw_verdicts_load(TwStudy *study, TwRecording *recording)
{
    TwVerdicts *verdicts = g_new(TwVerdicts, 1);
    *verdicts = (TwVerdicts){study ? tw_study_ref(study) : NULL, tw_recording_ref(recording),
                             g_ptr_array_new_with_free_func((GDestroyNotify)tw_mark_free)};
    g_autofree char *digest = study ? tw_recording_digest(recording, NULL) : NULL;
    for (TwMarkKind kind = TW_MARK_ACCEPTED; digest && kind <= TW_MARK_REJECTED; kind++) {
        GPtrArray *marks = tw_study_list_marks(study, digest, kind, NULL);
        if (marks)
            g_ptr_array_extend_and_steal(verdicts->marks, marks);
    }
    g_ptr_array_sort(verdicts->marks, by_middle);
    return verdicts;
}

void tw_verdicts_free(TwVerdicts *verdicts)
{
    g_clear_pointer(&verdicts->study, tw_study_unref);
    tw_recording_unref(verdicts->recording);
    g_ptr_array_unref(verdicts->marks);
    g_free(verdicts);
}

/* The detection's mark or NULL, and where it stands or would. */
static TwMark *find_mark(const TwVerdicts *verdicts, const TwIedDetection *detection, guint *place)
{
    double time_s = (detection->span.start_s + detection->span.end_s) / 2;
    guint low = 0, high = verdicts->marks->len;
    while (low < high) {
        guint half = (low + high) / 2;
        if (middle_s(verdicts->marks->pdata[half]) < time_s - SAME_EVENT_S)
            low = half + 1;
        else
            high = half;
    }
    *place = low;
    return low < verdicts->marks->len && middle_s(verdicts->marks->pdata[low]) <= time_s + SAME_EVENT_S
               ? verdicts->marks->pdata[low]
               : NULL;
}

TwVerdict tw_verdicts_get(const TwVerdicts *verdicts, const TwIedDetection *detection)
{
    guint place;
    const TwMark *mark = find_mark(verdicts, detection, &place);
    return !mark                            ? TW_VERDICT_NONE
           : mark->kind == TW_MARK_ACCEPTED ? TW_VERDICT_ACCEPTED
                                            : TW_VERDICT_REJECTED;
}

gboolean tw_verdicts_set(TwVerdicts *verdicts, const TwIedDetection *detection, TwVerdict verdict,
                         const char *rater, GError **error)
{
    if (!verdicts->study)
        return tw_refuse(error, _("No study is open."));
    guint place;
    const TwMark *old = find_mark(verdicts, detection, &place);
    TwMark mark = {.kind = verdict == TW_VERDICT_ACCEPTED ? TW_MARK_ACCEPTED : TW_MARK_REJECTED,
                   .onset_s = detection->span.start_s,
                   .duration_s = detection->span.end_s - detection->span.start_s,
                   .channel = (char *)detection->channel,
                   .rater = *rater ? (char *)rater : NULL};
    g_autofree char *digest = mark.recording =
        tw_study_add_recording(verdicts->study, verdicts->recording, error);
    if (!digest)
        return FALSE;
    if (old)
        g_strlcpy(mark.id, old->id, sizeof mark.id);
    if (verdict == TW_VERDICT_NONE ? old && !tw_study_remove_mark(verdicts->study, old->id, error)
                                   : !tw_study_put_mark(verdicts->study, &mark, error))
        return FALSE;
    if (old)
        g_ptr_array_remove_index(verdicts->marks, place);
    if (verdict != TW_VERDICT_NONE)
        g_ptr_array_insert(verdicts->marks, (int)place, tw_mark_copy(&mark));
    return TRUE;
}

gboolean tw_send_to_training(TwStudy *study, TwRecording *recording, const TwIedEvent *event,
                             const TwIedModel *model, GError **error)
{
    if (!study)
        return tw_refuse(error, _("No study is open."));
    TwCase eeg_case = tw_case_blank(TW_TASK_IED, TW_ORIGIN_REAL);
    g_autofree char *digest = eeg_case.recording = tw_study_add_recording(study, recording, error);
    TwMeasure measure = tw_measure_from_event(model, event);
    TwIedScore score = tw_ied_score(model, event);
    eeg_case.time_s = event->time_s;
    eeg_case.channel = (char *)event->channel;
    eeg_case.duration_s = 0;
    eeg_case.n_terms = tw_scale_info(TW_SCALE_IED)->n_terms;
    memcpy(eeg_case.terms, measure.terms, eeg_case.n_terms * sizeof *measure.terms);
    eeg_case.engine_score = score.score;
    eeg_case.engine_unbounded = measure.opinion;
    eeg_case.engine_spread = score.disagreement;
    return digest && tw_study_put_case(study, &eeg_case, error);
}

gboolean tw_detections_save(const char *path, const TwRecording *recording, const GArray *detections,
                            const TwVerdict *verdicts, GError **error)
{
    g_autoptr(GString) csv = g_string_new(NULL);
    g_autofree char *file =
        tw_recording_path(recording) ? g_canonicalize_filename(tw_recording_path(recording), NULL) : NULL;
    tw_csv_header(csv, (const char *const[]){"file", "time_s", "channel", "label", "engine_score",
                                             "disagreement", NULL});
    for (guint i = 0; i < detections->len; i++) {
        const TwIedDetection *found = &g_array_index(detections, TwIedDetection, i);
        tw_csv_text(csv, file ? file : "");
        tw_csv_number(csv, found->time_s);
        tw_csv_text(csv, found->channel);
        tw_csv_number(csv, verdicts[i] == TW_VERDICT_NONE       ? NAN
                           : verdicts[i] == TW_VERDICT_ACCEPTED ? 1.0
                                                                : 0.0);
        tw_csv_number(csv, round(100 * found->score.score) / 100);
        tw_csv_number(csv, round(100 * found->score.disagreement) / 100);
        tw_csv_end_row(csv);
    }
    return tw_file_write(path, csv->str, csv->len, error);
}
