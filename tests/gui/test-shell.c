#include "app/shell/recent.h"
#include "gui/driver.h"
#include "recording/edf-writer.h"
#include "study/store/study.h"

static char *write_recording(const char *name)
{
    static const float flat[2 * 2000];
    g_autoptr(TwRecording) recording =
        tw_recording_new((const char *[]){"O1", "O2"}, 2, 100, flat, 2000, NULL);
    char *path = tw_test_scratch(name);
    g_assert_true(tw_edf_write(recording, path, NULL, NULL, NULL, NULL));
    return path;
}

static void test_opening(void)
{
    g_autofree char *good = write_recording("脳波 <a>&_1.edf");
    g_autofree char *bad = tw_test_write("page.edf", "<html>Please sign in</html>");
    gui_reset();
    gui_start(NULL);
    g_assert_nonnull(gui_find_text("Start training"));
    gui_screenshot("welcome");
    gui_click_text("Open a recording");
    gui_choose_file(good);
    tw_assert_contains(gtk_window_get_title(gui_window()), "脳波 <a>&_1.edf");

    gui_key("<Control>o");
    gui_choose_file(bad);
    gui_wait_until(gui_find_text("not an EDF or BDF file"));
    gui_screenshot("refusal");
    gui_click_text("Close");
    tw_assert_contains(gtk_window_get_title(gui_window()), "脳波");

    gui_key("<Alt>2");
    g_assert_cmpstr(gtk_window_get_title(gui_window()), ==, "Tracewise");

    gui_quit();
    gui_start(NULL);
    g_auto(GStrv) recent = tw_recent_list();
    g_assert_cmpuint(g_strv_length(recent), ==, 1);
    gui_screenshot("welcome-recent");
    gui_click_text("脳波 <a>&_1.edf");
    tw_assert_contains(gtk_window_get_title(gui_window()), "脳波");
}

static void test_study_is_remembered(void)
{
    g_autofree char *path = tw_test_scratch("Autumn class.tracewise");
    tw_study_unref(tw_study_create(path, NULL));
    gui_reset();
    gui_start(path);
    gui_quit();
    gui_start(NULL);
    g_assert_cmpstr(tw_study_path(tw_workspace_get_study(gui_workspace())), ==, path);
    gui_click(gui_find_id("study_button"));
    g_assert_cmpstr(tw_study_path(tw_workspace_get_study(gui_workspace())), !=, path);
    g_assert_null(gui_find_id("study_button"));
}

static void test_damaged_study(void)
{
    g_autofree char *path =
        tw_test_write("damaged.tracewise", "SQLite format 3 and then nothing of the kind");
    gui_reset();
    gui_start(path);
    gui_wait_until(gui_find_text("damaged.tracewise"));
    gui_key("Escape");
    gui_wait_until(!gui_find_text("damaged.tracewise"));
    g_assert_nonnull(gui_find_text("Start training"));
}

static void test_dialogs(void)
{
    gui_reset();
    gui_start(NULL);
    gui_key("<Control>question");
    gui_wait_until(gui_find_text("Next or previous page"));
    gui_screenshot("shortcuts");
    gui_key("Escape");

    gui_key("<Control>comma");
    gui_click_text("Appearance");
    gui_click_text("Dark");
    gui_wait_until(adw_style_manager_get_dark(adw_style_manager_get_default()));
    gui_screenshot("preferences");
    gui_key("Escape");

    gui_key("F10");
    gui_click_text("About Tracewise");
    gui_wait_until(gui_find_text(TW_VERSION));
    gui_reset();
}

static void test_audit_finds_faults(void)
{
    GtkWidget *window = gtk_window_new(), *button = gtk_button_new_from_icon_name("go-next-symbolic");
    gtk_window_set_child(GTK_WINDOW(window), button);
    gtk_widget_set_size_request(button, 1400, -1);
    gtk_widget_show(window);
    gui_wait_until(gtk_widget_get_mapped(button));
    g_autofree char *faults = gui_audit(window);
    tw_assert_contains(faults, "no accessible name < GtkButton");
    tw_assert_contains(faults, "needs 14");
    gtk_window_destroy(GTK_WINDOW(window));
}

int main(int argc, char **argv)
{
    gui_init(&argc, &argv);
    g_test_add_func("/shell/opening", test_opening);
    g_test_add_func("/shell/study-is-remembered", test_study_is_remembered);
    g_test_add_func("/shell/damaged-study", test_damaged_study);
    g_test_add_func("/shell/dialogs", test_dialogs);
    g_test_add_func("/shell/audit-finds-faults", test_audit_finds_faults);
    return g_test_run();
}
