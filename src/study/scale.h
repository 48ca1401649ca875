/* The two scales that people score on: their points and words, and the terms and cues of a profile. */
#pragma once

#include <glib.h>

typedef enum { TW_SCALE_ORGANIZATION, TW_SCALE_IED, TW_N_SCALES } TwScale;

#define TW_MAX_POINTS 5
#define TW_MAX_TERMS 6

/* Something that a reader weighs. It stands for one term, or for a term and its square. */
typedef struct {
    const char *id; /* "delta_share" */
    guint first_term, n_terms;
    /* These are marked for translation: pass them through _(). */
    const char *title;                    /* "Slow activity" */
    const char *meaning;                  /* what to look at */
    const char *underweight, *overweight; /* advice, as whole sentences */
    int sign;                             /* +1 when more of it should raise the score, else -1 */
} TwCue;

typedef struct {
    const char *id;
    const char *title; /* marked for translation */
} TwScaleTerm;

typedef struct {
    const char *id;    /* "organization", "ied" */
    const char *title; /* marked for translation */
    guint n_points;    /* scores run from 1 to this */
    double noise;      /* SD of an expert's opinion around the standard, in points */
    guint n_terms;     /* without the intercept */
    TwScaleTerm terms[TW_MAX_TERMS];
    guint n_cues;
    TwCue cues[TW_MAX_TERMS];
    const char *points[TW_MAX_POINTS]; /* marked for translation; see tw_scale_word() */
    const char *too_low, *too_high;    /* advice on strictness, marked for translation */
} TwScaleInfo;

const TwScaleInfo *tw_scale_info(TwScale scale);
/* From an id in any letter case. Fails with a message that lists the ids. */
gboolean tw_scale_parse(const char *id, TwScale *scale, GError **error);

/* The nearest point of the scale. */
int tw_scale_round(TwScale scale, double score);
/* The translated word for the nearest point: "Slightly abnormal". */
const char *tw_scale_word(TwScale scale, double score);
/* The mean score of a rater who adds Gaussian noise to an unbounded opinion, then rounds and bounds it. */
double tw_scale_expected(TwScale scale, double opinion, double noise);

/* How much of a cue a case has, in standard units, from the case's terms. */
double tw_cue_value(TwScale scale, guint cue, const double *terms);
