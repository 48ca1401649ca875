#include "study/profile/history.h"

#define SHORTEST 10
#define MOST_PERIODS 12

static TwPeriod sum_up(TwScale scale, const TwObservation *observations, guint end, guint length)
{
    TwProfile profile;
    tw_profile_compute(scale, observations + end - length, length, TW_BY_SEGMENT, &profile);
    TwPeriod period = {.end = end, .time_us = observations[end - 1].time_us, .concord = profile.concord};
    if (scale == TW_SCALE_IED)
        period.detection = tw_detection(observations + end - length, length);
    if (length < TW_HISTORY_CUE_CASES && end >= TW_HISTORY_CUE_CASES)
        tw_profile_compute(scale, observations + end - TW_HISTORY_CUE_CASES, TW_HISTORY_CUE_CASES,
                           TW_BY_SEGMENT, &profile);
    for (guint cue = 0; cue < tw_scale_info(scale)->n_cues; cue++)
        period.differences[cue] = end >= TW_HISTORY_CUE_CASES ? profile.cues[cue].difference : TW_NO_ESTIMATE;
    return period;
}

GArray *tw_history(TwScale scale, const TwObservation *observations, guint count, guint length)
{
    g_autofree TwObservation *fair = g_new(TwObservation, count);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
    guint n = 0;
    for (guint i = 0; i < count; i++) {
        gboolean first = g_hash_table_add(seen, (gpointer)&observations[i].item);
        if (observations[i].standard.source != TW_STANDARD_NONE &&
            (first || !observations[i].standard_seen)) {
            fair[n] = observations[i];
            fair[n].item = n;
            n++;
        }
    }
    if (length == 0)
        length =
            SHORTEST * MAX((n + SHORTEST * MOST_PERIODS - 1) / (SHORTEST * MOST_PERIODS), n >= 60 ? 2 : 1);
    GArray *periods = g_array_new(FALSE, FALSE, sizeof(TwPeriod));
    for (guint end = length; n >= length && end < n + length; end += length) {
        TwPeriod period = sum_up(scale, fair, MIN(end, n), length);
        g_array_append_val(periods, period);
    }
    return periods;
}

GArray *tw_latest_cases(const GArray *observations, guint count)
{
    const TwObservation *all = (const TwObservation *)observations->data;
    g_autoptr(GHashTable) places = g_hash_table_new(g_int64_hash, g_int64_equal);
    guint n_cases = 0;
    for (guint i = 0; i < observations->len; i++) {
        if (all[i].standard.source != TW_STANDARD_NONE && !g_hash_table_contains(places, &all[i].item))
            g_hash_table_insert(places, (gpointer)&all[i].item, GUINT_TO_POINTER(++n_cases));
    }
    GArray *latest = g_array_new(FALSE, FALSE, sizeof(TwObservation));
    for (guint i = 0; i < observations->len; i++) {
        if (count == 0 || GPOINTER_TO_UINT(g_hash_table_lookup(places, &all[i].item)) + count > n_cases)
            g_array_append_val(latest, all[i]);
    }
    return latest;
}
