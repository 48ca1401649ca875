#include "analysis/ied/detect.h"

#include "analysis/ied/first-pass.h"
#include "analysis/ied/heartbeat.h"
#include "dsp/fir.h"
#include "recording/runs.h"
#include "runtime/parallel.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define PIECE_S 120.0
#define ONE_EVENT_S 0.25 /* peaks closer than this are phases or channels of one discharge */
#define FULL_FIELD 12    /* channels */
#define LEAST_RATE_HZ 100.0

#define CASE_PROMINENCE 2.8
#define CASE_PIECE_S 60.0
#define CASE_MOST_PIECES 30
#define CASE_MARGIN_S 1.0

typedef struct {
    TwSpan span, run;
    GArray *found;
    gboolean has_signal;
} Piece;

typedef struct {
    TwRecording *recording;
    const TwIedModel *model;
    const TwIedChannels *channels;
    double prominence, threshold;
    GArray *pieces;
    TwIedBlock **blocks; /* one for each worker */
} Search;

static void scale_to_unit(float *values, gsize count)
{
    float length = sqrtf(tw_dot(values, values, count));
    for (gsize i = 0; i < count && length > 0; i++)
        values[i] /= length;
}

static TwIedDetection summarise(const TwIedEvent *event, TwIedScore score)
{
    TwIedDetection detection = {
        .time_s = event->time_s,
        .electrode = event->electrode,
        .span = {event->time_s + event->shape.start.offset_s, event->time_s + event->shape.end.offset_s},
        .score = score,
    };
    g_strlcpy(detection.channel, event->channel, sizeof detection.channel);
    memcpy(detection.cues, event->cues, sizeof detection.cues);

    const int step = 3;
    const float *wave = event->wave_uv + TW_IED_WAVE_PEAK - 12 * step - 1;
    float mean = 0;
    for (int i = 0; i < step * TW_IED_OUTLINE_LENGTH; i++) {
        detection.outline[i / step] += wave[i];
        mean += wave[i] / TW_IED_OUTLINE_LENGTH;
    }
    for (int i = 0; i < TW_IED_OUTLINE_LENGTH; i++)
        detection.outline[i] -= mean;
    for (int i = 0; i < TW_N_SCALP; i++)
        detection.field[i] = isnan(event->field_uv[i]) ? 0 : (float)event->field_uv[i];
    scale_to_unit(detection.outline, TW_IED_OUTLINE_LENGTH);
    scale_to_unit(detection.field, TW_N_SCALP);
    return detection;
}

static gboolean search_piece(gsize index, guint worker, gpointer data, GError **error)
{
    Search *search = data;
    Piece *piece = &g_array_index(search->pieces, Piece, index);
    if (!search->blocks[worker])
        search->blocks[worker] = tw_ied_block_new(search->channels);
    TwIedBlock *block = search->blocks[worker];
    if (!tw_ied_block_read(block, search->recording, piece->span, piece->run, error))
        return FALSE;
    for (int cell = 0; cell < block->n_cells; cell++)
        piece->has_signal |= !block->dead[cell];

    g_autoptr(GArray) peaks = tw_ied_propose(
        block, (int)((gint64)ceil(piece->span.start_s * TW_IED_RATE_HZ) - block->first),
        (int)((gint64)ceil(piece->span.end_s * TW_IED_RATE_HZ) - block->first), search->prominence);
    if (!tw_ied_drop_heartbeats(block, search->recording, peaks, error))
        return FALSE;
    g_autofree TwIedEvent *events = g_new(TwIedEvent, peaks->len);
    g_autofree TwIedScore *scores = g_new(TwIedScore, peaks->len);
    for (guint i = 0; i < peaks->len; i++)
        tw_ied_measure_peak(block, g_array_index(peaks, TwIedPeak, i), &events[i]);
    tw_ied_score_all(search->model, events, peaks->len, search->threshold, scores);

    piece->found = g_array_new(FALSE, FALSE, sizeof(TwIedDetection));
    for (guint i = 0; i < peaks->len; i++)
        if (scores[i].score >= search->threshold) {
            TwIedDetection detection = summarise(&events[i], scores[i]);
            g_array_append_val(piece->found, detection);
        }
    return TRUE;
}

/* Keeps each detection that none within `reach_s` outscores. */
static GArray *keep_best(const GArray *detections, double reach_s)
{
    GArray *kept = g_array_new(FALSE, FALSE, sizeof(TwIedDetection));
    const TwIedDetection *all = (const TwIedDetection *)detections->data;
    for (guint i = 0; i < detections->len; i++) {
        gboolean best = TRUE;
        for (guint j = i; j-- > 0 && all[i].time_s - all[j].time_s < reach_s;)
            best &= all[i].score.unbounded > all[j].score.unbounded;
        for (guint j = i + 1; j < detections->len && all[j].time_s - all[i].time_s < reach_s; j++)
            best &= all[i].score.unbounded >= all[j].score.unbounded;
        if (best)
            g_array_append_val(kept, all[i]);
    }
    return kept;
}

static GArray *cut_pieces(const TwRecording *recording, const TwSpan *span, double piece_s, double margin_s)
{
    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
    g_autoptr(GArray) runs = tw_recording_runs(recording);
    for (guint r = 0; r < runs->len; r++) {
        TwSpan run = g_array_index(runs, TwSpan, r);
        double start_s = MAX(run.start_s + margin_s, span ? span->start_s : 0);
        double end_s = MIN(run.end_s - margin_s, span ? span->end_s : INFINITY);
        for (guint i = 0; start_s + i * piece_s < end_s; i++) {
            Piece piece = {{start_s + i * piece_s, MIN(start_s + (i + 1) * piece_s, end_s)}, run};
            g_array_append_val(pieces, piece);
        }
    }
    return pieces;
}

static GArray *run_search(Search *search, const TwProgress *progress, GError **error)
{
    g_autofree TwIedBlock **blocks = search->blocks = g_new0(TwIedBlock *, tw_parallel_workers());
    gboolean done = tw_parallel_for(search->pieces->len, search_piece, search, progress, error);
    for (guint i = 0; i < tw_parallel_workers(); i++)
        tw_ied_block_free(blocks[i]);

    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(TwIedDetection));
    for (guint i = 0; i < search->pieces->len; i++) {
        g_autoptr(GArray) found = g_array_index(search->pieces, Piece, i).found;
        if (found)
            g_array_append_vals(all, found->data, found->len);
    }
    return done ? keep_best(all, ONE_EVENT_S) : NULL;
}

static void warn_of_limits(const TwIedChannels *channels, GPtrArray *warnings)
{
    const TwDerivation *signal = g_ptr_array_index(channels->signals, 0);
    if (!channels->averaged)
        tw_warn(
            warnings,
            _("No common average can be formed, so events are measured as recorded and scores are less sure."));
    else if (channels->count < FULL_FIELD)
        tw_warn(warnings, _("With so few electrodes the field is hard to judge, and scores are less sure."));
    if (signal->rate_hz < LEAST_RATE_HZ)
        tw_warn(warnings, _("A sampling rate of %g Hz is too low to show spikes well."), signal->rate_hz);
}

void tw_ied_warn_of_limits(const TwRecording *recording, GPtrArray *warnings)
{
    g_autoptr(TwIedChannels) channels = tw_ied_channels_new(recording, NULL);
    if (channels)
        warn_of_limits(channels, warnings);
}

/* Finding nothing must not pass for a clean recording when there was nothing to search. */
static void warn_if_blank(const GArray *pieces, GPtrArray *warnings)
{
    for (guint i = 0; i < pieces->len; i++)
        if (g_array_index(pieces, Piece, i).has_signal)
            return;
    tw_warn(warnings, "%s",
            pieces->len ? _("The signals are flat or clipped throughout.")
                        : _("The recording is too short to search for discharges."));
}

GArray *tw_ied_detect(TwRecording *recording, const TwIedModel *model, const TwSpan *span, double threshold,
                      GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    g_autoptr(TwIedChannels) channels = tw_ied_channels_new(recording, error);
    if (!channels)
        return NULL;
    warn_of_limits(channels, warnings);
    g_autoptr(GArray) pieces = cut_pieces(recording, span, PIECE_S, TW_IED_MARGIN_S);
    Search search = {recording, model, channels, TW_IED_PROMINENCE, threshold, pieces};
    GArray *found = run_search(&search, progress, error);
    if (found && !span)
        warn_if_blank(pieces, warnings);
    return found;
}

static int by_falling_score(gconstpointer a, gconstpointer b)
{
    double x = ((const TwIedDetection *)a)->score.unbounded, y = ((const TwIedDetection *)b)->score.unbounded;
    return (x < y) - (x > y);
}

static int by_time(gconstpointer a, gconstpointer b)
{
    double x = ((const TwIedDetection *)a)->time_s, y = ((const TwIedDetection *)b)->time_s;
    return (x > y) - (x < y);
}

static gboolean is_clear_of(const GArray *chosen, double time_s)
{
    for (guint i = 0; i < chosen->len; i++)
        if (fabs(g_array_index(chosen, TwIedDetection, i).time_s - time_s) < CASE_MARGIN_S)
            return FALSE;
    return TRUE;
}

/* Takes from the five scores in turn. Within a score it strides through the list, for variety. */
static GArray *spread_over_scores(GArray *found, guint most)
{
    enum { N_SCORES = 5, STRIDE = 7919 };
    guint first[N_SCORES] = {0}, count[N_SCORES] = {0}, tried[N_SCORES] = {0};
    g_array_sort(found, by_falling_score);
    for (guint i = found->len; i-- > 0;) {
        guint level = N_SCORES - (guint)lround(g_array_index(found, TwIedDetection, i).score.score);
        first[level] = i;
        count[level]++;
    }
    GArray *chosen = g_array_new(FALSE, FALSE, sizeof(TwIedDetection));
    for (guint turn = 0, n_tried = 0; chosen->len < most && n_tried < found->len; turn++) {
        guint level = turn % N_SCORES;
        while (tried[level] < count[level]) {
            guint place =
                (guint)((guint64)tried[level]++ * (count[level] % STRIDE ? STRIDE : 1) % count[level]);
            TwIedDetection *next = &g_array_index(found, TwIedDetection, first[level] + place);
            n_tried++;
            if (is_clear_of(chosen, next->time_s)) {
                g_array_append_val(chosen, *next);
                break;
            }
        }
    }
    g_array_sort(chosen, by_time);
    return chosen;
}

GArray *tw_ied_find_candidates(TwRecording *recording, const TwIedModel *model, guint most,
                               const TwProgress *progress, GError **error)
{
    g_autoptr(TwIedChannels) channels = tw_ied_channels_new(recording, error);
    if (!channels)
        return NULL;
    g_autoptr(GArray) pieces = cut_pieces(recording, NULL, CASE_PIECE_S, CASE_MARGIN_S);
    if (pieces->len > CASE_MOST_PIECES) {
        for (guint i = 0; i < CASE_MOST_PIECES; i++)
            g_array_index(pieces, Piece, i) =
                g_array_index(pieces, Piece, (gsize)i * pieces->len / CASE_MOST_PIECES);
        g_array_set_size(pieces, CASE_MOST_PIECES);
    }
    Search search = {recording, model, channels, CASE_PROMINENCE, 1, pieces};
    g_autoptr(GArray) found = run_search(&search, progress, error);
    return found ? spread_over_scores(found, most) : NULL;
}
