/* The SQLite connection behind a study, for the files of study/ that hold SQL.
 *
 * Values are always bound, never pasted. `types` has a letter for each argument after it:
 * s text (NULL is NULL), d double (NAN is NULL), i int, l gint64, b GBytes. */
#pragma once

#include "study/store/study.h"

#include <sqlite3.h>

struct TwStudy {
    gatomicrefcount references;
    char *path;
    char *name; /* for messages */
    TwPurpose purpose;
    GRecMutex lock; /* guards the rest */
    sqlite3 *connection;
    GHashTable *statements; /* by their SQL */
    guint depth;            /* of open transactions */
    GHashTable *visitors;   /* digest to path, for recordings opened beside a pack, which stores no path */
};

typedef sqlite3_stmt TwRow;
typedef gpointer (*TwRowReader)(TwRow *row);

gboolean tw_db_script(TwStudy *study, const char *sql, GError **error);
gboolean tw_db_run(TwStudy *study, GError **error, const char *sql, const char *types, ...);
/* What `read` makes of each row. */
GPtrArray *tw_db_list(TwStudy *study, TwRowReader read, GDestroyNotify free_row, GError **error,
                      const char *sql, const char *types, ...);
/* The first column of the first row; 0 or NULL without one, and on failure. */
gint64 tw_db_integer(TwStudy *study, const char *sql, const char *types, ...);
char *tw_db_text(TwStudy *study, const char *sql, const char *types, ...);
/* Runs `insert` in `to` with the columns of each row that `select` gives in `from`. */
gboolean tw_db_copy(TwStudy *to, const char *insert, TwStudy *from, const char *select, GError **error);

/* Valid UTF-8 whatever the file holds, or NULL. */
char *tw_row_text(TwRow *row, int column);
double tw_row_number(TwRow *row, int column); /* NAN for NULL */
void tw_row_id(TwRow *row, int column, char id[TW_ID_SIZE]);
GBytes *tw_row_bytes(TwRow *row, int column);
gpointer tw_row_first_text(TwRow *row);

/* Sets an error from the connection's last one and returns FALSE. */
gboolean tw_db_fail(TwStudy *study, GError **error);
gboolean tw_db_damaged(const TwStudy *study, GError **error);

/* Facts about the whole study, such as its id. NULL when unset; setting NULL unsets. */
char *tw_study_get_fact(TwStudy *study, const char *key);
gboolean tw_study_set_fact(TwStudy *study, const char *key, const char *value, GError **error);

/* Sets up an empty file that will be renamed to `name`. */
TwStudy *tw_study_create_draft(const char *path, const char *name, TwPurpose purpose, GError **error);
