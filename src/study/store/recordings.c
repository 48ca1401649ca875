#include "study/store/recordings.h"

#include "formats/file.h"
#include "recording/folder.h"
#include "study/store/database.h"

#include <glib/gi18n.h>

/* How hard a moved file is looked for without being asked. */
#define SEARCH_DEPTH 3
#define SEARCH_ENTRIES 20000

void tw_known_recording_free(TwKnownRecording *known)
{
    if (!known)
        return;
    g_free(known->digest);
    g_free(known->name);
    g_free(known->path);
    g_free(known);
}

/* A pack travels, so it neither keeps our paths nor is believed about its own. */
static gboolean keeps_paths(const TwStudy *study)
{
    return study->purpose == TW_PURPOSE_OWN && !tw_file_has_extension(study->path, TW_PACK_EXTENSION);
}

static void note_visitor(TwStudy *study, const char *digest, const char *path)
{
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&study->lock);
    g_hash_table_insert(study->visitors, g_strdup(digest), g_strdup(path));
}

gboolean tw_study_place_recording(TwStudy *study, const char *digest, const char *path, double duration_s,
                                  GError **error)
{
    note_visitor(study, digest, path);
    if (!keeps_paths(study))
        path = NULL;
    if (tw_db_integer(study, "SELECT 1 FROM recordings WHERE digest = ? AND path IS ? AND duration_s = ?",
                      "ssd", digest, path, duration_s))
        return TRUE;
    g_autofree char *name = path ? g_filename_display_basename(path) : NULL;
    return tw_db_run(study, error,
                     "INSERT INTO recordings (digest, name, path, duration_s) VALUES (?1, ?2, ?3, ?4)"
                     " ON CONFLICT DO UPDATE SET name = coalesce(?2, name), path = coalesce(?3, path),"
                     " duration_s = ?4",
                     "sssd", digest, name, path, duration_s);
}

static gboolean note_place(TwStudy *study, const char *digest, TwRecording *recording, GError **error)
{
    return tw_study_place_recording(study, digest, tw_recording_path(recording),
                                    tw_recording_duration_s(recording), error);
}

char *tw_study_add_recording(TwStudy *study, TwRecording *recording, GError **error)
{
    g_autofree char *digest = tw_recording_digest(recording, error);
    return digest && note_place(study, digest, recording, error) ? g_steal_pointer(&digest) : NULL;
}

static gpointer read_known(TwRow *row)
{
    TwKnownRecording *known = g_new0(TwKnownRecording, 1);
    known->digest = tw_row_text(row, 0);
    known->name = tw_row_text(row, 1);
    known->path = g_strdup((const char *)sqlite3_column_text(row, 2));
    known->duration_s = tw_row_number(row, 3);
    known->correction = (TwCorrection){tw_row_number(row, 4), (TwElectrodeSet)sqlite3_column_int64(row, 5)};
    known->position_s = tw_row_number(row, 6);
    return known;
}

static GPtrArray *list(TwStudy *study, const char *sql, const char *digest, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&study->lock);
    GPtrArray *found = tw_db_list(study, read_known, (GDestroyNotify)tw_known_recording_free, error, sql,
                                  digest ? "s" : "", digest);
    for (guint i = 0; found && i < found->len; i++) {
        TwKnownRecording *known = found->pdata[i];
        const char *seen = g_hash_table_lookup(study->visitors, known->digest);
        if (seen || !keeps_paths(study)) {
            g_free(known->path);
            known->path = g_strdup(seen);
        }
    }
    return found;
}

TwKnownRecording *tw_study_get_recording(TwStudy *study, const char *digest, GError **error)
{
    g_autoptr(GPtrArray) found = list(study, "SELECT * FROM recordings WHERE digest = ?", digest, error);
    if (found && found->len == 0)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _("%s does not hold this recording."),
                    study->name);
    return found && found->len > 0 ? g_ptr_array_steal_index(found, 0) : NULL;
}

GPtrArray *tw_study_list_recordings(TwStudy *study, GError **error)
{
    return list(study, "SELECT * FROM recordings ORDER BY name, digest", NULL, error);
}

gboolean tw_study_set_correction(TwStudy *study, const char *digest, TwCorrection correction, GError **error)
{
    return tw_db_run(study, error, "UPDATE recordings SET gain = ?, bad = ? WHERE digest = ?", "dls",
                     correction.gain, (gint64)correction.bad, digest);
}

gboolean tw_study_set_position(TwStudy *study, const char *digest, double position_s, GError **error)
{
    return tw_db_run(study, error,
                     "UPDATE recordings SET position_s = ?1 WHERE digest = ?2 AND position_s <> ?1", "ds",
                     position_s, digest);
}

static TwRecording *open_if_same(const char *path, const char *digest)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return NULL;
    g_autoptr(TwRecording) recording = tw_recording_open(path, NULL);
    g_autofree char *found = recording ? tw_recording_digest(recording, NULL) : NULL;
    return g_strcmp0(found, digest) == 0 ? g_steal_pointer(&recording) : NULL;
}

static TwRecording *search_folder(const char *folder, const char *digest, int depth, int *entries_left)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    TwRecording *found = NULL;
    for (const char *name; !found && listing && --*entries_left > 0 && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (tw_is_recording_name(name))
            found = open_if_same(path, digest);
        else if (depth > 0 && name[0] != '.' && g_file_test(path, G_FILE_TEST_IS_DIR))
            found = search_folder(path, digest, depth - 1, entries_left);
    }
    return found;
}

static TwRecording *search_moved(TwStudy *study, const TwKnownRecording *known)
{
    int entries_left = SEARCH_ENTRIES;
    g_autoptr(GHashTable) searched = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    char *old_folder = g_path_get_dirname(known->path);
    g_hash_table_add(searched, old_folder);
    TwRecording *found = search_folder(old_folder, known->digest, 1, &entries_left);
    g_autoptr(GPtrArray) others = found ? NULL : tw_study_list_recordings(study, NULL);
    for (guint i = 0; others && !found && i < others->len; i++) {
        const TwKnownRecording *other = others->pdata[i];
        g_autofree char *folder = other->path ? g_path_get_dirname(other->path) : NULL;
        if (folder && g_hash_table_add(searched, g_strdup(folder)))
            found = search_folder(folder, known->digest, 0, &entries_left);
    }
    g_autofree char *home = g_path_get_dirname(study->path);
    return found ? found : search_folder(home, known->digest, SEARCH_DEPTH, &entries_left);
}

static void explain_absence(const TwStudy *study, const TwKnownRecording *known, GError **error)
{
    g_autofree char *name = known->path ? g_filename_display_name(known->path) : NULL;
    if (!name)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _("%s does not hold this recording."),
                    study->name);
    else if (g_file_test(known->path, G_FILE_TEST_EXISTS))
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                    _("%s has been changed or cut short since it was added to the study."), name);
    else
        g_set_error(
            error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
            _("%s has been moved or deleted. Open it from its new place, and the study will know it."), name);
}

TwRecording *tw_study_open_recording(TwStudy *study, const char *digest, GError **error)
{
    g_autoptr(TwKnownRecording) known = tw_study_get_recording(study, digest, error);
    if (!known)
        return NULL;
    g_autoptr(TwRecording) recording = known->path ? open_if_same(known->path, digest) : NULL;
    if (!recording && known->path && (recording = search_moved(study, known)))
        note_place(study, digest, recording, NULL); /* a read-only study still opens it */
    if (!recording) {
        explain_absence(study, known, error);
        return NULL;
    }
    return tw_recording_corrected(recording, known->correction);
}

gboolean tw_study_find_recordings(TwStudy *study, const char *const *paths, guint *n_found,
                                  const TwProgress *progress, GError **error)
{
    *n_found = 0;
    g_autoptr(GPtrArray) files = tw_find_recordings(paths, error);
    for (guint i = 0; files && i < files->len; i++) {
        if (!tw_progress_step(progress, (double)i / files->len, error))
            return FALSE;
        g_autoptr(TwRecording) recording = tw_recording_open(files->pdata[i], NULL);
        g_autofree char *digest = recording ? tw_recording_digest(recording, NULL) : NULL;
        if (!digest || !tw_db_integer(study, "SELECT 1 FROM recordings WHERE digest = ?", "s", digest))
            continue;
        if (!note_place(study, digest, recording, error))
            return FALSE;
        ++*n_found;
    }
    return files != NULL;
}

char *tw_study_get_note(TwStudy *study, const char *digest, const char *key)
{
    return tw_db_text(study, "SELECT text FROM notes WHERE recording = ? AND key = ?", "ss", digest, key);
}

gboolean tw_study_set_note(TwStudy *study, const char *digest, const char *key, const char *text,
                           GError **error)
{
    return text ? tw_db_run(study, error, "REPLACE INTO notes VALUES (?, ?, ?)", "sss", digest, key, text)
                : tw_db_run(study, error, "DELETE FROM notes WHERE recording = ? AND key = ?", "ss", digest,
                            key);
}
