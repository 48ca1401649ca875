/* Findings planted by the simulator come back in the report. With "-m thorough", each is planted in 20
 * simulated people and the share recovered is printed. */
#include "analysis/report/text.h"
#include "simulate/simulate.h"
#include "support/support.h"

#include <math.h>

typedef struct {
    const char *name;
    int number; /* of the item; 0 when nothing is to be found */
    int least_score, most_score;
    const char *words;      /* in its finding */
    TwSimDominant dominant; /* members left at 0 keep the default */
    double beta_uv, beta_asymmetry;
    const char *region;
    double hz, uv, presence;
    TwSimArtifacts artifacts;
} Planting;

static const Planting plantings[] = {
    {"healthy"},
    {"blinks", .artifacts = {.blinks_per_min = 30}},
    {"eye-movements", .artifacts = {.eye_movements_per_min = 20}},
    {"pops-and-muscle",
     .artifacts = {.muscle_bursts_per_min = 6, .pops_per_min = 8, .mains_uv = 30, .mains_hz = 50}},
    {"no-rhythm", 1, 3, 3, "lack", {.amplitude_uv = -1}},
    {"disorganized", 2, 2, 3, "disorganized", {.amplitude_uv = 30, .spread_hz = 1.2}},
    {"organization-left", 3, 1, 3, "on the left", {.amplitude_asymmetry = 0.45}},
    {"organization-right", 3, 1, 3, "on the right", {.amplitude_asymmetry = -0.45}},
    {"8.5-hz", 4, 1, 1, "slow α", {.frequency_hz = 8.5}},
    {"7-hz", 4, 2, 2, "slow dominant", {.frequency_hz = 7}},
    {"5.3-hz", 4, 3, 3, "markedly slow", {.frequency_hz = 5.3}},
    {"slower-left", 5, 2, 2, "slower on the left", {.frequency_asymmetry_hz = 1.5}},
    {"slower-right", 5, 3, 3, "slower on the right", {.frequency_asymmetry_hz = -2.6}},
    {"high-rhythm", 6, 2, 2, "high amplitude", {.amplitude_uv = 110}},
    {"lower-left", 7, 2, 3, "on the left", {.amplitude_asymmetry = 0.8}},
    {"lower-right", 7, 2, 3, "on the right", {.amplitude_asymmetry = -0.8}},
    {"extension", 8, 2, 3, "extension", {.extension = 1}},
    {"beta", 9, 1, 1, "fast activity", .beta_uv = 80},
    {"much-beta", 9, 2, 2, "fast activity", .beta_uv = 140},
    {"beta-left", 10, 1, 3, "on the left", .beta_uv = 60, .beta_asymmetry = 0.8},
    {"beta-right", 10, 1, 3, "on the right", .beta_uv = 60, .beta_asymmetry = -0.8},
    {"theta-diffuse", 11, 3, 3, "diffusely", .region = "diffuse", 5.5, 80, 1},
    {"theta-intermittent", 11, 2, 2, "diffusely", .region = "diffuse", 5.5, 80, 0.35},
    {"theta-left-temporal", 11, 2, 3, "left temporal", .region = "left-temporal", 5.5, 70, 1},
    {"theta-right", 11, 2, 3, "right hemisphere", .region = "right", 5.5, 80, 1},
    {"delta-diffuse", 13, 3, 3, "diffusely", .region = "diffuse", 2, 140, 1},
    {"delta-intermittent", 13, 2, 2, "diffusely", .region = "diffuse", 2, 140, 0.35},
    {"delta-left", 13, 3, 3, "left hemisphere", .region = "left", 2, 140, 1},
    {"delta-right-temporal", 13, 3, 3, "right temporal", .region = "right-temporal", 2, 120, 1},
    {"delta-left-frontal", 13, 2, 3, "left frontal", .region = "left-anterior", 2, 120, 1},
    {"delta-anterior", 13, 3, 3, "anteriorly", .region = "anterior", 2, 140, 1},
    {"delta-posterior", 13, 3, 3, "posteriorly", .region = "posterior", 2, 140, 1},
    {"delta-right-posterior", 13, 3, 3, "right posterior quadrant", .region = "right-posterior", 2, 140, 1},
    {"delta-amid-blinks",
     13,
     3,
     3,
     "left temporal",
     .region = "left-temporal",
     2,
     120,
     1,
     {.blinks_per_min = 20}},
    {"alpha-right-frontal", 15, 2, 3, "right frontal", .region = "right-anterior", 12.3, 70, 1},
};

static TwSimScene scene_of(const Planting *planting, guint32 seed)
{
    TwSimScene scene = tw_sim_scene_default(seed, 50);
    const TwSimDominant *wanted = &planting->dominant;
    TwSimDominant *dominant = &scene.dominant;
    scene.rate_hz = 200;
    dominant->frequency_hz = wanted->frequency_hz ? wanted->frequency_hz : 10;
    dominant->amplitude_uv = wanted->amplitude_uv ? MAX(wanted->amplitude_uv, 0) : dominant->amplitude_uv;
    dominant->spread_hz = wanted->spread_hz ? wanted->spread_hz : dominant->spread_hz;
    dominant->amplitude_asymmetry = wanted->amplitude_asymmetry;
    dominant->frequency_asymmetry_hz = wanted->frequency_asymmetry_hz;
    dominant->extension = wanted->extension;
    scene.beta_uv = planting->beta_uv ? planting->beta_uv : scene.beta_uv;
    scene.beta_asymmetry = planting->beta_asymmetry;
    scene.artifacts = planting->artifacts;
    scene.artifacts.mains_hz = 50;
    if (planting->region)
        tw_sim_scene_add_activity(&scene,
                                  (TwSimActivity){tw_sim_region(planting->region), planting->hz, planting->uv,
                                                  planting->hz > 8 ? 0.2 : 0.6, planting->presence});
    return scene;
}

static gboolean is_recovered(const Planting *planting, guint32 seed)
{
    TwSimScene scene = scene_of(planting, seed);
    g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
    g_autoptr(TwCriteria) criteria = tw_criteria_load(NULL, NAN, NULL);
    g_autoptr(TwReport) report = tw_report_new(recording, criteria, NULL, NULL, NULL);
    const TwItemGrade *items = report->grades.items;
    gboolean recovered =
        report->verdict.grade == 0 && !report->verdict.incomplete && !items[TW_ITEM_DELTA].score;
    if (planting->number) {
        int score = items[planting->number - 1].score;
        g_autofree char *finding =
            tw_item_finding(&report->grades, planting->number - 1, criteria, TW_ENGLISH);
        recovered = score >= planting->least_score && score <= planting->most_score &&
                    strstr(finding, planting->words);
    }
    g_autofree char *text = tw_report_text(report, TW_ENGLISH);
    if (!recovered)
        g_test_message("missed in person %u: %s", seed, text);
    return recovered;
}

static void test_planting(gconstpointer data)
{
    const Planting *planting = data;
    guint n_people = g_test_thorough() ? 20 : 1, n_recovered = 0;
    for (guint32 seed = 1; seed <= n_people; seed++)
        n_recovered += is_recovered(planting, seed);
    g_test_message("%s: %u of %u", planting->name, n_recovered, n_people);
    if (n_recovered < 0.7 * n_people)
        g_test_fail();
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_set_nonfatal_assertions();
    for (guint i = 0; i < G_N_ELEMENTS(plantings); i++) {
        g_autofree char *path = g_strconcat("/planted/", plantings[i].name, NULL);
        g_test_add_data_func(path, &plantings[i], test_planting);
    }
    return g_test_run();
}
