#include "cli/follow.h"

#include "analysis/organization/bands.h"

#include <glib/gstdio.h>
#include <math.h>
#include <signal.h>

/* Polled, since network file systems send no notice of a change. */
#define POLL_US (G_USEC_PER_SEC / 4)

static volatile sig_atomic_t interrupted;

static void interrupt(int number)
{
    interrupted = TRUE;
}

gboolean tw_follow(const char *path, double idle_s, TwFollowFunc func, gpointer data, GError **error)
{
    const struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESTART | SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);

    g_autoptr(GError) unreadable = NULL;
    goffset known_size = -1;
    double known_segments = -1;
    gint64 grown_us = g_get_monotonic_time();
    for (gboolean last = FALSE; !last; g_usleep(last ? 0 : POLL_US)) {
        last = interrupted || (idle_s > 0 && g_get_monotonic_time() - grown_us > idle_s * G_USEC_PER_SEC);
        GStatBuf status = {0};
        gboolean exists = g_stat(path, &status) == 0;
        if (exists && status.st_size == known_size)
            continue;
        known_size = status.st_size;
        grown_us = g_get_monotonic_time();

        /* A file that has just been begun may not have its header or first record yet. */
        g_clear_error(&unreadable);
        g_autoptr(TwRecording) recording = tw_recording_open(path, &unreadable);
        if (!exists)
            break;
        double n_segments =
            recording ? floor(tw_recording_duration_s(recording) / TW_SEGMENT_S) : known_segments;
        if (n_segments != known_segments && !func(recording, data, error))
            return FALSE;
        known_segments = n_segments;
    }
    if (!unreadable)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&unreadable));
    return FALSE;
}
