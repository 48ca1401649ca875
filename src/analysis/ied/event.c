#include "analysis/ied/event.h"

#include "analysis/ied/measures.h"
#include "recording/runs.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define SEARCH_REACH 11 /* samples */
#define FLAT_UV 0.01

static const char *const measure_names[TW_IED_N_MEASURES] = {
    "amplitude",
    "over_background",
    "over_usual",
    "over_largest",
    "over_before",
    "over_after",
    "slope_over_usual",
    "slope_over_near",
    "length",
    "limb_times",
    "limb_heights",
    "polarity",
    "pointedness",
    "sharp_share",
    "step",
    "rhythm",
    "slow_share",
    "slow_over_usual",
    "usual_length",
    "slowing",
    "fast_within",
    "fast_around",
    "first_neighbour",
    "second_neighbour",
    "roughness",
    "share",
    "extent",
    "symmetry",
    "frontopolar",
    "ocular",
    "head_over_usual",
    "pattern_over_near",
    "forward",
    "lateral",
    "as_recorded",
    "clockwork",
};

const char *tw_ied_measure_name(TwIedMeasure measure)
{
    return measure_names[measure];
}

static TwIedPeak best_peak(const TwIedBlock *block, guint64 channels, int index)
{
    TwIedPeak best = {0, index};
    double most = -1;
    for (guint c = 0; c < block->channels->count; c++) {
        if (!(channels >> c & 1))
            continue;
        const float *line = tw_ied_block_line(block, TW_IED_SHARP, c);
        for (int i = index - SEARCH_REACH; i <= index + SEARCH_REACH; i++) {
            float sign = line[i] < 0 ? -1 : 1;
            gboolean is_peak = sign * line[i] >= sign * line[i - 1] && sign * line[i] >= sign * line[i + 1];
            /* On a slope with no peak in reach, the time given stands. */
            double weight = is_peak ? 1 / (1 + pow((i - index) / 7.0, 2)) : i == index ? 1e-3 : 0;
            if (weight * (fabsf(line[i]) + 1e-6) > most) {
                most = weight * (fabsf(line[i]) + 1e-6);
                best = (TwIedPeak){c, i};
            }
        }
    }
    return best;
}

TwIedPeak tw_ied_find_peak(const TwIedBlock *block, guint64 channels, int index)
{
    TwIedPeak peak = best_peak(block, channels, index);
    for (int step = 0; step < 3 && peak.index != index; step++) {
        index = peak.index;
        peak = best_peak(block, (guint64)1 << peak.channel, index);
    }
    peak.index = CLAMP(peak.index, 0, block->count - 1);
    return peak;
}

/* For the global normalisations. */
static void measure_channel(const TwIedBlock *block, TwIedPeak peak, TwIedEvent *event)
{
    float levels[2 * TW_IED_CELL_REACH + 1] = {0};
    double mean = 0, square = 0;
    int count = tw_ied_block_surroundings(block, TW_IED_LEVEL_MEAN, peak.channel, peak.index, levels);
    for (int i = 0; i < count; i++)
        mean += levels[i] / (double)count;
    tw_ied_block_surroundings(block, TW_IED_LEVEL_RAW, peak.channel, peak.index, levels);
    for (int i = 0; i < count; i++)
        square += pow(levels[i], 2) / count;
    event->channel_mean_uv = mean;
    event->channel_sd_uv = sqrt(MAX(square - mean * mean, 0));
    event->channel_rms_uv = levels[count / 2];
}

void tw_ied_measure_peak(const TwIedBlock *block, TwIedPeak peak, TwIedEvent *event)
{
    const TwIedChannel *channel = &block->channels->at[peak.channel];
    *event = (TwIedEvent){.time_s = (double)(block->first + peak.index) / TW_IED_RATE_HZ,
                          .electrode = channel->electrode};
    g_strlcpy(event->channel, channel->name, sizeof event->channel);
    g_strlcpy(event->derivation, channel->name, sizeof event->derivation);
    if (channel->averaged && channel->placed)
        g_strlcat(event->derivation, "-AVG", sizeof event->derivation);
    memcpy(event->wave_uv, tw_ied_block_line(block, TW_IED_RAW, peak.channel) + peak.index - TW_IED_WAVE_PEAK,
           sizeof event->wave_uv);
    measure_channel(block, peak, event);
    tw_ied_measure_shape(block, peak, event);
    tw_ied_measure_field(block, peak, event);
    tw_ied_measure_recurrence(block, peak, event);
    tw_ied_grade_cues(event);
}

static gboolean find_run(const TwRecording *recording, double time_s, TwSpan *found, GError **error)
{
    double duration_s = tw_recording_duration_s(recording);
    if (!(time_s >= 0 && time_s <= duration_s))
        return tw_refuse(error, _("%g s is outside the recording, which lasts %g s"), time_s, duration_s);
    g_autoptr(GArray) runs = tw_recording_runs(recording);
    for (guint i = 0; i < runs->len; i++) {
        *found = g_array_index(runs, TwSpan, i);
        if (time_s < found->start_s || time_s > found->end_s)
            continue;
        if (time_s >= found->start_s + TW_IED_MARGIN_S && time_s <= found->end_s - TW_IED_MARGIN_S)
            return TRUE;
        return tw_refuse(
            error,
            _("The event at %g s is too near a gap or the edge of the recording: it needs %g s on each side"),
            time_s, TW_IED_MARGIN_S);
    }
    return tw_refuse(error, _("The event at %g s lies in a gap of the recording"), time_s);
}

gboolean tw_ied_measure(TwRecording *recording, double time_s, const char *channel, TwIedEvent *event,
                        GError **error)
{
    TwSpan run = {0};
    g_autoptr(TwIedChannels) channels = tw_ied_channels_new(recording, error);
    guint64 wanted = channels ? tw_ied_channels_match(channels, recording, channel, error) : 0;
    if (!wanted || !find_run(recording, time_s, &run, error))
        return FALSE;
    g_autoptr(TwIedBlock) block = tw_ied_block_new(channels);
    if (!tw_ied_block_read(block, recording, (TwSpan){time_s, time_s}, run, error))
        return FALSE;

    int index = (int)(llround(time_s * TW_IED_RATE_HZ) - block->first);
    tw_ied_measure_peak(block, tw_ied_find_peak(block, wanted, index), event);
    if (!(event->channel_sd_uv > FLAT_UV))
        return tw_refuse(error, _("Channel %s is flat at %g s"), event->channel, time_s);
    return TRUE;
}
