/* One level of the triage tree: its norms, and five discriminants that vote. It is what tw_triage_method
 * fits. */
#pragma once

#include "analysis/triage/norms.h"
#include "stats/discriminant.h"

#define TW_N_VOTERS 5

typedef struct {
    TwNorms norms;
    TwDiscriminant discriminants[TW_N_VOTERS];
} TwVoters;

TwVoters *tw_voters_fit(const TwExamples *examples, const TwRecipe *recipe); /* free with g_free() */

/* From 0 to 1: the median output, which passes a threshold just when a majority do. Appends the
 * TwScreenFinding of that voter to `findings`, which may be NULL. */
double tw_voters_output(const TwVoters *voters, const TwTriageFeatures *features, double age_years,
                        GArray *findings);

/* Among 0.01 to 0.99, the one that maximises 1.25 * sensitivity + specificity; of equals, the middle one. */
double tw_triage_threshold(const double *outputs, const gboolean *positive, gsize count);

void tw_voters_write(const TwVoters *voters, JsonBuilder *json);
TwVoters *tw_voters_read(JsonObject *object, GError **error);
