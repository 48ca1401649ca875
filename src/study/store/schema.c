#include "study/store/schema.h"

#include "runtime/warnings.h"
#include "study/store/database.h"
#include "study/store/limits.h"

#include <glib/gi18n.h>

/* Files are compared with these texts, so even a change of spacing needs a new version and a migration.
 * The CHECK clauses are what lets readers trust a row from someone else's file. */
static const char *const definitions[] = {
    "CREATE TABLE facts (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT, WITHOUT ROWID",

    "CREATE TABLE recordings (digest TEXT PRIMARY KEY, name TEXT, path TEXT,"
    " duration_s REAL NOT NULL CHECK (duration_s BETWEEN 0 AND 1e10),"
    " gain REAL NOT NULL DEFAULT 1 CHECK (abs(gain) BETWEEN 1e-12 AND 1e12),"
    " bad INTEGER NOT NULL DEFAULT 0, position_s REAL NOT NULL DEFAULT 0"
    " CHECK (abs(position_s) <= 1e10)) STRICT, WITHOUT ROWID",

    "CREATE TABLE notes (recording TEXT, key TEXT, text TEXT NOT NULL, PRIMARY KEY (recording, key))"
    " STRICT, WITHOUT ROWID",

    "CREATE TABLE cases (id TEXT PRIMARY KEY CHECK (length(id) = 32),"
    " task INTEGER NOT NULL CHECK (task BETWEEN 0 AND 4),"
    " origin INTEGER NOT NULL CHECK (origin BETWEEN 0 AND 3), recording TEXT, recipe TEXT, item TEXT,"
    " time_s REAL CHECK (abs(time_s) <= 1e10), channel TEXT,"
    " duration_s REAL CHECK (duration_s BETWEEN 0 AND 1e10), record TEXT, in_panel INTEGER NOT NULL,"
    " terms TEXT, engine_score REAL CHECK (engine_score BETWEEN -1e3 AND 1e3), engine_unbounded REAL,"
    " engine_spread REAL, record_score REAL, label REAL CHECK (label BETWEEN 0 AND 1e3), label_source TEXT,"
    " note TEXT, detail TEXT) STRICT",

    "CREATE TABLE excerpts (id TEXT PRIMARY KEY, labels TEXT NOT NULL,"
    " rate_hz REAL NOT NULL CHECK (rate_hz BETWEEN 1 AND 512), bad INTEGER NOT NULL,"
    " samples BLOB NOT NULL) STRICT",

    "CREATE TABLE case_excerpts (case_id TEXT REFERENCES cases, excerpt TEXT REFERENCES excerpts,"
    " time_s REAL NOT NULL CHECK (time_s BETWEEN -1 AND 1e5), PRIMARY KEY (case_id, excerpt))"
    " STRICT, WITHOUT ROWID",

    "CREATE TABLE raters (key TEXT PRIMARY KEY, name TEXT NOT NULL CHECK (length(name) BETWEEN 1 AND 200),"
    " expert INTEGER NOT NULL DEFAULT 0) STRICT, WITHOUT ROWID",

    "CREATE TABLE scores (id TEXT PRIMARY KEY CHECK (length(id) = 32),"
    " case_id TEXT NOT NULL REFERENCES cases, session TEXT, rater TEXT NOT NULL REFERENCES raters,"
    " kind INTEGER NOT NULL CHECK (kind BETWEEN 0 AND 2), value REAL CHECK (abs(value) <= 1e6), answer TEXT,"
    " time_us INTEGER NOT NULL CHECK (time_us BETWEEN 0 AND 2e17), response_s REAL, montage TEXT,"
    " standard_seen INTEGER NOT NULL, phase INTEGER NOT NULL CHECK (phase BETWEEN 0 AND 3)) STRICT",
    "CREATE INDEX scores_by_case ON scores (case_id, rater)",
    "CREATE INDEX scores_by_session ON scores (session) WHERE session IS NOT NULL",

    "CREATE TABLE sessions (id TEXT PRIMARY KEY CHECK (length(id) = 32),"
    " rater TEXT NOT NULL REFERENCES raters, task INTEGER NOT NULL CHECK (task BETWEEN 0 AND 4),"
    " mode INTEGER NOT NULL CHECK (mode BETWEEN 0 AND 1),"
    " started_us INTEGER NOT NULL CHECK (started_us BETWEEN 0 AND 2e17), finished INTEGER NOT NULL,"
    " state TEXT, written_us INTEGER NOT NULL CHECK (written_us BETWEEN 0 AND 2e17)) STRICT",

    "CREATE TABLE marks (id TEXT PRIMARY KEY CHECK (length(id) = 32), recording TEXT NOT NULL,"
    " kind INTEGER NOT NULL CHECK (kind BETWEEN 0 AND 3), onset_s REAL NOT NULL CHECK (abs(onset_s) <= 1e10),"
    " duration_s REAL NOT NULL CHECK (duration_s BETWEEN 0 AND 1e10), channel TEXT, text TEXT,"
    " score INTEGER NOT NULL CHECK (score BETWEEN 0 AND 5), rater TEXT REFERENCES raters,"
    " removed INTEGER NOT NULL, written_us INTEGER NOT NULL CHECK (written_us BETWEEN 0 AND 2e17)) STRICT",
    "CREATE INDEX marks_by_recording ON marks (recording, onset_s)",

    "CREATE TABLE markers (case_id TEXT REFERENCES cases, rater TEXT REFERENCES raters,"
    " PRIMARY KEY (case_id, rater)) STRICT, WITHOUT ROWID",

    "CREATE TABLE models (task INTEGER PRIMARY KEY, content BLOB NOT NULL) STRICT",
};

gboolean tw_schema_create(TwStudy *study, GError **error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(definitions); i++)
        if (!tw_db_script(study, definitions[i], error))
            return FALSE;
    g_autofree char *stamp = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %d",
                                             TW_APPLICATION_ID, TW_SCHEMA_VERSION);
    return tw_db_script(study, stamp, error);
}

static GPtrArray *texts(TwStudy *study, const char *sql, GError **error)
{
    return tw_db_list(study, tw_row_first_text, g_free, error, sql, "");
}

static gboolean check_definitions(TwStudy *study, GError **error)
{
    /* ANALYZE, run by a database browser, leaves harmless tables of statistics. */
    g_autoptr(GPtrArray) found = texts(
        study,
        "SELECT sql FROM sqlite_schema WHERE sql IS NOT NULL AND sql NOT GLOB 'CREATE TABLE sqlite_stat*'",
        error);
    if (!found)
        return FALSE;
    gboolean same = found->len == G_N_ELEMENTS(definitions);
    for (gsize i = 0; same && i < G_N_ELEMENTS(definitions); i++)
        same = g_ptr_array_find_with_equal_func(found, definitions[i], g_str_equal, NULL);
    return same || tw_db_damaged(study, error);
}

gboolean tw_schema_check(TwStudy *study, GError **error)
{
    g_autoptr(GPtrArray) version = texts(study, "PRAGMA user_version", error);
    if (!version)
        return FALSE;
    if (g_ascii_strtoll(version->pdata[0], NULL, 10) > TW_SCHEMA_VERSION)
        return tw_refuse(error, _("%s was saved by a newer Tracewise. Update Tracewise to open it."),
                         study->name);
    if (!check_definitions(study, error) || !tw_study_check_size(study, error))
        return FALSE;
    /* The quick check would miss a row that its index contradicts. */
    g_autoptr(GPtrArray) verdict = texts(study, "PRAGMA integrity_check(1)", error);
    if (!verdict)
        return FALSE;
    return (verdict->len == 1 && g_strcmp0(verdict->pdata[0], "ok") == 0) || tw_db_damaged(study, error);
}
