/* Nothing that was acknowledged is lost, and nothing is half done, however a writer ends. */
#include "study/exchange/import.h"
#include "study/store/database.h"
#include "study/store/scores.h"
#include "study/study-fixtures.h"
#include "support/faults.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <sys/wait.h>

#define KILLS 200
#define TABLE_ITEMS 60
#define TABLE_SCORES (3 * TABLE_ITEMS)
#define SESSION_SCORES 6
#define NOBODY 65534

typedef enum { SCORING, IMPORTING, MERGING, N_DEEDS } Deed;

static char *seed_path, *table_path, *source_path, *study_path;

static GPtrArray *answers; /* ITEM=SCORE, for the cases that the study begins with */
static TwFaults *shared;

static gboolean score_session(TwStudy *study, GError **error)
{
    g_autofree char *rater = g_strdup_printf("Rater %d", getpid());
    for (int i = 0; i < SESSION_SCORES; i++) {
        char item[] = {(char)('a' + i), '\0'};
        TwCase eeg_case = tw_case_blank(TW_TASK_IED, TW_ORIGIN_ITEM);
        eeg_case.item = item;
        TwScore score = {.rater = rater, .value = 1 + i % 5};
        if (!tw_study_put_case(study, &eeg_case, error))
            return FALSE;
        g_strlcpy(score.case_id, eeg_case.id, TW_ID_SIZE);
        if (!tw_study_add_score(study, &score, error))
            return FALSE;
        g_atomic_int_inc(&shared->acknowledged);
    }
    return TRUE;
}

static gboolean perform(Deed deed, GError **error)
{
    g_autoptr(TwStudy) study = tw_study_open(study_path, error);
    if (!study || deed == SCORING)
        return study && score_session(study, error);
    TwImportSummary imported;
    TwMergeSummary merged;
    if (deed == IMPORTING
            ? !tw_study_import_scores(study, table_path, &(TwImportOptions){TW_SCALE_IED}, &imported, NULL,
                                      NULL, error)
            : !tw_study_merge(study, (const char *[]){source_path, NULL}, &merged, NULL, NULL, error))
        return FALSE;
    shared->acknowledged = TABLE_SCORES;
    return TRUE;
}

static pid_t start(Deed deed, gboolean unprivileged)
{
    pid_t child = fork();
    g_assert_cmpint(child, >=, 0);
    if (child > 0)
        return child;
    tw_faults_install(shared);
    GError *error = NULL;
    if (unprivileged && geteuid() == 0 && setuid(NOBODY) != 0)
        _exit(2);
    if (!perform(deed, &error))
        g_strlcpy(shared->message, error->message, sizeof shared->message);
    _exit(error != NULL);
}

static int finish(pid_t child)
{
    int status;
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    return WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
}

static void reset(int fatal_write, gboolean disk_fills)
{
    g_autofree char *journal = g_strconcat(study_path, "-journal", NULL);
    g_unlink(journal);
    fixture_copy_file(seed_path, study_path);
    *shared = (TwFaults){disk_fills ? TW_FAULT_FULL_DISK : TW_FAULT_TORN_WRITE, fatal_write};
}

/* Checks the whole file, and returns how many scores it has beside the one that it began with. */
static int count_new_scores(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TwStudy) study = tw_study_open(study_path, &error);
    g_assert_no_error(error);
    g_autofree char *verdict = tw_db_text(study, "PRAGMA integrity_check", "");
    g_assert_cmpstr(verdict, ==, "ok");
    g_assert_cmpint(tw_db_integer(study, "SELECT value FROM scores WHERE rater = 'earlier'", ""), ==, 4);
    return (int)tw_db_integer(study, "SELECT count(*) - 1 FROM scores", "");
}

static void interrupt_writes(int rounds, gboolean disk_fills)
{
    int writes[N_DEEDS], cut_short = 0;
    for (Deed deed = 0; deed < N_DEEDS; deed++) {
        reset(G_MAXINT, FALSE);
        g_assert_cmpint(finish(start(deed, FALSE)), ==, 0);
        g_assert_cmpint(count_new_scores(), ==, deed == SCORING ? SESSION_SCORES : TABLE_SCORES);
        writes[deed] = shared->writes;
    }
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < rounds; round++) {
        Deed deed = round % N_DEEDS;
        /* Random ids make the number of writes vary a little, so the last few may never come. */
        reset(g_rand_int_range(random, 1, writes[deed] + 1), disk_fills);
        int status = finish(start(deed, FALSE));
        g_assert_cmpint(status, ==, shared->writes < shared->fatal_write ? 0 : disk_fills ? 1 : -SIGKILL);
        if (status == 1)
            tw_assert_contains(shared->message, "the disk is full");
        g_assert_cmpint(count_new_scores(), ==, shared->acknowledged);
        cut_short += status != 0;
    }
    if (!disk_fills)
        g_test_message("%d kills, of which %d cut the work short", rounds, cut_short);
    g_assert_cmpint(cut_short, >, rounds / 2);
}

static void test_kills_within_writes(void)
{
    interrupt_writes(g_test_thorough() ? KILLS : 30, FALSE);
}

static void test_full_disk(void)
{
    interrupt_writes(15, TRUE);
}

/* `output` may be NULL. */
static GPid start_command(Deed deed, int *output)
{
    g_autofree char *program = tw_test_cli_path();
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, program, "study", NULL);
    if (deed == SCORING) {
        g_strv_builder_add_many(builder, "score", study_path, "Rater", NULL);
        g_strv_builder_addv(builder, (const char **)answers->pdata);
    } else if (deed == IMPORTING) {
        g_strv_builder_add_many(builder, "import", study_path, table_path, "--scale", "ied", NULL);
    } else {
        g_strv_builder_add_many(builder, "merge", study_path, source_path, NULL);
    }
    g_auto(GStrv) command = g_strv_builder_end(builder);
    GSpawnFlags flags = G_SPAWN_DO_NOT_REAP_CHILD | (output ? 0 : G_SPAWN_STDOUT_TO_DEV_NULL);
    GPid child;
    g_assert_true(
        g_spawn_async_with_pipes(NULL, command, NULL, flags, NULL, NULL, &child, NULL, output, NULL, NULL));
    return child;
}

/* Kills it `delay_us` after the journal appears, which is when the writing starts, or lets it end if that is
 * negative. Returns the time from then to its end, and notes what it printed. */
static gint64 run_command(Deed deed, gint64 delay_us)
{
    g_autofree char *journal = g_strconcat(study_path, "-journal", NULL);
    reset(0, FALSE);
    int output;
    GPid child = start_command(deed, &output);
    siginfo_t ended = {0};
    while (!g_file_test(journal, G_FILE_TEST_EXISTS) &&
           waitid(P_PID, child, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && !ended.si_pid)
        g_usleep(200);
    gint64 start_us = g_get_monotonic_time();
    if (delay_us >= 0) {
        g_usleep(delay_us);
        kill(child, SIGKILL);
    }
    int status = finish(child);
    g_assert_true(status == 0 || status == -SIGKILL);
    for (char letter; read(output, &letter, 1) == 1;)
        shared->acknowledged += letter != '\n' ? 0 : deed == SCORING ? 1 : TABLE_SCORES;
    close(output);
    return g_get_monotonic_time() - start_us;
}

static void test_killed_commands(void)
{
    gint64 lasts_us[N_DEEDS];
    for (Deed deed = 0; deed < N_DEEDS; deed++) {
        lasts_us[deed] = run_command(deed, -1);
        g_assert_cmpint(shared->acknowledged, ==, deed == SCORING ? SESSION_SCORES : TABLE_SCORES);
    }
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    int rounds = g_test_thorough() ? KILLS : 12, cut_short = 0;
    for (int round = 0; round < rounds; round++) {
        Deed deed = round % N_DEEDS;
        run_command(deed, (gint64)(g_rand_double(random) * (double)lasts_us[deed]));
        int count = count_new_scores();
        g_assert_true(count == shared->acknowledged ||
                      count == (deed == SCORING ? shared->acknowledged + 1 : TABLE_SCORES));
        cut_short += count < (deed == SCORING ? SESSION_SCORES : TABLE_SCORES);
    }
    g_test_message("%d kills, of which %d cut the work short", rounds, cut_short);
}

static void test_read_only_folder(void)
{
    reset(G_MAXINT, FALSE);
    g_autofree char *folder = g_path_get_dirname(study_path);
    g_autofree char *scratch = g_path_get_dirname(folder);
    g_assert_true(g_chmod(scratch, 0755) == 0 && g_chmod(folder, 0555) == 0);
    int status = finish(start(SCORING, TRUE));
    g_assert_cmpint(count_new_scores(), ==, 0);
    g_assert_cmpint(g_chmod(folder, 0755), ==, 0);
    g_assert_cmpint(status, ==, 1);
    tw_assert_contains(shared->message, "read-only");
}

static void test_several_programs(void)
{
    reset(G_MAXINT, FALSE);
    pid_t children[] = {start(SCORING, FALSE), start(SCORING, FALSE), start(SCORING, FALSE),
                        start_command(IMPORTING, NULL), start_command(MERGING, NULL)};
    for (gsize i = 0; i < G_N_ELEMENTS(children); i++)
        g_assert_cmpint(finish(children[i]), ==, 0);
    g_assert_cmpint(count_new_scores(), ==, 3 * SESSION_SCORES + TABLE_SCORES);
}

static void test_deleted_while_open(void)
{
    reset(0, FALSE);
    g_autoptr(TwStudy) study = tw_study_open(study_path, NULL);
    g_assert_cmpint(g_unlink(study_path), ==, 0);
    g_autoptr(GError) error = NULL;
    g_assert_false(score_session(study, &error));
    tw_assert_contains(error->message, "moved or deleted");
}

static void prepare(void)
{
    g_autofree char *notes = tw_test_scratch("faults");
    shared = tw_faults_map(notes);
    g_autoptr(GString) table = g_string_new("item,A,B,C\n");
    for (int i = 0; i < TABLE_ITEMS; i++)
        g_string_append_printf(table, "item %d,%d,%d,3\n", i, 1 + i % 5, 1 + i % 3);
    table_path = tw_test_write("scores.csv", table->str);
    g_autoptr(TwStudy) source = fixture_new_study("source.tracewise");
    TwImportSummary imported;
    g_assert_true(tw_study_import_scores(source, table_path, &(TwImportOptions){TW_SCALE_IED}, &imported,
                                         NULL, NULL, NULL));
    source_path = g_strdup(tw_study_path(source));

    g_autoptr(TwStudy) seed = fixture_new_study("seed.tracewise");
    TwCase eeg_case = tw_case_blank(TW_TASK_IED, TW_ORIGIN_ITEM);
    g_assert_true(tw_study_put_case(seed, &eeg_case, NULL));
    fixture_score(seed, &eeg_case, "Earlier", 4);
    answers = g_ptr_array_new_null_terminated(SESSION_SCORES, g_free, TRUE);
    for (int i = 0; i < SESSION_SCORES; i++) {
        eeg_case = tw_case_blank(TW_TASK_IED, TW_ORIGIN_REAL);
        eeg_case.time_s = i;
        eeg_case.in_panel = TRUE;
        g_assert_true(tw_study_put_case(seed, &eeg_case, NULL));
        g_ptr_array_add(answers, g_strdup_printf("%s=%d", eeg_case.id, 1 + i % 5));
    }
    seed_path = g_strdup(tw_study_path(seed));
    g_autofree char *folder = tw_test_scratch("folder");
    g_assert_cmpint(g_mkdir(folder, 0755), ==, 0);
    study_path = g_build_filename(folder, "study.tracewise", NULL);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    prepare();
    g_test_add_func("/durability/kills-within-writes", test_kills_within_writes);
    g_test_add_func("/durability/killed-commands", test_killed_commands);
    g_test_add_func("/durability/full-disk", test_full_disk);
    g_test_add_func("/durability/read-only-folder", test_read_only_folder);
    g_test_add_func("/durability/several-programs", test_several_programs);
    g_test_add_func("/durability/deleted-while-open", test_deleted_while_open);
    return g_test_run();
}
