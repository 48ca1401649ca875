#include "study/store/database.h"

#include "runtime/warnings.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <math.h>

struct TwTransaction {
    TwStudy *study; /* NULL once it has ended */
};

gboolean tw_db_damaged(const TwStudy *study, GError **error)
{
    return tw_refuse(error, _("%s: the study is damaged. It was left as it is; use a copy if you have one."),
                     study->name);
}

gboolean tw_db_fail(TwStudy *study, GError **error)
{
    int code = sqlite3_extended_errcode(study->connection);
    int system = sqlite3_system_errno(study->connection);
    int kind = code & 0xff;
    if (kind == SQLITE_CORRUPT || kind == SQLITE_NOTADB)
        return tw_db_damaged(study, error);
    if (kind == SQLITE_FULL ||
        (kind == SQLITE_IOERR && (system == ENOSPC || system == EDQUOT || system == EFBIG)))
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NO_SPACE, _("%s: the disk is full, so this was not saved."),
                    study->name);
    else if (code == SQLITE_READONLY_DBMOVED)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                    _("%s: the study was moved or deleted while it was open. Open it again."), study->name);
    else if (kind == SQLITE_READONLY)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_READ_ONLY,
                    _("%s: the file or its folder is read-only. Copy it to a folder of your own."),
                    study->name);
    else if (kind == SQLITE_BUSY)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_BUSY,
                    _("%s: another program is writing to the study. Try again when it has finished."),
                    study->name);
    else
        g_set_error(
            error, G_IO_ERROR, kind == SQLITE_CONSTRAINT ? G_IO_ERROR_INVALID_DATA : G_IO_ERROR_FAILED,
            "%s: %s.", study->name,
            system && (kind == SQLITE_IOERR || kind == SQLITE_CANTOPEN) ? g_strerror(system)
                                                                        : sqlite3_errmsg(study->connection));
    return FALSE;
}

/* SQLite undoes a whole transaction on some failures; what follows must not then be written by itself. */
static gboolean check_not_undone(TwStudy *study, GError **error)
{
    if (study->depth == 0 || !sqlite3_get_autocommit(study->connection))
        return TRUE;
    return tw_refuse(error, _("%s: an earlier step failed, so nothing was saved."), study->name);
}

static sqlite3_stmt *prepare(TwStudy *study, const char *sql, GError **error)
{
    if (!check_not_undone(study, error))
        return NULL;
    sqlite3_stmt *statement = g_hash_table_lookup(study->statements, sql);
    if (statement)
        return statement;
    if (sqlite3_prepare_v3(study->connection, sql, -1, SQLITE_PREPARE_PERSISTENT, &statement, NULL) !=
        SQLITE_OK) {
        tw_db_fail(study, error);
        return NULL;
    }
    g_hash_table_insert(study->statements, g_strdup(sql), statement);
    return statement;
}

static int bind_one(sqlite3_stmt *statement, int place, char type, va_list *arguments)
{
    switch (type) {
    case 's':
        return sqlite3_bind_text(statement, place, va_arg(*arguments, const char *), -1, SQLITE_STATIC);
    case 'd':
        return sqlite3_bind_double(statement, place, va_arg(*arguments, double));
    case 'i':
        return sqlite3_bind_int(statement, place, va_arg(*arguments, int));
    case 'l':
        return sqlite3_bind_int64(statement, place, va_arg(*arguments, gint64));
    default: {
        gsize size;
        gconstpointer data = g_bytes_get_data(va_arg(*arguments, GBytes *), &size);
        return sqlite3_bind_blob64(statement, place, data, size, SQLITE_STATIC);
    }
    }
}

/* Runs a bound statement to its end and makes it ready for the next use. */
static gboolean finish(TwStudy *study, sqlite3_stmt *statement, gboolean bound, TwRowReader read,
                       GPtrArray *rows, GError **error)
{
    int status = SQLITE_ERROR;
    while (bound && (status = sqlite3_step(statement)) == SQLITE_ROW)
        if (read)
            g_ptr_array_add(rows, read(statement));
    gboolean done = status == SQLITE_DONE || tw_db_fail(study, error);
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
    return done;
}

static GPtrArray *query(TwStudy *study, TwRowReader read, GDestroyNotify free_row, GError **error,
                        const char *sql, const char *types, va_list *arguments)
{
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&study->lock);
    sqlite3_stmt *statement = prepare(study, sql, error);
    if (!statement)
        return NULL;
    gboolean bound = TRUE;
    for (int i = 0; bound && types[i]; i++)
        bound = bind_one(statement, i + 1, types[i], arguments) == SQLITE_OK;
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func(free_row);
    return finish(study, statement, bound, read, rows, error) ? g_steal_pointer(&rows) : NULL;
}

gboolean tw_db_script(TwStudy *study, const char *sql, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&study->lock);
    return check_not_undone(study, error) &&
           (sqlite3_exec(study->connection, sql, NULL, NULL, NULL) == SQLITE_OK || tw_db_fail(study, error));
}

gboolean tw_db_run(TwStudy *study, GError **error, const char *sql, const char *types, ...)
{
    va_list arguments;
    va_start(arguments, types);
    g_autoptr(GPtrArray) rows = query(study, NULL, NULL, error, sql, types, &arguments);
    va_end(arguments);
    return rows != NULL;
}

GPtrArray *tw_db_list(TwStudy *study, TwRowReader read, GDestroyNotify free_row, GError **error,
                      const char *sql, const char *types, ...)
{
    va_list arguments;
    va_start(arguments, types);
    GPtrArray *rows = query(study, read, free_row, error, sql, types, &arguments);
    va_end(arguments);
    return rows;
}

static gpointer read_integer(TwRow *row)
{
    gint64 value = sqlite3_column_int64(row, 0);
    return g_memdup2(&value, sizeof value);
}

gint64 tw_db_integer(TwStudy *study, const char *sql, const char *types, ...)
{
    va_list arguments;
    va_start(arguments, types);
    g_autoptr(GPtrArray) rows = query(study, read_integer, g_free, NULL, sql, types, &arguments);
    va_end(arguments);
    return rows && rows->len > 0 ? *(gint64 *)rows->pdata[0] : 0;
}

char *tw_db_text(TwStudy *study, const char *sql, const char *types, ...)
{
    va_list arguments;
    va_start(arguments, types);
    g_autoptr(GPtrArray) rows = query(study, tw_row_first_text, g_free, NULL, sql, types, &arguments);
    va_end(arguments);
    return rows && rows->len > 0 ? g_ptr_array_steal_index(rows, 0) : NULL;
}

gboolean tw_db_copy(TwStudy *to, const char *insert, TwStudy *from, const char *select, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) writing = g_rec_mutex_locker_new(&to->lock);
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) reading = g_rec_mutex_locker_new(&from->lock);
    sqlite3_stmt *target = prepare(to, insert, error);
    sqlite3_stmt *source = target ? prepare(from, select, error) : NULL;
    if (!source)
        return FALSE;
    gboolean copied = TRUE;
    int status = SQLITE_DONE;
    while (copied && (status = sqlite3_step(source)) == SQLITE_ROW) {
        gboolean bound = TRUE;
        for (int i = 0; bound && i < sqlite3_column_count(source); i++)
            bound = sqlite3_bind_value(target, i + 1, sqlite3_column_value(source, i)) == SQLITE_OK;
        copied = finish(to, target, bound, NULL, NULL, error);
    }
    copied = copied && (status == SQLITE_DONE || tw_db_fail(from, error));
    sqlite3_reset(source);
    return copied;
}

char *tw_row_text(TwRow *row, int column)
{
    const char *text = (const char *)sqlite3_column_text(row, column);
    return text ? g_utf8_make_valid(text, -1) : NULL;
}

gpointer tw_row_first_text(TwRow *row)
{
    return tw_row_text(row, 0);
}

double tw_row_number(TwRow *row, int column)
{
    double value = sqlite3_column_double(row, column);
    return sqlite3_column_type(row, column) != SQLITE_NULL && isfinite(value) ? value : NAN;
}

void tw_row_id(TwRow *row, int column, char id[TW_ID_SIZE])
{
    const char *text = (const char *)sqlite3_column_text(row, column);
    g_strlcpy(id, text && g_str_is_ascii(text) ? text : "", TW_ID_SIZE);
}

GBytes *tw_row_bytes(TwRow *row, int column)
{
    gconstpointer data = sqlite3_column_blob(row, column);
    return g_bytes_new(data, (gsize)sqlite3_column_bytes(row, column));
}

TwTransaction *tw_study_begin(TwStudy *study, GError **error)
{
    g_rec_mutex_lock(&study->lock);
    if (!tw_db_run(study, error, study->depth == 0 ? "BEGIN IMMEDIATE" : "SAVEPOINT nested", "")) {
        g_rec_mutex_unlock(&study->lock);
        return NULL;
    }
    study->depth++;
    TwTransaction *transaction = g_new(TwTransaction, 1);
    transaction->study = tw_study_ref(study);
    return transaction;
}

static void end(TwTransaction *transaction)
{
    transaction->study->depth--;
    g_rec_mutex_unlock(&transaction->study->lock);
    g_clear_pointer(&transaction->study, tw_study_unref);
}

gboolean tw_transaction_commit(TwTransaction *transaction, GError **error)
{
    TwStudy *study = transaction->study;
    if (!tw_db_run(study, error, study->depth == 1 ? "COMMIT" : "RELEASE nested", ""))
        return FALSE;
    end(transaction);
    return TRUE;
}

void tw_transaction_free(TwTransaction *transaction)
{
    TwStudy *study = transaction->study;
    if (study) {
        tw_db_script(study, study->depth == 1 ? "ROLLBACK" : "ROLLBACK TO nested; RELEASE nested", NULL);
        end(transaction);
    }
    g_free(transaction);
}
