/* The window loses no score that it has acknowledged: when it is killed, when the disk fails it, or when
 * another window has the same study. Each window that is killed is this program, run again. */
#include "app/traces/trace-view.h"
#include "gui/driver.h"
#include "study/exchange/pack.h"
#include "study/panel/enrol.h"
#include "study/store/database.h"
#include "study/store/scores.h"
#include "support/faults.h"

#include <glib/gstdio.h>
#include <sys/wait.h>

#define THOROUGH_KILLS 200
#define CASES 4
#define TABLE_ITEMS 200
#define TABLE_SCORES (3 * TABLE_ITEMS)
#define LATEST_KILL_US 60000
#define NOBODY 65534

typedef enum { PANEL, TEST, IMPORT, MERGE, N_DEEDS } Deed;

static const char *const originals[N_DEEDS] = {"panel.twpack", "test.twpack", "own.tracewise",
                                               "own.tracewise"};
static const char *folder;
static TwFaults *faults;

static char *in_folder(const char *name)
{
    return g_build_filename(folder, name, NULL);
}

static char *working_copy(Deed deed)
{
    return in_folder(deed < IMPORT ? "work/copy.twpack" : "work/copy.tracewise");
}

static gboolean shows_traces(GtkWindow *window)
{
    GtkWidget *traces = gui_find_type(TW_TYPE_TRACE_VIEW);
    return traces && gtk_widget_is_ancestor(traces, GTK_WIDGET(window));
}

static void begin_scoring(const char *pack)
{
    GtkWindow *earlier = gui_window();
    gui_start(NULL);
    gui_wait_until(gui_window() != earlier && gtk_window_is_active(gui_window()));
    tw_workspace_set_rater(gui_workspace(), "Rater");
    g_assert_true(tw_workspace_open_study(gui_workspace(), pack, NULL));
    tw_workspace_show_view(gui_workspace(), "train");
    gui_click_text("Start");
    gui_wait_until(shows_traces(gui_window()));
    gui_settle();
}

/* The next case on screen is the acknowledgement. */
static void score_cases(const char *pack)
{
    begin_scoring(pack);
    for (int i = 1; i < CASES; i++) {
        g_autofree char *next = g_strdup_printf("%d of %d", i + 1, CASES);
        gui_key((char[]){(char)('0' + i), '\0'});
        gui_wait_until(gui_find_text(next));
        faults->acknowledged = i;
        gui_settle();
    }
}

static void collect(const char *study, Deed deed)
{
    g_autofree char *source = in_folder(deed == IMPORT ? "scores.csv" : "other.tracewise");
    gui_start(study);
    gui_click_text(deed == IMPORT ? "Import Scores…" : "Merge Packs…");
    gui_choose_file(source);
    if (deed == IMPORT)
        gui_click_text("IEDs");
    gui_wait_until(gui_find_text("New scores"));
    faults->acknowledged = TABLE_SCORES;
}

static void be_killed(Deed deed)
{
    g_autofree char *path = working_copy(deed);
    if (deed < IMPORT)
        score_cases(path);
    else
        collect(path, deed);
    kill(getpid(), SIGKILL);
}

static char *fresh_copy(Deed deed)
{
    g_autofree char *original = in_folder(originals[deed]), *work = in_folder("work"), *content = NULL;
    char *copy = working_copy(deed);
    gsize length;
    tw_test_remove(work);
    g_assert_true(g_mkdir(work, 0755) == 0 && g_file_get_contents(original, &content, &length, NULL) &&
                  g_file_set_contents(copy, content, (gssize)length, NULL));
    return copy;
}

static GPtrArray *scores_of_whole(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TwStudy) study = tw_study_open(path, &error);
    g_assert_no_error(error);
    g_autofree char *verdict = tw_db_text(study, "PRAGMA integrity_check", "");
    g_assert_cmpstr(verdict, ==, "ok");
    return tw_study_list_standing_scores(study, TW_ANY_TASK, NULL, NULL);
}

/* Returns whether the kill cut the work short. */
static gboolean kill_window(Deed deed, TwFaults plan)
{
    g_autofree char *path = fresh_copy(deed), *work = in_folder("work");
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "TMPDIR", work, TRUE);
    char *command[] = {"/proc/self/exe", "--be-killed", (char[]){(char)('0' + deed), '\0'}, (char *)folder,
                       NULL};
    int status;
    *faults = plan;
    g_assert_true(g_spawn_sync(NULL, command, environment, G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL, NULL,
                               &status, NULL));
    g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    faults->fatal_write = 0; /* undoing the journal writes too */

    g_autoptr(GPtrArray) scores = scores_of_whole(path);
    int count = (int)scores->len;
    if (deed >= IMPORT) {
        g_assert_true(count == faults->acknowledged || count == TABLE_SCORES);
        return count == 0;
    }
    g_assert_true(count == faults->acknowledged || count == faults->acknowledged + 1);
    for (int i = 0; i < count; i++)
        g_assert_cmpfloat(((TwScore *)scores->pdata[i])->value, ==, i + 1);
    return count < CASES - 1;
}

/* The short run takes a guess at how many writes there are; the thorough one counts them. */
static void test_kills(void)
{
    int writes[N_DEEDS] = {60, 60, 60, 60}, rounds = g_test_thorough() ? THOROUGH_KILLS : N_DEEDS,
        cut_short = 0;
    for (Deed deed = 0; g_test_thorough() && deed < N_DEEDS; deed++) {
        g_assert_false(kill_window(deed, (TwFaults){0}));
        writes[deed] = faults->writes;
    }
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < rounds; round++) {
        Deed deed = round % N_DEEDS;
        TwFaults plan = {(round + round / N_DEEDS) % 2 ? TW_FAULT_TORN_WRITE : TW_FAULT_LATE_KILL};
        plan.fatal_write = g_rand_int_range(random, 1, writes[deed] + 1);
        plan.delay_us = g_rand_int_range(random, 0, LATEST_KILL_US);
        cut_short += kill_window(deed, plan);
    }
    g_test_message("%d kills, of which %d cut the work short", rounds, cut_short);
    g_assert_cmpint(cut_short, >, 0);
    *faults = (TwFaults){0};
}

static void dismiss(const char *cause)
{
    gui_wait_until(gui_find_text(cause));
    gui_click_text("Close");
    gui_wait_until(!gui_find_text(cause));
    gui_settle();
}

static void test_failing_disk(void)
{
    g_autofree char *path = fresh_copy(PANEL), *work = in_folder("work");
    begin_scoring(path);
    *faults = (TwFaults){TW_FAULT_FULL_DISK, 3};
    gui_key("1");
    dismiss("the disk is full");
    *faults = (TwFaults){0};

    /* The superuser can write anywhere. */
    uid_t user = geteuid();
    g_assert_true(g_chmod(folder, 0755) == 0 && g_chmod(work, 0555) == 0 && (user || seteuid(NOBODY) == 0));
    gui_key("2");
    gui_wait_until(gui_find_text("This was not saved"));
    g_assert_true(seteuid(user) == 0 && g_chmod(work, 0755) == 0);
    dismiss("read-only");

    g_assert_nonnull(gui_find_text("1 of 4"));
    gui_key("3");
    gui_wait_until(gui_find_text("2 of 4"));
    gui_reset();
    g_autoptr(GPtrArray) scores = scores_of_whole(path);
    g_assert_cmpuint(scores->len, ==, 1);
    g_assert_cmpfloat(((TwScore *)scores->pdata[0])->value, ==, 3);
}

/* Both show the first case. The later score stands, and neither is lost. */
static void test_two_windows(void)
{
    g_autofree char *path = fresh_copy(PANEL);
    begin_scoring(path);
    GtkWindow *first = gui_window();
    begin_scoring(path);
    GtkWindow *second = gui_window();
    g_assert_true(second != first);
    gui_key("1");
    gui_wait_until(gui_find_text("2 of 4"));
    gtk_window_destroy(second);
    gui_wait_until(gtk_window_is_active(first));
    gui_key("4");
    gui_wait_until(gui_find_text("2 of 4"));
    g_autoptr(GPtrArray) all =
        tw_study_list_scores(tw_workspace_get_study(gui_workspace()), TW_ANY_TASK, NULL, NULL);
    g_assert_cmpuint(all->len, ==, 2);
    gui_reset();
    g_autoptr(GPtrArray) standing = scores_of_whole(path);
    g_assert_cmpfloat(((TwScore *)standing->pdata[0])->value, ==, 4);
}

static void test_damaged_study(void)
{
    g_autofree char *path = fresh_copy(MERGE);
    g_assert_cmpint(truncate(path, 30000), ==, 0);
    gui_start(path);
    dismiss("is damaged");
    GStatBuf status;
    g_assert_true(g_stat(path, &status) == 0 && status.st_size == 30000);
    gui_reset();
}

static void prepare(void)
{
    g_autofree char *cases = in_folder("cases.tracewise"), *own = in_folder("own.tracewise");
    g_autofree char *other = in_folder("other.tracewise");
    g_autoptr(TwStudy) study = tw_study_create(cases, NULL);
    guint count;
    g_assert_true(tw_study_enrol_simulated(study, TW_TASK_ORGANIZATION, CASES, 1, &count, NULL, NULL));
    for (Deed deed = PANEL; deed <= TEST; deed++) {
        g_autofree char *path = in_folder(originals[deed]);
        const TwPackOptions options = {deed == PANEL ? TW_PURPOSE_PANEL : TW_PURPOSE_TEST, TW_ANY_TASK};
        g_assert_true(tw_pack_write(study, path, &options, &count, NULL, NULL));
    }
    g_autoptr(GString) table = g_string_new("item,A,B,C\n");
    for (int i = 0; i < TABLE_ITEMS; i++)
        g_string_append_printf(table, "item %d,%d,%d,3\n", i, 1 + i % 5, 1 + i % 3);
    g_autofree char *scores = tw_test_write("scores.csv", table->str);
    tw_study_unref(tw_study_create(own, NULL));
    tw_study_unref(tw_study_create(other, NULL));
    g_assert_cmpint(tw_test_cli(NULL, NULL, "study", "import", other, scores, "--scale", "ied", NULL), ==, 0);
}

int main(int argc, char **argv)
{
    gboolean victim = argc == 4 && g_str_equal(argv[1], "--be-killed");
    gui_init(&argc, &argv);
    g_autofree char *scratch = tw_test_scratch("");
    folder = victim ? argv[3] : scratch;
    g_autofree char *notes = in_folder("faults");
    tw_faults_install(faults = tw_faults_map(notes));
    if (victim)
        be_killed((Deed)(argv[2][0] - '0'));
    prepare();
    g_test_add_func("/survival/kills", test_kills);
    g_test_add_func("/survival/failing-disk", test_failing_disk);
    g_test_add_func("/survival/two-windows", test_two_windows);
    g_test_add_func("/survival/damaged-study", test_damaged_study);
    return g_test_run();
}
