/* A recording with signals worked out from another's, whose header, gaps and annotations it keeps. */
#pragma once

#include "recording/recording.h"

/* As tw_recording_read(), for samples inside the recording. */
typedef gboolean (*TwDeriveFunc)(TwRecording *base, gpointer data, const guint *signals, guint n_signals,
                                 gint64 first, gsize count, float *const *values, GError **error);

/* `signals` is copied. */
TwRecording *tw_recording_new_derived(TwRecording *base, const TwSignal *signals, guint n_signals,
                                      TwDeriveFunc derive, gpointer data, GDestroyNotify destroy);
