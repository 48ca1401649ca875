/* The clinical features of the `best` method, and the findings that they are told as. */
#pragma once

#include <glib.h>

typedef enum { TW_AREA_POSTERIOR, TW_AREA_TEMPORAL, TW_AREA_CENTRAL, TW_N_AREAS } TwArea;

/* The first six each stand for TW_N_AREAS in a row. Ratios, shares and amplitudes are natural logarithms. */
typedef enum {
    TW_TRAIT_THETA_ALPHA = 0,
    TW_TRAIT_THETA_FAST = TW_TRAIT_THETA_ALPHA + TW_N_AREAS,
    TW_TRAIT_THETA_BETA = TW_TRAIT_THETA_FAST + TW_N_AREAS,
    TW_TRAIT_DELTA_FAST = TW_TRAIT_THETA_BETA + TW_N_AREAS,
    TW_TRAIT_MEAN_HZ = TW_TRAIT_DELTA_FAST + TW_N_AREAS,
    TW_TRAIT_BETA_ALPHA = TW_TRAIT_MEAN_HZ + TW_N_AREAS,
    TW_TRAIT_SHARE = TW_TRAIT_BETA_ALPHA + TW_N_AREAS, /* four, by TwBand */
    TW_TRAIT_PEAK_HZ = TW_TRAIT_SHARE + 4,
    TW_TRAIT_ALPHA_GRADIENT,
    TW_TRAIT_PROMINENCE,
    TW_TRAIT_FOCAL_SLOWING,
    TW_TRAIT_SIDE_SLOWING,
    TW_TRAIT_SIDE_ALPHA,
    TW_TRAIT_AMPLITUDE,
    TW_TRAIT_SUPPRESSION, /* how far below any healthy voltage */
    TW_TRAIT_SLOW_AMPLITUDE,
    TW_TRAIT_KURTOSIS,
    TW_TRAIT_DISCONTINUITY,
    /* From the report's measurements. */
    TW_TRAIT_RHYTHM_HZ,
    TW_TRAIT_HAS_RHYTHM,
    TW_TRAIT_ORGANIZATION,
    TW_TRAIT_SIDE_HZ,
    TW_TRAIT_SIDE_RHYTHM,
    TW_TRAIT_THETA_TIME,
    TW_TRAIT_DELTA_TIME,
    TW_N_TRAITS
} TwTrait;

/* After its traits, a row names the two electrodes where one-sided slowing is greatest. No model weighs them.
 */
enum { TW_TRAITS_FOCUS = TW_N_TRAITS, TW_TRAITS_WIDTH = TW_TRAITS_FOCUS + 2 };

typedef enum {
    TW_SIGN_RHYTHM,
    TW_SIGN_THETA,
    TW_SIGN_DELTA,
    TW_SIGN_ALPHA,
    TW_SIGN_BETA,
    TW_SIGN_FOCAL,
    TW_SIGN_ASYMMETRY,
    TW_SIGN_VOLTAGE,
    TW_SIGN_TRANSIENTS,
    TW_N_SIGNS
} TwSign;

/* What clinical knowledge says of a trait. */
typedef enum {
    TW_GRADED,   /* the further in its direction, the more abnormal */
    TW_OUTLYING, /* abnormal only beyond the healthy range */
    TW_NEUTRAL   /* no sign of disease by itself */
} TwTraitRole;

typedef struct {
    TwSign sign;
    int direction; /* 1 when more is worse, -1 when less is */
    TwTraitRole role;
} TwTraitInfo;

TwTraitInfo tw_trait_info(TwTrait trait);

const char *tw_sign_name(TwSign sign);  /* a key */
const char *tw_sign_title(TwSign sign); /* translated */
