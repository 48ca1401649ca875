#include "app/shell/job.h"

#include "runtime/parallel.h"

#include <sys/resource.h>
#include <unistd.h>

#define PROGRESS_INTERVAL_MS 80
#define PROGRESS_STEPS 1000
#define LOWEST_PRIORITY 19 /* at 10, the slowest page turns are slower */

typedef struct {
    const TwJob *job;
    gpointer owner, data;
    GCancellable **slot;
    GCancellable *cancellable;
    int reached, shown; /* in PROGRESS_STEPS; the worker writes `reached` */
    guint progress_source;
} Run;

static guint n_running;

static void note_progress(double fraction, gpointer data)
{
    g_atomic_int_set(&((Run *)data)->reached, (int)(CLAMP(fraction, 0, 1) * PROGRESS_STEPS));
}

static gboolean show_progress(gpointer data)
{
    Run *run = data;
    int reached = g_atomic_int_get(&run->reached);
    if (reached != run->shown && !g_cancellable_is_cancelled(run->cancellable))
        run->job->progress(run->owner, (double)reached / PROGRESS_STEPS);
    run->shown = reached;
    return G_SOURCE_CONTINUE;
}

static void work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Run *run = data;
    TwProgress progress = {cancellable, note_progress, run};
    GError *error = NULL;
    if (!g_cancellable_is_cancelled(cancellable) && !run->job->work(run->data, &progress, &error) && error)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
}

/* A thread cannot regain its priority, so idle work gets one of its own and not one of GIO's pool. */
static gpointer work_when_idle(gpointer data)
{
    g_autoptr(GTask) task = data;
    setpriority(PRIO_PROCESS, gettid(), LOWEST_PRIORITY);
    work(task, NULL, g_task_get_task_data(task), g_task_get_cancellable(task));
    return NULL;
}

static void work_alone(gpointer task, gpointer unused)
{
    tw_parallel_work_alone();
    work_when_idle(task);
}

/* Always the same thread, so that these jobs share one core and one heap. */
static void take_turn(GTask *task)
{
    static GThreadPool *one_thread;
    if (!one_thread)
        one_thread = g_thread_pool_new(work_alone, NULL, 1, TRUE, NULL);
    g_thread_pool_push(one_thread, g_object_ref(task), NULL);
}

static void finish(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree Run *run = data;
    g_autoptr(GError) error = NULL;
    g_task_propagate_boolean(G_TASK(result), &error);
    g_clear_handle_id(&run->progress_source, g_source_remove);
    if (!g_cancellable_is_cancelled(run->cancellable)) {
        g_clear_object(run->slot);
        run->job->done(run->owner, run->data, error);
    }
    if (run->job->free_data)
        run->job->free_data(run->data);
    g_object_unref(run->cancellable);
    n_running--;
}

void tw_job_start(const TwJob *job, gpointer owner, GCancellable **slot, gpointer data)
{
    tw_job_cancel(slot);
    *slot = g_cancellable_new();
    Run *run = g_new(Run, 1);
    *run = (Run){job, owner, data, slot, g_object_ref(*slot)};
    if (job->progress)
        run->progress_source = g_timeout_add(PROGRESS_INTERVAL_MS, show_progress, run);
    n_running++;

    g_autoptr(GTask) task = g_task_new(NULL, run->cancellable, finish, run);
    g_task_set_task_data(task, run, NULL);
    if (job->alone)
        take_turn(task);
    else if (job->idle)
        g_thread_unref(g_thread_new("idle job", work_when_idle, g_object_ref(task)));
    else
        g_task_run_in_thread(task, work);
}

void tw_job_cancel(GCancellable **slot)
{
    g_cancellable_cancel(*slot);
    g_clear_object(slot);
}

guint tw_jobs_running(void)
{
    return n_running;
}
