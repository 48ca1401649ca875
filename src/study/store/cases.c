#include "study/store/cases.h"

#include "study/store/database.h"

#include <glib/gi18n.h>
#include <math.h>

const char *tw_task_id(TwTask task)
{
    static const char *const ids[TW_N_TASKS] = {"organization", "ied", "report", "screening", "marking"};
    return ids[task];
}

TwCase tw_case_blank(TwTask task, TwOrigin origin)
{
    return (TwCase){.task = task,
                    .origin = origin,
                    .time_s = NAN,
                    .duration_s = NAN,
                    .engine_score = NAN,
                    .engine_unbounded = NAN,
                    .engine_spread = NAN,
                    .record_score = NAN,
                    .label = NAN};
}

#define TEXTS_OF(c)                                                                                          \
    {                                                                                                        \
        &(c)->recording, &(c)->recipe, &(c)->item, &(c)->channel, &(c)->record, &(c)->label_source,          \
            &(c)->note, &(c)->detail                                                                         \
    }

TwCase *tw_case_copy(const TwCase *eeg_case)
{
    TwCase *copy = g_memdup2(eeg_case, sizeof *eeg_case);
    char **texts[] = TEXTS_OF(copy);
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        *texts[i] = g_strdup(*texts[i]);
    return copy;
}

void tw_case_free(TwCase *eeg_case)
{
    if (!eeg_case)
        return;
    char **texts[] = TEXTS_OF(eeg_case);
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(*texts[i]);
    g_free(eeg_case);
}

void tw_case_identify(TwCase *eeg_case)
{
    if (eeg_case->recipe && eeg_case->recipe[0] == TW_RECIPE_WITHHELD) {
        g_strlcpy(eeg_case->id, eeg_case->recipe + 1, TW_ID_SIZE);
        return;
    }
    /* To the millisecond, so that a time survives a trip through a spreadsheet. */
    long long time_ms = isfinite(eeg_case->time_s) ? llround(eeg_case->time_s * 1000) : -1;
    g_autofree char *channel = g_ascii_strdown(eeg_case->channel ? eeg_case->channel : "", -1);
    g_autofree char *item = g_utf8_casefold(eeg_case->item ? eeg_case->item : "", -1);
    g_autofree char *text = g_strdup_printf("%d\x1f%d\x1f%s\x1f%s\x1f%s\x1f%lld\x1f%s", eeg_case->task,
                                            eeg_case->origin, eeg_case->recording ? eeg_case->recording : "",
                                            eeg_case->recipe ? eeg_case->recipe : "", item, time_ms, channel);
    tw_id_from_text(eeg_case->id, text);
}

static char *write_terms(const TwCase *eeg_case)
{
    if (eeg_case->n_terms == 0)
        return NULL;
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < eeg_case->n_terms; i++) {
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        g_string_append_printf(text, "%s%s", i ? " " : "",
                               g_ascii_dtostr(number, sizeof number, eeg_case->terms[i]));
    }
    return g_string_free(text, FALSE);
}

static void read_terms(const char *text, TwCase *eeg_case)
{
    for (char *end; text && eeg_case->n_terms < TW_CASE_MAX_TERMS; text = end) {
        double term = g_ascii_strtod(text, &end);
        if (end == text)
            return;
        eeg_case->terms[eeg_case->n_terms++] = term;
    }
}

gboolean tw_study_put_case(TwStudy *study, TwCase *eeg_case, GError **error)
{
    tw_case_identify(eeg_case);
    g_autofree char *terms = write_terms(eeg_case);
    const TwCase *c = eeg_case;
    return tw_db_run(
        study, error,
        "INSERT INTO cases VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, coalesce(?10, ?4), ?11, ?12, ?13, ?14,"
        " ?15, ?16, ?17, ?18, ?19, ?20) ON CONFLICT DO UPDATE SET duration_s = coalesce(?9, duration_s),"
        " record = coalesce(?10, record), in_panel = max(?11, in_panel), terms = coalesce(?12, terms),"
        " engine_score = coalesce(?13, engine_score), engine_unbounded = coalesce(?14, engine_unbounded),"
        " engine_spread = coalesce(?15, engine_spread), record_score = coalesce(?16, record_score),"
        " label = coalesce(?17, label), label_source = coalesce(?18, label_source),"
        " note = coalesce(?19, note), detail = coalesce(?20, detail)",
        "siisssdsdsisdddddsss", c->id, c->task, c->origin, c->recording, c->recipe, c->item, c->time_s,
        c->channel, c->duration_s, c->record, c->in_panel != FALSE, terms, c->engine_score,
        c->engine_unbounded, c->engine_spread, c->record_score, c->label, c->label_source, c->note,
        c->detail);
}

static gpointer read_case(TwRow *row)
{
    TwCase *c = g_new0(TwCase, 1);
    tw_row_id(row, 0, c->id);
    c->task = sqlite3_column_int(row, 1);
    c->origin = sqlite3_column_int(row, 2);
    c->recording = tw_row_text(row, 3);
    c->recipe = tw_row_text(row, 4);
    c->item = tw_row_text(row, 5);
    c->time_s = tw_row_number(row, 6);
    c->channel = tw_row_text(row, 7);
    c->duration_s = tw_row_number(row, 8);
    c->record = tw_row_text(row, 9);
    c->in_panel = sqlite3_column_int(row, 10) != 0;
    read_terms((const char *)sqlite3_column_text(row, 11), c);
    c->engine_score = tw_row_number(row, 12);
    c->engine_unbounded = tw_row_number(row, 13);
    c->engine_spread = tw_row_number(row, 14);
    c->record_score = tw_row_number(row, 15);
    c->label = tw_row_number(row, 16);
    c->label_source = tw_row_text(row, 17);
    c->note = tw_row_text(row, 18);
    c->detail = tw_row_text(row, 19);
    return c;
}

TwCase *tw_study_get_case(TwStudy *study, const char *id, GError **error)
{
    g_autoptr(GPtrArray) found = tw_db_list(study, read_case, (GDestroyNotify)tw_case_free, error,
                                            "SELECT * FROM cases WHERE id = ?", "s", id);
    if (found && found->len == 0)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _("%s does not hold this case."), study->name);
    return found && found->len > 0 ? g_ptr_array_steal_index(found, 0) : NULL;
}

GPtrArray *tw_study_list_cases(TwStudy *study, TwTask task, GError **error)
{
    return tw_db_list(study, read_case, (GDestroyNotify)tw_case_free, error,
                      "SELECT * FROM cases WHERE ?1 IN (-1, task) ORDER BY record, time_s, channel, item, id",
                      "i", task);
}

GHashTable *tw_cases_by_id(const GPtrArray *cases)
{
    GHashTable *by_id = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < cases->len; i++)
        g_hash_table_insert(by_id, ((TwCase *)cases->pdata[i])->id, cases->pdata[i]);
    return by_id;
}

guint tw_study_count_cases(TwStudy *study, TwTask task)
{
    return (guint)tw_db_integer(study, "SELECT count(*) FROM cases WHERE ?1 IN (-1, task)", "i", task);
}

static gpointer read_model(TwRow *row)
{
    return tw_row_bytes(row, 0);
}

GBytes *tw_study_get_model(TwStudy *study, TwTask task)
{
    g_autoptr(GPtrArray) found = tw_db_list(study, read_model, (GDestroyNotify)g_bytes_unref, NULL,
                                            "SELECT content FROM models WHERE task = ?", "i", task);
    return found && found->len > 0 ? g_ptr_array_steal_index(found, 0) : NULL;
}

gboolean tw_study_set_model(TwStudy *study, TwTask task, GBytes *model, GError **error)
{
    return model ? tw_db_run(study, error, "REPLACE INTO models VALUES (?, ?)", "ib", task, model)
                 : tw_db_run(study, error, "DELETE FROM models WHERE task = ?", "i", task);
}
