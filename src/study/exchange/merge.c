#include "study/exchange/merge.h"

#include "formats/file.h"
#include "runtime/warnings.h"
#include "study/store/database.h"
#include "study/store/joins.h"
#include "study/store/limits.h"
#include "study/store/scores.h"

#include <glib/gi18n.h>

#define INSERT_CASE "INSERT INTO cases VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"

/* A study's own pack knows nothing new about the study's cases, and could only alter their answers. */
static const char keep_case[] = INSERT_CASE " ON CONFLICT DO NOTHING";
static const char complete_case[] = INSERT_CASE
    " ON CONFLICT DO UPDATE SET recipe = iif(recipe GLOB '#*', ?5, recipe),"
    " duration_s = coalesce(duration_s, ?9), in_panel = max(in_panel, ?11), terms = coalesce(terms, ?12),"
    " engine_score = coalesce(engine_score, ?13), engine_unbounded = coalesce(engine_unbounded, ?14),"
    " engine_spread = coalesce(engine_spread, ?15), record_score = coalesce(record_score, ?16),"
    " label = coalesce(label, ?17), label_source = coalesce(label_source, ?18), note = coalesce(note, ?19),"
    " detail = coalesce(detail, ?20)";

/* Each rule gives the same result in any order: a union, a minimum, or the later of two versions. */
static const struct {
    const char *select, *insert;
} rules[] = {
    {"SELECT digest, name, duration_s FROM recordings",
     "INSERT INTO recordings (digest, name, duration_s) VALUES (?, ?, ?) ON CONFLICT DO UPDATE"
     " SET name = coalesce(min(name, ?2), name, ?2), duration_s = max(duration_s, ?3) WHERE path IS NULL"},
    {"SELECT key, name FROM raters", "INSERT INTO raters (key, name) SELECT ?1, ?2 WHERE ?1 = " TW_JOINED_KEY(
                                         "?1") " ON CONFLICT DO UPDATE SET name = ?2 WHERE ?2 < name"},
    {"SELECT DISTINCT rater FROM scores WHERE phase > 0",
     "UPDATE raters SET expert = 1 WHERE key = " TW_JOINED_KEY(
         "?1") " AND NOT EXISTS (SELECT 1 FROM scores WHERE rater = raters.key AND phase > 0)"},
    /* A score never changes, so another value under the same id fails the NOT NULL constraint. */
    {"SELECT * FROM scores",
     "INSERT INTO scores VALUES (?1, ?2, ?3, " TW_JOINED_KEY(
         "?4") ", ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12)"
               " ON CONFLICT DO UPDATE"
               " SET time_us = iif((case_id, rater, value) IS (?2, excluded.rater, ?6), ?8, NULL)"
               " WHERE ?8 < time_us OR (case_id, rater, value) IS NOT (?2, excluded.rater, ?6)"},
    {"SELECT * FROM sessions", "INSERT INTO sessions VALUES (?1, " TW_JOINED_KEY(
                                   "?2") ", ?3, ?4, ?5, ?6, ?7, ?8)"
                                         " ON CONFLICT DO UPDATE"
                                         " SET finished = ?6, state = ?7, written_us = ?8"
                                         " WHERE (?8, ?6, quote(?7)) > (written_us, finished, quote(state))"},
    {"SELECT * FROM marks",
     "INSERT INTO marks VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, " TW_JOINED_KEY(
         "?9") ", ?10, ?11)"
               " ON CONFLICT DO UPDATE SET kind = ?3,"
               " onset_s = ?4, duration_s = ?5, channel = ?6, text = ?7, score = ?8, removed = ?10, written_us = ?11"
               " WHERE (?11, ?10, ?3, ?4, ?5, quote(?6), quote(?7), ?8)"
               " > (written_us, removed, kind, onset_s, duration_s, quote(channel), quote(text), score)"},
    {"SELECT * FROM markers",
     "INSERT INTO markers VALUES (?1, " TW_JOINED_KEY("?2") ") ON CONFLICT DO NOTHING"},
};

/* Only for cases that the study cannot open by itself. */
static gboolean merge_excerpts(TwStudy *study, TwStudy *source, GError **error)
{
    if (!tw_db_copy(
            study,
            "INSERT INTO case_excerpts SELECT ?1, ?2, ?3 FROM cases c"
            " LEFT JOIN recordings r ON r.digest = c.recording WHERE c.id = ?1"
            " AND (coalesce(recipe GLOB '#*', 0) OR origin <> 1 AND path IS NULL) ON CONFLICT DO NOTHING",
            source, "SELECT * FROM case_excerpts", error))
        return FALSE;
    return !tw_db_integer(
               study, "SELECT 1 FROM case_excerpts WHERE excerpt NOT IN (SELECT id FROM excerpts) LIMIT 1",
               "") ||
           tw_db_copy(study,
                      "INSERT INTO excerpts SELECT ?1, ?2, ?3, ?4, ?5"
                      " WHERE EXISTS (SELECT 1 FROM case_excerpts WHERE excerpt = ?1) ON CONFLICT DO NOTHING",
                      source, "SELECT * FROM excerpts", error);
}

static gboolean check_source(TwStudy *source, GError **error)
{
    g_autofree char *orphan = tw_db_text(source, "PRAGMA foreign_key_check", "");
    return orphan ? tw_db_damaged(source, error) : tw_study_check_scores(source, error);
}

static gboolean merge_one(TwStudy *study, const char *path, GPtrArray *warnings, GError **error)
{
    if (tw_file_is_same(path, study->path))
        return TRUE;
    g_autoptr(TwStudy) source = tw_study_open(path, error);
    if (!source || !check_source(source, error))
        return FALSE;
    g_autofree char *id = tw_study_get_fact(study, "study");
    g_autofree char *source_id = tw_study_get_fact(source, "study");
    gboolean own_pack = source->purpose != TW_PURPOSE_OWN && g_strcmp0(id, source_id) == 0;
    if (source->purpose != TW_PURPOSE_OWN && !own_pack)
        tw_warn(warnings, _("%s was handed out from another study, so its cases were added too."),
                source->name);
    if (!tw_db_integer(source, "SELECT EXISTS (SELECT 1 FROM scores) OR EXISTS (SELECT 1 FROM marks)", ""))
        tw_warn(warnings, _("%s holds no scores or marks."), source->name);

    g_autoptr(GError) failure = NULL;
    gboolean merged =
        (source->purpose != TW_PURPOSE_OWN || tw_study_copy_joins(study, source, &failure)) &&
        tw_db_copy(study, own_pack ? keep_case : complete_case, source, "SELECT * FROM cases", &failure);
    for (gsize i = 0; merged && i < G_N_ELEMENTS(rules); i++)
        merged = tw_db_copy(study, rules[i].insert, source, rules[i].select, &failure);
    if (merged && merge_excerpts(study, source, &failure) && tw_study_check_scores(study, &failure))
        return TRUE;
    if (g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_INVALID_DATA))
        return tw_refuse(error, _("%s contradicts what the study holds: it was altered or is damaged."),
                         source->name);
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

static gboolean add_folder(GPtrArray *files, const char *folder, GError **error)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, error);
    if (!listing)
        return FALSE;
    guint before = files->len;
    /* Hidden files are the resource forks that macOS leaves on shared drives. */
    for (const char *name; (name = g_dir_read_name(listing));)
        if (name[0] != '.' && tw_file_has_extension(name, TW_PACK_EXTENSION))
            g_ptr_array_add(files, g_build_filename(folder, name, NULL));
    return files->len > before || tw_refuse(error, _("%s holds no packs."), folder);
}

static TwMergeSummary take_stock(TwStudy *study)
{
    return (TwMergeSummary){tw_study_count_cases(study, TW_ANY_TASK),
                            (guint)tw_db_integer(study, "SELECT count(*) FROM raters", ""),
                            (guint)tw_db_integer(study, "SELECT count(*) FROM scores", ""),
                            (guint)tw_db_integer(study, "SELECT count(*) FROM marks WHERE NOT removed", "")};
}

gboolean tw_study_merge(TwStudy *study, const char *const *paths, TwMergeSummary *summary,
                        GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    for (; *paths; paths++)
        if (!g_file_test(*paths, G_FILE_TEST_IS_DIR))
            g_ptr_array_add(files, g_strdup(*paths));
        else if (!add_folder(files, *paths, error))
            return FALSE;
    g_autoptr(TwTransaction) transaction =
        tw_study_check_own(study, error) ? tw_study_begin(study, error) : NULL;
    if (!transaction || !tw_db_script(study, "PRAGMA defer_foreign_keys = ON", error))
        return FALSE;
    TwMergeSummary before = take_stock(study);
    for (guint i = 0; i < files->len; i++)
        if (!tw_progress_step(progress, (double)i / files->len, error) ||
            !merge_one(study, files->pdata[i], warnings, error))
            return FALSE;
    TwMergeSummary after = take_stock(study);
    *summary = (TwMergeSummary){after.n_cases - before.n_cases, after.n_raters - before.n_raters,
                                after.n_scores - before.n_scores,
                                MAX(after.n_marks, before.n_marks) - before.n_marks};
    return tw_study_check_room(study, error) && tw_transaction_commit(transaction, error);
}
