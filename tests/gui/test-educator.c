#include "app/traces/trace-view.h"
#include "gui/driver.h"
#include "recording/edf-writer.h"
#include "simulate/cases.h"
#include "simulate/simulate.h"
#include "stats/random.h"
#include "study/panel/protocol.h"
#include "study/scale.h"
#include "study/store/raters.h"

static TwStudy *study(void)
{
    return tw_workspace_get_study(gui_workspace());
}

static void press(const char *text)
{
    gui_click_text(text);
    gui_settle();
}

static void press_and_choose(const char *text, const char *path)
{
    gui_click_text(text);
    gui_choose_file(path);
    gui_settle();
}

static void key(const char *accelerator)
{
    gui_key(accelerator);
    gui_settle();
}

static void open_file(const char *path)
{
    gui_key("<Control>o");
    gui_choose_file(path);
    gui_settle();
}

static void choose(const char *id, guint position)
{
    gtk_drop_down_set_selected(GTK_DROP_DOWN(gui_find_id(id)), position);
}

static void new_study(const char *path)
{
    gui_reset();
    gui_start(NULL);
    key("<Alt>4");
    gui_screenshot("educator-empty");
    press_and_choose("New Study…", path);
    gui_wait_until(gui_find_text("No cases yet"));
}

static void begin_work(const char *pack, const char *rater)
{
    tw_workspace_set_rater(gui_workspace(), rater);
    open_file(pack);
    gui_screenshot("panel-start");
    press("Start");
    gui_wait_until(gui_find_type(TW_TYPE_TRACE_VIEW));
    gui_settle();
}

static void add_simulated_raters(guint count)
{
    g_autoptr(gsl_rng) random = tw_random_new(1, 0);
    g_autoptr(TwTransaction) transaction = tw_study_begin(study(), NULL);
    for (guint rater = 0; rater < count; rater++) {
        g_autofree char *name = g_strdup_printf("Simulated rater %02u", rater + 1);
        g_autoptr(GPtrArray) assignments = tw_panel_assignments(study(), name, NULL);
        for (guint i = 0; i < assignments->len; i++) {
            TwAssignment *assignment = assignments->pdata[i];
            double opinion = assignment->eeg_case->engine_unbounded + gsl_ran_gaussian(random, 0.46);
            g_assert_true(tw_panel_answer(study(), assignment, name,
                                          tw_scale_round(TW_SCALE_ORGANIZATION, opinion), 1, NULL, NULL));
        }
        g_assert_true(tw_study_set_expert(study(), name, rater < 5, NULL));
    }
    g_assert_true(tw_transaction_commit(transaction, NULL));
    tw_workspace_study_changed(gui_workspace());
    gui_settle();
}

static void test_organization_panel(void)
{
    g_autofree char *recordings = tw_test_shared("eeg/students");
    if (!recordings)
        return;
    g_autofree char *path = tw_test_scratch("Autumn & <class>.tracewise"),
                    *pack = tw_test_scratch("autumn.twpack");
    new_study(path);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(gui_find_id("count_spin")), 2);
    press_and_choose("Add Folder…", recordings);
    gui_wait_until(gui_find_text("36 segments"));
    gui_screenshot("educator-study");
    press("Cases");
    press("Leave Out");
    g_assert_nonnull(gui_find_text("In packs: 35 of 36"));
    key("n");
    gui_screenshot("educator-cases");
    key("p");
    key("Delete");
    g_assert_nonnull(gui_find_text("In packs: 36 of 36"));
    press("Study");
    choose("purpose_choice", 2);
    press_and_choose("Save Pack…", pack);

    begin_work(pack, "<b>First");
    gui_screenshot("panel-organization");
    key("3");
    key("2");
    key("p");
    key("4");
    gui_quit();
    gui_start(NULL);
    begin_work(pack, "<b>First");
    g_assert_nonnull(gui_find_text("3 of 36"));

    open_file(path);
    press_and_choose("Merge Packs…", pack);
    gui_wait_until(gui_find_text("2 of 36"));
    g_assert_cmpuint(gtk_drop_down_get_selected(GTK_DROP_DOWN(gui_find_id("purpose_choice"))), ==, 2);
    g_autoptr(GPtrArray) scores = tw_study_list_standing_scores(study(), TW_ANY_TASK, "<b>First", NULL);
    g_assert_cmpfloat(((TwScore *)scores->pdata[1])->value, ==, 4);
    g_autofree char *table = tw_test_write("more.csv", "item,Second\nq1,3\n");
    press_and_choose("Import Scores…", table);
    gui_screenshot("educator-import");
    press("Organization");
    gui_wait_until(gui_find_text("Second"));
    gui_screenshot("educator-2-raters");
    gui_click(gtk_grid_get_child_at(GTK_GRID(gui_find_id("work_grid")), 1, 1));
    g_autoptr(GPtrArray) raters = tw_study_list_raters(study(), NULL);
    g_assert_false(((TwRater *)raters->pdata[0])->expert);

    add_simulated_raters(28);
    gui_screenshot("educator-30-raters");
    g_autofree char *exported = tw_test_scratch("exported.csv");
    press("Export");
    press_and_choose("Scores…", exported);
    g_assert_nonnull(gui_find_text("1011 rows exported"));
    press("Results");
    gui_wait_until(gui_find_text("Simulated rater 01"));
    gui_screenshot("educator-results");
    press("Disputed");
    gui_screenshot("educator-disputed");
    press("Standard");
    gui_screenshot("educator-standard-empty");
    press("Build");
    gui_wait_until(gui_find_text("Error of the new standard"));
    gui_screenshot("educator-standard");
    press("Use This Standard");
    g_autoptr(GBytes) model = tw_study_get_model(study(), TW_TASK_ORGANIZATION);
    g_assert_nonnull(model);
    press("Use the Built-in Standard");
    g_assert_null(tw_study_get_model(study(), TW_TASK_ORGANIZATION));
}

static char *write_spikes(void)
{
    TwSimScene scene;
    g_assert_true(tw_sim_case("spike", 1, 20, &scene, NULL));
    g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
    char *path = tw_test_scratch("spikes.edf");
    g_assert_true(tw_edf_write(recording, path, NULL, NULL, NULL, NULL));
    return path;
}

static void point_on_traces(double time_s, double drag_s)
{
    GtkWidget *traces = gui_find_type(TW_TYPE_TRACE_VIEW);
    const TwPage *page = tw_trace_view_get_page(TW_TRACE_VIEW(traces));
    double x = tw_page_x(page, time_s), y = page->lines[tw_page_find_line(page, "F7-T3")].baseline;
    if (drag_s > 0)
        gui_drag(traces, x, y, tw_page_x(page, time_s + drag_s), y);
    else
        gui_click_at(traces, x, y);
    gui_settle();
}

/* Two raters take turns in one copy of the pack. */
static void mark_spikes(const char *pack)
{
    begin_work(pack, "A");
    point_on_traces(TW_SIM_CASE_FIRST_S - 0.1, 0.3);
    point_on_traces(2, 0);
    g_assert_nonnull(gui_find_text("2 marks"));
    gui_screenshot("panel-marking");
    key("Delete");
    g_assert_nonnull(gui_find_text("1 mark"));
    key("space");
    key("space");
    g_assert_nonnull(gui_find_text("All Done"));
    gui_screenshot("panel-done");

    press("End Session");
    begin_work(pack, "B");
    g_assert_nonnull(gui_find_text("0 marks"));
    key("<Control>Down");
    key("<Control>Down");
    key("<Shift>Right");
    key("Return");
    g_assert_nonnull(gui_find_text("1 mark"));
    press("Next Page");
    press("Finish Stretch");
}

static void test_ied_panel(void)
{
    g_autofree char *path = tw_test_scratch("spikes.tracewise"), *recording = write_spikes();
    g_autofree char *marking = tw_test_scratch("1.twpack"), *scoring = tw_test_scratch("2.twpack");
    g_autofree char *folder = tw_test_scratch("ties"), *ties = tw_test_scratch("ties/tie-breaks-a.twpack");
    new_study(path);
    choose("kind_choice", 2);
    press_and_choose("Add Files…", recording);
    gui_wait_until(gui_find_text("Phase 1 of 3"));
    press_and_choose("Save Pack…", marking);
    mark_spikes(marking);

    open_file(path);
    press_and_choose("Merge Packs…", marking);
    gui_screenshot("educator-marked");
    press("Cases");
    gui_screenshot("educator-marks");
    press("Study");
    press("Go On to Scoring");
    gui_wait_until(gui_find_text("1 stretch · 1 event"));
    press_and_choose("Save Pack…", scoring);
    begin_work(scoring, "A");
    gui_screenshot("panel-scoring");
    key("2");

    open_file(path);
    press_and_choose("Merge Packs…", scoring);
    press("Go On to Tie-Breaks");
    gui_screenshot("educator-phases");
    press_and_choose("Save Tie-Break Packs…", folder);
    begin_work(ties, "A");
    g_assert_nonnull(gui_find_text("A second look"));
    gui_screenshot("panel-tie-break");
    key("5");
    open_file(path);
    press_and_choose("Merge Packs…", ties);
    g_autoptr(GPtrArray) scores = tw_study_list_standing_scores(study(), TW_TASK_IED, NULL, NULL);
    g_assert_cmpuint(scores->len, ==, 1);
    g_assert_cmpfloat(((TwScore *)scores->pdata[0])->value, ==, 5);
}

int main(int argc, char **argv)
{
    gui_init(&argc, &argv);
    g_test_add_func("/educator/organization-panel", test_organization_panel);
    g_test_add_func("/educator/ied-panel", test_ied_panel);
    return g_test_run();
}
