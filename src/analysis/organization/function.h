/* An organization function: band parameters in, a score out. It is a plain value that may be copied. */
#pragma once

#include "analysis/organization/bands.h"
#include "formats/json.h"

#define TW_ORGANIZATION_LOWEST 1.0
#define TW_ORGANIZATION_HIGHEST 4.0
#define TW_ORGANIZATION_SEGMENT_SD 0.57 /* among one healthy person's segments */
#define TW_ORGANIZATION_MAX_TERMS 16
#define TW_ORGANIZATION_MAX_ORDER 3

/* The terms of the published function, in its order. */
typedef enum {
    TW_TERM_DELTA_SHARE,
    TW_TERM_ALPHA_SHARE,
    TW_TERM_ALPHA_POWER,
    TW_TERM_ALPHA_POWER_SQUARED,
    TW_TERM_ALPHA_SPREAD,
    TW_N_PUBLISHED_TERMS
} TwPublishedTerm;

/* Adds coefficient * (x^order - mean) / sd, where x is the parameter held within low to high. */
typedef struct {
    guint parameter, order;
    double coefficient, mean, sd;
    double low, high;
} TwOrganizationTerm;

typedef struct {
    double intercept;
    guint n_terms;
    TwOrganizationTerm terms[TW_ORGANIZATION_MAX_TERMS];
} TwOrganizationFunction;

typedef struct {
    double standardised[TW_ORGANIZATION_MAX_TERMS];  /* what a rater's scores are regressed on */
    double contributions[TW_ORGANIZATION_MAX_TERMS]; /* with the intercept, these sum to `unbounded` */
    double unbounded;
    double score; /* within 1 to 4; NAN for a flat signal */
} TwOrganizationScore;

/* The five-neurologist function of Nakamura, Shibasaki and Nishida. */
const TwOrganizationFunction *tw_organization_published(void);

/* `function` may be NULL for the published one. */
TwOrganizationScore tw_organization_score(const TwOrganizationFunction *function,
                                          const TwBandParameters bands[TW_N_BANDS]);

const char *tw_organization_term_name(const TwOrganizationTerm *term); /* "alpha_power_squared"; static */
const char *tw_organization_grade_title(int score);                    /* 4 is "Normal", translated */

/* Adds the members `intercept` and `terms` to the open object, and reads them back. */
void tw_organization_function_write(const TwOrganizationFunction *function, JsonBuilder *json);
gboolean tw_organization_function_read(JsonObject *object, TwOrganizationFunction *function, GError **error);

/* The same as a model file of the kind "organization". `name` opens any message. */
GBytes *tw_organization_function_to_bytes(const TwOrganizationFunction *function);
gboolean tw_organization_function_parse(GBytes *bytes, const char *name, TwOrganizationFunction *function,
                                        GError **error);
