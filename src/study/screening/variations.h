/* Real recordings are few, and none shows mild slowing. Cropped, slowed or mixed, they give many examples
 * that have real EEG's texture. */
#pragma once

#include "recording/recording.h"
#include "stats/random.h"

#define TW_ORIGINAL_RATE_HZ 200

typedef struct {
    gsize count;
    float *values;    /* `count` for each of the 16 lateral electrodes, against their average */
    double rhythm_hz; /* NAN without one */
    double rms_uv;    /* above 1.5 Hz */
} TwOriginal;

TwOriginal *tw_original_load(const char *path, GError **error);
void tw_original_free(TwOriginal *original);

typedef struct {
    const TwOriginal *original;
    double speed;            /* 0.7 turns a 10 Hz rhythm into 7 Hz */
    const TwOriginal *added; /* may be NULL */
    double added_share;      /* its amplitude, as a share of the original's */
    double duration_s;       /* at most */
} TwVariation;

/* A random stretch, at a random gain, with as much electrode noise as another site might have. */
TwRecording *tw_variation_new(const TwVariation *variation, gsl_rng *random);
