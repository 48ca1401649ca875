/* What a score is compared with, and where that comes from. */
#pragma once

#include "study/scale.h"

/* What the engine finds in one case. */
typedef struct {
    double terms[TW_MAX_TERMS]; /* standardised by fixed means and SDs, in the scale's order */
    double opinion;             /* the engine's score before it is held within the scale */
} TwMeasure;

typedef enum { TW_STANDARD_NONE, TW_STANDARD_ENGINE, TW_STANDARD_PANEL } TwStandardSource;

typedef struct {
    TwStandardSource source;
    double score;    /* within the scale, not rounded */
    double opinion;  /* the engine's before it is held within the scale; else the score */
    double expected; /* what an expert would give on average, in whole and bounded scores */
    double spread;   /* SD of experts: the panel's own, else the scale's noise */
    guint n_experts; /* 0 for the engine */
} TwStandard;

TwStandard tw_standard_from_engine(TwScale scale, double opinion);
/* From experts' scores or imported labels; TW_STANDARD_NONE when `count` is 0. Leave out the rater's own. */
TwStandard tw_standard_from_panel(TwScale scale, const double *scores, guint count);
/* The same from their mean and SD. */
TwStandard tw_standard_from_summary(TwScale scale, double mean, double sd, guint count);

/* "engine" or "panel"; NULL for none. */
const char *tw_standard_source_id(TwStandardSource source);
/* Translated words for the source: "the mean of 3 experts". */
char *tw_standard_describe(TwScale scale, const TwStandard *standard);
