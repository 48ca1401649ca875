/* Builds an organization function from a panel's mean scores, by the steps of the paper. */
#pragma once

#include "analysis/organization/function.h"
#include "runtime/progress.h"

#define TW_ORGANIZATION_FIT_MIN_RECORDS 12

/* One side of a record, or one segment. Rows with the same `record` are never split between fitting and
 * testing; records count as odd and even in order of first appearance. */
typedef struct {
    TwBandParameters bands[TW_N_BANDS];
    double panel_mean;
    guint record;
} TwScoredRecord;

typedef struct {
    TwOrganizationFunction function;      /* the chosen terms, fitted on the odd records */
    double correlations[TW_N_PARAMETERS]; /* with the panel's mean; NAN for a constant parameter */
    guint orders[TW_N_PARAMETERS];        /* of each parameter's best polynomial, by AIC */
    guint n_records;
    double selection_rmse; /* on the even records, which chose the terms: too hopeful */
    double validated_rmse; /* with the whole procedure repeated inside each outer fold */
    double published_rmse; /* of the published function on the same rows */
    double constant_rmse;  /* of always giving the other folds' mean: the error to beat */
} TwOrganizationFit;

/* `predictions`, which may be NULL, gets each row's score from the fold that left it out. Rows that hold a
 * NAN are passed over. With too few records, the error says how many are needed. */
gboolean tw_organization_fit(const TwScoredRecord *rows, gsize n_rows, TwOrganizationFit *fit,
                             double *predictions, const TwProgress *progress, GError **error);
