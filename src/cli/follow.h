/* Keeps reading a recording that is still being written. */
#pragma once

#include "recording/recording.h"

typedef gboolean (*TwFollowFunc)(TwRecording *recording, gpointer data, GError **error);

/* Calls `func` at once, and whenever the recording has gained a segment. Returns when it has not grown for
 * `idle_s` (0 for never), or at an interrupt or termination signal. */
gboolean tw_follow(const char *path, double idle_s, TwFollowFunc func, gpointer data, GError **error);
