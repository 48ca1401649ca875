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

/* Regresses one of `y` for each of `firsts` on the columns of `x` that are in the bit set `wanted`. Fills
 * `width` + 1 estimates: NAN for a column that is not wanted, or that the ones before it determine.
 * `variances`, which may be NULL, gets what each would be for errors of variance 1. Returns the degrees of
 * freedom, which are negative when nothing was fitted. */
double tw_sample_fit(const TwSample *sample, const double *x, guint width, guint wanted, const double *y,
                     TwErrors errors, TwEstimate *estimates, double *variances);
