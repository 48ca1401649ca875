#include "gui/driver.h"
#include "study/screening/drill.h"
#include "support/cohort.h"

static const char *text_of(const char *id)
{
    GtkWidget *label = gui_find_id(id);
    return label ? gtk_label_get_text(GTK_LABEL(label)) : "";
}

static void wait_for(const char *id, const char *start)
{
    gui_wait_until(g_str_has_prefix(text_of(id), start));
    gui_settle();
}

static void press_and_choose(const char *text, const char *path)
{
    gui_click_text(text);
    gui_choose_file(path);
    gui_settle();
}

static void open_file(const char *path)
{
    gui_key("<Control>o");
    gui_choose_file(path);
}

static void open_opinion(void)
{
    gui_settle();
    if (!gui_find_text("Opinion"))
        gui_key("F9");
    gui_click_text("Opinion");
}

static void test_opinion(void)
{
    g_autofree char *focal = tw_test_simulate("focal.edf", "focal-slowing", 1, 30);
    g_autofree char *brief = tw_test_simulate("brief.edf", "normal", 1, 3);
    g_autofree char *healthy = tw_test_simulate("healthy.edf", "normal", 1, 10);
    gui_reset();
    gui_start(focal);
    open_opinion();
    wait_for("verdict", "Abnormal");
    tw_assert_contains(text_of("sureness"), "%");
    tw_assert_contains(text_of("trained_on"), "Zyma");
    tw_assert_contains(text_of("notice"), "not a diagnosis");
    g_assert_nonnull(gui_find_text("One-sided slowing"));
    gui_screenshot("opinion");

    open_file(brief);
    gui_wait_until(gui_find_text("No opinion"));
    tw_assert_contains(text_of("problem"), "short");
    g_assert_null(gui_find_id("verdict"));
    open_file(healthy);
    wait_for("verdict", "Normal");

    press_and_choose("Choose Model…", brief);
    gui_wait_until(strstr(text_of("problem"), "brief.edf"));
    gui_click_text("Use Built-in");
    wait_for("verdict", "Normal");
    gui_quit();
}

static void test_real_recordings_in_the_dark(void)
{
    g_autofree char *patient = tw_test_shared("eeg/patterns-50s/p05.edf"),
                    *table = tw_test_shared("eeg/depression");
    if (!patient || !table)
        return;
    gui_reset();
    gui_start(patient);
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_FORCE_DARK);
    open_opinion();
    wait_for("verdict", "Abnormal");
    gui_screenshot("opinion-dark");
    gui_key("<Alt>4");
    gui_click_text("Classifier");
    gui_click_text("Tuning plots");
    press_and_choose("Choose Folder…", table);
    gui_wait_until(gui_find_text("healthy / "));
    gui_screenshot("classifier-dark");
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_DEFAULT);
    gui_quit();
}

static void train_with(guint method)
{
    gtk_drop_down_set_selected(GTK_DROP_DOWN(gui_find_id("method")), method);
    gui_click_text("Train Again");
}

static void test_classifier(void)
{
    tw_test_add_people("<ward> & co", "normal", "any-healthy", 6);
    g_autofree char *ward = tw_test_scratch("<ward> & co"), *model = tw_test_scratch("model.json");
    g_autofree char *slow = tw_test_simulate("slow.edf", "diffuse-slowing", 1, 10);
    gui_reset();
    gui_start(NULL);
    gui_key("<Alt>4");
    gui_click_text("Classifier");
    gui_wait_until(gui_find_text("Train a Classifier"));
    gui_screenshot("classifier-empty");
    press_and_choose("Choose Folder…", ward);
    gui_wait_until(strstr(text_of("problem"), "single class"));

    tw_test_add_people("<ward> & co", "abnormal", "any-abnormal", 6);
    g_free(tw_test_simulate("<ward> & co/abnormal/brief.edf", "normal", 1, 3));
    train_with(TW_METHOD_FOREST);
    gui_wait_until(gui_find_text("1 recording was left out"));
    gui_settle();
    g_autofree char *shown = gui_visible_text();
    tw_assert_contains(shown, "ROC curve");
    tw_assert_contains(shown, "Confusion matrix");
    tw_assert_contains(shown, "Tuning: Trees");
    tw_assert_contains(shown, "Tuning: Channel");
    gui_screenshot("classifier-forest");

    gui_click_text("Tuning plots");
    train_with(TW_METHOD_TRIAGE);
    gui_wait_until(gui_find_text("(Classical features)"));
    g_assert_null(gui_find_text("Tuning:"));
    press_and_choose("Save and Use…", model);
    gui_screenshot("classifier-triage");

    open_file(slow);
    open_opinion();
    wait_for("verdict", "Abnormal");
    tw_assert_contains(text_of("trained_on"), "<ward> & co");
    gui_screenshot("opinion-triage");
    gui_quit();
}

static void start_drill(const char *mode_key)
{
    gui_key("<Alt>2");
    gui_click_text("Normal or Abnormal");
    gui_key(mode_key);
    gui_key("<Alt>s");
}

static void wait_for_case(guint number)
{
    g_autofree char *counter = g_strdup_printf("Case %u of", number);
    gui_wait_until(g_str_has_prefix(text_of("counter"), counter));
    g_assert_cmpstr(text_of("outcome"), ==, "Normal or abnormal?");
}

static void test_drill(void)
{
    gui_reset();
    gui_start(NULL);
    tw_workspace_set_rater(gui_workspace(), "Trainee");
    start_drill("<Alt>p");
    guint n_right = 0;
    for (guint number = 1; number <= TW_DRILL_LENGTH; number++) {
        wait_for_case(number);
        gui_key("2");
        gui_wait_until(strstr(text_of("explanation"), "Built-in model"));
        gboolean right = g_str_equal(text_of("outcome"), "✓ Abnormal");
        g_assert_true(right || g_str_equal(text_of("outcome"), "✗ Normal: you overcalled it"));
        n_right += right;
        if (number == 1) {
            gui_settle();
            gui_screenshot("drill-answered");
        }
        gui_key(number % 2 ? "Return" : "space");
    }
    g_autofree char *total = g_strdup_printf("%u of 10 right", n_right);
    wait_for("total", total);
    tw_assert_contains(text_of("errors"), "missed: 0 of");
    gui_screenshot("drill-summary");
    g_autofree char *errors = g_strdup(text_of("errors"));

    gui_key("Escape");
    g_assert_true(gtk_widget_is_focus(gui_find_id("start")));
    start_drill("<Alt>t");
    wait_for_case(1);
    gui_key("1");
    wait_for_case(2);
    g_assert_null(gui_find_text("Built-in model"));

    /* The practice is kept, and the unfinished test gives nothing away. */
    gui_quit();
    gui_start(NULL);
    gui_key("<Alt>3");
    gui_wait_until(gui_find_text(total));
    g_assert_nonnull(gui_find_text(errors));
    gui_screenshot("drill-progress");
    gui_quit();
}

int main(int argc, char **argv)
{
    gui_init(&argc, &argv);
    g_test_add_func("/screening/opinion", test_opinion);
    g_test_add_func("/screening/real-recordings-in-the-dark", test_real_recordings_in_the_dark);
    g_test_add_func("/screening/classifier", test_classifier);
    g_test_add_func("/screening/drill", test_drill);
    return g_test_run();
}
