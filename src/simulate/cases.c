#include "simulate/cases.h"

#include "simulate/dice.h"
#include "simulate/people.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

/* How a case differs from a healthy adult who is awake. A zero leaves that part as it is. */
typedef struct {
    const char *name, *description;
    TwSimFamily family;
    gboolean random; /* any person of the kind `person`, with everyday artifacts */
    TwSimPersonKind person;
    double grade;
    double dominant_hz, dominant_gain, asymmetry, background_gain;
    double mu_uv, beta_uv, eyes_open, drowsiness;
    const char *region;
    TwSimActivity activity;
    TwSimArtifacts artifacts;
    const char *transient; /* its kind, where the case's name is none */
    double every_s;
    gboolean doubtful;
} Recipe;

static const Recipe recipes[] = {
    {"normal", N_("A healthy adult, awake with eyes closed")},
    {"eyes-open", N_("Eyes open, with blinks"), .eyes_open = 1,
     .artifacts = {.blinks_per_min = 14, .eye_movements_per_min = 4}},
    {"reactivity", N_("Eyes closed and open by turns, 10 s each"), .eyes_open = 0.5},
    {"low-voltage", N_("A healthy low-voltage record"), .dominant_gain = 0.2, .background_gain = 0.8},
    {"mu", N_("Mu rhythm at C3 and C4, with eyes open"), .mu_uv = 55, .eyes_open = 1},
    {"beta", N_("Excess beta, as from a sedative"), .beta_uv = 55, .dominant_gain = 0.7},
    {"drowsy", N_("Drowsiness: fading alpha, theta and roving eyes"), .drowsiness = 0.5},
    {"sleep", N_("Light sleep, with spindles and vertex waves"), .drowsiness = 1, .transient = "vertex-wave"},
    {"slow-alpha", N_("A posterior rhythm of 7 Hz"), .dominant_hz = 7},
    {"asymmetry", N_("A posterior rhythm that is much lower on the left"), .asymmetry = 0.7},
    {"focal-slowing", N_("Irregular delta over the left temporal region"), .region = "left-temporal",
     .activity = {0, 2, 130, 0.9, 1}},
    {"diffuse-theta", N_("Diffuse theta, with a slow posterior rhythm"), .dominant_hz = 7.8,
     .dominant_gain = 0.6, .region = "diffuse", .activity = {0, 5.5, 70, 0.9, 1}},
    {"diffuse-slowing", N_("Diffuse delta, with almost no posterior rhythm"), .dominant_hz = 6,
     .dominant_gain = 0.35, .beta_uv = 6, .region = "diffuse", .activity = {0, 2, 140, 1, 1}},
    {"firda", N_("Frontal intermittent rhythmic delta"), .dominant_hz = 8.4, .region = "frontal",
     .activity = {0, 2.2, 220, 0.15, 0.35}},
    {"any-healthy", N_("Any healthy adult, with everyday artifacts"), .random = TRUE,
     .person = TW_SIM_HEALTHY},
    {"any-mild", N_("Any mild slowing, diffuse or focal"), .random = TRUE, .person = TW_SIM_MILD_SLOWING},
    {"any-abnormal", N_("Any grossly abnormal background"), .random = TRUE,
     .person = TW_SIM_GROSSLY_ABNORMAL},
    {"organization-4", N_("Normal organization"), .grade = 4},
    {"organization-3", N_("Slightly abnormal organization"), .grade = 3},
    {"organization-2", N_("Moderately abnormal organization"), .grade = 2},
    {"organization-1", N_("Markedly abnormal organization"), .grade = 1},

    {"blink", NULL, TW_SIM_ARTIFACT, .eyes_open = 1},
    {"eye-movement", NULL, TW_SIM_ARTIFACT, .eyes_open = 1},
    {"muscle", NULL, TW_SIM_ARTIFACT, .artifacts = {.muscle_uv = 12}},
    {"electrode-pop", NULL, TW_SIM_ARTIFACT},
    {"ecg", NULL, TW_SIM_ARTIFACT, .dominant_gain = 0.6, .artifacts = {.ecg_uv = 40}},
    {"mains", NULL, TW_SIM_ARTIFACT, .artifacts = {.mains_uv = 40}},
    {"sweat", NULL, TW_SIM_ARTIFACT, .artifacts = {.sweat_uv = 450}},

    {"spike", NULL, TW_SIM_DISCHARGE},
    {"sharp-wave", NULL, TW_SIM_DISCHARGE},
    {"spike-and-wave", NULL, TW_SIM_DISCHARGE},
    {"polyspike", NULL, TW_SIM_DISCHARGE},
    {"doubtful-spike", N_("A small spike that meets few of the criteria"), TW_SIM_DISCHARGE,
     .transient = "spike", .doubtful = TRUE},
    {"periodic-discharges", N_("Right-sided sharp waves about once a second"), TW_SIM_DISCHARGE, .grade = 1,
     .transient = "sharp-wave", .every_s = 1.1},

    {"wicket", NULL, TW_SIM_LOOK_ALIKE, .drowsiness = 0.45},
    {"small-sharp-spike", NULL, TW_SIM_LOOK_ALIKE, .drowsiness = 0.65},
    {"vertex-wave", NULL, TW_SIM_LOOK_ALIKE, .drowsiness = 0.8},
    {"posts", NULL, TW_SIM_LOOK_ALIKE, .drowsiness = 0.8},
    {"lambda", NULL, TW_SIM_LOOK_ALIKE, .eyes_open = 1},
    {"14-and-6", NULL, TW_SIM_LOOK_ALIKE, .drowsiness = 0.7},
    {"rmtd", NULL, TW_SIM_LOOK_ALIKE, .drowsiness = 0.5},
    {"sharp-alpha", NULL, TW_SIM_LOOK_ALIKE},
};

guint tw_sim_n_cases(void)
{
    return G_N_ELEMENTS(recipes);
}

const char *tw_sim_case_name(guint index)
{
    return recipes[index].name;
}

const char *tw_sim_case_description(guint index)
{
    const Recipe *recipe = &recipes[index];
    return recipe->description ? _(recipe->description)
                               : tw_sim_kind_title(tw_sim_kind_from_name(recipe->name));
}

TwSimFamily tw_sim_case_family(guint index)
{
    return recipes[index].family;
}

/* Each seed is another person, but always a textbook one. */
static TwSimScene textbook_person(guint32 seed, double duration_s)
{
    TwDice dice = tw_dice(seed, TW_STREAM_PERSON);
    TwSimScene scene = tw_sim_scene_default(seed, duration_s);
    scene.dominant.frequency_hz = round(tw_dice_between(&dice, 96, 108)) / 10;
    scene.dominant.amplitude_uv = round(tw_dice_between(&dice, 49, 52));
    scene.dominant.spread_hz = 0.3;
    scene.background_uv = round(tw_dice_between(&dice, 31, 35));
    scene.beta_uv = 12;
    scene.heart_rate_bpm = round(tw_dice_between(&dice, 60, 78));
    return scene;
}

static void add_transient(TwSimScene *scene, const Recipe *recipe)
{
    TwSimKind kind = tw_sim_kind_from_name(recipe->transient ? recipe->transient : recipe->name);
    if (kind == TW_SIM_NO_KIND || kind >= TW_SIM_N_TRANSIENT_KINDS)
        return;
    double first_s = recipe->every_s > 0 ? recipe->every_s / 2 : TW_SIM_CASE_FIRST_S;
    if (scene->duration_s <= first_s + 1)
        first_s = scene->duration_s / 2;
    TwSimTransient transient = tw_sim_transient_typical(kind, first_s);
    transient.seed = scene->seed;
    transient.every_s = recipe->every_s > 0 ? recipe->every_s : 10;
    if (kind == TW_SIM_SHARP_ALPHA)
        transient.duration_s = 1 / scene->dominant.frequency_hz;
    if (recipe->doubtful) {
        transient.amplitude_uv = 40;
        transient.sharpness = 0.6;
        transient.asymmetry = transient.slow_wave = transient.disruption = 0.15;
    }
    tw_sim_scene_add_transient(scene, transient);
}

static double unless_zero(double value, double otherwise)
{
    return value != 0 ? value : otherwise;
}

static TwSimScene follow(const Recipe *recipe, guint32 seed, double duration_s)
{
    if (recipe->random)
        return tw_sim_person(recipe->person, seed, duration_s);
    TwSimScene scene = recipe->grade > 0 ? tw_sim_person_of_grade(recipe->grade, seed, duration_s)
                                         : textbook_person(seed, duration_s);
    scene.dominant.frequency_hz = unless_zero(recipe->dominant_hz, scene.dominant.frequency_hz);
    scene.dominant.amplitude_uv *= unless_zero(recipe->dominant_gain, 1);
    scene.dominant.amplitude_asymmetry = recipe->asymmetry;
    scene.background_uv *= unless_zero(recipe->background_gain, 1);
    scene.beta_uv = unless_zero(recipe->beta_uv, scene.beta_uv);
    scene.mu_uv = recipe->mu_uv;
    scene.eyes_open = recipe->eyes_open;
    scene.drowsiness = recipe->drowsiness;
    scene.artifacts = recipe->artifacts;
    scene.artifacts.mains_hz = 50;
    if (recipe->region)
        tw_sim_scene_add_activity(&scene, recipe->activity)->electrodes = tw_sim_region(recipe->region);
    add_transient(&scene, recipe);
    return scene;
}

gboolean tw_sim_case(const char *name, guint32 seed, double duration_s, TwSimScene *scene, GError **error)
{
    for (guint i = 0; i < G_N_ELEMENTS(recipes); i++)
        if (g_ascii_strcasecmp(name, recipes[i].name) == 0) {
            *scene = follow(&recipes[i], seed, duration_s);
            return TRUE;
        }
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _("There is no simulated case named “%s”"), name);
    return FALSE;
}
