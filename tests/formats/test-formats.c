#include "formats/csv-writer.h"
#include "formats/file.h"
#include "formats/model-file.h"
#include "formats/table.h"
#include "formats/text.h"
#include "support/support.h"

#include <math.h>

static const char *const known[] = {"rater", "time_s", NULL};

static TwTable *parse(const char *text, const char *encoding, const char *const *names, GError **error)
{
    gsize length;
    char *encoded = g_convert(text, -1, encoding, "UTF-8", NULL, &length, NULL);
    g_assert_nonnull(encoded);
    g_autoptr(GBytes) bytes = g_bytes_new_take(encoded, length);
    return tw_table_parse(bytes, "/data/t.csv", names, error);
}

static void test_table_as_saved(void)
{
    static const char *const saved[][2] = {
        {"rater,time_s\nMüller,1.5\nb,20\n", "UTF-8"},
        {"\ufeffRater;Time (s)\r\nMüller;1,5\r\nb;20\r\n", "UTF-8"},
        {"RATER\tTIME_S\rMüller\t1.5\rb\t20", "UTF-16"},
        {"rater,time_s\nMüller,\"1,5\"\nb,20\n", "UTF-16LE"},
        {"Scores, autumn;;\n\n;;\ntime_s;rater;\n1,5; Müller ;\n;;\n20;b;\n", "WINDOWS-1252"},
        {"sep=|\nrater|time_s\nMüller|１．５\nb|2e1\n", "UTF-8"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(saved); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(TwTable) table = parse(saved[i][0], saved[i][1], known, &error);
        g_assert_no_error(error);
        g_assert_cmpuint(tw_table_rows(table), ==, 2);
        g_assert_cmpstr(tw_table_text(table, 0, tw_table_find(table, "rater")), ==, "Müller");
        for (guint row = 0; row < 2; row++) {
            double time_s;
            g_assert_true(tw_table_number(table, row, tw_table_find(table, "time_s"), &time_s, NULL));
            g_assert_cmpfloat(time_s, ==, row ? 20 : 1.5);
        }
    }
}

static void test_separator_inside_cells(void)
{
    g_autoptr(TwTable) table =
        parse("file,findings\na,Normal\nb,Theta; Delta; LPD\nc,Theta; Delta\nd,Theta; Spikes\n", "UTF-8",
              NULL, NULL);
    g_assert_cmpuint(tw_table_rows(table), ==, 4);
    g_assert_cmpstr(tw_table_text(table, 1, tw_table_find(table, "findings")), ==, "Theta; Delta; LPD");
}

static void test_few_names(void)
{
    static const char *const samples[][2] = {
        {"GBK", "王芳\n刘洋"},       {"GBK", "张伟\n李娜"},      {"CP949", "김민수\n이지은"},
        {"CP949", "박지훈\n최유진"}, {"CP932", "田中\n佐藤"},    {"BIG5", "陳志明\n林淑芬"},
        {"CP1251", "Иван\nОльга"},   {"CP1253", "Νίκος\nΜαρία"}, {"CP1252", "José\nZoë"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(samples); i++) {
        g_autofree char *text = g_strjoin("\n", samples[i][1], samples[i][1], samples[i][1], NULL);
        g_autofree char *encoded = g_convert(text, -1, samples[i][0], "UTF-8", NULL, NULL, NULL);
        g_autofree char *decoded = tw_text_decode_field(encoded, strlen(encoded));
        g_assert_cmpstr(decoded, ==, text);
    }
}

static void test_stray_byte(void)
{
    static const char text[] = "rater,score\r\nJosé,1\r\nZoë,2\r\nRen\xE9,3\r\nJosé,4\r\n";
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, sizeof text - 1);
    g_autoptr(GError) error = NULL;
    g_assert_null(tw_table_parse(bytes, "t.csv", NULL, &error));
    tw_assert_contains(error->message, "line 4");
}

static void test_table_refusals(void)
{
    static const char *const bad[][2] = {
        {"", "empty"},
        {"rater,time_s\na,1\nb,1,5\n", "line 3"},
        {"rater,time_s,Rater\na,1,b\n", "two columns"},
        {"rater,time_s\n\"a,1\nb,2\n", "quot"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(parse(bad[i][0], "UTF-8", known, &error));
        tw_assert_contains(error->message, "t.csv");
        tw_assert_contains(error->message, bad[i][1]);
    }
    g_autoptr(TwTable) table = parse("rater\ttime_s\na\t1,234\nb\tsoon\n", "UTF-8", known, NULL);
    for (guint row = 0; row < 2; row++) {
        g_autoptr(GError) error = NULL;
        double value;
        g_assert_false(tw_table_number(table, row, 1, &value, &error));
        tw_assert_contains(error->message, row ? "line 3" : "line 2");
    }
}

static void test_text_survives_csv(void)
{
    static const char *const pieces[] = {"=", "+", "-", "@", "'", "\"", ",", ";", "a\nb", "x y", "脳", "1"};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) csv = g_string_new(NULL);
    tw_csv_header(csv, known);
    for (guint row = 0; row < 300; row++) {
        GString *text = g_string_new(NULL);
        for (int i = g_rand_int_range(random, 1, 5); i > 0; i--)
            g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
        g_ptr_array_add(texts, g_string_free(g_string_append_c(text, 'z'), FALSE));
        gsize cell = csv->len;
        tw_csv_text(csv, texts->pdata[row]);
        g_assert_null(strchr("=+-@", csv->str[cell + (csv->str[cell] == '"')]));
        tw_csv_number(csv, row / 8.0);
        tw_csv_end_row(csv);
    }
    g_autoptr(TwTable) table = parse(csv->str, "UTF-8", known, NULL);
    g_assert_cmpuint(tw_table_rows(table), ==, texts->len);
    for (guint row = 0; row < texts->len; row++)
        g_assert_cmpstr(tw_table_text(table, row, 0), ==, texts->pdata[row]);
}

static void test_model_file(void)
{
    g_autoptr(JsonBuilder) json = tw_model_file_begin("trial", 2);
    tw_json_add_packed(json, "weights", (float[]){1.5f, -2}, 2);
    tw_json_add_number(json, "undefined", NAN);
    g_autoptr(GBytes) bytes = tw_model_file_finish(json);
    g_autoptr(JsonObject) model = tw_model_file_parse(bytes, "m", "trial", 2, NULL);
    g_autofree float *weights = tw_json_get_packed(model, "weights", 2, NULL);
    g_assert_cmpfloat(weights[1], ==, -2);
    g_assert_true(json_object_get_null_member(model, "undefined"));
    g_assert_null(tw_json_get_packed(model, "weights", 3, NULL));
    g_assert_null(tw_model_file_parse(bytes, "m", "trial", 1, NULL));
    g_assert_null(tw_model_file_parse(bytes, "m", "other", 2, NULL));

    g_autoptr(GString) changed = g_string_new_len(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_assert_cmpuint(g_string_replace(changed, "undefined", "undefinet", 1), ==, 1);
    g_autoptr(GBytes) damaged = g_bytes_new(changed->str, changed->len);
    g_autoptr(GError) error = NULL;
    g_assert_null(tw_model_file_parse(damaged, "m", "trial", 2, &error));
    tw_assert_contains(error->message, "damaged");
}

static void test_deep_json(void)
{
    g_autofree char *brackets = g_strnfill(1000000, '[');
    g_autoptr(GBytes) bytes = g_bytes_new_take(g_strconcat("{\"a\":", brackets, NULL), 1000005);
    g_assert_null(tw_json_parse(bytes, "deep", NULL));
}

static void test_draft(void)
{
    g_autofree char *path = tw_test_write("kept.txt", "before");
    TwDraft *draft = tw_draft_new(path, NULL);
    g_autofree char *draft_path = g_strdup(tw_draft_path(draft));
    g_assert_true(g_file_set_contents(draft_path, "half", -1, NULL));
    tw_draft_free(draft);
    g_assert_false(g_file_test(draft_path, G_FILE_TEST_EXISTS));
    g_autoptr(GBytes) kept = tw_file_read(path, 6, NULL);
    g_assert_cmpmem(g_bytes_get_data(kept, NULL), g_bytes_get_size(kept), "before", 6);
    g_assert_null(tw_file_read(path, 5, NULL));
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/table/as-saved", test_table_as_saved);
    g_test_add_func("/table/separator-inside-cells", test_separator_inside_cells);
    g_test_add_func("/table/stray-byte", test_stray_byte);
    g_test_add_func("/table/few-names", test_few_names);
    g_test_add_func("/table/refusals", test_table_refusals);
    g_test_add_func("/csv/text-survives", test_text_survives_csv);
    g_test_add_func("/model-file/checks", test_model_file);
    g_test_add_func("/json/deep", test_deep_json);
    g_test_add_func("/file/draft", test_draft);
    return g_test_run();
}
