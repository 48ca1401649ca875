#include "formats/file.h"
#include "montage/legibility.h"
#include "montage/montage.h"
#include "montage/stretch.h"
#include "support/support.h"

#include <math.h>

#define HEAD "Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz A1 A2"

static double potential(const char *name)
{
    return pow(tw_electrode_from_name(name) + 1, 2);
}

/* Every electrode holds its own constant potential; a pair holds the difference. */
static TwRecording *steady(const char *labels)
{
    g_auto(GStrv) names = g_strsplit(labels, " ", -1);
    g_autofree float *samples = g_new(float, g_strv_length(names));
    for (guint s = 0; names[s]; s++) {
        g_auto(GStrv) ends = g_strsplit(names[s], "-", 2);
        samples[s] = potential(ends[0]) - potential(ends[1]);
    }
    return tw_recording_new((const char *const *)names, g_strv_length(names), 1, samples, 1, NULL);
}

static TwStretch *read_line(TwRecording *recording, const char *name, double start_s, double duration_s,
                            const TwFilterSettings *filters)
{
    g_autoptr(GPtrArray) lines = tw_derivations_new();
    g_ptr_array_add(lines, tw_derivation_new(recording, name, NULL));
    g_assert_nonnull(lines->pdata[0]);
    return tw_stretch_read(recording, lines, start_s, duration_s, filters, NULL);
}

static void assert_value(TwRecording *recording, const char *name, double expected)
{
    g_autoptr(TwStretch) stretch = read_line(recording, name, 0, 1, NULL);
    g_assert_cmpfloat_with_epsilon(stretch->traces[0].values[0], expected, 1e-3);
}

static void test_derivations(void)
{
    g_autoptr(TwRecording) head = steady(HEAD);
    assert_value(head, "p7-m1", potential("T5") - potential("A1"));
    assert_value(head, "O1-AVG", potential("O1") - 2470.0 / 19);
    assert_value(head, "Cz-EARS", potential("Cz") - (potential("A1") + potential("A2")) / 2);
    assert_value(head, "C3-LAP",
                 potential("C3") -
                     (potential("F3") + potential("P3") + potential("T3") + potential("Cz")) / 4);
    g_autoptr(TwRecording) repaired =
        tw_recording_corrected(head, (TwCorrection){1, TW_ELECTRODE_BIT(TW_PZ)});
    assert_value(repaired, "O1-AVG", potential("O1") - (2470.0 - 361) / 18);

    g_autoptr(TwRecording) chain = steady("Fp1-F7 F7-T3 T3-T5 O1-T5 Fz-Cz");
    assert_value(chain, "O1-Fp1", potential("O1") - potential("Fp1"));
    g_assert_null(tw_derivation_new(chain, "Fz-O1", NULL));
    g_assert_null(tw_derivation_new(chain, "O1-AVG", NULL));

    g_autoptr(TwRecording) against_cz = steady("Fp1-Cz Fp2-Cz F3-Cz F4-Cz C3-Cz C4-Cz P3-Cz P4-Cz");
    assert_value(against_cz, "Cz-AVG", potential("Cz") - (204.0 + 324) / 9);

    g_autoptr(GError) error = NULL;
    g_assert_null(tw_derivation_new(head, "O1-T1", &error));
    tw_assert_contains(error->message, "“T1”");
}

static void test_builtin(void)
{
    g_autoptr(TwRecording) head = steady(HEAD " ECG");
    const GPtrArray *montages = tw_montages_builtin();
    g_autofree char *text = tw_montages_to_text(montages);
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    g_autoptr(GPtrArray) again = tw_montages_parse(bytes, "montages", NULL);
    g_assert_cmpuint(again->len, ==, 9);
    for (guint m = 0; m < again->len; m++) {
        g_autoptr(GPtrArray) missing = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(GPtrArray) lines = tw_montage_resolve(again->pdata[m], head, missing);
        g_assert_cmpuint(missing->len, ==, 0);
        g_assert_cmpuint(lines->len, >=, 15);
        g_assert_cmpint(((TwDerivation *)lines->pdata[lines->len - 1])->kind, ==, TW_SIGNAL_ECG);
    }
}

static void test_first_format(void)
{
    g_autofree char *path = tw_test_source("fixtures/v1/montages.json");
    g_autoptr(GBytes) bytes = tw_file_read(path, TW_JSON_MAX_BYTES, NULL);
    g_autoptr(GPtrArray) montages = tw_montages_parse(bytes, path, NULL);
    g_assert_cmpuint(montages->len, ==, 1);
    const TwMontage *montage = montages->pdata[0];
    g_assert_cmpstr(montage->id, ==, "temporal");
    g_assert_cmpstr(montage->title, ==, "Schläfen 側頭");
    g_assert_cmpuint(montage->chains->len, ==, 2);
    g_assert_cmpstrv(montage->chains->pdata[0], ((const char *[]){"Fp1-F7", "F7-T3", NULL}));
    g_autoptr(TwRecording) head = steady(HEAD);
    g_autoptr(GPtrArray) lines = tw_montage_resolve(montage, head, NULL);
    g_assert_cmpuint(lines->len, ==, 3);
}

static void test_missing_electrodes(void)
{
    const TwMontage *banana = tw_montage_find(TW_MONTAGE_DEFAULT);
    g_autoptr(TwRecording) no_t3 = steady("Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T4 T5 T6 Fz Cz Pz");
    g_autoptr(GPtrArray) lines = tw_montage_resolve(banana, no_t3, NULL);
    g_assert_cmpuint(lines->len, ==, 16);
    g_assert_true(tw_montage_for_opening(banana, no_t3) == banana);
    g_autoptr(TwRecording) pairs = steady("Fp1-F7 F7-T3");
    g_assert_cmpstr(tw_montage_for_opening(banana, pairs)->id, ==, TW_MONTAGE_AS_RECORDED);
}

static void test_pages_join(void)
{
    enum { COUNT = 200 * 40 };
    g_autofree float *samples = g_new(float, COUNT);
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (int i = 0; i < COUNT; i++)
        samples[i] = 5000 + g_rand_double_range(random, -50, 50);
    g_autoptr(TwRecording) recording = tw_recording_new((const char *[]){"Cz"}, 1, 200, samples, COUNT, NULL);
    static const TwFilterSettings settings[] = {{1, 70, 50}, {0.5, 0, 0, TRUE, 256}, {0, 30, 0, FALSE, 100}};
    for (guint s = 0; s < G_N_ELEMENTS(settings); s++) {
        g_autoptr(TwStretch) whole = read_line(recording, "Cz", 0, 40, &settings[s]);
        g_autoptr(TwStretch) page = read_line(recording, "Cz", 13.001, 10, &settings[s]);
        const TwTrace *trace = &page->traces[0];
        g_assert_cmpfloat_with_epsilon(trace->start_s, 13 + 1 / trace->rate_hz, 1e-9);
        for (gsize i = 0; i < trace->count; i++)
            g_assert_cmpfloat_with_epsilon(
                trace->values[i], whole->traces[0].values[llround(trace->start_s * trace->rate_hz) + i], 0.1);
    }
    g_assert_null(read_line(recording, "Cz", 0, 1e8, NULL));
}

/* Two lines, each a 3 Hz wave of `wave_uv` peak to peak, and hum. */
static TwLegibility legibility_of(double wave_uv, double hum_hz, double hum_uv)
{
    enum { RATE = 200, COUNT = 10 * RATE };
    g_autofree float *samples = g_new0(float, (gsize)2 * COUNT);
    for (int i = 0; i < COUNT; i++) {
        double turn = 2 * G_PI * i / RATE;
        samples[i] = samples[COUNT + i] = (float)(wave_uv / 2 * sin(3 * turn) + hum_uv * sin(hum_hz * turn));
    }
    g_autoptr(TwRecording) recording =
        tw_recording_new((const char *[]){"Fp1-F7", "F7-T3"}, 2, RATE, samples, COUNT, NULL);
    return tw_legibility_around(recording, 5);
}

static void test_legibility(void)
{
    g_assert_cmpfloat(legibility_of(100, 60, 3).notch_hz, ==, 0);
    g_assert_cmpfloat(legibility_of(100, 60, 3).uv_per_mm, <, 7);
    g_assert_cmpfloat(legibility_of(100, 60, 30).notch_hz, ==, 60);
    g_assert_cmpfloat(legibility_of(100, 50, 2000).notch_hz, ==, 50);
    g_assert_cmpfloat(legibility_of(100, 50, 2000).uv_per_mm, <, 7);
    g_assert_cmpfloat_with_epsilon(legibility_of(600, 60, 0).uv_per_mm, 30, 3);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/montage/derivations", test_derivations);
    g_test_add_func("/montage/builtin", test_builtin);
    g_test_add_func("/montage/first-format", test_first_format);
    g_test_add_func("/montage/missing-electrodes", test_missing_electrodes);
    g_test_add_func("/stretch/pages-join", test_pages_join);
    g_test_add_func("/montage/legibility", test_legibility);
    return g_test_run();
}
