/* Work on a GTask worker, with progress and cancellation, on behalf of a widget or model. */
#pragma once

#include "runtime/progress.h"

typedef struct {
    /* On the worker. Keep inputs and results in `data`. */
    gboolean (*work)(gpointer data, const TwProgress *progress, GError **error);
    /* On the main thread, and only while the job is not cancelled. `error` is NULL on success. */
    void (*done)(gpointer owner, gpointer data, const GError *error);
    void (*progress)(gpointer owner, double fraction); /* may be NULL */
    GDestroyNotify free_data;                          /* may be NULL; called last, on the main thread */
    gboolean idle;  /* at the lowest priority, so that paging stays smooth */
    gboolean alone; /* idle, and in turns on one core: for short steps of work that nobody asked for */
} TwJob;

/* Cancels the job in `slot`, if any, and starts this one there. The slot is cleared before `done`.
 * The owner calls tw_job_cancel() on each of its slots when it is disposed. `job` must be static. */
void tw_job_start(const TwJob *job, gpointer owner, GCancellable **slot, gpointer data);
void tw_job_cancel(GCancellable **slot);

/* How many jobs have not ended yet. */
guint tw_jobs_running(void);
