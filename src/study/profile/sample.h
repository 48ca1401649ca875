/* The rows that a profile is fitted to: a rater's first scores, or their means by record. */
#pragma once

#include "study/profile/profile.h"

typedef struct {
    TwScale scale;
    const TwObservation *observations;
    GArray *firsts; /* guint: the observations that count */
    GArray *rows;   /* guint: for each of `firsts` its row, or TW_NO_ROW for a case without terms */
    guint n_rows;
} TwSample;

#define TW_NO_ROW G_MAXUINT

TwSample tw_sample_new(TwScale scale, const TwObservation *observations, guint count, TwProfileBy by);
void tw_sample_clear(TwSample *sample);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TwSample, tw_sample_clear)

static inline const TwObservation *tw_sample_at(const TwSample *sample, guint index)
{
    return &sample->observations[g_array_index(sample->firsts, guint, index)];
}

/* `values` holds `width` numbers for each of `firsts`. Returns their means for each row. */
double *tw_sample_average(const TwSample *sample, const double *values, guint width);

/* Of the intercept and each column: NAN for one that was not wanted, or that those before it determine. */
typedef struct {
    TwEstimate estimates[1 + TW_MAX_TERMS];
    double variances[1 + TW_MAX_TERMS]; /* if the errors' variances were the inverses of the weights */
    double df;                          /* negative when there are too few rows to fit */
} TwSampleFit;

#define TW_EVERY_COLUMN G_MAXUINT

/* Regresses `y` on the columns of `x` that are in the bit set `wanted`, after averaging each over the rows.
 * All three arrays have an entry for each of `firsts`; `weights` may be NULL. */
TwSampleFit tw_sample_fit(const TwSample *sample, const double *x, guint width, guint wanted, const double *y,
                          const double *weights, TwErrors errors);
