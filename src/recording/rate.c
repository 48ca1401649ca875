#include "recording/rate.h"

#include "runtime/warnings.h"

#include <glib/gi18n.h>

gboolean tw_recording_require_rate(const TwRecording *recording, double least_hz, GError **error)
{
    double highest_hz = 0;
    for (guint i = 0; i < tw_recording_n_signals(recording); i++) {
        const TwSignal *signal = tw_recording_signal(recording, i);
        if (signal->kind == TW_SIGNAL_EEG)
            highest_hz = MAX(highest_hz, signal->rate_hz);
    }
    return highest_hz == 0 || highest_hz >= least_hz ||
           tw_refuse(error, _("A sampling rate of %g Hz is too low: at least %g Hz is needed."), highest_hz,
                     least_hz);
}
