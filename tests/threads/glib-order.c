/* GLib's locks are bare futexes in a library that ThreadSanitizer has not compiled, so it cannot see the
 * order that they impose. The linker sends our calls through these, which tell it. */
#include <gio/gio.h>

void __tsan_acquire(void *address);
void __tsan_release(void *address);

#define WRAP(result, name, parameters)                                                                       \
    result __real_##name parameters;                                                                         \
    result __wrap_##name parameters;                                                                         \
    result __wrap_##name parameters

#define WRAP_LOCK(Type, prefix)                                                                              \
    WRAP(void, prefix##_lock, (Type * lock))                                                                 \
    {                                                                                                        \
        __real_##prefix##_lock(lock);                                                                        \
        __tsan_acquire(lock);                                                                                \
    }                                                                                                        \
    WRAP(void, prefix##_unlock, (Type * lock))                                                               \
    {                                                                                                        \
        __tsan_release(lock);                                                                                \
        __real_##prefix##_unlock(lock);                                                                      \
    }

WRAP_LOCK(GMutex, g_mutex)
WRAP_LOCK(GRecMutex, g_rec_mutex)

WRAP(void, g_cond_wait, (GCond * condition, GMutex *lock))
{
    __tsan_release(lock);
    __real_g_cond_wait(condition, lock);
    __tsan_acquire(lock);
}

WRAP(gboolean, g_once_init_enter, (volatile void *location))
{
    gboolean first = __real_g_once_init_enter(location);
    __tsan_acquire((void *)location);
    return first;
}

WRAP(void, g_once_init_leave, (volatile void *location, gsize value))
{
    __tsan_release((void *)location);
    __real_g_once_init_leave(location, value);
}

static _Thread_local GDestroyNotify pending_clear;

static void clear_in_order(gpointer box)
{
    __tsan_acquire(box);
    if (pending_clear)
        pending_clear(box);
}

WRAP(void, g_atomic_rc_box_release_full, (gpointer box, GDestroyNotify clear))
{
    __tsan_release(box);
    pending_clear = clear;
    __real_g_atomic_rc_box_release_full(box, clear_in_order);
}

void __wrap_g_atomic_rc_box_release(gpointer box);
void __wrap_g_atomic_rc_box_release(gpointer box)
{
    __wrap_g_atomic_rc_box_release_full(box, NULL);
}

static void run_pooled(gpointer item, gpointer work)
{
    __tsan_acquire(item);
    ((GFunc)work)(item, NULL);
}

WRAP(GThreadPool *, g_thread_pool_new,
     (GFunc work, gpointer data, int n_threads, gboolean exclusive, GError **error))
{
    g_assert_null(data);
    return __real_g_thread_pool_new(run_pooled, (gpointer)work, n_threads, exclusive, error);
}

WRAP(gboolean, g_thread_pool_push, (GThreadPool * pool, gpointer item, GError **error))
{
    __tsan_release(item);
    return __real_g_thread_pool_push(pool, item, error);
}

static void run_in_order(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    __tsan_acquire(task);
    ((GTaskThreadFunc)g_object_get_data(G_OBJECT(task), "work"))(task, source, data, cancellable);
}

WRAP(void, g_task_run_in_thread, (GTask * task, GTaskThreadFunc work))
{
    g_object_set_data(G_OBJECT(task), "work", (gpointer)work);
    __tsan_release(task);
    __real_g_task_run_in_thread(task, run_in_order);
}

WRAP(void, g_task_return_boolean, (GTask * task, gboolean result))
{
    __tsan_release(task);
    __real_g_task_return_boolean(task, result);
}

WRAP(void, g_task_return_error, (GTask * task, GError *error))
{
    __tsan_release(task);
    __real_g_task_return_error(task, error);
}

WRAP(gboolean, g_task_propagate_boolean, (GTask * task, GError **error))
{
    __tsan_acquire(task);
    return __real_g_task_propagate_boolean(task, error);
}
