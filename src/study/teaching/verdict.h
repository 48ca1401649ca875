/* How one score compares with the standard. */
#pragma once

#include "study/standard.h"

typedef enum {
    TW_VERDICT_AGREES,  /* within half a point */
    TW_VERDICT_CLOSE,   /* less than a point away, or within the experts' spread */
    TW_VERDICT_MISTAKE, /* worth a side-by-side and a repeat */
} TwVerdict;

TwVerdict tw_verdict(TwScale scale, double score, const TwStandard *standard);

/* How far, and which way, a cue draws the standard from an average case's. */
double tw_cue_pull(TwScale scale, guint cue, const double *terms);

/* The cue that best explains why the standard scores the second case differently from the first. */
guint tw_telling_cue(TwScale scale, const double *terms, const double *other_terms, gboolean other_is_higher);

/* The cue to read about after a score: the one that most pulls the standard away from it. */
guint tw_missed_cue(TwScale scale, const double *terms, gboolean standard_is_higher);
