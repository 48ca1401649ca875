/* On POSIX threads and not GLib's, whose futex locks ThreadSanitizer cannot see. */
#include "runtime/parallel.h"

#include <pthread.h>
#include <sched.h>

#define MAX_WORKERS 64

typedef struct {
    TwParallelFunc func;
    gpointer data;
    const TwProgress *progress;
    pthread_mutex_t lock;
    gsize count, next, finished;
    gboolean failed;
    GError *error;
} Loop;

typedef struct {
    Loop *loop;
    guint number;
    pthread_t thread;
} Worker;

static _Thread_local gboolean inside_loop;

guint tw_parallel_workers(void)
{
    /* Asked once: callers size their buffers by it. */
    static int workers;
    if (!g_atomic_int_get(&workers)) {
        cpu_set_t allowed;
        int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                        : (int)g_get_num_processors();
        g_atomic_int_compare_and_exchange(&workers, 0, CLAMP(cores, 1, MAX_WORKERS));
    }
    return (guint)g_atomic_int_get(&workers);
}

void tw_parallel_work_alone(void)
{
    inside_loop = TRUE;
}

static void *work(void *data)
{
    Worker *worker = data;
    Loop *loop = worker->loop;
    gboolean was_inside = inside_loop;
    inside_loop = was_inside || loop->count > 1;

    pthread_mutex_lock(&loop->lock);
    while (!loop->failed && loop->next < loop->count) {
        gsize index = loop->next++;
        g_autoptr(GError) error = NULL;
        pthread_mutex_unlock(&loop->lock);
        gboolean ok = loop->func(index, worker->number, loop->data, &error);
        pthread_mutex_lock(&loop->lock);
        ok = ok && tw_progress_step(loop->progress, (double)++loop->finished / (double)loop->count, &error);
        if (!ok && !loop->failed) {
            loop->failed = TRUE;
            loop->error = g_steal_pointer(&error);
        }
    }
    pthread_mutex_unlock(&loop->lock);
    inside_loop = was_inside;
    return NULL;
}

gboolean tw_parallel_for(gsize count, TwParallelFunc func, gpointer data, const TwProgress *progress,
                         GError **error)
{
    if (!tw_progress_step(progress, 0, error))
        return FALSE;
    Loop loop = {func, data, progress, PTHREAD_MUTEX_INITIALIZER, count};
    Worker workers[MAX_WORKERS] = {{&loop, 0}};
    guint wanted = inside_loop ? 1 : (guint)MIN(count, tw_parallel_workers());
    guint started = 1;
    for (; started < wanted; started++) {
        workers[started] = (Worker){&loop, started};
        if (pthread_create(&workers[started].thread, NULL, work, &workers[started]) != 0)
            break;
    }
    work(&workers[0]);
    for (guint i = 1; i < started; i++)
        pthread_join(workers[i].thread, NULL);
    if (loop.error)
        g_propagate_error(error, loop.error);
    return !loop.failed;
}
