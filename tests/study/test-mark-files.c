#include "runtime/warnings.h"
#include "study/exchange/mark-files.h"
#include "support/support.h"

static TwRecording *flat_recording(void)
{
    static const float samples[3000];
    return tw_recording_new((const char *[]){"Cz"}, 1, 100, samples, G_N_ELEMENTS(samples), NULL);
}

static GPtrArray *random_marks(void)
{
    static const char *const texts[] = {NULL,   "棘波", "a,b;c",     "=1+1", "say \"no\"",
                                        "x@@y", "<b>",  "tab\there", "12"};
    static const char *const channels[] = {NULL, "F7-T3", "O2"};
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    GPtrArray *marks = tw_marks_new();
    for (int i = 0; i < 90; i++) {
        TwMark mark = {.onset_s = i * 0.25 + g_rand_int_range(random, 0, 200) / 1000.0,
                       .duration_s = g_rand_int_range(random, 0, 3) * 0.731,
                       .text = (char *)texts[i % G_N_ELEMENTS(texts)],
                       .channel = (char *)channels[g_rand_int_range(random, 0, G_N_ELEMENTS(channels))],
                       .score = g_rand_int_range(random, 0, TW_MARK_MAX_SCORE + 1)};
        g_ptr_array_add(marks, tw_mark_copy(&mark));
    }
    return marks;
}

static void test_round_trip(gconstpointer name)
{
    g_autoptr(TwRecording) recording = flat_recording();
    g_autoptr(GPtrArray) marks = random_marks();
    g_autofree char *path = tw_test_scratch(name);
    g_assert_true(tw_marks_save(marks, recording, path, NULL, NULL, NULL));
    g_autoptr(GPtrArray) loaded = tw_marks_load(path, recording, NULL, NULL, NULL, NULL);
    g_assert_cmpuint(loaded->len, ==, marks->len);
    for (guint i = 0; i < marks->len; i++) {
        const TwMark *before = marks->pdata[i], *after = loaded->pdata[i];
        g_assert_cmpstr(after->text, ==, before->text);
        g_assert_cmpstr(after->channel, ==, before->channel);
        g_assert_cmpint(after->score, ==, before->score);
        g_assert_cmpfloat_with_epsilon(after->onset_s, before->onset_s, 1e-6);
        g_assert_cmpfloat_with_epsilon(after->duration_s, before->duration_s, 1e-6);
    }
    g_autoptr(GPtrArray) again = tw_marks_load(path, recording, marks, NULL, NULL, NULL);
    g_assert_cmpuint(again->len, ==, 0);
}

static void test_other_programs(void)
{
    g_autoptr(TwRecording) recording = flat_recording();
    g_autoptr(GPtrArray) warnings = tw_warnings_new();
    g_autofree char *bids = tw_test_write(
        "sub-01_events.tsv", "onset\tduration\ttrial_type\tsample\n1.5\tn/a\tspike\t150\n99\t2\tn/a\t9900\n");
    g_autoptr(GPtrArray) marks = tw_marks_load(bids, recording, NULL, warnings, NULL, NULL);
    g_assert_cmpuint(marks->len, ==, 2);
    g_assert_cmpstr(((TwMark *)marks->pdata[0])->text, ==, "spike");
    g_assert_cmpfloat(((TwMark *)marks->pdata[0])->duration_s, ==, 0);
    g_assert_null(((TwMark *)marks->pdata[1])->text);
    tw_assert_contains((char *)warnings->pdata[0], "outside the recording");

    g_autofree char *wrong = tw_test_write("wrong.csv", "time_s,score\n1,2\n2,9\n");
    g_autoptr(GError) error = NULL;
    g_assert_null(tw_marks_load(wrong, recording, NULL, NULL, NULL, &error));
    tw_assert_contains(error->message, "line 3");
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_data_func("/mark-files/csv", "marks.csv", test_round_trip);
    g_test_add_data_func("/mark-files/bids", "events.tsv", test_round_trip);
    g_test_add_data_func("/mark-files/edf", "marked.edf", test_round_trip);
    g_test_add_func("/mark-files/other-programs", test_other_programs);
    return g_test_run();
}
