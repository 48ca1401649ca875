#include "recording/folder.h"

#include "formats/file.h"
#include "runtime/order.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

gboolean tw_is_recording_name(const char *path)
{
    return tw_file_has_extension(path, ".edf") || tw_file_has_extension(path, ".bdf");
}

/* `visited` stops links that lead in a circle. */
static gboolean search(const char *folder, GHashTable *visited, GPtrArray *found, GError **error)
{
    GStatBuf status;
    if (g_stat(folder, &status) == 0 &&
        !g_hash_table_add(visited, g_strdup_printf("%lu %lu", (gulong)status.st_dev, (gulong)status.st_ino)))
        return TRUE;
    g_autoptr(GDir) listing = g_dir_open(folder, 0, error);
    if (!listing)
        return FALSE;
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(listing));) {
        if (name[0] != '.') /* macOS leaves a "._name.edf" beside each file */
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    g_ptr_array_sort(paths, tw_compare_strings);
    for (guint i = 0; i < paths->len; i++) {
        const char *path = paths->pdata[i];
        if (g_file_test(path, G_FILE_TEST_IS_DIR))
            search(path, visited, found, NULL); /* such as lost+found, which only root may read */
        else if (tw_is_recording_name(path))
            g_ptr_array_add(found, g_strdup(path));
    }
    return TRUE;
}

GPtrArray *tw_find_recordings(const char *const *paths, GError **error)
{
    g_autoptr(GPtrArray) found = g_ptr_array_new_with_free_func(g_free);
    for (; *paths; paths++) {
        if (!g_file_test(*paths, G_FILE_TEST_IS_DIR)) {
            g_ptr_array_add(found, g_strdup(*paths));
            continue;
        }
        guint before = found->len;
        g_autoptr(GHashTable) visited = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        if (!search(*paths, visited, found, error))
            return NULL;
        if (found->len == before) {
            g_autofree char *name = g_filename_display_name(*paths);
            tw_refuse(error, _("%s: The folder holds no EDF or BDF file."), name);
            return NULL;
        }
    }
    return g_steal_pointer(&found);
}
