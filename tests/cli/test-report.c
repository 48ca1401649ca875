/* The commands "organization" and "report", and their figures on real recordings. */
#include "formats/table.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <stdio.h>

static char *simulate(const char *name, const char *kind)
{
    char *path = tw_test_scratch(name);
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0700);
    g_assert_cmpint(tw_test_cli(NULL, NULL, "simulate", path, "--case", kind, "--duration", "60", NULL), ==,
                    0);
    return path;
}

static JsonObject *result_for(JsonObject *batch, const char *file)
{
    JsonArray *results = json_object_get_array_member(batch, "results");
    for (guint i = 0; i < json_array_get_length(results); i++)
        if (g_str_has_suffix(json_object_get_string_member(json_array_get_object_element(results, i), "file"),
                             file))
            return json_array_get_object_element(results, i);
    return NULL;
}

static double score_of(JsonObject *result, const char *side)
{
    return json_object_get_double_member(json_object_get_object_member(result, side), "score");
}

static JsonObject *item_of(JsonObject *report, guint number)
{
    return json_array_get_object_element(json_object_get_array_member(report, "items"), number - 1);
}

static TwTable *table_in(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return tw_table_load(path, NULL, NULL);
}

static const char *cell(const TwTable *table, guint row, const char *column)
{
    return tw_table_text(table, row, tw_table_find(table, column));
}

static void test_reference_scores(void)
{
    g_autofree char *folder = tw_test_shared("eeg");
    if (!folder)
        return;
    g_autoptr(JsonObject) batch = tw_test_cli_json("organization", folder, "--start", "0", NULL);
    g_autoptr(TwTable) table = table_in(folder, "organization.csv");
    g_assert_cmpuint(tw_table_rows(table), >, 0);
    for (guint row = 0; row < tw_table_rows(table); row++) {
        JsonObject *result = result_for(batch, cell(table, row, "file"));
        g_assert_cmpfloat_with_epsilon(score_of(result, "left"),
                                       g_ascii_strtod(cell(table, row, "left"), NULL), 0.01);
        g_assert_cmpfloat_with_epsilon(score_of(result, "right"),
                                       g_ascii_strtod(cell(table, row, "right"), NULL), 0.01);
    }
}

static void assert_share_right(const char *relative, const char *label, double least_share)
{
    g_autofree char *folder = tw_test_shared(relative);
    if (!folder)
        return;
    g_autoptr(JsonObject) batch = tw_test_cli_json("report", folder, NULL);
    g_autoptr(TwTable) labels = table_in(folder, "labels.csv");
    guint count = 0, n_right = 0;
    for (guint row = 0; row < tw_table_rows(labels); row++) {
        if (!g_str_equal(cell(labels, row, "label"), label))
            continue;
        const char *grade =
            json_object_get_string_member(result_for(batch, cell(labels, row, "file")), "grade");
        count++;
        n_right += grade && g_str_equal(grade, "normal") == g_str_equal(label, "normal");
    }
    g_test_message("%s: %u of %u %s records called so", relative, n_right, count, label);
    g_assert_cmpfloat((double)n_right / count, >=, least_share);
}

static void test_real_grades(void)
{
    assert_share_right("eeg/students", "normal", 15.0 / 18);
    assert_share_right("eeg/icu", "abnormal", 25.0 / 26);
}

static void test_real_eyes(void)
{
    g_autofree char *folder = tw_test_shared("eeg/depression");
    if (!folder)
        return;
    g_autoptr(JsonObject) scores = tw_test_cli_json("organization", folder, NULL);
    g_autoptr(JsonObject) reports = tw_test_cli_json("report", folder, NULL);
    g_autoptr(TwTable) labels = table_in(folder, "labels.csv");
    guint n_pairs = 0, n_better = 0;
    for (guint row = 0; row < tw_table_rows(labels); row++) {
        JsonObject *delta = item_of(result_for(reports, cell(labels, row, "file")), 13);
        const char *finding = json_object_get_string_member(delta, "finding");
        g_assert_true(!finding || g_str_has_suffix(finding, "diffusely"));
        if (!g_str_equal(cell(labels, row, "eyes"), "open"))
            continue;
        g_assert_null(finding);
        g_autofree char *name = g_strconcat(cell(labels, row, "subject"), "-closed.edf", NULL);
        JsonObject *open = result_for(scores, cell(labels, row, "file")), *closed = result_for(scores, name);
        n_pairs += closed != NULL;
        n_better += closed && score_of(closed, "left") + score_of(closed, "right") >
                                  score_of(open, "left") + score_of(open, "right");
    }
    g_test_message("closed eyes score better in %u of %u pairs", n_better, n_pairs);
    g_assert_cmpfloat((double)n_better / n_pairs, >=, 0.9);
}

static void test_batch(void)
{
    g_autofree char *normal = simulate("many/a.edf", "normal"),
                    *slow = simulate("many/b, 脳波.edf", "focal-slowing");
    g_autofree char *folder = g_path_get_dirname(normal), *broken = tw_test_write("many/c.edf", "not EEG");
    g_autofree char *csv = tw_test_scratch("all.csv"), *err = NULL;
    g_assert_cmpint(tw_test_cli(NULL, &err, "report", folder, "--csv", csv, "--age", "8", NULL), ==, 1);
    tw_assert_contains(err, broken);
    g_autoptr(TwTable) table = tw_table_load(csv, NULL, NULL);
    g_assert_cmpuint(tw_table_rows(table), ==, 3);
    g_assert_cmpstr(cell(table, 0, "grade"), ==, "normal");
    tw_assert_contains(cell(table, 0, "warnings"), "ages 25–65");
    g_assert_cmpstr(cell(table, 1, "file"), ==, slow);
    g_assert_cmpstr(cell(table, 1, "delta_electrodes"), ==, "F7 T3 T5");
    tw_assert_contains(cell(table, 2, "error"), "not an EDF");

    g_assert_cmpint(tw_test_cli(NULL, NULL, "organization", normal, slow, "--csv", csv, NULL), ==, 0);
    g_autoptr(TwTable) scores = tw_table_load(csv, NULL, NULL);
    g_autoptr(JsonObject) alone = tw_test_cli_json("organization", slow, NULL);
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(cell(scores, 1, "left"), NULL), score_of(alone, "left"),
                                   1e-4);
    g_assert_cmpint(tw_test_cli(NULL, NULL, "report", "--csv", normal, slow, NULL), ==, 2);
    g_assert_cmpint(tw_test_cli(NULL, NULL, "organization", normal, "--start", "58", NULL), ==, 1);
}

static void test_options(void)
{
    g_autofree char *grades = tw_test_write("grades.json", "{\"items\": [{\"number\": 1, \"score\": 3}]}");
    g_autofree char *pdf = tw_test_scratch("report.pdf"), *content = NULL, *out = NULL, *err = NULL;
    g_setenv("LC_ALL", "C", TRUE);
    g_autoptr(JsonObject) korean =
        tw_test_cli_json("report", "--grades", grades, "--language", "ko", "--pdf", pdf, NULL);
    g_setenv("LC_ALL", "C.UTF-8", TRUE);
    g_assert_cmpstr(json_object_get_string_member(korean, "grade"), ==, "marked");
    tw_assert_contains(json_object_get_string_member(korean, "text"), "우세 율동의 결여");
    g_assert_true(g_file_get_contents(pdf, &content, NULL, NULL) && g_str_has_prefix(content, "%PDF"));
    g_assert_cmpint(tw_test_cli(NULL, NULL, "report", "--grades", grades, "--language", "xx", NULL), ==, 2);

    g_autofree char *slow = simulate("slow.edf", "slow-alpha"),
                    *junk = tw_test_write("junk.ini", "{ nonsense");
    g_assert_cmpint(tw_test_cli(&out, &err, "report", slow, "--criteria", junk, NULL), ==, 1);
    tw_assert_contains(err, "junk.ini is not a criteria file");
    tw_assert_contains(out, "could not be graded");
    tw_assert_contains(out, " Hz\n");
}

static void assert_next_report(GDataInputStream *lines, const char *part)
{
    g_autofree char *line = g_data_input_stream_read_line(lines, NULL, NULL, NULL);
    tw_assert_contains(line, part);
}

static void test_follow(void)
{
    g_autofree char *whole = simulate("whole.edf", "slow-alpha"), *path = tw_test_scratch("growing.edf");
    g_autofree char *content = NULL, *cli = tw_test_cli_path();
    gsize length = 0;
    g_assert_true(g_file_get_contents(whole, &content, &length, NULL));
    g_assert_true(g_file_set_contents(path, content, length / 15, NULL));
    g_autoptr(GSubprocess) process =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, cli,
                         "report", path, "--follow", "--json", NULL);
    g_autoptr(GDataInputStream) lines = g_data_input_stream_new(g_subprocess_get_stdout_pipe(process));
    assert_next_report(lines, "too short");

    FILE *file = fopen(path, "ab");
    g_assert_cmpuint(fwrite(content + length / 15, length - length / 15, 1, file), ==, 1);
    fclose(file);
    for (gboolean caught_up = FALSE; !caught_up;) {
        g_autofree char *line = g_data_input_stream_read_line(lines, NULL, NULL, NULL);
        tw_assert_contains(line, "slow dominant rhythm");
        caught_up = g_str_has_prefix(line, "{\"duration_s\":60");
    }
    g_subprocess_send_signal(process, SIGTERM);
    g_assert_null(g_data_input_stream_read_line(lines, NULL, NULL, NULL));
    g_assert_true(g_subprocess_wait_check(process, NULL, NULL));
    g_assert_cmpint(tw_test_cli(NULL, NULL, "report", path, "--follow", "--idle", "0.1", NULL), ==, 0);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/organization/reference-scores", test_reference_scores);
    g_test_add_func("/report/real-grades", test_real_grades);
    g_test_add_func("/report/real-eyes", test_real_eyes);
    g_test_add_func("/report/batch", test_batch);
    g_test_add_func("/report/options", test_options);
    g_test_add_func("/report/follow", test_follow);
    return g_test_run();
}
