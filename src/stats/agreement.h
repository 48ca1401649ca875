/* Agreement among raters, after Gwet's Handbook of Inter-Rater Reliability (2014). Ratings may be missing. */
#pragma once

#include "stats/regression.h"

#define TW_MAX_CATEGORIES 101

/* All three count from 0. */
typedef struct {
    guint item, rater, category;
} TwRating;

/* At most one rating for each item and rater, in any order. Items and raters without one do not count. */
typedef struct {
    const TwRating *ratings;
    gsize count;
    guint n_items, n_raters, n_categories;
} TwRatings;

typedef enum {
    TW_PERCENT,
    TW_AC1,
    TW_AC2_LINEAR,
    TW_AC2_QUADRATIC,
    TW_FLEISS_KAPPA,
    TW_CONGER_KAPPA,
    TW_CONGER_KAPPA_LINEAR,
    TW_ALPHA_NOMINAL,
    TW_ALPHA_INTERVAL,
    TW_N_COEFFICIENTS
} TwCoefficient;

const char *tw_coefficient_id(TwCoefficient coefficient);    /* "ac2_linear" */
const char *tw_coefficient_title(TwCoefficient coefficient); /* translated */

TwEstimate tw_agreement(const TwRatings *ratings, TwCoefficient coefficient);
/* Fills TW_N_COEFFICIENTS estimates. */
void tw_agreement_all(const TwRatings *ratings, TwEstimate *estimates);
/* Of two raters who gave the categories a[i] and b[i] to item i. */
TwEstimate tw_agreement_of_two(const guint *a, const guint *b, gsize count, guint n_categories,
                               TwCoefficient coefficient);

/* Linear AC2 without its interval, from the observed agreement and each category's share of the ratings. */
double tw_ac2_linear(double observed, const double *shares, guint n_categories);

/* Landis and Koch's word for a coefficient, translated: "substantial". */
const char *tw_agreement_band(double value);
