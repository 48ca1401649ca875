/* A rater's profile: the weight that they give each cue beside the standard's, and where the two differ.
 * A pure function of observations. */
#pragma once

#include "stats/pairs.h"
#include "study/standard.h"

/* One score by the rater, with what it is compared with. */
typedef struct {
    gint64 item; /* the caller's key for the case. Its first score counts; later ones give self-agreement. */
    gint64 record;              /* the same for the cases of one recording and side */
    double terms[TW_MAX_TERMS]; /* NAN for a case without signals */
    double score;
    TwStandard standard;
    gboolean standard_seen; /* the rater had been shown this case's standard before */
    gint64 time_us;         /* when it was given; 0 when unknown */
} TwObservation;

typedef enum { TW_BY_SEGMENT, TW_BY_RECORD } TwProfileBy;

#define TW_CUE_BIAS (-1)
#define TW_MAX_EXAMPLES 3

typedef struct {
    int cue;          /* index in the scale's cues, or TW_CUE_BIAS */
    gboolean over;    /* too much weight; for the bias, scores that are too high */
    double p;         /* corrected for testing all cues and the bias */
    const char *text; /* a translated sentence */
    guint n_examples;
    guint examples[TW_MAX_EXAMPLES]; /* indices of the observations that show it best */
} TwAdvice;

typedef enum {
    TW_CUE_UNSURE,
    TW_CUE_CLOSE, /* to the standard's, and known well enough to say so */
    TW_CUE_UNDER,
    TW_CUE_OVER,
} TwCueVerdict;

/* No advice is given on fewer cases than this. */
#define TW_FEWEST_CASES 12
/* Nor can fewer than this tell how many more are needed. */
#define TW_USUAL_CASES 20

/* How a cue moves the opinion behind a score, in points for each standard unit of it. */
typedef struct {
    TwEstimate rater, standard;
    TwEstimate difference; /* rater less standard, with robust errors; NAN when the cases cannot tell */
    TwCueVerdict verdict;  /* under and over go with the advice */
} TwCueWeight;

/* How close scores are to the standard. */
typedef struct {
    guint count;
    TwEstimate ac2_linear;
    TwEstimate bias; /* mean of the score less the standard */
    double rmse;
    guint confusion[TW_MAX_POINTS * TW_MAX_POINTS]; /* [(standard - 1) * n_points + score - 1] */
    TwStuartMaxwell stuart_maxwell;
} TwConcord;

typedef struct {
    TwScale scale;
    TwProfileBy by;
    guint n_items;      /* cases or records that were fitted */
    guint n_from_panel; /* cases whose standard is a panel's; the rest have the engine's */
    gboolean fitted;    /* FALSE with too few or too alike cases: the coefficients are then NAN */
    guint cases_needed; /* about how many more before every cue can be judged; 0 once it can */
    gboolean too_alike; /* there are many cases, but a cue hardly varies apart from the others */
    TwEstimate coefficients[1 + TW_MAX_TERMS]; /* the intercept, then the scale's terms */
    TwEstimate standard[1 + TW_MAX_TERMS]; /* the standard's on the same cases, flattened as a rater's are */
    TwCueWeight cues[TW_MAX_TERMS];
    guint n_advice;
    TwAdvice advice[TW_MAX_TERMS + 1]; /* the surest cue first; the bias last, unless it is large */
    TwConcord concord;
    guint n_repeats;
    TwEstimate self_ac2_linear; /* first score against the next, for cases seen again */
} TwProfile;

/* `observations` are in the order of scoring. Those without a standard are passed over. */
void tw_profile_compute(TwScale scale, const TwObservation *observations, guint count, TwProfileBy by,
                        TwProfile *profile);

/* The cue's id, or "bias". */
const char *tw_advice_cue_id(TwScale scale, const TwAdvice *advice);
/* A translated sentence on how many more cases are needed; NULL when there are enough. */
char *tw_profile_shortfall(const TwProfile *profile);
/* A translated sentence on where the standard comes from. */
char *tw_profile_describe_standard(const TwProfile *profile);
