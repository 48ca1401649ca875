/* What a study keeps of reports: a reader's changes, and a trainee's agreement with the engine. */
#include "study/report/report-agreement.h"
#include "study/report/report-edits.h"
#include "study/store/recordings.h"
#include "support/support.h"

static void test_released_edits(void)
{
    g_autofree char *path = tw_test_scratch("edits.tracewise"), *edf = tw_test_scratch("edits.edf");
    g_autofree char *fixture = tw_test_source("fixtures/v1/report-edits.json"), *note = NULL;
    g_assert_cmpint(tw_test_cli(NULL, NULL, "simulate", edf, "--duration", "5", NULL), ==, 0);
    g_autoptr(TwStudy) study = tw_study_create(path, NULL);
    g_autoptr(TwRecording) recording = tw_recording_open(edf, NULL);
    g_autofree char *digest = tw_study_add_recording(study, recording, NULL);
    g_assert_true(g_file_get_contents(fixture, &note, NULL, NULL));
    g_assert_true(tw_study_set_note(study, digest, "report", note, NULL));

    TwReportEdits edits;
    for (guint pass = 0; pass < 2; pass++) {
        g_assert_true(tw_report_edits_load(study, digest, &edits, NULL));
        const TwItemGrade *items = edits.grades.items;
        g_assert_cmpfloat(edits.age_years, ==, 71.5);
        g_assert_cmpuint(edits.n_segments, ==, 2);
        g_assert_cmpfloat(edits.starts_s[1], ==, 32.5);
        g_assert_true(items[TW_ITEM_AMPLITUDE_ASYMMETRY].overruled && !items[TW_ITEM_THETA].overruled);
        g_assert_cmpint(items[TW_ITEM_AMPLITUDE_ASYMMETRY].side, ==, TW_RIGHT);
        g_assert_cmphex(items[TW_ITEM_DELTA].electrodes, ==,
                        TW_ELECTRODE_BIT(TW_F7) | TW_ELECTRODE_BIT(TW_T3));
        g_assert_true(tw_report_edits_save(study, digest, &edits, NULL));
    }
    g_assert_true(tw_study_set_note(study, digest, "report",
                                    "{\"version\": 2, \"segments\": [], \"items\": []}", NULL));
    g_assert_false(tw_report_edits_load(study, digest, &edits, NULL));
}

/* Two-sided sign test over 13 items: 2 / 2^10 is the first chance below 0.05 / 13. */
static void test_habits(void)
{
    TwReportAgreement agreement = {0};
    guint *counts = agreement.counts[TW_ITEM_THETA];
    counts[TW_MATCH_LOWER] = 9;
    g_assert_cmpint(tw_report_agreement_habit(&agreement, TW_ITEM_THETA), ==, TW_MATCH_NONE);
    counts[TW_MATCH_LOWER] = 10;
    g_assert_cmpint(tw_report_agreement_habit(&agreement, TW_ITEM_THETA), ==, TW_MATCH_LOWER);
    counts[TW_MATCH_HIGHER] = 40;
    g_assert_cmpint(tw_report_agreement_habit(&agreement, TW_ITEM_THETA), ==, TW_MATCH_HIGHER);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/report/released-edits", test_released_edits);
    g_test_add_func("/report/habits", test_habits);
    return g_test_run();
}
