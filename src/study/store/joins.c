#include "study/store/joins.h"

#include "runtime/warnings.h"
#include "study/store/database.h"
#include "study/store/raters.h"

#include <glib/gi18n.h>

static gboolean join_keys(TwStudy *study, const char *key, const char *kept, GError **error)
{
    static const char *const steps[] = {
        "UPDATE scores SET rater = ?2 WHERE rater = ?1",
        "UPDATE sessions SET rater = ?2 WHERE rater = ?1",
        "UPDATE marks SET rater = ?2 WHERE rater = ?1",
        "UPDATE OR REPLACE markers SET rater = ?2 WHERE rater = ?1",
        "UPDATE raters SET expert = 1 WHERE key = ?2 AND (SELECT expert FROM raters WHERE key = ?1)",
        "DELETE FROM raters WHERE key = ?1 AND key <> ?2",
        "DELETE FROM facts WHERE key IN ('joined ' || ?1, 'joined ' || ?2)",
        "UPDATE facts SET value = ?2 WHERE key GLOB 'joined *' AND value = ?1",
        "INSERT INTO facts VALUES ('joined ' || ?1, ?2)",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++)
        if (!tw_db_run(study, error, steps[i], "ss", key, kept))
            return FALSE;
    return TRUE;
}

static gboolean check_known(TwStudy *study, const char *name, const char *key, GError **error)
{
    return tw_db_integer(study, "SELECT 1 FROM raters WHERE key = ?", "s", key) ||
           tw_refuse(error, _("%s has no rater named “%s”."), study->name, name);
}

gboolean tw_study_join_raters(TwStudy *study, const char *name, const char *kept, GError **error)
{
    g_autofree char *key = tw_rater_key(name);
    g_autofree char *kept_key = tw_rater_key(kept);
    if (g_str_equal(key, kept_key))
        return tw_refuse(error, _("Choose two different names."));
    g_autoptr(TwTransaction) transaction =
        tw_study_check_own(study, error) ? tw_study_begin(study, error) : NULL;
    return transaction && check_known(study, name, key, error) && check_known(study, kept, kept_key, error) &&
           join_keys(study, key, kept_key, error) && tw_transaction_commit(transaction, error);
}

char *tw_study_joined_name(TwStudy *study, const char *name)
{
    g_autofree char *key = tw_rater_key(name);
    char *kept = tw_db_text(
        study, "SELECT name FROM facts f JOIN raters r ON r.key = f.value WHERE f.key = 'joined ' || ?", "s",
        key);
    return kept ? kept : g_strdup(name);
}

static gpointer read_join(TwRow *row)
{
    char **join = g_new0(char *, 4);
    for (int i = 0; i < 3; i++)
        join[i] = tw_row_text(row, i);
    return join;
}

gboolean tw_study_copy_joins(TwStudy *study, TwStudy *source, GError **error)
{
    g_autoptr(GPtrArray) joins = tw_db_list(source, read_join, (GDestroyNotify)g_strfreev, error,
                                            "SELECT substr(f.key, 8), r.key, name FROM facts f JOIN raters r"
                                            " ON r.key = f.value WHERE f.key GLOB 'joined *' LIMIT 10000",
                                            "");
    for (guint i = 0; joins && i < joins->len; i++) {
        char **join = joins->pdata[i];
        g_autofree char *key = tw_db_text(study, "SELECT " TW_JOINED_KEY("?1"), "s", join[0]);
        g_autofree char *kept = tw_db_text(study, "SELECT " TW_JOINED_KEY("?1"), "s", join[1]);
        if (g_strcmp0(key, kept) != 0 &&
            !(tw_db_run(study, error, "INSERT INTO raters (key, name) VALUES (?, ?) ON CONFLICT DO NOTHING",
                        "ss", kept, join[2]) &&
              join_keys(study, key, kept, error)))
            return FALSE;
    }
    return joins != NULL;
}
