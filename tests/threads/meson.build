thread_order = declare_dependency()
if get_option('b_sanitize') == 'thread'
  wraps = []
  foreach name : [
    'g_mutex_lock',
    'g_mutex_unlock',
    'g_rec_mutex_lock',
    'g_rec_mutex_unlock',
    'g_cond_wait',
    'g_once_init_enter',
    'g_once_init_leave',
    'g_atomic_rc_box_release_full',
    'g_atomic_rc_box_release',
    'g_thread_pool_new',
    'g_thread_pool_push',
    'g_task_run_in_thread',
    'g_task_return_boolean',
    'g_task_return_error',
    'g_task_propagate_boolean',
  ]
    wraps += '-Wl,--wrap=' + name
  endforeach
  thread_order = declare_dependency(link_whole: static_library('glib-order', 'glib-order.c', dependencies: gio), link_args: wraps)
else
  # Never built: it is here for the linter.
  static_library('glib-order', 'glib-order.c', dependencies: gio, build_by_default: false)
endif
