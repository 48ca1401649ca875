#include "analysis/ied/waveforms.h"
#include "formats/table.h"
#include "support/support.h"

#include <math.h>

static TwIedEvent spike(double gain, double shift)
{
    TwIedEvent event = {.channel_mean_uv = 2 * gain, .channel_sd_uv = 20 * gain, .channel_rms_uv = 10 * gain};
    for (int i = 0; i < TW_IED_WAVE_LENGTH; i++) {
        double n = i - TW_IED_WAVE_PEAK - shift;
        event.wave_uv[i] = (float)(gain * (-90 * exp(-pow(n / 4, 2)) - 35 * exp(-pow((n - 40) / 18, 2)) +
                                           12 * sin(n * 0.23) + 3 * cos(n * 1.1)));
    }
    return event;
}

static double feature_of(const TwIedEvent *event, const char *name, TwIedNormalization normalization)
{
    int feature = tw_ied_feature_find(name);
    g_assert_cmpint(feature, >=, 0);
    g_autoptr(GArray) features = g_array_new(FALSE, FALSE, sizeof(guint));
    g_array_append_val(features, feature);
    float value;
    tw_ied_extract(features, (TwIedPreparation){normalization}, event, 1, &value);
    return value;
}

/* From tests/reference/ied_features.py. */
static void test_against_scipy(void)
{
    static const struct {
        const char *name;
        double value;
    } expected[] = {
        {"morphology.whole.peak", -87.25084},
        {"morphology.whole.line_length", 446.9523},
        {"morphology.whole.duration", 74.21875},
        {"morphology.beta.peak_to_peak", 57.4321},
        {"nleo.k1.max", 683.6783},
        {"nleo.k40.std", 1340.074},
        {"dwt.db4.d2.min", -7.38006},
        {"energy.1_5", 8392.306},
        {"energy.11_47", 11242},
        {"spectrogram.mean", 5.214396},
        {"spectrogram.max", 172.8288},
        {"spectrogram.max_s", 0},
        {"spectrogram.std_over_time", 5.990185},
        {"spectrogram.mean_std_over_time", 6.513546},
        {"spectrogram.near_time.12", 37.13819},
    };
    TwIedEvent event = spike(1, 0);
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++) {
        g_test_message("%s", expected[i].name);
        g_assert_cmpfloat_with_epsilon(feature_of(&event, expected[i].name, TW_IED_NORMALIZE_NONE),
                                       expected[i].value, 1e-4 * fabs(expected[i].value) + 1e-6);
    }
}

static void test_against_pywavelets(void)
{
    g_autofree char *wave_path = tw_test_shared("wavelets/waveform.txt"),
                    *table_path = tw_test_shared("wavelets/expected.csv");
    if (!wave_path)
        return;
    g_autoptr(GArray) wave = tw_ied_waveforms_load(wave_path, NULL);
    g_autoptr(TwTable) table = tw_table_load(table_path, NULL, NULL);
    g_autoptr(GArray) features = tw_ied_features_of(TW_IED_FAMILY_BIT(TW_IED_FAMILY_DWT), FALSE);
    g_autofree float *values = tw_ied_waveforms_extract(wave, features, TW_IED_NORMALIZE_NONE, NULL, NULL);
    g_assert_cmpuint(tw_table_rows(table), ==, features->len);
    double worst = 0;
    for (guint i = 0; i < features->len; i++) {
        double expected;
        g_assert_cmpstr(tw_ied_feature_name(g_array_index(features, guint, i)), ==,
                        tw_table_text(table, i, 0));
        g_assert_true(tw_table_number(table, i, 1, &expected, NULL));
        worst = MAX(worst, fabs(values[i] - expected));
    }
    g_test_message("largest difference: %g uV", worst);
    g_assert_cmpfloat(worst, <, 1e-3);
}

static void test_dual_tree_reconstructs(void)
{
    TwLanes signal[TW_WAVELET_LENGTH];
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < TW_WAVELET_LENGTH * TW_LANES; i++)
        signal[i / TW_LANES][i % TW_LANES] = (float)g_rand_double_range(random, -100, 100);
    g_autofree TwWaveletBands *bands = g_new(TwWaveletBands, 1);
    for (guint tree = 0; tree < TW_N_DUAL_TREES; tree++) {
        tw_dual_tree_bands(tw_dual_tree(tree), signal, bands);
        for (int i = 0; i < TW_WAVELET_LENGTH; i++) {
            TwLanes rest = signal[i] - bands->approximation[TW_WAVELET_LEVELS - 1][i];
            for (int level = 0; level < TW_WAVELET_LEVELS; level++)
                rest -= bands->detail[level][i];
            for (int lane = 0; lane < TW_LANES; lane++)
                g_assert_cmpfloat(fabsf(rest[lane]), <, 1e-3);
        }
    }
}

/* How far a band's RMS moves, as a share of its size, as an impulse shifts by 0 to 15 samples. */
static double swing_under_shifts(const char *wavelet, int level)
{
    g_autofree char *name = g_strdup_printf("%s.d%d.std", wavelet, level);
    double low = INFINITY, high = 0;
    for (int shift = -8; shift < 8; shift++) {
        TwIedEvent event = {0};
        event.wave_uv[TW_IED_WAVE_PEAK + shift] = 100;
        double value = feature_of(&event, name, TW_IED_NORMALIZE_NONE);
        low = MIN(low, value);
        high = MAX(high, value);
    }
    return (high - low) / high;
}

static void test_dual_tree_ignores_shifts(void)
{
    for (int level = 2; level <= 4; level++) {
        double discrete = swing_under_shifts("dwt.db4", level);

        for (guint tree = 0; tree < TW_N_DUAL_TREES; tree++) {
            g_autofree char *name = g_strdup_printf("dtcwt.%s", tw_dual_tree(tree)->name);
            g_test_message("level %d: %s %.3f, db4 %.3f", level, name, swing_under_shifts(name, level),
                           discrete);
            g_assert_cmpfloat(swing_under_shifts(name, level), <, discrete / 2);
        }
    }
}

static void test_normalizations(void)
{
    TwIedEvent event = spike(1, 0), larger = spike(7, 0);
    double peak = feature_of(&event, "raw.64", TW_IED_NORMALIZE_NONE);
    g_assert_cmpfloat_with_epsilon(peak, -87.2509, 1e-3);
    g_assert_cmpfloat_with_epsilon(feature_of(&larger, "raw.64", TW_IED_NORMALIZE_GLOBAL), (peak - 2) / 20,
                                   1e-4);
    g_assert_cmpfloat_with_epsilon(feature_of(&larger, "raw.64", TW_IED_NORMALIZE_RMS), peak / 10, 1e-4);
    double sum = 0, square = 0;
    g_autoptr(GArray) raw = tw_ied_features_of(TW_IED_FAMILY_BIT(TW_IED_FAMILY_RAW), FALSE);
    float values[TW_IED_WINDOW];
    tw_ied_extract(raw, (TwIedPreparation){TW_IED_NORMALIZE_LOCAL}, &larger, 1, values);
    for (int i = 0; i < TW_IED_WINDOW; i++) {
        sum += values[i];
        square += values[i] * values[i];
    }
    g_assert_cmpfloat_with_epsilon(sum, 0, 1e-3);
    g_assert_cmpfloat_with_epsilon(square, TW_IED_WINDOW, 1e-3);
}

/* A feature is the same alone as among all, and in any lane; a flat wave gives zeros. */
static void test_batches(void)
{
    enum { COUNT = 11 };
    g_autofree TwIedEvent *events = g_new(TwIedEvent, COUNT);
    for (int i = 0; i < COUNT; i++)
        events[i] = spike(i, i);
    g_autoptr(GArray) all = tw_ied_features_of(TW_IED_PAPER_FAMILIES, FALSE);
    g_assert_cmpuint(all->len, ==, 4553);
    g_autofree float *values =
        tw_ied_extract_table(all, (TwIedPreparation){TW_IED_NORMALIZE_LOCAL}, events, COUNT, NULL, NULL);
    for (gsize i = 0; i < all->len; i += 7) {
        guint feature = g_array_index(all, guint, i);
        gsize event = 1 + i % (COUNT - 1);
        g_assert_cmpfloat(feature_of(&events[event], tw_ied_feature_name(feature), TW_IED_NORMALIZE_LOCAL),
                          ==, values[event * all->len + i]);
        if (tw_ied_feature_family(feature) == TW_IED_FAMILY_DWT)
            g_assert_cmpfloat(values[i], ==, 0);
    }
}

static char *refusal(const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    g_autoptr(GError) error = NULL;
    g_assert_null(tw_ied_waveforms_parse(bytes, "w.txt", &error));
    return g_strdup(error->message);
}

static void test_waveform_text(void)
{
    g_autoptr(GString) text = g_string_new("\xEF\xBB\xBF# note\r\n-1.5, +2 .25\t1.5e+02 -2.5E-01 1e1");
    for (int i = 6; i < TW_IED_WINDOW; i++)
        g_string_append(text, " 0");
    g_autoptr(GBytes) bytes = g_bytes_new(text->str, text->len);
    g_autoptr(GArray) values = tw_ied_waveforms_parse(bytes, "w.txt", NULL);
    static const float expected[] = {-1.5F, 2, 0.25F, 150, -0.25F, 10};
    g_assert_cmpuint(values->len, ==, TW_IED_WINDOW);
    g_assert_cmpmem(values->data, sizeof expected, expected, sizeof expected);

    g_autofree char *empty = refusal(""), *word = refusal("1\n2 nan"),
                    *longer = refusal(g_string_append(text, " 1")->str);
    tw_assert_contains(empty, "There are 0 numbers");
    tw_assert_contains(word, "line 2: “nan”");
    tw_assert_contains(longer, "line 2: There are 129");
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/ied/features/scipy", test_against_scipy);
    g_test_add_func("/ied/features/pywavelets", test_against_pywavelets);
    g_test_add_func("/ied/features/dual-tree-reconstructs", test_dual_tree_reconstructs);
    g_test_add_func("/ied/features/dual-tree-ignores-shifts", test_dual_tree_ignores_shifts);
    g_test_add_func("/ied/features/normalizations", test_normalizations);
    g_test_add_func("/ied/features/batches", test_batches);
    g_test_add_func("/ied/features/waveform-text", test_waveform_text);
    return g_test_run();
}
