#include "analysis/ied/first-pass.h"

#include "recording/runs.h"
#include "runtime/runtime.h"

#include <math.h>

#define SMALLEST_UV 6.0
/* Spike-and-wave is its own background, so a large wave need not stand out as far. */
#define LARGE_UV 60.0
#define LARGE_PROMINENCE 2.0
#define RIVAL_REACH 24 /* samples */
#define LEAST_SHARE 0.5

typedef struct {
    TwIedPeak peak;
    float value_uv, prominence;
} Proposal;

TW_VECTORIZED static gboolean any_above(const float *values, float limit)
{
    int above = 0;
    for (int i = 0; i < TW_IED_CELL; i++)
        above |= fabsf(values[i]) > limit;
    return above;
}

/* The average reference echoes a large wave on every other channel. */
static gboolean is_echo(const TwIedBlock *block, int index, float size_uv)
{
    for (guint c = 0; c < block->channels->count; c++)
        if (block->channels->at[c].searched &&
            LEAST_SHARE * fabsf(tw_ied_block_line(block, TW_IED_SHARP, c)[index]) > size_uv)
            return TRUE;
    return FALSE;
}

static void search_channel(const TwIedBlock *block, guint channel, int from, int to, double prominence,
                           GArray *proposals)
{
    const float *line = tw_ied_block_line(block, TW_IED_SHARP, channel);
    float sorted[2 * TW_IED_CELL_REACH + 1] = {0};
    for (int at = block->first_cell_at - TW_IED_CELL; at < to; at += TW_IED_CELL) {
        if (at + TW_IED_CELL <= from || !any_above(line + at, SMALLEST_UV))
            continue;
        /* Below the median, so that frequent discharges do not count as their own background. */
        int n_cells = tw_ied_block_surroundings(block, TW_IED_LEVEL_SHARP, channel, at, sorted);
        float usual = sorted[n_cells / 3] + (float)TW_IED_FLOOR_UV / 2;
        float limit =
            (float)fmax(fmin(prominence * usual, fmax(LARGE_PROMINENCE * usual, LARGE_UV)), SMALLEST_UV);
        if (!any_above(line + at, limit))
            continue;
        for (int i = MAX(at, from); i < MIN(at + TW_IED_CELL, to); i++) {
            float size = fabsf(line[i]);
            if (size > limit && size >= fabsf(line[i - 1]) && size > fabsf(line[i + 1]) &&
                !is_echo(block, i, size)) {
                Proposal proposal = {{channel, i}, line[i], size / usual};
                g_array_append_val(proposals, proposal);
            }
        }
    }
}

static int by_time(gconstpointer a, gconstpointer b)
{
    const TwIedPeak *x = a, *y = b;
    return x->index != y->index ? x->index - y->index : (int)x->channel - (int)y->channel;
}

/* Among its rivals in time, a proposal must be the largest of its sign, or stand out the most. */
static gboolean leads(const GArray *proposals, guint index)
{
    const Proposal *all = (const Proposal *)proposals->data, *own = &all[index];
    gboolean largest = TRUE, clearest = TRUE;
    guint i = index;
    while (i > 0 && own->peak.index - all[i - 1].peak.index <= RIVAL_REACH)
        i--;
    for (; i < proposals->len && all[i].peak.index - own->peak.index <= RIVAL_REACH; i++) {
        gboolean same_sign = (all[i].value_uv < 0) == (own->value_uv < 0);
        largest &= fabsf(all[i].value_uv) * (same_sign ? 1 : 0.55) <= fabsf(own->value_uv);
        clearest &= all[i].prominence <= own->prominence;
    }
    return largest || clearest;
}

GArray *tw_ied_propose(const TwIedBlock *block, int from, int to, double prominence)
{
    g_autoptr(GArray) proposals = g_array_new(FALSE, FALSE, sizeof(Proposal));
    for (guint c = 0; c < block->channels->count; c++)
        if (block->channels->at[c].searched)
            search_channel(block, c, MAX(from - RIVAL_REACH, 0), MIN(to + RIVAL_REACH, block->count),
                           prominence, proposals);
    g_array_sort(proposals, by_time);

    GArray *peaks = g_array_new(FALSE, FALSE, sizeof(TwIedPeak));
    for (guint i = 0; i < proposals->len; i++) {
        TwIedPeak peak = g_array_index(proposals, Proposal, i).peak;
        /* Only a peak that tw_ied_measure() would find again, so that both give one score. */
        if (peak.index >= from && peak.index < to && leads(proposals, i) &&
            !tw_ied_block_near_dead(block, peak.index) &&
            tw_ied_find_peak(block, (guint64)1 << peak.channel, peak.index).index == peak.index)
            g_array_append_val(peaks, peak);
    }
    return peaks;
}

GArray *tw_ied_measure_proposals(TwRecording *recording, double prominence, GError **error)
{
    g_autoptr(TwIedChannels) channels = tw_ied_channels_new(recording, error);
    if (!channels)
        return NULL;
    g_autoptr(TwIedBlock) block = tw_ied_block_new(channels);
    g_autoptr(GArray) runs = tw_recording_runs(recording);
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(TwIedEvent));
    for (guint r = 0; r < runs->len; r++) {
        TwSpan run = g_array_index(runs, TwSpan, r);
        if (run.end_s - run.start_s < 2)
            continue;
        if (!tw_ied_block_read(block, recording, run, run, error))
            return NULL;
        g_autoptr(GArray) peaks =
            tw_ied_propose(block, 2 * TW_IED_CELL, block->count - 2 * TW_IED_CELL, prominence);
        for (guint i = 0; i < peaks->len; i++) {
            g_array_set_size(events, events->len + 1);
            tw_ied_measure_peak(block, g_array_index(peaks, TwIedPeak, i),
                                &g_array_index(events, TwIedEvent, events->len - 1));
        }
    }
    return g_steal_pointer(&events);
}
