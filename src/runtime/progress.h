/* Long work takes a `const TwProgress *`, which may be NULL, to report how far it is and to be cancelled. */
#pragma once

#include <gio/gio.h>

/* May be called from any thread, but never from two at once by tw_parallel_for(). */
typedef void (*TwProgressFunc)(double fraction, gpointer data);

typedef struct {
    GCancellable *cancellable; /* may be NULL */
    TwProgressFunc report;     /* may be NULL */
    gpointer data;
    double from, to; /* the share of the whole that this work is; both 0 for all of it */
} TwProgress;

/* Reports a fraction from 0 to 1. FALSE, with G_IO_ERROR_CANCELLED, once the work is cancelled. */
gboolean tw_progress_step(const TwProgress *progress, double fraction, GError **error);

/* For a stage that makes up `from` to `to` of the work. */
TwProgress tw_progress_part(const TwProgress *progress, double from, double to);

/* Cancels with `progress` but reports nothing: for the inner steps of a loop that reports for itself. */
TwProgress tw_progress_silent(const TwProgress *progress);
