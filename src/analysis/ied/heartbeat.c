#include "analysis/ied/heartbeat.h"

#include "dsp/fir.h"
#include "montage/stretch.h"

#include <math.h>

/* In samples. */
#define CORE 12
#define ON_BEAT 20
#define REFRACTORY 64
#define REACH 990

#define LEAST_OTHER_BEATS 3
/* A loose ECG lead shows the scalp's own discharges, but no larger than the scalp does. */
#define LEAST_BEAT_UV 100.0F
#define LEAST_OVER_SCALP 3.0F

static int largest_between(const float *values, int from, int to)
{
    int largest = from;
    for (int i = from; i < to; i++)
        if (fabsf(values[i]) > fabsf(values[largest]))
            largest = i;
    return largest;
}

static gboolean follows_heart(const TwIedBlock *block, const float *ecg, TwIedPeak peak)
{
    const float *line = tw_ied_block_line(block, TW_IED_SHARP, peak.channel) + peak.index;
    int own = largest_between(ecg, MAX(peak.index - ON_BEAT, 0), MIN(peak.index + ON_BEAT + 1, block->count));
    if (!(fabsf(ecg[own]) >= MAX(LEAST_BEAT_UV, LEAST_OVER_SCALP * fabsf(line[0]))))
        return FALSE;

    float energy = tw_dot(line - CORE, line - CORE, 2 * CORE + 1);
    int n_beats = 0, n_alike = 0, end = MIN(own + REACH, block->count - REFRACTORY);
    for (int i = MAX(own - REACH, 0); i < end; i++) {
        if (!(ecg[i] / ecg[own] > 0.6F))
            continue;
        int beat = i;
        for (int j = i; j < i + CORE; j++)
            beat = ecg[j] / ecg[own] > ecg[beat] / ecg[own] ? j : beat;
        i += REFRACTORY;
        if (abs(beat - own) < REFRACTORY)
            continue;
        n_beats++;
        n_alike += tw_dot(line - CORE, line - CORE + (beat - own), 2 * CORE + 1) > 0.4F * energy;
    }
    return n_beats >= LEAST_OTHER_BEATS && 2 * n_alike > n_beats;
}

gboolean tw_ied_drop_heartbeats(const TwIedBlock *block, TwRecording *recording, GArray *peaks,
                                GError **error)
{
    g_autoptr(GPtrArray) leads = tw_derivations_new();
    for (guint i = 0; i < tw_recording_n_signals(recording); i++)
        if (tw_recording_signal(recording, i)->kind == TW_SIGNAL_ECG)
            g_ptr_array_add(leads, tw_derivation_new_for_signal(recording, i));
    if (!leads->len || !peaks->len)
        return TRUE;
    TwFilterSettings settings = {
        .highpass_hz = 5, .lowpass_hz = 30, .zero_phase = TRUE, .rate_hz = TW_IED_RATE_HZ};
    g_autoptr(TwStretch) stretch = tw_stretch_read(recording, leads, (double)block->first / TW_IED_RATE_HZ,
                                                   block->count / TW_IED_RATE_HZ, &settings, error);
    if (!stretch)
        return FALSE;
    for (guint lead = 0; lead < leads->len; lead++)
        for (guint i = peaks->len; i-- > 0;)
            if (follows_heart(block, stretch->traces[lead].values, g_array_index(peaks, TwIedPeak, i)))
                g_array_remove_index(peaks, i);
    return TRUE;
}
