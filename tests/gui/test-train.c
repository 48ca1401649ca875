#include "app/traces/trace-view.h"
#include "gui/trainee.h"
#include "recording/edf-writer.h"
#include "simulate/people.h"
#include "simulate/simulate.h"
#include "study/scale.h"
#include "study/store/recordings.h"

/* How the view reads and looks while a case is unscored. It must be the same for every case. */
typedef struct {
    char *text, *side;
} Unscored;

static void unscored_clear(Unscored *seen)
{
    g_free(seen->text);
    g_free(seen->side);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Unscored, unscored_clear)

static void assert_same(char **before, char *now)
{
    if (*before)
        g_assert_cmpstr(now, ==, *before);
    g_free(*before);
    *before = now;
}

static void assert_gives_nothing_away(Unscored *seen, gboolean compare_pixels)
{
    static const char *const telling[] = {"Standard",   "standard", ".edf",  "secret",
                                          "Simulated:", "Planted",  "Source"};
    g_autofree char *text = trainee_read_view();
    tw_assert_contains(text, "accessible: EEG traces");
    for (guint i = 0; i < G_N_ELEMENTS(telling); i++) {
        g_autoptr(GString) rest = g_string_new(text);
        g_string_replace(rest, "accessible: Your score and the standard on the scale\n", "", 0);
        g_assert_null(strstr(rest->str, telling[i]));
    }
    g_autoptr(GRegex) counter = g_regex_new("Case \\d+ of", 0, 0, NULL);
    assert_same(&seen->text, g_regex_replace_literal(counter, text, -1, 0, "Case of", 0, NULL));
    if (compare_pixels)
        assert_same(&seen->side, trainee_look_at(gtk_widget_get_parent(gui_find_id("question"))));
}

static void press_score(int score)
{
    gui_key((char[]){(char)('0' + score), '\0'});
}

/* The end of the scale that is furthest from the standard of the case in hand. */
static int wrong_score(TwScale scale)
{
    g_autoptr(TwCase) eeg_case = trainee_current_case();
    int n_points = (int)tw_scale_info(scale)->n_points;
    return eeg_case->engine_score > (1 + n_points) / 2.0 ? 1 : n_points;
}

static int right_score(TwScale scale)
{
    g_autoptr(TwCase) eeg_case = trainee_current_case();
    return tw_scale_round(scale, eeg_case->engine_score);
}

static void start_fresh(const char *name)
{
    gui_reset();
    gui_start(NULL);
    gui_key("<Alt>2");
    gui_type(name);
}

static void test_practice(void)
{
    g_auto(Unscored) seen = {0};
    gui_reset();
    gui_start(NULL);
    gui_click_text("Start training");
    trainee_wait_for_case(1);
    assert_gives_nothing_away(&seen, TRUE);
    gui_screenshot("train-asking");
    g_autofree char *bare = trainee_look_at(gui_find_id("whole_view"));
    gui_key("space");
    gui_key("5");
    g_assert_nonnull(gui_find_id("question"));

    int score = right_score(TW_SCALE_ORGANIZATION);
    gui_click_text(tw_scale_word(TW_SCALE_ORGANIZATION, score));
    gui_wait_until(gui_find_text("You agree"));
    g_assert_nonnull(gui_find_text("Source: the published function"));
    g_assert_nonnull(gui_find_text("Simulated EEG."));
    g_autofree char *spoken = trainee_read_view();
    g_autofree char *drawn_on = trainee_look_at(gui_find_id("whole_view"));
    tw_assert_contains(spoken, "accessible: Slow activity: ");
    g_assert_cmpstr(bare, !=, drawn_on);
    gui_screenshot("train-agreeing");
    press_score(score % 4 + 1);
    g_autoptr(GPtrArray) scores = trainee_scores(TW_TASK_ORGANIZATION, NULL);
    g_assert_cmpuint(scores->len, ==, 1);
    g_assert_cmpfloat(((TwScore *)scores->pdata[0])->value, ==, score);

    gui_key("space");
    trainee_wait_for_case(2);
    assert_gives_nothing_away(&seen, TRUE);
    press_score(wrong_score(TW_SCALE_ORGANIZATION));
    gui_wait_until(gui_find_id("other_view"));
    g_assert_nonnull(gui_find_text("Look again"));
    gui_screenshot("train-comparing");
    gui_key("l");
    gui_wait_until(!gtk_window_is_active(gui_window()));
    gui_key("Escape");
    gui_wait_until(gtk_window_is_active(gui_window()));
    gui_key("space");
    trainee_wait_for_case(3);
    assert_gives_nothing_away(&seen, TRUE);

    g_autoptr(TwCase) left_at = trainee_current_case();
    gui_quit();
    gui_start(NULL);
    gui_key("<Control>t");
    trainee_wait_for_case(3);
    gui_key("2");
    g_autoptr(GPtrArray) later = trainee_scores(TW_TASK_ORGANIZATION, NULL);
    g_assert_cmpstr(((TwScore *)later->pdata[2])->case_id, ==, left_at->id);
}

static void test_test(void)
{
    g_auto(Unscored) seen = {0};
    start_fresh("Trainee A");
    gui_key("<Alt>i");
    gui_key("<Alt>t");
    gui_screenshot("train-start");
    gui_key("<Alt>s");
    for (guint number = 1; number <= 20; number++) {
        trainee_wait_for_case(number);
        if (number > 1)
            assert_gives_nothing_away(&seen, number % 6 == 3);
        press_score((int)number % 5 + 1);
        if (number == 1) {
            trainee_wait_for_case(2);
            gui_screenshot("train-test");
            gui_key("BackSpace");
            trainee_wait_for_case(1);
            gui_key("5");
        }
    }
    gui_wait_until(gui_find_text("Test Complete") && gui_find_text("From your latest"));
    gui_screenshot("train-results");
    g_autoptr(GPtrArray) scores = trainee_scores(TW_TASK_IED, "trainee a");
    g_assert_cmpuint(scores->len, ==, 21);
    g_assert_cmpint(((TwScore *)scores->pdata[1])->kind, ==, TW_SCORE_CORRECTION);
    for (guint i = 0; i < scores->len; i++)
        g_assert_false(((TwScore *)scores->pdata[i])->standard_seen);

    gui_click_text("You 5, standard");
    gui_wait_until(gui_find_text("Simulated: "));
    gui_screenshot("train-case-window");
    gui_key("Escape");
    gui_wait_until(!gui_find_text("Simulated: "));
}

static char *write_folder(void)
{
    char *folder = tw_test_scratch("ward");
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    TwSimScene scene = tw_sim_person_of_grade(3.5, 4, 40);
    g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
    g_autoptr(GArray) notes = tw_annotations_new();
    tw_annotations_add(notes, 12, 0, "secret note");
    g_autofree char *path = g_build_filename(folder, "secret <name>.edf", NULL);
    g_assert_true(tw_edf_write(recording, path, &(TwEdfOptions){.more = notes}, NULL, NULL, NULL));
    g_free(tw_test_write("ward/broken.edf", "not EEG"));
    g_free(tw_test_write("ward/labels.csv", "file,label\nsecret <name>.edf,secret <b>label\n"));
    return folder;
}

static void find_a_planted_wave(void)
{
    gui_click_text("IEDs");
    gui_click_text("Also plant");
    gui_click_text("Start");
    for (guint number = 1;; number++) {
        g_auto(Unscored) seen = {0};
        trainee_wait_for_case(number);
        assert_gives_nothing_away(&seen, FALSE);
        g_autoptr(TwCase) eeg_case = trainee_current_case();
        press_score(tw_scale_round(TW_SCALE_IED, eeg_case->engine_score));
        g_assert_cmpint(gui_find_text("Planted in real EEG") != NULL, ==,
                        eeg_case->origin == TW_ORIGIN_PLANTED);
        if (eeg_case->origin == TW_ORIGIN_PLANTED)
            break;
        gui_key("space");
    }
    gui_screenshot("train-planted");
    gui_key("Escape");
}

static void test_own_recordings(void)
{
    g_autofree char *folder = write_folder();
    start_fresh("Trainee A");
    gui_click_text("Add a Folder");
    gui_choose_file(folder);
    gui_wait_until(gui_find_text("Read 1 recording."));
    g_assert_nonnull(gui_find_text("broken.edf"));
    gui_screenshot("train-added");
    find_a_planted_wave();
    gui_click_text("Five Segments");
    gui_click_text("Start");
    for (guint number = 1; number <= 5; number++) {
        g_auto(Unscored) seen = {0};
        trainee_wait_for_case(number);
        assert_gives_nothing_away(&seen, FALSE);
        press_score(number <= 2 ? 3 : 4);
    }
    g_assert_nonnull(gui_find_text("Your mean: 3.6."));
    g_assert_nonnull(gui_find_text("From secret <name>.edf"));
    g_assert_nonnull(gui_find_text("Its label: secret <b>label."));
    gui_screenshot("train-record");

    /* A second trainee takes the computer, and the first finds their session again. */
    gui_key("Escape");
    gui_screenshot("train-resume");
    g_assert_nonnull(gui_find_text("Unfinished: Five Segments"));
    gui_key("<Alt>n");
    gui_type("Trainee B");
    g_assert_null(gui_find_text("Unfinished"));
    gui_key("<Alt>i");
    gui_key("<Alt>b");
    gui_key("<Alt>s");
    trainee_wait_for_case(1);
    press_score(wrong_score(TW_SCALE_IED));
    gui_settle();
    gui_screenshot("train-ied-comparing");
    gui_key("Escape");
    gui_click(gui_find_id("trainees"));
    gui_click_text("Trainee A");
    gui_click_text("Resume");
    trainee_wait_for_case(6);
    g_autoptr(GPtrArray) others = trainee_scores(TW_ANY_TASK, "Trainee B");
    g_assert_cmpuint(others->len, ==, 1);
}

/* Every score is on a real case from a file of that folder. */
static void assert_scored_from(TwTask task, const char *folder)
{
    TwStudy *study = tw_workspace_get_study(gui_workspace());
    g_autoptr(GPtrArray) scores = trainee_scores(task, "Trainee A");
    g_assert_cmpuint(scores->len, ==, 20);
    for (guint i = 0; i < scores->len; i++) {
        g_autoptr(TwCase) eeg_case = tw_study_get_case(study, ((TwScore *)scores->pdata[i])->case_id, NULL);
        g_assert_cmpint(eeg_case->origin, ==, TW_ORIGIN_REAL);
        g_autoptr(TwKnownRecording) known = tw_study_get_recording(study, eeg_case->recording, NULL);
        tw_assert_contains(known->path, folder);
    }
}

static void add_and_practise(const char *folder, const char *name, int n_points)
{
    gui_key("<Alt>a");
    gui_choose_file(folder);
    gui_settle();
    g_assert_nonnull(gui_find_text("Used the table labels.csv."));
    gui_screenshot(name);
    gui_key("<Alt>s");
    for (int number = 1; number <= 20; number++) {
        trainee_wait_for_case((guint)number);
        press_score(number % n_points + 1);
        gui_wait_until(gui_find_text("Standard: "));
        gui_key("space");
    }
    gui_wait_until(gui_find_text("From your latest 20 cases"));
    gui_screenshot("train-round");
    gui_key("<Alt>d");
    gui_wait_until(gui_find_text("Train Your Eye"));
}

static void assert_profile(const char *cue)
{
    gui_wait_until(gui_find_text(cue));
    g_autofree char *text = gui_visible_text();
    g_assert_true(
        g_regex_match_simple("^Cases scored\\n20$|^20\\nCases scored$", text, G_REGEX_MULTILINE, 0));
    tw_assert_contains(text, "AC2");
}

static void test_end_to_end(void)
{
    g_autofree char *students = tw_test_shared("eeg/students");
    g_autofree char *patterns = students ? tw_test_shared("eeg/patterns-50s") : NULL;
    if (!patterns)
        return;
    g_autofree char *recording = g_build_filename(students, "s01.edf", NULL);
    gui_reset();
    gui_start(NULL);
    gui_key("<Control>o");
    gui_choose_file(recording);
    gui_wait_until(gui_find_type(TW_TYPE_TRACE_VIEW) && gui_find_text("Longitudinal bipolar"));
    TwTraceView *traces = TW_TRACE_VIEW(gui_find_type(TW_TYPE_TRACE_VIEW));
    gui_key("Page_Down");
    gui_wait_until(tw_trace_view_get_start(traces) == 10);
    gui_key("m");
    gui_wait_until(gui_find_text("Transverse bipolar"));
    g_assert_cmpfloat(tw_trace_view_get_start(traces), ==, 10);

    gui_key("<Alt>2");
    gui_type("Trainee A");
    add_and_practise(students, "train-one-folder", 4);
    gui_key("<Alt>i");
    add_and_practise(patterns, "train-two-folders", 5);

    gui_quit();
    gui_start(NULL);
    assert_scored_from(TW_TASK_ORGANIZATION, "/students/");
    assert_scored_from(TW_TASK_IED, "/patterns-50s/");
    gui_key("<Alt>3");
    assert_profile("Sharpness");
    gui_screenshot("train-progress-ied");
    GtkWidget *tab = gtk_widget_get_parent(gui_find_text("Organization"));
    for (int presses = 0; !gtk_widget_has_focus(tab); presses++) {
        g_assert_cmpint(presses, <, 60);
        gui_key("Tab");
    }
    gui_key("space");
    assert_profile("Slow activity");
    gui_screenshot("train-progress-organization");
}

int main(int argc, char **argv)
{
    gui_init(&argc, &argv);
    g_test_add_func("/train/practice", test_practice);
    g_test_add_func("/train/test", test_test);
    g_test_add_func("/train/own-recordings", test_own_recordings);
    g_test_add_func("/train/end-to-end", test_end_to_end);
    return g_test_run();
}
