#include "study/study-fixtures.h"

#include "study/store/database.h"
#include "study/store/scores.h"
#include "support/support.h"

#include <glib/gstdio.h>

TwStudy *fixture_new_study(const char *name)
{
    g_autofree char *path = tw_test_scratch(name);
    g_autoptr(GError) error = NULL;
    TwStudy *study = tw_study_create(path, &error);
    g_assert_no_error(error);
    return study;
}

void fixture_copy_file(const char *from, const char *to)
{
    g_autoptr(GFile) source = g_file_new_for_path(from), target = g_file_new_for_path(to);
    g_unlink(to);
    g_assert_true(g_file_copy(source, target, G_FILE_COPY_TARGET_DEFAULT_PERMS, NULL, NULL, NULL, NULL));
}

TwStudy *fixture_copy_study(const char *path, const char *name)
{
    g_autofree char *copy = tw_test_scratch(name);
    fixture_copy_file(path, copy);
    g_autoptr(GError) error = NULL;
    TwStudy *study = tw_study_open(copy, &error);
    g_assert_no_error(error);
    return study;
}

TwStudy *fixture_pack(TwStudy *study, TwPurpose purpose, const char *name)
{
    g_autofree char *path = tw_test_scratch(name);
    g_autoptr(GError) error = NULL;
    guint n_cases;
    tw_pack_write(study, path, &(TwPackOptions){purpose, TW_ANY_TASK}, &n_cases, NULL, &error);
    g_assert_no_error(error);
    return tw_study_open(path, NULL);
}

TwMergeSummary fixture_merge(TwStudy *study, TwStudy *pack)
{
    g_autoptr(GError) error = NULL;
    TwMergeSummary summary;
    tw_study_merge(study, (const char *[]){tw_study_path(pack), NULL}, &summary, NULL, NULL, &error);
    g_assert_no_error(error);
    return summary;
}

void fixture_score(TwStudy *study, const TwCase *eeg_case, const char *rater, double value)
{
    TwScore score = {.rater = (char *)rater, .value = value};
    g_strlcpy(score.case_id, eeg_case->id, TW_ID_SIZE);
    g_autoptr(GError) error = NULL;
    tw_study_add_score(study, &score, &error);
    g_assert_no_error(error);
}

static gpointer describe_row(TwRow *row)
{
    GString *text = g_string_new(NULL);
    for (int i = 0; i < sqlite3_column_count(row); i++)
        if (sqlite3_column_type(row, i) == SQLITE_BLOB)
            g_string_append_printf(text, "%d bytes|", sqlite3_column_bytes(row, i));
        else
            g_string_append_printf(text, "%s|",
                                   sqlite3_column_text(row, i) ? (const char *)sqlite3_column_text(row, i)
                                                               : "NULL");
    return g_string_free(text, FALSE);
}

char *fixture_dump(TwStudy *study)
{
    g_autoptr(GPtrArray) tables = tw_db_list(
        study, tw_row_first_text, g_free, NULL,
        "SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> 'facts' ORDER BY name", "");
    GString *dump = g_string_new(NULL);
    for (guint t = 0; t < tables->len; t++) {
        g_autofree char *sql = g_strdup_printf("SELECT * FROM %s ORDER BY 1, 2", (char *)tables->pdata[t]);
        g_autoptr(GPtrArray) rows = tw_db_list(study, describe_row, g_free, NULL, sql, "");
        for (guint i = 0; i < rows->len; i++)
            g_string_append_printf(dump, "%s: %s\n", (char *)tables->pdata[t], (char *)rows->pdata[i]);
    }
    return g_string_free(dump, FALSE);
}
