#include "recording/edf-maker.h"
#include "recording/folder.h"
#include "support/support.h"

#include <edflib.h>
#include <math.h>
#include <unistd.h>

static char *describe_electrodes(const char *labels)
{
    g_autoptr(TwRecording) recording = open_made_edf((EdfRecipe){labels});
    GString *names = g_string_new(NULL);
    for (guint s = 0; s < tw_recording_n_signals(recording); s++) {
        const TwSignal *signal = tw_recording_signal(recording, s);
        const char *name = tw_electrode_name(signal->electrode);
        g_string_append_printf(names, "%s%s", s ? " " : "",
                               name                                 ? name
                               : signal->pair[0] != TW_NO_ELECTRODE ? "pair"
                                                                    : "-");
    }
    return g_string_free(names, FALSE);
}

static void test_labels(void)
{
    static const char *const cases[][2] = {
        {"EEG FP1-REF|eeg_t7_avg|EEGCz|O1..|P8:G2|Ch3 F4|C3 - A1A2|EEG M1", "Fp1 T3 Cz O1 T6 F4 C3 A1"},
        {"FP1-F7|T7-FT9|T8-P8-0|EOG Fp1|POL $A1|EEG A2-A1|AFz|ECG A1", "pair - pair - - pair - -"},
        {"A1|A2|A3|A4|A5|C3|F7", "- - - - - - -"},
        {"Fp1-A1|Fp2-A2|F3-A1|F4-A2|C3-A1|C4-A2|O1-A1|O2-A2|A1-A2", "Fp1 Fp2 F3 F4 C3 C4 O1 O2 pair"},
        {"Fp1-CPz|Fp2-CPz|F3-CPz|F4-CPz|C3-CPz|C4-CPz|O1-CPz|O2-CPz", "Fp1 Fp2 F3 F4 C3 C4 O1 O2"},
        {"C3-M2|C4-M1", "pair pair"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *names = describe_electrodes(cases[i][0]);
        g_assert_cmpstr(names, ==, cases[i][1]);
    }
}

static void test_units(void)
{
    static const struct {
        const char *unit;
        double uv;
        gboolean warns;
    } cases[] = {{"uV", 1},     {"\xb5V", 1},  {"μV", 1},          {"\x83\xcaV", 1}, {"microV", 1},
                 {"uVolts", 1}, {"мкВ", 1},    {"mv", 1e3},        {"[mV]", 1e3},    {"Volt", 1e6},
                 {"nV", 1e-3},  {"", 1, TRUE}, {"counts", 1, TRUE}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TwRecording) recording = open_made_edf((EdfRecipe){.unit = cases[i].unit});
        g_assert_cmpfloat_with_epsilon(read_one(recording, 1, 25) / cases[i].uv, 12.5, 1e-4);
        g_assert_cmpuint(tw_recording_warnings(recording)->len, ==, cases[i].warns);
    }
}

static void test_record_counts(void)
{
    static const struct {
        const char *count;
        int stray_bytes;
    } cases[] = {{"-1", 17}, {"0"}, {""}, {"2"}, {"9", 60}, {"4", 1000}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TwRecording) recording =
            open_made_edf((EdfRecipe){.count = cases[i].count, .stray_bytes = cases[i].stray_bytes});
        g_assert_cmpfloat(tw_recording_duration_s(recording), ==, 4);
        g_assert_cmpuint(tw_recording_warnings(recording)->len, ==, 1);
    }
}

static void test_random_gaps(void)
{
    enum { N_RECORDS = 200 };
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int round = 0; round < 20; round++) {
        g_autoptr(GPtrArray) stamps = g_ptr_array_new_with_free_func(g_free);
        int tenths[N_RECORDS];
        guint expected = 0, found;
        for (int r = 0; r < N_RECORDS; r++) {
            int pause =
                r > 0 && g_rand_int_range(random, 0, 20) < round ? g_rand_int_range(random, 1, 500) : 0;
            expected += pause > 0;
            tenths[r] = r ? tenths[r - 1] + 10 + pause : 0;
            g_ptr_array_add(stamps,
                            g_strdup_printf("+%d.%d\24\24", (tenths[r] + 3) / 10, (tenths[r] + 3) % 10));
        }
        g_autoptr(TwRecording) recording = open_made_edf((EdfRecipe){
            .type = "EDF+D", .n_records = N_RECORDS, .notes = (const char *const *)stamps->pdata});
        tw_recording_gaps(recording, &found);
        g_assert_cmpuint(found, ==, expected);
        for (int r = 1; r < N_RECORDS; r++) {
            g_assert_cmpfloat_with_epsilon(read_one(recording, 0, tenths[r]), r, 1e-3);
            gboolean after_gap = tenths[r] > tenths[r - 1] + 10;
            g_assert_cmpint(isnan(read_one(recording, 0, tenths[r] - 1)) != 0, ==, after_gap);
            g_assert_cmpint(tw_recording_covers(recording, tenths[r] / 10.0 - 0.05, tenths[r] / 10.0 + 1), ==,
                            !after_gap);
        }
    }
}

static void test_odd_clocks(void)
{
    static const struct {
        const char *type, *notes[4];
        double duration_s;
        guint n_warnings;
    } cases[] = {
        {"EDF+C", {"+0\24\24", "+1\24\24", "+7\24\24", "+8\24\24"}, 9, 1},
        {"EDF+C", {"+0\24\24", "+2\24\24", "+4\24\24", "+6\24\24"}, 4, 1},
        {"EDF+D", {"+0\24\24", "+1\24\24", "+0\24\24", "+1\24\24"}, 4, 1},
        {"EDF+D", {"+0\24\24", "+1\24\24", "", "+9\24\24"}, 10, 1},
        {"EDF+D", {"+0,00\24\24", "+1.01\24\24", "+1.99\24\24", "+3\24\24"}, 4, 0},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TwRecording) recording =
            open_made_edf((EdfRecipe){.type = cases[i].type, .notes = cases[i].notes});
        g_assert_cmpfloat(tw_recording_duration_s(recording), ==, cases[i].duration_s);
        g_assert_cmpuint(tw_recording_warnings(recording)->len, ==, cases[i].n_warnings);
    }
}

static void test_annotations(void)
{
    static const char *const notes[] = {"+0.5\24\24With the stamp\24~-2\24Before\24~",
                                        "+1.5\24\24+1.75\24No NUL\24~",
                                        "+2.5\24\24~rubbish~+99\0252.5\24Beyond\24\xe9\24~", "+3.5\24\24"};
    g_autoptr(TwRecording) recording = open_made_edf((EdfRecipe){.notes = notes});
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) found = tw_recording_annotations(recording, warnings, NULL, NULL);
    const TwAnnotation expected[] = {{-2.5, 0, "Before"},
                                     {0, 0, "With the stamp"},
                                     {1.25, 0, "No NUL"},
                                     {98.5, 2.5, "Beyond"},
                                     {98.5, 2.5, "é"}};
    g_assert_cmpuint(found->len, ==, G_N_ELEMENTS(expected));
    for (guint i = 0; i < found->len; i++) {
        g_assert_cmpstr(g_array_index(found, TwAnnotation, i).text, ==, expected[i].text);
        g_assert_cmpfloat(g_array_index(found, TwAnnotation, i).onset_s, ==, expected[i].onset_s);
        g_assert_cmpfloat(g_array_index(found, TwAnnotation, i).duration_s, ==, expected[i].duration_s);
    }
    g_assert_cmpuint(warnings->len, ==, 1);
}

static void test_large_records(void)
{
    g_autoptr(TwRecording) recording = open_made_edf((EdfRecipe){.per_record = 100000, .n_records = 2});
    g_autofree float *values = g_new(float, 150000);
    g_assert_true(tw_recording_read(recording, (guint[]){1}, 1, 20000, 150000, &values, NULL));
    for (int i = 0; i < 150000; i += 7)
        g_assert_cmpfloat_with_epsilon(values[i], (20100 + i) % 30000 / 10.0, 1e-3);
}

static void test_changing_file(void)
{
    g_autoptr(TwRecording) early = open_made_edf((EdfRecipe){.n_records = 310, .count = "-1"});
    g_autoptr(TwRecording) other = open_made_edf((EdfRecipe){"O1|Oz", .n_records = 310});
    g_autoptr(TwRecording) late = open_made_edf((EdfRecipe){.n_records = 400});
    g_autofree char *early_digest = tw_recording_digest(early, NULL);
    g_autofree char *other_digest = tw_recording_digest(other, NULL);
    g_autofree char *late_digest = tw_recording_digest(late, NULL);
    g_assert_cmpstr(early_digest, ==, late_digest);
    g_assert_cmpstr(early_digest, !=, other_digest);
    g_assert_cmpfloat_with_epsilon(read_one(early, 0, 3000), 300, 1e-3); /* its file is gone by now */

    g_assert_cmpint(truncate(tw_recording_path(late), 2000), ==, 0);
    g_autoptr(GError) error = NULL;
    float value;
    g_assert_false(tw_recording_read(late, (guint[]){0}, 1, 3000, 1, (float *[]){&value}, &error));
    tw_assert_contains(error->message, "cut short");
}

static void test_correction(void)
{
    g_autoptr(TwRecording) recording = open_made_edf((EdfRecipe){"O1|Photic"});
    g_autoptr(TwRecording) corrected = tw_recording_corrected(recording, (TwCorrection){-1000});
    g_assert_cmpfloat_with_epsilon(read_one(corrected, 0, 5), -500, 1e-2);
    g_assert_cmpfloat(read_one(corrected, 1, 5), ==, read_one(recording, 1, 5));
    g_assert_cmpfloat_with_epsilon(tw_recording_signal(corrected, 0)->high, 3276800, 1);
}

static void compare_signal(TwRecording *recording, const struct edf_hdr_struct *theirs, int s)
{
    const struct edf_param_struct *signal = &theirs->signalparam[s];
    g_autofree char *unit = g_strstrip(g_strdup(signal->physdimension));
    double factor = g_str_equal(unit, "V")    ? 1e6
                    : g_str_equal(unit, "mV") ? 1e3
                    : g_str_equal(unit, "nV") ? 1e-3
                                              : 1;
    int count = (int)MIN(signal->smp_in_file, 3000);
    g_autofree double *expected = g_new(double, count);
    g_autofree float *values = g_new(float, count);
    edfseek(theirs->handle, s, signal->smp_in_file - count, EDFSEEK_SET);
    g_assert_cmpint(edfread_physical_samples(theirs->handle, s, count, expected), ==, count);
    g_assert_true(
        tw_recording_read(recording, (guint[]){s}, 1, signal->smp_in_file - count, count, &values, NULL));
    const TwSignal *ours = tw_recording_signal(recording, s);
    for (int i = 0; i < count; i++) /* libedflib clips what passes the stated range */
        g_assert_cmpfloat_with_epsilon(CLAMP(values[i], ours->low, ours->high), expected[i] * factor,
                                       ours->step / 100 + fabs(expected[i] * factor) * 2e-7);
}

static void test_against_libedflib(void)
{
    g_autofree char *folder = tw_test_shared("edf");
    if (!folder)
        return;
    g_autoptr(GPtrArray) paths = tw_find_recordings((const char *[]){folder, NULL}, NULL);
    g_autofree struct edf_hdr_struct *theirs = g_new(struct edf_hdr_struct, 1);
    guint compared = 0;
    for (guint i = 0; i < paths->len; i++) {
        if (edfopen_file_readonly(paths->pdata[i], theirs, EDFLIB_READ_ALL_ANNOTATIONS) != 0)
            continue;
        g_autoptr(TwRecording) recording = tw_recording_open(paths->pdata[i], NULL);
        g_autoptr(GArray) annotations = tw_recording_annotations(recording, NULL, NULL, NULL);
        /* Without the EDF+ mark it takes an annotation signal for samples. */
        if (theirs->edfsignals == (int)tw_recording_n_signals(recording)) {
            g_assert_cmpint(annotations->len, ==, theirs->annotations_in_file);
            for (int s = 0; s < theirs->edfsignals; s++)
                compare_signal(recording, theirs, s);
            compared++;
        }
        edfclose_file(theirs->handle);
    }
    g_test_message("%u files compared", compared);
    g_assert_cmpuint(compared, >=, 35);
}

static void test_vendor_files(void)
{
    g_autofree char *checker = tw_test_shared("tools/check-edf");
    if (!checker)
        return;
    g_autofree char *cli = tw_test_cli_path();
    g_autofree char *output = NULL;
    g_assert_true(
        g_spawn_sync(NULL, (char *[]){checker, cli, NULL}, NULL, 0, NULL, NULL, &output, NULL, NULL, NULL));
    tw_assert_contains(output, " passed, 0 failed");
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/reader/labels", test_labels);
    g_test_add_func("/reader/units", test_units);
    g_test_add_func("/reader/record-counts", test_record_counts);
    g_test_add_func("/reader/random-gaps", test_random_gaps);
    g_test_add_func("/reader/odd-clocks", test_odd_clocks);
    g_test_add_func("/reader/annotations", test_annotations);
    g_test_add_func("/reader/large-records", test_large_records);
    g_test_add_func("/reader/changing-file", test_changing_file);
    g_test_add_func("/reader/correction", test_correction);
    g_test_add_func("/reader/against-libedflib", test_against_libedflib);
    g_test_add_func("/reader/vendor-files", test_vendor_files);
    return g_test_run();
}
