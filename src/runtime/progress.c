#include "runtime/progress.h"

static double share_of_whole(const TwProgress *progress, double fraction)
{
    if (progress->from == 0 && progress->to == 0)
        return fraction;
    return progress->from + fraction * (progress->to - progress->from);
}

gboolean tw_progress_step(const TwProgress *progress, double fraction, GError **error)
{
    if (!progress)
        return TRUE;
    if (progress->report)
        progress->report(share_of_whole(progress, CLAMP(fraction, 0, 1)), progress->data);
    return !g_cancellable_set_error_if_cancelled(progress->cancellable, error);
}

TwProgress tw_progress_part(const TwProgress *progress, double from, double to)
{
    if (!progress)
        return (TwProgress){0};
    TwProgress part = *progress;
    part.from = share_of_whole(progress, from);
    part.to = share_of_whole(progress, to);
    return part;
}

TwProgress tw_progress_silent(const TwProgress *progress)
{
    return (TwProgress){.cancellable = progress ? progress->cancellable : NULL};
}
