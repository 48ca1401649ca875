#include "study/store/raters.h"

#include "runtime/warnings.h"
#include "study/store/database.h"

#include <glib/gi18n.h>

#define MAX_NAME_LENGTH 200

/* Trimmed, with single spaces between words. */
static char *tidy_name(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name ? name : "", -1);
    GString *tidy = g_string_new(NULL);
    gboolean space = FALSE;
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        if (g_unichar_isspace(letter) || g_unichar_iscntrl(letter)) {
            space = tidy->len > 0;
            continue;
        }
        if (space)
            g_string_append_c(tidy, ' ');
        g_string_append_unichar(tidy, letter);
        space = FALSE;
    }
    return g_string_free(tidy, FALSE);
}

char *tw_rater_key(const char *name)
{
    g_autofree char *tidy = tidy_name(name);
    g_autofree char *folded = g_utf8_casefold(tidy, -1);
    return g_utf8_normalize(folded, -1, G_NORMALIZE_ALL_COMPOSE);
}

gboolean tw_rater_equal(const char *name, const char *other)
{
    g_autofree char *key = tw_rater_key(name);
    g_autofree char *other_key = tw_rater_key(other);
    return g_str_equal(key, other_key);
}

gboolean tw_study_add_rater(TwStudy *study, const char *name, GError **error)
{
    g_autofree char *tidy = tidy_name(name);
    if (!*tidy || g_utf8_strlen(tidy, -1) > MAX_NAME_LENGTH)
        return tw_refuse(error, _("A rater’s name must have from 1 to %d characters."), MAX_NAME_LENGTH);
    g_autofree char *key = tw_rater_key(name);
    return tw_db_run(study, error, "INSERT INTO raters (key, name) VALUES (?, ?) ON CONFLICT DO NOTHING",
                     "ss", key, tidy);
}

gboolean tw_study_set_expert(TwStudy *study, const char *name, gboolean expert, GError **error)
{
    g_autofree char *key = tw_rater_key(name);
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    return transaction && tw_study_add_rater(study, name, error) &&
           tw_db_run(study, error, "UPDATE raters SET expert = ? WHERE key = ?", "is", expert != FALSE,
                     key) &&
           tw_transaction_commit(transaction, error);
}

static gpointer read_rater(TwRow *row)
{
    TwRater *rater = g_new(TwRater, 1);
    *rater = (TwRater){tw_row_text(row, 0), sqlite3_column_int(row, 1) != 0};
    return rater;
}

static void free_rater(gpointer rater)
{
    g_free(((TwRater *)rater)->name);
    g_free(rater);
}

GPtrArray *tw_study_list_raters(TwStudy *study, GError **error)
{
    return tw_db_list(study, read_rater, free_rater, error, "SELECT name, expert FROM raters ORDER BY key",
                      "");
}
