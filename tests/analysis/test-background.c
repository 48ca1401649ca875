/* Organization, the choice of segments, odd recordings and the panel's function, on signals of known content.
 */
#include "analysis/organization/panel-fit.h"
#include "analysis/organization/record.h"
#include "analysis/report/text.h"
#include "analysis/segments/epoch.h"
#include "formats/file.h"
#include "stats/random.h"
#include "support/support.h"

#include <math.h>

#define RATE_HZ 200
#define N_SIGNALS (TW_N_LATERAL + 2)
#define BIT TW_ELECTRODE_BIT

/* The 16 electrodes and the ears, with a 10 Hz rhythm at the back in a little noise. */
typedef struct {
    gsize count;
    float *samples;
    GArray *annotations;
} Sheet;

static float *line_of(Sheet *sheet, guint signal, double time_s)
{
    return sheet->samples + signal * sheet->count + (gsize)(time_s * RATE_HZ);
}

static void add_wave(Sheet *sheet, TwElectrodeSet electrodes, double from_s, double duration_s, double hz,
                     double peak_uv)
{
    for (guint signal = 0; signal < N_SIGNALS; signal++)
        for (gsize i = 0; electrodes & BIT(signal) && i < (gsize)(duration_s * RATE_HZ); i++)
            line_of(sheet, signal, from_s)[i] += peak_uv * sin(2 * G_PI * hz * i / RATE_HZ);
}

static void hold(Sheet *sheet, guint signal, double from_s, double duration_s, float value_uv)
{
    for (gsize i = 0; i < (gsize)(duration_s * RATE_HZ); i++)
        line_of(sheet, signal, from_s)[i] = value_uv;
}

static Sheet sheet_new(double duration_s, double noise_uv)
{
    Sheet sheet = {duration_s * RATE_HZ, g_new0(float, (gsize)(duration_s * RATE_HZ) * N_SIGNALS),
                   tw_annotations_new()};
    g_autoptr(gsl_rng) random = tw_random_new(7, 0);
    for (gsize i = 1; i < sheet.count * TW_N_LATERAL; i++)
        sheet.samples[i] = 0.8 * sheet.samples[i - 1] + gsl_ran_gaussian_ziggurat(random, noise_uv);
    add_wave(&sheet, TW_PAIR_SET(TW_O1), 0, duration_s, 10, 12);
    add_wave(&sheet, TW_PAIR_SET(TW_P3) | TW_PAIR_SET(TW_T5), 0, duration_s, 10, 7);
    return sheet;
}

/* Frees the sheet. */
static TwRecording *finish(Sheet *sheet)
{
    const char *labels[N_SIGNALS];
    for (guint signal = 0; signal < N_SIGNALS; signal++)
        labels[signal] = tw_electrode_name(signal < TW_N_LATERAL ? signal : TW_A1 + signal - TW_N_LATERAL);
    g_autofree float *samples = sheet->samples;
    g_autoptr(GArray) annotations = sheet->annotations;
    return tw_recording_new(labels, N_SIGNALS, RATE_HZ, samples, sheet->count, annotations);
}

static double passed(double hz)
{
    return hz * hz / (hz * hz + pow(1 / (2 * G_PI * 0.3), 2));
}

/* A sine of peak A has the power A²/2, which the Hann window spreads as 1:4:1 over three bins. */
static void test_organization_of_sines(void)
{
    Sheet sheet = sheet_new(50, 0);
    add_wave(&sheet, BIT(TW_N_LATERAL), 0, 50, 2, 6); /* on A1 */
    add_wave(&sheet, BIT(TW_O2), 0, 50, 10, 100);
    g_autoptr(TwRecording) recording = finish(&sheet);
    g_autoptr(TwRecordOrganization) record = tw_record_organization_new(recording, 0, 10, NULL, NULL, NULL);
    const TwOrganizationSide *left = &record->organization.sides[TW_LEFT];
    double alpha_uv2 = 72 * passed(10), delta_uv2 = 18 * passed(2),
           share = alpha_uv2 / (alpha_uv2 + delta_uv2);
    double spread_hz = 0.2 / sqrt(3);
    g_assert_cmpstr(left->channel, ==, "O1-A1");
    g_assert_cmpfloat_with_epsilon(left->bands[TW_ALPHA].power_uv2, alpha_uv2, 0.01);
    g_assert_cmpfloat_with_epsilon(left->bands[TW_ALPHA].spread_hz, spread_hz, 0.001);
    g_assert_cmpfloat_with_epsilon(left->score.unbounded,
                                   2.55 - 0.23 * (1 - share - 0.24) / 0.10 + 0.16 * (share - 0.42) / 0.19 +
                                       0.47 * (alpha_uv2 - 34.87) / 35.90 -
                                       0.30 * (alpha_uv2 * alpha_uv2 - 2466) / 5770 -
                                       0.16 * (spread_hz - 1.05) / 0.25,
                                   0.005);
    g_assert_cmpfloat(record->organization.sides[TW_RIGHT].score.score, ==, 4);
}

static void add_blink(Sheet *sheet, double time_s)
{
    add_wave(sheet, TW_PAIR_SET(TW_FP1), time_s, 0.3, 1 / 0.6, 200);
    add_wave(sheet, TW_PAIR_SET(TW_F3) | TW_PAIR_SET(TW_F7), time_s, 0.3, 1 / 0.6, 75);
    add_wave(sheet, TW_PAIR_SET(TW_C3), time_s, 0.3, 1 / 0.6, 25);
}

static void test_artifacts(void)
{
    static const guint expected[] = {TW_ARTIFACT_BLINK, TW_ARTIFACT_EYE_MOVEMENT, TW_ARTIFACT_MUSCLE,
                                     TW_ARTIFACT_POP,   TW_ARTIFACT_FLAT,         TW_ARTIFACT_CLIPPED,
                                     TW_ARTIFACT_MAINS, TW_ARTIFACT_MOVEMENT,     TW_ARTIFACT_GAP,
                                     TW_ARTIFACT_POP,   TW_ARTIFACT_ALPHA_BLOCKED};
    Sheet sheet = sheet_new(105, 1.5);
    add_blink(&sheet, 2);
    add_wave(&sheet, BIT(TW_F7), 7, 1, 0.5, 60);
    add_wave(&sheet, BIT(TW_F8), 7, 1, 0.5, -60);
    add_wave(&sheet, TW_PAIR_SET(TW_T3), 10, 5, 41, 30);
    for (guint i = 0; i < RATE_HZ; i++)
        line_of(&sheet, TW_O1, 17)[i] += 120 * exp(-(double)i / 50);
    hold(&sheet, TW_O2, 21, 2, 0);
    hold(&sheet, TW_C3, 27, 0.3, 400);
    add_wave(&sheet, TW_LATERAL_SET, 30, 5, 50, 40);
    add_wave(&sheet, TW_LATERAL_SET, 36, 2, 1, 900);
    hold(&sheet, TW_F3, 41, 1, NAN);
    line_of(&sheet, TW_T4, 47)[0] = line_of(&sheet, TW_F8, 47)[0] = 500;
    add_wave(&sheet, TW_PAIR_SET(TW_O1), 50, 5, 10, -12);
    /* Slow waves, however large and wherever, are no artifact. */
    add_wave(&sheet, TW_LATERAL_SET, 60, 5, 1, 250);
    add_wave(&sheet, TW_PAIR_SET(TW_FP1) | TW_PAIR_SET(TW_F3), 70, 5, 2, 120);
    add_wave(&sheet, BIT(TW_F7) | BIT(TW_T3), 80, 5, 2, 150);
    g_autoptr(TwRecording) recording = finish(&sheet);

    g_autoptr(TwSegmentChoice) choice = tw_segments_choose(recording, NULL, NULL, NULL, NULL);
    for (guint i = 0; i < choice->examined->len; i++) {
        guint found = g_array_index(choice->examined, TwSegment, i).artifacts;
        if (i < G_N_ELEMENTS(expected))
            g_assert_cmphex(found & expected[i], ==, expected[i]);
        else
            g_assert_cmphex(found, ==, 0);
    }
    g_assert_cmpuint(choice->starts_s->len, ==, 10);
    g_assert_cmpfloat(g_array_index(choice->starts_s, double, 0), ==, 55);
    g_assert_cmphex(choice->cautions, ==, 0);
}

static void test_annotations(void)
{
    Sheet sheet = sheet_new(120, 1.5);
    tw_annotations_add(sheet.annotations, 0, 0, "Eyes Open");
    tw_annotations_add(sheet.annotations, 10, 0, "eyes_closed");
    tw_annotations_add(sheet.annotations, 20, 0, "Photic 10 Hz");
    tw_annotations_add(sheet.annotations, 45, 0, "Photic off");
    tw_annotations_add(sheet.annotations, 60, 10, "eyes open");
    tw_annotations_add(sheet.annotations, 80, 0, "door opened, video on");
    tw_annotations_add(sheet.annotations, 100, 0, "HV start");
    g_autoptr(TwRecording) recording = finish(&sheet);
    g_autoptr(TwSegmentChoice) choice =
        tw_segments_choose(recording, &(TwSegmentOptions){.wanted = 20}, NULL, NULL, NULL);
    static const double resting_s[] = {10, 15, 45, 50, 55, 70, 75, 80, 85, 90, 95};
    g_assert_cmpmem(choice->starts_s->data, choice->starts_s->len * sizeof(double), resting_s,
                    sizeof resting_s);
    g_assert_cmphex(choice->cautions, ==, TW_CAUTION_FEW_SEGMENTS);
}

static void test_long_search(void)
{
    Sheet sheet = sheet_new(900, 1.5);
    for (guint signal = 0; signal < TW_N_LATERAL; signal++)
        hold(&sheet, signal, 0, 835, 0);
    g_autoptr(TwRecording) recording = finish(&sheet);
    g_autoptr(TwSegmentChoice) choice = tw_segments_choose(recording, NULL, NULL, NULL, NULL);
    g_assert_cmpuint(choice->starts_s->len, ==, 10);
    g_assert_cmpfloat(g_array_index(choice->starts_s, double, 0), >=, 835);
    g_assert_cmphex(choice->bad, ==, 0);
}

static void assert_text(TwRecording *owned, const char *part, const char *other_part)
{
    g_autoptr(TwRecording) recording = owned;
    g_autoptr(TwCriteria) criteria = tw_criteria_load(NULL, NAN, NULL);
    g_autoptr(TwReport) report = tw_report_new(recording, criteria, NULL, NULL, NULL);
    g_autofree char *text = tw_report_full_text(report, TW_ENGLISH);
    tw_assert_contains(text, part);
    tw_assert_contains(text, other_part);
}

static void test_not_assessed(void)
{
    Sheet sheet = sheet_new(4.9, 1.5);
    assert_text(finish(&sheet), "could not be graded", "Items 1–16 not assessed: The recording is too short");
    sheet = sheet_new(20, 1.5);
    memset(sheet.samples, 0, sheet.count * N_SIGNALS * sizeof(float));
    assert_text(finish(&sheet), "could not be graded", "flat");
    sheet = sheet_new(20, 1.5);
    hold(&sheet, TW_O1, 0, 20, 0);
    assert_text(finish(&sheet), "Normal record as far as", "Items 3, 5, 7 not assessed: One side");

    sheet = sheet_new(20, 1.5);
    assert_text(tw_recording_new((const char *[]){"O1", "O2"}, 2, RATE_HZ, line_of(&sheet, TW_O1, 0),
                                 sheet.count, NULL),
                "Normal record as far as", "Items 8, 12, 14, 16 not assessed: There are too few");
    assert_text(
        tw_recording_new((const char *[]){"ECG", "Resp"}, 2, RATE_HZ, sheet.samples, sheet.count, NULL),
        "could not be graded", "none of the 16 electrodes");
    add_wave(&sheet, TW_PAIR_SET(TW_C3), 0, 20, 2, 60);
    assert_text(tw_recording_new((const char *[]){"C3", "C4"}, 2, RATE_HZ, line_of(&sheet, TW_C3, 0),
                                 sheet.count, NULL),
                "δ waves at C3, C4", "Items 1–8 not assessed: O1 and O2");
    tw_recording_unref(finish(&sheet));
}

static void test_pairs_only(void)
{
    static const char *const pairs[] = {"Fp1-F7", "F7-T3", "T3-T5",  "T5-O1", "Fp1-F3", "F3-C3",
                                        "C3-P3",  "P3-O1", "Fp2-F8", "F8-T4", "T4-T6",  "T6-O2",
                                        "Fp2-F4", "F4-C4", "C4-P4",  "P4-O2"};
    Sheet sheet = sheet_new(20, 1.5);
    add_wave(&sheet, BIT(TW_C4) | BIT(TW_P4), 0, 20, 2, 60);
    g_autofree float *samples = g_new(float, sheet.count *G_N_ELEMENTS(pairs));
    for (guint i = 0; i < G_N_ELEMENTS(pairs); i++) {
        g_auto(GStrv) names = g_strsplit(pairs[i], "-", 2);
        for (gsize j = 0; j < sheet.count; j++)
            samples[i * sheet.count + j] = line_of(&sheet, tw_electrode_from_name(names[0]), 0)[j] -
                                           line_of(&sheet, tw_electrode_from_name(names[1]), 0)[j];
    }
    assert_text(tw_recording_new(pairs, G_N_ELEMENTS(pairs), RATE_HZ, samples, sheet.count, NULL),
                "δ waves on the right centro-parietal region", "only bipolar signals");
    tw_recording_unref(finish(&sheet));
}

static void test_blinks_in_every_segment(void)
{
    Sheet sheet = sheet_new(50, 1.5);
    for (guint i = 0; i < 40; i++)
        add_blink(&sheet, 0.4 + 1.2 * i);
    assert_text(finish(&sheet), "Normal record.\n", "awake background");
}

static void add_noise(Sheet *sheet, TwElectrodeSet signals, double from_s, double duration_s, double step_uv)
{
    g_autoptr(gsl_rng) random = tw_random_new(11, 0);
    double value_uv = 0;
    for (gsize i = 0; i < (gsize)(duration_s * RATE_HZ); i++) {
        value_uv = 0.97 * value_uv + gsl_ran_gaussian_ziggurat(random, step_uv);
        for (guint signal = 0; signal < N_SIGNALS; signal++)
            line_of(sheet, signal, from_s)[i] += signals & BIT(signal) ? value_uv : 0;
    }
}

static void test_noisy_reference(void)
{
    Sheet sheet = sheet_new(50, 1.5);
    add_noise(&sheet, TW_LATERAL_SET, 0, 50, 8);
    assert_text(finish(&sheet), "Normal record", "reference was noisy");

    sheet = sheet_new(50, 1.5);
    add_noise(&sheet, TW_LATERAL_SET, 0, 50, 8);
    add_wave(&sheet, BIT(TW_C4) | BIT(TW_P4), 0, 50, 2, 60);
    assert_text(finish(&sheet), "δ waves on the right centro-parietal region", "reference was noisy");

    sheet = sheet_new(50, 1.5);
    add_wave(&sheet, TW_LATERAL_SET, 0, 50, 2, 60);
    assert_text(finish(&sheet), "δ waves diffusely", "abnormal record");

    sheet = sheet_new(50, 1.5);
    add_noise(&sheet, BIT(TW_N_LATERAL), 0, 50, 30);
    assert_text(finish(&sheet), "Normal record.\n", "An ear electrode is faulty");
}

static void test_instrument_line(void)
{
    Sheet sheet = sheet_new(50, 1.5);
    add_wave(&sheet, TW_LATERAL_SET, 0, 50, 5.7, 15);
    add_wave(&sheet, TW_LATERAL_SET, 0, 50, 3 * 5.7, 2);
    assert_text(finish(&sheet), "Normal record.\n", "steady line in the theta band was left out");

    /* A rhythm at twice its frequency is spared. */
    sheet = sheet_new(50, 1.5);
    add_wave(&sheet, TW_LATERAL_SET, 0, 50, 5, 15);
    add_wave(&sheet, TW_LATERAL_SET, 0, 50, 15, 2);
    assert_text(finish(&sheet), "Normal record.\n", "was left out");

    /* Without the harmonic, or coming and going, it is theta. */
    sheet = sheet_new(50, 1.5);
    add_wave(&sheet, TW_LATERAL_SET, 0, 50, 5.7, 15);
    assert_text(finish(&sheet), "θ waves diffusely", "may come from an instrument");
    sheet = sheet_new(50, 1.5);
    add_wave(&sheet, TW_LATERAL_SET, 0, 30, 5.7, 15);
    add_wave(&sheet, TW_LATERAL_SET, 0, 30, 3 * 5.7, 2);
    assert_text(finish(&sheet), "θ waves diffusely", "abnormal record");
}

static TwRecording *without_rhythm_new(gboolean blinking, double delta_uv)
{
    Sheet sheet = sheet_new(50, 1.5);
    add_wave(&sheet, TW_PAIR_SET(TW_O1), 0, 50, 10, -12);
    add_wave(&sheet, TW_LATERAL_SET, 0, 50, 2, delta_uv);
    for (guint i = 0; blinking && i < 5; i++)
        add_blink(&sheet, 2 + 10 * i);
    return finish(&sheet);
}

static void test_harmonic_of_delta(void)
{
    Sheet sheet = sheet_new(50, 1.5);
    add_wave(&sheet, TW_PAIR_SET(TW_O1), 0, 50, 10, -12);
    add_wave(&sheet, TW_LATERAL_SET, 0, 50, 2.8, 100);
    add_wave(&sheet, TW_LATERAL_SET, 0, 50, 5.6, 45);
    assert_text(finish(&sheet), "lack of dominant rhythm", "δ waves diffusely");
}

static void test_open_eyes(void)
{
    assert_text(without_rhythm_new(TRUE, 4), "Items 1–8 not assessed: No dominant rhythm was seen",
                "as far as");
    assert_text(without_rhythm_new(FALSE, 4), "lack of dominant rhythm", "Markedly");
    assert_text(without_rhythm_new(TRUE, 40), "lack of dominant rhythm", "δ waves diffusely");
}

static TwScoredRecord *panel_new(guint count, double signal)
{
    g_autoptr(gsl_rng) random = tw_random_new(3, 0);
    TwScoredRecord *rows = g_new0(TwScoredRecord, count);
    for (guint i = 0; i < count; i++) {
        for (TwBand band = 0; band < TW_N_BANDS; band++) {
            double values[4];
            for (guint j = 0; j < 4; j++)
                values[j] = gsl_rng_uniform(random);
            rows[i].bands[band] = (TwBandParameters){100 * values[0], values[1], 10 * values[2], values[3]};
        }
        double alpha = rows[i].bands[TW_ALPHA].power_uv2 / 100;
        rows[i].panel_mean = 2.5 + signal * (1.8 * alpha * alpha - rows[i].bands[TW_THETA].share) +
                             gsl_ran_gaussian(random, 0.1);
        rows[i].record = 7 * (i / 2);
    }
    return rows;
}

static void test_panel_fit(void)
{
    g_autofree TwScoredRecord *rows = panel_new(120, 1);
    rows[5].panel_mean = NAN;
    TwOrganizationFit fit;
    double predictions[120];
    g_assert_true(tw_organization_fit(rows, 120, &fit, predictions, NULL, NULL));
    g_assert_cmpuint(fit.n_records, ==, 60);
    g_assert_cmpuint(fit.orders[4 * TW_ALPHA], >=, 2);
    g_assert_cmpfloat(fit.correlations[4 * TW_THETA + 1], <, -0.3);
    g_assert_cmpfloat_with_epsilon(fit.validated_rmse, 0.11, 0.03);
    g_assert_cmpfloat(fit.constant_rmse, >, 0.5);
    g_assert_true(isnan(predictions[5]));
    g_assert_cmpfloat_with_epsilon(predictions[6], rows[6].panel_mean, 0.4);

    g_autoptr(GBytes) bytes = tw_organization_function_to_bytes(&fit.function);
    TwOrganizationFunction read;
    g_assert_true(tw_organization_function_parse(bytes, "panel", &read, NULL));
    g_assert_cmpfloat_with_epsilon(tw_organization_score(&read, rows[0].bands).score,
                                   tw_organization_score(&fit.function, rows[0].bands).score, 1e-6);
    g_autoptr(GError) error = NULL;
    g_assert_false(tw_organization_fit(rows, 22, &fit, NULL, NULL, &error));
    tw_assert_contains(error->message, "there are 11");
}

/* With nothing to learn, the error that chose the terms looks good and the outer one does not. */
static void test_panel_fit_on_noise(void)
{
    g_autofree TwScoredRecord *rows = panel_new(48, 0);
    TwOrganizationFit fit;
    g_assert_true(tw_organization_fit(rows, 48, &fit, NULL, NULL, NULL));
    g_assert_cmpfloat(fit.selection_rmse, <, fit.validated_rmse);
    g_assert_cmpfloat(fit.validated_rmse, >, 0.95 * fit.constant_rmse);
}

static void test_released_function(void)
{
    g_autofree char *path = tw_test_source("fixtures/v1/organization-function.json");
    g_autoptr(GBytes) bytes = tw_file_read(path, TW_MIB, NULL);
    TwOrganizationFunction function;
    g_assert_true(tw_organization_function_parse(bytes, path, &function, NULL));
    /* The paper's mean normal subject, whom its readers gave 3.03. */
    const TwBandParameters bands[TW_N_BANDS] = {
        [TW_DELTA] = {.share = 0.22}, [TW_ALPHA] = {51.2, 0.57, 10.27, 0.88}};
    g_assert_cmpfloat_with_epsilon(tw_organization_score(&function, bands).score, 3.03, 0.1);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/organization/sines", test_organization_of_sines);
    g_test_add_func("/organization/panel-fit", test_panel_fit);
    g_test_add_func("/organization/panel-fit-on-noise", test_panel_fit_on_noise);
    g_test_add_func("/organization/released-function", test_released_function);
    g_test_add_func("/segments/artifacts", test_artifacts);
    g_test_add_func("/segments/annotations", test_annotations);
    g_test_add_func("/segments/long-search", test_long_search);
    g_test_add_func("/report/not-assessed", test_not_assessed);
    g_test_add_func("/report/pairs-only", test_pairs_only);
    g_test_add_func("/report/blinks", test_blinks_in_every_segment);
    g_test_add_func("/report/noisy-reference", test_noisy_reference);
    g_test_add_func("/report/instrument-line", test_instrument_line);
    g_test_add_func("/report/open-eyes", test_open_eyes);
    g_test_add_func("/report/harmonic-of-delta", test_harmonic_of_delta);
    return g_test_run();
}
