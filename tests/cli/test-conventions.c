/* What holds across commands: safe outputs, options, completion, and plain words for unfit recordings. */
#include "recording/edf-writer.h"
#include "support/support.h"

#include <math.h>

#define assert_says(status, part, ...)                                                                       \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        g_autofree char *out = NULL, *err = NULL;                                                            \
        g_assert_cmpint(tw_test_cli(&out, &err, __VA_ARGS__, NULL), ==, status);                             \
        g_autofree char *both = g_strconcat(out, err, NULL);                                                 \
        tw_assert_contains(both, part);                                                                      \
    }                                                                                                        \
    G_STMT_END

static char *write_recording(const char *name, double rate_hz, double duration_s, double amplitude_uv)
{
    static const char *const labels[] = {"Fp1", "Fp2", "F7", "F8", "Fz", "T3", "T4", "T5", "T6", "O1", "O2"};
    gsize count = (gsize)(rate_hz * duration_s), total = count * G_N_ELEMENTS(labels);
    g_autofree float *samples = g_new(float, total);
    for (gsize i = 0; i < total; i++)
        samples[i] = (float)(amplitude_uv * sin(1.1 * (double)i));
    g_autoptr(TwRecording) recording =
        tw_recording_new(labels, G_N_ELEMENTS(labels), rate_hz, samples, count, NULL);
    char *path = tw_test_scratch(name);
    g_assert_true(tw_edf_write(recording, path, NULL, NULL, NULL, NULL));
    return path;
}

static void test_outputs(void)
{
    g_autofree char *eeg = write_recording("eeg.edf", 128, 6, 20),
                    *other = write_recording("b.edf", 128, 6, 20);
    g_autofree char *study = tw_test_scratch("class.tracewise"), *nowhere = tw_test_scratch("no/model.json");
    g_autofree char *table = tw_test_write("marks.csv", "time_s,text\n1,a\n");
    g_assert_cmpint(tw_test_cli(NULL, NULL, "study", "create", study, NULL), ==, 0);

    assert_says(2, "not of a recording", "study", "export", study, other);
    assert_says(2, "not of a recording", "study", "pack", study, other, "--for", "test");
    assert_says(2, "not of a recording", "ied", "features", eeg, "--time", "3", "--out", other);
    assert_says(2, "not of a recording", "ied", "train", table, "--out", other);
    assert_says(1, "will not be replaced", "report", eeg, "--csv", study);
    assert_says(1, "replace the input", "export", eeg, table, "--marks", table);
    assert_says(1, "replace the input", "screen", "predict", eeg, "--model", table, "--csv", table);
    assert_says(1, "never overwritten", "simulate", eeg, "--case", "spike", "--into", eeg);
    /* Before the table is read, and so before any training. */
    assert_says(1, nowhere, "ied", "train", table, "--out", nowhere);

    assert_says(0, "\"duration_s\":6.0", "info", other, "--json");
    assert_says(0, "\"counts\"", "study", "list", study, "--json");
}

static void test_options(void)
{
    g_autofree char *path = tw_test_scratch("seeded.edf");
    assert_says(0, "\"seed\":10,", "simulate", path, "--duration", "1", "--seed", "010", "--json");
    assert_says(0, "\"seed\":8,", "--json", "simulate", path, "--duration", "1", "--seed=08");
    assert_says(0, "--threshold", "help", "ied", "detect");
    assert_says(0, "ied detect", "help", "ied");
    assert_says(2, "ied find", "ied", "find");
}

static void test_unfit_recordings(void)
{
    g_autofree char *flat = write_recording("flat.edf", 128, 6, 0),
                    *slow = write_recording("SLOW.EDF", 32, 6, 20);
    g_autofree char *events = tw_test_write("events.csv", "file,time_s\nSLOW,3\nSLOW.edf,3\n");
    assert_says(0, "signals are flat", "ied", "detect", flat);
    assert_says(0, "32 Hz is too low", "ied", "features", slow, "--time", "3", "--only", "nleo");
    assert_says(0, "32 Hz is too low", "ied", "score", events);
    assert_says(1, "32 Hz is too low", "triage", "features", slow);
    assert_says(1, "32 Hz is too low", "screen", "predict", slow);
    assert_says(1, "\"label\":null,\"probability\":null", "screen", "predict", slow, "--json");
}

static void test_completion(void)
{
    static const char *const cases[][2] = {
        {"sc", "screen"},
        {"ied d", "detect"},
        {"report --age 30 --l", "--language"},
        {"study add s --side b", "both"},
        {"profile t.csv --scale = i", "ied"},
        {"simulate --case wi", "wicket"},
    };
    g_autofree char *script = tw_test_source("../data/tracewise-cli.bash"), *program = tw_test_cli_path();
    const char *complete = ". \"$0\"; COMP_WORDS=(\"$1\" $2); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                           "_tracewise_cli \"$1\"; printf %s \"${COMPREPLY[*]}\"";
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *argv[] = {"bash", "-c", complete, script, program, cases[i][0], NULL};
        g_autofree char *out = NULL;
        g_assert_true(
            g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &out, NULL, NULL, NULL));
        g_assert_cmpstr(out, ==, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/conventions/outputs", test_outputs);
    g_test_add_func("/conventions/options", test_options);
    g_test_add_func("/conventions/unfit-recordings", test_unfit_recordings);
    g_test_add_func("/conventions/completion", test_completion);
    return g_test_run();
}
