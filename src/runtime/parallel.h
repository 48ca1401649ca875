#pragma once

#include "runtime/progress.h"

/* `worker` is below tw_parallel_workers(), for indexing scratch buffers. */
typedef gboolean (*TwParallelFunc)(gsize index, guint worker, gpointer data, GError **error);

guint tw_parallel_workers(void);

/* From now on, this thread's loops run on it alone. */
void tw_parallel_work_alone(void);

/* Calls `func` for each index below `count`, on all cores, handing the indices out in ascending order.
 * Stops at the first failure. A loop inside another runs on its caller's thread. */
gboolean tw_parallel_for(gsize count, TwParallelFunc func, gpointer data, const TwProgress *progress,
                         GError **error);
