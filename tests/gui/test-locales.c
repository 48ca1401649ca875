/* The window under a decimal comma, and in each translation. Locale and language are fixed at a program's
 * start, so each test runs in a process of its own. */
#include "app/review/review-private.h"
#include "gui/trainee.h"
#include "recording/edf-writer.h"

#include <glib/gi18n.h>
#include <locale.h>

#define COMMA_LOCALE "de_DE.UTF-8"
#define RATE_HZ 256
#define LENGTH_S 30
#define LEVEL_UV 12.5F

/* TRUE in the process that is to run the test. */
static gboolean enter_language(const char *language)
{
    if (g_test_subprocess()) {
        g_assert_cmpstr(localeconv()->decimal_point, ==, ",");
        return TRUE;
    }
    g_autofree char *folder = tw_test_scratch("locales"), *locale = tw_test_scratch("locales/" COMMA_LOCALE);
    if (!g_file_test(locale, G_FILE_TEST_EXISTS)) {
        const char *command[] = {"localedef", "-i", "de_DE", "-f", "UTF-8", locale, NULL};
        int status = -1;
        g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
        g_spawn_sync(NULL, (char **)command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, &status,
                     NULL);
        g_assert_cmpint(status, ==, 0);
    }
    g_setenv("LOCPATH", folder, TRUE);
    g_setenv("LC_ALL", COMMA_LOCALE, TRUE);
    g_setenv("LANGUAGE", language, TRUE);
    g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
    g_test_trap_assert_passed();
    return FALSE;
}

static char *write_level_recording(void)
{
    const gsize count = (gsize)RATE_HZ * LENGTH_S;
    const char *labels[] = {"Fp1", "F7"};
    g_autofree float *samples = g_new0(float, 2 * count);
    for (gsize i = 0; i < count; i++)
        samples[i] = i % 2 ? -LEVEL_UV : LEVEL_UV;
    g_autoptr(TwRecording) recording = tw_recording_new(labels, 2, RATE_HZ, samples, count, NULL);
    char *path = tw_test_scratch("level.edf");
    g_assert_true(tw_edf_write(recording, path, NULL, NULL, NULL, NULL));
    return path;
}

static TwReviewView *review(void)
{
    return TW_REVIEW_VIEW(gui_find_type(TW_TYPE_REVIEW_VIEW));
}

static const TwPage *page(void)
{
    return tw_trace_view_get_page(review()->traces);
}

static void go_to(const char *text, double expected_s)
{
    gui_key("<Control>g");
    gui_type(text);
    gui_key("Return");
    g_assert_cmpfloat(page()->start_s, ==, expected_s);
}

/* Answers the file dialog, and returns what was written. */
static char *save_as(const char *name)
{
    g_autofree char *path = tw_test_scratch(name);
    char *content = NULL;
    gui_choose_file(path);
    gui_settle();
    g_assert_true(g_file_get_contents(path, &content, NULL, NULL));
    return content;
}

static char *export_signals(guint format, guint span, const char *name)
{
    gui_key("<Control>e");
    gui_wait_until(gui_find_id("span_row"));
    adw_combo_row_set_selected(ADW_COMBO_ROW(gui_find_id("format_row")), format);
    adw_combo_row_set_selected(ADW_COMBO_ROW(gui_find_id("span_row")), span);
    gui_click_text("Export…");
    return save_as(name);
}

static void check_exports(void)
{
    enum { EDF = 0, CSV = 2, WHOLE = 0, THIS_PAGE = 1 };
    g_autofree char *table = export_signals(CSV, THIS_PAGE, "page.csv");
    g_auto(GStrv) rows = g_strsplit(table, "\n", 3), cells = g_strsplit(rows[1], ",", -1);
    g_assert_cmpuint(g_strv_length(cells), ==, 3);
    g_assert_cmpfloat(g_ascii_strtod(cells[0], NULL), ==, 2.5);
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(cells[1], NULL), LEVEL_UV, 0.1);

    g_autofree char *header = export_signals(EDF, WHOLE, "whole.edf"), *path = tw_test_scratch("whole.edf");
    g_assert_null(strchr(header, ','));
    g_autoptr(TwRecording) copy = tw_recording_open(path, NULL);
    g_assert_cmpfloat(tw_recording_duration_s(copy), ==, LENGTH_S);

    gui_key("<Control>1");
    gui_click(gui_find_id("exchange_button"));
    gui_click_text("CSV");
    g_autofree char *marks = save_as("marks.csv");
    tw_assert_contains(marks, "7.5");

    gui_key("<Control>s");
    g_autofree char *figure = save_as("page.svg");
    g_assert_true(g_regex_match_simple(" d=\"M \\d+\\.\\d", figure, 0, 0));
    g_assert_false(g_regex_match_simple(" (d|x|y|width|height)=\"[^\"]*,", figure, 0, 0));
}

static void test_decimal_comma(void)
{
    if (!enter_language("en"))
        return;
    g_autofree char *path = write_level_recording();
    gui_start(path);
    gui_click(gui_find_id("filter_button"));
    gui_click_text("0,3 Hz");
    gui_key("Escape");
    gui_key("<Shift>F3");
    gui_key("F3");
    go_to("1.5", 1.5);
    go_to("0:02,5", 2.5);
    gui_key("Return");
    gui_click_text("Drowsy");

    gui_quit();
    gui_start(path);
    g_assert_nonnull(gui_find_text("0,3–70 Hz"));
    g_assert_cmpfloat(page()->style.filters.highpass_hz, ==, 0.3);
    g_assert_cmpfloat(page()->start_s, ==, 2.5);
    g_assert_cmpfloat(((TwMark *)tw_document_get_marks(review()->document)->pdata[0])->onset_s, ==, 7.5);
    g_autofree char *settings_path =
        g_build_filename(g_get_user_config_dir(), "tracewise", "settings.ini", NULL);
    g_autoptr(GKeyFile) settings = g_key_file_new();
    g_assert_true(g_key_file_load_from_file(settings, settings_path, 0, NULL));
    g_assert_cmpfloat(g_key_file_get_double(settings, "review", "highpass", NULL), ==, 0.3);
    check_exports();

    gui_key("<Control>t");
    trainee_wait_for_case(1);
    g_autoptr(TwCase) asked = trainee_current_case();
    gui_key("3");
    g_autofree char *standard = g_strdup_printf("Standard: %.1f", asked->engine_score);
    gui_wait_until(gui_find_text(standard));
    g_autoptr(GPtrArray) scores = trainee_scores(TW_TASK_ORGANIZATION, NULL);
    g_assert_cmpuint(scores->len, ==, 1);
    const TwScore *score = scores->pdata[0];
    g_assert_cmpfloat(score->value, ==, 3);
    g_autoptr(TwCase) kept = tw_study_get_case(tw_workspace_get_study(gui_workspace()), score->case_id, NULL);
    g_assert_cmpfloat_with_epsilon(kept->terms[0], asked->terms[0], 1e-6);
    gui_quit();
}

static void audit(const char *screen)
{
    g_autofree char *name = g_strjoin("-", g_getenv("LANGUAGE"), screen, NULL);
    gui_settle();
    gui_screenshot(name);
}

static void start_exercise(const char *title)
{
    gui_click_text(title);
    gui_click(gui_find_id("start"));
    gui_settle();
}

static void visit_review(void)
{
    static const char *const panels[] = {"marks", "measure", "report", "spikes", "opinion", "file"};
    g_autofree char *path = tw_test_scratch("spikes.edf");
    g_assert_cmpint(tw_test_cli(NULL, NULL, "simulate", path, "--case", "spike", "--duration", "20", NULL),
                    ==, 0);
    gui_start(path);
    for (guint i = 0; i < G_N_ELEMENTS(panels); i++) {
        g_autofree char *key = g_strdup_printf("<Control>%u", i + 1);
        gui_key(key);
        gui_settle();
        gui_key("n");
        audit(panels[i]);
    }
}

static void visit_train(void)
{
    tw_workspace_set_rater(gui_workspace(), "Trainee");
    gui_key("<Alt>2");
    audit("exercises");
    const char *const exercises[][3] = {{"organization", _("Organization"), "1"},
                                        {"ieds", _("IEDs"), "3"},
                                        {"report-exercise", _("Background Report"), "Return"}};
    for (guint i = 0; i < G_N_ELEMENTS(exercises); i++) {
        start_exercise(exercises[i][1]);
        gui_key(exercises[i][2]);
        audit(exercises[i][0]);
        gui_key("Escape");
    }
}

static void test_translation(gconstpointer language)
{
    if (!enter_language(language))
        return;
    g_assert_cmpstr(_("Train Your Eye"), !=, "Train Your Eye");
    visit_review();
    visit_train();
    gui_key("<Alt>3");
    audit("progress-reports");
    gui_click_text(_("IEDs"));
    audit("progress");
    gui_key("<Alt>4");
    audit("educator");
    gui_key("F1");
    audit("lessons");
    gui_quit();
}

int main(int argc, char **argv)
{
    gui_init(&argc, &argv);
    g_test_add_func("/locales/decimal-comma", test_decimal_comma);
    g_test_add_data_func("/locales/japanese", "ja", test_translation);
    g_test_add_data_func("/locales/korean", "ko", test_translation);
    return g_test_run();
}
