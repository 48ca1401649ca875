#include "study/store/study.h"

#include "formats/file.h"
#include "runtime/warnings.h"
#include "study/store/database.h"
#include "study/store/schema.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define BUSY_WAIT_MS 20000
#define MAX_VALUE_BYTES (128 << 20)

static const char *const purposes[] = {"own", "practice", "test", "panel"};

const char *tw_purpose_id(TwPurpose purpose)
{
    return purposes[purpose];
}

gboolean tw_purpose_from_id(const char *id, TwPurpose *purpose)
{
    for (guint i = 0; id && i < G_N_ELEMENTS(purposes); i++)
        if (g_ascii_strcasecmp(id, purposes[i]) == 0) {
            *purpose = (TwPurpose)i;
            return TRUE;
        }
    return FALSE;
}

static void finalize_statement(gpointer statement)
{
    sqlite3_finalize(statement);
}

static TwStudy *connect_to(const char *path, const char *name, GError **error)
{
    g_autoptr(TwStudy) study = g_new0(TwStudy, 1);
    g_atomic_ref_count_init(&study->references);
    g_rec_mutex_init(&study->lock);
    study->path = g_canonicalize_filename(path, NULL);
    study->name = g_utf8_make_valid(name, -1);
    study->statements = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, finalize_statement);
    study->visitors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    if (sqlite3_open_v2(study->path, &study->connection, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL) !=
        SQLITE_OK) {
        tw_db_fail(study, error);
        return NULL;
    }
    sqlite3 *connection = study->connection;
    sqlite3_busy_timeout(connection, BUSY_WAIT_MS);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_ENABLE_FKEY, 1, NULL);
    sqlite3_limit(connection, SQLITE_LIMIT_ATTACHED, 0);
    sqlite3_limit(connection, SQLITE_LIMIT_LENGTH, MAX_VALUE_BYTES);
    return g_steal_pointer(&study);
}

/* The rollback journal, unlike a write-ahead log, leaves everything in the one file that people send on,
 * and works on a network drive. */
static gboolean configure(TwStudy *study, GError **error)
{
    return tw_db_script(study,
                        "PRAGMA synchronous = EXTRA; PRAGMA cell_size_check = ON; PRAGMA temp_store = MEMORY;"
                        "PRAGMA cache_size = -32768",
                        error);
}

static gboolean load(TwStudy *study, GError **error)
{
    if (!tw_schema_check(study, error))
        return FALSE;
    g_autofree char *purpose = tw_study_get_fact(study, "purpose");
    return tw_purpose_from_id(purpose, &study->purpose) || tw_db_damaged(study, error);
}

/* Reads through SQLite, since closing a descriptor of our own would drop this process's locks on the file. */
static gboolean begins_as_study(TwStudy *study)
{
    sqlite3_file *file = NULL;
    guint32 header[18];
    return sqlite3_file_control(study->connection, "main", SQLITE_FCNTL_FILE_POINTER, &file) == SQLITE_OK &&
           file->pMethods && file->pMethods->xRead(file, header, sizeof header, 0) == SQLITE_OK &&
           GUINT32_FROM_BE(header[17]) == TW_APPLICATION_ID;
}

/* A journal that ends in this sign names a further file, which SQLite would read and then delete. Ours never
 * do, so it came with someone else's pack. */
static gboolean journal_names_file(TwStudy *study)
{
    static const guint8 sign[] = {0xd9, 0xd5, 0x05, 0xf9, 0x20, 0xa1, 0x63, 0xd7};
    const char *journal = sqlite3_filename_journal(sqlite3_db_filename(study->connection, "main"));
    int fd = open(journal, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return FALSE;
    guint8 end[sizeof sign];
    gboolean names = lseek(fd, -(off_t)sizeof end, SEEK_END) > 0 && read(fd, end, sizeof end) == sizeof end &&
                     memcmp(end, sign, sizeof sign) == 0;
    close(fd);
    return names;
}

gboolean tw_file_is_study(const char *path)
{
    g_autoptr(TwStudy) study =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? connect_to(path, path, NULL) : NULL;
    return study && begins_as_study(study);
}

TwStudy *tw_study_open(const char *path, GError **error)
{
    if (access(path, R_OK) != 0) {
        tw_file_fail(path, errno, error);
        return NULL;
    }
    if (!tw_file_is_study(path)) {
        g_autofree char *name = g_utf8_make_valid(path, -1);
        tw_refuse(error, _("%s is not a Tracewise study or pack."), name);
        return NULL;
    }
    g_autoptr(TwStudy) study = connect_to(path, path, error);
    if (study && journal_names_file(study)) {
        tw_refuse(error, _("%s-journal was not written by Tracewise. Remove it, then open the study again."),
                  study->name);
        return NULL;
    }
    return study && configure(study, error) && load(study, error) ? g_steal_pointer(&study) : NULL;
}

/* Two programs may get here at once, and one that was killed leaves an empty file: whoever comes first fills
 * it. */
static gboolean fill_if_empty(TwStudy *study, TwPurpose purpose, GError **error)
{
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    if (!transaction)
        return FALSE;
    if (tw_db_integer(study, "SELECT count(*) FROM sqlite_schema", "") > 0)
        return TRUE;
    char id[TW_ID_SIZE];
    tw_id_random(id);
    return tw_schema_create(study, error) && tw_study_set_fact(study, "study", id, error) &&
           tw_study_set_fact(study, "purpose", tw_purpose_id(purpose), error) &&
           tw_transaction_commit(transaction, error);
}

TwStudy *tw_study_create_draft(const char *path, const char *name, TwPurpose purpose, GError **error)
{
    g_autoptr(TwStudy) study = connect_to(path, name, error);
    return study && configure(study, error) && fill_if_empty(study, purpose, error) && load(study, error)
               ? g_steal_pointer(&study)
               : NULL;
}

static gboolean make_file(const char *path, GError **error)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (fd < 0)
        return errno == EEXIST || tw_file_fail(path, errno, error);
    close(fd);
    return TRUE;
}

TwStudy *tw_study_create(const char *path, GError **error)
{
    GStatBuf status;
    if (g_stat(path, &status) == 0 && (status.st_size > 0 || !S_ISREG(status.st_mode))) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_EXISTS, _("%s exists already. Choose another name."), path);
        return NULL;
    }
    return make_file(path, error) ? tw_study_create_draft(path, path, TW_PURPOSE_OWN, error) : NULL;
}

TwStudy *tw_study_open_default(GError **error)
{
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "tracewise", NULL);
    g_autofree char *path = g_build_filename(folder, "default" TW_STUDY_EXTENSION, NULL);
    if (tw_file_is_study(path))
        return tw_study_open(path, error);
    if (g_mkdir_with_parents(folder, 0700) != 0) {
        tw_file_fail(folder, errno, error);
        return NULL;
    }
    return make_file(path, error) ? tw_study_create_draft(path, path, TW_PURPOSE_OWN, error) : NULL;
}

TwStudy *tw_study_ref(TwStudy *study)
{
    g_atomic_ref_count_inc(&study->references);
    return study;
}

void tw_study_unref(TwStudy *study)
{
    if (!g_atomic_ref_count_dec(&study->references))
        return;
    g_hash_table_unref(study->statements);
    g_hash_table_unref(study->visitors);
    sqlite3_close(study->connection);
    g_rec_mutex_clear(&study->lock);
    g_free(study->path);
    g_free(study->name);
    g_free(study);
}

const char *tw_study_path(const TwStudy *study)
{
    return study->path;
}

char *tw_study_title(const TwStudy *study)
{
    char *title = g_filename_display_basename(study->name);
    if (tw_file_has_extension(title, TW_STUDY_EXTENSION) || tw_file_has_extension(title, TW_PACK_EXTENSION))
        *strrchr(title, '.') = '\0';
    return title;
}

TwPurpose tw_study_purpose(const TwStudy *study)
{
    return study->purpose;
}

gboolean tw_study_is_blind(const TwStudy *study)
{
    return study->purpose == TW_PURPOSE_TEST || study->purpose == TW_PURPOSE_PANEL;
}

gboolean tw_study_check_own(const TwStudy *study, GError **error)
{
    return study->purpose == TW_PURPOSE_OWN ||
           tw_refuse(error, _("%s is a pack. Do this in the study that it came from."), study->name);
}

char *tw_study_get_fact(TwStudy *study, const char *key)
{
    return tw_db_text(study, "SELECT value FROM facts WHERE key = ?", "s", key);
}

gboolean tw_study_set_fact(TwStudy *study, const char *key, const char *value, GError **error)
{
    return value ? tw_db_run(study, error, "REPLACE INTO facts VALUES (?, ?)", "ss", key, value)
                 : tw_db_run(study, error, "DELETE FROM facts WHERE key = ?", "s", key);
}

void tw_id_random(char id[TW_ID_SIZE])
{
    guint64 bits[2];
    sqlite3_randomness(sizeof bits, bits);
    g_snprintf(id, TW_ID_SIZE, "%016" G_GINT64_MODIFIER "x%016" G_GINT64_MODIFIER "x", bits[0], bits[1]);
}

void tw_id_from_text(char id[TW_ID_SIZE], const char *text)
{
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    g_strlcpy(id, digest, TW_ID_SIZE);
}
