#include "recording/runs.h"

GArray *tw_recording_runs(const TwRecording *recording)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(TwSpan));
    guint n_gaps;
    const TwSpan *gaps = tw_recording_gaps(recording, &n_gaps);
    for (guint i = 0; i <= n_gaps; i++) {
        TwSpan run = {i ? gaps[i - 1].end_s : 0,
                      i < n_gaps ? gaps[i].start_s : tw_recording_duration_s(recording)};
        g_array_append_val(runs, run);
    }
    return runs;
}
