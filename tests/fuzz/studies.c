#include "studies.h"

#include "study/exchange/export.h"
#include "study/exchange/merge.h"
#include "study/exchange/pack.h"
#include "study/panel/master-list.h"
#include "study/profile/trainee.h"
#include "study/scores/scores-study.h"
#include "study/store/recordings.h"
#include "study/teaching/training.h"

#include <glib/gstdio.h>
#include <sqlite3.h>
#include <unistd.h>

#define MOST_OPENED 3

/* These stand in for the C library's, since waiting for the disk would take most of each run. */
int fsync(int fd)
{
    return 0;
}

int fdatasync(int fildes)
{
    return 0;
}

static char *fresh_file(const char *name, GBytes *content)
{
    char *path = g_build_filename(g_get_tmp_dir(), name, NULL);
    g_unlink(path);
    g_assert_true(!content || g_file_set_contents_full(path, g_bytes_get_data(content, NULL),
                                                       (gssize)g_bytes_get_size(content),
                                                       G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return path;
}

static void apply_edit(sqlite3 *database, const char *line)
{
    g_auto(GStrv) cells = g_strsplit(line, "|", 32);
    if (!cells[0] || !cells[1] || cells[0][strspn(cells[0], "._" G_CSET_a_2_z)])
        return;
    g_autoptr(GString) sql = g_string_new(NULL);
    char *column = strchr(cells[0], '.');
    if (column) {
        *column++ = '\0';
        g_string_printf(sql, "UPDATE OR IGNORE %s SET %s = ?", cells[0], column);
    } else {
        g_string_printf(sql, "REPLACE INTO %s VALUES (?", cells[0]);
        for (guint i = 2; cells[i]; i++)
            g_string_append(sql, ", ?");
        g_string_append_c(sql, ')');
    }
    sqlite3_stmt *statement;
    if (sqlite3_prepare_v2(database, sql->str, -1, &statement, NULL) != SQLITE_OK)
        return;
    for (int i = 1; cells[i]; i++)
        sqlite3_bind_text(statement, i, *cells[i] ? cells[i] : NULL, -1, SQLITE_STATIC);
    sqlite3_step(statement);
    sqlite3_finalize(statement);
}

static TwStudy *open_input(GBytes *input, const char *name)
{
    gsize size;
    const char *data = g_bytes_get_data(input, &size);
    g_autofree char *edits = g_strndup(size ? data : "", size);
    if (g_str_has_prefix(edits, "SQLite")) {
        g_autofree char *path = fresh_file(name, input);
        return tw_study_open(path, NULL);
    }
    g_autoptr(GMappedFile) sample = g_mapped_file_new(g_getenv("FUZZ_SAMPLE"), FALSE, NULL);
    g_autoptr(GBytes) content = g_mapped_file_get_bytes(sample);
    g_autofree char *path = fresh_file(name, content);
    sqlite3 *database;
    g_assert_cmpint(sqlite3_open(path, &database), ==, SQLITE_OK);
    sqlite3_exec(database, "BEGIN", NULL, NULL, NULL);
    g_auto(GStrv) lines = g_strsplit(edits, "\n", -1);
    for (char **line = lines; *line; line++)
        apply_edit(database, *line);
    sqlite3_exec(database, "COMMIT", NULL, NULL, NULL);
    sqlite3_close(database);
    return tw_study_open(path, NULL);
}

static void open_cases(TwStudy *study)
{
    g_autoptr(TwEngine) engine = tw_engine_for_study(study, NULL);
    g_autoptr(GPtrArray) cases = tw_study_list_cases(study, TW_ANY_TASK, NULL);
    for (guint i = 0; engine && cases && i < MIN(cases->len, MOST_OPENED); i++) {
        const TwCase *eeg_case = cases->pdata[i];
        g_autoptr(TwShownCase) shown G_GNUC_UNUSED =
            eeg_case->task <= TW_TASK_IED ? tw_shown_case_open(study, engine, eeg_case, "A", NULL) : NULL;
    }
}

static void read_results(TwStudy *study)
{
    g_autoptr(GPtrArray) works G_GNUC_UNUSED = tw_panel_work(study, NULL);
    g_autoptr(GPtrArray) recordings G_GNUC_UNUSED = tw_study_list_recordings(study, NULL);
    for (TwScale scale = 0; scale < TW_N_SCALES; scale++) {
        g_autoptr(TwScores) scores G_GNUC_UNUSED = tw_scores_from_study(study, (TwTask)scale, NULL);
        g_autoptr(TwTrainee) trainee G_GNUC_UNUSED = tw_trainee_load(study, scale, "A", NULL);
    }
    g_autofree char *table = fresh_file("exported.csv", NULL);
    guint n_rows;
    tw_study_export_scores(study, table, TW_ANY_TASK, TRUE, &n_rows, NULL);
    tw_study_export_marks(study, table, &n_rows, NULL);
}

static void work_in(TwStudy *pack)
{
    g_autoptr(GPtrArray) due = tw_panel_assignments(pack, "A", NULL);
    if (due && due->len > 0)
        tw_panel_answer(pack, due->pdata[0], "A", 2, 1, NULL, NULL);
    g_autoptr(TwStoredSession) session = tw_training_find_unfinished(pack, "A", NULL);
    g_autoptr(TwTraining) training = session ? tw_training_resume(pack, session, NULL) : NULL;
    g_autoptr(TwShownCase) shown G_GNUC_UNUSED = training ? tw_training_next(training, NULL, NULL) : NULL;
}

void fuzz_pack(GBytes *input)
{
    g_autoptr(TwStudy) pack = open_input(input, "input" TW_PACK_EXTENSION);
    if (!pack)
        return;
    open_cases(pack);
    work_in(pack);
    read_results(pack);

    g_autofree char *path = fresh_file("merged" TW_STUDY_EXTENSION, NULL);
    g_autoptr(TwStudy) study = tw_study_create(path, NULL);
    const char *paths[] = {tw_study_path(pack), NULL};
    TwMergeSummary added;
    if (!tw_study_merge(study, paths, &added, NULL, NULL, NULL)) {
        g_assert_cmpuint(tw_study_count_cases(study, TW_ANY_TASK), ==, 0);
        return;
    }
    g_assert_true(tw_study_merge(study, paths, &added, NULL, NULL, NULL));
    g_assert_cmpuint(added.n_cases + added.n_raters + added.n_scores + added.n_marks, ==, 0);
    g_autoptr(TwStudy) again = tw_study_open(path, NULL);
    g_assert_nonnull(again);
    g_autoptr(GPtrArray) recordings = tw_study_list_recordings(again, NULL);
    for (guint i = 0; i < recordings->len; i++)
        g_assert_null(((TwKnownRecording *)recordings->pdata[i])->path);
}

void fuzz_study(GBytes *input)
{
    g_autoptr(TwStudy) study = open_input(input, "input" TW_STUDY_EXTENSION);
    if (!study)
        return;
    open_cases(study);
    read_results(study);
    TwMasterList list;
    tw_panel_enter_phase(study, TW_PHASE_SCORING, &list, NULL, NULL, NULL);
    g_autofree char *path = fresh_file("output" TW_PACK_EXTENSION, NULL);
    guint n_cases;
    if (tw_pack_write(study, path, &(TwPackOptions){TW_PURPOSE_PRACTICE, TW_ANY_TASK}, &n_cases, NULL,
                      NULL)) {
        g_autoptr(TwStudy) pack = tw_study_open(path, NULL);
        g_assert_nonnull(pack);
    }
}
