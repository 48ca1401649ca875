/* The Report panel, the report exercise and its section of Progress. */
#include "gui/trainee.h"
#include "study/report/report-agreement.h"

#include <stdio.h>

static char *simulate(const char *name, const char *kind)
{
    char *path = tw_test_scratch(name);
    g_assert_cmpint(tw_test_cli(NULL, NULL, "simulate", path, "--case", kind, "--duration", "70", NULL), ==,
                    0);
    return path;
}

static void click_id(const char *id)
{
    gui_wait_until(gui_find_id(id));
    gui_click(gui_find_id(id));
    gui_settle();
}

static void open_panel(const char *path)
{
    gui_start(path);
    if (!gui_find_id("report_copy"))
        gui_click_text("Report");
    gui_wait_until(gui_find_id("item-1"));
    gui_settle();
}

static void act(const char *action, const char *target)
{
    g_assert_true(gtk_widget_activate_action_variant(gui_find_id("report_copy"), action,
                                                     target ? g_variant_new_string(target) : NULL));
    gui_settle();
}

static char *clipboard_text(void)
{
    g_auto(GValue) value = G_VALUE_INIT;
    g_value_init(&value, G_TYPE_STRING);
    GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(gui_window()));
    g_assert_true(gdk_content_provider_get_value(gdk_clipboard_get_content(clipboard), &value, NULL));
    return g_value_dup_string(&value);
}

static void test_panel(void)
{
    g_autofree char *path = simulate("patient.edf", "focal-slowing"), *pdf = tw_test_scratch("report.pdf");
    gui_reset();
    open_panel(path);
    g_assert_nonnull(gui_find_text("δ waves on the left temporal region"));
    gui_screenshot("report-panel");

    gboolean followed = FALSE;
    g_signal_emit_by_name(gui_find_text("δ waves on the left temporal region"), "activate-link", "12",
                          &followed);
    gui_settle();
    g_assert_nonnull(gui_find_text("13. Delta duration"));
    gui_screenshot("report-evidence");
    click_id("item-13-0");
    click_id("report_back");
    g_assert_null(gui_find_text("δ waves"));
    click_id("item-7");
    click_id("item-7-3");
    click_id("item-7-right");
    click_id("report_back");
    g_assert_nonnull(gui_find_text("suppression of dominant rhythm on the right"));

    g_assert_nonnull(gui_find_text("0:00"));
    click_id("segments.swap-0");
    g_autofree char *swapped = gui_visible_text();
    g_assert_null(strstr(strstr(swapped, "Segments\n"), "\n0:00\n"));
    gui_screenshot("report-segments");

    gui_quit();
    open_panel(path);
    click_id("report_copy");
    g_autofree char *copied = clipboard_text();
    tw_assert_contains(copied, "suppression of dominant rhythm on the right");
    tw_assert_contains(copied, "Items graded by the reader: 7, 13.");
    click_id("report_pdf");
    gui_choose_file(pdf);
    g_assert_true(g_file_test(pdf, G_FILE_TEST_EXISTS));

    act("report.reset", NULL);
    act("report.language", "ja");
    g_assert_nonnull(gui_find_text("左側頭部に持続的に"));
    g_assert_nonnull(gui_find_text("言語モデル"));
    gui_screenshot("report-japanese");
    act("report.language", "en");
    click_id("age");
    gui_type("12");
    gui_wait_until(gui_find_text("not made for this age"));

    g_autofree char *criteria = tw_test_write("mine.ini", "nonsense");
    act("report.criteria", NULL);
    gui_choose_file(criteria);
    gui_wait_until(gui_find_text("is not a criteria file"));
    g_assert_nonnull(gui_find_text("could not be graded"));
    click_id("item-4");
    click_id("report_back");
    act("report.builtin-criteria", NULL);
    g_assert_nonnull(gui_find_text("left temporal region"));
}

static void test_real_recording(void)
{
    g_autofree char *path = tw_test_shared("eeg/icu/p15.edf");
    if (!path)
        return;
    gui_reset();
    open_panel(path);
    g_assert_nonnull(gui_find_text("abnormal record because of"));
    g_assert_nonnull(gui_find_text("fewer usable segments"));
    g_assert_null(gui_find_text("probably open"));
    gui_screenshot("report-real");
    click_id("item-5");
    g_assert_nonnull(gui_find_text("Hz  ·  Right"));
    gui_screenshot("report-real-evidence");
}

static void test_growing_file(void)
{
    g_autofree char *whole = simulate("whole.edf", "slow-alpha"), *path = tw_test_scratch("growing.edf"),
                    *content = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(whole, &content, &length, NULL));
    g_assert_true(g_file_set_contents(path, content, length / 18, NULL));
    gui_reset();
    open_panel(path);
    g_assert_nonnull(gui_find_text("too short"));
    FILE *file = fopen(path, "ab");
    g_assert_cmpuint(fwrite(content + length / 18, length - length / 18, 1, file), ==, 1);
    fclose(file);
    gui_wait_until(gui_find_text("slow dominant rhythm"));
}

static void start_exercise(gboolean as_test)
{
    gui_reset();
    gui_start(NULL);
    gui_key("<Alt>2");
    gui_type("Ada");
    gui_click_text("Background Report");
    if (as_test)
        gui_click_text("Test");
    gui_click_text("Start");
    gui_wait_until(gui_find_text("Record 1"));
    gui_settle();
}

static void test_practice(void)
{
    start_exercise(FALSE);
    gui_key("Page_Down");
    gui_type("012r00000002");
    gui_key("Return");
    g_assert_nonnull(gui_find_text("Say where"));
    gui_key("space");
    gui_click_text("Left");
    gui_screenshot("report-form");
    gui_key("Escape");
    g_assert_null(gui_find_text("The engine's report"));
    gui_click_text("Compare");
    gui_wait_until(gui_find_text("Items that agree"));
    g_assert_nonnull(gui_find_text("poor on the right"));
    g_assert_nonnull(gui_find_text("more on the left hemisphere"));
    gui_screenshot("report-comparison");
    gui_key("Return");
    gui_wait_until(gui_find_text("Record 2"));
    gui_key("Return");
    gui_wait_until(gui_find_text("Items that agree"));

    gui_quit();
    gui_start(NULL);
    gui_key("<Alt>3");
    gui_click_text("Reports");
    gui_wait_until(gui_find_text("Agreement by item"));
    gui_screenshot("report-progress");
    TwReportAgreement agreement;
    g_assert_true(tw_report_agreement_load(tw_workspace_get_study(gui_workspace()), "Ada", &agreement, NULL));
    g_assert_cmpuint(agreement.n_reports, ==, 2);
    g_autofree char *figure = g_strdup_printf("%u / 2", agreement.n_same_grade);
    g_assert_cmpstr(gtk_label_get_text(GTK_LABEL(gui_find_id("grade_figure"))), ==, figure);
}

static void test_answers_are_withheld(void)
{
    start_exercise(TRUE);
    for (guint pass = 0; pass < 2; pass++) {
        for (guint number = 1; number <= 5; number++) {
            g_autofree char *position = g_strdup_printf("Record %u of 5", number);
            gui_wait_until(gui_find_text(position));
            g_assert_cmpint(gui_find_text("The engine's report") != NULL, ==, pass);
            gui_key("Return");
        }
    }
    gui_wait_until(!gui_find_text("Record 5"));
    g_autoptr(GPtrArray) scores = trainee_scores(TW_TASK_REPORT, "Ada");
    g_assert_cmpuint(scores->len, ==, 5);
}

int main(int argc, char **argv)
{
    gui_init(&argc, &argv);
    g_test_add_func("/report/panel", test_panel);
    g_test_add_func("/report/real", test_real_recording);
    g_test_add_func("/report/growing-file", test_growing_file);
    g_test_add_func("/report/practice", test_practice);
    g_test_add_func("/report/test", test_answers_are_withheld);
    return g_test_run();
}
