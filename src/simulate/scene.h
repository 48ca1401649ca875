/* A scene describes a simulated recording in full. It is a plain value: copy it, change one member, and all
 * else in the signal stays the same, since each part draws on a random stream of its own. */
#pragma once

#include "simulate/transient.h"

#define TW_SIM_VERSION 1
#define TW_SIM_DEFAULT_SEED 1
#define TW_SIM_DEFAULT_DURATION_S 60.0
#define TW_SIM_MAX_ACTIVITIES 8
#define TW_SIM_MAX_TRANSIENTS 32
#define TW_SIM_MAX_DURATION_S (72 * 3600.0)
#define TW_SIM_ALL_SCALP (TW_ELECTRODE_BIT(TW_N_SCALP) - 1)

/* Amplitudes of rhythms are peak to peak, as a reader measures them: 6 times the RMS, against the ear, where
 * the rhythm is largest. An asymmetry of 0.6 lowers the left by 60%, and one of -0.6 the right. */

/* The posterior dominant rhythm. */
typedef struct {
    double frequency_hz;
    double amplitude_uv;           /* 0 for none */
    double spread_hz;              /* its irregularity: 0.15 is like a sine wave, 0.4 usual, 1.5 ragged */
    double amplitude_asymmetry;    /* -1 to 1 */
    double frequency_asymmetry_hz; /* above 0 the left is slower by this much, below 0 the right */
    double extension;              /* how far forward: 0 usual, 0.5 to the central, 1 to the frontal poles */
} TwSimDominant;

/* Delta, theta or non-dominant alpha, according to its frequency. */
typedef struct {
    TwElectrodeSet electrodes; /* where it has its full amplitude; it falls away around them */
    double frequency_hz;
    double amplitude_uv;
    double spread_hz; /* 0.2 rhythmic, 1 polymorphic */
    double presence;  /* the share of the time that it is there, up to 1 */
} TwSimActivity;

typedef struct {
    double blinks_per_min, eye_movements_per_min, muscle_bursts_per_min, pops_per_min;
    double muscle_uv; /* steady tension, frontal and temporal */
    double ecg_uv;    /* the heartbeat as the scalp shows it */
    double mains_uv, mains_hz;
    double sweat_uv;
} TwSimArtifacts;

typedef struct {
    guint version; /* of the synthesis: a stored scene gives the same signal in every later release */
    guint32 seed;
    double rate_hz; /* a whole number from 100 to 2048 */
    double duration_s;
    double age_years; /* for reports; it changes no sample */

    double background_uv;    /* the 1/f activity */
    double background_slope; /* its power falls as 1 / f^slope */
    TwSimDominant dominant;
    double beta_uv, beta_hz, beta_asymmetry;
    double mu_uv;
    double eyes_open;  /* the share of the time, in spells of 10 s: 0 closed, 1 open throughout */
    double drowsiness; /* 0 alert, 0.5 drowsy, 1 light sleep */
    double heart_rate_bpm;
    TwSimArtifacts artifacts;

    guint n_activities, n_transients;
    TwSimActivity activities[TW_SIM_MAX_ACTIVITIES];
    TwSimTransient transients[TW_SIM_MAX_TRANSIENTS];
} TwSimScene;

/* A healthy adult, awake with eyes closed, at 256 Hz, without artifacts. */
TwSimScene tw_sim_scene_default(guint32 seed, double duration_s);

/* Each returns the scene's own copy. The scene must have room. */
TwSimActivity *tw_sim_scene_add_activity(TwSimScene *scene, TwSimActivity activity);
TwSimTransient *tw_sim_scene_add_transient(TwSimScene *scene, TwSimTransient transient);

/* "diffuse", "left", "right", or a lobe, alone or after "left-" or "right-": "frontal", "central",
 * "temporal", "parietal", "occipital", "anterior", "posterior". 0 for any other name. */
TwElectrodeSet tw_sim_region(const char *name);

/* About the RMS of its ongoing activity against the common average: what a transient has to stand out from.
 */
double tw_sim_background_uv(const TwSimScene *scene);
