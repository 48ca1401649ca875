#pragma once

#include <gio/gio.h>

/* Whether the name ends in .edf or .bdf, in any letter case. */
gboolean tw_is_recording_name(const char *path);

/* Expands files and folders into a list of paths: a file stands for itself, and a folder for the EDF and BDF
 * files anywhere below it, in name order. A folder without any is an error. */
GPtrArray *tw_find_recordings(const char *const *paths, GError **error);
