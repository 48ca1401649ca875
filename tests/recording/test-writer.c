#include "recording/edf-maker.h"
#include "recording/edf-writer.h"
#include "recording/folder.h"
#include "runtime/warnings.h"
#include "support/support.h"

#include <math.h>

static TwRecording *write_and_open(TwRecording *recording, const TwEdfOptions *options, GPtrArray *warnings)
{
    g_autofree char *path = tw_test_scratch("written.edf");
    g_autoptr(GError) error = NULL;
    tw_edf_write(recording, path, options, warnings, NULL, &error);
    g_assert_no_error(error);
    g_assert_true(tw_edf_conforms(path));
    return tw_recording_open(path, NULL);
}

static void assert_same_samples(TwRecording *original, TwRecording *copy, guint s, double start_s)
{
    const TwSignal *signal = tw_recording_signal(copy, s);
    g_assert_cmpfloat_with_epsilon(signal->rate_hz, tw_recording_signal(original, s)->rate_hz, 1e-9);
    gsize count = (gsize)fmin(signal->rate_hz * tw_recording_duration_s(copy), 9000);
    g_autofree float *expected = g_new(float, count + 1);
    g_autofree float *values = g_new(float, count + 1);
    g_assert_true(
        tw_recording_read(original, &s, 1, llround(start_s * signal->rate_hz), count, &expected, NULL));
    g_assert_true(tw_recording_read(copy, &s, 1, 0, count, &values, NULL));
    for (gsize i = 0; i < count; i++) {
        g_assert_cmpint(isnan(values[i]) != 0, ==, isnan(expected[i]) != 0);
        if (!isnan(values[i]))
            g_assert_cmpfloat_with_epsilon(values[i], expected[i],
                                           signal->step * 0.51 + fabs(expected[i]) * 3e-7);
    }
}

static void assert_same_annotations(TwRecording *original, TwRecording *copy)
{
    g_autoptr(GArray) expected = tw_recording_annotations(original, NULL, NULL, NULL);
    g_autoptr(GArray) found = tw_recording_annotations(copy, NULL, NULL, NULL);
    g_assert_cmpuint(found->len, ==, expected->len);
    for (guint i = 0; i < found->len; i++) {
        const TwAnnotation *a = &g_array_index(found, TwAnnotation, i),
                           *b = &g_array_index(expected, TwAnnotation, i);
        g_assert_cmpstr(a->text, ==, b->text);
        g_assert_cmpfloat_with_epsilon(a->onset_s, b->onset_s, 1e-6);
        g_assert_cmpfloat_with_epsilon(a->duration_s, b->duration_s, 1e-6);
    }
}

static void test_vendor_files(void)
{
    g_autofree char *folder = tw_test_shared("edf");
    if (!folder)
        return;
    g_autoptr(GPtrArray) paths = tw_find_recordings((const char *[]){folder, NULL}, NULL);
    for (guint i = 0; i < 2 * paths->len; i++) {
        g_autoptr(TwRecording) original = tw_recording_open(paths->pdata[i / 2], NULL);
        if (!original)
            continue;
        g_test_message("%s", tw_recording_path(original));
        g_autoptr(TwRecording) copy = write_and_open(original, &(TwEdfOptions){.bdf = i % 2}, NULL);
        assert_same_annotations(original, copy);
        g_assert_cmpuint(tw_recording_n_signals(copy), ==, tw_recording_n_signals(original));
        g_assert_cmpuint(tw_recording_electrodes(copy), ==, tw_recording_electrodes(original));
        for (guint s = 0; s < tw_recording_n_signals(copy); s++) {
            g_assert_cmpfloat_with_epsilon(tw_recording_duration_s(copy), tw_recording_duration_s(original),
                                           1e-6);
            assert_same_samples(original, copy, s, 0);
        }
    }
}

static void test_excerpts_with_gaps(void)
{
    static const char *const notes[] = {"+0\24\24", "+1\24\24", "+4.5\24\24~+5\24Eyes open\24", "+9\24\24"};
    g_autoptr(TwRecording) original =
        open_made_edf((EdfRecipe){.type = "EDF+D", .per_record = 128, .notes = notes});
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (int round = 0; round < 40; round++) {
        TwEdfOptions options = {g_rand_int_range(random, 0, 800) / 128.0,
                                g_rand_int_range(random, 1, 470) / 128.0, round % 2};
        g_autoptr(TwRecording) copy = write_and_open(original, &options, NULL);
        g_assert_cmpfloat_with_epsilon(tw_recording_duration_s(copy), options.duration_s, 1e-6);
        assert_same_samples(original, copy, 1, options.start_s);
        GTimeSpan later_us = g_date_time_difference(tw_recording_start(copy), tw_recording_start(original));
        g_assert_cmpfloat_with_epsilon(later_us * 1e-6, options.start_s, 3e-6);
        g_autoptr(GArray) found = tw_recording_annotations(copy, NULL, NULL, NULL);
        g_assert_cmpuint(found->len, ==, options.start_s <= 5 && options.start_s + options.duration_s > 5);
    }
}

static void test_many_long_annotations(void)
{
    g_autoptr(GArray) annotations = tw_annotations_new();
    for (int i = 0; i < 500; i++) {
        g_autofree char *tail = g_strnfill(i * 2, 'x');
        g_autofree char *text = g_strconcat("棘波 ", tail, NULL);
        tw_annotations_add(annotations, i * 0.013 - 1, i % 3, text);
    }
    static const float samples[301] = {5, -70000};
    g_autoptr(TwRecording) original =
        tw_recording_new((const char *[]){"Cz"}, 1, 100, samples, 301, annotations);
    g_autoptr(TwRecording) copy = write_and_open(original, NULL, NULL);
    assert_same_annotations(original, copy);
    assert_same_samples(original, copy, 0, 0);
}

static void test_anonymize(void)
{
    static const char *const notes[] = {"+0\24\24~+1\24Daughter came in\24"};
    g_autoptr(TwRecording) original = open_made_edf((EdfRecipe){.n_records = 1, .notes = notes});
    g_autoptr(TwRecording) named = write_and_open(original, NULL, NULL);
    g_assert_cmpstr(tw_recording_patient(named), ==, tw_recording_patient(original));
    g_assert_cmpstr(tw_recording_description(named), ==, tw_recording_description(original));

    g_autoptr(GPtrArray) warnings = tw_warnings_new();
    g_autoptr(TwRecording) copy = write_and_open(original, &(TwEdfOptions){.anonymize = TRUE}, warnings);
    g_assert_cmpstr(tw_recording_patient(copy), ==, "X X X X");
    g_assert_cmpstr(tw_recording_description(copy), ==, "Startdate X X X X");
    g_assert_cmpint(g_date_time_get_year(tw_recording_start(copy)), ==, 1985);
    tw_assert_contains((char *)warnings->pdata[0], "free text");
    g_assert_false(tw_edf_write(original, tw_recording_path(original), NULL, NULL, NULL, NULL));
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/writer/vendor-files", test_vendor_files);
    g_test_add_func("/writer/excerpts-with-gaps", test_excerpts_with_gaps);
    g_test_add_func("/writer/many-long-annotations", test_many_long_annotations);
    g_test_add_func("/writer/anonymize", test_anonymize);
    return g_test_run();
}
