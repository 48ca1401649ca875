/* A background is set by one level for each cue, from 0 at its worst to 1 at its best. The levels are moved
 * until the engine gives the wanted score. */
#include "study/teaching/builtin-private.h"

#include "formats/json.h"
#include "study/teaching/known.h"

#include <math.h>

enum { SLOWING, PROMINENCE, AMPLITUDE, REGULARITY, N_LEVELS };

#define RECORD_S 30.0
#define MAX_TRIES 12
#define TRIES_A_DRAW 3
#define MAX_POWER_UV2 625.0 /* 150 uV peak to peak */
#define MAX_RIVAL_UV2 180.0
#define MAX_BETA_UV2 65.0

/* About how many points each level moves the score over its whole range. */
static const double REACH[N_LEVELS] = {1.5, 0.6, 0.7, 0.85};

static double peak_to_peak_uv(double power_uv2)
{
    return 6 * sqrt(power_uv2);
}

static void add_activity(TwSimScene *scene, const char *region, double frequency_hz, double power_uv2,
                         double spread_hz)
{
    tw_sim_scene_add_activity(scene, (TwSimActivity){.electrodes = tw_sim_region(region),
                                                     .frequency_hz = frequency_hz,
                                                     .amplitude_uv = peak_to_peak_uv(power_uv2),
                                                     .spread_hz = spread_hz,
                                                     .presence = 1});
}

/* An irregular rhythm is a mixture of slower and faster alpha waves. */
static void set_alpha(TwSimScene *scene, double frequency_hz, double power_uv2, double regularity)
{
    double faster_share = 0.45 * (1 - regularity);
    scene->dominant.frequency_hz = tw_between(8.7, frequency_hz, regularity);
    scene->dominant.amplitude_uv = peak_to_peak_uv(power_uv2 * (1 - faster_share));
    scene->dominant.spread_hz = tw_between(0.5, 0.15, regularity);
    add_activity(scene, "posterior", tw_between(12.3, frequency_hz + 0.5, regularity),
                 power_uv2 * faster_share, 0.5);
}

/* Powers are worked out from shares, so that each level moves its own cue and leaves the others. */
static TwSimScene scene_for(guint32 seed, const double levels[N_LEVELS])
{
    g_autoptr(gsl_rng) random = tw_random_new(seed, 0);
    double delta_share = tw_between(0.8, 0, levels[SLOWING]);
    double alpha_uv2 = 12 * pow(12, levels[AMPLITUDE]);
    double rival_uv2 = fmin(alpha_uv2 * (1 / tw_between(0.1, 1, levels[PROMINENCE]) - 1), MAX_RIVAL_UV2);
    double delta_uv2 = (alpha_uv2 + rival_uv2) * delta_share / (1 - delta_share);
    double fit = fmin(MAX_POWER_UV2 / (alpha_uv2 + rival_uv2 + delta_uv2), 1);
    /* What rivals alpha is theta, and beta too where there is little slowing. */
    double beta_uv2 = fmin(rival_uv2 * levels[SLOWING] * gsl_ran_flat(random, 0.2, 0.6), MAX_BETA_UV2);

    TwSimScene scene = tw_sim_scene_default(seed, RECORD_S);
    double size = CLAMP(sqrt(fit * alpha_uv2 / 250), 0.22, 0.8);
    scene.background_uv *= size;
    scene.beta_uv *= size * gsl_ran_flat(random, 0.6, 1.3);
    scene.heart_rate_bpm = gsl_ran_flat(random, 58, 88);
    scene.artifacts.muscle_uv = gsl_ran_flat(random, 2, 7);
    double alpha_hz = gsl_ran_flat(random, -0.5, 0.5) + tw_between(8.8, 10.4, levels[PROMINENCE]);
    set_alpha(&scene, alpha_hz, fit * alpha_uv2, levels[REGULARITY]);
    add_activity(&scene, "diffuse", gsl_ran_flat(random, 1.7, 2.4), fit * delta_uv2, 0.7);
    add_activity(&scene, "diffuse", gsl_ran_flat(random, 5.2, 6), fit * (rival_uv2 - beta_uv2), 0.6);
    add_activity(&scene, "diffuse", gsl_ran_flat(random, 17, 20), fit * beta_uv2, 1.5);
    return scene;
}

static TwCase *case_for(const TwEngine *engine, guint32 seed, const double levels[N_LEVELS], double time_s,
                        const char *side, gboolean *misleading, GError **error)
{
    TwSimScene scene = scene_for(seed, levels);
    TwEvidence evidence;
    TwCase *made =
        tw_builtin_from_scene(engine, TW_SCALE_ORGANIZATION, &scene, time_s, side, &evidence, error);
    if (made) {
        *misleading = tw_background_contradicts(NULL, &evidence.background);
        g_autoptr(JsonBuilder) json = json_builder_new();
        tw_json_begin_object(json, NULL);
        tw_json_add_numbers(json, "levels", levels, N_LEVELS);
        json_builder_end_object(json);
        made->detail = tw_json_to_text(json, FALSE);
    }
    return made;
}

/* Moves the levels that are free by equal steps, to change the score by about `points`. */
static void shift_levels(double levels[N_LEVELS], const gboolean is_free[N_LEVELS], double points)
{
    double reach = 0;
    for (int i = 0; i < N_LEVELS; i++)
        if (is_free[i] && (points > 0 ? levels[i] < 1 : levels[i] > 0))
            reach += REACH[i];
    for (int i = 0; i < N_LEVELS && reach > 0; i++)
        if (is_free[i])
            levels[i] = CLAMP(levels[i] + points / reach, 0, 1);
}

static double predicted_score(const double levels[N_LEVELS])
{
    double score = 0.6;
    for (int i = 0; i < N_LEVELS; i++)
        score += REACH[i] * levels[i];
    return score;
}

/* In an ordinary case all cues worsen together. With one cue set apart at an extreme, slowing drowns the
 * others, so there is only as much of it as the grade needs. */
static void draw_levels(gsl_rng *random, int cue, double aim, double levels[N_LEVELS],
                        gboolean is_free[N_LEVELS])
{
    gboolean is_subtle = cue > SLOWING, high = gsl_rng_uniform_int(random, 2) == 1;
    for (int i = 0; i < N_LEVELS; i++) {
        is_free[i] = i != cue;
        if (cue < 0)
            levels[i] = gsl_ran_flat(random, 0.35, 0.65);
        else
            levels[i] = is_subtle && i != cue ? !high : i == cue ? high : gsl_rng_uniform(random);
    }
    if (is_subtle) {
        /* One more cue keeps its extreme, so that the grade does not pull them all the same way. */
        int held = PROMINENCE + (cue + (int)gsl_rng_uniform_int(random, 2)) % (N_LEVELS - 1);
        levels[SLOWING] = 1;
        is_free[SLOWING] = is_free[held] = FALSE;
    }
    for (int pass = 0; pass < N_LEVELS; pass++)
        shift_levels(levels, is_free, aim - predicted_score(levels));
    is_free[SLOWING] |= is_subtle;
    shift_levels(levels, is_free, aim - predicted_score(levels));
}

TwCase *tw_builtin_organization(const TwEngine *engine, gsl_rng *random, int wanted, int cue, GError **error)
{
    double starts_s[TW_RECORD_SEGMENTS];
    tw_builtin_segments(starts_s);
    const char *side = gsl_rng_uniform_int(random, 2) ? "right" : "left";
    double aim = CLAMP(wanted + gsl_ran_flat(random, -0.35, 0.35), 1.05, 3.85);
    double levels[N_LEVELS];
    gboolean is_free[N_LEVELS];
    guint32 seed = 0;

    g_autoptr(TwCase) best = NULL;
    for (int attempt = 0; attempt < MAX_TRIES; attempt++) {
        /* Some cues cannot be at their extreme in a case of this grade; later draws let them go. */
        if (attempt % TRIES_A_DRAW == 0) {
            seed = (guint32)gsl_rng_get(random);
            draw_levels(random, attempt < 2 * TRIES_A_DRAW ? cue : -1, aim, levels, is_free);
        }
        gboolean misleading = FALSE;
        TwCase *tried = case_for(engine, seed, levels, starts_s[0], side, &misleading, error);
        if (!tried)
            return NULL;
        shift_levels(levels, is_free, aim - tried->engine_unbounded);
        if (misleading && (best || attempt < MAX_TRIES - 1)) {
            levels[PROMINENCE] = fmin(levels[PROMINENCE] + 0.25, 1);
            tw_case_free(tried);
        } else if (tw_builtin_keep_nearer(&best, tried, wanted))
            break;
    }
    return g_steal_pointer(&best);
}

static gboolean read_levels(const TwCase *eeg_case, double levels[N_LEVELS])
{
    if (!eeg_case->detail)
        return FALSE;
    g_autoptr(GBytes) bytes = g_bytes_new(eeg_case->detail, strlen(eeg_case->detail));
    g_autoptr(JsonObject) detail = tw_json_parse(bytes, eeg_case->id, NULL);
    g_autofree double *stored = detail ? tw_json_get_numbers(detail, "levels", N_LEVELS, NULL) : NULL;
    for (int i = 0; stored && i < N_LEVELS; i++)
        levels[i] = CLAMP(stored[i], 0, 1);
    return stored != NULL;
}

/* The level with the most room to move the score that way. */
static int roomiest_level(const double levels[N_LEVELS], gboolean upwards)
{
    int best = 0;
    for (int i = 1; i < N_LEVELS; i++)
        if (REACH[i] * fabs(upwards - levels[i]) > REACH[best] * fabs(upwards - levels[best]))
            best = i;
    return best;
}

TwCase *tw_builtin_organization_twin(const TwEngine *engine, const TwCase *eeg_case, const TwSimScene *scene,
                                     int wanted, GError **error)
{
    double levels[N_LEVELS];
    if (!read_levels(eeg_case, levels))
        return NULL;
    double opinion = eeg_case->engine_unbounded;
    gboolean upwards = wanted > opinion;
    /* A background full of beta can score 4, but it is no example of normal. */
    if (wanted == TW_ORGANIZATION_HIGHEST)
        levels[PROMINENCE] = fmax(levels[PROMINENCE], 0.75);
    int moving = roomiest_level(levels, upwards);

    g_autoptr(TwCase) best = NULL;
    for (int attempt = 0; attempt < MAX_TRIES / 2; attempt++) {
        if (levels[moving] == upwards && (wanted > opinion) == upwards)
            moving = roomiest_level(levels, upwards);
        levels[moving] = CLAMP(levels[moving] + (wanted - opinion) / REACH[moving], 0, 1);
        gboolean misleading = FALSE;
        TwCase *tried =
            case_for(engine, scene->seed, levels, eeg_case->time_s, eeg_case->channel, &misleading, error);
        if (!tried)
            return NULL;
        opinion = tried->engine_unbounded;
        if (misleading) {
            levels[PROMINENCE] = fmin(levels[PROMINENCE] + 0.4, 1);
            tw_case_free(tried);
        } else if (tw_builtin_keep_nearer(&best, tried, wanted))
            break;
    }
    return g_steal_pointer(&best);
}
