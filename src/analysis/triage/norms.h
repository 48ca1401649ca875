/* Neurometric standard scores: each feature made Gaussian, regressed on age over the normal group, and
 * divided by the spread that remains. */
#pragma once

#include "analysis/screening/examples.h"
#include "analysis/triage/features.h"

#define TW_PACKETS_PER_SITE 4
#define TW_N_PACKET_FEATURES (TW_TRIAGE_N_SITES * TW_PACKETS_PER_SITE)

/* Scores are in this order: classical, composites; then the new ones, discriminant basis and microstates. */
#define TW_FIRST_COMPOSITE_SCORE TW_N_CLASSICAL
#define TW_FIRST_NEW_SCORE (TW_FIRST_COMPOSITE_SCORE + TW_N_COMPOSITES)
#define TW_FIRST_MICROSTATE_SCORE (TW_FIRST_NEW_SCORE + TW_N_PACKET_FEATURES)
#define TW_N_SCORES (TW_FIRST_MICROSTATE_SCORE + TW_N_MICROSTATE_FEATURES)

/* Floats only, stored as they lie. */
typedef struct {
    float mean_years, youngest_years, oldest_years;
    float means[TW_N_SCORES], slopes[TW_N_SCORES], scales[TW_N_SCORES];
    float whitenings[TW_N_COMPOSITES][TW_COMPOSITE_MAX_MEMBERS * TW_COMPOSITE_MAX_MEMBERS];
    float packets[TW_N_PACKET_FEATURES];
} TwNorms;

/* The examples' rows are TwTriageFeatures. Without `with_basis` the search for packets is spared. */
void tw_norms_fit(TwNorms *norms, const TwExamples *examples, gboolean uses_ages, gboolean with_basis);

/* An age that is NAN counts as the normal group's mean, and one outside its range as the nearest within. */
void tw_norms_scores(const TwNorms *norms, const TwTriageFeatures *features, double age_years,
                     float scores[TW_N_SCORES]);

char *tw_norms_name(const TwNorms *norms, guint score);  /* a key */
char *tw_norms_title(const TwNorms *norms, guint score); /* translated */

void tw_norms_write(const TwNorms *norms, JsonBuilder *json);
gboolean tw_norms_read(TwNorms *norms, JsonObject *object, GError **error);
