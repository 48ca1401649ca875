/* The table formats of mark-files.h. `recording_path` may be NULL. */
#pragma once

#include "study/exchange/mark-files.h"

gboolean tw_mark_table_save(const GPtrArray *marks, const char *recording_path, const char *path,
                            GError **error);
GPtrArray *tw_mark_table_load(const char *path, const char *recording_path, GPtrArray *warnings,
                              GError **error);
