#include "analysis/ied/event-table.h"
#include "app/detections/detection-list.h"
#include "gui/driver.h"
#include "study/store/cases.h"
#include "study/store/marks.h"

static guint count_marks(TwMarkKind kind)
{
    g_autoptr(GPtrArray) marks =
        tw_study_list_marks(tw_workspace_get_study(gui_workspace()), NULL, kind, NULL);
    return marks->len;
}

static void open_panel(const char *path, const char *expected)
{
    gui_start(path);
    gui_settle();
    if (!gui_find_id("detection_options"))
        gui_click_text("Spikes");
    gui_wait_until(gui_find_text(expected));
    gui_settle();
    g_assert_cmpint(gtk_widget_get_width(gui_find_id("pane")), <, 400);
}

static void test_review_detections(void)
{
    g_autofree char *path = tw_test_scratch("spikes.edf"), *table = tw_test_scratch("found.csv");
    g_assert_cmpint(tw_test_cli(NULL, NULL, "simulate", path, "--case", "spike", "--duration", "50", NULL),
                    ==, 0);
    open_panel(path, "5 detections");
    gui_click_text("Group A (5)");
    gui_wait_until(gui_find_text("Likely disagreement"));
    gui_screenshot("detections-spike");
    gui_click_text("Opinion");
    gui_wait_until(gui_find_text("possible discharges"));
    gui_screenshot("detections-beside-opinion");
    gui_click_text("Report");
    gui_wait_until(gui_find_text("Total weight") && gui_find_text("possible discharges"));
    gui_screenshot("detections-beside-report");
    gui_click_text("Spikes");
    gui_click_text("Group A (5)");

    gui_key("a");
    gui_wait_until(count_marks(TW_MARK_ACCEPTED) == 1);
    gui_key("r");
    gui_wait_until(count_marks(TW_MARK_REJECTED) == 1);
    gui_key("t");
    gui_wait_until(tw_study_count_cases(tw_workspace_get_study(gui_workspace()), TW_TASK_IED) == 1);
    gui_quit();

    open_panel(path, "5 detections");
    g_autofree char *shown = gui_visible_text();
    tw_assert_contains(shown, "Accepted");
    tw_assert_contains(shown, "Rejected");
    gui_click(gui_find_id("detection_options"));
    gui_wait_until(gui_find_text("no panel of experts"));
    gui_screenshot("detections-options");
    gui_click_text("Save as Table…");
    gui_choose_file(table);
    g_autoptr(GArray) rows = tw_ied_rows_load(table, NULL);
    double sum = 0;
    for (guint i = 0; i < rows->len; i++)
        sum += g_array_index(rows, TwIedRow, i).score > 0 ? g_array_index(rows, TwIedRow, i).score : 0;
    g_assert_cmpuint(rows->len, ==, 5);
    g_assert_cmpfloat(sum, ==, 5 + 1);

    gui_click_text("Group A (5)");
    gui_key("<Shift>r");
    gui_wait_until(count_marks(TW_MARK_REJECTED) == 4);
    g_assert_cmpuint(count_marks(TW_MARK_ACCEPTED), ==, 1);
    gui_reset();
}

static void test_real_recordings(void)
{
    g_autofree char *ill = tw_test_shared("eeg/patterns-50s/p11.edf"),
                    *well = tw_test_shared("eeg/students/s25.edf");
    if (!ill)
        return;
    open_panel(ill, "Group ");
    TwDetectionList *list = TW_DETECTION_LIST(gui_find_type(TW_TYPE_DETECTION_LIST));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(gui_find_id("order_choice")), TW_ORDER_BY_LIKENESS);
    gui_key("n");
    gui_wait_until(tw_detection_list_get_selected(list) == 0);
    gui_key("n");
    gui_wait_until(tw_detection_list_get_selected(list) == 1);
    gui_screenshot("detections-real");
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_FORCE_DARK);
    gui_click_text("Group ");
    gui_screenshot("detections-dark");

    g_autoptr(TwRecording) healthy = tw_recording_open(well, NULL);
    tw_workspace_show_recording(gui_workspace(), healthy, 0, NULL);
    gui_wait_until(gui_find_text("No Detections"));
    gui_screenshot("detections-none");
    g_assert_cmpint(gtk_widget_get_width(gui_find_id("pane")), <, 400);
    gui_click_text("Show Doubtful Waves");
    gui_wait_until(!gui_find_text("Show Doubtful Waves"));
    gui_reset();
}

int main(int argc, char **argv)
{
    gui_init(&argc, &argv);
    g_test_add_func("/detections/review", test_review_detections);
    g_test_add_func("/detections/real-recordings", test_real_recordings);
    return g_test_run();
}
